/** The step Δt at which a cycle can be run as P = I + QΔt (Huang, Knight and Palmer, Theorem 1). */
import { max } from "d3-array";
import { checkPositive } from "../../support/checks.js";
import { toFraction } from "../../numerics/fractions.js";
import { roundSignificant } from "../../support/rounding.js";
import { rowTotals, type SparseRates } from "../../numerics/sparse.js";
import type { Dynamics } from "../structure.js";
import type { Phase } from "./description.js";

function fastestRate(phases: readonly Phase[]): number {
  return max(phases, ({ rates }) => max(rowTotals(rates))) ?? 0;
}

/** How many whole steps fit in `time`. One that misses only by rounding, as 0.3 / 0.1 does, fits. */
export function stepsIn(time: number, timeStep: number): number {
  const steps = time / timeStep;
  return isWhole(steps) ? Math.round(steps) : Math.floor(steps);
}

function isWhole(steps: number): boolean {
  return Math.abs(steps - Math.round(steps)) <= 1e-13 * steps;
}

/** The longest step that divides every duration and leaves no probability negative. */
export function longestStep(phases: readonly Phase[]): number {
  const durations = phases.map(({ duration }) => toFraction(duration));
  const divisor = durations.reduce((a, b) => a.gcd(b)).valueOf();
  const least = divisor * fastestRate(phases);
  return divisor / Math.max(1, isWhole(least) ? Math.round(least) : Math.ceil(least));
}

export function checkTimeStep(phases: readonly Phase[], timeStep: number): number {
  const stay = 1 - checkPositive("timeStep", timeStep) * fastestRate(phases);
  if (stay < -1e-13) {
    throw new RangeError(
      `timeStep is ${timeStep}, which makes a transition probability ${roundSignificant(stay, 3)}; ` +
        `it must be at most 1 / ${roundSignificant(fastestRate(phases))}, one over the greatest rate out of a state.`,
    );
  }
  const uneven = phases.find(({ duration }) => !isWhole(duration / timeStep));
  if (uneven === undefined || phases.length === 1) return timeStep;
  throw new RangeError(
    `timeStep is ${timeStep}, which does not divide the duration ${uneven.duration}. The longest step allowed is ${longestStep(phases)}.`,
  );
}

/** The rates as they are, or P = I + QΔt if there is a step. */
export function dynamicsOf(rates: SparseRates, timeStep: number | undefined): Dynamics {
  if (timeStep === undefined) return { rates };
  const stay = rowTotals(rates).map((total) => Math.max(0, 1 - total * timeStep));
  return { rates: { ...rates, rate: rates.rate.map((rate) => rate * timeStep) }, stay };
}
