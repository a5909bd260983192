/**
 * Krenzler and Daduna's sufficient condition for a matrix to be invertible. In the rows of a set
 * K_B the diagonal entry equals the rest of the row in size (1); in the others, K_W, it is larger
 * (2); and every non-empty subset of K_B has a non-zero entry that leads out of it (3).
 */
import { sum } from "../numerics/sum.js";
import { cannotReach, readMatrix } from "./blocks.js";
import type { MatrixLike } from "./build.js";

/** Whether a matrix meets the conditions, and which rows decide that. */
export interface InvertibilityConditions {
  /** If true the matrix is invertible. If false the theorem is silent: it may be, or not. */
  readonly holds: boolean;
  /** K_W: the diagonal entry outweighs the rest of the row. */
  readonly strictRows: number[];
  /** K_B: the diagonal entry equals the rest of the row in size, to within rounding. */
  readonly balancedRows: number[];
  /** The rest of the row outweighs the diagonal entry, against conditions (1) and (2). */
  readonly outweighedRows: number[];
  /** The largest subset of K_B that no entry leads out of. Condition (3) is that it is empty. */
  readonly trappedRows: number[];
  /** The verdict and its reason, in words. */
  readonly explanation: string;
}

/** Entries computed in a few operations each balance only to about this, relatively. */
const ROUNDING = 16 * Number.EPSILON;

/**
 * Tests Krenzler and Daduna's sufficient condition for a square matrix to be invertible. In every
 * row, the diagonal entry must be at least the rest of the row in size. And every set of rows in
 * which it is only equal must have a non-zero entry that leads out of the set: the flow condition.
 *
 * A row counts as balanced to within 16 rounding errors. One search of the matrix's graph covers
 * every subset, in quadratic time.
 */
export function invertibilityConditions(given: MatrixLike): InvertibilityConditions {
  const matrix = readMatrix("the matrix", given);
  const dominance = matrix.to2DArray().map((row, k) => {
    const diagonal = Math.abs(row[k]);
    const excess = diagonal - sum(row.map((entry, m) => (m === k ? 0 : Math.abs(entry))));
    return Math.abs(excess) <= ROUNDING * diagonal ? 0 : excess > 0 ? 1 : -1;
  });
  const rowsWith = (sign: number): number[] => dominance.flatMap((s, k) => (s === sign ? k : []));
  const [strictRows, balancedRows, outweighedRows] = [1, 0, -1].map(rowsWith);
  // A union of sets with no way out has none either, so one search covers all 2^|K_B| subsets.
  const trappedRows = cannotReach(matrix, (k) => dominance[k] !== 0);
  const faults = [
    ...(outweighedRows.length > 0
      ? [`The diagonal is outweighed in the rows {${outweighedRows.join(", ")}}.`]
      : []),
    ...(trappedRows.length > 0
      ? [`The flow condition fails: no entry leads out of the set {${trappedRows.join(", ")}}.`]
      : []),
  ];
  const holds = faults.length === 0;
  const explanation = holds
    ? "The conditions hold, so the matrix is invertible."
    : faults.join(" ");
  return { holds, strictRows, balancedRows, outweighedRows, trappedRows, explanation };
}
