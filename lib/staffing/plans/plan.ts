/** Staffing plans, and what they really give when demand changes through the day. */
import { checkOptions, checkPositive } from "../../support/checks.js";
import { sum } from "../../numerics/sum.js";
import {
  GOAL_OPTIONS,
  checkDay,
  checkGoal,
  checkServers,
  gapAfter,
  rostered,
  scaleDemand,
  type DemandInterval,
  type StaffingDay,
  type StaffingGoal,
} from "../day.js";
import { DaySolver, meanOf, type Stage } from "./day-solver.js";
import { erlangStaff } from "./erlang.js";
import { occupancyOf, searchServers } from "./search.js";

/** One interval of a plan, under the time-varying model. */
export interface PlannedInterval extends DemandInterval {
  readonly servers: number;
  /** The servers, and enough more to cover shrinkage. */
  readonly rostered: number;
  /** The share of the interval's arrivals whose service starts in time. */
  readonly serviceLevel: number;
  readonly occupancy: number;
  /** The mean number waiting. */
  readonly queueLength: number;
}

export interface StaffingPlan {
  /** For each interval. */
  readonly servers: number[];
  readonly intervals: PlannedInterval[];
  /** Over all the day's arrivals. */
  readonly serviceLevel: number;
  /** The share of the day's arrivals who give up. */
  readonly abandonProbability: number;
  readonly serverHours: number;
  readonly rosteredHours: number;
}

export interface EvaluationOptions {
  /** The longest wait that is in time. */
  readonly within: number;
  /** Evaluates one day with this many times the usual demand, after ordinary days. */
  readonly demandFactor?: number;
}

function describe(
  solver: DaySolver,
  stages: Stage[],
  servers: readonly number[],
  shrinkage?: number,
): StaffingPlan {
  const intervals = solver.day.intervals.map(({ start, end, arrivalRate }, i) => ({
    start,
    end,
    arrivalRate,
    servers: servers[i],
    rostered: rostered(servers[i], shrinkage),
    serviceLevel: solver.serviceLevel(i, stages[i], servers),
    occupancy: occupancyOf(stages[i], servers[i]),
    queueLength: meanOf(stages[i].average, (present) => Math.max(0, present - servers[i])),
  }));
  const overDay = (f: (interval: PlannedInterval, i: number) => number): number =>
    sum(intervals.map((interval, i) => f(interval, i) * (interval.end - interval.start)));
  const arrivals = overDay(({ arrivalRate }) => arrivalRate);
  const inTime = overDay(({ arrivalRate, serviceLevel }) => arrivalRate * serviceLevel);
  const abandoned = (solver.day.patienceRate ?? 0) * overDay(({ queueLength }) => queueLength);
  return {
    servers: [...servers],
    intervals,
    serviceLevel: arrivals > 0 ? inTime / arrivals : 1,
    abandonProbability: arrivals > 0 ? abandoned / arrivals : 0,
    serverHours: overDay((interval) => interval.servers) / 60,
    rosteredHours: overDay((interval) => interval.rostered) / 60,
  };
}

function checkKeepsUp(day: StaffingDay, servers: readonly number[]): void {
  const { intervals, serviceRate, patienceRate = 0 } = day;
  const arrivals = sum(intervals.map(({ start, end, arrivalRate }) => arrivalRate * (end - start)));
  const most = sum(
    intervals.map(
      ({ start, end }, i) => servers[i] * serviceRate * (end - start + gapAfter(day, i)),
    ),
  );
  if (patienceRate > 0 || arrivals < most) return;
  throw new RangeError(
    `The queue grows from day to day: ${arrivals.toFixed(1)} arrive, and the servers can finish only ${most.toFixed(1)}. Add servers or a patienceRate.`,
  );
}

/** What any numbers of servers give, with queues carried from each interval and day to the next. */
export function evaluatePlan(
  day: StaffingDay,
  servers: readonly number[],
  options: EvaluationOptions,
): StaffingPlan {
  checkOptions("evaluatePlan", options, ["within", "demandFactor"]);
  const { within, demandFactor = 1 } = options;
  checkDay(day, within);
  checkServers(day, servers);
  checkKeepsUp(day, servers);
  const solver = new DaySolver(day, within);
  const stages = solver.settle(servers);
  if (demandFactor === 1) return describe(solver, stages, servers);
  const unusual = new DaySolver(
    scaleDemand(day, checkPositive("demandFactor", demandFactor)),
    within,
  );
  checkDay(unusual.day, within);
  unusual.start = solver.start;
  return describe(unusual, unusual.pass(servers), servers);
}

function solverFor(owner: string, day: StaffingDay, goal: StaffingGoal): DaySolver {
  checkOptions(owner, goal, GOAL_OPTIONS);
  checkGoal(goal);
  checkDay(day, goal.within);
  return new DaySolver(day, goal.within);
}

/** Staffs each interval by Erlang C or A. The service levels are the real ones, not Erlang's promise. */
export function erlangPlan(day: StaffingDay, goal: StaffingGoal): StaffingPlan {
  const solver = solverFor("erlangPlan", day, goal);
  const { serviceRate, patienceRate } = day;
  const servers = day.intervals.map(
    ({ arrivalRate }) => erlangStaff({ ...goal, arrivalRate, serviceRate, patienceRate }).servers,
  );
  return describe(solver, solver.settle(servers), servers, goal.shrinkage);
}

/**
 * A plan that meets the goal in every interval, and would miss it somewhere with one server fewer
 * in any. Every open interval keeps at least one server.
 */
export function timeVaryingPlan(day: StaffingDay, goal: StaffingGoal): StaffingPlan {
  const solver = solverFor("timeVaryingPlan", day, goal);
  const servers = searchServers(solver, goal);
  return describe(solver, solver.settle(servers), servers, goal.shrinkage);
}
