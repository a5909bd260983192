import {
  checkNonNegative,
  checkOptions,
  checkPositive,
  checkWhole,
  quote,
  checkWholeUpTo,
} from "../support/checks.js";
import { checkNonNegativeList } from "../random/discrete.js";
import { MOST_EVENTS, MOST_EVENTS_TO_DEADLOCK } from "./limits.js";
import { checkFlag } from "../network/check.js";
import type { SimulationOptions } from "./options.js";

/** A point in a run: a time on the clock, or a number of customers who have left. */
export interface Milestone {
  readonly measure: "time" | "customers";
  readonly amount: number;
}

/** Valid options with their defaults, as plain JSON. */
export interface Plan {
  readonly until: Milestone | "deadlock";
  readonly drain: boolean;
  readonly warmUp: Milestone | null;
  readonly replications: number;
  readonly seed: number;
  readonly records: boolean;
  readonly lengthDistribution: boolean;
  readonly sampleTimes: readonly number[];
  readonly intervals: readonly number[];
  readonly within: number;
  readonly maxEvents: number;
}

const OPTIONS = [
  ...["until", "replications", "warmUp", "seed", "records", "lengthDistribution"],
  ...["sampleTimes", "intervals", "within", "maxEvents", "onWarning"],
];

/** The time at which a run ends; Infinity if that is not known beforehand. */
export function horizonOf({ until }: Pick<Plan, "until">): number {
  return until !== "deadlock" && until.measure === "time" ? until.amount : Infinity;
}

function checkMilestone(name: string, given: object, others: string[] = []): Milestone {
  checkOptions(name, given, ["time", "customers", ...others]);
  const { time, customers } = given as { time?: number; customers?: number };
  if ((time === undefined) === (customers === undefined)) {
    throw new TypeError(`${name} is ${quote(given)}; it must have either time or customers.`);
  }
  return time === undefined
    ? { measure: "customers", amount: checkWhole(`${name}.customers`, customers) }
    : { measure: "time", amount: checkNonNegative(`${name}.time`, time) };
}

function checkUntil(until: SimulationOptions["until"]): Pick<Plan, "until" | "drain"> {
  if (until === "deadlock") return { until, drain: false };
  if (typeof until !== "object" || until === null) {
    throw new TypeError(
      `until is ${until === undefined ? "missing" : quote(until)}; it must be "deadlock", { time } or { customers }.`,
    );
  }
  const end = checkMilestone("until", until, "time" in until ? ["drain"] : []);
  checkPositive(`until.${end.measure}`, end.amount);
  return { until: end, drain: checkFlag("until.drain", (until as { drain?: boolean }).drain) };
}

function checkWarmUp(given: SimulationOptions["warmUp"] = 0, until: Plan["until"]): Plan["warmUp"] {
  const warmUp: Milestone =
    typeof given === "object"
      ? checkMilestone("warmUp", given)
      : { measure: "time", amount: checkNonNegative("warmUp", given) };
  if (warmUp.amount === 0) return null;
  if (until === "deadlock") {
    throw new RangeError(`warmUp cannot go with until: "deadlock", which is timed from empty.`);
  }
  if (warmUp.measure === "time" && warmUp.amount >= horizonOf({ until })) {
    throw new RangeError(
      `warmUp is ${warmUp.amount}; it must be less than until.time, ${until.amount}, which includes it.`,
    );
  }
  return warmUp;
}

function checkAscending(name: string, given: readonly number[] = []): number[] {
  const times = checkNonNegativeList(name, given);
  const fault = times.findIndex((time, i) => i > 0 && time <= times[i - 1]);
  if (fault < 0) return times;
  throw new RangeError(
    `${name}[${fault}] is ${times[fault]}; it must be after ${times[fault - 1]}.`,
  );
}

function checkSampleTimes(given: readonly number[] | undefined, horizon: number): number[] {
  const times = checkAscending("sampleTimes", given);
  const last = times.at(-1);
  if (last === undefined || (last <= horizon && horizon < Infinity)) return times;
  throw new RangeError(
    `sampleTimes runs to ${last}, so until must be { time } with a time of ${last} or more.`,
  );
}

export function checkPlan(options: SimulationOptions): Plan {
  checkOptions("simulate", options, OPTIONS);
  const { until, drain } = checkUntil(options.until);
  const { replications = 1, within = 0, onWarning = console.warn } = options;
  const { maxEvents = until === "deadlock" ? MOST_EVENTS_TO_DEADLOCK : MOST_EVENTS } = options;
  const intervals = checkAscending("intervals", options.intervals);
  if (intervals.length === 1) {
    throw new RangeError(
      `intervals is ${quote(intervals)}; it lists edges, so it needs at least two.`,
    );
  }
  if (typeof onWarning !== "function") {
    throw new TypeError(`onWarning is ${quote(onWarning)}; it must be a function.`);
  }
  return {
    until,
    drain,
    warmUp: checkWarmUp(options.warmUp, until),
    replications: checkWholeUpTo("replications", replications, 1, 2 ** 32),
    seed: checkWhole("seed", options.seed),
    records: checkFlag("records", options.records),
    lengthDistribution: checkFlag("lengthDistribution", options.lengthDistribution),
    sampleTimes: checkSampleTimes(options.sampleTimes, horizonOf({ until })),
    intervals,
    within: checkNonNegative("within", within),
    maxEvents: checkWhole("maxEvents", maxEvents, 1),
  };
}
