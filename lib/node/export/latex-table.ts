/** A stored table as a booktabs `table` environment. */
import { max, sum } from "d3-array";
import type { StoredLabel, TableRecord } from "../../notebook/records.js";
import { isTex, joinLabels, plainText, texOf } from "../../plot/tex/label.js";
import type { Label } from "../../plot/tex/label.js";
import { readTex } from "../../plot/tex/parse.js";
import { latexCaption, latexOf, WIDEST_COLUMN } from "./latex.js";
import { POINTS_PER_MILLIMETRE } from "./page.js";

/** In points: about the width of a character of 10 pt text, and the space between two columns. */
const [CHARACTER, GUTTER] = [4.8, 12];
const NUMBER = String.raw`(−?\d+)(\.\d+)?`;
const ESTIMATE = new RegExp(`^${NUMBER}(?: ± ${NUMBER})?$`);

const labelOf = (stored: StoredLabel): Label =>
  typeof stored === "string" ? stored : readTex(stored.latex);
const lengthOf = (label: Label): number => plainText(label).trim().length;

/** Pads a column's numbers with unseen digits, so that their points and their ± signs line up. */
function alignedCells(cells: Label[]): string[] {
  const parts = cells.map((cell) => (isTex(cell) ? null : ESTIMATE.exec(cell)));
  const longest = (group: number): number => max(parts, (part) => part?.[group]?.length) ?? 0;
  const [decimals, whole, widthDecimals] = [2, 3, 4].map(longest);
  const blank = (text: string): string => text && `\\phantom{${text}}`;
  const rest = (length: number, own = ""): string =>
    ".".padEnd(length, "0").slice(own.length, length);
  return cells.map((cell, index) => {
    if (!parts[index]) return latexOf(cell);
    const [, units, fraction = "", halfUnits, halfFraction = ""] = parts[index];
    const mean = units.replace("−", "-") + fraction + blank(rest(decimals, fraction));
    if (whole === 0) return `$${mean}$`;
    if (halfUnits === undefined)
      return `$${mean}${blank(`{} \\pm ${"0".repeat(whole)}${rest(widthDecimals)}`)}$`;
    const half = blank("0".repeat(whole - halfUnits.length)) + halfUnits + halfFraction;
    return `$${mean} \\pm ${half}${blank(rest(widthDecimals, halfFraction))}$`;
  });
}

/** A heading's words, each with the space after it. A formula, a command or a group is never split. */
function wordsOf(heading: Label): Label[] {
  const split = (text: string): string[] => text.split(/(?<=[ \n])/);
  if (!isTex(heading)) return split(heading);
  const words: Label[][] = [[]];
  let depth = 0;
  for (const piece of heading.pieces) {
    if (piece.text === "") depth += Number(piece.latex.endsWith("{")) - Number(piece.latex === "}");
    const plain = depth === 0 && (piece.text === piece.latex || piece.text === "\n");
    for (const part of plain
      ? split(piece.text).map((text) => texOf([{ latex: text, text }]))
      : [texOf([piece])]) {
      words[words.length - 1].push(part);
      if (plain && /\s$/.test(part.latex)) words.push([]);
    }
  }
  return words.map(joinLabels);
}

function linesOf(heading: Label, width: number): Label[] {
  const lines: Label[] = [];
  for (const word of wordsOf(heading)) {
    const last = lines.at(-1) ?? "\n";
    const longer = joinLabels([last, word]);
    if (plainText(last).endsWith("\n") || lengthOf(longer) > width) lines.push(word);
    else lines[lines.length - 1] = longer;
  }
  return lines;
}

/** After "\\" or a rule, LaTeX would read "[" or "*" as an option. */
const guarded = (latex: string): string => latex.trim().replace(/^[[*]/, "{}$&");

/** Headings wrap to fit `millimetres`. A table that still does not fit spans both columns of a page. */
export function latexTable(record: TableRecord, millimetres: number): string {
  const { id, numeric, caption } = record;
  const headings = record.headings.map(labelOf);
  const columns = headings.map((_, column) => record.rows.map((row) => labelOf(row[column])));
  const bodies = columns.map((cells) => max(cells, lengthOf) ?? 0);
  const stacksAt = (width: number): Label[][] =>
    headings.map((heading, column) => linesOf(heading, Math.max(width, bodies[column])));
  const fits = (stacks: Label[][]): boolean =>
    sum(
      stacks,
      (lines, column) => GUTTER + CHARACTER * Math.max(bodies[column], ...lines.map(lengthOf)),
    ) -
      GUTTER <=
    Math.min(millimetres, WIDEST_COLUMN) * POINTS_PER_MILLIMETRE;
  const fitted = [Infinity, 20, 14, 10, 0].map(stacksAt).find(fits);
  const sides = numeric.map((isNumeric) => (isNumeric ? "r" : "l"));
  const head = (fitted ?? stacksAt(14)).map((stack, column) => {
    const lines = stack.map((line) => guarded(latexOf(line))).join(" \\\\ ");
    return stack.length > 1
      ? `\\begin{tabular}[b]{@{}${sides[column]}@{}}${lines}\\end{tabular}`
      : lines;
  });
  const cells = columns.map((own, column) =>
    numeric[column] ? alignedCells(own) : own.map(latexOf),
  );
  const line = (row: string[]): string => `    ${guarded(row.join(" & "))} \\\\`;
  const environment = fitted ? "table" : "table*";
  return [
    "% Needs \\usepackage{booktabs}.",
    `\\begin{${environment}}`,
    "  \\centering",
    ...(caption === undefined ? [] : latexCaption(labelOf(caption), "Table", `tab:${id}`)),
    `  \\begin{tabular}{@{}${sides.join("") || "l"}@{}}`,
    "    \\toprule",
    line(head),
    "    \\midrule",
    ...record.rows.map((_, row) => line(cells.map((column) => column[row]))),
    "    \\bottomrule",
    "  \\end{tabular}",
    `\\end{${environment}}`,
    "",
  ].join("\n");
}
