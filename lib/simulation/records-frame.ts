import type { Series } from "nodejs-polars";
import { polars, type DataFrame } from "../numerics/frame.js";
import { columnAt } from "./columns.js";
import { MISSING, OUTCOMES, RECORD_FIELDS } from "./engine/records.js";
import type { Study } from "./totals.js";

const COUNTED = ["replication", "customer", "node", "server", "destination"];

export function recordsFrame({ plan, classNames }: Study, cells: ArrayLike<number>): DataFrame {
  if (!plan.records) {
    throw new Error("No records were kept; pass records: true to simulate.");
  }
  const pl = polars();
  const series = RECORD_FIELDS.map((name, position): Series => {
    const column = columnAt(cells, RECORD_FIELDS.length, position);
    if (name === "class" || name === "outcome") {
      const labels = name === "class" ? classNames : OUTCOMES;
      return pl.Series(
        name,
        Array.from(column, (code) => labels[code] ?? null),
        pl.String,
      );
    }
    const values = Array.from(column, (value) => (value === MISSING ? null : value));
    return pl.Series(name, values, COUNTED.includes(name) ? pl.Int32 : pl.Float64);
  });
  return pl.DataFrame(series);
}
