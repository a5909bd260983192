/** How often a whole day misses the target, and a plan that seldom does. Both come from simulation. */
import { checkOptions, checkProbability } from "../../support/checks.js";
import {
  GOAL_OPTIONS,
  checkDay,
  checkGoal,
  checkServers,
  type StaffingDay,
  type StaffingGoal,
} from "../day.js";
import { planOf, timeVaryingPlan, type StaffingPlan } from "../plans/plan.js";
import { dayLevel, dayMeets, type TrialDay } from "../replay/serve-day.js";
import { FEWEST_DAYS, trialDays, type RiskOptions } from "./trial-days.js";

/** What `reliablePlan` takes besides the day and the goal. */
export interface ReliablePlanOptions extends RiskOptions {
  /** The share of days on which the target is to be met, from 0.5 to 0.99. */
  readonly shareOfDays: number;
}

/** How often a day misses its target, as `missRisk` gives it. */
export interface MissRisk {
  /** The share of days whose service level, over all their arrivals, is below the target. */
  readonly missProbability: number;
  /** The binomial standard error of that share. The days are stratified, so it errs on the high side. */
  readonly standardError: number;
  /** The service level of each simulated day, in ascending order. */
  readonly serviceLevels: number[];
}

/**
 * The chance that a day misses the goal's target over all its arrivals. Chance alone makes a plan
 * that just meets the target on average miss it on many days; `day.variation` adds to that.
 */
export function missRisk(
  day: StaffingDay,
  servers: readonly number[],
  goal: StaffingGoal,
  options: RiskOptions,
): MissRisk {
  checkOptions("missRisk's goal", goal, GOAL_OPTIONS);
  checkOptions("missRisk", options, ["seed", "days"]);
  checkGoal(goal);
  checkDay(day, goal.within);
  checkServers(day, servers);
  const levels = trialDays(day, options).map((trial) => dayLevel(day, servers, trial, goal.within));
  const missProbability = levels.filter((level) => level < goal.target).length / levels.length;
  return {
    missProbability,
    standardError: Math.sqrt((missProbability * (1 - missProbability)) / levels.length),
    serviceLevels: levels.sort((a, b) => a - b),
  };
}

/** The days that it takes to see five misses. */
export function daysToJudge(shareOfDays: number): number {
  if (checkProbability("shareOfDays", shareOfDays) < 0.5 || shareOfDays > 0.99) {
    throw new RangeError(`shareOfDays is ${shareOfDays}; it must be from 0.5 to 0.99.`);
  }
  return Math.max(FEWEST_DAYS, Math.round(5 / (1 - shareOfDays)));
}

/**
 * `usual`, raised in proportion by the least that meets the target on that share of the trials, and
 * the share on which it missed before.
 */
export function raiseUntilReliable(
  trials: TrialDay[],
  day: StaffingDay,
  usual: readonly number[],
  goal: StaffingGoal,
  shareOfDays: number,
): { servers: number[]; missProbability: number } {
  const raised = (extra: number): number[] => usual.map((count) => Math.round(count * (1 + extra)));
  // A new day beats the k-th of n trials with a chance of k / (n + 1).
  let wanted = Math.min(trials.length, Math.ceil(shareOfDays * (trials.length + 1) - 1e-9));
  // More staff never delay anyone, so each round need only run the days that are still in doubt.
  let doubtful = trials;
  let [low, high, missProbability] = [0, Infinity, 0];
  for (let extra = 0; high - low > 0.25 / Math.max(...usual);) {
    const servers = raised(extra);
    const met = new Set(doubtful.filter((trial) => dayMeets(day, servers, trial, goal)));
    if (extra === 0) missProbability = 1 - met.size / trials.length;
    const enough = met.size >= wanted;
    doubtful = doubtful.filter((trial) => met.has(trial) === enough);
    if (enough) high = extra;
    else [low, wanted] = [extra, wanted - met.size];
    extra = high < Infinity ? (low + high) / 2 : Math.max(0.08, 2 * low);
  }
  return { servers: raised(high), missProbability };
}

/**
 * `timeVaryingPlan`, with its staff raised in proportion until the target is met on `shareOfDays`
 * of simulated days. The service levels in the result are those of a usual day.
 */
export function reliablePlan(
  day: StaffingDay,
  goal: StaffingGoal,
  options: ReliablePlanOptions,
): StaffingPlan {
  checkOptions("reliablePlan", options, ["shareOfDays", "seed", "days"]);
  const least = daysToJudge(options.shareOfDays);
  const { servers } = timeVaryingPlan(day, goal);
  const trials = trialDays(day, options, least);
  return planOf(
    day,
    goal,
    raiseUntilReliable(trials, day, servers, goal, options.shareOfDays).servers,
  );
}
