/**
 * The two tails of a phase-type time. With q the fastest rate, x is split into whole steps of 1 / q,
 * taken by repeated squaring, and a remainder, taken by uniformisation. Every term is positive, so
 * a small tail keeps its digits, and the work grows only with log x.
 */
import { sum } from "../numerics/sum.js";

type Matrix = readonly (readonly number[])[];

/** Terms of the series beyond those needed to reach every phase: 1 / 20! is below rounding. */
const EXTRA_TERMS = 20;

function times(law: readonly number[], matrix: Matrix): number[] {
  const result = law.map(() => 0);
  law.forEach((chance, i) => {
    if (chance > 0) for (let j = 0; j < result.length; j++) result[j] += chance * matrix[i][j];
  });
  return result;
}

/** Squaring would double any error in a row's sum, so each row is scaled back to 1. */
function stochastic(matrix: Matrix): Matrix {
  return matrix.map((row) => {
    const total = sum(row);
    return row.map((chance) => chance / total);
  });
}

/** `rows[i]` has the rates from phase i to each other phase, and last the rate of ending. */
export function phaseTails(
  start: readonly number[],
  rows: Matrix,
): (x: number) => { below: number; above: number } {
  const end = rows.length;
  const fastest = Math.max(...rows.map((row) => sum(row)));
  const jump = [...rows, rows[0].map(() => 0)].map((row, i) =>
    row.map((rate, j) => (i === j ? fastest - sum(row) : rate) / fastest),
  );
  const afterPart = (law: readonly number[], part: number): number[] => {
    const result = law.map(() => 0);
    for (let k = 0, weight = Math.exp(-part); k <= end + EXTRA_TERMS; weight *= part / ++k) {
      for (let j = 0; j <= end; j++) result[j] += weight * law[j];
      law = times(law, jump);
    }
    return result;
  };
  const powers: Matrix[] = [];
  const power = (k: number): Matrix =>
    (powers[k] ??= stochastic(
      k === 0
        ? jump.map((row, i) =>
            afterPart(
              row.map((_, j) => +(i === j)),
              1,
            ),
          )
        : power(k - 1).map((row) => times(row, powers[k - 1])),
    ));
  return (x) => {
    if (!(x > 0)) return { below: 0, above: 1 };
    if (fastest * x === Infinity) return { below: 1, above: 0 };
    let steps = Math.floor(fastest * x);
    let law = afterPart([...start, 0], fastest * x - steps);
    for (let k = 0; steps > 0; k++, steps = Math.floor(steps / 2)) {
      if (steps % 2 === 1) law = times(law, power(k));
      if (power(k).every((row) => row.findIndex((chance) => chance > 0) === end)) {
        return { below: 1, above: 0 };
      }
    }
    const total = sum(law);
    return { below: law[end] / total, above: sum(law, 0, end) / total };
  };
}
