/** The description of a Markov decision process, and checked ways to read it. */
import { checkFinite, quote } from "../../support/checks.js";
import { ROW_TOLERANCE, roundingRemedy } from "../row-sums.js";
import type { StateSpace } from "../state-space.js";

/** What `decisionProcess` takes. Periods count from 0. */
export interface DecisionProcessOptions<State, Action> {
  /** Numbers, strings, arrays or plain objects. Actions may be anything. */
  readonly states: readonly State[];
  /**
   * The number of decisions. With Infinity, the functions below are asked about period 0 alone.
   * `terminalReward` and `allowNegativeProbabilities` are then refused.
   */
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

/** What a solver finds. States are given by their numbers. */
export interface Solution<Action> {
  value(index: number, period: number): number;
  action(index: number, period: number): Action;
  readonly gain?: number;
}

/** Actions whose values differ by less than this, relative to the terms summed, are tied. */
export const TIE = 1e-13;

export class Process<State, Action> {
  constructor(
    readonly options: DecisionProcessOptions<State, Action>,
    readonly space: StateSpace<State>,
  ) {}

  actions(state: State, period: number): readonly Action[] {
    const { actions } = this.options;
    const list = typeof actions === "function" ? actions(state, period) : actions;
    if (Array.isArray(list) && list.length > 0) return list;
    throw new TypeError(
      `actions is ${quote(list)} in state ${quote(state)}${this.#when(period)}; it must list at least one.`,
    );
  }

  reward(state: State, action: Action, period: number): number {
    const reward = this.options.reward(state, action, period);
    if (Number.isFinite(reward)) return reward;
    return checkFinite(`reward ${this.where(state, action, period)}`, reward);
  }

  /** Calls `visit` with each next state's number and probability, and gives their total. */
  moves(
    state: State,
    action: Action,
    period: number,
    visit: (next: number, probability: number) => void,
  ): number {
    const moves = this.options.transitions(state, action, period);
    const fault = (text: string, remedy = ""): Error =>
      new RangeError(`transitions ${this.where(state, action, period)} ${text}.${remedy}`);
    let total = 0;
    if (!Array.isArray(moves)) throw fault(`gives ${quote(moves)}, not [next, probability] pairs`);
    for (const move of moves) {
      const probability = move?.[1];
      if (probability === 0) continue;
      if (!Number.isFinite(probability))
        throw fault(`gives ${quote(move)}, not [next, probability]`);
      // A probability written as 1 − p − q may round to just below 0.
      if (probability < -4 * Number.EPSILON && this.options.allowNegativeProbabilities !== true) {
        throw fault(`gives the probability ${probability}; it must be from 0 to 1`);
      }
      const next = this.space.indexOf(move[0]);
      if (next < 0) throw fault(`leads to ${quote(move[0])}, which is not one of the states`);
      visit(next, probability);
      total += probability;
    }
    if (Math.abs(total - 1) <= ROW_TOLERANCE) return total;
    throw fault(`sums to ${total}; it must sum to 1`, roundingRemedy(total));
  }

  where(state: State, action: Action, period: number): string {
    return `for action ${quote(action)} in state ${quote(state)}${this.#when(period)}`;
  }

  #when(period: number): string {
    return this.options.periods === Infinity ? "" : ` in period ${period}`;
  }
}
