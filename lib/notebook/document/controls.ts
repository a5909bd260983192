/** The parameters that a page offers as controls: those set to plain data on a line of their own. */
import { escapeHtml } from "../../support/html.js";
import { hasTag, type Cell } from "./format.js";
import { formatValue, parseValue } from "./parameter-values.js";

export interface Control {
  name: string;
  value: unknown;
  /** The value as a person would type it. */
  text: string;
  /** The comment that ends its line. */
  hint: string;
  cell: Cell;
  /** Where its value stands in the cell's source. */
  start: number;
  end: number;
}

const DECLARATION = new RegExp(
  [
    /^((?:export )?(?:const|let) +([\p{IDC}$]+)(?: *:[^=\n]+)? *= *)/u,
    /("(?:[^"\\\n]|\\.)*"|'[^'\\\n]*'|\[.*?\]|[\w.+\-/ ]+?)(?: as [^;\n]+?)?/u,
    // Without a semicolon, the next line may carry the expression on.
    / *(?:;|(?!.*\n\s*(?:[-+*%.?&|<>([]|\/[^/*])))(?: *\/\/ *(.*))? *$/u,
  ]
    .map((part) => part.source)
    .join(""),
  "gmu",
);

export function holdsParameters(cell: Cell): boolean {
  const tags = ["parameters", "injected-parameters"];
  return cell.cell_type === "code" && tags.some((tag) => hasTag(cell, tag));
}

/** A later declaration overrides an earlier one, as it does when the cells run. */
export function controlsOf(cells: readonly Cell[]): Control[] {
  const controls = new Map<string, Control>();
  for (const cell of cells.filter(holdsParameters)) {
    const source = cell.source.replace(/^ *\/\*[^]*?\*\//gm, (text) => text.replace(/./g, " "));
    for (const [, name] of source.matchAll(/^(?:const|let) +([\p{IDC}$]+)/gmu)) {
      // Out of the map it would lose its place, and its hint.
      const overridden = controls.get(name);
      if (overridden) overridden.value = undefined;
    }
    for (const match of source.matchAll(DECLARATION)) {
      const [, before, name, code, hint = controls.get(name)?.hint ?? ""] = match;
      const isText = /^["']/.test(code);
      const json = isText
        ? code.replace(/^'(.*)'$/, (_, inner: string) => formatValue(inner))
        : code.replace(/(?<=\d)_(?=\d)/g, "");
      const value = parseValue(name, json, undefined);
      if (value === json || value === null) continue;
      const start = match.index + before.length;
      const text = isText ? String(value) : json;
      controls.set(name, { name, value, text, hint, cell, start, end: start + code.length });
    }
  }
  return [...controls.values()].filter(({ value }) => value !== undefined);
}

/** The source of the control's cell with another value. Whatever `text` is, it becomes only data. */
export function sourceWith({ name, value, cell, start, end }: Control, text: string): string {
  const given = parseValue(name, text, value);
  const isRatio = typeof given === "number" && /^\s*[1-9]\d*\s*\/\s*[1-9]\d*\s*$/.test(text);
  const code = isRatio ? text.trim() : formatValue(given);
  return cell.source.slice(0, start) + code + cell.source.slice(end);
}

function inputAttributes({ value, text }: Control): string {
  if (typeof value === "boolean") return `type="checkbox"${value ? " checked" : ""}`;
  const [isDecimal, decimals = ""] = /^-?\d+(?:\.(\d+))?$/.exec(text) ?? [];
  const step = decimals ? `1e-${decimals.length}` : "any";
  const kind = typeof value === "number" && isDecimal ? `number" step="${step}` : "text";
  return `type="${kind}" value="${escapeHtml(text)}"`;
}

export function controlsHtml(controls: readonly Control[]): string {
  const rows = controls.map((control) => {
    const name = escapeHtml(control.name);
    const id = `parameter-${name}`;
    return `<div><label for="${id}">${name}</label>
<input id="${id}" name="${name}" ${inputAttributes(control)} aria-describedby="${id}-hint" autocomplete="off" autocapitalize="off" spellcheck="false">
<small id="${id}-hint" aria-live="polite">${escapeHtml(control.hint)}</small></div>`;
  });
  return `<div class="controls" role="group" aria-label="Parameters">${rows.join("\n")}</div>`;
}
