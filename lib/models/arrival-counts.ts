/**
 * The number N of Poisson arrivals during one service time S. Its upper tail is built up from
 * positive terms, never taken as 1 − F, so that a tiny loss probability keeps its digits.
 */
import { sum } from "../numerics/sum.js";
import type { RandomVariable } from "../random/variable.js";
import { integrateCounts, type ArrivalCounts } from "./arrival-counts-quadrature.js";
import { NEGLIGIBLE, weightsFromMode, type Weights } from "./queue-states.js";

/** A closed form lists N's whole law. When that is spread wider than this, quadrature is quicker. */
const WIDEST = 5000;

/** A geometric service time is taken value by value, which is too slow past this mean. */
const LONGEST_GEOMETRIC = 1000;

function normalised({ first, weights }: Weights): Weights {
  const total = sum(weights);
  return { first, weights: weights.map((weight) => weight / total) };
}

function poisson(mean: number): Weights {
  return normalised(weightsFromMode(Math.floor(mean), (n) => mean / n));
}

/** N for a gamma service time; `odds` is the arrival rate over the gamma's rate. */
function negativeBinomial(shape: number, odds: number): Weights {
  const mode = Math.floor(Math.max(0, shape - 1) * odds);
  return normalised(weightsFromMode(mode, (n) => ((n - 1 + shape) / n) * (odds / (1 + odds))));
}

/**
 * N for λS uniform on (low, low + width): a Poisson count of mean `low`, plus one that is k with
 * probability P(Poisson(width) > k) / width.
 */
function uniformMixture(low: number, width: number): Weights {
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

  add({ first, weights }: Weights, share = 1): this {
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
    case "geometric":
      if (service.mean > LONGEST_GEOMETRIC) {
        throw new RangeError(
          `service is geometric with mean ${service.mean}; the most is ${LONGEST_GEOMETRIC}. An exponential of that mean is very close to it.`,
        );
      }
      for (let value = 1, share = service.probability; share > NEGLIGIBLE; value++) {
        mixture.addPoisson(arrivalRate * value, share);
        share *= 1 - service.probability;
      }
      return mixture.counts();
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
