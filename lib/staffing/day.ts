/** What a staffing plan is made for, and what it promises. Times are in minutes. */
import {
  checkNonNegative,
  checkOptions,
  checkPositive,
  checkProbability,
  checkWholeUpTo,
  quote,
} from "../support/checks.js";
import { sum } from "../numerics/sum.js";
import { LimitError } from "../support/limit-error.js";
import { grouped } from "../support/number-text.js";

export const MINUTES_A_DAY = 1440;

/** The greatest offered load in an interval, in erlangs: about that many servers. */
export const MOST_LOAD = 5000;
/** The most arrivals in a day. The solver's work grows with their number. */
const MOST_ARRIVALS = 2_000_000;
/** The most arrivals during one allowed wait, which is how long the queue can become. */
const MOST_WITHIN_WAIT = 2000;
const LONGEST_SERVICE = 7 * MINUTES_A_DAY;
const HIGHEST_TARGET = 0.999;

/** A stretch of the day, in minutes since midnight, with Poisson arrivals at a steady rate. */
export interface DemandInterval {
  readonly start: number;
  readonly end: number;
  readonly arrivalRate: number;
}

export interface Service {
  /** Of each server: 1 / mean service time. */
  readonly serviceRate: number;
  /** 1 / mean time before a waiting customer gives up. Nobody does if it is left out. */
  readonly patienceRate?: number;
}

/** The service times of those who arrive in one interval. */
export interface IntervalService {
  readonly mean: number;
  /** Equally likely times, which are scaled to `mean`. Without them the times are exponential. */
  readonly times?: readonly number[];
}

/** How much the arrival rate itself differs between days, as standard deviations over the mean. */
export interface DayVariation {
  /** Of a factor on the whole day. */
  readonly days: number;
  /** Of a further factor on each interval. */
  readonly intervals: number;
  /** The days from which the rates were estimated. If given, the error of that estimate is added. */
  readonly daysSeen?: number;
}

/**
 * A day that repeats. Between its intervals the door is shut, and the last staff stay until those
 * already waiting are served. Times are in minutes, and rates are per minute.
 */
export interface StaffingDay extends Service {
  readonly intervals: readonly DemandInterval[];
  /** One for each interval, in place of exponential times with the one `serviceRate`. */
  readonly services?: readonly IntervalService[];
  /** Used by `missRisk` and `reliablePlan`. Everything else is about a usual day. */
  readonly variation?: DayVariation;
}

/** What a plan must achieve in every interval. Times are in minutes. */
export interface StaffingGoal {
  /** The share of arrivals whose service must start in time. One who gives up is a miss. */
  readonly target: number;
  /** The longest wait that is in time. */
  readonly within: number;
  /** The greatest share of their time that servers may spend serving. */
  readonly maxOccupancy?: number;
  /**
   * The share of paid time lost to breaks, training and absence. The number rostered is ⌈servers /
   * (1 − shrinkage)⌉.
   */
  readonly shrinkage?: number;
}

export const SERVICE_OPTIONS = ["serviceRate", "patienceRate"];
export const GOAL_OPTIONS = ["target", "within", "maxOccupancy", "shrinkage"];

export function checkLoad(arrivalRate: number, { serviceRate, patienceRate }: Service): void {
  checkNonNegative("patienceRate", patienceRate ?? 0);
  const load = arrivalRate / checkPositive("serviceRate", serviceRate);
  if (load > MOST_LOAD) {
    throw new LimitError(
      `The demand would keep ${grouped(load)} servers busy; the limit is ${grouped(MOST_LOAD)}. Check the unit of the service time.`,
    );
  }
}

/** The mean service time and the patience of those who arrive in interval `i`. */
export function serviceIn(
  { services, serviceRate, patienceRate }: StaffingDay,
  i: number,
): Service {
  return { serviceRate: services ? 1 / services[i].mean : serviceRate, patienceRate };
}

export function arrivalsADay({ intervals }: Pick<StaffingDay, "intervals">): number {
  return sum(intervals.map(({ start, end, arrivalRate }) => arrivalRate * (end - start)));
}

function checkServices({ services, intervals, serviceRate }: StaffingDay): void {
  if (services === undefined) return;
  checkPositive("serviceRate", serviceRate);
  if (!Array.isArray(services) || services.length !== intervals.length) {
    throw new RangeError(
      `services is ${quote(services)}; it must have one entry for each of the ${intervals.length} intervals.`,
    );
  }
  services.forEach((service: IntervalService, i) => {
    checkPositive(`services[${i}].mean`, service?.mean);
    const { times = [1] } = service;
    if (!Array.isArray(times) || times.length === 0 || !times.every((x) => x > 0 && x < Infinity)) {
      throw new RangeError(`services[${i}].times is ${quote(times)}; it must list times above 0.`);
    }
  });
}

export function checkDay(day: StaffingDay, within: number): void {
  checkOptions("The day", day, ["intervals", ...SERVICE_OPTIONS, "services", "variation"]);
  const { intervals } = day;
  if (!Array.isArray(intervals) || intervals.length === 0) {
    throw new TypeError(`intervals is ${quote(intervals)}; it must list at least one interval.`);
  }
  if (checkNonNegative("within", within) > MINUTES_A_DAY) {
    throw new LimitError(`within is ${within} minutes; the limit is a day.`);
  }
  checkServices(day);
  intervals.forEach(({ start, end, arrivalRate }: DemandInterval, i) => {
    checkNonNegative(`intervals[${i}].start`, start);
    checkPositive(`intervals[${i}].end`, end);
    checkLoad(checkNonNegative(`intervals[${i}].arrivalRate`, arrivalRate), serviceIn(day, i));
    if (
      end <= start ||
      start < (intervals[i - 1]?.end ?? 0) ||
      end > intervals[0].start + MINUTES_A_DAY
    ) {
      throw new RangeError(
        `intervals[${i}] runs from ${start} to ${end}; intervals must ascend, not overlap, and fit in a day of ${MINUTES_A_DAY} minutes.`,
      );
    }
    if (arrivalRate * within > MOST_WITHIN_WAIT) {
      throw new LimitError(
        `${grouped(arrivalRate * within)} customers arrive during one allowed wait of ${within} minutes; the limit is ${grouped(MOST_WITHIN_WAIT)}.`,
      );
    }
  });
  const arrivals = arrivalsADay(day);
  if (arrivals > MOST_ARRIVALS) {
    throw new LimitError(
      `The day has ${grouped(arrivals)} arrivals; the limit is ${grouped(MOST_ARRIVALS)}.`,
    );
  }
  const longest = Math.max(...intervals.map((_, i) => 1 / serviceIn(day, i).serviceRate));
  if (longest > LONGEST_SERVICE) {
    throw new LimitError(
      `The mean service time is ${grouped(longest)} minutes; the limit is a week.`,
    );
  }
}

export function checkGoal({ target, within, maxOccupancy = 1, shrinkage = 0 }: StaffingGoal): void {
  checkNonNegative("within", within);
  if (checkPositive("target", target) > HIGHEST_TARGET) {
    throw new RangeError(
      `target is ${target}; it is a share, at most ${HIGHEST_TARGET}: no number of servers is always in time.`,
    );
  }
  if (checkProbability("maxOccupancy", maxOccupancy) < 0.1) {
    throw new RangeError(`maxOccupancy is ${maxOccupancy}; it must be from 0.1 to 1.`);
  }
  if (checkProbability("shrinkage", shrinkage) === 1) {
    throw new RangeError("shrinkage is 1; it must be below 1, or nobody is ever serving.");
  }
}

export function checkServers(day: StaffingDay, servers: readonly number[]): void {
  if (!Array.isArray(servers) || servers.length !== day.intervals.length) {
    throw new RangeError(
      `servers is ${quote(servers)}; it must have one number for each of the ${day.intervals.length} intervals.`,
    );
  }
  servers.forEach((count, i) => checkWholeUpTo(`servers[${i}]`, count, 1, 20 * MOST_LOAD));
}

/** The same day with every arrival rate multiplied by `factor`. */
export function scaleDemand(day: StaffingDay, factor: number): StaffingDay {
  checkNonNegative("factor", factor);
  const intervals = day.intervals.map(({ start, end, arrivalRate }) => ({
    start,
    end,
    arrivalRate: arrivalRate * factor,
  }));
  return { ...day, intervals };
}

/** How long the door stays shut after interval `i`. */
export function gapAfter({ intervals }: StaffingDay, i: number): number {
  return (intervals[i + 1]?.start ?? intervals[0].start + MINUTES_A_DAY) - intervals[i].end;
}

/** The people to roster so that `servers` are left serving. Whole servers are fixed first. */
export function rostered(servers: number, shrinkage = 0): number {
  // 14 / 0.7 is a hair above 20 in floating point.
  return Math.ceil(servers / (1 - shrinkage) - 1e-9);
}
