import type { WideArray } from "../wide.js";
import { factorise } from "./factorise.js";
import type { Plan } from "./plan.js";

/** Smaller terms are dropped, so that none becomes subnormal. */
const LEAST_TERM = 1e-200;

/**
 * R = (I − hQ)⁻¹, which takes a law to the law after an exponential time of mean h. It is applied
 * in plain doubles to vectors of either sign, with errors small beside the vector's norm.
 */
export class Resolvent {
  readonly #plan: Plan;
  readonly #pivot: Float64Array;
  readonly #inflow: Float64Array;
  readonly #outflow: Float64Array;
  readonly #byPlace: Float64Array;

  /** h, `fastest` rate and their product must be below 1e80, and h above 1e-80. */
  constructor(
    plan: Plan,
    readonly h: number,
    fastest: number,
  ) {
    const exit = new Float64Array(plan.order.length).fill(1 / h);
    const negligible = 1e-100 / Math.max(1, h, h * fastest);
    const { pivot, inflow, outflow } = factorise(plan, { exit, negligible });
    this.#plan = plan;
    this.#pivot = pivot.toNumbers();
    this.#inflow = inflow.mantissa;
    this.#outflow = (outflow as WideArray).mantissa;
    this.#byPlace = new Float64Array(exit.length);
  }

  /** Replaces `vector` by vector × (I − R), and gives the sum of its absolute values. */
  subtractFrom(vector: Float64Array): number {
    const { order, classStart } = this.#plan;
    const x = this.#byPlace;
    for (let k = 0; k < x.length; k++) x[k] = vector[order[k]] / this.h;
    for (let c = classStart.length - 2; c >= 0; c--) {
      this.#forward(classStart[c], classStart[c + 1]);
      this.#backward(classStart[c], classStart[c + 1]);
      if (c > 0) this.#passToOtherClasses(c);
    }
    let norm = 0;
    for (let k = 0; k < x.length; k++) norm += Math.abs((vector[order[k]] -= x[k]));
    return norm;
  }

  #forward(firstFront: number, endFront: number): void {
    const { pivotStart, borderStart, border, entryStart } = this.#plan;
    const x = this.#byPlace;
    const outflow = this.#outflow;
    for (let f = firstFront, entry = entryStart[f]; f < endFront; f++) {
      const end = pivotStart[f + 1];
      const first = borderStart[f];
      const last = borderStart[f + 1] - 1;
      for (let k = pivotStart[f]; k < end; k++) {
        const value = Math.abs(x[k]) < LEAST_TERM ? 0 : x[k];
        for (let i = k + 1; i < end; i++) x[i] += value * outflow[entry++];
        for (let i = first; i <= last; i++) x[border[i]] += value * outflow[entry++];
      }
    }
  }

  #backward(firstFront: number, endFront: number): void {
    const { pivotStart, borderStart, border, entryStart } = this.#plan;
    const x = this.#byPlace;
    const inflow = this.#inflow;
    const pivot = this.#pivot;
    for (let f = endFront - 1, entry = entryStart[endFront] - 1; f >= firstFront; f--) {
      const end = pivotStart[f + 1];
      const first = borderStart[f];
      const last = borderStart[f + 1] - 1;
      for (let k = end - 1; k >= pivotStart[f]; k--) {
        let value = x[k];
        for (let i = last; i >= first; i--) value += x[border[i]] * inflow[entry--];
        for (let i = end - 1; i > k; i--) value += x[i] * inflow[entry--];
        x[k] = Math.abs(value) < LEAST_TERM ? 0 : value / pivot[k];
      }
    }
  }

  #passToOtherClasses(c: number): void {
    const { rates, order, position, classOf, pivotStart, classStart } = this.#plan;
    const x = this.#byPlace;
    for (let k = pivotStart[classStart[c]]; k < pivotStart[classStart[c + 1]]; k++) {
      for (let entry = rates.rowStart[order[k]]; entry < rates.rowStart[order[k] + 1]; entry++) {
        const to = rates.target[entry];
        if (classOf[to] !== c) x[position[to]] += x[k] * rates.rate[entry];
      }
    }
  }
}
