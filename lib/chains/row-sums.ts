/** What to tell someone whose probabilities or rates do not add up. */
import { sum } from "../numerics/sum.js";

/** How far a row may miss its sum, relatively. It allows for rounding, but not for 0.333. */
export const ROW_TOLERANCE = 1e-9;

/** A sum that misses by less than this, relatively, looks like the work of rounded entries. */
const NEAR = 0.02;

/** How far `entries` miss `total`, beside their size. */
function miss(entries: readonly number[], total: number): number {
  return Math.abs(sum(entries) - total) / (sum(entries.map(Math.abs)) || 1);
}

/** A sentence, after a space, for probabilities that sum to nearly 1. Otherwise "". */
export function roundingRemedy(total: number): string {
  return Math.abs(total - 1) < NEAR
    ? " If they are rounded, write fractions such as 1 / 3, or divide each by their sum."
    : "";
}

/** A sentence, after a space, for a square matrix whose rows do not all sum to `total`. */
export function rowSumRemedy(matrix: readonly ArrayLike<number>[], total: 0 | 1): string {
  const row = (i: number): number[] => Array.from(matrix[i] ?? []);
  const column = (j: number): number[] => Array.from(matrix, (entries) => entries?.[j]);
  const all = (line: typeof row, wanted: number, within: number): boolean =>
    matrix.every((_, k) => miss(line(k), wanted) <= within);
  if (all(column, total, ROW_TOLERANCE) || (all(column, total, NEAR) && !all(row, total, NEAR))) {
    return ` Its columns sum to ${total}, so it may be transposed: row i must hold the moves out of state i. Transpose it with rows.map((_, i) => rows.map((row) => row[i])).`;
  }
  if (total === 1) {
    return " If the entries are rounded, or are counts, normalise them: divide each row by its sum. Fractions such as 1 / 3 can be written as they are.";
  }
  return all(row, 1, NEAR)
    ? " Its rows sum to 1, as those of a transition matrix do, and dtmc takes that."
    : " Set each diagonal entry to minus the sum of the others in its row.";
}
