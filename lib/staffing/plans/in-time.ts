/**
 * The chance that a newcomer is served in time, while the number of servers changes during her wait.
 *
 * Only those ahead of her matter. With k of them and s ≤ k servers, one leaves at rate
 * d(k) = sμ + (k − s)θ, and she gives up at rate θ. Her service starts as soon as k < s. So her
 * chance g(k) of starting before the deadline obeys, backwards in time from g = 0,
 *
 *   g′(k) = d(k) (g(k − 1) − g(k)) − θ g(k),   with g(k) = 1 for k < s.
 */
import { lastState, type Window } from "../../chains/time-varying/window.js";
import { poissonWeights } from "../../numerics/poisson.js";
import type { Service } from "../day.js";

/** A part of the allowed wait during which the number of servers stays the same. */
export interface Shift {
  readonly servers: number;
  readonly duration: number;
}

const NEGLIGIBLE = 1e-8;

/**
 * Carries g back through one shift by uniformisation. `g[0]` is for s − 1 ahead, and stays 1. It
 * works in place and stores no matrix: with the chains' general loop, a plan takes about two to
 * three times as long.
 */
function carryBack(g: Float64Array, { servers, duration }: Shift, service: Service): void {
  const { serviceRate, patienceRate = 0 } = service;
  const fastest = servers * serviceRate + (g.length - 1) * patienceRate;
  const [served, impatient] = [(servers * serviceRate) / fastest, patienceRate / fastest];
  const { first, weights } = poissonWeights(fastest * duration, NEGLIGIBLE);
  const term = g.slice();
  // Each event reaches one place further back, and g is 0 beyond.
  let reach = g.length - 1;
  while (reach >= 0 && g[reach] <= NEGLIGIBLE) reach--;
  g.fill(0, 1);
  for (let events = 0; events < first + weights.length; events++) {
    const weight = events < first ? 0 : weights[events - first];
    reach = Math.min(reach + 1, g.length - 1);
    for (let j = reach; j > 0; j--) {
      g[j] += weight * term[j];
      const forward = served + (j - 1) * impatient;
      term[j] = forward * term[j - 1] + (1 - forward - impatient) * term[j];
    }
  }
}

/** The chance for one who finds the number present drawn from `law`. The shifts fill her wait. */
export function chanceInTime(law: Window, shifts: readonly Shift[], service: Service): number {
  const top = lastState(law);
  const g = new Float64Array(top + 1);
  for (const shift of shifts.toReversed()) {
    g.fill(1, 0, shift.servers);
    if (shift.servers <= top) carryBack(g.subarray(shift.servers - 1), shift, service);
  }
  const { first, mass } = law;
  let chance = 0;
  for (let i = 0; i < mass.length; i++) chance += mass[i] * g[first + i];
  return Math.min(1, chance);
}
