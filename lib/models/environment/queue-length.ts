/** ξ(n) ∝ Πᵢ λ/μ(i), the law of the number present in a loss system, and whether it exists. */
import { Distribution } from "../../chains/distribution.js";
import { LimitError } from "../../support/limit-error.js";
import { sum } from "../../numerics/sum.js";
import { countTail, withTail } from "../../chains/tail.js";

/** μ(n) is read at least this far, since a server may slow down after ξ has become tiny. */
const LEAST_SCAN = 100_000;
const MOST_PRESENT = 2_000_000;
/** The law is cut where its terms have fallen to e⁻⁶⁰, or 1e-26, of the largest. */
const NEGLIGIBLE = 60;
/** Farther out, μ(n) is sampled in runs of a length that any cycle up to 8 divides. */
const [FAR_STARTS, RUN] = [[1e7, 1e9, 1e12], 840];

/** Throws unless Σₙ Πᵢ λ/μ(i) converges, as far as values of μ can show. */
export function queueLengthLaw(
  arrivalRate: number,
  serviceRate: (present: number) => number,
): Distribution<number> {
  const logRatio = (n: number): number =>
    Math.log(Math.max(Number.MIN_VALUE, arrivalRate / serviceRate(n)));
  for (const start of FAR_STARTS) {
    const growth = Array.from({ length: RUN }, (_, i) => logRatio(start + i));
    if (sum(growth) < 0) continue;
    throw new RangeError(
      `The system is not ergodic: with ${start.toExponential()} present, serviceRate is not above arrivalRate ${arrivalRate}, so the queue is unstable.`,
    );
  }
  const logs = [0];
  let [mode, last] = [0, 0];
  for (let n = 1; n <= Math.max(LEAST_SCAN, last + 1); n++) {
    if (n > MOST_PRESENT) {
      throw new LimitError(
        `The queue is unstable or nearly so: its law has not died away by ${MOST_PRESENT} present, which is the limit.`,
      );
    }
    logs.push(logs[n - 1] + logRatio(n));
    if (logs[n] > logs[mode]) mode = n;
    if (logs[n] > logs[mode] - NEGLIGIBLE) last = n;
  }
  const weights = logs.slice(0, last + 1).map((log) => Math.exp(log - logs[mode]));
  const total = sum(weights);
  const listed = weights.map((weight) => weight / total);
  const tail = countTail(listed, (n) => arrivalRate / serviceRate(n));
  return withTail(Distribution.ofCounts(listed), tail);
}
