/**
 * Long horizons on small chains: the matrix for a short time is squared again and again, so the
 * cost grows with the logarithm of the horizon.
 */
import { max } from "d3-array";
import { StochasticMatrix } from "./stochastic-matrix.js";
import type { Uniformised } from "./uniformisation.js";

/** Up to this many states, every probability that a double can hold is followed. */
const FULL_RANGE_SIZE = 100;

/** The laws at `times`, starting from `law`. */
export function lawsBySquaring(
  steps: Uniformised,
  law: Float64Array,
  times: readonly number[],
): Float64Array[] {
  const horizon = max(times) ?? 0;
  // A power of two, so that remainders are exact.
  let span = steps.discrete ? 1 : 2 ** Math.min(1023, Math.floor(-Math.log2(steps.rate)));
  // What the first matrix leaves out is repeated once for each span in the horizon.
  const tolerance =
    steps.size <= FULL_RANGE_SIZE ? 1e-300 : Math.max(1e-300, 1e-20 * Math.min(1, span / horizon));
  // Products of entries above 1e-150 are never subnormal, which would be many times slower.
  const least = Math.min(1e-150, tolerance / steps.size);
  const laws = times.map((time) => steps.advance(law, time % span));
  let matrix = StochasticMatrix.ofShortTime(steps, span, tolerance, least);
  for (; span <= horizon; span *= 2) {
    const mixed = matrix.hasSameRows();
    times.forEach((time, k) => {
      if (mixed ? time >= span : time % (2 * span) >= span) laws[k] = matrix.applyTo(laws[k]);
    });
    if (mixed) break;
    if (2 * span <= horizon) matrix = matrix.times(matrix);
  }
  return laws;
}

/** exp(Q × time) for a chain in continuous time. Entries above 1e-280 keep their relative accuracy. */
export function transitionMatrix(steps: Uniformised, time: number): StochasticMatrix {
  const halvings = Math.max(0, Math.ceil(Math.log2(steps.rate) + Math.log2(time)));
  let matrix = StochasticMatrix.ofShortTime(steps, time * 0.5 ** halvings, 1e-300);
  for (let k = 0; k < halvings; k++) matrix = matrix.times(matrix);
  return matrix;
}
