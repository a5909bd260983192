/** Validates a chain once, from a matrix or a transition function, and stores it sparsely. */
import { checkOptions, checkWholeUpTo, quote } from "../support/checks.js";
import { LimitError } from "../support/limit-error.js";
import { grouped } from "../support/number-text.js";
import { roundSignificant } from "../support/rounding.js";
import { RatesBuilder } from "../numerics/sparse.js";
import { sum } from "../numerics/sum.js";
import { StateSpace } from "./state-space.js";
import { copyState, stateBytes } from "./state.js";
import type { Structure } from "./structure.js";
import { ROW_TOLERANCE, roundingRemedy, rowSumRemedy } from "./row-sums.js";

/**
 * Rows of numbers, or an ml-matrix `Matrix`.
 *
 * The rows of a generator must sum to 0, and those of a transition matrix to 1, to a relative 1e-9.
 * So a row of 0.333, 0.333, 0.333 is refused. After that check, the diagonal is taken from the rest
 * of its row: a probability of leaving of 1e-17 counts, although 1 − 1e-17 rounds to 1.
 */
export type MatrixLike = readonly ArrayLike<number>[] | { to2DArray(): number[][] };

/**
 * A chain given by where it starts and where it can go. The reachable states are found, and stored
 * sparsely.
 *
 * A state is a number, a string, a boolean or null, or arrays and plain objects of these. States
 * are compared by content, whatever the order of their keys.
 */
export interface ChainDescription<State, Move = readonly [State, number]> {
  readonly start: State;
  /**
   * Lists `[next, rate]`, or in discrete time `[next, probability]`, for its own copy of a state.
   *
   * - An empty list makes the state absorbing.
   * - A rate of 0 leads nowhere, so it can guard a boundary.
   * - The rates of a target that is listed twice are added.
   * - A move to the same state is ignored in continuous time. In discrete time it is the
   *   probability of staying.
   */
  readonly transitions: (state: State) => Iterable<Move>;
  /**
   * The search for reachable states gives up past this many: 2,500,000 by default, and at most
   * 20,000,000.
   */
  readonly maxStates?: number;
}

/** What TypeScript infers for `[next, rate]` where nothing tells it that the array is a pair. */
type InferredMove<State> = readonly (
  number | (State extends readonly (infer Part)[] ? readonly Part[] : State)
)[];

/** A matrix, or a start and a function that lists transitions. */
export type ChainSource<State> =
  MatrixLike | ChainDescription<State, readonly [State, number] | InferredMove<State>>;

const DEFAULT_MAX_STATES = 2_500_000;
const MAX_STATES = 20_000_000;
const MAX_TRANSITIONS = 30_000_000;
const MAX_STATE_BYTES = 500_000_000;

/** How far rounding can move a sum of probabilities, such as a chance of staying of 1 − p − q. */
const ROUNDING = 1e-14;

export function build<State>(source: ChainSource<State>, discrete: boolean): Structure<State> {
  const name = discrete ? "dtmc" : "ctmc";
  if (typeof source !== "object" || source === null) {
    throw new TypeError(
      `${name} takes a square matrix or { start, transitions }; it was given ${quote(source)}.`,
    );
  }
  if ("to2DArray" in source) return fromMatrix(source.to2DArray(), discrete) as Structure<State>;
  if (Array.isArray(source)) return fromMatrix(source, discrete) as Structure<State>;
  checkOptions(name, source, ["start", "transitions", "maxStates"]);
  return explore(source as ChainDescription<State>, discrete);
}

/** Collects rows, keeping their totals. */
class Rows {
  readonly #builder = new RatesBuilder();
  readonly #stay: number[] = [];
  #row = 0;
  /** The current row's total to other states, and its entry for its own. */
  leaving = 0;
  staying = 0;

  constructor(readonly discrete: boolean) {}

  allows(rate: unknown, toItself: boolean): rate is number {
    const least = this.discrete && toItself ? -ROUNDING : 0;
    return typeof rate === "number" && rate >= least && rate < Infinity;
  }

  get requirement(): string {
    return this.discrete ? "a probability, from 0 to 1" : "a finite rate, 0 or more";
  }

  add(to: number, rate: number): void {
    if (to === this.#row) this.staying += rate;
    else this.leaving += rate;
    this.#builder.add(to, rate);
  }

  endRow(): void {
    if (this.discrete) this.#stay.push(Math.max(0, this.staying));
    this.#builder.endRow();
    this.#row++;
    this.leaving = this.staying = 0;
  }

  finish<State>(space: StateSpace<State>): Structure<State> {
    const rates = this.#builder.finish();
    if (!this.discrete) return { space, rates };
    const stay = Float64Array.from(this.#stay);
    // Rows typed to ten digits are made whole, so that every solver sees the same chain.
    for (let i = 0; i < rates.size; i++) {
      const total = stay[i] + sum(rates.rate, rates.rowStart[i], rates.rowStart[i + 1]);
      if (Math.abs(total - 1) <= ROUNDING) continue;
      stay[i] /= total;
      for (let k = rates.rowStart[i]; k < rates.rowStart[i + 1]; k++) rates.rate[k] /= total;
    }
    return { space, rates, stay };
  }
}

function fromMatrix(matrix: readonly ArrayLike<number>[], discrete: boolean): Structure<unknown> {
  const name = discrete ? "the transition matrix" : "the generator";
  const size = matrix.length;
  if (size === 0) throw new RangeError(`There are no rows in ${name}; a chain needs a state.`);
  const rows = new Rows(discrete);
  let entries = 0;
  for (let i = 0; i < size; i++) {
    const row = checkRow(matrix[i], i, size, name);
    for (let j = 0; j < size; j++) {
      const rate: unknown = row[j];
      if (rate === 0) continue;
      const diagonal = i === j && !discrete;
      if (!(diagonal ? Number.isFinite(rate) : rows.allows(rate, i === j))) {
        const wanted = diagonal ? "minus the sum of the row's other entries" : rows.requirement;
        throw new RangeError(
          `Row ${i}, column ${j} of ${name} is ${quote(rate)}; it must be ${wanted}.`,
        );
      }
      rows.add(j, rate as number);
      entries++;
    }
    const total = rows.leaving + rows.staying;
    const error = discrete
      ? Math.abs(total - 1)
      : Math.abs(total) / (rows.leaving || Number.MIN_VALUE);
    if (!(error <= ROW_TOLERANCE)) {
      throw new RangeError(
        `Row ${i} of ${name} sums to ${roundSignificant(total)}; each row must sum to ${discrete ? 1 : 0}.` +
          rowSumRemedy(matrix, discrete ? 1 : 0),
      );
    }
    if (entries > MAX_TRANSITIONS) {
      throw new LimitError(
        `There are more than ${grouped(MAX_TRANSITIONS)} non-zero entries in ${name}, which is the limit.`,
      );
    }
    rows.endRow();
  }
  return rows.finish(StateSpace.range(size));
}

function checkRow(
  row: ArrayLike<number>,
  i: number,
  size: number,
  name: string,
): ArrayLike<number> {
  if (typeof row !== "object" || typeof row?.length !== "number") {
    throw new TypeError(`Row ${i} of ${name} is ${quote(row)}; it must be a list of numbers.`);
  }
  if (row.length === size) return row;
  throw new RangeError(
    `Row ${i} of ${name} has length ${row.length}, and the number of rows is ${size}; the matrix must be square.`,
  );
}

/** Finds the reachable states, breadth first. A transition at rate 0 leads nowhere. */
function explore<State>(description: ChainDescription<State>, discrete: boolean): Structure<State> {
  const { start, transitions, maxStates = DEFAULT_MAX_STATES } = description;
  if (start === undefined) throw new TypeError("start is missing; it must be the first state.");
  if (typeof transitions !== "function") {
    throw new TypeError(
      `transitions is ${quote(transitions)}; it must be a function from a state to a list of [next, rate].`,
    );
  }
  checkWholeUpTo("maxStates", maxStates, 1, MAX_STATES);
  const space = new StateSpace<State>();
  const rows = new Rows(discrete);
  space.add(start);
  let [listed, bytes] = [0, 0];
  for (let i = 0; i < space.size; i++) {
    const state = space.at(i);
    const listedBefore = listed;
    // The function gets its own copy, so it may change its argument.
    for (const move of checkMoves(transitions.call(description, copyState(state)), state)) {
      const known = space.size;
      addMove(space, rows, i, move);
      if (space.size > known) bytes += stateBytes(move[0]);
      if (space.size > maxStates)
        throw endless(`${grouped(maxStates)} states (maxStates)`, move[0]);
      if (++listed > MAX_TRANSITIONS)
        throw endless(`${grouped(MAX_TRANSITIONS)} transitions`, state);
      if (bytes > MAX_STATE_BYTES) throw endless(`${MAX_STATE_BYTES / 1e6} MB of states`, state);
    }
    if (listed === listedBefore) rows.staying = 1;
    checkTotal(rows, state);
    rows.endRow();
  }
  return rows.finish(space);
}

function checkMoves<Move>(moves: Iterable<Move>, state: unknown): Iterable<Move> {
  if (typeof moves === "object" && moves !== null && Symbol.iterator in moves) return moves;
  throw new TypeError(
    `transitions(${quote(state)}) gives ${quote(moves)}; it must give a list of [next, rate], empty for an absorbing state.`,
  );
}

function addMove<State>(
  space: StateSpace<State>,
  rows: Rows,
  from: number,
  move: readonly [State, number],
): void {
  if (!Array.isArray(move) || move.length !== 2) {
    throw new TypeError(
      `transitions(${quote(space.at(from))}) lists ${quote(move)}; each entry must be a pair [next, rate].`,
    );
  }
  const rate: unknown = move[1];
  if (rate === 0) return;
  let to: number;
  try {
    to = space.add(move[0]);
  } catch (error) {
    (error as Error).message += ` It is listed by transitions(${quote(space.at(from))}).`;
    throw error;
  }
  if (!rows.allows(rate, to === from)) {
    throw new RangeError(
      `The transition from ${quote(space.at(from))} to ${quote(move[0])} has ${quote(rate)}; it must have ${rows.requirement}.`,
    );
  }
  rows.add(to, rate);
}

function checkTotal({ discrete, leaving, staying }: Rows, state: unknown): void {
  if (discrete && Math.abs(leaving + staying - 1) > ROW_TOLERANCE) {
    throw new RangeError(
      `The probabilities out of state ${quote(state)} sum to ${roundSignificant(leaving + staying)}; they must sum to 1. ` +
        `List any chance of staying as a transition to the state itself.${roundingRemedy(leaving + staying)}`,
    );
  }
  if (leaving === Infinity) {
    throw new RangeError(
      `The rates out of state ${quote(state)} sum to more than a number can hold.`,
    );
  }
}

function endless(limit: string, state: unknown): LimitError {
  return new LimitError(
    `The chain has more than ${limit}, and may have no end: the search had reached ${quote(state)}. ` +
      `Bound every count with a capacity.`,
  );
}
