// Answers found by other means than the library's: integer arithmetic and closed forms.
import { ctmc, type Distribution } from "../../lib/index.js";

const SCALE = 2 ** 200;

/** A double times 2^200, exactly. */
const whole = (value: number) => BigInt(value * SCALE);

/** −Q, with its diagonal summed exactly, on the given states. */
function negatedGenerator(rates: number[][], states: number[]) {
  return states.map((i) =>
    states.map((j) =>
      i === j
        ? rates[i].reduce((a, rate, k) => (k === i ? a : a + whole(rate)), 0n)
        : -whole(rates[i][j]),
    ),
  );
}

/** Solves A x = b by fraction-free Gauss–Jordan elimination: x is `numerators / determinant`. */
function solve(matrix: bigint[][], b: bigint[]) {
  let rows = matrix.map((row, i) => [...row, b[i]]);
  let determinant = 1n;
  for (let k = 0; k < b.length; k++) {
    const pivot = rows[k];
    rows = rows.map((row, i) =>
      i === k ? row : row.map((x, j) => (x * pivot[k] - row[k] * pivot[j]) / determinant),
    );
    determinant = pivot[k];
  }
  return { numerators: rows.map((row) => row[b.length]), determinant };
}

export function ratio(a: bigint, b: bigint) {
  const shift = b.toString(2).length - a.toString(2).length + 80;
  const quotient = shift > 0 ? (a << BigInt(shift)) / b : a / (b << BigInt(-shift));
  return Number(quotient) * 2 ** -80 * 2 ** (80 - shift);
}

export const range = (size: number) => Array.from({ length: size }, (_, i) => i);

/** The stationary law of an irreducible chain. The diagonal of `rates` is ignored. */
export function rationalStationary(rates: number[][]) {
  const others = range(rates.length).slice(1);
  const matrix = negatedGenerator(rates, others);
  const { numerators, determinant } = solve(
    matrix.map((row, i) => row.map((_, j) => matrix[j][i])),
    others.map((j) => whole(rates[0][j])),
  );
  const weights = [determinant, ...numerators];
  const total = weights.reduce((a, b) => a + b);
  return weights.map((weight) => ratio(weight, total));
}

/** For the first `count` states, all transient: the time to leave them, and the chance of leaving for state `count`. */
export function rationalAbsorption(rates: number[][], count: number, discrete = false) {
  const states = range(count);
  const matrix = negatedGenerator(rates, states);
  const { numerators: m, determinant: d } = solve(
    matrix,
    states.map(() => whole(1)),
  );
  const squares = solve(
    matrix,
    m.map((x) => whole(1) * (2n * x - (discrete ? d : 0n))),
  );
  const first = solve(
    matrix,
    states.map((i) => whole(rates[i][count])),
  );
  return states.map((i) => ({
    mean: ratio(m[i], d),
    variance: ratio(squares.numerators[i] - m[i] * m[i], d * d),
    probability: ratio(first.numerators[i], d),
  }));
}

export function generatorOf(rates: number[][]) {
  return rates.map((row, i) =>
    row.map((rate, j) => (i === j ? -row.reduce((a, b, k) => (k === i ? a : a + b), 0) : rate)),
  );
}

/** Steps on 0 … size − 1. */
export function birthDeath(
  size: number,
  up: (n: number) => number,
  down: (n: number) => number,
  start = 0,
) {
  return ctmc({
    start,
    transitions: (n) => [
      [n + 1, n < size - 1 ? up(n) : 0],
      [n - 1, n > 0 ? down(n) : 0],
    ],
  });
}

export function relativeError(found: number, exact: number) {
  return found === exact ? 0 : Math.abs(found / exact - 1);
}

export function worstError(found: ArrayLike<number>, exact: number[]) {
  return exact.reduce((worst, x, i) => Math.max(worst, relativeError(found[i], x)), 0);
}

/** The sum of the absolute errors in a law. */
export function distance<State>(law: Distribution<State>, exact: (state: State) => number) {
  return law.states.reduce(
    (total, state, i) => total + Math.abs(law.probabilities[i] - exact(state)),
    0,
  );
}
