/**
 * Globally adaptive Clenshaw–Curtis quadrature. Each piece is integrated on 33 points and again on
 * every second one, and the piece where the two differ most is halved. The points include the ends
 * of a piece, so a jump cannot hide between the last point and the end, as it can from Gauss rules.
 */
import { checkFinite, checkOptions, quote } from "../support/checks.js";
import { LimitError } from "../support/limit-error.js";
import { checkTolerance, type Tolerance } from "../support/tolerance.js";
import { sum } from "./sum.js";
import { peaksOf } from "./peaks.js";

/** What `integrate` takes besides the range. */
export interface IntegrateOptions {
  /**
   * The error allowed: a number, which is relative to the integral of |f|, or `{ relative, absolute }`,
   * of which the looser counts. By default these are 1e-12 and 0.
   */
  readonly tolerance?: number | Tolerance;
  /**
   * Places where f jumps or has a narrow peak. Those outside the range are ignored. An empty list
   * says that there are none, which spares the search for them.
   */
  readonly breakpoints?: readonly number[];
}

interface Piece {
  readonly f: (x: number) => number;
  readonly low: number;
  readonly high: number;
  readonly value: number;
  readonly size: number;
  readonly error: number;
}

const ORDER = 32;
const MOST_PIECES = 5000;
/** How much finer the second search for peaks is, when the first finds nothing. */
const FINER = 64;
/** Peaks that change the integral by more than this share of it are not taken for rounding. */
const NOISE = 1e-7;

/** Errors below this are underflow, not inaccuracy. */
const UNDERFLOW = 1e-305;

/** The weights on [0, 1] for the points sin²(kπ / 2n), k = 0, …, n. */
function weightsOf(n: number): number[] {
  return Array.from({ length: n + 1 }, (_, k) => {
    let weight = 1;
    for (let j = 1; j <= n / 2; j++) {
      weight -= ((j === n / 2 ? 1 : 2) * Math.cos((2 * j * k * Math.PI) / n)) / (4 * j * j - 1);
    }
    return weight / (k === 0 || k === n ? 2 * n : n);
  });
}

const FINE = weightsOf(ORDER);
const COARSE = weightsOf(ORDER / 2);
const POINTS = FINE.map((_, k) => Math.sin((k * Math.PI) / (2 * ORDER)) ** 2);

function pieceOf(f: (x: number) => number, low: number, high: number): Piece {
  const width = high - low;
  let fine = 0;
  let coarse = 0;
  let size = 0;
  for (let k = 0; k <= ORDER; k++) {
    const y = f(k === ORDER ? high : low + width * POINTS[k]);
    fine += FINE[k] * y;
    size += FINE[k] * Math.abs(y);
    if (k % 2 === 0) coarse += COARSE[k / 2] * y;
  }
  const error = width * Math.abs(fine - coarse);
  return { f, low, high, value: width * fine, size: width * size, error };
}

interface Outcome {
  readonly value: number;
  readonly settled: boolean;
}

function refine(pieces: Piece[], { relative, absolute }: Required<Tolerance>): Outcome {
  for (let halvings = 0; ; halvings++) {
    let worst = 0;
    let error = 0;
    let size = 0;
    pieces.forEach((piece, i) => {
      error += piece.error;
      size += piece.size;
      if (piece.error > pieces[worst].error) worst = i;
    });
    const settled = error <= Math.max(absolute, relative * size) + UNDERFLOW;
    const { f, low, high } = pieces[worst];
    const middle = low + (high - low) / 2;
    if (settled || halvings === MOST_PIECES || middle <= low || middle >= high) {
      return { value: sum(pieces.map((piece) => piece.value)), settled };
    }
    pieces[worst] = pieceOf(f, low, middle);
    pieces.push(pieceOf(f, middle, high));
  }
}

function valueOf({ value, settled }: Outcome, { relative, absolute }: Required<Tolerance>): number {
  if (settled) return value;
  const alternative = absolute > 0 ? ` or an absolute error of ${absolute}` : "";
  throw new LimitError(
    `The integral did not settle to a relative error of ${relative}${alternative}. It may be infinite; otherwise give breakpoints or a larger tolerance.`,
  );
}

/** The first pieces, which meet at the breakpoints. */
function piecesOf(
  f: (x: number) => number,
  low: number,
  high: number,
  breakpoints: readonly number[],
): Piece[] {
  const checked = (x: number): number => {
    const y = f(x);
    return Number.isFinite(y) ? y : checkFinite(`The integrand at ${x}`, y);
  };
  const inside = [...new Set(breakpoints)].filter((x) => x > low && x < high).sort((a, b) => a - b);
  const edges = [low, ...inside, ...(high < Infinity ? [high] : [])];
  const pieces = edges.slice(1).map((edge, i) => pieceOf(checked, edges[i], edge));
  if (high < Infinity) return pieces;
  // x = last + scale × t / (1 − t) takes [0, 1) to the rest of the range.
  const last = edges[edges.length - 1];
  const scale = Math.max(1, last - low);
  const mapped = (t: number): number =>
    t === 1 ? 0 : (checked(last + (scale * t) / (1 - t)) * scale) / (1 - t) ** 2;
  return [...pieces, pieceOf(mapped, 0, 1)];
}

/** As `integrate`, for a caller who knows where f has its peaks, and so spares the search. */
export function integrateKnown(
  f: (x: number) => number,
  low: number,
  high: number,
  options: { readonly tolerance: number; readonly breakpoints?: readonly number[] },
): number {
  const tolerance = { relative: options.tolerance, absolute: 0 };
  return valueOf(refine(piecesOf(f, low, high, options.breakpoints ?? []), tolerance), tolerance);
}

/**
 * The integral of f from `low` to `high`, which may be Infinity. f must be finite on the whole
 * range, ends included. It first looks for peaks, at points about 2% of their distance from `low`
 * apart, and warns if it finds only zeros. A narrower peak can be missed beside a wider one: name
 * such places in `breakpoints`.
 *
 * @example integrate((x) => Math.exp(-x), 0, Infinity) // 1
 */
export function integrate(
  f: (x: number) => number,
  low: number,
  high: number,
  options: IntegrateOptions = {},
): number {
  if (typeof f !== "function") throw new TypeError(`f is ${quote(f)}; it must be a function.`);
  checkOptions("integrate", options, ["tolerance", "breakpoints"]);
  const tolerance = checkTolerance(options.tolerance, { relative: 1e-12, absolute: 0 });
  if (tolerance.relative === 0 && tolerance.absolute === 0) {
    throw new RangeError(
      `tolerance is ${quote(options.tolerance)}; it must allow an error above 0.`,
    );
  }
  checkFinite("low", low);
  if (high !== Infinity && checkFinite("high", high) < low) {
    throw new RangeError(`high is ${high}; it must be at least low, ${low}.`);
  }
  const named = (options.breakpoints ?? []).map((x, i) => checkFinite(`breakpoints[${i}]`, x));
  let found = false;
  const watched = (x: number): number => {
    const y = f(x);
    found ||= Math.abs(y) > 0;
    return y;
  };
  const attempt = (peaks: number[]): Outcome =>
    refine(piecesOf(watched, low, high, [...named, ...peaks]), tolerance);
  if (low === high || options.breakpoints?.length === 0) return valueOf(attempt([]), tolerance);
  let outcome = attempt(peaksOf(watched, low, high));
  if (!found && named.length === 0) {
    outcome = attempt(peaksOf(watched, low, high, FINER));
    if (!found) {
      console.warn(
        `integrate found f to be 0 wherever it looked from ${low} to ${high}. If f has a narrow peak, name it in breakpoints; if it has none, give breakpoints: [].`,
      );
    }
  }
  if (!outcome.settled) {
    // Rounding in f, as in (1 − cos x) / x² near 0, makes false peaks that never settle. They are
    // known by adding next to nothing to the integral.
    const plain = attempt([]);
    const allowed = NOISE * Math.abs(plain.value);
    if (Math.abs(plain.value - outcome.value) <= allowed) outcome = plain;
  }
  return valueOf(outcome, tolerance);
}
