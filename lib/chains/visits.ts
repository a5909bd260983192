/** How often a chain is in each state: a row of the fundamental matrix. */
import { componentsOf } from "../numerics/components.js";
import { rowTotals } from "../numerics/sparse.js";
import type { Passage, Start } from "./passage.js";

/** `closure` is the passage to a closed class. */
export function meanVisits(closure: Passage, start: Start): number[] {
  const { rates, stay } = closure.dynamics;
  const { classOf, closed } = componentsOf(rates);
  const leaving = rowTotals(rates);
  // A visit lasts one step, or in continuous time 1 / (the rate of leaving) on average.
  const visits = closure.timeSpent(start, (i) => (stay ? 1 : leaving[i]));
  const ends = stay ? undefined : closure.arrival(start);
  // A Set visits what is added while it is being iterated, so this is a search forwards.
  const reached = new Set(Array.from(start.states));
  for (const i of reached) {
    for (let k = rates.rowStart[i]; k < rates.rowStart[i + 1]; k++) reached.add(rates.target[k]);
    if (closed[classOf[i]] === 1) visits[i] = ends && leaving[i] === 0 ? ends[i] : Infinity;
  }
  return visits;
}
