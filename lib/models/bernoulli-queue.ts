/**
 * The Bernoulli single-server queue. Time passes in frames. In each, a job arrives with one
 * probability and, independently, a job that was in service at its start ends with another. An
 * arrival may take the place that a departure frees in the same frame.
 */
import { max } from "d3-array";
import { Chain } from "../chains/chain.js";
import { Distribution } from "../chains/distribution.js";
import { StateSpace } from "../chains/state-space.js";
import {
  checkOptions,
  checkPositive,
  checkProbability,
  checkWhole,
  checkWholeUpTo,
} from "../support/checks.js";
import { LimitError } from "../support/limit-error.js";
import { grouped } from "../support/number-text.js";
import { RatesBuilder } from "../numerics/sparse.js";
import { weightsFromMode, withGeometricTail } from "./queue-states.js";
import {
  checkWithin,
  nodeMeasures,
  type MeasureOptions,
  type MeasuresWith,
  type NodeMeasures,
} from "../network/measures.js";
import { checkCapacity, checkFiniteCapacity } from "../network/capacity.js";
import { normalise } from "../numerics/sum.js";
import { atTimes } from "../chains/answers.js";
import { withTail } from "../chains/tail.js";
import { showsModel, TOO_LARGE } from "../support/result-summary.js";

interface FrameOptions {
  /** The length of a frame, in the unit in which waits are wanted. 1 by default. */
  readonly frame?: number;
  /** The most jobs present, the one in service included. Unlimited if left out. */
  readonly capacity?: number;
  /** The waiting places alone. Give this or `capacity`. */
  readonly queueCapacity?: number;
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

/** What `bernoulliQueue` takes. */
export type BernoulliQueueOptions = ByProbabilities | ByMeanTimes;

const MOST_CAPACITY = 1_000_000;

/** A larger queue is not solved merely to be shown. */
const MOST_SHOWN_CAPACITY = 50_000;

/** How far above its start the transient law of an unlimited queue may be followed. */
const MOST_RISE = 30_000;

/** The chance allowed of an unlimited queue reaching the last state that is followed. */
const UNFOLLOWED = 1e-20;

/** Mean numbers of jobs, then the shares of all arrivals who must wait and who start in time. */
type Waits = Record<"waiting" | "serving" | "delayed" | "prompt", number>;

/** The binomial law of the services that a busy server ends in `frames`. The last entry is `most` or more. */
function servicesEnding(frames: number, service: number, most: number): Float64Array {
  const law = new Float64Array(most + 1);
  const mean = service === 0 ? 0 : frames * service;
  // Forty standard deviations below the mean, every probability has underflowed.
  if (Math.sqrt(mean) * (Math.sqrt(mean) - 40) > most) return law.fill(1, most);
  const ratio = (n: number): number => ((frames - n + 1) / n) * (service / (1 - service));
  const { first, weights } = weightsFromMode(Math.floor(mean), ratio, frames);
  weights.forEach((weight, i) => (law[Math.min(first + i, most)] += weight));
  return normalise(law);
}

/** Unlike `quantile(1)`, this is finite for the law of an unlimited queue. */
function greatestListed({ states, probabilities }: Distribution<number>): number {
  return max(states.filter((_, i) => probabilities[i] > 0)) as number;
}

/** A queue in discrete time, as `bernoulliQueue` gives it. */
export class BernoulliQueue {
  readonly arrivalProbability: number;
  readonly serviceProbability: number;
  readonly capacity: number;
  readonly frame: number;
  /** The chances, in a frame that starts busy, that the queue grows and that it shrinks. */
  readonly #up: number;
  readonly #down: number;

  constructor(options: BernoulliQueueOptions) {
    checkOptions("bernoulliQueue", options, [
      ...PROBABILITIES,
      ...MEAN_TIMES,
      "frame",
      "capacity",
      "queueCapacity",
    ]);
    const [arrival, service] = probabilitiesOf(options);
    this.arrivalProbability = arrival;
    this.serviceProbability = service;
    this.frame = checkPositive("frame", options.frame ?? 1);
    this.capacity = checkCapacity("bernoulliQueue", options, 1);
    if (this.capacity < Infinity) checkFiniteCapacity("bernoulliQueue", options, MOST_CAPACITY);
    this.#up = arrival * (1 - service);
    this.#down = (1 - arrival) * service;
    const large = this.capacity > MOST_SHOWN_CAPACITY && this.capacity < Infinity;
    showsModel(this, "Bernoulli queue", options, large ? TOO_LARGE : () => this.measures());
  }

  /** The long-run measures, in the record that every solver and `simulate` share. */
  measures(options: { readonly within: number }): MeasuresWith<"waitProbability" | "serviceLevel">;
  measures(options?: MeasureOptions): MeasuresWith<"waitProbability">;
  measures(options?: MeasureOptions): NodeMeasures {
    const within = checkWithin(options);
    const { arrivalProbability, serviceProbability, frame } = this;
    // The allowance keeps 0.3 / 0.1 from counting as fewer than 3 frames.
    const frames = Math.floor(((within ?? 0) / frame) * (1 + 1e-14));
    const { waiting, serving, delayed, prompt } =
      this.capacity < Infinity ? this.#finiteWaits(frames) : this.#unlimitedWaits(frames);
    const offered = arrivalProbability / frame;
    const flows = {
      waiting,
      serving,
      served: (serving * serviceProbability) / frame,
      offered,
      lost: offered * this.lossProbability(),
      delayed: offered * delayed,
      prompt: within === undefined ? undefined : offered * prompt,
    };
    return nodeMeasures(flows, 1);
  }

  /**
   * The long-run distribution of the number present at the end of a frame. Throws if there is none.
   */
  stationary(): Distribution<number> {
    if (this.capacity < Infinity) {
      const law = this.#chain(this.capacity).stationary();
      return this.#up > 0 ? withTail(law, { greatest: this.capacity }) : law;
    }
    const empty = this.#margin() / this.serviceProbability;
    const head = [empty, (empty * this.arrivalProbability) / this.#down];
    return withGeometricTail(head, this.#up / this.#down);
  }

  /**
   * The distribution after a number of frames, or after each of a list, from a number present or
   * its distribution. It starts empty by default.
   */
  transient(frames: number, from?: number | Distribution<number>): Distribution<number>;
  transient(
    frames: readonly number[],
    from?: number | Distribution<number>,
  ): Distribution<number>[];
  transient(
    frames: number | readonly number[],
    from: number | Distribution<number> = 0,
  ): Distribution<number> | Distribution<number>[] {
    const solve = (counts: number[]): Distribution<number>[] => {
      const highest = from instanceof Distribution ? greatestListed(from) : from;
      const top =
        this.capacity < Infinity
          ? this.capacity
          : checkWholeUpTo("from", highest, 0, MOST_CAPACITY) + this.#rise(max(counts) ?? 0);
      checkWhole("from", highest, 0, top);
      return this.#chain(top).transient(counts, from);
    };
    // A fault is named as this method names its argument.
    return atTimes(frames, solve, (name, count) =>
      checkWhole(name.replace(/times?/, "frames"), count),
    );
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

  /** An arrival finds those whom its own frame's departure leaves, and waits for them all. */
  #finiteWaits(frames: number): Waits {
    const { serviceProbability: service, capacity } = this;
    const law = this.stationary();
    const ended = servicesEnding(frames, service, capacity);
    let delayed = 0;
    let prompt = 0;
    for (let ahead = capacity - 1, enough = ended[capacity]; ahead >= 0; ahead--) {
      const finds = law.at(ahead) * (ahead > 0 ? 1 - service : 1) + law.at(ahead + 1) * service;
      enough += ended[ahead];
      prompt += finds * enough;
      if (ahead > 0) delayed += finds;
    }
    const waiting = law.mean((n) => Math.max(0, n - 1));
    return { waiting, serving: law.probabilityOf((n) => n > 0), delayed, prompt };
  }

  /** The number found is geometric with ratio r, so P(wait > k frames) = r (1 − s(1 − r))^k. */
  #unlimitedWaits(frames: number): Waits {
    const { arrivalProbability: arrival, serviceProbability: service } = this;
    const margin = this.#margin();
    const delayed = this.#up / this.#down;
    const ending = Math.min(1, margin / (1 - arrival));
    const late = delayed === 0 ? 0 : delayed * Math.exp(frames * Math.log1p(-ending));
    const serving = arrival / service;
    return { waiting: (serving * this.#up) / margin, serving, delayed, prompt: 1 - late };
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
 * A single server in discrete time, from two probabilities or from two mean times and a frame
 * length. In each frame, one job arrives with `arrivalProbability`, and a job that was in service
 * when the frame began ends with `serviceProbability`. An arrival can take the place that a
 * departure frees in the same frame. A frame longer than either mean time is refused.
 * @example bernoulliQueue({ meanInterarrivalTime: 10, meanServiceTime: 6, frame: 2 }).transient(2, 0).at(2) // 2/75
 */
export function bernoulliQueue(options: BernoulliQueueOptions): BernoulliQueue {
  return new BernoulliQueue(options);
}
