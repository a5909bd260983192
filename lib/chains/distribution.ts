import { checkProbability, quote } from "../support/checks.js";
import { type DataFrame, polars } from "../support/frame.js";
import { sum } from "../numerics/sum.js";
import { StateSpace } from "./state-space.js";
import { isPlainObject } from "./state.js";
import { showsItself } from "../support/summary.js";
import { distributionSummary } from "./summaries.js";
import { roundingRemedy } from "./row-sums.js";
import { tailOf } from "./tail.js";

/** How far the probabilities of a distribution may sum from 1. */
const TOTAL_TOLERANCE = 1e-6;

/** A cumulative probability within this fraction of p reaches it, as 0.7 + 0.1 should reach 0.8. */
const QUANTILE_SLACK = 1e-12;

/** The states that a list leaves out cannot reach the digits of a probability above this. */
const TAIL_MATTERS = 0.01;

/** A number for each state. A condition counts as 1 where it holds and 0 where it does not. */
export type StateValue<State> = (state: State) => number | boolean;

/**
 * A probability distribution on finitely many states.
 *
 * That of an unlimited queue lists its states only until the rest are negligible. `at`,
 * `probabilityOf` and `quantile` look past the list, so `quantile(1)` is Infinity. The other
 * members, and a `marginal`, use the list alone.
 * @example new Distribution(["idle", "busy"], [0.25, 0.75]).at("busy") // 0.75
 */
export class Distribution<State = number> {
  /** The probability of each of `states`, in the same order. */
  readonly probabilities: number[];
  readonly #space: StateSpace<State>;

  constructor(states: readonly State[] | StateSpace<State>, probabilities: ArrayLike<number>) {
    if (!(states instanceof StateSpace || Array.isArray(states)) || !probabilities?.length) {
      throw new TypeError("A distribution needs a list of states and a list of probabilities.");
    }
    this.#space = states instanceof StateSpace ? states : StateSpace.of(states);
    if (this.#space.size !== probabilities.length) {
      throw new RangeError(
        `There are ${this.#space.size} states and ${probabilities.length} probabilities; give one for each state.`,
      );
    }
    this.probabilities = new Array<number>(probabilities.length);
    for (let i = 0; i < probabilities.length; i++) {
      const p = probabilities[i];
      if (typeof p !== "number" || !(p >= 0 && p <= 1 + TOTAL_TOLERANCE)) {
        checkProbability(`The probability of state ${quote(this.#space.at(i))}`, p);
      }
      this.probabilities[i] = Math.min(p, 1);
    }
    const total = sum(probabilities);
    if (Math.abs(total - 1) > TOTAL_TOLERANCE) {
      throw new RangeError(
        `The probabilities sum to ${total}; they must sum to 1.${roundingRemedy(total)}`,
      );
    }
    showsItself(this, () =>
      distributionSummary(
        this.#space,
        this.probabilities,
        () => this.mean(),
        tailOf(this).greatest === Infinity,
      ),
    );
  }

  /** The distribution that gives `probabilities[n]` to each count n = 0, 1, … */
  static ofCounts(probabilities: ArrayLike<number>): Distribution<number> {
    return new Distribution(StateSpace.range(probabilities.length), probabilities);
  }

  get states(): readonly State[] {
    return this.#space.states;
  }

  /** The probability of `state`: 0 if it cannot occur. */
  at(state: State): number {
    const index = this.#space.indexOf(state);
    return index < 0 ? (tailOf(this).at?.(state) ?? 0) : this.probabilities[index];
  }

  /** The probability of the states in which `holds` is true. */
  probabilityOf(holds: (state: State) => boolean): number {
    let total = this.mean((state) => Boolean(holds(state)));
    if (total < TAIL_MATTERS) {
      for (const [state, p] of tailOf(this).beyond?.() ?? []) {
        if (p > 0 && p < total * Number.EPSILON ** 2) break;
        if (p > 0 && holds(state)) total += p;
      }
    }
    return Math.min(1, total);
  }

  /** The mean of `value(state)`, or of the state itself when states are numbers. */
  mean(value?: StateValue<State>): number {
    return this.#weigh(this.#values(value));
  }

  /** The variance of `value(state)`, or of the state itself when states are numbers. */
  variance(value?: StateValue<State>): number {
    const values = this.#values(value);
    const mean = this.#weigh(values);
    return Number.isFinite(mean) ? this.#weigh(values.map((x) => (x - mean) ** 2)) : Infinity;
  }

  /** The least x with P(X ≤ x) ≥ p, where X is `value(state)` or the state itself. */
  quantile(p: number, value?: StateValue<State>): number {
    checkProbability("p", p);
    const values = this.#values(value);
    const support: number[] = [];
    this.probabilities.forEach((probability, i) => probability > 0 && support.push(i));
    support.sort((i, j) => values[i] - values[j]);
    if (p === 1) return this.#greatest(values[support[support.length - 1]], value);
    // Summing from the nearer end keeps the digits of a far tail.
    const upper = p > 0.5;
    if (upper) support.reverse();
    const above = (1 - p) * (1 + QUANTILE_SLACK) + Number.EPSILON / 2;
    let mass = 0;
    for (const i of support) {
      mass += this.probabilities[i];
      if (upper ? mass > above : mass >= p * (1 - QUANTILE_SLACK)) return values[i];
    }
    return values[support[support.length - 1]];
  }

  /**
   * The distribution of `part(state)`, such as the number at one node. Numbers come in rising
   * order.
   */
  marginal<Part>(part: (state: State) => Part): Distribution<Part> {
    const space = new StateSpace<Part>();
    const totals: number[] = [];
    this.states.forEach((state, i) => {
      const index = space.add(part(state));
      totals[index] = (totals[index] ?? 0) + this.probabilities[i];
    });
    if (!space.states.every((x) => typeof x === "number")) return new Distribution(space, totals);
    const rising = [...space.states].sort((a, b) => (a as number) - (b as number));
    return new Distribution(
      rising,
      rising.map((x) => totals[space.indexOf(x)]),
    );
  }

  /**
   * A polars frame with the columns `state` and `probability`. States that are objects give a
   * column for each key instead, and arrays give `state0`, `state1`, …
   */
  toFrame(): DataFrame {
    const pl = polars();
    const columns = [...stateColumns(this.states)].map(([name, values]) => {
      const present = values.filter((value) => value !== null);
      const allAre = (type: string): boolean => present.every((value) => typeof value === type);
      if (allAre("number")) return pl.Series(name, values, pl.Float64);
      if (allAre("boolean")) return pl.Series(name, values, pl.Bool);
      const text = values.map((x) => (x === null || typeof x === "string" ? x : JSON.stringify(x)));
      return pl.Series(name, text, pl.Utf8);
    });
    return pl.DataFrame([...columns, pl.Series("probability", this.probabilities, pl.Float64)]);
  }

  toJSON(): { states: readonly State[]; probabilities: number[] } {
    return { states: this.states, probabilities: this.probabilities };
  }

  /** The greatest value that can occur, given the greatest among the listed states. */
  #greatest(listed: number, value: StateValue<State> | undefined): number {
    const { greatest, beyond } = tailOf(this);
    if (value === undefined) return greatest ?? listed;
    let [most, mostAt, count] = [listed, 0, 0];
    for (const [state, p] of beyond?.() ?? []) {
      const x = p > 0 ? Number(value(state)) : -Infinity;
      count++;
      if (x > most) [most, mostAt] = [x, count];
    }
    if (mostAt <= count / 2) return most;
    throw new RangeError(
      "p is 1, but the states have no end and the function is still rising far out, so it may have no greatest value. Ask for a p below 1.",
    );
  }

  /** States of probability 0 are skipped, so a value may be undefined or infinite there. */
  #values(value: StateValue<State> | undefined): Float64Array {
    if (value !== undefined && typeof value !== "function") {
      throw new TypeError(`Expected a function of the state; it was given ${quote(value)}.`);
    }
    const { states } = this;
    const values = new Float64Array(states.length);
    for (let i = 0; i < values.length; i++) {
      if (this.probabilities[i] === 0) continue;
      const state = states[i];
      const x = value === undefined ? state : value(state);
      if (typeof x === "boolean" || (typeof x === "number" && !Number.isNaN(x))) values[i] = +x;
      else if (value === undefined) {
        throw new TypeError(
          `The state ${quote(state)} is not a number; pass a function that gives a number for each state.`,
        );
      } else {
        throw new TypeError(
          `The function gives ${quote(x)} for the state ${quote(state)}; it must give a number.`,
        );
      }
    }
    return values;
  }

  #weigh(values: Float64Array): number {
    return sum(values.map((x, i) => (this.probabilities[i] > 0 ? x * this.probabilities[i] : 0)));
  }
}

/** The parts of the states by name, with null where a state lacks a part. */
function stateColumns(states: readonly unknown[]): Map<string, unknown[]> {
  const columns = new Map<string, unknown[]>();
  states.forEach((state, row) => {
    const parts: [string, unknown][] = Array.isArray(state)
      ? state.map((part, i) => [`state${i}`, part])
      : isPlainObject(state)
        ? Object.entries(state)
        : [["state", state]];
    for (const [key, part] of parts) {
      const name = key === "probability" ? "state.probability" : key;
      const column = columns.get(name) ?? new Array<unknown>(states.length).fill(null);
      column[row] = part ?? null;
      columns.set(name, column);
    }
  });
  return columns;
}
