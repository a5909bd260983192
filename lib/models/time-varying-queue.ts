/** The M(t)/M(t)/c(t)/K queue with impatience. The state is the number present. */
import { Distribution } from "../chains/distribution.js";
import {
  ForwardSolver,
  MOST_PRESENT,
  type QueueRates,
  type Solved,
} from "../chains/time-varying/forward.js";
import { piecesOf, type Pieces } from "../chains/time-varying/pieces.js";
import { lastState, pointMass, tidy, type Window } from "../chains/time-varying/window.js";
import {
  checkLimit,
  checkNonNegative,
  checkOptions,
  checkPositive,
  checkWhole,
  quote,
} from "../numerics/checks.js";
import { checkStepTable, type TimeVarying } from "../numerics/step-table.js";

export interface TimeVaryingQueueOptions {
  readonly arrivalRate: TimeVarying;
  /** The rate of one server. */
  readonly serviceRate: TimeVarying;
  /** May be 0 or Infinity. A customer whose server leaves goes back to the queue. */
  readonly servers: TimeVarying;
  /** The most that may be present, in service or waiting. Unlimited by default. */
  readonly capacity?: number;
  /** The rate at which each waiting customer gives up. 0 by default. */
  readonly patienceRate?: TimeVarying;
  /** The most that a law's errors may sum to over all states. 1e-8 by default. */
  readonly tolerance?: number;
  /** Functions are scanned this finely: no longer burst is missed. Horizon/100,000 by default. */
  readonly resolution?: number;
  /** Times at which a function jumps or turns. Naming both ends of a burst guarantees it is seen. */
  readonly breakpoints?: readonly number[];
}

export interface SolveOptions {
  /** The number present at the start, or its law. Empty by default. */
  readonly from?: number | Distribution<number>;
  /** When the queue starts. 0 by default. */
  readonly startTime?: number;
}

/** The law of the number present at each time asked for. */
export type QueueLaws = Distribution<number>[] & {
  /** The largest, over the times, of a law's estimated errors summed over all states. */
  readonly errorEstimate: number;
};

export interface TimeVaryingQueue {
  /** The law at each of `times`, which may come in any order. */
  solve(times: readonly number[], options?: SolveOptions): QueueLaws;
}

const OPTIONS = [
  "arrivalRate",
  "serviceRate",
  "servers",
  "capacity",
  "patienceRate",
  "tolerance",
  "resolution",
  "breakpoints",
];
const DEFAULT_CELLS = 100_000;
const MOST_CELLS = 20_000_000;
/** Probabilities returned by one call. */
const MOST_RESULTS = 100_000_000;
/** Lost tails weigh heavily in a mean and cost little to keep, so they get little of the tolerance. */
const TRUNCATION_SHARE = 0.01;

/**
 * A queue whose rates and staffing change with time, solved from the forward equations.
 *
 * @example
 * timeVaryingQueue({ arrivalRate: (t) => 10 * Math.exp(-t), serviceRate: 2.5, servers: 3 })
 *   .solve([1])[0].mean() // 2.28395
 */
export function timeVaryingQueue(options: TimeVaryingQueueOptions): TimeVaryingQueue {
  const model = checkModel(options);
  return {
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
  };
}

type Model = Required<Omit<TimeVaryingQueueOptions, "resolution">> & { resolution?: number };

function checkServers(name: string, value: unknown): number {
  return value === Infinity ? value : checkWhole(name, value);
}

function checkVarying(name: string, value: TimeVarying, check = checkNonNegative): TimeVarying {
  if (typeof value === "function") return value;
  if (typeof value === "object" && value !== null) return checkStepTable(name, value, check);
  return check(name, value);
}

function checkModel(options: TimeVaryingQueueOptions): Model {
  checkOptions("timeVaryingQueue", options, OPTIONS);
  const { tolerance = 1e-8, resolution, breakpoints = [] } = options;
  if (checkPositive("tolerance", tolerance) < 1e-12 || tolerance > 0.01) {
    throw new RangeError(`tolerance is ${tolerance}; it must be from 1e-12 to 0.01.`);
  }
  return {
    arrivalRate: checkVarying("arrivalRate", options.arrivalRate),
    serviceRate: checkVarying("serviceRate", options.serviceRate),
    servers: checkVarying("servers", options.servers, checkServers),
    patienceRate: checkVarying("patienceRate", options.patienceRate ?? 0),
    capacity: checkLimit("capacity", options.capacity),
    tolerance,
    resolution: resolution === undefined ? undefined : checkPositive("resolution", resolution),
    breakpoints: checkTimes(breakpoints, 0, "breakpoints"),
  };
}

function checkTimes(times: readonly number[], start: number, name = "times"): number[] {
  if (!Array.isArray(times) && !ArrayBuffer.isView(times)) {
    throw new TypeError(`${name} is ${quote(times)}; it must be a list of times, such as [1, 2].`);
  }
  return Array.from(times, (time, i) => {
    if (checkNonNegative(`${name}[${i}]`, time) >= start) return time;
    throw new RangeError(`${name}[${i}] is ${time}; it must not be before startTime, ${start}.`);
  });
}

function startingLaw(from: number | Distribution<number>, capacity: number): Window {
  const most = Math.min(capacity, MOST_PRESENT);
  if (typeof from === "number") return pointMass(checkWhole("from", from, 0, most));
  if (!(from instanceof Distribution)) {
    throw new TypeError(`from is ${quote(from)}; it must be a number present or a Distribution.`);
  }
  const { states, probabilities } = from;
  let last = 0;
  states.forEach((state, i) => {
    if (probabilities[i] > 0) last = Math.max(last, checkWhole("A state of from", state, 0, most));
  });
  const mass = new Float64Array(last + 1);
  states.forEach((state, i) => probabilities[i] > 0 && (mass[state] = probabilities[i]));
  return tidy({ first: 0, mass }, 0).law;
}

/** The model's quantities as polynomial pieces over [start, end], good for `tolerance`. */
function ratesOf(model: Model, start: number, end: number, tolerance: number): QueueRates {
  const { resolution, breakpoints, capacity } = model;
  const cells = resolution === undefined ? DEFAULT_CELLS : Math.ceil((end - start) / resolution);
  if (cells > MOST_CELLS) {
    throw new RangeError(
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
  const order = times.map((_, i) => i).sort((i, j) => times[i] - times[j]);
  const solved = times.length === 0 ? [] : solve(order.map((i) => times[i]));
  const errorEstimate = solved.reduce((worst, { error }) => Math.max(worst, error), 0);
  if (!(errorEstimate <= tolerance)) {
    throw new RangeError(
      `The estimated error, ${errorEstimate.toExponential(1)}, is above the tolerance ${tolerance}. Raise tolerance, or name the rates' breakpoints.`,
    );
  }
  const size = solved.reduce((total, { law }) => total + lastState(law) + 1, 0);
  if (size > MOST_RESULTS) {
    throw new RangeError(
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
