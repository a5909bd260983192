import { isDecimal } from "./decimal.js";
import { roundSignificant } from "./rounding.js";

function field(value: unknown): string {
  if (value === null || value === undefined) return "";
  if (typeof value === "number") return String(roundSignificant(value));
  let text = typeof value === "object" ? JSON.stringify(value) : String(value);
  // A spreadsheet runs a field that starts like a formula; after an apostrophe it stays text.
  if (/^(\s*[=+\-@]|[\t\r])/.test(text) && !isDecimal(text)) text = `'${text}`;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** One row, with its line end. A row that was read from such a line gives that line again. */
export function csvLine(row: readonly unknown[]): string {
  return `${row.map(field).join(",")}\n`;
}

/** A header and rows as CSV, with numbers to 12 significant digits and no live formulas. */
export function toCsv(header: readonly string[], rows: readonly (readonly unknown[])[]): string {
  return [header, ...rows].map(csvLine).join("");
}

/** For a file that people open in Excel, which needs a byte-order mark to read it as UTF-8. */
export function toSpreadsheetCsv(...table: Parameters<typeof toCsv>): string {
  return `\uFEFF${toCsv(...table)}`;
}
