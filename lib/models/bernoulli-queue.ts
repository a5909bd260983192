/**
 * The Bernoulli single-server queue. Time passes in frames. In each, a job arrives with one
 * probability and, independently, a job that was in service at its start ends with another. An
 * arrival may take the place that a departure frees in the same frame.
 */
import { Chain } from "../chains/chain.js";
import { Distribution } from "../chains/distribution.js";
import { StateSpace } from "../chains/state-space.js";
import {
  checkLimit,
  checkOptions,
  checkPositive,
  checkProbability,
  checkWhole,
  checkWholeUpTo,
} from "../support/checks.js";
import { grouped, LimitError } from "../support/limit-error.js";
import { RatesBuilder } from "../numerics/sparse.js";
import { withGeometricTail } from "./queue-states.js";

interface FrameOptions {
  /** The length of a frame, in the unit in which waits are wanted. */
  readonly frame?: number;
  /** The most jobs present, the one in service included. Unlimited if left out. */
  readonly capacity?: number;
}

interface ByProbabilities extends FrameOptions {
  readonly arrivalProbability: number;
  readonly serviceProbability: number;
}

interface ByMeanTimes extends FrameOptions {
  readonly meanInterarrivalTime: number;
  readonly meanServiceTime: number;
  readonly frame: number;
}

export type BernoulliQueueOptions = ByProbabilities | ByMeanTimes;

const MOST_CAPACITY = 1_000_000;

/** How far above its start the transient law of an unlimited queue may be followed. */
const MOST_RISE = 30_000;

/** The chance allowed of an unlimited queue reaching the last state that is followed. */
const UNFOLLOWED = 1e-20;

export class BernoulliQueue {
  readonly arrivalProbability: number;
  readonly serviceProbability: number;
  readonly capacity: number;
  readonly frame: number;
  /** The chances, in a frame that starts busy, that the queue grows and that it shrinks. */
  readonly #up: number;
  readonly #down: number;

  constructor(options: BernoulliQueueOptions) {
    checkOptions("bernoulliQueue", options, [...PROBABILITIES, ...MEAN_TIMES, "frame", "capacity"]);
    const [arrival, service] = probabilitiesOf(options);
    this.arrivalProbability = arrival;
    this.serviceProbability = service;
    this.frame = checkPositive("frame", options.frame ?? 1);
    this.capacity = checkLimit("capacity", options.capacity, 1);
    if (this.capacity < Infinity) checkWholeUpTo("capacity", this.capacity, 1, MOST_CAPACITY);
    this.#up = arrival * (1 - service);
    this.#down = (1 - arrival) * service;
  }

  /** The long-run law of the number present at the end of a frame. Throws if there is none. */
  stationary(): Distribution<number> {
    if (this.capacity < Infinity) return this.#chain(this.capacity).stationary();
    const empty = this.#margin() / this.serviceProbability;
    const head = [empty, (empty * this.arrivalProbability) / this.#down];
    return Distribution.ofCounts(withGeometricTail(head, this.#up / this.#down));
  }

  /** The law of the number present after a number of frames, from a number or a law of it. */
  transient(frames: number, from: number | Distribution<number> = 0): Distribution<number> {
    checkWhole("frames", frames);
    const highest = from instanceof Distribution ? from.quantile(1) : from;
    checkWholeUpTo("from", highest, 0, Math.min(this.capacity, MOST_CAPACITY));
    const top = this.capacity < Infinity ? this.capacity : highest + this.#rise(frames);
    return this.#chain(top).transient(frames, from);
  }

  /** The share of arrivals who find the system full in a frame without a departure. */
  lossProbability(): number {
    if (this.capacity === Infinity) return 0;
    return this.stationary().at(this.capacity) * (1 - this.serviceProbability);
  }

  /** The mean number present, waiting or in service. */
  meanLength(): number {
    if (this.capacity < Infinity) return this.stationary().mean();
    return (this.arrivalProbability * (1 - this.arrivalProbability)) / this.#margin();
  }

  /** The mean wait before service of those admitted: a number of frames, times `frame`. */
  meanWait(): number {
    const service = this.serviceProbability;
    if (this.capacity === Infinity) return (this.frame * this.#up) / service / this.#margin();
    // Little's law, with jobs admitted as fast as they are served.
    const law = this.stationary();
    const busy = law.probabilityOf((n) => n > 0);
    if (busy === 0) return 0;
    if (service === 0) return Infinity;
    return (this.frame * law.mean((n) => Math.max(0, n - 1))) / (busy * service);
  }

  /** By how much service outpaces arrivals, which an unlimited queue needs in order to settle. */
  #margin(): number {
    const { arrivalProbability, serviceProbability } = this;
    if (arrivalProbability < serviceProbability) return serviceProbability - arrivalProbability;
    throw new RangeError(
      `The queue is unstable: arrivalProbability ${arrivalProbability} is not below serviceProbability ${serviceProbability}. ` +
        "Add a capacity, or ask for a transient result.",
    );
  }

  /**
   * How far an unlimited queue can rise: by one job a frame, and if it is stable, by k jobs with a
   * chance of at most (up / down)^(k − 1) from each frame.
   */
  #rise(frames: number): number {
    const ratio = this.#up / this.#down;
    const likely = ratio < 1 ? Math.log(UNFOLLOWED / (frames + 1)) / Math.log(ratio) : Infinity;
    const rise = Math.min(frames, Math.ceil(likely) + 1);
    if (rise <= MOST_RISE) return rise;
    throw new LimitError(
      `frames is ${frames}, in which this queue could grow by more than ${grouped(MOST_RISE)} jobs, the limit. Add a capacity.`,
    );
  }

  /** The chain on 0, …, top. */
  #chain(top: number): Chain<number> {
    const { arrivalProbability: arrival, serviceProbability: service } = this;
    const rates = new RatesBuilder();
    const stay = new Float64Array(top + 1);
    for (let n = 0; n <= top; n++) {
      const up = n === 0 ? arrival : this.#up;
      stay[n] = n === 0 ? 1 - arrival : (1 - arrival) * (1 - service) + arrival * service;
      if (n > 0) rates.add(n - 1, this.#down);
      if (n < top) rates.add(n + 1, up);
      else stay[n] += up;
      rates.endRow();
    }
    return new Chain({ space: StateSpace.range(top + 1), rates: rates.finish(), stay });
  }
}

const PROBABILITIES = ["arrivalProbability", "serviceProbability"] as const;
const MEAN_TIMES = ["meanInterarrivalTime", "meanServiceTime"] as const;

/** The chances of an arrival and of an end of service in one frame. */
function probabilitiesOf(options: Partial<ByProbabilities & ByMeanTimes>): number[] {
  const timed = MEAN_TIMES.find((name) => options[name] !== undefined);
  if (!timed) return PROBABILITIES.map((name) => checkProbability(name, options[name]));
  const clash = PROBABILITIES.find((name) => options[name] !== undefined);
  if (clash) {
    throw new TypeError(
      `bernoulliQueue was given both ${timed} and ${clash}; give two probabilities, or two mean times and a frame.`,
    );
  }
  const means = MEAN_TIMES.map((name) => checkPositive(name, options[name]));
  const frame = checkPositive("frame", options.frame);
  const longest = Math.min(...means);
  if (frame > longest) {
    const shorter = means.indexOf(longest);
    throw new RangeError(
      `frame is ${frame}, which makes ${PROBABILITIES[shorter]} = frame / ${MEAN_TIMES[shorter]} more than 1. ` +
        `The longest frame allowed is ${longest}.`,
    );
  }
  return means.map((mean) => frame / mean);
}

/**
 * A Bernoulli queue, from its two probabilities or from two mean times and a frame length.
 *
 * @example bernoulliQueue({ meanInterarrivalTime: 10, meanServiceTime: 6, frame: 2 }).transient(2, 0).at(2) // 2/75
 */
export function bernoulliQueue(options: BernoulliQueueOptions): BernoulliQueue {
  return new BernoulliQueue(options);
}
