/**
 * The M/G/1/K queue in steady state: Poisson arrivals, one server with any service law, and room
 * for K customers in all. The law π of the number that a departure leaves behind, on 0, …, K − 1,
 * comes from level crossing, and the time average from π.
 */
import { Distribution } from "../../chains/distribution.js";
import { checkFinite, checkNonNegative, checkOptions } from "../../support/checks.js";
import { sum } from "../../numerics/sum.js";
import { checkRandomVariable, type RandomVariable } from "../../random/variable.js";
import type { ArrivalCounts } from "./arrival-counts-quadrature.js";
import { arrivalCounts } from "./arrival-counts.js";
import { NEGLIGIBLE } from "../queue-states.js";
import {
  checkWithin,
  nodeMeasures,
  type MeasureOptions,
  type MeasuresWith,
  type NodeMeasures,
} from "../../network/measures.js";
import { checkFiniteCapacity } from "../../network/capacity.js";
import { serviceLevel } from "./service-level.js";
import { withTail } from "../../chains/tail.js";
import { showsModel } from "../../support/result-summary.js";

/** An M/G/1/K queue. `mg1k` also takes `queueCapacity`, the waiting places, in place of `capacity`. */
export interface Mg1kOptions {
  readonly arrivalRate: number;
  readonly service: RandomVariable;
  /** The most customers present, the one in service included. */
  readonly capacity: number;
}

type ByWaitingPlaces = Omit<Mg1kOptions, "capacity"> & { readonly queueCapacity: number };

const MOST_CAPACITY = 100_000;

/** Above load 1 the weights grow geometrically; they are scaled back when one would pass this. */
const LARGEST = 1e100;

/**
 * Departures cross from n + 1 down to n as often as they cross upwards past n:
 * π(n + 1) P(N = 0) = π(0) P(N > n) + Σ π(m) P(N > n + 1 − m), over m = 1, …, n.
 */
function departureLaw({ none, moreThan }: ArrivalCounts): Float64Array {
  const weights = new Float64Array(moreThan.length);
  const longestJump = moreThan.findLastIndex((p) => p > 0);
  weights[0] = 1;
  let lowest = 0;
  for (let n = 0; n + 1 < weights.length; n++) {
    let upwards = weights[0] * moreThan[n];
    for (let m = Math.max(1, lowest, n + 1 - longestJump); m <= n; m++) {
      upwards += weights[m] * moreThan[n + 1 - m];
    }
    if (upwards < NEGLIGIBLE) break;
    if (upwards < none * LARGEST) {
      weights[n + 1] = upwards / none;
      continue;
    }
    for (let m = lowest; m <= n; m++) weights[m] = (weights[m] / upwards) * none;
    weights[n + 1] = 1;
    while (weights[lowest] === 0) lowest++;
  }
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

/** The mean number turned away during a service. One that starts with m present has room for K − m. */
function lostPerDeparture(left: Float64Array, { moreThan, excess }: ArrivalCounts): number {
  let overflow = excess + moreThan[left.length - 1];
  let lost = left[0] * overflow;
  for (let m = 1; m < left.length; m++) {
    lost += left[m] * overflow;
    overflow += moreThan[left.length - 1 - m];
  }
  return lost;
}

/** The steady state of an M/G/1/K queue, as `mg1k` gives it. */
export class Mg1kQueue {
  readonly #arrivalRate: number;
  readonly #service: RandomVariable;
  readonly #left: Float64Array;
  readonly #lost: number;

  constructor(options: Mg1kOptions | ByWaitingPlaces) {
    checkOptions("mg1k", options, ["arrivalRate", "service", "capacity", "queueCapacity"]);
    this.#arrivalRate = checkNonNegative("arrivalRate", options.arrivalRate);
    const service = checkRandomVariable("service", options.service);
    const capacity = checkFiniteCapacity("mg1k", options, MOST_CAPACITY);
    if (service.kind === "sequence") {
      throw new TypeError(
        "service is a fixed sequence, but mg1k needs independent service times. Use empirical, or simulate it.",
      );
    }
    const load = this.#arrivalRate * checkNonNegative("service.mean", service.mean);
    const counts =
      checkFinite("arrivalRate × service.mean", load) === 0
        ? { none: 1, moreThan: new Float64Array(capacity), excess: 0 }
        : arrivalCounts(this.#arrivalRate, service, capacity);
    this.#service = service;
    this.#left = departureLaw(counts);
    this.#lost = lostPerDeparture(this.#left, counts);
    showsModel(this, `M/G/1/${capacity} queue`, options, () => this.measures());
  }

  /**
   * The long-run measures, in the record that every solver and `simulate` share. It has
   * `serviceLevel` for exponential, Erlang and constant service, and otherwise only at `within: 0`
   * or with no waiting places.
   */
  measures(options?: MeasureOptions): MeasuresWith<"waitProbability">;
  measures(options?: MeasureOptions): NodeMeasures {
    const within = checkWithin(options);
    const [offered, service, left] = [this.#arrivalRate, this.#service, this.#left];
    const served = offered / (1 + this.#lost);
    const level = within === undefined ? undefined : serviceLevel(left, offered, service, within);
    const flows = {
      waiting: this.#meanWaiting(),
      serving: served * service.mean,
      served,
      offered,
      lost: offered * this.lossProbability(),
      // Those admitted find what departures leave behind.
      delayed: served * sum(left, 1),
      prompt: level === undefined ? undefined : served * level,
    };
    return nodeMeasures(flows, 1);
  }

  /**
   * The time-average distribution of the number present, on 0, …, capacity. Arrivals see the same.
   */
  stationary(): Distribution<number> {
    // 1 + lost arrive for each departure, which is π(0) + ρ found without subtracting.
    const law = Distribution.ofCounts([...this.#left, this.#lost].map((p) => p / (1 + this.#lost)));
    return this.#upTo(this.#left.length, law);
  }

  /** The distribution of the number that a departure leaves behind, on 0, …, capacity − 1. */
  atDepartures(): Distribution<number> {
    return this.#upTo(this.#left.length - 1, Distribution.ofCounts(this.#left));
  }

  /** The share of arrivals who find the system full. */
  lossProbability(): number {
    return this.#lost / (1 + this.#lost);
  }

  /** The mean number present, waiting or in service. */
  meanLength(): number {
    return this.stationary().mean();
  }

  /** The mean time that those admitted wait before service, by Little's law. */
  meanWait(): number {
    const waiting = this.#meanWaiting();
    return waiting === 0 ? 0 : (waiting * (1 + this.#lost)) / this.#arrivalRate;
  }

  /** Under any load the room can fill, even where the chance of that underflows. */
  #upTo(greatest: number, law: Distribution<number>): Distribution<number> {
    return this.#arrivalRate * this.#service.mean > 0 ? withTail(law, { greatest }) : law;
  }

  #meanWaiting(): number {
    return this.stationary().mean((n) => Math.max(0, n - 1));
  }
}

/**
 * The M/G/1/K queue in steady state, at any load: Poisson arrivals, any service time, one server
 * and limited room.
 *
 * A custom service time needs a `survival` that keeps its digits in the tail; `1 - cdf(x)` does
 * not. A `sequence` is refused, because its times are not independent.
 * @example mg1k({ arrivalRate: 1, service: constant(1 / 1.2), capacity: 5 }).lossProbability() // 0.0437…
 */
export function mg1k(options: Mg1kOptions | ByWaitingPlaces): Mg1kQueue {
  return new Mg1kQueue(options);
}
