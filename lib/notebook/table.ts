import { checkLimit, checkOptions, checkWhole, quote } from "../support/checks.js";
import { STORED_DIGITS } from "../support/rounding.js";
import { numberText, typesetNumbers } from "../support/number-text.js";
import { textTable } from "../support/text-table.js";
import { checkField, readRows } from "../plot/rows.js";
import type { TableData } from "../plot/rows.js";
import { columnsOf, isObject } from "../plot/spec.js";
import { display } from "./display.js";
import { htmlTable, htmlText } from "./html.js";
import { estimateText, fractionText, isEstimate, isFraction } from "./values.js";

export interface TableOptions {
  /** The columns to show, in order, each with its heading. By default all, under their own names. */
  columns?: Record<string, string>;
  /** Significant digits; 5 by default. Whole numbers are shown in full. */
  digits?: number;
  caption?: string;
  /** A longer table shows only its first and last rows; 60 by default. */
  maxRows?: number;
}

function isNumeric(value: unknown): boolean {
  return (
    typeof value === "number" || typeof value === "bigint" || isFraction(value) || isEstimate(value)
  );
}

function cellText(value: unknown, digits: number): string {
  if (value === null || value === undefined) return "";
  if (typeof value === "number") return numberText(value, digits);
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (isFraction(value)) return typesetNumbers(fractionText(value));
  if (isEstimate(value)) return typesetNumbers(estimateText(value));
  if (value instanceof Date)
    return (
      value
        .toJSON()
        ?.replace("T", " ")
        .replace(/( 00:00:00)?\.000Z$|Z$/, "") ?? ""
    );
  if (typeof value !== "object") return String(value);
  if (Symbol.iterator in value)
    return Array.from(value as unknown[], (item) => cellText(item, digits)).join(", ");
  return Object.entries(value)
    .map(([name, item]) => `${name}: ${cellText(item, digits)}`)
    .join(", ");
}

/** Shows a polars frame or an array of records. Cells may also hold fractions and estimates. */
export function table(data: TableData, options: TableOptions = {}): void {
  const all = readRows("table", data);
  checkOptions("table", options, ["columns", "digits", "caption", "maxRows"]);
  const { columns, caption } = options;
  if (columns !== undefined && !isObject(columns)) {
    throw new TypeError(
      `columns is ${quote(columns)}; it must give each column's heading, as in { wait: "Mean wait" }.`,
    );
  }
  const digits = checkWhole("digits", options.digits ?? 5, 1, STORED_DIGITS);
  const maxRows = checkLimit("maxRows", options.maxRows ?? 60, 2);
  const fields = columns ? Object.keys(columns) : columnsOf(all);
  if (columns && all.length > 0)
    for (const field of fields) checkField("A column of table", field, all);
  const cut = all.length > maxRows;
  const shown = cut
    ? [...all.slice(0, Math.ceil(maxRows / 2)), ...all.slice(-Math.floor(maxRows / 2))]
    : all;
  const rows = shown.map((row) => fields.map((field) => cellText(row[field], digits)));
  if (cut)
    rows.splice(
      Math.ceil(maxRows / 2),
      0,
      fields.map(() => "⋮"),
    );
  const grid = {
    headings: fields.map((field) => String(columns?.[field] ?? field)),
    numeric: fields.map((field) => shown.some((row) => isNumeric(row[field]))),
    rows,
    caption,
  };
  const note = cut
    ? `${maxRows} of ${all.length} rows are shown.`
    : all.length === 0
      ? "There are no rows."
      : "";
  display({
    "text/html": htmlTable(grid) + (note && `\n<p>${htmlText(note)}</p>`),
    "text/plain": textTable(grid) + (note && `\n${note}`),
  });
}
