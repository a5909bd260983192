/** Any value as the short text of one cell in a summary. */
import { estimateText, fractionText, isEstimate, isFraction } from "./estimate-text.js";
import { grouped, numberText, typesetNumbers } from "./number-text.js";
import type { Grid } from "./text-table.js";

const DIGITS = 5;
const MOST_ITEMS = 8;
const MOST_CHARACTERS = 80;
const MOST_DEPTH = 3;

export function isNumeric(value: unknown): boolean {
  return (
    typeof value === "number" || typeof value === "bigint" || isFraction(value) || isEstimate(value)
  );
}

/** The first few of `count` items, and how many there are if that is not all. */
export function someOf(count: number, textAt: (index: number) => string): string {
  const texts = Array.from({ length: Math.min(count, MOST_ITEMS) }, (_, index) => textAt(index));
  return texts.join(", ") + (count > MOST_ITEMS ? `, … (${grouped(count)} in all)` : "");
}

/** What is cut short ends in "…". */
export function cellText(value: unknown): string {
  if (value === null || value === undefined) return "";
  const text = textOf(value, 0).slice(0, 4 * MOST_CHARACTERS);
  const characters = [...text.replace(/\s*[\r\n]\s*/g, " ")];
  const cut = characters.length > MOST_CHARACTERS;
  return cut ? `${characters.slice(0, MOST_CHARACTERS - 1).join("")}…` : characters.join("");
}

function textOf(value: unknown, depth: number): string {
  if (typeof value === "number") return numberText(value, DIGITS);
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  if (isFraction(value)) return typesetNumbers(fractionText(value));
  if (isEstimate(value)) return typesetNumbers(estimateText(value));
  const { toISOString, toJSON } = value as Partial<Date>;
  if (toISOString && toJSON) return String(toJSON.call(value));
  if (depth === MOST_DEPTH) return "…";
  const { to2DArray } = value as { to2DArray?: () => number[][] };
  if (typeof to2DArray === "function") return textOf(to2DArray.call(value), depth);
  if (Array.isArray(value) || ArrayBuffer.isView(value)) {
    const list = value as unknown[];
    return `[${someOf(list.length, (index) => textOf(list[index], depth + 1))}]`;
  }
  const { kind, sample, mean, variance } = value as Record<string, unknown>;
  if (typeof sample === "function") {
    return `${String(kind)}, with mean ${textOf(mean, 1)} and variance ${textOf(variance, 1)}`;
  }
  const fields = Object.entries(value).filter(
    ([, field]) => field !== undefined && typeof field !== "function",
  );
  const text = someOf(fields.length, (k) => `${fields[k][0]}: ${textOf(fields[k][1], depth + 1)}`);
  return depth === 0 ? text : `{${text}}`;
}

/** A table of any values. A column that holds a number is set flush right. */
export function gridOf(headings: readonly unknown[], rows: readonly (readonly unknown[])[]): Grid {
  return {
    headings: headings.map(cellText),
    rows: rows.map((row) => row.map(cellText)),
    numeric: headings.map((_, column) => rows.some((row) => isNumeric(row[column]))),
  };
}
