/**
 * Uniformisation (Jensen): with Λ at least every state's total rate, P = I + Q/Λ is a transition
 * matrix, and the law at time t is the mean of x Pⁿ over a Poisson number n of steps, of mean Λt.
 */
import { poissonWeights } from "../../numerics/poisson.js";
import { rowTotals, transpose } from "../../numerics/sparse.js";
import { normalise } from "../../numerics/sum.js";
import type { Dynamics } from "../structure.js";

/** Up to this many steps, plain rounding stays well inside the error bound. */
const PLAIN_STEPS = 2000;

/** Probabilities below this become 0: arithmetic on subnormal numbers is many times slower. */
const LEAST_PROBABILITY = 1e-300;

/** A chain as a sequence of steps. A chain in discrete time is its own, at one step per unit. */
export class Uniformised {
  /** Steps per unit of time, Λ. */
  readonly rate: number;
  readonly size: number;
  readonly discrete: boolean;
  /** P by columns, without its diagonal, which is `#stay`. */
  readonly #columnStart: Int32Array;
  readonly #source: Int32Array;
  readonly #probability: Float64Array;
  readonly #stay: Float64Array;

  constructor({ rates, stay }: Dynamics) {
    const totals = rowTotals(rates);
    const { rowStart, target: source, rate } = transpose(rates);
    this.size = rates.size;
    this.discrete = stay !== undefined;
    // The margin lets every state stay put, so the steps are not periodic.
    const fastest = totals.reduce((a, b) => Math.max(a, b), 0);
    this.rate = stay ? 1 : Math.min(1.02 * fastest, Number.MAX_VALUE) || 1;
    // A row of probabilities may miss 1 by rounding, which a long run would compound.
    const whole = totals.map((total, i) => (stay ? total + stay[i] : this.rate));
    this.#columnStart = rowStart;
    this.#source = source;
    this.#probability = rate.map((value, entry) => value / whole[source[entry]]);
    this.#stay = totals.map((total, i) => (stay ? stay[i] / whole[i] : 1 - total / this.rate));
  }

  /** The multiplications in one step. */
  get stepWork(): number {
    return this.size + this.#source.length;
  }

  /** Writes `law` × P into `next`, which must be another array. */
  step(law: Float64Array, next: Float64Array): void {
    const columnStart = this.#columnStart;
    const source = this.#source;
    const probability = this.#probability;
    const stay = this.#stay;
    for (let j = 0, entry = 0; j < stay.length; j++) {
      let mass = law[j] * stay[j];
      for (const end = columnStart[j + 1]; entry < end; entry++) {
        mass += law[source[entry]] * probability[entry];
      }
      next[j] = mass < LEAST_PROBABILITY ? 0 : mass;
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
    const carried = exactFlows || last > PLAIN_STEPS ? new Float64Array(this.size) : undefined;
    const result = new Float64Array(this.size);
    let current: Float64Array = law.slice();
    let next: Float64Array = new Float64Array(this.size);
    for (let n = 0; ; n++) {
      if (n >= first) addMultiple(result, weights[n - first], current);
      if (n === last) return normalise(result);
      if (carried) this.#stepConserving(current, next, carried);
      else this.step(current, next);
      [current, next] = [next, current];
    }
  }

  /**
   * A step in which every flow leaves one state and joins another exactly, with what rounding loses
   * kept in `carried` (Knuth's two-sum). Plain steps can leak 1e-16 each from one part of a chain
   * to another, which is 1e-9 after 1e7 of them. Here rounding only perturbs each rate by 1e-16.
   */
  #stepConserving(law: Float64Array, next: Float64Array, carried: Float64Array): void {
    const columnStart = this.#columnStart;
    const source = this.#source;
    const probability = this.#probability;
    const stay = this.#stay;
    next.set(law);
    for (let j = 0, entry = 0; j < stay.length; j++) {
      let mass = next[j];
      let lost = 0;
      for (const end = columnStart[j + 1]; entry < end; entry++) {
        const i = source[entry];
        if (law[i] < LEAST_PROBABILITY) continue;
        const flow = law[i] * probability[entry];
        const had = next[i];
        const left = had - flow;
        carried[i] += roundingOfSum(had, -flow, left);
        next[i] = left;
        const joined = mass + flow;
        lost += roundingOfSum(mass, flow, joined);
        mass = joined;
      }
      next[j] = mass;
      carried[j] += lost;
    }
    for (let j = 0; j < stay.length; j++) {
      const mass = Math.max(0, next[j] + carried[j]);
      carried[j] += next[j] - mass;
      next[j] = mass;
    }
  }
}

/** What is missing from `rounded`, the double nearest to a + b. Exact. */
function roundingOfSum(a: number, b: number, rounded: number): number {
  const part = rounded - a;
  return a - (rounded - part) + (b - part);
}

/** Adds `factor` × `values` to `total`. */
export function addMultiple(total: Float64Array, factor: number, values: Float64Array): void {
  for (let i = 0; i < total.length; i++) total[i] += factor * values[i];
}
