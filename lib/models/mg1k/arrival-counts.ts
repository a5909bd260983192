/**
 * The number N of Poisson arrivals during one service time S. Its upper tail is built up from
 * positive terms, never taken as 1 − F, so that a tiny loss probability keeps its digits.
 */
import { poissonWeights } from "../../numerics/poisson.js";
import { normalise } from "../../numerics/sum.js";
import type { RandomVariable } from "../../random/variable.js";
import { integrateCounts, type ArrivalCounts } from "./arrival-counts-quadrature.js";
import {
  MOST_STATES,
  NEGLIGIBLE,
  tooManyStates,
  weightsFromMode,
  type Weights,
} from "../queue-states.js";

/** A closed form lists N's whole law. When that is spread wider than this, quadrature is quicker. */
const WIDEST = 5000;

/** `weights[i]` is the probability of the count `first + i`. */
interface Law {
  readonly first: number;
  readonly weights: Float64Array;
}

function normalised({ first, weights }: Weights): Law {
  return { first, weights: normalise(Float64Array.from(weights)) };
}

function poisson(mean: number): Law {
  if (mean > MOST_STATES) throw tooManyStates("Lower arrivalRate or capacity.");
  return poissonWeights(mean, NEGLIGIBLE);
}

/** N for a gamma service time; `odds` is the arrival rate over the gamma's rate. */
function negativeBinomial(shape: number, odds: number): Law {
  const mode = Math.floor(Math.max(0, shape - 1) * odds);
  return normalised(weightsFromMode(mode, (n) => ((n - 1 + shape) / n) * (odds / (1 + odds))));
}

/**
 * N for λS uniform on (low, low + width): a Poisson count of mean `low`, plus one that is k with
 * probability P(Poisson(width) > k) / width.
 */
function uniformMixture(low: number, width: number): Law {
  const fixed = poisson(low);
  const { first, weights } = poisson(width);
  const last = first + weights.length - 1;
  const mixed = new Array<number>(fixed.weights.length + last).fill(0);
  let above = 0;
  for (let k = last - 1; k >= 0; k--) {
    if (k + 1 >= first) above += weights[k + 1 - first];
    for (let i = 0; i < fixed.weights.length; i++) mixed[i + k] += fixed.weights[i] * above;
  }
  return normalised({ first: fixed.first, weights: mixed });
}

/** Adds up laws of N, each with its share, keeping counts from `size` on only as totals. */
class Mixture {
  readonly #size: number;
  /** The last entry is the chance of `size` or more. */
  readonly #probabilities: Float64Array;
  #excess = 0;

  constructor(size: number) {
    this.#size = size;
    this.#probabilities = new Float64Array(size + 1);
  }

  add({ first, weights }: Law, share = 1): this {
    weights.forEach((weight, i) => {
      this.#probabilities[Math.min(first + i, this.#size)] += share * weight;
      this.#excess += share * weight * Math.max(0, first + i - this.#size);
    });
    return this;
  }

  addPoisson(mean: number, share = 1): this {
    // Forty standard deviations below the mean, every probability has underflowed.
    if (mean - 40 * Math.sqrt(mean) <= this.#size) return this.add(poisson(mean), share);
    this.#probabilities[this.#size] += share;
    this.#excess += share * (mean - this.#size);
    return this;
  }

  counts(): ArrivalCounts {
    const moreThan = new Float64Array(this.#size);
    for (let j = this.#size - 1, tail = 0; j >= 0; j--) {
      tail += this.#probabilities[j + 1];
      moreThan[j] = tail;
    }
    return { none: this.#probabilities[0], moreThan, excess: this.#excess };
  }
}

/**
 * For a geometric service time, N is the Poisson count A of its first unit of time and then, unless
 * the service ends there, a fresh copy of N. Both tails follow by conditioning on A.
 */
function geometricCounts(arrivalRate: number, ends: number, size: number): ArrivalCounts {
  const goesOn = 1 - ends;
  const { first, weights } = poisson(arrivalRate);
  const chance = (i: number): number => weights[i - first] ?? 0;
  const reach = first + weights.length;
  const unit = new Mixture(size).add({ first, weights }).counts();
  const settled = ends + goesOn * unit.moreThan[0];
  const moreThan = new Float64Array(size);
  for (let j = 0; j < size; j++) {
    let later = 0;
    for (let i = 1; i <= j && i < reach; i++) later += chance(i) * moreThan[j - i];
    moreThan[j] = (unit.moreThan[j] + goesOn * later) / settled;
  }
  const filled = unit.moreThan[size - 1];
  let later = (filled * arrivalRate) / ends;
  for (let i = 1, gained = 0; i < size; i++) {
    gained += moreThan[size - i];
    later += chance(i) * gained;
  }
  const excess = (unit.excess + goesOn * later) / (ends + goesOn * filled);
  return { none: (ends * unit.none) / settled, moreThan, excess };
}

function averaged(all: readonly ArrivalCounts[], shares: readonly number[]): ArrivalCounts {
  const mean = (of: (counts: ArrivalCounts) => number): number =>
    all.reduce((total, counts, i) => total + shares[i] * of(counts), 0);
  return {
    none: mean(({ none }) => none),
    moreThan: all[0].moreThan.map((_, j) => mean(({ moreThan }) => moreThan[j])),
    excess: mean(({ excess }) => excess),
  };
}

/** The law of N below `size`, in closed form where there is one and otherwise by quadrature. */
export function arrivalCounts(
  arrivalRate: number,
  service: RandomVariable,
  size: number,
): ArrivalCounts {
  const mixture = new Mixture(size);
  const narrow = arrivalRate * (service.mean + service.variance / service.mean) <= WIDEST;
  switch (service.kind) {
    case "constant":
      return mixture.addPoisson(arrivalRate * service.value).counts();
    case "empirical":
      service.values.forEach((value, i) => {
        mixture.addPoisson(arrivalRate * value, service.probabilities[i]);
      });
      return mixture.counts();
    case "mixture":
      return averaged(
        service.components.map((component) => arrivalCounts(arrivalRate, component, size)),
        service.probabilities,
      );
    case "geometric":
      return geometricCounts(arrivalRate, service.probability, size);
    case "exponential":
    case "erlang":
    case "gamma": {
      if (!narrow) break;
      const shape = service.mean * service.rate;
      return mixture.add(negativeBinomial(shape, arrivalRate / service.rate)).counts();
    }
    case "uniform": {
      if (!narrow) break;
      const { low, high } = service;
      return mixture.add(uniformMixture(arrivalRate * low, arrivalRate * (high - low))).counts();
    }
  }
  return integrateCounts(arrivalRate, service, size);
}
