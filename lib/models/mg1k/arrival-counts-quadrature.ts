/**
 * Arrivals during a service time S of any law, by quadrature. With time y measured in mean gaps
 * between arrivals, N > j when the service outlasts arrival j + 1, whose density is the Poisson
 * probability e^(−y) y^j / j!. So only S's tail is needed, and S need not have a density.
 */
import { messageOf } from "../../support/checks.js";
import { integrateKnown } from "../../numerics/quadrature.js";
import { sum } from "../../numerics/sum.js";
import { gammaTails } from "../../random/incomplete-gamma.js";
import type { RandomVariable } from "../../random/variable.js";
import { NEGLIGIBLE } from "../queue-states.js";

/** The law of the number N of arrivals during one service, below some size. */
export interface ArrivalCounts {
  /** P(N = 0). */
  readonly none: number;
  /** P(N > j) for each j below the size. */
  readonly moreThan: Float64Array;
  /** The mean of max(N − size, 0). */
  readonly excess: number;
}

const TOLERANCE = 1e-10;

/** How far the mean that the integrals imply may be from the stated one, relatively. */
const MEAN_TOLERANCE = 1e-7;

/** The Poisson probability of j at mean y over that at mean j, without cancelling near y = j. */
function poissonShape(j: number, y: number): number {
  if (j === 0) return Math.exp(-y);
  const logRatio = y > j / 2 ? Math.log1p((y - j) / j) : Math.log(y / j);
  return Math.exp(j * logRatio - (y - j));
}

function countsByQuadrature(
  arrivalRate: number,
  service: RandomVariable,
  size: number,
): ArrivalCounts {
  const outlasts = (y: number): number => service.survival(y / arrivalRate);
  const load = arrivalRate * service.mean;
  const corners = service.kind === "triangular" ? [service.low, service.mode, service.high] : [];
  const landmarks = [load, ...corners.map((time) => arrivalRate * time)];
  const near = (
    j: number,
    tolerance = TOLERANCE,
  ): { tolerance: number; breakpoints: number[] } => ({
    tolerance,
    breakpoints: [...landmarks, j - 8 * Math.sqrt(j), j, j + 8 * Math.sqrt(j)],
  });
  const reach = (j: number): number => j + 40 * Math.sqrt(j) + 750;

  const moreThan = new Float64Array(size);
  for (let j = 0, peak = 1; j < size; j++) {
    const integrand = (y: number): number => {
      const shape = poissonShape(j, y);
      return shape === 0 ? 0 : shape * outlasts(y);
    };
    moreThan[j] = peak * integrateKnown(integrand, 0, reach(j), near(j));
    if (moreThan[j] < NEGLIGIBLE) break;
    peak *= Math.exp(j === 0 ? -1 : j * Math.log1p(1 / j) - 1);
  }

  const finished = (y: number): number => service.cdf(y / arrivalRate) * Math.exp(-y);
  const none = integrateKnown(finished, 0, reach(0), {
    tolerance: TOLERANCE,
    breakpoints: [...landmarks, 8],
  });

  // Every arrival after the first `size` counts. The incomplete gamma function is good to about
  // size × 1e-15, and a heavy tail is tamed by integrating over log y.
  const end = reach(size);
  const late = (y: number): number => outlasts(y) * gammaTails(size, y).below;
  const far = (u: number): number =>
    u > 600 ? 0 : end * Math.exp(u) * outlasts(end * Math.exp(u));
  const excess =
    integrateKnown(late, 0, end, near(size, Math.max(TOLERANCE, size * 1e-14))) +
    integrateKnown(far, 0, Infinity, { tolerance: TOLERANCE });
  return { none, moreThan, excess };
}

/** The counts by quadrature, checked against E[N] = λE[S]. */
export function integrateCounts(
  arrivalRate: number,
  service: RandomVariable,
  size: number,
): ArrivalCounts {
  const advice =
    "Give a custom law a survival function that is accurate in its far tail; use empirical for a law with many jumps.";
  let counts: ArrivalCounts;
  try {
    counts = countsByQuadrature(arrivalRate, service, size);
  } catch (cause) {
    throw new RangeError(
      `The law of service could not be integrated. ${advice} (${messageOf(cause)})`,
      { cause },
    );
  }
  const mean = (sum(counts.moreThan) + counts.excess) / arrivalRate;
  if (Math.abs(mean - service.mean) > MEAN_TOLERANCE * service.mean) {
    throw new RangeError(
      `service.mean is ${service.mean}, but its law integrates to ${mean}. ${advice}`,
    );
  }
  return counts;
}
