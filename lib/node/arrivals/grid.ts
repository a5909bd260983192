/** Counts laid out as a grid: intervals down and days across, or days down and intervals across. */
import type { Calendar, ColumnNames } from "../../staffing/arrival-log.js";
import { SECONDS_A_DAY } from "../../staffing/calendar.js";
import { quote } from "../../support/checks.js";
import { polars } from "../../support/frame.js";
import type { RowProblem, Table } from "../table/read-table.js";
import { isClock } from "./columns.js";
import { sampleOf, shareOf } from "./distinct.js";
import { addProblem, type ArrivalsOptions, type RawRows } from "./log.js";
import { decimalMarkOf, parseNumbers } from "./quantities.js";
import { parseStamp } from "./stamps.js";
import { SUMMARY, daysOf, isNumericStamp, readTimes } from "./times.js";

export interface Grid {
  /** The column that labels the rows: with times of day, or with days. */
  columns: ColumnNames;
  /** The columns of counts. */
  across: string[];
}

/** What people type in the cells for hours when they were shut. */
export const NOT_OPEN = /^(|closed|[-–—]+)$/i;

function isDayLabel(name: string): boolean {
  const stamp = parseStamp(name) ?? parseStamp(`${name} 2000`);
  if (stamp !== undefined) return stamp.date !== undefined || stamp.weekday !== undefined;
  const [word] = name.split(/[\s_,.]/);
  return (
    parseStamp(word)?.weekday !== undefined || /^day[ _]?\d+$/i.test(name) || isNumericStamp(name)
  );
}

/** The grid in a table, if its column names are days or times of day. */
export function findGrid(table: Table, found: ColumnNames): Grid | undefined {
  const rest = table.header.filter((name) => name !== found.time && !SUMMARY.test(name));
  const days = rest.filter(isDayLabel);
  if (found.time !== undefined && days.length >= rest.length / 2 && days.length > 0) {
    return { columns: { time: found.time }, across: days };
  }
  const clocks = table.header.filter(isClock);
  const labels = table.header.filter((name) => !isClock(name) && !SUMMARY.test(name));
  if (clocks.length < 2 || labels.length === 0) return undefined;
  const dated = (name: string): boolean =>
    shareOf(
      sampleOf(table.frame.getColumn(name)),
      (text) => parseStamp(text)?.date !== undefined,
    ) >= 0.5;
  return { columns: { date: found.date ?? labels.find(dated) ?? labels[0] }, across: clocks };
}

/** Seconds that each row and each column adds to the time of its cells. */
function margins(
  table: Table,
  { columns, across }: Grid,
  options: ArrivalsOptions,
): { down: ArrayLike<number>; along: number[]; calendar: Calendar } {
  const inSeconds = (days: number[]): number[] => days.map((day) => day * SECONDS_A_DAY);
  if (columns.time !== undefined) {
    const { days, calendar } = daysOf(across, () => table.headerLine, options.dateOrder);
    const { seconds } = readTimes(table.frame.getColumn(columns.time), undefined, table.lines);
    return { down: seconds.map((x) => x % SECONDS_A_DAY), along: inSeconds(days), calendar };
  }
  const seen = new Map<string, number>();
  // A weekday that comes round again is another day.
  const labels = (table.frame.getColumn(columns.date as string).toArray() as string[]).map(
    (label) => {
      const stamp = parseStamp(label);
      if (stamp?.weekday === undefined || stamp.date !== undefined) return label;
      seen.set(label, (seen.get(label) ?? 0) + 1);
      return `${label} ${seen.get(label)}`;
    },
  );
  const { days, calendar } = daysOf(labels, (row) => table.lines[row], options.dateOrder);
  return {
    down: inSeconds(days),
    along: across.map((name) => parseStamp(name)?.clock ?? NaN),
    calendar,
  };
}

/** The grid's cells, one after another. An empty cell is an interval that was not observed. */
export function readGrid(
  table: Table,
  grid: Grid,
  options: ArrivalsOptions,
  problems: RowProblem[],
): { rows: RawRows; calendar: Calendar } {
  const { down, along, calendar } = margins(table, grid, options);
  const { frame, lines } = table;
  const labels = frame.getColumn((grid.columns.time ?? grid.columns.date) as string);
  lines.forEach((line, row) => {
    if (Number.isNaN(down[row]))
      addProblem(
        problems,
        line,
        `${quote(labels.get(row))} is not a ${grid.columns.time ? "time of day" : "day"}`,
      );
  });
  const cells = polars().concat(
    grid.across.map((name) => frame.getColumn(name).alias("the counts")),
  );
  const cellLines = grid.across.flatMap(() => lines);
  const mark = decimalMarkOf(cells, (cell) => cellLines[cell], {
    decimal: options.decimal,
    separator: table.separator,
    whole: true,
  });
  const counts = parseNumbers(cells, mark);
  const seconds = counts.map((count, cell) => {
    const [column, row] = [Math.floor(cell / lines.length), cell % lines.length];
    if (row === 0 && Number.isNaN(along[column]))
      addProblem(problems, table.headerLine, `${quote(grid.across[column])} is not a day`);
    if (count >= 0 || Number.isNaN(down[row])) return down[row] + along[column];
    const text = cells.get(cell) as string;
    if (!NOT_OPEN.test(text))
      addProblem(
        problems,
        lines[row],
        `${quote(text)} under ${quote(grid.across[column])} is not a count`,
      );
    return NaN;
  });
  return { rows: { seconds, counts, lines: cellLines }, calendar };
}
