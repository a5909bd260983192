/** An assessment's tables, for the terminal and the report. */
import { sum } from "../../lib/numerics/sum.js";
import type { Assessment, GroupAssessment } from "../../lib/staffing/assessment.js";
import { arrivalsADay } from "../../lib/staffing/day.js";
import type { Replay } from "../../lib/staffing/replay/replay.js";
import { clock, duration, figures, percent, shiftClock, span } from "../../lib/staffing/wording.js";
import { counted } from "../../lib/support/number-text.js";
import type { Grid } from "../../lib/support/text-table.js";
import { busiest, outcomes } from "./outcomes.js";
import type { Block } from "./terminal.js";

/** A heading, and the cell for each row. */
export type Column<Row, Cell = string> = [heading: string, cell: (row: Row) => Cell];

/** Rounded down, so that a miss never shows as the target. */
export function level(share: number): string {
  return percent(Math.floor(share * 100 + 1e-9) / 100);
}

function laidOut<Row>(rows: Row[], columns: (Column<Row> | false)[]): Grid {
  const shown = columns.filter((column) => column !== false);
  return {
    headings: shown.map(([heading]) => heading),
    rows: rows.map((row) => shown.map(([, cell]) => cell(row))),
    numeric: shown.map((_, column) => column > 0),
  };
}

/** The busiest group's day in full. */
export function dayTable({ groups, options: { goal }, shareOfDays }: Assessment): Block {
  const { group, day, erlang, plan, reliable, roster } = busiest(groups);
  const means = day.services?.map(({ mean }) => duration(mean)) ?? [];
  const rows = plan.intervals.map((interval, i) => ({
    ...interval,
    i,
    usual: erlang.intervals[i],
  }));
  const flagged = (share: number): string => level(share) + (share < goal.target ? " *" : "  ");
  const table = laidOut(rows, [
    ["Interval", span],
    ["Usual\narrivals", (row) => figures(row.arrivalRate * (row.end - row.start), 1)],
    new Set(means).size > 1 && ["Service\ntime", (row) => means[row.i]],
    ["Erlang\nstaff", (row) => figures(row.usual.servers)],
    ["Erlang\nin time", (row) => flagged(row.usual.serviceLevel)],
    ["PLAN\nstaff", (row) => figures(row.servers)],
    ["Plan\nin time", (row) => level(row.serviceLevel)],
    ["Time\nbusy", (row) => percent(row.occupancy)],
    Boolean(goal.shrinkage) && ["PLAN\nto roster", (row) => figures(row.rostered)],
    reliable !== undefined && [
      `${percent(shareOfDays)} of\ndays`,
      (row) => figures(reliable.servers[row.i]),
    ],
    roster !== undefined && ["On\nshift", (row) => figures(roster.onShift[row.i])],
  ]);
  return {
    heading: `${group.name}${groups.length > 1 ? " (the busiest)" : ""}, in full`,
    grid: table,
    points: [
      '"Erlang" is what the usual calculators advise; * marks where it misses the target.' +
        (reliable
          ? ` "${percent(shareOfDays)} of days" is the staff who meet the target on that share of days.`
          : ""),
    ],
  };
}

/** The people to roster in each interval of each group. */
export function weekTable({ groups, demand, options }: Assessment): Block {
  const { origin } = groups[0].group.slots;
  const startOf = (minute: number): number => minute - ((minute - origin) % demand.interval);
  const all = groups.flatMap(({ plan }) => plan.intervals);
  const starts = [...new Set(all.map(({ start }) => startOf(start)))];
  const openPart = (slot: number): string => {
    const open = all.filter(({ start }) => startOf(start) === slot);
    return span({
      start: Math.min(...open.map(({ start }) => start)),
      end: Math.max(...open.map(({ end }) => end)),
    });
  };
  const table = laidOut(
    starts.sort((a, b) => a - b),
    [
      ["Interval", openPart],
      ...groups.map(({ group, plan }): Column<number> => [
        group.name,
        (start) => {
          const interval = plan.intervals.find((open) => startOf(open.start) === start);
          return interval ? figures(interval.rostered) : "closed";
        },
      ]),
    ],
  );
  return {
    heading: `The plan: ${options.goal.shrinkage ? "staff to roster, with shrinkage" : "staff on duty"}`,
    grid: table,
  };
}

export function summaryTable({ groups, demand, options }: Assessment): Block {
  const replayed = (replay?: Replay): string =>
    typeof replay?.serviceLevel === "number" ? level(replay.serviceLevel) : "-";
  const anyReplay = groups.some(({ replays }) => replays);
  const table = laidOut<GroupAssessment>(groups, [
    ["", ({ group }) => group.name],
    ["Days\nseen", ({ group }) => figures(group.days.length)],
    ["Arrivals\na day", ({ group }) => figures(arrivalsADay(group))],
    ["Service\ntime", ({ day }) => duration(1 / day.serviceRate)],
    ["Staff\nhours", ({ plan }) => figures(plan.serverHours, 1)],
    Boolean(options.goal.shrinkage) && [
      "Rostered\nhours",
      ({ plan }) => figures(plan.rosteredHours, 1),
    ],
    ["In time,\npromised", ({ plan }) => level(plan.serviceLevel)],
    [
      "In time,\nsimulated",
      ({ simulated: { serviceLevel } }) =>
        `${level(serviceLevel.mean)} ±${figures(100 * serviceLevel.halfWidth, 1)}`,
    ],
    anyReplay && ["In time,\nreplayed", ({ replays }) => replayed(replays?.plan)],
    Boolean(options.patience) && ["Give\nup", ({ plan }) => percent(plan.abandonProbability, 1)],
  ]);
  return {
    heading: `The plan, day by day (in ${duration(demand.interval)} intervals)`,
    grid: table,
  };
}

/** Each kind of plan: its hours, what it promises, and what it gave on days that it had not seen. */
export function comparisonTable(assessment: Assessment): Block {
  const rows = outcomes(assessment);
  const hours = (value?: number): string => (value === undefined ? "-" : figures(value, 1));
  const { shrinkage } = assessment.options.goal;
  const replayed = rows.some((row) => row.replayed !== null);
  const grid = laidOut(rows, [
    ["", (row) => row.name],
    ["Staff\nhours", (row) => hours(row.staffHours)],
    Boolean(shrinkage) && ["Rostered\nhours", (row) => hours(row.rosteredHours)],
    rows.some((row) => row.paidHours) && ["Paid\nhours", (row) => hours(row.paidHours)],
    ["In time,\npromised", (row) => level(row.promised)],
    replayed && [
      "In time,\nreplayed",
      (row) => (row.replayed === null ? "-" : level(row.replayed)),
    ],
    replayed && ["Days on\ntarget", (row) => `${row.daysMet} of ${row.days.length}`],
  ]);
  const points = [
    "Hours are for an average day. Staff hours are spent serving or ready to serve" +
      (shrinkage
        ? `; rostered hours add ${percent(shrinkage)} shrinkage.`
        : ", with nothing for breaks or absence (--shrinkage).") +
      (replayed
        ? " For the replay, each plan was built again without the last quarter of the days, and then met those days' real arrivals."
        : ""),
  ];
  return { heading: "Promised and replayed", grid, points };
}

/** One group's shifts. */
export function shiftTable({ group, roster }: GroupAssessment): Block {
  const shifts = roster?.shifts ?? [];
  const grid = laidOut(shifts, [
    ["Shift", ({ start, end }) => `${clock(start)}–${shiftClock(end)}`],
    ["Length", ({ start, end }) => `${Number(((end - start) / 60).toFixed(2))} h`],
    shifts.some(({ breakStart }) => breakStart !== undefined) && [
      "Break",
      ({ breakStart, breakEnd = 0 }) =>
        breakStart === undefined ? "-" : `${shiftClock(breakStart)}–${shiftClock(breakEnd)}`,
    ],
    ["People", ({ people }) => figures(people)],
    ["Paid hours", ({ paidHours }) => figures(paidHours, 1)],
  ]);
  const people = counted(sum(shifts.map((shift) => shift.people)), "shift");
  return {
    heading: `${group.name}: ${people}, ${figures(roster?.paidHours ?? 0, 1)} paid hours`,
    grid,
  };
}
