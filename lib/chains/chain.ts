import { checkNonNegative, quote } from "../support/checks.js";
import { componentsOf } from "../numerics/components.js";
import { type Fraction, fraction } from "../numerics/fractions.js";
import { LimitError } from "../support/limit-error.js";
import { grouped } from "../support/number-text.js";
import { restrict, rowTotals } from "../numerics/sparse.js";
import { sum } from "../numerics/sum.js";
import { atTimes, checkResultSize } from "./answers.js";
import { build, type ChainSource, type MatrixLike } from "./build.js";
import {
  classLaws,
  classMembers,
  cycles,
  leastCommonMultiple,
  recurrentStates,
} from "./classes.js";
import { Distribution } from "./distribution.js";
import { exactStationaryVector } from "./exact.js";
import { type From, indexIn, startOf, vectorOf } from "./from.js";
import { Passage } from "./passage.js";
import type { Structure } from "./structure.js";
import { evolve } from "./transient/evolve.js";
import { measuresOrReason, TOO_LARGE } from "../support/result-summary.js";
import { showsItself, type Summary } from "../support/summary.js";
import { chainSummary, MOST_SOLVED_UNASKED } from "./summaries.js";
import { type MatrixOptions, named } from "./naming.js";
import { type Path, type PathOptions, PathSampler } from "./path.js";
import { meanVisits } from "./visits.js";

/** In discrete time `rate` is a probability. */
export interface Transition<State> {
  readonly from: State;
  readonly to: State;
  readonly rate: number;
}

/** States that can all reach each other. A class is recurrent when nothing leads out of it. */
export interface CommunicatingClass<State> {
  readonly states: State[];
  readonly recurrent: boolean;
}

/**
 * A finite Markov chain. It is checked once, when it is built, and never changes. In discrete time,
 * every time is a whole number of steps. An optional `from` is by default the start, or the first
 * row of a matrix.
 */
export class Chain<State = number> {
  readonly kind: "ctmc" | "dtmc";
  readonly #structure: Structure<State>;
  #laws: Float64Array | undefined;
  #absorption: Passage | undefined;
  #closure: Passage | undefined;
  #sampler: PathSampler<State> | undefined;

  constructor(structure: Structure<State>) {
    this.kind = structure.stay ? "dtmc" : "ctmc";
    this.#structure = structure;
    showsItself(this, () => this.#summary());
  }

  /** The sparse form, for the library's own solvers. */
  static structureOf<State>(chain: Chain<State>): Structure<State> {
    return chain.#structure;
  }

  /** The states in the order they were found, the start first. */
  get states(): readonly State[] {
    return this.#structure.space.states;
  }

  /** Every transition above 0. Those from a state to itself count only in discrete time. */
  transitions(): Transition<State>[] {
    const { rates, stay } = this.#structure;
    const { states } = this;
    const list: Transition<State>[] = [];
    states.forEach((from, i) => {
      if (stay && stay[i] > 0) list.push({ from, to: from, rate: stay[i] });
      for (let entry = rates.rowStart[i]; entry < rates.rowStart[i + 1]; entry++) {
        list.push({ from, to: states[rates.target[entry]], rate: rates.rate[entry] });
      }
    });
    return list;
  }

  /** The generator or the transition matrix, in the order of `states`. */
  toMatrix(): number[][] {
    const { rates, stay } = this.#structure;
    checkResultSize(rates.size, "rows", rates.size);
    return Array.from(rowTotals(rates), (total, i) => {
      const row = new Array<number>(rates.size).fill(0);
      row[i] = stay ? stay[i] : 0 - total;
      for (let entry = rates.rowStart[i]; entry < rates.rowStart[i + 1]; entry++) {
        row[rates.target[entry]] = rates.rate[entry];
      }
      return row;
    });
  }

  /** The communicating classes, in the order of their first states. */
  classes(): CommunicatingClass<State>[] {
    const { states } = this;
    return classMembers(this.#structure.rates).map(({ members, closed }) => ({
      states: members.map((i) => states[i]),
      recurrent: closed,
    }));
  }

  /** The least common multiple of the periods of the recurrent classes: 1 in continuous time. */
  period(): number {
    const { closed } = componentsOf(this.#structure.rates);
    const periods = cycles(this.#structure).period.filter((_, c) => closed[c] === 1);
    const period = periods.reduce(leastCommonMultiple, 1);
    if (Number.isSafeInteger(period)) return period;
    throw new LimitError("The period of the chain is too large for a number to hold exactly.");
  }

  /**
   * The stationary distribution. Throws, naming the recurrent classes, if there is more than one.
   */
  stationary(): Distribution<State> {
    this.#checkUnique();
    return new Distribution(this.#structure.space, this.#classLaws());
  }

  /** One stationary distribution for each recurrent class. Every other is a mixture of these. */
  stationaryLaws(): Distribution<State>[] {
    const { rates, space } = this.#structure;
    const recurrent = classMembers(rates).filter(({ closed }) => closed);
    checkResultSize(recurrent.length, "laws", rates.size);
    const laws = this.#classLaws();
    return recurrent.map(({ members }) => {
      const law = new Float64Array(rates.size);
      for (const i of members) law[i] = laws[i];
      return new Distribution(space, law);
    });
  }

  /**
   * The stationary distribution as fractions, in the order of `states`. Each rate is read as the
   * fraction that it stands for: 0.1 is 1/10, `1 / 3` is 1/3, and `0.1 * 0.7` is 7/100 in spite of
   * rounding. Any other number is read as the decimal that it prints as.
   */
  exactStationary(): Fraction[] {
    this.#checkUnique();
    const { rates } = this.#structure;
    const recurrent = recurrentStates(rates);
    const law = new Array<Fraction>(rates.size).fill(fraction(0n));
    exactStationaryVector(restrict(rates, recurrent).rates).forEach(
      (p, k) => (law[recurrent[k]] = p),
    );
    return law;
  }

  /** The distribution at `time`, or in one pass at each of a list of times. */
  transient(time: number, from?: From<State>): Distribution<State>;
  transient(times: readonly number[], from?: From<State>): Distribution<State>[];
  transient(
    when: number | readonly number[],
    from?: From<State>,
  ): Distribution<State> | Distribution<State>[] {
    const { space } = this.#structure;
    const solve = (times: number[]): Distribution<State>[] => {
      checkResultSize(times.length, "laws", space.size);
      const laws = evolve(this.#structure, vectorOf(space, from), times);
      return laws.map((law) => new Distribution(space, law));
    };
    return atTimes(when, solve, (name, time) => this.#checkTime(name, time));
  }

  /** The mean time to reach a state that is never left: Infinity if that may never happen. */
  meanTimeToAbsorption(from?: From<State>): number {
    this.#absorption ??= Passage.toAbsorption(this.#structure);
    return this.#absorption.mean(startOf(this.#structure.space, from));
  }

  /** The variance of that time: Infinity if absorption may never happen. */
  varianceOfTimeToAbsorption(from?: From<State>): number {
    this.#absorption ??= Passage.toAbsorption(this.#structure);
    return this.#absorption.variance(startOf(this.#structure.space, from));
  }

  /**
   * The distribution of the first recurrent state reached. For an absorbing state, the chance of
   * ending there.
   */
  absorptionProbabilities(from?: From<State>): Distribution<State> {
    const { space } = this.#structure;
    this.#closure ??= Passage.toClosedClass(this.#structure);
    return new Distribution(space, this.#closure.arrival(startOf(space, from)));
  }

  /** The mean time to reach `to`, a state or a condition: 0 if already there, Infinity if it may never be. */
  meanFirstPassage(from: From<State>, to: State | ((state: State) => boolean)): number {
    const { space } = this.#structure;
    const start = startOf(space, from);
    const goal = new Uint8Array(space.size);
    if (typeof to !== "function") goal[indexIn(space, "to", to)] = 1;
    else
      this.states.forEach(
        (state, i) => (goal[i] = (to as (state: State) => boolean)(state) ? 1 : 0),
      );
    return new Passage(this.#structure, goal).mean(start);
  }

  /** The mean time from one entry to `state` until the next. In discrete time, staying is an entry. */
  meanReturnTime(state: State): number {
    const { rates, space, stay } = this.#structure;
    const i = indexIn(space, "state", state);
    const { classOf, closed } = componentsOf(rates);
    const [first, end] = [rates.rowStart[i], rates.rowStart[i + 1]];
    if (closed[classOf[i]] === 0) return Infinity;
    if (first === end) return stay ? 1 : Infinity;
    const whole = stay ? 1 : sum(rates.rate, first, end);
    const weights = rates.rate.slice(first, end).map((rate) => rate / whole);
    const goal = new Uint8Array(rates.size).fill(1, i, i + 1);
    const back = new Passage(this.#structure, goal);
    return 1 / whole + back.mean({ states: rates.target.subarray(first, end), weights });
  }

  /**
   * The mean number of visits to each of `states`, the start included: Infinity for one that may be
   * visited for ever. In discrete time every step is a visit, and in continuous time every entry.
   * So an absorbing state in continuous time gets the probability of entering it. This is a row of
   * the fundamental matrix.
   */
  meanVisits(from?: From<State>): number[] {
    this.#closure ??= Passage.toClosedClass(this.#structure);
    return meanVisits(this.#closure, startOf(this.#structure.space, from));
  }

  /**
   * A random path: the list of `steps` + 1 states. In continuous time a step is a jump, the list
   * has the `times` of the jumps too, and it ends early in a state that is never left.
   *
   * @example dtmc([[0, 1], [1, 0]]).path(3, { seed: 1 }) // [0, 1, 0, 1]
   */
  path(steps: number, options: PathOptions<State>): Path<State> {
    return (this.#sampler ??= new PathSampler(this.#structure)).path(steps, options);
  }

  /** The chain of a model, such as a network's, also shows the model's measures. */
  #summary(): Summary {
    const summary = chainSummary(this.#structure);
    const { measures } = this as { measures?: () => object };
    if (measures === undefined) return summary;
    const found =
      this.#structure.space.size <= MOST_SOLVED_UNASKED
        ? measuresOrReason(() => measures.call(this))
        : [TOO_LARGE];
    return { ...summary, parts: [summary.parts[0], ...found] };
  }

  #classLaws(): Float64Array {
    return (this.#laws ??= classLaws(this.#structure.rates));
  }

  #checkUnique(): void {
    const { closed } = componentsOf(this.#structure.rates);
    if (closed.indexOf(1) === closed.lastIndexOf(1)) return;
    const recurrent = this.classes().filter((c) => c.recurrent);
    const listed = abridged(recurrent, ({ states }) => `{${abridged(states, quote)}}`);
    throw new RangeError(
      `The stationary law is not unique: the chain has ${grouped(recurrent.length)} recurrent classes, ${listed}. ` +
        `stationaryLaws() gives the law of each, and absorptionProbabilities() the chance of reaching it.`,
    );
  }

  #checkTime(name: string, time: number): void {
    checkNonNegative(name, time);
    if (this.kind === "ctmc" || Number.isInteger(time)) return;
    throw new RangeError(
      `${name} is ${time}; in discrete time it must be a whole number of steps.`,
    );
  }
}

function abridged<Item>(items: readonly Item[], show: (item: Item) => string): string {
  return [...items.slice(0, 6).map(show), ...(items.length > 6 ? ["…"] : [])].join(", ");
}

/**
 * A continuous-time Markov chain, from its generator or from a function that lists transitions.
 *
 * @example ctmc([[-1, 1], [2, -2]]).stationary().probabilities // [2/3, 1/3]
 * @example ctmc({ start: 0, transitions: (n) => [[n + 1, n < 5 ? 1 : 0], [n - 1, n > 0 ? 2 : 0]] })
 */
export function ctmc<State = number>(
  matrix: MatrixLike,
  options: MatrixOptions<State>,
): Chain<State>;
export function ctmc<State = number>(source: ChainSource<State>): Chain<State>;
export function ctmc<State>(source: ChainSource<State>, ...rest: unknown[]): Chain<State> {
  return new Chain(named(build(source, false), source, rest));
}

/**
 * A discrete-time Markov chain, from its transition matrix or from a function that lists transitions.
 *
 * @example dtmc([[0.9, 0.1], [0.2, 0.8]]).transient(2, 0).probabilities // [0.83, 0.17]
 * @example dtmc([[0.9, 0.1], [0.2, 0.8]], { states: ["dry", "wet"] }).stationary().at("wet") // 1/3
 */
export function dtmc<State = number>(
  matrix: MatrixLike,
  options: MatrixOptions<State>,
): Chain<State>;
export function dtmc<State = number>(source: ChainSource<State>): Chain<State>;
export function dtmc<State>(source: ChainSource<State>, ...rest: unknown[]): Chain<State> {
  return new Chain(named(build(source, true), source, rest));
}
