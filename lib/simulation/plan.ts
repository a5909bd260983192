import {
  checkNonNegative,
  checkOptions,
  checkPositive,
  checkWhole,
  quote,
  checkWholeUpTo,
} from "../support/checks.js";
import { checkNonNegativeList } from "../random/discrete.js";
import {
  MOST_EVENTS,
  MOST_EVENTS_FOR_PRECISION,
  MOST_EVENTS_TO_DEADLOCK,
  MOST_REPLICATIONS_FOR_PRECISION,
} from "./limits.js";
import { checkFlag } from "../network/check.js";
import type { SimulationOptions } from "./options.js";
import { NODE_MEASURES } from "./measure-names.js";

/** A point in a run: a time on the clock, or a number of customers who have left. */
export interface Milestone {
  readonly measure: "time" | "customers";
  readonly amount: number;
}

export interface Precision {
  /** The relative half-width wanted, by the name of the measure. */
  readonly targets: Readonly<Record<string, number>>;
  /** The most replications, and the most events over all of them. */
  readonly replications: number;
  readonly events?: number;
}

/** Valid options with their defaults, as plain JSON. A stored part may lack the optional ones. */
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
  readonly quantiles?: readonly number[];
  readonly precision?: Precision;
  /** Set for `warmUp: "auto"`. `warmUp` is then null until it has been chosen. */
  readonly choosesWarmUp?: true;
}

const OPTIONS = [
  ...["until", "replications", "warmUp", "seed", "records", "lengthDistribution"],
  ...["sampleTimes", "intervals", "within", "maxEvents", "onWarning"],
  ...["quantiles", "precision", "maxReplications"],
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
  if (given === "auto" && until !== "deadlock") return null;
  if (typeof given === "string" && given !== "auto") {
    throw new TypeError(`warmUp is ${quote(given)}; it must be a time, { customers } or "auto".`);
  }
  const warmUp: Milestone =
    typeof given === "object"
      ? checkMilestone("warmUp", given)
      : {
          measure: "time",
          amount: given === "auto" ? Infinity : checkNonNegative("warmUp", given),
        };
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

function checkShare(name: string, value: unknown, example: string): number {
  if (typeof value === "number" && value > 0 && value < 1) return value;
  throw new RangeError(
    `${name} is ${quote(value)}; it must be between 0 and 1, such as ${example}.`,
  );
}

function checkQuantiles(given: SimulationOptions["quantiles"]): Plan["quantiles"] {
  if (given === undefined) return undefined;
  const shares = checkNonNegativeList("quantiles", given);
  return shares.map((p, i) => checkShare(`quantiles[${i}]`, p, "0.95 for the 95th percentile"));
}

function checkPrecision(options: SimulationOptions, fewest: number): Plan["precision"] {
  const { precision, maxReplications, until } = options;
  if (precision === undefined) {
    if (maxReplications === undefined) return undefined;
    throw new TypeError(`maxReplications limits precision, which is not given. Use replications.`);
  }
  const isNamed = typeof precision === "object";
  const named = isNamed
    ? precision
    : { [until === "deadlock" ? "timeToDeadlock" : "wait"]: precision };
  const known = until === "deadlock" ? [...NODE_MEASURES, "timeToDeadlock"] : NODE_MEASURES;
  checkOptions("precision", named, known);
  const targets = Object.entries(named).map(([name, value]): [string, number] => [
    name,
    checkShare(isNamed ? `precision.${name}` : "precision", value, "0.02 for ±2%"),
  ]);
  if (targets.length === 0) {
    throw new TypeError(`precision names no measure; give one, such as { wait: 0.02 }.`);
  }
  const limits =
    maxReplications === undefined
      ? {
          replications: Math.max(fewest, MOST_REPLICATIONS_FOR_PRECISION),
          events: MOST_EVENTS_FOR_PRECISION,
        }
      : { replications: checkWhole("maxReplications", maxReplications, fewest) };
  return { targets: Object.fromEntries(targets), ...limits };
}

/** An interval needs two replications, and one from fewer than ten is too erratic to stop on. */
function checkReplications({
  replications,
  precision,
  maxReplications,
}: SimulationOptions): number {
  if (replications !== undefined) {
    const given = checkWholeUpTo("replications", replications, 1, 2 ** 32);
    return precision === undefined ? given : Math.max(2, given);
  }
  if (precision === undefined) return 1;
  return Math.min(10, checkWhole("maxReplications", maxReplications ?? 10, 2));
}

export function checkPlan(options: SimulationOptions, caller: string): Plan {
  checkOptions(caller, options, OPTIONS);
  const { until, drain } = checkUntil(options.until);
  const replications = checkReplications(options);
  const { within = 0, onWarning = console.warn } = options;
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
    replications,
    seed: checkWhole("seed", options.seed),
    records: checkFlag("records", options.records),
    lengthDistribution: checkFlag("lengthDistribution", options.lengthDistribution),
    sampleTimes: checkSampleTimes(options.sampleTimes, horizonOf({ until })),
    intervals,
    within: checkNonNegative("within", within),
    maxEvents: checkWhole("maxEvents", maxEvents, 1),
    quantiles: checkQuantiles(options.quantiles),
    precision: checkPrecision(options, replications),
    choosesWarmUp: options.warmUp === "auto" || undefined,
  };
}
