/** The M(t)/M(t)/c(t)/K queue with impatience. The state is the number present. */
import { range, sort, sum } from "d3-array";
import { Distribution } from "../../chains/distribution.js";
import { ForwardSolver, type QueueRates, type Solved } from "../../chains/time-varying/forward.js";
import { periodicLaw } from "../../chains/time-varying/periodic.js";
import { piecesOf, type Pieces } from "../../chains/time-varying/pieces.js";
import { lastState } from "../../chains/time-varying/window.js";
import { checkNonNegative, checkOptions, checkPositive } from "../../support/checks.js";
import {
  checkModel,
  checkRepeats,
  checkServers,
  checkTimes,
  startingLaw,
  type Model,
  type TimeVaryingQueueOptions,
} from "./options.js";
import { LimitError } from "../../support/limit-error.js";
import { atTimes } from "../../chains/answers.js";
import { showsModel } from "../../support/result-summary.js";

/** Where and when a `timeVaryingQueue` starts. */
export interface SolveOptions {
  /** The number present at the start, or its distribution. Empty by default. */
  readonly from?: number | Distribution<number>;
  /** When the queue starts. 0 by default. */
  readonly startTime?: number;
}

/** The distribution of the number present at each time asked for. */
export type QueueLaws = Distribution<number>[] & {
  /** The largest, over the times, of a law's estimated errors summed over all states. */
  readonly errorEstimate: number;
};

/** A queue with rates that change, as `timeVaryingQueue` gives it. */
export interface TimeVaryingQueue {
  /**
   * The distribution at a time, or at each of a list, from a number present at time 0 (none by
   * default) or its distribution.
   */
  transient(time: number, from?: SolveOptions["from"]): Distribution<number>;
  transient(times: readonly number[], from?: SolveOptions["from"]): QueueLaws;
  /** The distribution at each of `times`, which may come in any order. */
  solve(times: readonly number[], options?: SolveOptions): QueueLaws;
  /**
   * The distributions that the queue settles into when its rates repeat every `period`. It throws
   * if the queue is unstable, or if a rate does not repeat.
   */
  periodicSteadyState(period: number, times: readonly number[]): QueueLaws;
}

const DEFAULT_CELLS = 100_000;
const MOST_CELLS = 20_000_000;
/** Probabilities returned by one call. */
const MOST_RESULTS = 100_000_000;
/** Lost tails weigh heavily in a mean and cost little to keep, so they get little of the tolerance. */
const TRUNCATION_SHARE = 0.01;

/**
 * The M(t)/M(t)/c(t)/K queue with impatient customers, whose rates and staffing change with time.
 * It is solved from the forward equations, and chooses its own steps and truncation.
 * @example
 * timeVaryingQueue({ arrivalRate: (t) => 10 * Math.exp(-t), serviceRate: 2.5, servers: 3 })
 *   .solve([1])[0].mean() // 2.28395
 */
export function timeVaryingQueue(options: TimeVaryingQueueOptions): TimeVaryingQueue {
  const model = checkModel(options);
  function transient(time: number, from?: SolveOptions["from"]): Distribution<number>;
  function transient(times: readonly number[], from?: SolveOptions["from"]): QueueLaws;
  function transient(
    when: number | readonly number[],
    from?: SolveOptions["from"],
  ): Distribution<number> | Distribution<number>[] {
    return atTimes(when, (times) => queue.solve(times, { from }));
  }
  const queue: TimeVaryingQueue = {
    transient,
    solve(times, solveOptions = {}) {
      checkOptions("solve", solveOptions, ["from", "startTime"]);
      const start = checkNonNegative("startTime", solveOptions.startTime ?? 0);
      const from = startingLaw(solveOptions.from ?? 0, model.capacity);
      return lawsAt(checkTimes(times, start), model.tolerance, (rising) => {
        const end = rising[rising.length - 1];
        if (end === start) return rising.map(() => ({ law: from, error: 0 }));
        const rates = ratesOf(model, start, end, model.tolerance);
        const solver = new ForwardSolver(rates, TRUNCATION_SHARE * model.tolerance);
        return solver.solve(from, start, rising);
      });
    },
    periodicSteadyState(period, times) {
      checkRepeats(model, checkPositive("period", period));
      const phases = checkTimes(times, 0).map((time) => time % period);
      return lawsAt(phases, model.tolerance, (rising) => {
        // An error in a rate is made again in every cycle that the queue remembers.
        const rates = ratesOf(model, 0, period, model.tolerance * 1e-8);
        const start = periodicLaw(rates, period, model.tolerance);
        const solver = new ForwardSolver(rates, TRUNCATION_SHARE * model.tolerance);
        const solved = solver.solve(start.law, 0, rising);
        return solved.map(({ law, error }) => ({ law, error: error + start.error }));
      });
    },
  };
  const advice =
    "Its measures change with time: transient(times) gives the law of the number present.";
  return showsModel(queue, "Time-varying queue", options, advice);
}

/** The model's quantities as polynomial pieces over [start, end], good for `tolerance`. */
function ratesOf(model: Model, start: number, end: number, tolerance: number): QueueRates {
  const { resolution, breakpoints, capacity } = model;
  const cells = resolution === undefined ? DEFAULT_CELLS : Math.ceil((end - start) / resolution);
  if (cells > MOST_CELLS) {
    throw new LimitError(
      `resolution ${resolution} cuts the horizon into ${cells} cells; the limit is ${MOST_CELLS}. Name breakpoints instead.`,
    );
  }
  const scan = { start, end, cells: cells + 1, breakpoints };
  const fit = (name: "arrivalRate" | "serviceRate" | "patienceRate", allowance: number): Pieces =>
    piecesOf({ name, value: model[name], check: checkNonNegative, allowance }, scan);
  const staff = { name: "servers", value: model.servers, check: checkServers, allowance: 0 };
  // An error in a rate per customer is multiplied by the number present, so it is allowed less.
  return {
    arrival: fit("arrivalRate", tolerance / 4),
    service: fit("serviceRate", tolerance / 1e5),
    patience: fit("patienceRate", tolerance / 1e5),
    servers: piecesOf(staff, scan),
    capacity,
  };
}

/** Solves for the times in rising order, and gives the laws in the order asked for. */
function lawsAt(
  times: readonly number[],
  tolerance: number,
  solve: (rising: number[]) => Solved[],
): QueueLaws {
  const order = sort(range(times.length), (i) => times[i]);
  const solved = times.length === 0 ? [] : solve(order.map((i) => times[i]));
  const errorEstimate = solved.reduce((worst, { error }) => Math.max(worst, error), 0);
  if (!(errorEstimate <= tolerance)) {
    throw new RangeError(
      `The estimated error, ${errorEstimate.toExponential(1)}, is above the tolerance ${tolerance}. Raise tolerance, or name the rates' breakpoints.`,
    );
  }
  const size = sum(solved, ({ law }) => lastState(law) + 1);
  if (size > MOST_RESULTS) {
    throw new LimitError(
      `The ${times.length} laws hold ${size} probabilities; the limit is ${MOST_RESULTS}. Ask for fewer times.`,
    );
  }
  const laws = new Array<Distribution<number>>(times.length);
  solved.forEach(({ law }, rank) => {
    const probabilities = new Float64Array(lastState(law) + 1);
    probabilities.set(law.mass, law.first);
    laws[order[rank]] = Distribution.ofCounts(probabilities);
  });
  return Object.assign(laws, { errorEstimate });
}
