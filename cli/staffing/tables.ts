/** An assessment's tables, for the terminal and as CSV. */
import { toCsv } from "../../lib/support/csv.js";
import type { Replay } from "../../lib/staffing/replay/replay.js";
import {
  arrivalsADay,
  type GroupAssessment,
  type Assessment,
} from "../../lib/staffing/assessment.js";
import { clock, duration, figures, percent, span } from "../../lib/staffing/wording.js";
import { roundSignificant } from "../../lib/support/rounding.js";
import { textTable } from "../../lib/support/text-table.js";
import { paragraph } from "./terminal.js";

/** A heading, and the cell for each row. */
type Column<Row, Cell = string> = [heading: string, cell: (row: Row) => Cell];

/** Rounded down, so that a miss never shows as the target. */
export function level(share: number): string {
  return percent(Math.floor(share * 100 + 1e-9) / 100);
}

function laidOut<Row>(rows: Row[], columns: (Column<Row> | false)[]): string {
  const shown = columns.filter((column) => column !== false);
  const grid = {
    headings: shown.map(([heading]) => heading),
    rows: rows.map((row) => shown.map(([, cell]) => cell(row))),
    numeric: shown.map((_, column) => column > 0),
  };
  return textTable(grid, { ruled: true, indent: "  " });
}

/** The busiest group's day in full. */
export function dayTable({ groups, options: { goal } }: Assessment): string {
  const [{ group, erlang, plan, busy }] = groups.toSorted(
    (a, b) => arrivalsADay(b.group) - arrivalsADay(a.group),
  );
  const rows = plan.intervals.map((interval, i) => ({
    ...interval,
    i,
    usual: erlang.intervals[i],
  }));
  const flagged = (share: number): string => level(share) + (share < goal.target ? " *" : "  ");
  const table = laidOut(rows, [
    ["Interval", span],
    ["Usual\narrivals", (row) => figures(row.arrivalRate * (row.end - row.start), 1)],
    ["Erlang\nstaff", (row) => figures(row.usual.servers)],
    ["Erlang\nin time", (row) => flagged(row.usual.serviceLevel)],
    ["PLAN\nstaff", (row) => figures(row.servers)],
    ["Plan\nin time", (row) => level(row.serviceLevel)],
    ["Plan\noccupancy", (row) => percent(row.occupancy)],
    Boolean(goal.shrinkage) && ["PLAN\nto roster", (row) => figures(row.rostered)],
    busy !== undefined && ["Busy-day\nstaff", (row) => figures(busy.plan.servers[row.i])],
  ]);
  const title = `${group.name}${groups.length > 1 ? " (the busiest)" : ""}, in full`;
  const key = paragraph(
    '"Erlang" is what the usual calculators advise; * marks where it misses the target.',
    "  ",
  );
  return `${title}\n${table}\n${key}`;
}

/** The people to roster in each interval of each group. */
export function weekTable({ groups, demand, options }: Assessment): string {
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
  return `The plan: ${options.goal.shrinkage ? "staff to roster, with shrinkage" : "staff on duty"}\n${table}`;
}

export function summaryTable({ groups, demand, options }: Assessment): string {
  const replayed = (replay?: Replay): string =>
    typeof replay?.serviceLevel === "number" ? level(replay.serviceLevel) : "-";
  const anyReplay = groups.some(({ replays }) => replays);
  const table = laidOut<GroupAssessment>(groups, [
    ["", ({ group }) => group.name],
    ["Days\nseen", ({ group }) => figures(group.days.length)],
    ["Arrivals\na day", ({ group }) => figures(arrivalsADay(group))],
    ["Service\ntime", ({ serviceTime }) => duration(serviceTime)],
    [
      options.goal.shrinkage ? "Hours to\nroster" : "Staff\nhours",
      ({ plan }) => figures(plan.rosteredHours, 1),
    ],
    ["In time,\nmodel", ({ plan }) => level(plan.serviceLevel)],
    [
      "In time,\nsimulated",
      ({ simulated: { serviceLevel } }) =>
        `${level(serviceLevel.mean)} ±${figures(100 * serviceLevel.halfWidth, 1)}`,
    ],
    anyReplay && ["In time,\nreplayed", ({ replays }) => replayed(replays?.plan)],
    Boolean(options.patience) && ["Give\nup", ({ plan }) => percent(plan.abandonProbability, 1)],
  ]);
  return `The plan, day by day (in ${duration(demand.interval)} intervals)\n${table}`;
}

/** Every interval of every group. Scripts may rely on the column names. */
export function planCsv({ groups }: Assessment): string {
  const rows = groups.flatMap((assessed) =>
    assessed.plan.intervals.map((interval, i) => ({
      ...assessed,
      ...interval,
      i,
      length: interval.end - interval.start,
    })),
  );
  const columns: Column<(typeof rows)[number], unknown>[] = [
    ["days", (row) => row.group.name],
    ["start", (row) => clock(row.start)],
    ["end", (row) => clock(row.end)],
    ["arrivals", (row) => row.arrivalRate * row.length],
    ["arrivals_low", (row) => row.group.intervals[row.i].low * row.length],
    ["arrivals_high", (row) => row.group.intervals[row.i].high * row.length],
    ["staff", (row) => row.servers],
    ["rostered", (row) => row.rostered],
    ["service_level", (row) => row.serviceLevel],
    ["occupancy", (row) => row.occupancy],
    [
      "simulated_service_level",
      (row) =>
        row.simulated.intervals[row.i].halfWidth < Infinity
          ? row.simulated.intervals[row.i].mean
          : null,
    ],
    ["replayed_service_level", (row) => row.replays?.plan.intervals[row.i].serviceLevel],
    ["erlang_staff", (row) => row.promised[row.i].servers],
    ["erlang_rostered", (row) => row.promised[row.i].rostered],
    ["erlang_promised_service_level", (row) => row.promised[row.i].serviceLevel],
    ["erlang_service_level", (row) => row.erlang.intervals[row.i].serviceLevel],
    ["busy_day_staff", (row) => row.busy?.plan.servers[row.i]],
    ["busy_day_rostered", (row) => row.busy?.plan.intervals[row.i].rostered],
  ];
  const stored = (cell: unknown): unknown =>
    typeof cell === "number" ? roundSignificant(cell, 5) : cell;
  return toCsv(
    columns.map(([name]) => name),
    rows.map((row) => columns.map(([, cell]) => stored(cell(row)))),
  );
}
