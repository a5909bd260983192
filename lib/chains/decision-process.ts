/**
 * A Markov decision process over the periods t = 0, …, periods − 1, solved by backward induction
 * (Bellman): Vₜ(x) = maxₐ [ rₜ(x, a) + discount × Σᵧ pₜ(y | x, a) Vₜ₊₁(y) ].
 */
import {
  checkFinite,
  checkOptions,
  checkProbability,
  checkWhole,
  quote,
} from "../support/checks.js";
import { LimitError } from "../support/limit-error.js";
import { StateSpace } from "./state-space.js";

export interface DecisionProcessOptions<State, Action> {
  readonly states: readonly State[];
  readonly periods: number;
  /** The actions on offer. Of equally good ones, the first listed is chosen. */
  readonly actions: readonly Action[] | ((state: State, period: number) => readonly Action[]);
  /** The expected reward in one period. A cost is a negative reward. */
  readonly reward: (state: State, action: Action, period: number) => number;
  /** The next states, each with its probability. They must sum to 1. */
  readonly transitions: (
    state: State,
    action: Action,
    period: number,
  ) => readonly (readonly [State, number])[];
  /** Earned in the state reached after the last period. 0 by default. */
  readonly terminalReward?: (state: State) => number;
  /** What a reward one period later is worth, from 0 to 1. 1 by default. */
  readonly discount?: number;
  /** Accepts negative "probabilities", to reproduce a published calculation that has them. */
  readonly allowNegativeProbabilities?: boolean;
}

export interface OptimalPolicy<State, Action> {
  /** The greatest expected reward from `state`, from `period` (0 by default) to the end. */
  value(state: State, period?: number): number;
  /** The action that earns it. */
  action(state: State, period?: number): Action;
}

export interface DecisionProcess<State, Action> {
  solve(): OptimalPolicy<State, Action>;
}

const OPTIONS = [
  "states",
  "periods",
  "actions",
  "reward",
  "transitions",
  "terminalReward",
  "discount",
  "allowNegativeProbabilities",
];
/** States × periods. A value and an action are kept for each. */
export const MOST_DECISIONS = 30_000_000;
const SUM_TOLERANCE = 1e-9;
/** Actions whose values differ by less than this, relative to the terms summed, are tied. */
const TIE = 1e-13;

export function decisionProcess<State, Action>(
  options: DecisionProcessOptions<State, Action>,
): DecisionProcess<State, Action> {
  checkOptions("decisionProcess", options, OPTIONS);
  const { states, periods, discount = 1, terminalReward = () => 0 } = options;
  if (!Array.isArray(states) || states.length === 0) {
    throw new TypeError(`states is ${quote(states)}; it must be a list of at least one state.`);
  }
  checkWhole("periods", periods, 1);
  checkProbability("discount", discount);
  const { reward, transitions } = options;
  for (const [name, value] of Object.entries({ reward, transitions, terminalReward })) {
    if (typeof value === "function") continue;
    throw new TypeError(`${name} is ${quote(value)}; it must be a function.`);
  }
  if (states.length * periods > MOST_DECISIONS) {
    throw new LimitError(
      `${states.length} states over ${periods} periods is past the limit of ${MOST_DECISIONS} states × periods.`,
    );
  }
  const space = StateSpace.of<State>(states);
  return { solve: () => new Induction({ ...options, discount, terminalReward }, space).policy() };
}

type Process<State, Action> = DecisionProcessOptions<State, Action> &
  Required<Pick<DecisionProcessOptions<State, Action>, "discount" | "terminalReward">>;

class Induction<State, Action> {
  /** Vₜ(x) is at t × size + x, and so is the position in its list of the best action. */
  private readonly values: Float64Array;
  private readonly choices: Uint32Array;

  constructor(
    private readonly process: Process<State, Action>,
    private readonly space: StateSpace<State>,
  ) {
    const { periods, terminalReward } = process;
    const { size } = space;
    this.values = new Float64Array((periods + 1) * size);
    this.choices = new Uint32Array(periods * size);
    space.states.forEach((state, index) => {
      const name = `terminalReward in state ${quote(state)}`;
      this.values[periods * size + index] = checkFinite(name, terminalReward(state));
    });
    for (let period = periods - 1; period >= 0; period--) {
      for (let index = 0; index < size; index++) this.decide(index, period);
    }
  }

  policy(): OptimalPolicy<State, Action> {
    const { space } = this;
    const { periods } = this.process;
    const place = (state: State, period: number, last: number): number => {
      const index = space.indexOf(state);
      if (index < 0) throw new RangeError(`${quote(state)} is not one of the states.`);
      return checkWhole("period", period, 0, last) * space.size + index;
    };
    return {
      value: (state, period = 0) => this.values[place(state, period, periods)],
      action: (state, period = 0) => {
        const choice = this.choices[place(state, period, periods - 1)];
        return this.actionsIn(state, period)[choice];
      },
    };
  }

  private actionsIn(state: State, period: number): readonly Action[] {
    const { actions } = this.process;
    const list = typeof actions === "function" ? actions(state, period) : actions;
    if (Array.isArray(list) && list.length > 0) return list;
    throw new TypeError(
      `actions is ${quote(list)} in state ${quote(state)} in period ${period}; it must list at least one.`,
    );
  }

  private decide(index: number, period: number): void {
    const state = this.space.at(index);
    const actions = this.actionsIn(state, period);
    const place = period * this.space.size + index;
    let best = -Infinity;
    for (let choice = 0; choice < actions.length; choice++) {
      const now = this.process.reward(state, actions[choice], period);
      if (!Number.isFinite(now))
        checkFinite(`reward ${where(state, actions[choice], period)}`, now);
      const later = this.process.discount * this.expectation(state, actions[choice], period);
      const value = now + later;
      if (!Number.isFinite(value)) {
        throw new RangeError(`The value ${where(state, actions[choice], period)} overflows.`);
      }
      if (value - best > TIE * (Math.abs(now) + Math.abs(later))) this.choices[place] = choice;
      best = Math.max(best, value);
    }
    this.values[place] = best;
  }

  /** The mean of the next period's value. */
  private expectation(state: State, action: Action, period: number): number {
    const { space, values, process } = this;
    const moves = process.transitions(state, action, period);
    const offset = (period + 1) * space.size;
    const fault = (text: string): Error =>
      new RangeError(`transitions ${where(state, action, period)} ${text}.`);
    let mean = 0;
    let total = 0;
    if (!Array.isArray(moves)) throw fault(`gives ${quote(moves)}, not [next, probability] pairs`);
    for (const move of moves) {
      const probability = move?.[1];
      if (probability === 0) continue;
      if (!Number.isFinite(probability))
        throw fault(`gives ${quote(move)}, not [next, probability]`);
      // A probability written as 1 − p − q may round to just below 0.
      if (probability < -4 * Number.EPSILON && process.allowNegativeProbabilities !== true) {
        throw fault(`gives the probability ${probability}; it must be from 0 to 1`);
      }
      const next = space.indexOf(move[0]);
      if (next < 0) throw fault(`leads to ${quote(move[0])}, which is not one of the states`);
      mean += probability * values[offset + next];
      total += probability;
    }
    if (Math.abs(total - 1) > SUM_TOLERANCE) throw fault(`sums to ${total}; it must sum to 1`);
    return mean / total;
  }
}

function where(state: unknown, action: unknown, period: number): string {
  return `for action ${quote(action)} in state ${quote(state)} in period ${period}`;
}
