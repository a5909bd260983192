/** Figures of demand, staff and service level, with a panel for each group of days. */
import type { GroupAssessment, Assessment } from "../../lib/staffing/assessment.js";
import { duration, percent } from "../../lib/staffing/wording.js";
import type { DemandInterval } from "../../lib/staffing/day.js";
import { lineChart, panels, type LineChartOptions, type Spec } from "../../lib/plot/index.js";

export interface StaffFigure {
  id: string;
  caption: string;
  spec: Spec;
}

type Row = Record<string, string | number | null>;

/** Both ends of each interval, with a break in the line wherever the door is shut. */
function steps<Interval extends DemandInterval>(
  intervals: Interval[],
  plan: string,
  values: (interval: Interval) => Record<string, number>,
): Row[] {
  return intervals.flatMap((interval, i) => {
    const row = { plan, minute: interval.start, ...values(interval) };
    const blank = Object.fromEntries(Object.keys(values(interval)).map((key) => [key, null]));
    const next = intervals[i + 1]?.start;
    if (next === interval.end) return [row];
    const closing = { ...row, minute: interval.end };
    return next === undefined
      ? [row, closing]
      : [row, closing, { plan, minute: interval.end + 0.01, ...blank }];
  });
}

function byGroup(
  { groups }: Assessment,
  rows: (group: GroupAssessment) => Row[],
  options: Omit<LineChartOptions, "x">,
): Spec {
  const all = groups.flatMap(({ group }) => group.intervals);
  const xDomain = [
    Math.min(...all.map(({ start }) => start)),
    Math.max(...all.map(({ end }) => end)),
  ];
  const data = groups.map(rows);
  const top = Math.max(...data.flat().map((row) => Number(row[options.band?.[1] ?? options.y])));
  const shared = {
    x: "minute",
    xTitle: "Time of day",
    xFormat: "clockMinutes",
    xDomain,
    yDomain: [0, top * 1.05],
    step: true,
  } as const;
  const height = groups.length > 2 ? 130 : undefined;
  const charts = groups.map(({ group }, g) =>
    lineChart(data[g], { ...shared, ...options, title: group.name, height }),
  );
  return charts.length === 1 ? charts[0] : panels(charts, { columns: 2 });
}

export function staffFigures(assessment: Assessment): StaffFigure[] {
  const { target, within } = assessment.options.goal;
  const demand = ({ group }: GroupAssessment): Row[] =>
    steps(group.intervals, "Usual", ({ arrivalRate, low, high }) => ({
      arrivals: 60 * arrivalRate,
      low: 60 * low,
      high: 60 * high,
    }));
  const staff = ({ plan, erlang, reliable, shifts }: GroupAssessment): Row[] =>
    Object.entries({
      Plan: plan,
      Erlang: erlang,
      [`${percent(assessment.shareOfDays)} of days`]: reliable,
      Shifts: shifts,
    }).flatMap(([name, each]) =>
      steps(each?.intervals ?? [], name, ({ servers }) => ({ servers })),
    );
  const levels = ({ plan, erlang }: GroupAssessment): Row[] =>
    Object.entries({ Plan: plan, Erlang: erlang }).flatMap(([name, each]) =>
      steps(each.intervals, name, ({ serviceLevel }) => ({ serviceLevel })),
    );
  return [
    {
      id: "demand",
      caption: `Arrivals an hour in ${assessment.log.name}, with 95% confidence intervals for the mean.`,
      spec: byGroup(assessment, demand, {
        y: "arrivals",
        yTitle: "Arrivals an hour",
        band: ["low", "high"],
      }),
    },
    {
      id: "staff",
      caption: `Staff on duty to serve ${percent(target)} within ${duration(within)}, before shrinkage.`,
      spec: byGroup(assessment, staff, { y: "servers", yTitle: "Staff on duty", series: "plan" }),
    },
    {
      id: "service-level",
      caption: `The share served within ${duration(within)} in each interval of a usual day, under the time-varying model.`,
      spec: byGroup(assessment, levels, {
        y: "serviceLevel",
        yTitle: "Served in time",
        series: "plan",
        yFormat: "percent",
        yDomain: [0, 1],
        rules: [{ y: target, label: "Target" }],
      }),
    },
  ];
}
