/** Covers a plan with shifts at the least paid hours. Times are in minutes since midnight. */
import { sum } from "../../numerics/sum.js";
import { quote } from "../../support/checks.js";
import { LimitError } from "../../support/limit-error.js";
import { grouped } from "../../support/number-text.js";
import { phaseOf } from "../calendar.js";
import { MINUTES_A_DAY } from "../day.js";
import type { StaffingPlan } from "../plans/plan.js";
import { clock } from "../wording.js";
import { leastCover, type Need } from "./cover.js";
import { checkRules, isWorking, paidMinutes, patternsOf } from "./patterns.js";
import type { Pattern, ShiftRules } from "./patterns.js";

/** People who start, break and end together. One that runs past midnight ends after 1,440. */
export interface RosteredShift extends Pattern {
  readonly people: number;
  /** Of all those people. */
  readonly paidHours: number;
}

/** The shifts that cover a plan, as `planShifts` gives them. */
export interface Roster {
  /** Those that start on the day, in order. */
  readonly shifts: RosteredShift[];
  /** The fewest who are on shift, and not on their break, during each of the plan's intervals. */
  readonly onShift: number[];
  /** Those left serving after the plan's shrinkage. Give these to `evaluatePlan` or `replayPlan`. */
  readonly servers: number[];
  readonly paidHours: number;
  /** 0 if no roster is cheaper. If the search was cut short, the most by which one might be, as a share. */
  readonly gap: number;
}

const MOST_PATTERNS = 20_000;

interface Column extends Pattern {
  plan: StaffingPlan;
}

/** For each interval, who can be working at each moment when their number may fall. */
function needsOf(
  plan: StaffingPlan,
  before: StaffingPlan | undefined,
  columns: Column[],
): Need[][] {
  const near = columns.flatMap((column, k) =>
    column.plan === plan || column.plan === before ? k : [],
  );
  const falls = new Set(
    near.flatMap((k) =>
      [columns[k].end, columns[k].breakStart ?? 0].map((t) => phaseOf(t, MINUTES_A_DAY)),
    ),
  );
  const working = (time: number): number[] =>
    near.filter(
      (k) =>
        (columns[k].plan === plan && isWorking(columns[k], time)) ||
        (columns[k].plan === before && isWorking(columns[k], time + MINUTES_A_DAY)),
    );
  return plan.intervals.map(({ start, end, rostered }) =>
    [start, ...[...falls].filter((time) => time > start && time < end)].map((time) => {
      const able = working(time);
      if (able.length > 0) return { columns: able, least: rostered };
      throw new RangeError(
        `No shift can be working at ${clock(time)}, when staff are needed. Allow more starts, or another length.`,
      );
    }),
  );
}

const divisor = (a: number, b: number): number => (b === 0 ? a : divisor(b, a % b));

async function coverDays(
  week: readonly (StaffingPlan | undefined)[],
  rules: ShiftRules,
): Promise<Map<StaffingPlan, Roster>> {
  const plans = [...new Set(week)].filter((plan) => plan !== undefined);
  const daysBefore = (plan: StaffingPlan): (StaffingPlan | undefined)[] => [
    ...new Set(week.filter((_, d) => week[(d + 1) % week.length] === plan)),
  ];
  // Where the day before is of another kind, its night may not reach into this day's morning.
  const starts =
    rules.starts ?? (new Set(week).size > 1 ? [{ start: 0, end: MINUTES_A_DAY }] : undefined);
  const columns = plans.flatMap((plan) =>
    patternsOf(plan.intervals, { ...rules, starts }).map((pattern) => ({ ...pattern, plan })),
  );
  if (columns.length > MOST_PATTERNS) {
    throw new LimitError(
      `The rules allow ${grouped(columns.length)} different shifts; the limit is ${grouped(MOST_PATTERNS)}. Allow fewer lengths or starts, or use longer intervals.`,
    );
  }
  const needs = plans.map((plan) =>
    daysBefore(plan).map((before) => needsOf(plan, before, columns)),
  );
  const repeats = columns.map(({ plan }) => week.filter((day) => day === plan).length);
  const minutes = columns.map((column, k) => repeats[k] * paidMinutes(column));
  const unit = minutes.reduce(divisor);
  const costs = minutes.map((each) => each / unit);
  const { counts, bound } = await leastCover(costs, repeats, needs.flat(3));
  const gap = 1 - bound / sum(counts.map((count, k) => count * costs[k]));

  const rosterOf = (plan: StaffingPlan, p: number): Roster => {
    const shifts = columns
      .flatMap(({ plan: owner, ...pattern }, k) =>
        owner === plan && counts[k] > 0
          ? { ...pattern, people: counts[k], paidHours: (counts[k] * paidMinutes(pattern)) / 60 }
          : [],
      )
      .sort((a, b) => a.start - b.start || a.end - b.end);
    const present = (need: Need): number => sum(need.columns.map((k) => counts[k]));
    const onShift = plan.intervals.map((_, i) =>
      Math.min(...needs[p].flatMap((day) => day[i].map(present))),
    );
    const servers = onShift.map((people) => Math.floor(people * (1 - plan.shrinkage) + 1e-9));
    return {
      shifts,
      onShift,
      servers,
      paidHours: sum(shifts.map((shift) => shift.paidHours)),
      gap,
    };
  };
  return new Map(plans.map((plan, p) => [plan, rosterOf(plan, p)]));
}

/**
 * Shifts for plans that follow one another and then repeat, such as Monday to Sunday, so that a night
 * shift covers the next morning. `undefined` is a closed day. Days with the same plan share a roster.
 */
export async function planShiftsForWeek(
  week: readonly (StaffingPlan | undefined)[],
  rules: ShiftRules,
): Promise<(Roster | undefined)[]> {
  checkRules(rules);
  const plans = [...new Set(week)].filter((plan) => plan !== undefined);
  const overnight = plans.some((plan) =>
    patternsOf(plan.intervals, rules).some(
      ({ end }) =>
        end > MINUTES_A_DAY + Math.min(...plans.map(({ intervals }) => intervals[0].start)),
    ),
  );
  const rosters = new Map<StaffingPlan | undefined, Roster>();
  // Days that no shift links are far quicker to solve apart.
  for (const days of overnight ? [week] : plans.map((plan) => [plan]))
    for (const [plan, roster] of await coverDays(days, rules)) rosters.set(plan, roster);
  return week.map((plan) => rosters.get(plan));
}

/**
 * The shifts that keep at least the plan's `rostered` people on duty throughout each interval, for
 * the least paid hours. The day repeats, so a night shift covers the same day's early hours. In a
 * browser it needs an import map that names `highs`.
 * @example (await planShifts(plan, { lengths: [480, 240], unpaidBreak: 30 })).paidHours
 */
export async function planShifts(plan: StaffingPlan, rules: ShiftRules): Promise<Roster> {
  if (!Array.isArray(plan?.intervals) || !(plan.shrinkage >= 0)) {
    throw new TypeError(
      `plan is ${quote(plan)}; it must be a plan, such as timeVaryingPlan gives.`,
    );
  }
  const [roster] = await planShiftsForWeek([plan], rules);
  return roster as Roster;
}
