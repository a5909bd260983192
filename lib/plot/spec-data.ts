import { dsvFormat } from "d3-dsv";
import { isRecord } from "../support/checks.js";
import { toCsv } from "../support/csv.js";
import { children, columnsOf, DRAWING, hasStyle, HELPER } from "./spec.js";
import type { Row, Spec } from "./spec.js";
import { withoutFormulas } from "./tex/embedding.js";

function parseText(text: string, format: Spec): unknown {
  if (format.type === undefined || format.type === "json") return JSON.parse(text);
  const delimiter = format.type === "tsv" ? "\t" : String(format.delimiter ?? ",");
  const types = isRecord(format.parse) ? format.parse : {};
  return dsvFormat(delimiter).parse(text, (row) => {
    const typed = Object.entries(row).map(([column, value]) => {
      if (types[column] === "boolean") return [column, value === "true"];
      if (types[column] !== "number") return [column, value];
      return [column, value === "" ? null : Number(value)];
    });
    return Object.fromEntries(typed) as Row;
  });
}

/** The rows of a `data` property, if they are written in the spec `root`. */
export function inlineRows(data: unknown, root: Spec): Row[] | undefined {
  if (!isRecord(data)) return undefined;
  const datasets = isRecord(root.datasets) ? root.datasets : {};
  const format = isRecord(data.format) ? data.format : {};
  let values = data.values ?? datasets[String(data.name)];
  if (typeof values === "string") values = parseText(values, format);
  if (typeof format.property === "string") {
    for (const key of format.property.split(".")) values = isRecord(values) ? values[key] : values;
  }
  if (values === undefined) return undefined;
  return [values].flat().map((value) => (isRecord(value) ? value : { data: value }));
}

function results(row: Row): Row {
  return Object.fromEntries(Object.entries(row).filter(([column]) => !column.startsWith(HELPER)));
}

function tablesOf(view: Spec, root: Spec): Row[][] {
  if (hasStyle(view, DRAWING)) return [];
  const lookups = [view.transform].flat().map((step) => (isRecord(step) ? step.from : undefined));
  const own = [view, ...lookups.filter(isRecord)].map(({ data }) =>
    (inlineRows(data, root) ?? []).map(results).filter((row) => Object.keys(row).length > 0),
  );
  return [...own, ...children(view).flatMap((child) => tablesOf(child, root))];
}

/**
 * The numbers behind a spec, as one CSV. When its layers or panels draw different tables, they
 * follow one another, and a first column `part` counts them from 1.
 */
export function specToCsv(spec: object): string {
  const all = tablesOf(spec as Spec, spec as Spec).filter((rows) => rows.length > 0);
  const tables = [...new Map(all.map((rows) => [JSON.stringify(rows), rows])).values()];
  const columns = columnsOf(tables.flat());
  const cells = (row: Row): unknown[] =>
    columns
      .map((column) => row[column])
      .map((cell) => (typeof cell === "string" ? withoutFormulas(cell) : cell));
  if (tables.length <= 1) return toCsv(columns, tables.flat().map(cells));
  let part = "part";
  while (columns.includes(part)) part += "_";
  const rows = tables.flatMap((table, index) => table.map((row) => [index + 1, ...cells(row)]));
  return toCsv([part, ...columns], rows);
}
