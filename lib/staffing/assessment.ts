/** The whole job for one log: plan each group of days, check the plan, and try it on unseen days. */
import { checkDay, checkGoal, scaleDemand, type StaffingDay, type StaffingGoal } from "./day.js";
import { erlangStaff, type ErlangStaff } from "./plans/erlang.js";
import { erlangPlan, evaluatePlan, timeVaryingPlan, type StaffingPlan } from "./plans/plan.js";
import { sum } from "../numerics/sum.js";
import type { ArrivalLog } from "./arrival-log.js";
import {
  estimateDemand,
  holdOut,
  type Demand,
  type DemandGroup,
  type DemandOptions,
} from "./demand/demand.js";
import { replayPlan, type Replay } from "./replay/replay.js";
import { fitServiceTimes, type ServiceFit } from "./demand/service-fit.js";
import { simulatePlan, type SimulatedPlan } from "./replay/simulate-plan.js";
import type { ObservedDay } from "./demand/tally.js";

/** Times are in minutes. */
export interface AssessmentOptions {
  readonly goal: StaffingGoal;
  readonly demand: DemandOptions;
  /** In place of the mean of the log's own. */
  readonly serviceTime?: number;
  readonly patience?: number;
  readonly seed: number;
}

export interface GroupAssessment {
  readonly group: DemandGroup;
  readonly serviceTime: number;
  /** What the Erlang formula promises in each interval. */
  readonly promised: ErlangStaff[];
  readonly erlang: StaffingPlan;
  readonly plan: StaffingPlan;
  readonly simulated: SimulatedPlan;
  readonly simulatedDays: number;
  /** If counts are overdispersed: `plan` on a busy day, and the plan that such a day needs. */
  readonly busy?: { readonly strained: StaffingPlan; readonly plan: StaffingPlan };
  /** Each kind of plan, built again without the last days and then tried on them. */
  readonly replays?: { readonly erlang: Replay; readonly plan: Replay; readonly busy?: Replay };
}

export interface Assessment {
  readonly log: ArrivalLog;
  readonly options: AssessmentOptions;
  readonly demand: Demand;
  readonly serviceFit?: ServiceFit;
  readonly groups: GroupAssessment[];
}

/** Told what is about to be done, and how much of the work is behind. */
export type OnProgress = (task: string, done: number, total: number) => void;

const SIMULATED_ARRIVALS = 1_000_000;
const [FEWEST_DAYS, MOST_DAYS] = [30, 300];
const REPLAYED_ARRIVALS = 500_000;
const TASKS = 5;

export function arrivalsADay({ intervals }: Pick<StaffingDay, "intervals">): number {
  return sum(intervals.map(({ start, end, arrivalRate }) => arrivalRate * (end - start)));
}

function dayOf(
  log: ArrivalLog,
  group: DemandGroup,
  { serviceTime, patience }: AssessmentOptions,
): StaffingDay {
  const mean = serviceTime ?? group.meanServiceTime;
  if (mean === undefined) {
    throw new Error(
      `${log.name} gives no service times. Say how long one customer takes with \`serviceTime\`, or name their column with \`duration\`.`,
    );
  }
  return {
    intervals: group.intervals,
    serviceRate: 1 / mean,
    patienceRate: patience ? 1 / patience : 0,
  };
}

function erlangByInterval(
  { intervals, ...service }: StaffingDay,
  goal: StaffingGoal,
): ErlangStaff[] {
  return intervals.map(({ arrivalRate }) => erlangStaff({ ...goal, ...service, arrivalRate }));
}

function tryOnUnseen(
  log: ArrivalLog,
  earlier: Demand,
  g: number,
  heldOut: ObservedDay[],
  options: AssessmentOptions,
): GroupAssessment["replays"] {
  const { goal, seed, serviceTime } = options;
  const group = earlier.groups[g];
  if (heldOut.length === 0 || (serviceTime ?? group.meanServiceTime) === undefined)
    return undefined;
  const day = dayOf(log, group, options);
  const days = heldOut.slice(-Math.ceil(REPLAYED_ARRIVALS / arrivalsADay(day)));
  const serviceFactor =
    serviceTime && group.meanServiceTime ? serviceTime / group.meanServiceTime : 1;
  const replay = (servers: number[]): Replay =>
    replayPlan(log, day, servers, { days, within: goal.within, seed, serviceFactor });
  return {
    erlang: replay(erlangByInterval(day, goal).map(({ servers }) => servers)),
    plan: replay(timeVaryingPlan(day, goal).servers),
    busy:
      earlier.busyFactor > 1
        ? replay(timeVaryingPlan(scaleDemand(day, earlier.busyFactor), goal).servers)
        : undefined,
  };
}

export function assessStaffing(
  log: ArrivalLog,
  options: AssessmentOptions,
  onProgress: OnProgress = () => undefined,
): Assessment {
  const { goal, seed } = options;
  const { within } = goal;
  checkGoal(goal);
  const demand = estimateDemand(log, options.demand);
  const { busyFactor } = demand;
  const days = demand.groups.map((group) => dayOf(log, group, options));
  for (const day of days) checkDay(scaleDemand(day, busyFactor), within);
  const { earlier, heldOut } = holdOut(demand);

  const groups = demand.groups.map((group, g): GroupAssessment => {
    const day = days[g];
    let done = g * TASKS;
    const task = <Result>(name: string, work: () => Result): Result => {
      onProgress(`${group.name}: ${name}`, done++, days.length * TASKS);
      return work();
    };
    const erlang = task("checking the Erlang plan", () => erlangPlan(day, goal));
    const plan = task("finding the plan", () => timeVaryingPlan(day, goal));
    const simulatedDays = Math.min(
      MOST_DAYS,
      Math.max(FEWEST_DAYS, Math.round(SIMULATED_ARRIVALS / arrivalsADay(day))),
    );
    // With one seed for all, groups of like demand would repeat the same luck.
    const simulated = task("simulating it", () =>
      simulatePlan(day, plan.servers, { within, days: simulatedDays, seed: seed + g }),
    );
    const busy = task("planning for a busy day", () =>
      busyFactor > 1
        ? {
            strained: evaluatePlan(day, plan.servers, { within, demandFactor: busyFactor }),
            plan: timeVaryingPlan(scaleDemand(day, busyFactor), goal),
          }
        : undefined,
    );
    const replays = task("replaying real days", () =>
      tryOnUnseen(log, earlier, g, heldOut[g], options),
    );
    const promised = erlangByInterval(day, goal);
    return {
      group,
      serviceTime: 1 / day.serviceRate,
      promised,
      erlang,
      plan,
      simulated,
      simulatedDays,
      busy,
      replays,
    };
  });
  return { log, options, demand, serviceFit: fitServiceTimes(log), groups };
}
