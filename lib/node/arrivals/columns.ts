/** A table's columns as the readers see them, and the ones that a user names. */
import type { Series } from "nodejs-polars";
import { quote, suggestion } from "../../support/checks.js";
import { headerKey, type Table } from "../table/read-table.js";
import { cellsOf, shareOf } from "./distinct.js";
import { isNumber, parseNumber } from "./quantities.js";
import { parseStamp } from "./stamps.js";

export interface Column {
  name: string;
  values: Series;
  /** From the same rows in every column, so that columns can be compared. */
  cells: string[];
  /** Those that are not empty. */
  sample: string[];
}

export function columnsOf({ frame }: Table): Column[] {
  return frame.getColumns().map((values) => {
    const cells = cellsOf(values);
    return { name: values.name, values, cells, sample: cells.filter((text) => text !== "") };
  });
}

export function mostly(column: Column, test: (text: string) => boolean): boolean {
  return shareOf(column.sample, test) >= 0.5;
}

export const isClock = (text: string): boolean => {
  const stamp = parseStamp(text);
  return stamp?.clock !== undefined && stamp.date === undefined && !isNumber(text);
};
export const hasDate = (text: string): boolean => parseStamp(text)?.date !== undefined;

/** A cell as a whole number, whichever mark groups its thousands; NaN if it is no number. */
export function roughCount(text: string): number {
  return parseNumber(text, /^\d{1,3}(\.\d{3})+$|,(?!\d{3})/.test(text) ? "comma" : "point");
}

/** Among equals the plainest name wins, wherever its column stands. */
export function byName(a: Column, b: Column): number {
  return a.name.length - b.name.length || (a.name < b.name ? -1 : 1);
}

export function listColumns(names: string[]): string {
  return `The columns are ${names.slice(0, 20).map(quote).join(", ")}${names.length > 20 ? ", …" : ""}.`;
}

/** An option and its value as a message shows them. Unlike `quote`, it never cuts the value short. */
export function saying(option: string, value: string): string {
  return `\`${option}: ${JSON.stringify(value)}\``;
}

export const sumText = (columns: Column[]): string => columns.map(({ name }) => name).join(" + ");

/** The column that the user means by a name in any case, or by its position from 1. */
export function lookUp(columns: Column[], wanted: string): Column | undefined {
  return (
    columns.find(({ name }) => name === wanted) ??
    columns.find(({ name }) => name.toLowerCase() === wanted.toLowerCase()) ??
    columns.find(({ name }) => headerKey(name) === headerKey(wanted)) ??
    (/^\d+$/.test(wanted) ? columns[Number(wanted) - 1] : undefined)
  );
}

export function chosen(columns: Column[], option: string, wanted: string): Column {
  const found = lookUp(columns, wanted);
  if (found) return found;
  const names = columns.map(({ name }) => name);
  throw new Error(
    `\`${option}\` names ${quote(wanted)}, but there is no such column.${suggestion(wanted, names)} ${listColumns(names)}`,
  );
}

/** Columns to add, and one to take away. */
export interface Terms {
  added: Column[];
  less?: Column;
}

/** Reads "Talk + Hold", or "Left - Seen". A column whose own name has the sign comes first. */
export function chosenTerms(columns: Column[], option: string, wanted: string): Terms {
  const split = (text: string): Column[] | undefined => {
    const whole = lookUp(columns, text.trim());
    const parts = whole ? [whole] : text.split("+").map((part) => lookUp(columns, part.trim()));
    return parts.every((part) => part !== undefined) ? parts : undefined;
  };
  const added = split(wanted);
  if (added) return { added };
  for (const { index } of wanted.matchAll(/[-−]/g)) {
    const [first, less] = [
      split(wanted.slice(0, index)),
      lookUp(columns, wanted.slice(index + 1).trim()),
    ];
    if (first && less) return { added: first, less };
  }
  return { added: wanted.split("+").map((part) => chosen(columns, option, part.trim())) };
}
