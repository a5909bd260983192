/** What was read and what was assumed, in a planner's words. */
import type { ArrivalLog } from "../../lib/staffing/arrival-log.js";
import type { PoissonTests } from "../../lib/staffing/demand/dispersion.js";
import type { Assessment } from "../../lib/staffing/assessment.js";
import { duration, figures, listed, percent } from "../../lib/staffing/wording.js";
import { quote } from "../../lib/support/checks.js";
import { counted } from "../../lib/support/number-text.js";
import { sum } from "../../lib/numerics/sum.js";
import type { Block } from "./terminal.js";

const PROBLEMS_SHOWN = 10;
const OVERRULE = "To choose the days and hours yourself, use --all-days, --exclude and --open.";
const ROLE_NAMES = { time: "time", date: "date", count: "count", duration: "service time" };

export function reading(log: ArrivalLog): Block {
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
  return {
    heading: `Read ${log.name}: ${arrivals}${shape}`,
    points: [`Columns used: ${listed(roles)}.`, ...log.warnings, ...unread],
  };
}

export function setting({ demand, options: { goal, patience } }: Assessment): Block {
  const cap = goal.maxOccupancy
    ? `, with staff busy at most ${percent(goal.maxOccupancy)} of the time`
    : "";
  const aim = `${Number((100 * goal.target).toPrecision(6))}% served ${goal.within > 0 ? `within ${duration(goal.within)}` : "at once"}`;
  return {
    heading: `Goal: ${aim}, in every interval${cap}`,
    points: [
      patience
        ? `Those who wait give up after ${duration(patience)} on average (Erlang A), and then count as missed.`
        : "Nobody is assumed to give up (Erlang C). If people do, say how soon with --patience.",
      ...demand.notes,
      ...(demand.notes.length > 0 ? [OVERRULE] : []),
    ],
  };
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

function serviceInPlan({ groups, log, options }: Assessment): string[] {
  if (options.serviceTime && log.serviceTimes)
    return [
      "The plan has one mean service time, from --service-time. Leave that out to plan for the file's own times.",
    ];
  const services = groups.flatMap(({ day }) => day.services ?? []);
  const differ = groups.some(({ day }) =>
    day.services?.some(({ mean }) => mean !== day.services?.[0].mean),
  );
  const means = services.map(({ mean }) => mean);
  const uses = [
    ...(differ
      ? [
          `each interval's own mean service time, from ${duration(Math.min(...means))} to ${duration(Math.max(...means))}`,
        ]
      : []),
    ...(services.some(({ times }) => times) ? ["the real spread of the file's times"] : []),
  ];
  return uses.length > 0 ? [`The plan uses ${uses.join(", and ")}.`] : [];
}

export function assumptions(assessment: Assessment): Block {
  return {
    heading: "Do the data behave as the formulas assume?",
    points: [
      ...arrivalFindings(assessment.demand.poisson),
      ...serviceFindings(assessment),
      ...serviceInPlan(assessment),
    ],
  };
}
