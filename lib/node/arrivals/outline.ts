/** Reports that write a date or a queue once, above the rows that share it. */
import { quote } from "../../support/checks.js";
import { polars } from "../../support/frame.js";
import type { Table } from "../table/read-table.js";
import { hasDate, isClock, mostly, type Column } from "./columns.js";
import { keepRows } from "./labels.js";
import { says } from "./names.js";
import { isNumber } from "./quantities.js";
import { parseStamp } from "./stamps.js";
import { SUMMARY } from "./times.js";

/** Such reports are made to be read, so they are never long. */
const MOST_ROWS = 200_000;
const HEADINGS = "Date heading";

function filledDown(cells: string[]): string[] {
  let above = "";
  return cells.map((text) => (text === "" ? above : SUMMARY.test(text) ? text : (above = text)));
}

/** The table with each such value on every row, and without the rows that only announce one. */
export function fillOutline(table: Table, columns: Column[]): Table {
  const clocks = columns.filter((column) =>
    mostly(column, (text) => parseStamp(text)?.clock !== undefined),
  );
  if (table.lines.length > MOST_ROWS || clocks.length === 0) return table;
  const textsOf = ({ values }: Column): string[] => values.toArray() as string[];
  const filled = new Map<string, string[]>();
  for (const column of columns) {
    const { name, values, cells, sample } = column;
    const isDay = mostly(
      column,
      (text) =>
        (hasDate(text) || parseStamp(text)?.weekday !== undefined) &&
        parseStamp(text)?.clock === undefined,
    );
    const heads = isDay
      ? !says(name, "booked", "ended", "between")
      : says(name, "queue") &&
        (column === columns[0] || column === columns[1]) &&
        !mostly(column, isNumber);
    if (heads && sample.length <= 0.6 * cells.length && values.head(3).toArray().some(Boolean))
      filled.set(name, filledDown(textsOf(column)));
  }
  const [first] = columns;
  const isHeading = (text: string): boolean =>
    hasDate(text.replace(/^\p{L}+: */u, "")) && !/\d:\d/.test(text);
  if (mostly(first, isClock) && isHeading(first.values.get(0))) {
    const dates = textsOf(first).map((text) =>
      isHeading(text) ? text.replace(/^\p{L}+: */u, "") : "",
    );
    filled.set(HEADINGS, filledDown(dates));
    filled.set(
      first.name,
      textsOf(first).map((text, row) => (dates[row] === "" ? text : "")),
    );
  }
  if (filled.size === 0) return table;
  const pl = polars();
  const kept = columns.filter(({ name }) => !filled.has(name));
  const series = [...new Set([...table.header, ...filled.keys()])].map((name) =>
    filled.has(name)
      ? pl.Series(name, filled.get(name) ?? [], pl.String)
      : table.frame.getColumn(name),
  );
  const named = filled.has(HEADINGS) ? ["The date"] : [...filled.keys()].map(quote);
  for (const name of named)
    table.warnings.push(
      `${name} is written once for several rows, and was carried down to the rest.`,
    );
  const rest = kept.map(textsOf);
  const whole = { ...table, header: series.map(({ name }) => name), frame: pl.DataFrame(series) };
  return keepRows(whole, (row) => rest.some((cells) => cells[row] !== ""));
}
