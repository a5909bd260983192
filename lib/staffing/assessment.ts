/** The whole job for one log: plan each group of days, check the plan, and try it on unseen days. */
import { range } from "d3-array";
import type { ArrivalLog } from "./arrival-log.js";
import { weekdayOf } from "./calendar.js";
import { arrivalsADay, checkDay, checkGoal, scaleDemand, type StaffingGoal } from "./day.js";
import { estimateDemand, holdOut } from "./demand/demand.js";
import type { Demand, DemandGroup, DemandOptions } from "./demand/demand.js";
import { fitServiceTimes, type ServiceFit } from "./demand/service-fit.js";
import { staffingDays, type EstimatedDay } from "./demand/staffing-days.js";
import type { ObservedDay } from "./demand/tally.js";
import { erlangByInterval, type ErlangStaff } from "./plans/erlang.js";
import { erlangPlan, planOf, timeVaryingPlan, type StaffingPlan } from "./plans/plan.js";
import { replayer, type Replay } from "./replay/replay.js";
import { simulatePlan, type SimulatedPlan } from "./replay/simulate-plan.js";
import { daysToJudge, raiseUntilReliable } from "./risk/risk.js";
import { trialDays } from "./risk/trial-days.js";
import { checkRules, type ShiftRules } from "./shifts/patterns.js";
import { planShiftsForWeek, type Roster } from "./shifts/shifts.js";

/** Times are in minutes. */
export interface AssessmentOptions {
  readonly goal: StaffingGoal;
  readonly demand: DemandOptions;
  /** In place of the log's own times. */
  readonly serviceTime?: number;
  readonly patience?: number;
  /** If given, the shifts cover the plan that meets the target on this share of days. */
  readonly shareOfDays?: number;
  readonly shifts?: ShiftRules;
  readonly seed: number;
}

export type PlanKind = "erlang" | "plan" | "reliable" | "shifts";

interface Plans {
  readonly day: EstimatedDay;
  readonly plan: StaffingPlan;
  /** The share of simulated days on which `plan` misses the target. */
  readonly missProbability: number;
  /** If days vary more than chance allows, or a share of days was asked for. */
  readonly reliable?: StaffingPlan;
}

export interface GroupAssessment extends Plans {
  readonly group: DemandGroup;
  /** What the Erlang formula promises in each interval. */
  readonly promised: ErlangStaff[];
  readonly erlang: StaffingPlan;
  readonly simulated: SimulatedPlan;
  readonly simulatedDays: number;
  /** If counts are overdispersed: the plan for a day with `busyFactor` times the demand. */
  readonly busy?: StaffingPlan;
  readonly roster?: Roster;
  /** What the roster gives on a usual day. */
  readonly shifts?: StaffingPlan;
  /** Each kind of plan, built again without the last days and then tried on them. */
  readonly replays?: Partial<Record<PlanKind, Replay>> & { readonly expectedArrivals: number };
}

export interface Assessment {
  readonly log: ArrivalLog;
  readonly options: AssessmentOptions;
  readonly demand: Demand;
  readonly serviceFit?: ServiceFit;
  /** What the reliable plans were made for. */
  readonly shareOfDays: number;
  readonly groups: GroupAssessment[];
}

/** Told what is about to be done, and how much of the work is behind. */
export type OnProgress = (task: string, done: number, total: number) => void;

const SIMULATED_ARRIVALS = 600_000;
const [FEWEST_DAYS, MOST_DAYS] = [20, 300];
const REPLAYED_ARRIVALS = 500_000;
const USUAL_SHARE_OF_DAYS = 0.9;

function plansFor(
  day: EstimatedDay,
  offer: boolean,
  options: AssessmentOptions,
  seed: number,
): Plans {
  const { goal, shareOfDays = USUAL_SHARE_OF_DAYS } = options;
  const plan = timeVaryingPlan(day, goal);
  const trials = trialDays(day, { seed }, daysToJudge(shareOfDays));
  const { missProbability, servers } = raiseUntilReliable(
    trials,
    day,
    plan.servers,
    goal,
    offer ? shareOfDays : 0,
  );
  return { day, plan, missProbability, reliable: offer ? planOf(day, goal, servers) : undefined };
}

/** A roster for each group. A weekday that a week or more of data never shows is closed. */
async function rostersFor(
  { groups }: Demand,
  plans: Plans[],
  { shifts, shareOfDays }: AssessmentOptions,
): Promise<(Roster | undefined)[]> {
  if (shifts === undefined) return [];
  const numbers = groups.flatMap(({ days }) => days.map(({ number }) => number));
  const week = range(7)
    .map((weekday) =>
      groups.findIndex(({ days }) => days.some(({ number }) => weekdayOf(number) === weekday)),
    )
    .filter((g) => g >= 0 || Math.max(...numbers) - Math.min(...numbers) >= 7);
  const covered = plans.map(({ plan, reliable }) => (shareOfDays === undefined ? plan : reliable));
  const rosters = await planShiftsForWeek(
    week.map((g) => covered[g]),
    shifts,
  );
  return groups.map((_, g) => rosters[week.indexOf(g)]);
}

function replaysOf(
  log: ArrivalLog,
  { meanServiceTime }: DemandGroup,
  { day, plan, reliable, roster }: Plans & { roster?: Roster },
  heldOut: ObservedDay[],
  { goal, seed, serviceTime }: AssessmentOptions,
): GroupAssessment["replays"] {
  if (heldOut.length === 0) return undefined;
  const days = heldOut.slice(-Math.ceil(REPLAYED_ARRIVALS / arrivalsADay(day)));
  const serviceFactor = serviceTime && meanServiceTime ? serviceTime / meanServiceTime : 1;
  const replay = replayer(log, day, { days, within: goal.within, seed, serviceFactor });
  return {
    expectedArrivals: days.length * arrivalsADay(day),
    erlang: replay(erlangByInterval(day, goal).map(({ servers }) => servers)),
    plan: replay(plan.servers),
    reliable: reliable && replay(reliable.servers),
    shifts: roster && replay(roster.servers),
  };
}

export async function assessStaffing(
  log: ArrivalLog,
  options: AssessmentOptions,
  onProgress: OnProgress = () => undefined,
): Promise<Assessment> {
  const { goal, seed, serviceTime, patience, shareOfDays = USUAL_SHARE_OF_DAYS } = options;
  checkGoal(goal);
  if (options.shifts) checkRules(options.shifts);
  const demand = estimateDemand(log, options.demand);
  const { busyFactor } = demand;
  const days = staffingDays(log, demand, { serviceTime, patience });
  for (const day of days) checkDay(scaleDemand(day, busyFactor), goal.within);
  const offer =
    options.shareOfDays !== undefined ||
    days.some(({ variation }) => variation.days + variation.intervals > 0);

  let done = 0;
  const task = <Result>(name: string, work: () => Result): Result => {
    onProgress(name, done++, 3 * days.length + 2);
    return work();
  };
  // With one seed for all, groups of like demand would repeat the same luck.
  const planAll = (all: EstimatedDay[], doing: string): Plans[] =>
    all.map((day, g) =>
      task(`${demand.groups[g].name}: ${doing}`, () => plansFor(day, offer, options, seed + g)),
    );
  const plans = planAll(days, "finding the plan");
  const rosters = await task("Rostering", () => rostersFor(demand, plans, options));

  const { earlier, heldOut } = holdOut(demand);
  const testable =
    heldOut.some(({ length }) => length > 0) &&
    earlier.groups.every((group) => serviceTime ?? group.meanServiceTime);
  const learnt = testable
    ? planAll(
        staffingDays(log, earlier, { serviceTime, patience }),
        "planning without the last days",
      )
    : [];
  const learntRosters = testable
    ? await task("Rostering", () => rostersFor(demand, learnt, options))
    : [];

  const groups = demand.groups.map((group, g) =>
    task(`${group.name}: checking the plan`, (): GroupAssessment => {
      const [{ day, plan }, roster] = [plans[g], rosters[g]];
      const affordable = Math.round(SIMULATED_ARRIVALS / arrivalsADay(day));
      const simulatedDays = Math.min(MOST_DAYS, Math.max(FEWEST_DAYS, affordable));
      const run = { within: goal.within, days: simulatedDays, seed: seed + g };
      return {
        ...plans[g],
        group,
        promised: erlangByInterval(day, goal),
        erlang: erlangPlan(day, goal),
        simulated: simulatePlan(day, plan.servers, run),
        simulatedDays,
        busy: busyFactor > 1 ? timeVaryingPlan(scaleDemand(day, busyFactor), goal) : undefined,
        roster,
        shifts: roster && planOf(day, goal, roster.servers),
        replays: testable
          ? replaysOf(
              log,
              earlier.groups[g],
              { ...learnt[g], roster: learntRosters[g] },
              heldOut[g],
              options,
            )
          : undefined,
      };
    }),
  );
  return { log, options, demand, serviceFit: fitServiceTimes(log), shareOfDays, groups };
}
