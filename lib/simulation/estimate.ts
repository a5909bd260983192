import { checkFinite, quote } from "../support/checks.js";
import { sum } from "./columns.js";
import { studentQuantile } from "./student.js";

/**
 * A simulated value and its 95% confidence interval, `mean ± halfWidth`. Where the data can give
 * no interval (a single value, say), `halfWidth` and `standardError` are Infinity, never NaN.
 */
export interface Estimate {
  readonly mean: number;
  readonly halfWidth: number;
  readonly standardError: number;
}

/** For each independent row, a total and what it is to be divided by. */
export type Ratio = readonly [totals: Float64Array, counts: Float64Array];

export function withoutInterval(mean: number): Estimate {
  return { mean, halfWidth: Infinity, standardError: Infinity };
}

/**
 * Σ totals / Σ counts over independent pairs, with the delta method's standard error. Unlike the
 * mean of the ratios, it converges to the right value however few customers each pair covers.
 * With nothing counted it is 0 ± Infinity.
 */
export function estimateRatio(totals: ArrayLike<number>, counts: ArrayLike<number>): Estimate {
  const pairs = totals.length;
  let total = 0;
  let count = 0;
  let informative = 0;
  for (let i = 0; i < pairs; i++) {
    total += totals[i];
    count += counts[i];
    if (counts[i] > 0) informative++;
  }
  const mean = count > 0 ? total / count : 0;
  if (informative < 2) return withoutInterval(mean);
  let squares = 0;
  for (let i = 0; i < pairs; i++) squares += (totals[i] - mean * counts[i]) ** 2;
  const standardError = Math.sqrt((squares * pairs) / (pairs - 1)) / count;
  return { mean, halfWidth: studentQuantile(pairs - 1) * standardError, standardError };
}

/** For each row, what it adds to the error of the ratio, to first order. */
function influences([totals, counts]: Ratio, mean: number): Float64Array {
  const count = sum(counts);
  return totals.map((total, i) => (total - mean * counts[i]) / count);
}

/** One ratio less another, where the rows of the two are paired. */
export function estimateDifference(first: Ratio, second: Ratio): Estimate {
  const [ours, theirs] = [estimateRatio(...first), estimateRatio(...second)];
  const mean = ours.mean - theirs.mean;
  if (ours.halfWidth + theirs.halfWidth === Infinity) return withoutInterval(mean);
  const paired = influences(second, theirs.mean);
  const squares = sum(influences(first, ours.mean).map((own, i) => (own - paired[i]) ** 2));
  const standardError = Math.sqrt((squares * paired.length) / (paired.length - 1));
  return { mean, halfWidth: studentQuantile(paired.length - 1) * standardError, standardError };
}

/**
 * The mean of independent values with Student's 95% interval. The waits of successive customers
 * are not independent: pass one value for each replication.
 *
 * @example estimate([9, 10, 11]) // 10 ± 2.48
 */
export function estimate(samples: ArrayLike<number>): Estimate {
  if (typeof samples !== "object" || !(samples?.length > 0)) {
    throw new TypeError(
      `estimate takes a list of one number or more; it was given ${quote(samples)}.`,
    );
  }
  for (let i = 0; i < samples.length; i++) {
    if (!Number.isFinite(samples[i])) checkFinite(`samples[${i}]`, samples[i]);
  }
  return estimateRatio(samples, new Float64Array(samples.length).fill(1));
}
