/** The small dense matrices that make up a block-structured chain. */
import { matrixClass as dense } from "#platform";
import type { Matrix } from "ml-matrix";
import { checkFinite, quote } from "../support/checks.js";
import { LeakySystem } from "../numerics/elimination/solve.js";
import { LimitError } from "../support/limit-error.js";
import { roundSignificant } from "../support/rounding.js";
import { ratesOfRows } from "../numerics/sparse.js";
import { sum } from "../numerics/sum.js";
import type { MatrixLike } from "./build.js";
import { ctmc, type Chain } from "./chain.js";
import { ROW_TOLERANCE, rowSumRemedy } from "./row-sums.js";

export { dense, type Matrix };

/** Work grows as the cube of a block's size. */
const MOST_ROWS = 1000;

/** A copy of a matrix of finite numbers. It is square unless `shape` says otherwise. */
export function readMatrix(name: string, given: MatrixLike, shape?: readonly number[]): Matrix {
  const rows: unknown =
    typeof given === "object" && given && "to2DArray" in given ? given.to2DArray() : given;
  if (!Array.isArray(rows) || rows.length === 0) {
    throw new TypeError(`${name} is ${quote(given)}; it must be a matrix, as a list of rows.`);
  }
  if (rows.length > MOST_ROWS) {
    throw new LimitError(`${name} has ${rows.length} rows; the limit is ${MOST_ROWS}.`);
  }
  const [height, width] = shape ?? [rows.length, rows.length];
  if (rows.length !== height) {
    throw new RangeError(`${name} has ${rows.length} rows; it must have ${height}.`);
  }
  const checked = Array.from(rows, (row: ArrayLike<number>, i) => {
    if (typeof row !== "object" || row?.length !== width) {
      throw new RangeError(`Row ${i} of ${name} is ${quote(row)}; it must have ${width} numbers.`);
    }
    return Array.from(row, (x, j) => checkFinite(`Row ${i}, column ${j} of ${name}`, x));
  });
  return new (dense())(checked);
}

/** Refuses a negative entry, unless it is on the diagonal of a block of a generator. */
export function checkSigns(name: string, matrix: Matrix, diagonal: "free" | "checked"): Matrix {
  matrix.to2DArray().forEach((row, i) => {
    const j = row.findIndex((x, column) => x < 0 && (column !== i || diagonal === "checked"));
    if (j < 0) return;
    throw new RangeError(`Row ${i}, column ${j} of ${name} is ${row[j]}; it must be 0 or more.`);
  });
  return matrix;
}

/** Checks that each row of the blocks, laid side by side, sums to `total`. */
export function checkRowSums(name: string, blocks: readonly Matrix[], total: 0 | 1): void {
  for (let i = 0; i < blocks[0].rows; i++) {
    const row = blocks.flatMap((block) => block.getRow(i));
    if (Math.abs(sum(row) - total) <= ROW_TOLERANCE * sum(row.map(Math.abs))) continue;
    throw new RangeError(
      `Row ${i} of ${name} sums to ${roundSignificant(sum(row))}; each row must sum to ${total}.` +
        (blocks.length === 1 ? rowSumRemedy(blocks[0].to2DArray(), total) : ""),
    );
  }
}

/** The continuous-time chain with the off-diagonal entries of `rates`. */
export function chainOf(rates: Matrix): Chain<number> {
  const rows = rates.to2DArray();
  rows.forEach((row, i) => {
    row[i] = 0;
    row[i] = -sum(row);
  });
  return ctmc(rows);
}

/**
 * The mean time spent in each state (column) from each start (row), for a chain that moves at the
 * off-diagonal `rates` until it leaves at the rates `exit`. This inverts minus its generator
 * without a subtraction.
 */
export function timeBeforeExit(rates: Matrix, exit: readonly number[]): Matrix {
  const system = new LeakySystem(ratesOfRows(rates.to2DArray()), exit);
  const starts = dense().eye(rates.rows).to2DArray();
  return new (dense())(starts.map((start) => system.solveLeft(start)));
}

/** A row vector times a matrix. */
export function rowTimes(row: readonly number[], matrix: Matrix): number[] {
  return dense().rowVector(row).mmul(matrix).getRow(0);
}

/** The states from which no path along non-zero entries leads to a state that is a `goal`. */
export function cannotReach(matrix: Matrix, goal: (state: number) => boolean): number[] {
  const states = Array.from({ length: matrix.rows }, (_, state) => state);
  // A Set visits what is added while it is being iterated, so this is a search backwards.
  const reaching = new Set(states.filter(goal));
  for (const to of reaching) {
    for (const from of states) if (matrix.get(from, to) !== 0) reaching.add(from);
  }
  return states.filter((state) => !reaching.has(state));
}
