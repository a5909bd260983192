/**
 * Linear systems in A = D − R, where R holds the rates between states and the diagonal D is each
 * state's total rate, exits included. For a generator, A is −Q on the transient states; for a
 * transition matrix it is I − P. Only sums, products and quotients of positive numbers occur, so
 * every component of a solution keeps its relative accuracy however badly A is conditioned
 * (O'Cinneide; Alfa, Xue and Ye).
 */
import type { SparseRates } from "../sparse.js";
import { normalise } from "../sum.js";
import { WideArray } from "../wide.js";
import { factorise } from "./factorise.js";
import type { Factors } from "./front.js";
import { type Plan, planElimination } from "./plan.js";

/** A factorised system. Every state must be able to reach an exit. */
export class LeakySystem {
  readonly #plan: Plan;
  readonly #factors: Factors;

  constructor(rates: SparseRates, exit: ArrayLike<number>) {
    for (let i = 0; i < rates.size; i++) checkTerm("exit rate", exit[i]);
    rates.rate.forEach((rate) => checkTerm("rate", rate));
    this.#plan = planElimination(rates);
    this.#factors = factorise(this.#plan, { exit });
    const trapped = this.#factors.pivot.mantissa.indexOf(0);
    if (trapped >= 0) {
      throw new RangeError(
        `The system is singular: state ${this.#plan.order[trapped]} reaches no exit.`,
      );
    }
  }

  /** x with A x = b ≥ 0: the reward before exit from each state, earned at rate b. May overflow. */
  solve(b: ArrayLike<number>): Float64Array {
    return this.solveWide(this.#widen(b), "right").toNumbers();
  }

  /** x with x A = b ≥ 0: the time spent in each state before exit, starting from the law b. */
  solveLeft(b: ArrayLike<number>): Float64Array {
    return this.solveWide(this.#widen(b), "left").toNumbers();
  }

  /** Either solve, with unlimited range. `side` is the side of A on which x stands. */
  solveWide(b: WideArray, side: "left" | "right"): WideArray {
    const plan = this.#plan;
    const { pivot, inflow } = this.#factors;
    const outflow = this.#factors.outflow as WideArray;
    const x = permuted(b, plan.order);
    const classes = plan.classStart.length - 1;
    for (let k = 0; k < classes; k++) {
      const c = side === "right" ? k : classes - 1 - k;
      if (classes > 1) addOtherClasses(plan, c, side === "right" ? plan.rates : plan.incoming, x);
      forward(
        plan,
        c,
        x,
        side === "right" ? inflow : outflow,
        side === "right" ? pivot : undefined,
      );
      backward(
        plan,
        c,
        x,
        side === "right" ? outflow : inflow,
        side === "right" ? undefined : pivot,
      );
    }
    return permuted(x, plan.position);
  }

  #widen(b: ArrayLike<number>): WideArray {
    for (let i = 0; i < this.#plan.order.length; i++) checkTerm("right-hand side", b[i]);
    return WideArray.from(b);
  }
}

function checkTerm(name: string, value: number): void {
  if (value >= 0 && value < Infinity) return;
  throw new RangeError(`Every ${name} must be a finite number, 0 or more; one is ${value}.`);
}

/** The stationary law of each class, side by side in one vector. Every class must be closed. */
export function stationaryVector(rates: SparseRates): Float64Array {
  const plan = planElimination(rates);
  const { pivot, inflow } = factorise(plan, {});
  const weights = new WideArray(rates.size);
  const byPlace = new Float64Array(rates.size);
  const total = new WideArray(1);
  for (let c = 0; c + 1 < plan.classStart.length; c++) {
    const first = plan.pivotStart[plan.classStart[c]];
    const end = plan.pivotStart[plan.classStart[c + 1]];
    // The last state has nowhere left to go. It takes weight 1, and the others follow by balance.
    weights.set(end - 1, 1, 0);
    pivot.set(end - 1, 1, 0);
    backward(plan, c, weights, inflow, pivot);
    total.set(0, 0, 0);
    for (let k = first; k < end; k++) total.add(0, weights.mantissa[k], weights.exponent[k]);
    for (let k = first; k < end; k++) {
      weights.divide(k, total, 0);
      byPlace[k] = weights.toNumber(k);
    }
    // The total above is a plain sum, whose error grows with the number of states.
    normalise(byPlace.subarray(first, end));
  }
  const law = new Float64Array(rates.size);
  for (let k = 0; k < law.length; k++) law[plan.order[k]] = byPlace[k];
  return law;
}

function permuted(values: WideArray, source: Int32Array): WideArray {
  const result = new WideArray(source.length);
  for (let k = 0; k < source.length; k++) {
    result.set(k, values.mantissa[source[k]], values.exponent[source[k]]);
  }
  return result;
}

/** Moves the terms from classes already solved into the right-hand side of class c. */
function addOtherClasses(plan: Plan, c: number, links: SparseRates, x: WideArray): void {
  const { order, position, classOf, pivotStart, classStart } = plan;
  for (let k = pivotStart[classStart[c]]; k < pivotStart[classStart[c + 1]]; k++) {
    for (let entry = links.rowStart[order[k]]; entry < links.rowStart[order[k] + 1]; entry++) {
      const other = links.target[entry];
      if (classOf[other] !== c) x.addProduct(k, links.rate[entry], x, position[other]);
    }
  }
}

/** From the first place of class c to the last, passes each value on to later places. */
function forward(
  plan: Plan,
  c: number,
  x: WideArray,
  triangle: WideArray,
  pivot?: WideArray,
): void {
  const { pivotStart, borderStart, border } = plan;
  const { mantissa, exponent } = triangle;
  for (let f = plan.classStart[c]; f < plan.classStart[c + 1]; f++) {
    let entry = plan.entryStart[f];
    for (let k = pivotStart[f], end = pivotStart[f + 1]; k < end; k++) {
      if (pivot) x.divide(k, pivot, k);
      const value = x.mantissa[k];
      const scale = x.exponent[k];
      for (let i = k + 1; i < end; i++, entry++) {
        x.add(i, value * mantissa[entry], scale + exponent[entry]);
      }
      for (let i = borderStart[f]; i < borderStart[f + 1]; i++, entry++) {
        x.add(border[i], value * mantissa[entry], scale + exponent[entry]);
      }
    }
  }
}

/** From the last place of class c to the first, adds to each value its share of later ones. */
function backward(
  plan: Plan,
  c: number,
  x: WideArray,
  triangle: WideArray,
  pivot?: WideArray,
): void {
  const { pivotStart, borderStart, border } = plan;
  const { mantissa, exponent } = triangle;
  const { mantissa: values, exponent: scales } = x;
  for (let f = plan.classStart[c + 1] - 1; f >= plan.classStart[c]; f--) {
    const end = pivotStart[f + 1];
    const borderEnd = borderStart[f + 1];
    const borderSize = borderEnd - borderStart[f];
    let entry = plan.entryStart[f + 1] - 1;
    for (let k = end - 1; k >= pivotStart[f]; k--) {
      // Terms in a run with one exponent, as nearly all are, are summed as doubles.
      let run = 0;
      let scale = 0;
      for (let back = 1, count = borderSize + end - k; back < count; back++, entry--) {
        const i = back <= borderSize ? border[borderEnd - back] : end + borderSize - back;
        const termScale = scales[i] + exponent[entry];
        if (termScale !== scale) {
          x.add(k, run, scale);
          run = 0;
          scale = termScale;
        }
        run += values[i] * mantissa[entry];
      }
      x.add(k, run, scale);
      if (pivot) x.divide(k, pivot, k);
      else x.set(k, values[k], scales[k]);
    }
  }
}
