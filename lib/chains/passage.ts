/** How long a chain takes to reach a set of states, and where it arrives. */
import { LimitError } from "../support/limit-error.js";
import { componentsOf } from "../numerics/components.js";
import { LeakySystem } from "../numerics/elimination/solve.js";
import { indicesWhere, restrict, type SparseRates, transpose } from "../numerics/sparse.js";
import { normalise, sum } from "../numerics/sum.js";
import { WideArray } from "../numerics/wide.js";
import type { Dynamics } from "./structure.js";

/** A law to start from, as the states it gives weight to and their weights. */
export interface Start {
  readonly states: ArrayLike<number>;
  readonly weights: ArrayLike<number>;
}

/** Marks, in place, every state that can reach a marked one without passing through `barred`. */
function spreadBack(incoming: SparseRates, marked: Uint8Array, barred: Uint8Array): Uint8Array {
  const pending = Array.from(indicesWhere(marked.length, (i) => marked[i] === 1));
  for (let j = pending.pop(); j !== undefined; j = pending.pop()) {
    for (let entry = incoming.rowStart[j]; entry < incoming.rowStart[j + 1]; entry++) {
      const i = incoming.target[entry];
      if (marked[i] === 1 || barred[i] === 1) continue;
      marked[i] = 1;
      pending.push(i);
    }
  }
  return marked;
}

/** The passage to the states marked 1 in `goal`. One factorisation serves every start. */
export class Passage {
  /** 1 for each state from which the goal may never be reached. */
  readonly #uncertain: Uint8Array;
  /** The other states outside the goal, and each state's place among them or −1. */
  readonly #members: Int32Array;
  readonly #place: Int32Array;
  #system: LeakySystem | undefined;
  #means: WideArray | undefined;
  #squares: WideArray | undefined;

  constructor(
    readonly dynamics: Dynamics,
    readonly goal: Uint8Array,
  ) {
    const incoming = transpose(dynamics.rates);
    const stranded = spreadBack(incoming, goal.slice(), goal).map((reaches) => 1 - reaches);
    this.#uncertain = spreadBack(incoming, stranded, goal);
    this.#members = indicesWhere(goal.length, (i) => goal[i] + this.#uncertain[i] === 0);
    this.#place = new Int32Array(goal.length).fill(-1);
    this.#members.forEach((state, k) => (this.#place[state] = k));
  }

  /** The passage to a state that is never left. */
  static toAbsorption(dynamics: Dynamics): Passage {
    const { size, rowStart } = dynamics.rates;
    const goal = new Uint8Array(size).map((_, i) => Number(rowStart[i] === rowStart[i + 1]));
    return new Passage(dynamics, goal);
  }

  /** The passage to a closed class, which is certain. */
  static toClosedClass(dynamics: Dynamics): Passage {
    const { classOf, closed } = componentsOf(dynamics.rates);
    return new Passage(
      dynamics,
      Uint8Array.from(classOf, (c) => closed[c]),
    );
  }

  /** Infinity if the goal may never be reached. */
  mean(start: Start): number {
    if (this.#mayFail(start)) return Infinity;
    return representable("mean time", this.#average(start, this.#meanTimes()));
  }

  /**
   * E[T²] − E[T]². In continuous time the variance is at least E[T]² / states (Aldous and Shepp),
   * so little cancels. In discrete time it can be 0, and is then summed step by step instead.
   */
  variance(start: Start): number {
    if (this.#mayFail(start)) return Infinity;
    const mean = this.mean(start);
    const result = this.#average(start, this.#meanSquares());
    if (mean === 0) return 0;
    const ratio = WideArray.from([mean, 0]);
    ratio.add(1, result.mantissa[0], result.exponent[0]);
    ratio.divide(1, ratio, 0);
    ratio.divide(1, ratio, 0);
    const meanShare = 1 / ratio.toNumber(1);
    if (this.dynamics.stay && meanShare > 0.99 && mean < 1e12)
      return this.#stepVariance(start, mean);
    result.set(0, result.mantissa[0] * (1 - meanShare), result.exponent[0]);
    return representable("variance of the time", result);
  }

  /** The law of the first state reached in the goal, which must be certain. */
  arrival(start: Start): Float64Array {
    const { size, rowStart, target, rate } = this.dynamics.rates;
    const law = new WideArray(size);
    for (let k = 0; k < start.states.length; k++) {
      if (this.goal[start.states[k]] === 1) law.add(start.states[k], start.weights[k], 0);
    }
    const timeSpent = this.#timeSpent(start);
    this.#members.forEach((i, k) => {
      for (let entry = rowStart[i]; entry < rowStart[i + 1]; entry++) {
        if (this.goal[target[entry]] === 1)
          law.addProduct(target[entry], rate[entry], timeSpent, k);
      }
    });
    return normalise(law.toNumbers());
  }

  /** The mean time in each state before the goal, which must be certain, times the state's `weight`. */
  timeSpent(start: Start, weight: (state: number) => number): number[] {
    const times = this.#timeSpent(start);
    const weighted = new Array<number>(this.goal.length).fill(0);
    const product = new WideArray(1);
    this.#members.forEach((i, k) => {
      product.set(0, 0, 0);
      product.addProduct(0, weight(i), times, k);
      weighted[i] = representable("mean for one state", product);
    });
    return weighted;
  }

  /** x A = the start's law. */
  #timeSpent({ states, weights }: Start): WideArray {
    const inside = new WideArray(this.#members.length);
    for (let k = 0; k < states.length; k++) {
      if (this.goal[states[k]] === 0) inside.add(this.#place[states[k]], weights[k], 0);
    }
    return this.#solver().solveWide(inside, "left");
  }

  #mayFail({ states }: Start): boolean {
    return Array.from(states).some((state) => this.#uncertain[state] === 1);
  }

  #solver(): LeakySystem {
    if (this.#system === undefined) {
      const { rates, exit } = restrict(this.dynamics.rates, this.#members);
      this.#system = new LeakySystem(rates, exit);
    }
    return this.#system;
  }

  /** A m = 1. */
  #meanTimes(): WideArray {
    if (this.#means) return this.#means;
    const ones = WideArray.from(new Float64Array(this.#members.length).fill(1));
    return (this.#means = this.#solver().solveWide(ones, "right"));
  }

  /** A s = 2m, or 2m − 1 in discrete time, where m ≥ 1. */
  #meanSquares(): WideArray {
    if (this.#squares) return this.#squares;
    const means = this.#meanTimes();
    const reward = new WideArray(this.#members.length);
    for (let k = 0; k < this.#members.length; k++) {
      const factor = this.dynamics.stay ? 2 - 1 / means.toNumber(k) : 2;
      reward.addProduct(k, factor, means, k);
    }
    return (this.#squares = this.#solver().solveWide(reward, "right"));
  }

  /** The law of total variance: each step adds the variance of the mean time that remains after it. */
  #stepVariance(start: Start, mean: number): number {
    const { rates, stay } = this.dynamics as Required<Dynamics>;
    const means = this.#meanTimes();
    // A state so slow that the square of its time overflows is too rarely visited to count here.
    const timeFrom = (i: number): number =>
      this.#place[i] < 0 ? 0 : Math.min(1e150, means.toNumber(this.#place[i]));
    const perStep = Float64Array.from(this.#members, (i) => {
      let spread = stay[i];
      for (let entry = rates.rowStart[i]; entry < rates.rowStart[i + 1]; entry++) {
        spread += rates.rate[entry] * (timeFrom(rates.target[entry]) + 1 - timeFrom(i)) ** 2;
      }
      return spread;
    });
    const within = this.#average(start, this.#solver().solveWide(WideArray.from(perStep), "right"));
    const between = Array.from(
      start.states,
      (i, k) => start.weights[k] * (timeFrom(i) - mean) ** 2,
    );
    return within.toNumber(0) + sum(between);
  }

  #average({ states, weights }: Start, values: WideArray): WideArray {
    const total = new WideArray(1);
    for (let k = 0; k < states.length; k++) {
      const place = this.#place[states[k]];
      if (place >= 0) total.addProduct(0, weights[k], values, place);
    }
    return total;
  }
}

/** Infinity means "never", so a finite time too long for a double is an error. */
function representable(name: string, value: WideArray): number {
  if (value.toNumber(0) < Infinity) return value.toNumber(0);
  throw new LimitError(
    `The ${name} is finite, but at about 1e${Math.round(value.log10(0))} it is too large for a number.`,
  );
}
