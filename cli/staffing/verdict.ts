/** What to expect of each plan, in a planner's words. */
import { sum } from "../../lib/numerics/sum.js";
import type { Assessment } from "../../lib/staffing/assessment.js";
import { BREAK_AFTER } from "../../lib/staffing/shifts/patterns.js";
import { clock, duration, figures, listed, percent } from "../../lib/staffing/wording.js";
import { counted } from "../../lib/support/number-text.js";
import { outcomes, typical, type Outcome } from "./outcomes.js";
import { level } from "./tables.js";
import type { Block } from "./terminal.js";

/** A spread, over the mean, that is twice what the exponential law has. */
const WILD_SERVICES = 2;
/** In a large centre, this much more demand takes many points off the service level. */
const NOTABLE_CHANGE = 0.02;

function hoursOf({ staffHours, rosteredHours }: Outcome): string {
  const rostered = rosteredHours > staffHours ? ` (${figures(rosteredHours, 1)} rostered)` : "";
  return `${figures(staffHours, 1)} staff hours a day${rostered}`;
}

function erlangFinding({ groups, options: { goal } }: Assessment, outcome: Outcome): string {
  const all = groups.flatMap(({ group, erlang }) =>
    erlang.intervals.map((interval) => ({ ...interval, name: group.name })),
  );
  const missed = all
    .filter(({ serviceLevel }) => serviceLevel < goal.target)
    .sort((a, b) => a.serviceLevel - b.serviceLevel);
  const opening = `The usual Erlang calculation takes ${hoursOf(outcome)}`;
  if (missed.length === 0) return `${opening}, and meets the target in every interval.`;
  const [{ serviceLevel, start, name }] = missed;
  return (
    `${opening}, and misses the target in ${missed.length} of ${counted(all.length, "interval")}, at worst ${level(serviceLevel)} (${name}, ${clock(start)}). ` +
    "It forgets those still being served, or still waiting, from the interval before."
  );
}

function planFinding({ groups, options: { goal } }: Assessment, outcome: Outcome): string {
  const short = groups
    .flatMap((group) => group.simulated.intervals)
    .filter(({ mean, standardError }) => mean + 4 * standardError < goal.target).length;
  const days = counted(sum(groups.map((group) => group.simulatedDays)), "simulated day");
  const check =
    short === 0
      ? `${days} confirm it: no interval falls short by more than chance.`
      : `But over ${days}, ${counted(short, "interval")} fell short by more than chance.`;
  const claim = groups.some(({ day }) => day.services)
    ? "by a model that is approximate for these service times"
    : "and would miss it with one person fewer in any";
  return `The plan takes ${hoursOf(outcome)}. On average it meets the goal in every interval, ${claim}. ${check}`;
}

function riskFindings(
  { groups, demand, shareOfDays }: Assessment,
  usual: Outcome,
  reliable?: Outcome,
): string[] {
  const varies = groups.some(({ day }) => day.variation.days + day.variation.intervals > 0);
  const missing = typical(groups, ({ missProbability }) => missProbability);
  const cause = varies ? "Days vary more than chance allows, so" : "By chance alone,";
  const often =
    missing < 0.025 ? "hardly any days" : `about ${percent(Math.round(20 * missing) / 20)} of days`;
  const risk = `${cause} the plan will miss the target for the whole day on ${often}.`;
  if (reliable === undefined)
    return [`${risk} To miss less often, give --share-of-days, such as 90%.`];
  const more = percent(reliable.staffHours / usual.staffHours - 1);
  const offer = `${risk} To meet it on ${percent(shareOfDays)} of days (--share-of-days) takes ${hoursOf(reliable)}, which is ${more} more.`;
  if (demand.busyFactor === 1) return [offer];
  const busy = figures(
    typical(groups, (group) => group.busy?.serverHours),
    1,
  );
  return [
    offer,
    `One interval in ten runs at least ${percent(demand.busyFactor - 1)} busier than usual. plan.csv also has a busy-day plan for that much more all day, of ${busy} staff hours.`,
  ];
}

function replayFinding(
  { groups, options: { goal } }: Assessment,
  [erlang, plan]: Outcome[],
): string {
  if (plan.replayed === null || erlang.replayed === null)
    return "There are too few days to keep some back and replay them, so the plan is untried on real arrivals.";
  const { days } = plan;
  const came = sum(groups.map(({ replays }) => replays?.plan?.arrivals ?? 0));
  const change = came / sum(groups.map(({ replays }) => replays?.expectedArrivals ?? 0)) - 1;
  const drift =
    Math.abs(change) < NOTABLE_CHANGE
      ? ""
      : ` ${percent(Math.abs(change))} ${change > 0 ? "more came than expected, which counts against" : "fewer came than expected, which flatters"} every plan.`;
  const range =
    days.length > 1
      ? `, from ${level(Math.min(...days))} to ${level(Math.max(...days))} by day`
      : "";
  return (
    `Built again without the last ${days.length > 1 ? `${days.length} days` : "day"} and replayed on the real arrivals, the plan served ${level(plan.replayed)} in time${range}. ` +
    `That ${plan.replayed >= goal.target ? "meets" : "is short of"} the target. Erlang's served ${level(erlang.replayed)}.${drift}`
  );
}

function caution({ serviceFit, groups }: Assessment): string[] {
  if (!serviceFit || serviceFit.variation < WILD_SERVICES || !groups.some(({ replays }) => replays))
    return [];
  return [
    "With service times this uneven, believe the replay before the model. If the long ones are another kind of work, plan for them apart with --where.",
  ];
}

export function verdict(assessment: Assessment): Block {
  const all = outcomes(assessment);
  const [erlang, plan] = all;
  const points = [
    erlangFinding(assessment, erlang),
    planFinding(assessment, plan),
    ...riskFindings(
      assessment,
      plan,
      all.find(({ kind }) => kind === "reliable"),
    ),
    replayFinding(assessment, all),
    ...caution(assessment),
  ];
  return { heading: "What to expect", points };
}

/** What the shifts cost and give; nothing if none were asked for. */
export function shiftVerdict(assessment: Assessment): Block[] {
  const { groups, options } = assessment;
  const all = outcomes(assessment);
  const [shifts, covered] = [all[all.length - 1], all[options.shareOfDays === undefined ? 1 : 2]];
  if (options.shifts === undefined) return [];
  const { lengths, unpaidBreak, breakAfter = BREAK_AFTER } = options.shifts;
  const gap = Math.max(...groups.map(({ roster }) => roster?.gap ?? 0));
  const replayed =
    shifts.replayed === null ? "" : `, and served ${level(shifts.replayed)} in the replay`;
  const points = [
    `Shifts of ${listed(lengths.map(duration))} cover ${covered.kind === "plan" ? "the plan" : `the ${covered.name.toLowerCase()}`} for ${figures(shifts.paidHours ?? 0, 1)} paid hours a day, against the ${figures(covered.rosteredHours, 1)} that it needs. ` +
      (gap === 0
        ? "No such shifts cost less."
        : `The search was cut short; the cheapest shifts cost at most ${percent(Math.ceil(1000 * gap) / 1000, 1)} less.`),
    `They serve ${level(shifts.promised)} in time on a usual day${replayed}.`,
  ];
  const longest = Math.max(...lengths);
  if (
    groups.some(
      ({ group: { intervals } }) =>
        intervals[intervals.length - 1].end - intervals[0].start < Math.min(...lengths),
    )
  )
    points.push(
      "Even the shortest shift is longer than the opening hours, so some paid time falls outside them.",
    );
  if (unpaidBreak && longest <= breakAfter)
    points.push(
      `No shift is longer than ${duration(breakAfter)}, so none has the break. Change that with --break-after.`,
    );
  else if (unpaidBreak) {
    const twice = options.goal.shrinkage
      ? " The shifts cover for it, so leave it out of --shrinkage."
      : "";
    points.push(
      `Each shift longer than ${duration(breakAfter)} includes an unpaid break of ${duration(unpaidBreak)}.${twice}`,
    );
  }
  return [{ heading: "The shifts", points }];
}
