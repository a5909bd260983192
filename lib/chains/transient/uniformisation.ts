/**
 * Uniformisation (Jensen): with Λ at least every state's total rate, P = I + Q/Λ is a transition
 * matrix, and the law at time t is the mean of x Pⁿ over a Poisson number n of steps, of mean Λt.
 * This loop serves every finite chain, cyclic ones included; docs/background/performance.md
 * lists the exceptions.
 */
import { max } from "d3-array";
import { poissonWeights } from "../../numerics/poisson.js";
import { rowTotals } from "../../numerics/sparse.js";
import { normalise } from "../../numerics/sum.js";
import type { Dynamics } from "../structure.js";

/** Up to this many steps, plain rounding stays inside the error bound. */
export const PLAIN_STEPS = 1000;

/** How many times dearer a step is past that. */
export const CONSERVING_COST = 3;

/** Probabilities below this are dropped: arithmetic on subnormal numbers can be very slow. */
const LEAST_PROBABILITY = 1e-300;

/** A chain as a sequence of steps. A chain in discrete time is its own, at one step per unit. */
export class Uniformised {
  /** Steps per unit of time, Λ. */
  readonly rate: number;
  readonly size: number;
  readonly discrete: boolean;
  /** P by rows, diagonal included, with the largest entry of each row first. */
  readonly #rowStart: Int32Array;
  readonly #target: Int32Array;
  readonly #probability: Float64Array;

  constructor({ rates, stay }: Dynamics) {
    const totals = rowTotals(rates);
    this.size = rates.size;
    this.discrete = stay !== undefined;
    // The margin lets every state stay put, so the steps are not periodic.
    const fastest = max(totals) ?? 0;
    this.rate = stay ? 1 : Math.min(1.02 * fastest, Number.MAX_VALUE) || 1;
    const rowStart = (this.#rowStart = rates.rowStart.map((entry, i) => entry + i));
    const target = (this.#target = new Int32Array(rowStart[this.size]));
    const probability = (this.#probability = new Float64Array(target.length));
    for (let i = 0; i < this.size; i++) {
      const whole = stay ? totals[i] + stay[i] : this.rate;
      const first = rowStart[i];
      target[first] = i;
      probability[first] = stay ? stay[i] / whole : 1 - totals[i] / whole;
      for (let entry = first + 1; entry < rowStart[i + 1]; entry++) {
        const p = rates.rate[entry - i - 1] / whole;
        const slot = p > probability[first] ? first : entry;
        target[entry] = target[first];
        probability[entry] = probability[first];
        target[slot] = rates.target[entry - i - 1];
        probability[slot] = p;
      }
    }
  }

  /** The multiplications in one step. */
  get stepWork(): number {
    return this.#target.length;
  }

  /** Writes `law` × P into `next`, which must be another array. */
  step(law: Float64Array, next: Float64Array): void {
    const rowStart = this.#rowStart;
    const target = this.#target;
    const probability = this.#probability;
    next.fill(0);
    for (let i = 0; i < law.length; i++) {
      const mass = law[i];
      if (mass < LEAST_PROBABILITY) continue;
      for (let entry = rowStart[i], end = rowStart[i + 1]; entry < end; entry++) {
        next[target[entry]] += mass * probability[entry];
      }
    }
  }

  /**
   * The law a `time` after `law`, by rate × time steps or a few more. `tolerance` is the Poisson
   * mass left out. Set `exactFlows` when this is one of many advances in a row.
   */
  advance(law: Float64Array, time: number, tolerance = 1e-18, exactFlows = false): Float64Array {
    const { first, weights } = this.discrete
      ? { first: time, weights: [1] }
      : poissonWeights(this.rate * time, tolerance);
    const last = first + weights.length - 1;
    const conserving = exactFlows || last > PLAIN_STEPS;
    const result = new Float64Array(this.size);
    let current: Float64Array = new Float64Array(conserving ? 2 * this.size : this.size);
    let next: Float64Array = new Float64Array(current.length);
    current.set(law);
    for (let n = 0; ; n++) {
      if (n >= first) addMultiple(result, weights[n - first], current);
      if (n === last) return normalise(result);
      if (conserving) this.#stepConserving(current, next);
      else this.step(current, next);
      const spare = current;
      current = next;
      next = spare;
    }
  }

  /**
   * A step that moves mass without making or losing any. Plain steps can each leak 1e-16 from one
   * part of a chain to another, which is 1e-9 after 1e7 of them. Here the second half of each array
   * keeps what rounding dropped from the first, and a row's largest flow is whatever the others
   * leave. Rounding then only perturbs each rate in its last digit.
   */
  #stepConserving(law: Float64Array, next: Float64Array): void {
    const { size } = this;
    const rowStart = this.#rowStart;
    const target = this.#target;
    const probability = this.#probability;
    next.fill(0);
    for (let i = 0; i < size; i++) {
      const mass = law[i] + law[size + i];
      if (mass < LEAST_PROBABILITY) continue;
      let rest = mass;
      let dropped = law[i] - mass + law[size + i];
      const first = rowStart[i];
      for (let entry = rowStart[i + 1] - 1; entry > first; entry--) {
        const flow = mass * probability[entry];
        const left = rest - flow;
        dropped += rest - left - flow;
        rest = left;
        deposit(next, target[entry], size, flow, 0);
      }
      deposit(next, target[first], size, rest, dropped);
    }
  }
}

/** Adds `mass` to entry j, and `extra` and the exact rounding error to its partner (Knuth's two-sum). */
function deposit(law: Float64Array, j: number, size: number, mass: number, extra: number): void {
  const held = law[j];
  const total = held + mass;
  const part = total - held;
  law[j] = total;
  law[size + j] += held - (total - part) + (mass - part) + extra;
}

/** Adds `factor` × `values` to `total`. */
export function addMultiple(total: Float64Array, factor: number, values: Float64Array): void {
  for (let i = 0; i < total.length; i++) total[i] += factor * values[i];
}
