/** Searches along one variable, for a function's least value or its zero. */
import { checkFinite, quote } from "../support/checks.js";

/** The intervals that `minimise` compares first, so that a shallow dip does not trap it. */
const SCAN_INTERVALS = 16;
const GOLDEN_SECTION = (3 - Math.sqrt(5)) / 2;

/** `f`, refusing values that cannot be compared. */
function checked(name: string, f: (x: number) => number, low: number, high: number): typeof f {
  if (typeof f !== "function") {
    throw new TypeError(`${name} takes a function first; it was given ${quote(f)}.`);
  }
  if (checkFinite("low", low) > checkFinite("high", high)) {
    throw new RangeError(`low is ${low} and high is ${high}; low must not be above high.`);
  }
  return (x) => {
    const value = f(x);
    if (typeof value === "number" && !Number.isNaN(value)) return value;
    throw new RangeError(`The function gives ${quote(value)} at ${x}; ${name} needs a number.`);
  };
}

/**
 * Where `f` is least from `low` to `high`, ends included, and its value there. A coarse scan picks
 * the deepest dip, and golden sections narrow it. A smooth function is flat at its minimum, so
 * `x` has about 8 digits and `value` about 15.
 *
 * @example minimise((x) => (x - 2) ** 2 + 1, 0, 5) // { x: 2, value: 1 }
 */
export function minimise(
  f: (x: number) => number,
  low: number,
  high: number,
): { x: number; value: number } {
  const valueAt = checked("minimise", f, low, high);
  const grid = Array.from({ length: SCAN_INTERVALS + 1 }, (_, k) => {
    const share = k / SCAN_INTERVALS;
    return Math.min(high, Math.max(low, low * (1 - share) + high * share));
  });
  const values = grid.map((x) => valueAt(x));
  let value = Math.min(...values);
  const best = values.indexOf(value);
  let x = grid[best];
  let [left, right] = [grid[best - 1] ?? low, grid[best + 1] ?? high];
  const floor = 1e-30 * (right - left);
  while (right - left > Math.max(1e-10 * Math.abs(x), floor)) {
    const trial = x + GOLDEN_SECTION * (right - x > x - left ? right - x : left - x);
    if (trial === x) break;
    const trialValue = valueAt(trial);
    if (trialValue < value) {
      [left, right] = trial > x ? [x, right] : [left, x];
      [x, value] = [trial, trialValue];
    } else if (trial > x) right = trial;
    else left = trial;
  }
  return { x, value };
}

/**
 * Where `f` changes sign between `low` and `high`, to the last digits of a double. Uses
 * Chandrupatla's method: inverse quadratic interpolation where that is safe, and bisection otherwise.
 *
 * @example findRoot((x) => x * x - 2, 0, 2) // 1.414213562373095…
 */
export function findRoot(f: (x: number) => number, low: number, high: number): number {
  const valueAt = checked("findRoot", f, low, high);
  // The root lies between a, the newest point, and b. The point last dropped is c.
  let [a, fa, b, fb] = [low, valueAt(low), high, valueAt(high)];
  if (fa !== 0 && Math.sign(fa) === Math.sign(fb)) {
    throw new RangeError(
      `The function is ${fa} at ${low} and ${fb} at ${high}; findRoot needs it to change sign between them.`,
    );
  }
  for (let share = 0.5; ;) {
    const nearest = Math.abs(fa) <= Math.abs(fb) ? a : b;
    const margin = (Number.EPSILON * Math.abs(nearest) + Number.MIN_VALUE) / Math.abs(b - a);
    if (fa === 0 || fb === 0 || margin >= 0.5) return nearest;
    share = Math.min(1 - Math.max(margin, Number.EPSILON), Math.max(margin, share));
    const x = a * (1 - share) + b * share;
    const fx = valueAt(x);
    let [c, fc] = [a, fa];
    if (Math.sign(fx) !== Math.sign(fa)) [c, fc, b, fb] = [b, fb, a, fa];
    [a, fa] = [x, fx];
    const along = (a - b) / (c - b);
    const rise = (fa - fb) / (fc - fb);
    share =
      rise ** 2 < along && (1 - rise) ** 2 < 1 - along
        ? (fa / (fb - fa)) * (fc / (fb - fc)) +
          ((c - a) / (b - a)) * (fa / (fc - fa)) * (fb / (fc - fb))
        : 0.5;
  }
}
