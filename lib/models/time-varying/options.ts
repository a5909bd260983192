/** What `timeVaryingQueue` accepts, and the checks on it. */
import { max } from "d3-array";
import { Distribution } from "../../chains/distribution.js";
import { MOST_PRESENT } from "../../chains/time-varying/forward.js";
import { pointMass, tidy, type Window } from "../../chains/time-varying/window.js";
import {
  checkNonNegative,
  checkOptions,
  checkPositive,
  checkWhole,
  quote,
  checkWholeUpTo,
} from "../../support/checks.js";
import { checkStepTable, type TimeVarying } from "../../numerics/step-table.js";
import { checkCapacity } from "../../network/capacity.js";
import { checkTolerance, type Tolerance } from "../../support/tolerance.js";

/**
 * What `timeVaryingQueue` takes. Any rate may be 0. A function must give the same value whenever it
 * is asked for the same time.
 */
export interface TimeVaryingQueueOptions {
  readonly arrivalRate: TimeVarying;
  /** The rate of one server. */
  readonly serviceRate: TimeVarying;
  /** May be 0 or Infinity. A customer whose server leaves goes back to the queue. */
  readonly servers: TimeVarying;
  /** The most that may be present, in service or waiting. Unlimited by default. */
  readonly capacity?: number;
  /**
   * Or the waiting places, to which the greatest number of servers is added, on duty or not.
   * `servers` must then be a number or a step table.
   */
  readonly queueCapacity?: number;
  /** The rate at which each waiting customer gives up. 0 by default. */
  readonly patienceRate?: TimeVarying;
  /**
   * The most that a distribution's errors may sum to over all states, from 1e-12 to 0.01; 1e-8 by
   * default. The solver throws if it cannot meet this. A distribution sums to 1, so `relative` and
   * `absolute` mean the same here.
   */
  readonly tolerance?: number | Tolerance;
  /**
   * A function is read at least this often, so no burst that lasts this long is missed. A shorter
   * one can be, with no warning. By default it is the time solved over 100,000. Step tables are
   * followed exactly.
   */
  readonly resolution?: number;
  /** Times at which a function jumps or turns. Naming both ends of a burst guarantees it is seen. */
  readonly breakpoints?: readonly number[];
}

const OPTIONS = [
  "arrivalRate",
  "serviceRate",
  "servers",
  "capacity",
  "queueCapacity",
  "patienceRate",
  "tolerance",
  "resolution",
  "breakpoints",
];

export type Model = Required<
  Omit<TimeVaryingQueueOptions, "resolution" | "queueCapacity" | "tolerance">
> & { resolution?: number; tolerance: number };

export function checkServers(name: string, value: unknown): number {
  return value === Infinity ? value : checkWhole(name, value);
}

function checkVarying(name: string, value: TimeVarying, check = checkNonNegative): TimeVarying {
  if (typeof value === "function") return value;
  if (typeof value === "object" && value !== null) return checkStepTable(name, value, check);
  return check(name, value);
}

function capacityOf(options: TimeVaryingQueueOptions, servers: TimeVarying): number {
  if (typeof servers === "function" && Number.isFinite(options.queueCapacity)) {
    throw new TypeError(
      "queueCapacity is added to the greatest number of servers, which a function does not show. Give capacity, or servers as a step table.",
    );
  }
  const most = typeof servers === "object" ? max(servers.values) : servers;
  return checkCapacity("timeVaryingQueue", options, typeof most === "number" ? most : Infinity, 0);
}

function errorAllowed(given: number | Tolerance = 1e-8): number {
  const { relative, absolute } = checkTolerance(given, { relative: 0, absolute: 0 });
  const allowed = Math.max(relative, absolute);
  if (allowed >= 1e-12 && allowed <= 0.01) return allowed;
  throw new RangeError(`tolerance is ${quote(given)}; it must be from 1e-12 to 0.01.`);
}

export function checkModel(options: TimeVaryingQueueOptions): Model {
  checkOptions("timeVaryingQueue", options, OPTIONS);
  const { resolution, breakpoints = [] } = options;
  const servers = checkVarying("servers", options.servers, checkServers);
  return {
    arrivalRate: checkVarying("arrivalRate", options.arrivalRate),
    serviceRate: checkVarying("serviceRate", options.serviceRate),
    servers,
    patienceRate: checkVarying("patienceRate", options.patienceRate ?? 0),
    capacity: capacityOf(options, servers),
    tolerance: errorAllowed(options.tolerance),
    resolution: resolution === undefined ? undefined : checkPositive("resolution", resolution),
    breakpoints: checkTimes(breakpoints, 0, "breakpoints"),
  };
}

export function checkTimes(times: readonly number[], start: number, name = "times"): number[] {
  if (!Array.isArray(times) && !ArrayBuffer.isView(times)) {
    throw new TypeError(`${name} is ${quote(times)}; it must be a list of times, such as [1, 2].`);
  }
  return Array.from(times, (time, i) => {
    if (checkNonNegative(`${name}[${i}]`, time) >= start) return time;
    throw new RangeError(`${name}[${i}] is ${time}; it must not be before startTime, ${start}.`);
  });
}

export function startingLaw(from: number | Distribution<number>, capacity: number): Window {
  const checkPresent = (name: string, present: number): number =>
    capacity <= MOST_PRESENT
      ? checkWhole(name, present, 0, capacity)
      : checkWholeUpTo(name, present, 0, MOST_PRESENT);
  if (typeof from === "number") return pointMass(checkPresent("from", from));
  if (!(from instanceof Distribution)) {
    throw new TypeError(`from is ${quote(from)}; it must be a number present or a Distribution.`);
  }
  const { states, probabilities } = from;
  let last = 0;
  states.forEach((state, i) => {
    if (probabilities[i] > 0) last = Math.max(last, checkPresent("A state of from", state));
  });
  const mass = new Float64Array(last + 1);
  states.forEach((state, i) => probabilities[i] > 0 && (mass[state] = probabilities[i]));
  return tidy({ first: 0, mass }, 0).law;
}

/** Refuses a period that a table does not fit, or that a function breaks at some of 100 times. */
export function checkRepeats(model: Model, period: number): void {
  for (const name of ["arrivalRate", "serviceRate", "servers", "patienceRate"] as const) {
    const value = model[name];
    const fault = typeof value === "number" ? undefined : faultInRepeating(value, period);
    if (fault !== undefined)
      throw new RangeError(`${name} does not repeat every ${period}: ${fault}.`);
  }
}

function faultInRepeating(value: Exclude<TimeVarying, number>, period: number): string | undefined {
  if (typeof value !== "function") {
    if (value.values.every((step) => step === value.values[0])) return undefined;
    if (value.period === undefined) return "its step table has no period";
    const cycles = period / value.period;
    const fits = Math.abs(cycles - Math.round(cycles)) <= 1e-9 * cycles;
    return fits ? undefined : `its step table has period ${value.period}`;
  }
  // Multiples of an irrational number spread evenly, and miss the round times where rates jump.
  const times = Array.from({ length: 100 }, (_, i) => (((i + 1) * Math.SQRT2) % 1) * period);
  const scale = Math.max(...times.map((time) => value(time)).filter(Number.isFinite));
  const time = times.find((t) => Math.abs(value(t + period) - value(t)) > 1e-9 * Math.abs(scale));
  if (time === undefined) return undefined;
  return `it is ${value(time)} at time ${time}, and ${value(time + period)} a period later`;
}
