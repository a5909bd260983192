import { compensatedSum as sum } from "../support/compensated-sum.js";

export { sum };

/** Divides `weights` by their sum, in place. */
export function normalise<Weights extends Float64Array | number[]>(weights: Weights): Weights {
  const total = sum(weights);
  for (let i = 0; i < weights.length; i++) weights[i] /= total;
  return weights;
}
