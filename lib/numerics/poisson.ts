import { LimitError } from "../support/limit-error.js";
import { normalise } from "./sum.js";

/** `weights[k]` is the probability of the count `first + k`. */
export interface PoissonWeights {
  readonly first: number;
  readonly weights: Float64Array;
}

/**
 * The Poisson probabilities that hold all but `tolerance` of the mass, scaled to sum to 1. As in
 * Fox and Glynn's method they are found by ratios outwards from the mode, so e^−mean, which
 * underflows past 745, is never formed. The ratios fall, so a geometric series bounds each tail.
 */
export function poissonWeights(mean: number, tolerance = 1e-18): PoissonWeights {
  if (!(mean >= 0)) throw new RangeError(`A Poisson mean must be 0 or more; it is ${mean}.`);
  if (mean > 1e12) throw new LimitError(`A Poisson mean of ${mean} is past the limit of 1e12.`);
  const mode = Math.floor(mean);
  const weights: number[] = [];
  let first = mode;
  for (let weight = 1; first > 0; first--) {
    weight = (weight * first) / mean;
    if (weight <= (tolerance / 2) * (1 - (first - 1) / mean)) break;
    weights.push(weight);
  }
  weights.reverse().push(1);
  for (let count = mode + 1, weight = 1; ; count++) {
    weight = (weight * mean) / count;
    if (weight <= (tolerance / 2) * (1 - mean / (count + 1))) break;
    weights.push(weight);
  }
  return { first, weights: normalise(Float64Array.from(weights)) };
}
