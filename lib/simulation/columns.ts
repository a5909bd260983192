import { OCCUPANCY_FIELDS } from "./engine/occupancy.js";
import { TALLY_FIELDS } from "./engine/tally.js";

export const CLASS_FIELDS = [...TALLY_FIELDS, ...OCCUPANCY_FIELDS] as const;

export type Field = (typeof CLASS_FIELDS)[number];

/** For each row of a table of totals, the sum of the named fields. */
export type Columns = (...fields: Field[]) => Float64Array;

export function sum(values: Float64Array): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

/** For each row of a flat table, the sum of its entries at the given positions. */
export function columnAt(
  table: ArrayLike<number>,
  width: number,
  ...positions: number[]
): Float64Array {
  const column = new Float64Array(table.length / width);
  for (const position of positions) {
    for (let row = 0; row < column.length; row++) column[row] += table[row * width + position];
  }
  return column;
}

/** Reads fields from the blocks that begin at `starts` in each row, and adds the blocks together. */
export function columnsOf(
  table: ArrayLike<number>,
  width: number,
  starts: readonly number[],
): Columns {
  return (...fields) =>
    columnAt(
      table,
      width,
      ...starts.flatMap((start) => fields.map((field) => start + CLASS_FIELDS.indexOf(field))),
    );
}
