/**
 * The M/M/c queue in steady state: Poisson arrivals, c exponential servers, first in first out.
 * With `capacity` it is M/M/c/K (Erlang B when K = c), with `patienceRate` Erlang A, and with
 * neither Erlang C.
 */
import { Distribution } from "../../chains/distribution.js";
import {
  checkFinite,
  checkNonNegative,
  checkOptions,
  checkPositive,
  checkProbability,
  checkWholeUpTo,
} from "../../support/checks.js";
import { roundSignificant } from "../../support/rounding.js";
import { isErlangC, mmcLaw, spareRate, type MmcLaw, type MmcRates } from "./distribution.js";
import { stillWaiting } from "./wait.js";
import { MOST_STATES, withGeometricTail } from "../queue-states.js";
import {
  checkWithin,
  nodeMeasures,
  type MeasureOptions,
  type MeasuresWith,
  type NodeMeasures,
} from "../../network/measures.js";
import { checkCapacity } from "../../network/capacity.js";
import { showsModel } from "../../support/result-summary.js";
import { withTail } from "../../chains/tail.js";
import { findRoot } from "../../numerics/search.js";

/** What `mmc` takes. */
export interface MmcOptions {
  readonly arrivalRate: number;
  /** Of each server. */
  readonly serviceRate: number;
  readonly servers: number;
  /** The most customers present, those in service included. Unlimited if left out. */
  readonly capacity?: number;
  /** The waiting places alone. Give this or `capacity`. */
  readonly queueCapacity?: number;
  /** The rate at which each waiting customer gives up: 1 / mean patience. 0 if left out. */
  readonly patienceRate?: number;
}

/** The steady state of an M/M/c queue, as `mmc` gives it. */
export class MmcQueue {
  readonly #rates: MmcRates;
  readonly #law: MmcLaw;

  constructor(options: MmcOptions) {
    this.#rates = checkRates(options);
    this.#law = mmcLaw(this.#rates);
    const { servers, capacity, patienceRate } = this.#rates;
    const name = `M/M/${servers}${capacity < Infinity ? `/${capacity}` : ""}${patienceRate > 0 ? "+M" : ""}`;
    showsModel(this, `${name} queue`, options, () => this.measures());
  }

  /** The long-run measures, in the record that every solver and `simulate` share. */
  measures(options: { readonly within: number }): MeasuresWith<"waitProbability" | "serviceLevel">;
  measures(options?: MeasureOptions): MeasuresWith<"waitProbability">;
  measures(options?: MeasureOptions): NodeMeasures {
    const within = checkWithin(options);
    const { arrivalRate, serviceRate, servers, patienceRate } = this.#rates;
    const [waiting, serving] = [this.meanQueueLength(), this.#meanBusy()];
    const flows = {
      waiting,
      serving,
      served: serving * serviceRate,
      reneged: waiting * patienceRate,
      offered: arrivalRate,
      lost: arrivalRate * this.lossProbability(),
      delayed: arrivalRate * this.#delayed(),
      prompt: within === undefined ? undefined : arrivalRate * this.#prompt(within),
    };
    return nodeMeasures(flows, servers);
  }

  /** The distribution of the number present, which is also what an arrival finds. */
  stationary(): Distribution<number> {
    const { arrivalRate, serviceRate, servers, capacity } = this.#rates;
    const { first, probabilities, beyond } = this.#law;
    const length = capacity <= MOST_STATES ? capacity + 1 : first + probabilities.length;
    const listed = Array.from({ length }, (_, n) => this.#at(n));
    if (beyond > 0) return withGeometricTail(listed, arrivalRate / (servers * serviceRate));
    return withTail(Distribution.ofCounts(listed), { greatest: arrivalRate > 0 ? capacity : 0 });
  }

  /** The share of arrivals who find the system full. */
  lossProbability(): number {
    return this.#at(this.#rates.capacity);
  }

  /**
   * The share of all arrivals who join and give up before their service starts.
   * @deprecated Use `measures().abandonProbability`, which is out of those who join, as in every
   * other model. The two differ when arrivals can be lost.
   */
  abandonProbability(): number {
    const { arrivalRate, patienceRate } = this.#rates;
    return arrivalRate === 0 ? 0 : (patienceRate * this.meanQueueLength()) / arrivalRate;
  }

  /** The share of those admitted who find every server busy. */
  waitProbability(): number {
    return this.#delayed() / this.#admitted();
  }

  /** The mean time in the queue of those admitted, whether they are served or give up. */
  meanWait(): number {
    const { arrivalRate } = this.#rates;
    return arrivalRate === 0 ? 0 : this.meanQueueLength() / (arrivalRate * this.#admitted());
  }

  /** The share of those admitted who spend at most `time` in the queue, served or not. */
  waitCdf(time: number): number {
    return Math.max(0, 1 - this.#waitsLonger(checkNonNegative("time", time)));
  }

  /** The least time at which `waitCdf` reaches `p`: 0 if that share of those admitted do not wait. */
  waitQuantile(p: number): number {
    checkProbability("p", p);
    const { arrivalRate, serviceRate, servers, capacity, patienceRate } = this.#rates;
    if (p === 1) return arrivalRate > 0 && capacity > servers ? Infinity : 0;
    const delayed = this.waitProbability();
    if (delayed <= 1 - p) return 0;
    if (isErlangC(this.#rates)) return Math.log(delayed / (1 - p)) / spareRate(this.#rates);
    const excess = (time: number): number => this.#waitsLonger(time) - (1 - p);
    if (p === 0 || excess(0) <= 0) return 0;
    let high = 1 / (servers * serviceRate + patienceRate);
    while (excess(high) > 0) high *= 4;
    return findRoot(excess, 0, high);
  }

  /**
   * The share of all arrivals whose service starts within `time`. Those who leave are misses.
   * @deprecated Use `measures({ within }).serviceLevel`, which is out of those who join, as in every
   * other model. The two differ when arrivals can be lost.
   */
  serviceLevel(time: number): number {
    return this.#prompt(checkNonNegative("time", time));
  }

  /** The mean number present, waiting or in service. */
  meanLength(): number {
    return this.#meanBusy() + this.meanQueueLength();
  }

  /** The mean number waiting. */
  meanQueueLength(): number {
    const { serviceRate, servers } = this.#rates;
    if (!isErlangC(this.#rates)) return this.#sum(servers, Infinity, (n) => n - servers);
    return (this.#law.beyond * servers * serviceRate) / spareRate(this.#rates);
  }

  /** The share of time for which each server is busy. */
  utilisation(): number {
    return Math.min(1, this.#meanBusy() / this.#rates.servers);
  }

  /** The share of those admitted who spend more than `time` in the queue. */
  #waitsLonger(time: number): number {
    const { serviceRate, servers, patienceRate } = this.#rates;
    if (isErlangC(this.#rates))
      return this.waitProbability() * Math.exp(-spareRate(this.#rates) * time);
    const finds = (ahead: number): number => this.#at(servers + ahead);
    const waiting = stillWaiting(servers * serviceRate, patienceRate, time, this.#places(), finds);
    return (Math.exp(-patienceRate * time) * waiting) / this.#admitted();
  }

  /** The share of all arrivals who join and find every server busy. */
  #delayed(): number {
    return this.#sum(this.#rates.servers, this.#rates.capacity) + this.#law.beyond;
  }

  /** The share of all arrivals whose service starts within `time`. */
  #prompt(time: number): number {
    if (isErlangC(this.#rates)) return this.waitCdf(time);
    const { serviceRate, servers, patienceRate } = this.#rates;
    const rate = servers * serviceRate;
    // With j ahead she outlasts them with probability r / (r + (j + 1)θ), and given that she
    // does, each step of her wait is faster by θ.
    const served = (ahead: number): number =>
      (this.#at(servers + ahead) * rate) / (rate + (ahead + 1) * patienceRate);
    const places = this.#places();
    let inTime = -stillWaiting(rate + patienceRate, patienceRate, time, places, served);
    for (let ahead = 0; ahead < places; ahead++) inTime += served(ahead);
    return Math.min(1, this.#sum(0, servers) + Math.max(0, inTime));
  }

  #meanBusy(): number {
    const { servers } = this.#rates;
    return this.#sum(0, Infinity, (n) => Math.min(n, servers)) + servers * this.#law.beyond;
  }

  /** 1 − loss, summed so that it keeps its digits when nearly everyone is lost. */
  #admitted(): number {
    return this.#sum(0, this.#rates.capacity) + this.#law.beyond;
  }

  /** How many places in the queue a newcomer may take. */
  #places(): number {
    const { servers, capacity } = this.#rates;
    return Math.min(capacity, this.#law.first + this.#law.probabilities.length) - servers;
  }

  #at(n: number): number {
    const { first, probabilities } = this.#law;
    return n >= first && n - first < probabilities.length ? probabilities[n - first] : 0;
  }

  /** Σ p(n) f(n) over the listed states with from ≤ n < to. */
  #sum(from: number, to: number, f?: (n: number) => number): number {
    const { first, probabilities } = this.#law;
    const end = Math.min(to, first + probabilities.length);
    let sum = 0;
    for (let n = Math.max(from, first); n < end; n++) {
      sum += probabilities[n - first] * (f ? f(n) : 1);
    }
    return sum;
  }
}

function checkRates(options: MmcOptions): MmcRates {
  checkOptions("mmc", options, [
    "arrivalRate",
    "serviceRate",
    "servers",
    "capacity",
    "queueCapacity",
    "patienceRate",
  ]);
  const servers = checkWholeUpTo("servers", options.servers, 1, MOST_STATES);
  const rates = {
    arrivalRate: checkNonNegative("arrivalRate", options.arrivalRate),
    serviceRate: checkPositive("serviceRate", options.serviceRate),
    servers,
    capacity: checkCapacity("mmc", options, servers),
    patienceRate: checkNonNegative("patienceRate", options.patienceRate ?? 0),
  };
  const { arrivalRate, serviceRate, capacity } = rates;
  checkFinite("arrivalRate / serviceRate", arrivalRate / serviceRate);
  checkFinite("servers × serviceRate", servers * serviceRate);
  if (capacity < servers) {
    throw new RangeError(
      `capacity is ${capacity}; it counts those in service too, so it must be at least servers, ${servers}.`,
    );
  }
  // A margin of rounding error is no margin: 3 × 0.1 is a hair above 0.3.
  if (isErlangC(rates) && spareRate(rates) <= Number.EPSILON * arrivalRate) {
    throw new RangeError(
      `The queue is unstable: arrivalRate ${arrivalRate} is not below servers × serviceRate = ${roundSignificant(servers * serviceRate)}. ` +
        "Add servers, a capacity or a patienceRate, or ask timeVaryingQueue for a transient result.",
    );
  }
  return rates;
}

/**
 * The M/M/c queue in steady state: Poisson arrivals and exponential service.
 *
 * - With unlimited room and patience it is Erlang C, and throws unless `arrivalRate` < `servers` ×
 *   `serviceRate`.
 * - With a `capacity` it is M/M/c/K, which is Erlang B when that equals `servers`.
 * - With a `patienceRate` it is Erlang A.
 * @example mmc({ arrivalRate: 2.4, serviceRate: 1, servers: 3 }).waitProbability() // 0.647…
 */
export function mmc(options: MmcOptions): MmcQueue {
  return new MmcQueue(options);
}
