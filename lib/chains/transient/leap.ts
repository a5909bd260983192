/**
 * Leaps over many steps at once, for chains too large to square and too slow to step.
 *
 * With R = (I − hQ)⁻¹ and W = I − R, the generating function of the Laguerre polynomials gives
 * exp(τhQ) = Σ (L_k(τ) − L_{k−1}(τ)) W^k; in discrete time, Meixner's take their place. Once the
 * fast parts of a law x have died away, x W^k falls quickly. Stopping before term m leaves a
 * residual in proportion to x W^m. Integrating it by parts, and using the orthogonality of the
 * polynomials, bounds the sum of the errors by
 *
 *     ‖x W^m‖₁ (1 + |L_{m−1}(τ)| + √(m a^(m+1) (e^τ − 1))),
 *
 * where a is 1, or 1 + 1/h in discrete time. This holds for every chain, so a leap is taken only
 * when it is known to be right.
 */
import type { Resolvent } from "../../numerics/elimination/resolvent.js";
import { normalise } from "../../numerics/sum.js";
import { addMultiple } from "./uniformisation.js";

/** The longest leap, as a multiple of h. Longer ones magnify rounding. */
export const LEAP_SPAN = 2;

export const MAX_TERMS = 48;

/** Just above the noise that rounding leaves in x W^m. */
const SMALL_TERM = 2e-15;

export interface Leap {
  readonly law: Float64Array;
  readonly terms: number;
  readonly errorBound: number;
}

/** The law `time` after `law`, or undefined if `law` still changes too fast for this h. */
export function leap(
  resolvent: Resolvent,
  law: Float64Array,
  time: number,
  discrete: boolean,
): Leap | undefined {
  const tau = time / resolvent.h;
  const a = discrete ? 1 + 1 / resolvent.h : 1;
  const term = law.slice();
  const next = law.slice();
  let polynomial = 1;
  let coefficient = 1;
  for (let m = 1; m <= MAX_TERMS; m++) {
    const norm = resolvent.subtractFrom(term);
    if (norm <= SMALL_TERM) {
      const growth = 1 + Math.abs(polynomial) + Math.sqrt(m * a ** (m + 1) * Math.expm1(tau));
      // Clearing negative entries removes as much error as scaling back to 1 can add.
      const errorBound = growth * (norm + Number.EPSILON);
      return { law: normalise(next.map((p) => Math.max(0, p))), terms: m, errorBound };
    }
    coefficient = ((m - 1) * a * coefficient - tau * polynomial) / m;
    polynomial += coefficient;
    addMultiple(next, coefficient, term);
  }
  return undefined;
}
