/** An assessment's CSV files. */
import type { Assessment } from "../../lib/staffing/assessment.js";
import { serviceIn } from "../../lib/staffing/day.js";
import { clock, shiftClock } from "../../lib/staffing/wording.js";
import { toCsv } from "../../lib/support/csv.js";
import { roundSignificant } from "../../lib/support/rounding.js";
import type { Column } from "./tables.js";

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
    ["replayed_service_level", (row) => row.replays?.plan?.intervals[row.i].serviceLevel],
    ["erlang_staff", (row) => row.promised[row.i].servers],
    ["erlang_rostered", (row) => row.promised[row.i].rostered],
    ["erlang_promised_service_level", (row) => row.promised[row.i].serviceLevel],
    ["erlang_service_level", (row) => row.erlang.intervals[row.i].serviceLevel],
    ["busy_day_staff", (row) => row.busy?.servers[row.i]],
    ["busy_day_rostered", (row) => row.busy?.intervals[row.i].rostered],
    ["service_minutes", (row) => 1 / serviceIn(row.day, row.i).serviceRate],
    ["reliable_staff", (row) => row.reliable?.servers[row.i]],
    ["reliable_rostered", (row) => row.reliable?.intervals[row.i].rostered],
    ["on_shift", (row) => row.roster?.onShift[row.i]],
    ["shift_staff", (row) => row.roster?.servers[row.i]],
    ["shift_service_level", (row) => row.shifts?.intervals[row.i].serviceLevel],
    ["shift_replayed_service_level", (row) => row.replays?.shifts?.intervals[row.i].serviceLevel],
  ];
  const stored = (cell: unknown): unknown =>
    typeof cell === "number" ? roundSignificant(cell, 5) : cell;
  return toCsv(
    columns.map(([name]) => name),
    rows.map((row) => columns.map(([, cell]) => stored(cell(row)))),
  );
}

export function shiftsCsv({ groups }: Assessment): string {
  return toCsv(
    ["days", "start", "end", "hours", "break_start", "break_end", "people", "paid_hours"],
    groups.flatMap(({ group, roster }) =>
      (roster?.shifts ?? []).map(({ start, end, breakStart, breakEnd, people, paidHours }) => [
        group.name,
        clock(start),
        shiftClock(end),
        (end - start) / 60,
        ...[breakStart, breakEnd].map((time) => time && shiftClock(time)),
        people,
        paidHours,
      ]),
    ),
  );
}
