/**
 * One step of the forward equations p′ = pQ(t) of a queue whose rates are polynomials in time.
 *
 * With s the fraction of the step gone, hQ(t) = Σⱼ Gⱼsʲ, and m above every state's h × total rate,
 * the power series of e^{ms}p gives p = Σₖ Poisson(k; ms) zₖ, where z₀ is the starting law and
 *
 *     zₖ₊₁ = zₖ + (1/m) Σⱼ k(k − 1)…(k − j + 1)/mʲ · zₖ₋ⱼ Gⱼ.
 *
 * With constant rates only j = 0 remains, and this is Jensen's uniformisation. It is kept apart
 * from the general loop in transient/uniformisation.ts, which needs fixed rates and a finite list
 * of states, and takes five to seven times as long on a queue with 1,000 servers.
 */
import { type PoissonWeights, poissonWeights } from "../../numerics/poisson.js";
import { DEGREE } from "./polynomial.js";
import { Series, type StepRates } from "./series.js";
import type { Window } from "./window.js";

export interface Step {
  readonly rates: StepRates;
  /** How far the law may spread beyond its present window. */
  readonly margin: number;
  /** The fractions of the step at which the law is wanted. The last is 1. */
  readonly fractions: readonly number[];
  /** How much probability may be left out. */
  readonly allowance: number;
}

/** The laws asked for; or word that the step needs a wider margin, or must be shorter. */
export type Outcome =
  { laws: Window[]; lost: number; work: number; spread: number } | "wider" | "shorter";

/** The largest m. Between steps the window is trimmed, and the rates are bounded afresh. */
export const MOST_EVENTS = 700;
/** Terms may cancel when rates vary. A step whose terms grow beyond this is too long. */
const MOST_GROWTH = 4;

export function seriesStep(law: Window, step: Step): Outcome {
  const { rates, margin, fractions, allowance } = step;
  const series = new Series(law, rates, margin);
  const { events } = series;
  const sums = fractions.map(() => new Float64Array(series.size));
  const negligible = allowance / (4 * (events + 50));
  // When rates vary the terms can grow as the weights fall, so even the least weight may count.
  const cutOff = series.varying ? 1e-300 : negligible / 16;
  const counts = fractions.map((fraction) => poissonWeights(events * fraction, cutOff));
  const whole = counts[counts.length - 1];
  // A term depends on the DEGREE before it, so the series has ended only when all those are small.
  const quietNeeded = series.varying ? DEGREE + 1 : 1;
  let [lost, work, quiet] = [0, 0, 0];
  for (let k = 0; ; k++) {
    const weight = weightAt(whole, k);
    if (series.varying && k > events && weight === 0) return "shorter";
    const norm = series.varying && (k > events || k % 16 === 0) ? series.norm() : 1;
    if (!((k > events ? norm * weight : norm) <= MOST_GROWTH)) return "shorter";
    for (let i = 0; i < sums.length; i++) {
      const chance = weightAt(counts[i], k);
      if (chance * norm > negligible / 16) series.addTo(sums[i], chance);
    }
    // Past the mode the Poisson weights fall faster than a geometric series.
    const tail = k > events ? (weight * norm * events) / (k + 1 - events) : Infinity;
    quiet = tail <= allowance / 4 ? quiet + 1 : 0;
    if (quiet === quietNeeded) {
      const laws = sums.map((mass) => ({ first: series.base, mass }));
      lost += tail + (k * negligible) / 16;
      return { laws, lost, work, spread: series.spreadBeyond(law) };
    }
    series.advance(k);
    // A term past the mode counts only by the Poisson weight still to come.
    const share = k > events ? Math.min(1, weightAt(whole, k + 1) * events) : 1;
    const spilt = series.widen(negligible / share);
    if (spilt === Infinity) return "wider";
    lost += spilt * share;
    work += series.high - series.low + 10;
  }
}

function weightAt({ first, weights }: PoissonWeights, count: number): number {
  return count >= first && count < first + weights.length ? weights[count - first] : 0;
}
