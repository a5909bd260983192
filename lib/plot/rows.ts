import { isRecord, quote, suggestion } from "../support/checks.js";
import { isFrame } from "../support/frame.js";
import { columnsOf } from "./spec.js";
import type { Row } from "./spec.js";

/** A polars frame, or an array of records with one property for each column. */
export type TableData = { toRecords(): object[] } | readonly object[];

/** The rows of a frame or of an array of records. `owner` names the caller in an error. */
export function readRows(owner: string, data: unknown): Row[] {
  const rows: unknown = isFrame(data) ? data.toRecords() : data;
  if (!Array.isArray(rows)) {
    throw new TypeError(
      `${owner} takes a polars frame or an array of records; it was given ${quote(data)}.`,
    );
  }
  const stray = rows.findIndex((row) => !isRecord(row));
  if (stray >= 0) {
    throw new TypeError(
      `Row ${stray} of the data for ${owner} is ${quote(rows[stray])}; each row must be a record such as { x: 1, y: 2 }.`,
    );
  }
  return rows as Row[];
}

/** Refuses a `field` that no row has. `where` says who asked for it. */
export function checkField(where: string, field: unknown, rows: readonly Row[]): string {
  if (typeof field === "string" && rows.some((row) => Object.hasOwn(row, field))) return field;
  throw unknownField(where, field, columnsOf(rows));
}

export function unknownField(where: string, field: unknown, columns: string[]): Error {
  const fault = field === undefined ? "missing" : `${quote(field)}, which is not in the data`;
  return new RangeError(
    `${where} is ${fault}.${field === undefined ? "" : suggestion(String(field), columns)} ` +
      `The columns are ${columns.join(", ")}.`,
  );
}

/** The rows that agree in all of `fields`, group by group in order of first appearance. */
export function groupRows(rows: readonly Row[], fields: readonly (string | undefined)[]): Row[][] {
  const used = fields.filter((field) => field !== undefined);
  const groups = new Map<string, Row[]>();
  for (const row of rows) {
    let key = "";
    for (const field of used) key += `${String(row[field])}\0`;
    const group = groups.get(key);
    if (group) group.push(row);
    else groups.set(key, [row]);
  }
  return [...groups.values()];
}

export function distinct<Value>(values: readonly Value[]): Value[] {
  return [...new Set(values)];
}
