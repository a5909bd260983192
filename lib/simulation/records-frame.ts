import { polars, type DataFrame } from "../support/frame.js";
import { MISSING, OUTCOMES, RECORD_FIELDS } from "./engine/records.js";
import type { Setup } from "./totals.js";

const NAMED = ["class", "outcome"];
const COUNTED = ["replication", "customer", "node", "server", "destination"];

type Cell = string | number | null;

/** The records by column, with names in place of codes and null for what has not happened. */
export function recordColumns(
  classNames: readonly string[],
  cells: ArrayLike<number>,
): Record<string, Cell[]> {
  const columns: Record<string, Cell[]> = {};
  RECORD_FIELDS.forEach((name, position) => {
    const labels = name === "class" ? classNames : name === "outcome" ? OUTCOMES : undefined;
    const values: Cell[] = (columns[name] = []);
    for (let at = position; at < cells.length; at += RECORD_FIELDS.length) {
      const cell = cells[at];
      values.push(labels ? (labels[cell] ?? null) : cell === MISSING ? null : cell);
    }
  });
  return columns;
}

export function recordsFrame({ plan, classNames }: Setup, cells: ArrayLike<number>): DataFrame {
  if (!plan.records) throw new Error("No records were kept; pass records: true to simulate.");
  const pl = polars();
  const series = Object.entries(recordColumns(classNames, cells)).map(([name, values]) => {
    const type = NAMED.includes(name) ? pl.String : COUNTED.includes(name) ? pl.Int32 : pl.Float64;
    return pl.Series(name, values, type);
  });
  return pl.DataFrame(series);
}
