/** Staffing plans, and what they really give when demand changes through the day. */
import { checkOptions, checkPositive } from "../../support/checks.js";
import { sum } from "../../numerics/sum.js";
import {
  GOAL_OPTIONS,
  arrivalsADay,
  checkDay,
  checkGoal,
  checkServers,
  gapAfter,
  rostered,
  scaleDemand,
  serviceIn,
  type DemandInterval,
  type StaffingDay,
  type StaffingGoal,
} from "../day.js";
import { DaySolver, meanOf, type Stage } from "./day-solver.js";
import { erlangByInterval } from "./erlang.js";
import { occupancyOf, searchServers } from "./search.js";
import { toppedUp } from "./top-up.js";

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

/** The servers in each interval of a day, and what they give. */
export interface StaffingPlan {
  /** For each interval. */
  readonly servers: number[];
  readonly intervals: PlannedInterval[];
  /** Over all the day's arrivals. */
  readonly serviceLevel: number;
  /** The share of the day's arrivals who give up. */
  readonly abandonProbability: number;
  /** The hours for which people are serving, or ready to. */
  readonly serverHours: number;
  /** Those, and the hours lost to shrinkage. */
  readonly rosteredHours: number;
  readonly shrinkage: number;
}

/** What `evaluatePlan` takes besides the day and the servers. */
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
  shrinkage = 0,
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
    shrinkage,
  };
}

function checkKeepsUp(day: StaffingDay, servers: readonly number[]): void {
  const { intervals, patienceRate = 0 } = day;
  const arrivals = arrivalsADay(day);
  const work = sum(
    intervals.map(
      ({ start, end, arrivalRate }, i) =>
        (arrivalRate * (end - start)) / serviceIn(day, i).serviceRate,
    ),
  );
  const serviceRate = work > 0 ? arrivals / work : day.serviceRate;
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

/** As `evaluatePlan`, with the people to roster for the goal's shrinkage. */
export function planOf(day: StaffingDay, goal: StaffingGoal, servers: number[]): StaffingPlan {
  const solver = new DaySolver(day, goal.within);
  return describe(solver, solver.settle(servers), servers, goal.shrinkage);
}

/** Staffs each interval by Erlang C or A. The service levels are the real ones, not Erlang's promise. */
export function erlangPlan(day: StaffingDay, goal: StaffingGoal): StaffingPlan {
  const solver = solverFor("erlangPlan", day, goal);
  const servers = erlangByInterval(day, goal).map((advice) => advice.servers);
  return describe(solver, solver.settle(servers), servers, goal.shrinkage);
}

/**
 * A plan that meets the goal in every interval, and would miss it somewhere with one server fewer
 * in any. Every open interval keeps at least one server. With `services` the model is approximate,
 * so the plan is also simulated, and gets more servers wherever it clearly falls short.
 */
export function timeVaryingPlan(day: StaffingDay, goal: StaffingGoal): StaffingPlan {
  const solver = solverFor("timeVaryingPlan", day, goal);
  const found = searchServers(solver, goal);
  const servers = day.services ? toppedUp(day, found, goal) : found;
  return describe(solver, solver.settle(servers), servers, goal.shrinkage);
}
