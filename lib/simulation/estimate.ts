import { checkFinite, quote } from "../support/checks.js";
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
