/** What an assessment found, in a planner's words. */
import type { ArrivalLog } from "../../lib/staffing/arrival-log.js";
import type { PoissonTests } from "../../lib/staffing/demand/dispersion.js";
import { pooled, type Replay } from "../../lib/staffing/replay/replay.js";
import {
  arrivalsADay,
  type GroupAssessment,
  type Assessment,
} from "../../lib/staffing/assessment.js";
import { clock, counted, duration, figures, listed, percent } from "../../lib/staffing/wording.js";
import type { StaffingPlan } from "../../lib/staffing/plans/plan.js";
import { quote } from "../../lib/support/checks.js";
import { sum } from "../../lib/numerics/sum.js";
import { level } from "./tables.js";
import { section } from "./terminal.js";

const PROBLEMS_SHOWN = 10;
/** A spread, over the mean, that is twice what the exponential law has. */
const WILD_SERVICES = 2;
const OVERRULE = "To choose the days and hours yourself, use --all-days, --exclude and --open.";
const ROLE_NAMES = { time: "time", date: "date", count: "count", duration: "service time" };

export function reading(log: ArrivalLog): string {
  const { layout, counts, times, resolution, problems } = log;
  const arrivals = counted(Math.round(counts ? sum(counts) : times.length), "arrival");
  const shape =
    layout === "arrivals"
      ? ""
      : `, ${layout === "grid" ? "in a grid of" : "as"} counts every ${duration(resolution)}`;
  const roles = Object.entries(ROLE_NAMES).flatMap(([role, name]) => {
    const column = log.columns[role as keyof typeof ROLE_NAMES];
    return column === undefined ? [] : [`${quote(column)} for the ${name}`];
  });
  if (layout === "grid") roles.push(`a column for each ${log.columns.time ? "day" : "interval"}`);
  const unread = problems
    .slice(0, PROBLEMS_SHOWN)
    .map(({ line, message }) => `Could not read line ${line}: ${message}.`);
  if (problems.length > PROBLEMS_SHOWN)
    unread.push(
      `bad-rows.csv will list these and ${figures(problems.length - PROBLEMS_SHOWN)} more.`,
    );
  return section(`Read ${log.name}: ${arrivals}${shape}`, [
    `Columns used: ${listed(roles)}.`,
    ...log.warnings,
    ...unread,
  ]);
}

export function setting({ demand, options: { goal, patience } }: Assessment): string {
  const cap = goal.maxOccupancy
    ? `, with staff busy at most ${percent(goal.maxOccupancy)} of the time`
    : "";
  const aim = `${Number((100 * goal.target).toPrecision(6))}% served ${goal.within > 0 ? `within ${duration(goal.within)}` : "at once"}`;
  return section(`Goal: ${aim}, in every interval${cap}`, [
    patience
      ? `Those who wait give up after ${duration(patience)} on average (Erlang A), and then count as missed.`
      : "Nobody is assumed to give up (Erlang C). If people do, say how soon with --patience.",
    ...demand.notes,
    ...(demand.notes.length > 0 ? [OVERRULE] : []),
  ]);
}

function arrivalFindings({ intervals, days, bunching }: PoissonTests): string[] {
  const times = (index: number): string => `${figures(index, index < 2 ? 2 : 1)} times`;
  const points: string[] = [];
  if (intervals === undefined)
    points.push(
      "Arrivals: there are too few days to test whether they are purely random (Poisson).",
    );
  else if (intervals.verdict === "poisson")
    points.push(
      "Arrivals: yes. From day to day they vary as much as pure chance (Poisson) would make them.",
    );
  else if (intervals.verdict === "underdispersed") {
    points.push(
      `Arrivals: no, they are steadier than pure chance (Poisson), with ${times(intervals.index)} its variance, as appointments are. The plan is on the safe side.`,
    );
  } else {
    points.push(
      `Arrivals: no, they are overdispersed. From day to day an interval's count has ${times(intervals.index)} the variance of pure chance (Poisson).`,
    );
  }
  if (days?.verdict === "overdispersed")
    points.push(
      `Whole days run busy or quiet: their totals have ${times(days.index)} the variance of pure chance.`,
    );
  if (bunching?.verdict === "overdispersed")
    points.push(
      `People also come in bunches: from minute to minute the variance is ${times(bunching.index)} that of pure chance.`,
    );
  return points;
}

function serviceFindings({ serviceFit: fit, log, options }: Assessment): string[] {
  const scaled =
    options.serviceTime && log.serviceTimes
      ? " The replay scales the file's times to --service-time."
      : "";
  if (fit === undefined)
    return [
      `Service times: the file does not time enough single services to test them, so they are assumed exponential.${scaled}`,
    ];
  const facts = `mean ${duration(fit.mean)}, median ${duration(fit.median)}`;
  if (fit.exponential.fits)
    return [`Service times: yes, the exponential law fits (${facts}).${scaled}`];
  const spread = `their spread is ${figures(fit.variation, 1)} times their mean, where the formulas assume 1`;
  const tail =
    fit.longestShare > 0.1
      ? ` The longest 1% bring ${percent(fit.longestShare)} of the work: check that they are real.`
      : "";
  const other = fit.lognormal?.fits ? " A lognormal law does fit." : "";
  return [
    `Service times: no, they are not exponential (${facts}); ${spread}.${other}${tail}${scaled}`,
  ];
}

export function assumptions(assessment: Assessment): string {
  return section("Do the data behave as the formulas assume?", [
    ...arrivalFindings(assessment.demand.poisson),
    ...serviceFindings(assessment),
  ]);
}

/** A mean over the groups, each counted as often as it was seen, and by its arrivals if asked. */
function typical(
  groups: GroupAssessment[],
  value: (group: GroupAssessment) => number,
  byArrivals = false,
): number {
  const weights = groups.map(
    ({ group }) => group.days.length * (byArrivals ? arrivalsADay(group) : 1),
  );
  return sum(groups.map((group, g) => weights[g] * value(group))) / sum(weights);
}

function hoursADay(
  groups: GroupAssessment[],
  plan: (group: GroupAssessment) => StaffingPlan | undefined,
): number {
  return typical(groups, (group) => plan(group)?.rosteredHours ?? 0);
}

function erlangFinding({ groups, options: { goal } }: Assessment): string {
  const all = groups.flatMap(({ group, erlang }) =>
    erlang.intervals.map((interval) => ({ ...interval, name: group.name })),
  );
  const missed = all
    .filter(({ serviceLevel }) => serviceLevel < goal.target)
    .sort((a, b) => a.serviceLevel - b.serviceLevel);
  const opening = `The usual Erlang calculation takes ${figures(
    hoursADay(groups, ({ erlang }) => erlang),
    1,
  )} staff hours a day`;
  if (missed.length === 0) return `${opening}, and meets the target in every interval.`;
  const [{ serviceLevel, start, name }] = missed;
  return (
    `${opening}, and misses the target in ${missed.length} of ${counted(all.length, "interval")}, at worst ${level(serviceLevel)} (${name}, ${clock(start)}). ` +
    "It forgets those still being served, or still waiting, from the interval before."
  );
}

function planFinding({ groups, options: { goal } }: Assessment): string {
  const simulated = groups.flatMap((group) => group.simulated.intervals);
  const short = simulated.filter(
    ({ mean, standardError }) => mean + 4 * standardError < goal.target,
  ).length;
  const days = counted(sum(groups.map((group) => group.simulatedDays)), "simulated day");
  const check =
    short === 0
      ? `${days} confirm it: no interval falls short by more than chance.`
      : `But over ${days}, ${counted(short, "interval")} fell short by more than chance.`;
  return `The plan takes ${figures(
    hoursADay(groups, ({ plan }) => plan),
    1,
  )} staff hours a day. It meets the goal in every interval, and would miss it with one person fewer in any. ${check}`;
}

function busyFinding({ groups, demand: { busyFactor } }: Assessment): string[] {
  if (busyFactor === 1) return [];
  const strained = typical(groups, ({ busy }) => busy?.strained.serviceLevel ?? 0, true);
  const [usual, needed] = [
    hoursADay(groups, ({ plan }) => plan),
    hoursADay(groups, ({ busy }) => busy?.plan),
  ];
  return [
    `That holds for a usual day. One interval in ten runs at least ${percent(busyFactor - 1)} busier, and on a whole day like that the plan serves ${level(strained)} in time. ` +
      `The busy-day plan meets the goal even then, for ${figures(needed, 1)} hours a day (${percent(needed / usual - 1)} more).`,
  ];
}

function replayFinding({ groups, options: { goal } }: Assessment): string {
  const of = (kind: "erlang" | "plan" | "busy"): Replay[] =>
    groups.flatMap(({ replays }) => replays?.[kind] ?? []);
  const [plan, erlang, busy] = [of("plan"), of("erlang"), of("busy")].map(
    (replays) => pooled(replays).serviceLevel,
  );
  if (plan === null || erlang === null)
    return "There are too few days to keep some back and replay them, so the plan is untried on real arrivals.";
  const days = of("plan")
    .flatMap((replay) => replay.days)
    .flatMap(({ serviceLevel }) => serviceLevel ?? []);
  const range =
    days.length > 1
      ? `, from ${level(Math.min(...days))} to ${level(Math.max(...days))} by day, and ${days.filter((share) => share >= goal.target).length} of the ${days.length} days reached the target`
      : "";
  return (
    `Built again without the last ${days.length > 1 ? `${days.length} days` : "day"} and replayed on the real arrivals, the plan served ${level(plan)} in time${range}. ` +
    `Erlang's served ${level(erlang)}${busy === null ? "" : `, and the busy-day plan ${level(busy)}`}.`
  );
}

function caution({ serviceFit, groups }: Assessment): string[] {
  if (!serviceFit || serviceFit.variation < WILD_SERVICES || !groups.some(({ replays }) => replays))
    return [];
  return [
    "With service times this uneven, believe the replay before the model. If the long ones are another kind of work, plan for them in a file of their own.",
  ];
}

export function verdict(assessment: Assessment): string {
  return section("What to expect", [
    erlangFinding(assessment),
    planFinding(assessment),
    ...busyFinding(assessment),
    replayFinding(assessment),
    ...caution(assessment),
  ]);
}
