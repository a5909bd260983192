import { csvFormatRows } from "d3-dsv";
import { isRecord } from "../../support/checks.js";
import { isFrame } from "../../support/frame.js";
import { roundSignificant } from "../../support/rounding.js";
import { inlineRows } from "../spec-data.js";
import { allViews, columnsOf, SCHEMA } from "../spec.js";
import type { Row, Spec } from "../spec.js";
import { theme } from "../theme.js";
import { checkSpec } from "./check-spec.js";
import { embed, extractFormulas, restoreFormulas } from "../tex/embedding.js";
import { isTex } from "../tex/label.js";

const PACKED = /^table-\d+$/;

/** A deep copy as plain data, with numbers to 12 significant digits. */
function copy(value: unknown): unknown {
  if (typeof value === "number" || typeof value === "bigint")
    return roundSignificant(Number(value));
  // Vega's expressions cannot hold Unicode's line separators, which come with pasted text.
  if (typeof value === "string") return value.replace(/[\u2028\u2029]/g, " ");
  if (typeof value !== "object" || value === null) return value;
  if (isTex(value)) return embed(value);
  if (isFrame(value)) return copy(value.toRecords());
  if (Array.isArray(value)) return value.map(copy);
  if ("toJSON" in value && typeof value.toJSON === "function") return value.toJSON();
  const result: Spec = {};
  for (const [name, inner] of Object.entries(value))
    if (inner !== undefined) result[name] = copy(inner);
  return result;
}

function merged(base: Spec, own: Spec): Spec {
  const result = { ...base, ...own };
  for (const [name, value] of Object.entries(own)) {
    if (isRecord(value) && isRecord(base[name]) && name !== "range")
      result[name] = merged(base[name], value);
  }
  return result;
}

/** A checked copy of a spec, with the theme and with its tables as rows: ours to change. */
export function workingCopy(given: unknown): Spec {
  const spec = checkSpec(given instanceof Promise ? given : copy(given));
  for (const view of allViews(spec)) {
    // Specs put together by hand often bring these along from whole charts.
    if (view !== spec) {
      delete view.$schema;
      delete view.config;
    }
    if (isRecord(view.data) && PACKED.test(String(view.data.name)))
      view.data = { values: inlineRows(view.data, spec) };
  }
  const datasets = Object.entries(isRecord(spec.datasets) ? spec.datasets : {}).filter(
    ([name]) => !PACKED.test(name),
  );
  if (datasets.length > 0) spec.datasets = Object.fromEntries(datasets);
  else delete spec.datasets;
  return {
    ...restoreFormulas(spec),
    $schema: SCHEMA,
    config: merged(theme(), isRecord(spec.config) ? spec.config : {}),
  };
}

/** Rows as CSV text and its format, or undefined if they would not read back the same. */
function asCsv(rows: Row[]): { text: string; format: Spec } | undefined {
  const columns = columnsOf(rows);
  const parse: Record<string, string> = {};
  for (const column of columns) {
    if (!/^[\p{L}_][\p{L}\p{N}_ ]*$/u.test(column)) return undefined;
    const values = rows.map((row) => row[column] ?? null);
    if (values.every((value) => value === null || typeof value === "number"))
      parse[column] = "number";
    else if (values.every((value) => typeof value === "boolean")) parse[column] = "boolean";
    else if (!values.every((value) => typeof value === "string")) return undefined;
  }
  const lines = rows.map((row) => columns.map((column) => String(row[column] ?? "")));
  if (columns.length === 0 || lines.some((line) => line.join("") === "")) return undefined;
  return { text: csvFormatRows([columns, ...lines]), format: { type: "csv", parse } };
}

/**
 * The spec as it is stored, with its tables as CSV text. In a notebook's indented JSON that is a
 * quarter of the size of records, and unlike JSON it can hold Infinity.
 */
export function packed(working: Spec): Spec {
  const spec = extractFormulas(structuredClone(working));
  const names = new Map<string, string>();
  for (const view of allViews(spec)) {
    const { data } = view;
    if (!isRecord(data) || Object.keys(data).join() !== "values") continue;
    const csv =
      Array.isArray(data.values) && data.values.every(isRecord) ? asCsv(data.values) : undefined;
    if (csv === undefined) continue;
    const key = JSON.stringify(csv);
    const name = names.get(key) ?? `table-${names.size + 1}`;
    names.set(key, name);
    spec.datasets = { ...(spec.datasets as Spec), [name]: csv.text };
    view.data = { name, format: csv.format };
  }
  return spec;
}
