/** The times, counts and service times of a table with a row for each arrival or interval. */
import { quote } from "../../support/checks.js";
import { headerKey, nameLines, type Table } from "../table/read-table.js";
import { listColumns } from "./columns.js";
import { sampleOf, shareOf } from "./distinct.js";
import { NOT_OPEN } from "./grid.js";
import { addProblem, type ArrivalsOptions, type Draft, type RawRows } from "./log.js";
import {
  MINUTES_IN,
  decimalMarkOf,
  isNumber,
  parseColumn,
  parseDuration,
  parseNumbers,
  unitInHeader,
} from "./quantities.js";
import { precisionOf, regularSpacing } from "./spacing.js";
import { readTimes } from "./times.js";

const ZONE_NOTES = {
  utc: "The times are in UTC, so the hours of the plan are too.",
  offset: "The times were read as the clock showed them; their offsets from UTC were not applied.",
};

function readCounts(
  table: Table,
  rows: RawRows,
  options: ArrivalsOptions,
  log: Draft,
): Float64Array {
  const column = table.frame.getColumn(log.columns.count as string);
  const style = { decimal: options.decimal, separator: table.separator, whole: true };
  const counts = parseNumbers(
    column,
    decimalMarkOf(column, (row) => table.lines[row], style),
  );
  const blank: number[] = [];
  counts.forEach((count, row) => {
    if (count >= 0 || Number.isNaN(rows.seconds[row])) return;
    rows.seconds[row] = NaN;
    const text = column.get(row) as string;
    if (NOT_OPEN.test(text)) blank.push(table.lines[row]);
    else addProblem(log.problems, table.lines[row], `${quote(text)} is not a count`);
  });
  if (blank.length > 0)
    log.warnings.push(`No count, so taken as closed or not observed: ${nameLines(blank)}.`);
  return counts;
}

function readServiceTimes(
  table: Table,
  rows: RawRows,
  options: ArrivalsOptions,
  log: Draft,
): Float64Array | undefined {
  const column = table.frame.getColumn(log.columns.duration as string);
  const name = quote(column.name);
  const sample = sampleOf(column);
  const twoPart = shareOf(sample, (text) => /^\d+:\d\d$/.test(text)) >= 0.5;
  const unit =
    options.durationUnit ??
    (/\bhh? mm$/.test(headerKey(column.name)) ? "h" : unitInHeader(column.name));
  if (unit === undefined && shareOf(sample, isNumber) >= 0.5) {
    log.warnings.push(
      `${name} gives no unit, so it was not used. Say \`durationUnit: "s"\` or \`durationUnit: "min"\`.`,
    );
    delete log.columns.duration;
    return undefined;
  }
  if (unit === undefined && twoPart) {
    log.warnings.push(
      `${name} was read as minutes:seconds. If it is hours:minutes, say \`durationUnit: "h"\`.`,
    );
  }
  const style = { decimal: options.decimal, separator: table.separator, whole: false };
  const mark = decimalMarkOf(column, (row) => table.lines[row], style);
  const minutes = parseColumn(column, mark, unit ? MINUTES_IN[unit] : NaN, (text) =>
    text === "" ? 0 : parseDuration(text, mark, unit),
  );
  const blank: number[] = [];
  for (let row = 0; row < minutes.length; row++) {
    if (minutes[row] > 0 || Number.isNaN(rows.seconds[row])) continue;
    if (Number.isNaN(minutes[row])) {
      addProblem(
        log.problems,
        table.lines[row],
        `${quote(column.get(row))} is not a service time (the arrival still counts)`,
      );
    } else if (rows.counts?.[row] !== 0) blank.push(table.lines[row]);
    minutes[row] = 0;
  }
  if (blank.length > 0) {
    log.warnings.push(
      `Counted as demand, but left out of the mean service time, which is empty or 0: ${nameLines(blank)}.`,
    );
  }
  return minutes;
}

/** One row to every interval is a table of counts, whatever its columns are called. */
function unnamedCounts(seconds: Float64Array, candidates: string[]): string | undefined {
  if (precisionOf(seconds) < 60) return undefined;
  const spacing = regularSpacing(seconds);
  if (!spacing || spacing.unbroken < 0.75 || spacing.repeated > (spacing.step < 300 ? 0.01 : 0.1))
    return undefined;
  if (candidates.length === 1) return candidates[0];
  // A handful of arrivals may be evenly spaced by chance.
  if (candidates.length === 0 && seconds.length < 12) return undefined;
  const which =
    candidates.length === 0
      ? "but no column holds counts. Name it"
      : `so say which of ${candidates.map(quote).join(", ")} holds the counts`;
  throw new Error(
    `The rows come every ${spacing.step / 60} minutes, like counts for each interval, ${which} with \`count\`, or say \`count: "none"\` if each row is one arrival.`,
  );
}

/** The rows of a table that is not a grid. What goes wrong is noted in `log`. */
export function readRows(
  table: Table,
  otherNumbers: string[],
  options: ArrivalsOptions,
  log: Draft,
): RawRows {
  const { frame, lines } = table;
  if (log.columns.time === undefined) {
    throw new Error(
      `No column of ${log.name} holds times of day. Name it with \`time\`. ${listColumns(table.header)}`,
    );
  }
  const time = frame.getColumn(log.columns.time);
  const date = log.columns.date === undefined ? undefined : frame.getColumn(log.columns.date);
  const { seconds, calendar, zone } = readTimes(time, date, lines, options.dateOrder);
  log.calendar = calendar;
  if (zone !== undefined) log.warnings.push(ZONE_NOTES[zone]);
  if (calendar === "none" && date === undefined)
    log.warnings.push(
      "The times have no dates, so they were taken as one day. Name a column of days with `date`.",
    );
  for (let row = 0; row < seconds.length; row++) {
    if (!Number.isNaN(seconds[row])) continue;
    const text = [date?.get(row), time.get(row)].join(" ").trim();
    addProblem(
      log.problems,
      lines[row],
      text === ""
        ? "it has no time"
        : `${quote(text)} is not a ${calendar === "dates" ? "date and time" : "time"}`,
    );
  }
  const rows: RawRows = { seconds, lines };
  if (options.count === undefined) log.columns.count ??= unnamedCounts(seconds, otherNumbers);
  if (log.columns.count === undefined) delete log.columns.count;
  else rows.counts = readCounts(table, rows, options, log);
  if (log.columns.duration !== undefined)
    rows.serviceTimes = readServiceTimes(table, rows, options, log);
  return rows;
}
