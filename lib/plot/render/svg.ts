import type * as Vega from "vega";
import type { TopLevelSpec } from "vega-lite";
import { messageOf } from "../../support/checks.js";
import { CELLS } from "../charts/cells.js";
import { HOVER } from "../charts/lines.js";
import { allViews, hasStyle } from "../spec.js";
import type { Spec } from "../spec.js";
import { inTypeface, textWidth } from "../text.js";
import { BUNDLED, faceOf } from "../typeface.js";
import type { Typeface } from "../typeface.js";
import { FONT_SIZE } from "../theme.js";
import { CELL_MARKS, compactSvg, type Picture } from "./compact-svg.js";
import { setText } from "./set-text.js";

export type { Picture };

interface TextItem {
  fontSize?: number;
  fontWeight?: unknown;
  fontStyle?: unknown;
  limit?: number;
}

/** Exports of Vega that its type declarations leave out. */
interface Undeclared {
  textMetrics: Spec;
  setRandom(random: () => number): void;
  randomLCG(seed: number): () => number;
}

/** Vega logs an error and carries on with half a picture; this collects them instead. */
function collector(errors: unknown[]): Vega.LoggerInterface {
  const logger = {
    level: () => logger,
    error: (...parts: unknown[]) => (errors.push(parts[0]), logger),
    warn: () => logger,
    info: () => logger,
    debug: () => logger,
  };
  return logger as unknown as Vega.LoggerInterface;
}

/** The spec without what only a pointer can use, and with heat maps named for `compactSvg`. */
function stillOf(spec: Spec): Spec {
  const still = structuredClone(spec);
  for (const [index, view] of allViews(still).entries()) {
    if (hasStyle(view, CELLS)) view.name = `${CELL_MARKS}${index}`;
    if (Array.isArray(view.layer))
      view.layer = view.layer.filter((layer: Spec) => !hasStyle(layer, HOVER));
  }
  return still;
}

async function draw(spec: Spec, typeface: Typeface): Promise<Picture> {
  const [loaded, { compile }] = await Promise.all([import("vega"), import("vega-lite")]);
  const vega = loaded as unknown as typeof Vega & Undeclared;
  // Without a canvas Vega guesses the width of text from its length.
  vega.textMetrics.width = (item: TextItem, text: unknown): number => {
    const face = faceOf(item.fontWeight, item.fontStyle);
    return inTypeface(typeface, () =>
      textWidth(String(text ?? "").trim(), item.fontSize ?? FONT_SIZE, face),
    );
  };
  const errors: unknown[] = [];
  const logger = collector(errors);
  const refuse = (url: string): Promise<never> => Promise.reject(new Error(`it refers to ${url}`));
  const loader = { load: refuse, sanitize: refuse, http: refuse, file: refuse };
  // A spec that jitters, samples or bootstraps must still draw the same picture every time.
  vega.setRandom(vega.randomLCG(1));
  let svg = "";
  try {
    const compiled = compile(stillOf(spec) as unknown as TopLevelSpec, { logger }).spec;
    const view = new vega.View(vega.parse(compiled), { renderer: "none", logger, loader });
    svg = setText(await view.toSVG(), typeface);
    view.finalize();
  } catch (error) {
    errors.unshift(error);
  }
  if (errors.length > 0)
    throw new Error(`The figure cannot be drawn: ${messageOf(errors[0])}`, { cause: errors[0] });
  const [opening] = svg.match(/^<svg[^>]*>/) ?? [""];
  const [width, height] = ["width", "height"].map((side) =>
    Number(opening.match(`${side}="([^"]*)"`)?.[1]),
  );
  return { content: compactSvg(svg.slice(opening.length, -"</svg>".length)), width, height };
}

/** Vega has one ruler and one source of random numbers, so figures take turns. */
let turn: Promise<unknown> | undefined;

/** Draws a laid-out spec, with no browser, system font or network. */
export function renderSvg(spec: Spec, typeface = BUNDLED): Promise<Picture> {
  const picture = Promise.resolve(turn).then(() => draw(spec, typeface));
  turn = picture.catch(() => undefined);
  return picture;
}
