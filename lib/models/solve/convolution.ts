/**
 * The normalising constants of a closed product-form network, by convolution (Buzen's method, for
 * several circuits). Only positive numbers are added, multiplied and divided, with no limit on
 * their range, so every probability keeps its digits however small it is.
 *
 * Write A for the sum over the circuits of demand × (one more customer of that circuit). A station
 * that works at the rate μ(n) with n present multiplies the constants by
 * 1 + A/μ(1) (1 + A/μ(2) (1 + …)), which is geometric from where μ stops changing.
 */
import { sum } from "../../numerics/sum.js";
import { WideArray } from "../../numerics/wide.js";
import { LimitError } from "../../support/limit-error.js";
import { grouped } from "../../support/number-text.js";

/** The product over the circuits of population + 1. */
const MOST_POPULATIONS = 4_000_000;
const MOST_STEPS = 1_000_000_000;

export interface Station {
  /** The work that a customer of each circuit brings here in one round. */
  readonly demands: readonly number[];
  /** Work done per unit of time with n present, for n from 1. */
  readonly rate: (present: number) => number;
}

export interface ClosedSolution {
  /** Rounds per unit of time, for each circuit. */
  readonly throughputs: number[];
  /**
   * For each station, the distribution of the number that an arrival of each circuit finds there,
   * and last the time average.
   */
  readonly found: Float64Array[][];
}

interface TabulatedStation {
  readonly demands: readonly number[];
  /** Entry n is the rate with n present. */
  readonly rates: Float64Array;
  /** The least number present from which the rate does not change. */
  readonly steadyFrom: number;
}

function tabulate({ demands, rate }: Station, populations: readonly number[]): TabulatedStation {
  const most = sum(populations.filter((_, r) => demands[r] > 0));
  const rates = new Float64Array(Math.max(1, most) + 1).map((_, n) => n && rate(n));
  const last = rates[rates.length - 1];
  return { demands, rates, steadyFrom: rates.findLastIndex((each) => each !== last) + 1 };
}

/** Every vector of populations up to the full one, numbered in mixed radix. */
class Lattice {
  readonly size: number;
  readonly strides: number[] = [];
  /** The number of customers in each vector. */
  readonly totals: Int32Array;
  /** Bit r is set in the vectors that have a customer of circuit r. */
  readonly occupied: Int32Array;

  constructor(populations: readonly number[], size: number) {
    this.size = size;
    this.totals = new Int32Array(size);
    this.occupied = new Int32Array(size);
    let stride = 1;
    populations.forEach((population, r) => {
      this.strides.push(stride);
      for (let i = stride; i < stride * (population + 1); i++) {
        this.totals[i] = this.totals[i - stride] + 1;
        this.occupied[i] = this.occupied[i - stride] | (1 << r);
      }
      stride *= population + 1;
    });
  }

  /** The weights of one station alone. */
  weights(demands: readonly number[], rate: (present: number) => number): WideArray {
    const weights = new WideArray(this.size);
    weights.set(0, 1, 0);
    for (let i = 1; i < this.size; i++) this.#addStep(weights, i, demands, rate(this.totals[i]));
    return weights;
  }

  /** The constants once `station` has joined those of `constants`. */
  including(constants: WideArray, { demands, rates, steadyFrom }: TabulatedStation): WideArray {
    const { mantissa, exponent } = constants;
    const next = new WideArray(this.size, mantissa.slice());
    next.exponent.set(exponent);
    for (let i = 1; i < this.size; i++) this.#addStep(next, i, demands, rates[steadyFrom]);
    for (let n = steadyFrom - 1; n >= 1; n--) {
      // Downwards, so that each entry reads those of the bracket within.
      for (let i = this.size - 1; i >= 1; i--) {
        next.mantissa[i] = mantissa[i];
        next.exponent[i] = exponent[i];
        this.#addStep(next, i, demands, rates[n]);
      }
    }
    return next;
  }

  /** Adds entry i of (A / rate) × values to entry i of `values`. */
  #addStep(values: WideArray, i: number, demands: readonly number[], rate: number): void {
    for (let r = 0; r < demands.length; r++) {
      if (demands[r] === 0 || (this.occupied[i] & (1 << r)) === 0) continue;
      values.addProduct(i, demands[r] / rate, values, i - this.strides[r]);
    }
  }
}

/**
 * The arrival theorem: a customer finds the network as it would be in the long run without that
 * customer. `others` holds the constants of all the other stations.
 */
function foundAt(
  lattice: Lattice,
  { demands, rates }: TabulatedStation,
  others: WideArray,
): Float64Array[] {
  const most = rates.length - 1;
  const own = lattice.weights(demands, (n) => rates[Math.min(n, most)]);
  const withoutOneOf = (r?: number): Float64Array => {
    const [bit, stride] = r === undefined ? [0, 0] : [1 << r, lattice.strides[r]];
    const total = most + 1;
    const weights = new WideArray(total + 1);
    for (let i = 0; i < lattice.size; i++) {
      const rest = lattice.size - 1 - i;
      if (own.mantissa[i] === 0 || (lattice.occupied[rest] & bit) !== bit) continue;
      const mantissa = own.mantissa[i] * others.mantissa[rest - stride];
      weights.add(lattice.totals[i], mantissa, own.exponent[i] + others.exponent[rest - stride]);
    }
    for (let n = 0; n < total; n++) weights.add(total, weights.mantissa[n], weights.exponent[n]);
    for (let n = 0; n < total; n++) weights.divide(n, weights, total);
    return weights.toNumbers().subarray(0, total);
  };
  const byCircuit = demands.map((demand, r) => (demand > 0 ? withoutOneOf(r) : Float64Array.of(1)));
  return [...byCircuit, withoutOneOf()];
}

export function checkWithinLimit(what: string, count: number, limit: number): void {
  if (count <= limit) return;
  throw new LimitError(`it needs more than ${grouped(limit)} ${what}`);
}

/** `delays` is the time in one round of each circuit that is spent where nobody meets a queue. */
export function solveClosed(
  populations: readonly number[],
  delays: readonly number[],
  described: readonly Station[],
): ClosedSolution {
  const size = populations.reduce((count, population) => count * (population + 1), 1);
  checkWithinLimit("combinations of the classes' populations", size, MOST_POPULATIONS);
  const inclusions = 1 + Math.ceil(Math.log2(Math.max(1, described.length)));
  let steps = 0;
  const stations = described.map((each) => {
    const station = tabulate(each, populations);
    steps += size * populations.length * (inclusions * station.steadyFrom + 2);
    checkWithinLimit("steps of convolution", steps, MOST_STEPS);
    return station;
  });
  const lattice = new Lattice(populations, size);
  const including = (constants: WideArray, more: readonly TabulatedStation[]): WideArray =>
    more.reduce((held, station) => lattice.including(held, station), constants);
  // Each station needs the constants of all the others. Halving shares most of that work.
  const foundAmong = (group: readonly TabulatedStation[], others: WideArray): Float64Array[][] => {
    if (group.length < 2) return group.map((one) => foundAt(lattice, one, others));
    const [first, second] = [group.slice(0, group.length >> 1), group.slice(group.length >> 1)];
    return [
      ...foundAmong(first, including(others, second)),
      ...foundAmong(second, including(others, first)),
    ];
  };
  const delayed = lattice.weights(delays, (present) => present);
  const found = foundAmong(stations, delayed);
  const constants = including(delayed, stations);
  const throughputs = lattice.strides.map((stride) => {
    constants.divide(size - 1 - stride, constants, size - 1);
    return constants.toNumber(size - 1 - stride);
  });
  return { throughputs, found };
}
