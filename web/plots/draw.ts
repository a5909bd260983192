import type embed from "vega-embed";
import type { VisualizationSpec } from "vega-embed";
import { create, find } from "../dom.js";
import { loadScript } from "../parts.js";
import { typesetFormulas } from "./formulas.js";

export interface Plot {
  element: HTMLElement;
  /** Takes Vega's listeners off the window, so that the plot can be freed. */
  release(): void;
}

const globals = globalThis as { vegaEmbed?: typeof embed };

export const isNarrow = (): boolean => find("main").clientWidth < 480;

export async function loadVega(): Promise<typeof embed> {
  const scripts = globals.vegaEmbed ? [] : ["vega", "vega-lite", "vega-embed"];
  await Promise.all([
    ...scripts.map((name) => loadScript(`vega/${name}.min.js`)),
    // Vega measures text as it lays a plot out.
    document.fonts.load('11px "DejaVu Sans"').catch(() => {}),
  ]);
  return globals.vegaEmbed as typeof embed;
}

const refuse = (address: string): Promise<never> =>
  Promise.reject(new Error(`A figure may not refer to ${address}.`));

/** A spec comes from a cell, so it may neither fetch nor link to anything. */
const loader = {
  load: refuse,
  http: refuse,
  file: refuse,
  sanitize: (href: string) =>
    /^data:image\//.test(href) ? Promise.resolve({ href }) : refuse(href),
};

/** A slider is all that a binding may be: it could otherwise name any element, or any attribute. */
function confine<Spec>(spec: Spec): Spec {
  const settings = ["input", "name", "min", "max", "step", "options", "labels", "debounce"];
  return JSON.parse(JSON.stringify(spec), (key, value) => {
    if (key !== "bind" || typeof value !== "object" || value === null) return value;
    const kept = Object.entries(value).filter(([name]) => settings.includes(name));
    return "input" in value ? Object.fromEntries(kept) : undefined;
  });
}

export async function drawPlot(spec: object): Promise<Plot> {
  const vegaEmbed = await loadVega();
  const element = create("div");
  // The specs are valid for both versions 5 and 6; naming either draws a warning from the other.
  // `usermeta` could override the options below.
  const plain = { ...spec, $schema: undefined, usermeta: undefined };
  const { finalize } = await vegaEmbed(element, plain as VisualizationSpec, {
    mode: "vega-lite",
    renderer: "svg",
    actions: false,
    // The expressions in a spec are interpreted, and never become code.
    ast: true,
    loader,
    patch: (compiled) => ({ ...compiled, signals: confine(compiled.signals ?? []) }),
    tooltip: { formatTooltip },
  });
  typesetFormulas(element, spec);
  return { element, release: finalize };
}

/** Vega's own tooltip would fetch any address in a field named "image". */
function formatTooltip(value: unknown, escape: (text: string) => string): string {
  if (typeof value !== "object" || value === null) return escape(String(value));
  const rows = Object.entries(value).map(
    ([key, item]) =>
      `<tr><td class="key">${escape(key)}</td><td class="value">${escape(String(item))}</td></tr>`,
  );
  return `<table>${rows.join("")}</table>`;
}
