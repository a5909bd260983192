/**
 * A discrete-time chain fitted to observed sequences. The maximum-likelihood estimate of a
 * transition probability is its count over the count of all steps from the same state, and in a
 * long record each row behaves as a multinomial sample (Anderson and Goodman).
 */
import { gridOf, someOf } from "../support/cell-text.js";
import { checkOptions, quote } from "../support/checks.js";
import { LimitError } from "../support/limit-error.js";
import { counted, grouped } from "../support/number-text.js";
import { showsItself, type Summary } from "../support/summary.js";
import { ratesOfRows } from "../numerics/sparse.js";
import { sum } from "../numerics/sum.js";
import { Chain } from "./chain.js";
import { StateSpace } from "./state-space.js";

/** One transition probability of a fitted chain, with its 95% confidence interval. */
export interface TransitionEstimate<State> {
  readonly from: State;
  readonly to: State;
  /** How often the transition was seen. */
  readonly count: number;
  /** The count, over the count of all steps from the same state. */
  readonly probability: number;
  /**
   * With `high`, Wilson's score interval. It is only approximate in a short record, and runs from 0
   * to 1 for a state that was never seen to be left.
   */
  readonly low: number;
  readonly high: number;
}

/** What `fitChain` takes besides the sequences. */
export interface FitOptions<State> {
  /** Every state, in order. By default those seen: numbers rising, and others as they first appear. */
  readonly states?: readonly State[];
  /** Called with each of the chain's `warnings` (default `console.warn`). */
  readonly onWarning?: (message: string) => void;
}

const MOST_STATES = 2_000;
const MOST_SHOWN = 25;
/** The 97.5% point of the standard normal distribution. */
const Z = 1.959963984540054;

/** Wilson's score interval, which stays within [0, 1] and has some width at a count of 0. */
function wilson(count: number, trials: number): { low: number; high: number } {
  if (trials === 0) return { low: 0, high: 1 };
  const centre = count + Z ** 2 / 2;
  const spread = Z * Math.sqrt((count * (trials - count)) / trials + Z ** 2 / 4);
  return {
    low: count === 0 ? 0 : (centre - spread) / (trials + Z ** 2),
    high: count === trials ? 1 : (centre + spread) / (trials + Z ** 2),
  };
}

/** A chain like any other, which also knows how well its probabilities are determined. */
export class FittedChain<State = number> extends Chain<State> {
  /** What had to be assumed, such as that a state never seen to be left is absorbing. */
  readonly warnings: readonly string[];
  readonly #counts: readonly Float64Array[];
  readonly #totals: readonly number[];

  constructor(space: StateSpace<State>, counts: readonly ArrayLike<number>[]) {
    const totals = counts.map((row) => sum(row));
    const rows = counts.map((row, i) =>
      Float64Array.from(row, (count, j) => (totals[i] > 0 ? count / totals[i] : Number(i === j))),
    );
    super({ space, rates: ratesOfRows(rows), stay: Float64Array.from(rows, (row, i) => row[i]) });
    this.#counts = counts.map((row) => Float64Array.from(row));
    this.#totals = totals;
    this.warnings = warningsOf(space, totals);
    showsItself(this, () => this.#summary());
  }

  /** A row for each pair of states, in the order of the matrix. The intervals hold one at a time. */
  estimates(): TransitionEstimate<State>[] {
    return this.states.flatMap((_, i) => this.#estimatesFrom(i));
  }

  #estimatesFrom(i: number): TransitionEstimate<State>[] {
    const total = this.#totals[i];
    return this.states.map((to, j) => {
      const count = this.#counts[i][j];
      const probability = total > 0 ? count / total : Number(i === j);
      return { from: this.states[i], to, count, probability, ...wilson(count, total) };
    });
  }

  #summary(): Summary {
    const { length } = this.states;
    const rows = this.states
      .slice(0, Math.ceil(MOST_SHOWN / length))
      .flatMap((_, i) => this.#estimatesFrom(i))
      .slice(0, MOST_SHOWN);
    const cut = `The first ${MOST_SHOWN} of ${grouped(length ** 2)} estimates are shown.`;
    return {
      title: `Markov chain with ${counted(length, "state")}, fitted to ${counted(sum(this.#totals), "step")}, with 95% confidence intervals`,
      parts: [
        ...this.warnings.map((warning) => `Warning: ${warning}`),
        gridOf(Object.keys(rows[0]), rows.map(Object.values)),
        ...(length ** 2 > MOST_SHOWN ? [cut] : []),
      ],
    };
  }
}

function warningsOf<State>(space: StateSpace<State>, totals: readonly number[]): string[] {
  const unknown = space.states.filter((_, i) => totals[i] === 0);
  const names = someOf(unknown.length, (k) => quote(unknown[k]));
  const absorbing = `No step out of ${names} was seen, so the fitted chain never leaves ${unknown.length > 1 ? "them" : "it"}.`;
  const gaps =
    "null is counted as a state. If it marks a gap in the record, split the sequence there.";
  return [
    ...(unknown.length > 0 ? [absorbing] : []),
    ...(space.states.includes(null as State) ? [gaps] : []),
  ];
}

function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

function readSequences<State>(given: unknown): ArrayLike<State>[] {
  const items = isList(given) ? Array.from(given) : [];
  const sequences = (
    items.length > 0 && items.every(isList) ? items : [items]
  ) as ArrayLike<State>[];
  if (sequences.some(({ length }) => length > 1)) return sequences;
  throw new TypeError(
    `sequences is ${quote(given)}; it must be a list of sequences of states, with at least one step among them.`,
  );
}

/** Each sequence as the numbers of its states. With `fixed`, no state may be added to `space`. */
function numbered<State>(
  sequences: readonly ArrayLike<State>[],
  space: StateSpace<State>,
  fixed: boolean,
): Int32Array[] {
  return sequences.map((sequence, s) =>
    Int32Array.from(sequence, (state, k) => {
      const missing = state === undefined || Number.isNaN(state);
      const index = missing ? -1 : fixed ? space.indexOf(state) : space.add(state);
      if (space.size > MOST_STATES) {
        throw new LimitError(
          `There are more than ${grouped(MOST_STATES)} different states, which is the limit. Put measured values into groups first.`,
        );
      }
      if (index >= 0) return index;
      const fault = missing ? "; split the sequence at a gap" : ", which is not one of states";
      throw new RangeError(`Entry ${k} of sequence ${s} is ${quote(state)}${fault}.`);
    }),
  );
}

/**
 * The discrete-time chain that makes the observed sequences likeliest. No step is counted from the
 * end of one sequence to the start of the next. One sequence may be given alone, unless its states
 * are arrays.
 *
 * @example fitChain([["dry", "dry", "wet"], ["wet", "dry"]]).toMatrix() // [[0.5, 0.5], [1, 0]]
 */
export function fitChain<State>(
  sequences: readonly (State | readonly State[])[],
  options: FitOptions<State> = {},
): FittedChain<State> {
  checkOptions("fitChain", options, ["states", "onWarning"]);
  const { states, onWarning = console.warn } = options;
  if (states !== undefined && !Array.isArray(states)) {
    throw new TypeError(`states is ${quote(states)}; it must be a list.`);
  }
  if (typeof onWarning !== "function") {
    throw new TypeError(`onWarning is ${quote(onWarning)}; it must be a function.`);
  }
  const seen = StateSpace.of<State>(states ?? []);
  const paths = numbered(readSequences<State>(sequences), seen, states !== undefined);
  const sortable = states === undefined && seen.states.every((state) => typeof state === "number");
  const space = sortable ? StateSpace.of([...seen.states].sort((a, b) => +a - +b)) : seen;
  const place = seen.states.map((state) => space.indexOf(state));
  const counts = place.map(() => new Float64Array(space.size));
  for (const sequence of paths) {
    for (let k = 1; k < sequence.length; k++) counts[place[sequence[k - 1]]][place[sequence[k]]]++;
  }
  const chain = new FittedChain(space, counts);
  for (const warning of chain.warnings) onWarning(warning);
  return chain;
}
