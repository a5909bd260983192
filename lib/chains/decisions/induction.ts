/**
 * The periods t = 0, …, periods − 1, by backward induction (Bellman):
 * Vₜ(x) = maxₐ [ rₜ(x, a) + discount × Σᵧ pₜ(y | x, a) Vₜ₊₁(y) ].
 */
import { checkFinite, checkWhole, quote } from "../../support/checks.js";
import { type Process, type Solution, TIE } from "./process.js";

export function backwardInduction<State, Action>(
  process: Process<State, Action>,
): Solution<Action> {
  const { periods, discount = 1, terminalReward = () => 0 } = process.options;
  const { size, states } = process.space;
  // Vₜ(x) is at t × size + x, and so is the position in its list of the best action.
  const values = new Float64Array((periods + 1) * size);
  const choices = new Uint32Array(periods * size);
  states.forEach((state, index) => {
    const name = `terminalReward in state ${quote(state)}`;
    values[periods * size + index] = checkFinite(name, terminalReward(state));
  });

  function expectation(state: State, action: Action, period: number): number {
    const offset = (period + 1) * size;
    let mean = 0;
    const total = process.moves(state, action, period, (next, probability) => {
      mean += probability * values[offset + next];
    });
    return mean / total;
  }

  function decide(index: number, period: number): void {
    const state = states[index];
    const actions = process.actions(state, period);
    const place = period * size + index;
    let best = -Infinity;
    for (let choice = 0; choice < actions.length; choice++) {
      const now = process.reward(state, actions[choice], period);
      const later = discount * expectation(state, actions[choice], period);
      const value = now + later;
      if (!Number.isFinite(value)) {
        throw new RangeError(
          `The value ${process.where(state, actions[choice], period)} overflows.`,
        );
      }
      if (value - best > TIE * (Math.abs(now) + Math.abs(later))) choices[place] = choice;
      best = Math.max(best, value);
    }
    values[place] = best;
  }

  for (let period = periods - 1; period >= 0; period--) {
    for (let index = 0; index < size; index++) decide(index, period);
  }
  return {
    value: (index, period) => values[checkWhole("period", period, 0, periods) * size + index],
    action(index, period) {
      const choice = choices[checkWhole("period", period, 0, periods - 1) * size + index];
      return process.actions(states[index], period)[choice];
    },
  };
}
