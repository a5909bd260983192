import type { Series } from "nodejs-polars";
import { polars } from "../../support/frame.js";

/**
 * A column as its distinct texts and, for each row, which it holds. Ten million time stamps have
 * only a few thousand distinct hours, so the careful parsers run on those and polars does the rest.
 */
export interface Distinct {
  texts: string[];
  /** The first row that holds each text. */
  firstRows: number[];
  indices: Uint32Array;
}

export function distinct(column: Series): Distinct {
  const pl = polars();
  const codes = column.cast(pl.Categorical).cast(pl.UInt32);
  const indices = codes.toTypedArray() as Uint32Array;
  // polars shares its codes between columns, so they need not start at 0.
  const renumbered = new Int32Array(Number(codes.max()) + 1).fill(-1);
  const firstRows: number[] = [];
  for (let row = 0; row < indices.length; row++) {
    const code = indices[row];
    if (renumbered[code] < 0) renumbered[code] = firstRows.push(row) - 1;
    indices[row] = renumbered[code];
  }
  return { texts: column.gather(firstRows).toArray() as string[], firstRows, indices };
}

/** For each row, the value that belongs to its text. */
export function spread({ indices }: Distinct, values: number[]): Float64Array {
  const rows = new Float64Array(indices.length);
  for (let row = 0; row < rows.length; row++) rows[row] = values[indices[row]];
  return rows;
}

const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** Up to `size` of a column's texts, from all along it. */
export function cellsOf(column: Series, size = 200): string[] {
  const stride = Math.max(1, column.length / size);
  const rows = Array.from({ length: Math.min(size, column.length) }, (_, i) =>
    // A fixed stride could keep in step with the rows of a day, and see only one time of it.
    Math.floor(i * stride + ((i * GOLDEN_RATIO) % 1) * (stride - 1)),
  );
  return column.gather(rows).toArray() as string[];
}

/** Those of them that are not empty. */
export function sampleOf(column: Series): string[] {
  return cellsOf(column).filter((text) => text !== "");
}

/** The share of `texts` that pass the test; 0 if there are none. */
export function shareOf(texts: string[], test: (text: string) => boolean): number {
  return texts.length === 0 ? 0 : texts.filter(test).length / texts.length;
}
