import { checkFinite, checkNonNegative, checkOptions, quote } from "../support/checks.js";
import type { RandomStream } from "./stream.js";
import type { RandomVariable } from "./variable.js";

/** How many entries of an ascending list are `x` or less. */
export function countUpTo(ascending: ArrayLike<number>, x: number): number {
  let low = 0;
  let high = ascending.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (ascending[middle] <= x) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A copy of an array or typed array of finite numbers, each 0 or more. */
export function checkNonNegativeList(name: string, list: ArrayLike<number>): number[] {
  if (!Array.isArray(list) && !ArrayBuffer.isView(list)) {
    throw new TypeError(`${name} is ${quote(list)}; it must be a list of numbers.`);
  }
  return Array.from(list as ArrayLike<number>, (value, i) =>
    Number.isFinite(value) && value >= 0 ? value : checkNonNegative(`${name}[${i}]`, value),
  );
}

/** Always `value`. */
export function constant(value: number): RandomVariable {
  checkNonNegative("The value of constant", value);
  return {
    kind: "constant",
    value,
    mean: value,
    variance: 0,
    cdf: (x) => (x >= value ? 1 : 0),
    survival: (x) => (x >= value ? 0 : 1),
    sample: () => value,
  };
}

/** The number of trials up to and including the first success: 1, 2, 3, … */
export function geometric(options: { mean: number }): RandomVariable {
  checkOptions("geometric", options, ["mean"]);
  const mean = checkFinite("mean", options.mean);
  if (mean < 1) throw new RangeError(`mean is ${mean}; it must be 1 or more, as every value is.`);
  const logFailure = Math.log1p(-1 / mean);
  return {
    kind: "geometric",
    probability: 1 / mean,
    mean,
    variance: mean * (mean - 1),
    cdf: (x) => (x >= 1 ? -Math.expm1(Math.floor(x) * logFailure) : 0),
    survival: (x) => (x >= 1 ? Math.exp(Math.floor(x) * logFailure) : 1),
    sample: (stream) => 1 + Math.floor(Math.log(1 - stream.next()) / logFailure),
  };
}

/** The distinct values of positive weight, ascending, each with its total weight. */
function tabulate(values: ArrayLike<number>, weights?: ArrayLike<number>): [number, number][] {
  const list = checkNonNegativeList("values", values);
  if (list.length === 0) throw new RangeError("values is empty; give at least one value.");
  const shares = weights === undefined ? undefined : checkNonNegativeList("weights", weights);
  if (shares !== undefined && shares.length !== list.length) {
    throw new RangeError(
      `There are ${list.length} values and ${shares.length} weights; give one weight for each value.`,
    );
  }
  const totals = new Map<number, number>();
  list.forEach((value, i) => totals.set(value, (totals.get(value) ?? 0) + (shares?.[i] ?? 1)));
  const table = [...totals].filter(([, weight]) => weight > 0).sort(([a], [b]) => a - b);
  if (table.length === 0) throw new RangeError("Every weight is 0; at least one must be above 0.");
  return table;
}

/**
 * Draws from the given values, equally or in proportion to `weights`.
 *
 * @example empirical([1, 2, 4], [0.5, 0.3, 0.2])
 */
export function empirical(values: ArrayLike<number>, weights?: ArrayLike<number>): RandomVariable {
  const table = tabulate(values, weights);
  let total = 0;
  const cumulative = table.map(([, weight]) => (total += weight)).map((sum) => sum / total);
  const tails = new Float64Array(table.length + 1);
  for (let i = table.length - 1; i >= 0; i--) tails[i] = tails[i + 1] + table[i][1];
  const points = table.map(([value]) => value);
  const mean = table.reduce((sum, [value, weight]) => sum + value * weight, 0) / total;
  return {
    kind: "empirical",
    values: points,
    probabilities: table.map(([, weight]) => weight / total),
    mean,
    variance: table.reduce((sum, [value, weight]) => sum + (value - mean) ** 2 * weight, 0) / total,
    cdf: (x) => cumulative[countUpTo(points, x) - 1] ?? 0,
    survival: (x) => tails[countUpTo(points, x)] / tails[0],
    sample: (stream) => points[countUpTo(cumulative, stream.next())],
  };
}

/**
 * The given values in order, over and over. Each stream, and each use in each replication of a
 * simulation, starts from the first. The mean, variance and CDF are those of one round.
 */
export function sequence(values: ArrayLike<number>): RandomVariable {
  const { mean, variance, cdf, survival } = empirical(values);
  const list = Array.from(values);
  const drawn = new WeakMap<RandomStream, number>();
  const sample = (stream: RandomStream): number => {
    const position = drawn.get(stream) ?? 0;
    drawn.set(stream, (position + 1) % list.length);
    return list[position];
  };
  return { kind: "sequence", values: list, mean, variance, cdf, survival, sample };
}
