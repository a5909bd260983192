/** Reads a log of arrivals, or counts for each interval. docs/files.md lists what is accepted. */
import { basename } from "node:path";
import { checkChoice, checkOptions, quote } from "../numerics/checks.js";
import { HEADER_WORDS, findColumns, listColumns, type ColumnNames } from "./arrivals/columns.js";
import { sampleOf, shareOf } from "./arrivals/distinct.js";
import { NOT_OPEN, findGrid, readGrid } from "./arrivals/grid.js";
import { addProblem, type ArrivalLog, type ArrivalsOptions, type RawRows } from "./arrivals/log.js";
import {
  MINUTES_IN,
  decimalMarkOf,
  isNumber,
  parseColumn,
  parseDuration,
  parseNumbers,
  unitInHeader,
} from "./arrivals/quantities.js";
import { phaseOf, precisionOf, regularSpacing } from "./arrivals/spacing.js";
import { SECONDS_A_DAY, parseStamp } from "./arrivals/stamps.js";
import { readTimes } from "./arrivals/times.js";
import { headerKey, nameLines, readTable, type Table } from "./read-table.js";

/** What is known of a log while it is being read. */
type Draft = Omit<ArrivalLog, "times" | "resolution">;

function checkArrivalsOptions(options: ArrivalsOptions): void {
  const texts = ["time", "date", "count", "duration", "encoding"] as const;
  checkOptions("readArrivals", options, [...texts, "dateOrder", "durationUnit", "decimal"]);
  for (const key of texts) {
    if (options[key] !== undefined && typeof options[key] !== "string") {
      throw new TypeError(`${key} is ${quote(options[key])}; it must be text.`);
    }
  }
  checkChoice("dateOrder", options.dateOrder ?? "day-first", ["day-first", "month-first"]);
  checkChoice("durationUnit", options.durationUnit ?? "s", Object.keys(MINUTES_IN));
  checkChoice("decimal", options.decimal ?? "point", ["point", "comma"]);
}

/** A header has no time in it, unless it is a grid's and has many. */
function isData(fields: string[]): boolean {
  const clocks = fields.filter((field) => parseStamp(field)?.clock !== undefined).length;
  return (
    clocks >= 1 &&
    clocks <= 3 &&
    !fields.some((field) => field === "" || HEADER_WORDS.includes(headerKey(field)))
  );
}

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
      `${name} gives no unit, so it was not used. Say --duration-unit s or --duration-unit min.`,
    );
    delete log.columns.duration;
    return undefined;
  }
  if (unit === undefined && twoPart) {
    log.warnings.push(
      `${name} was read as minutes:seconds. If it is hours:minutes, say --duration-unit h.`,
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
  if (candidates.length === 0 || precisionOf(seconds) < 60) return undefined;
  const spacing = regularSpacing(seconds);
  if (!spacing || spacing.unbroken < 0.75 || spacing.repeated > (spacing.step < 300 ? 0.01 : 0.1))
    return undefined;
  if (candidates.length === 1) return candidates[0];
  throw new Error(
    `The rows come every ${spacing.step / 60} minutes, like counts for each interval. Say which of ${candidates.map(quote).join(", ")} ` +
      "holds the counts with --count, or say --count none if each row is one arrival.",
  );
}

function readRows(
  table: Table,
  otherNumbers: string[],
  options: ArrivalsOptions,
  log: Draft,
): RawRows {
  const { frame, lines } = table;
  if (log.columns.time === undefined) {
    throw new Error(
      `No column of ${log.name} holds times of day. Name it with --time. ${listColumns(table.header)}`,
    );
  }
  const time = frame.getColumn(log.columns.time);
  const date = log.columns.date === undefined ? undefined : frame.getColumn(log.columns.date);
  const { seconds, calendar, universal } = readTimes(time, date, lines, options.dateOrder);
  log.calendar = calendar;
  if (universal) log.warnings.push("The times are in UTC, so the hours of the plan are too.");
  if (calendar === "none" && date === undefined)
    log.warnings.push(
      "The times have no dates, so they were taken as one day. --date names a column of days.",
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

/** Settles whether counts are of intervals or of groups that came together; gives the resolution. */
function settleLayout({ seconds, counts, lines }: RawRows, log: Draft): number {
  const spacing = counts && regularSpacing(seconds);
  if (!spacing) {
    if (log.layout === "grid")
      throw new Error(`The intervals of ${log.name} are not evenly spaced.`);
    if (counts)
      log.warnings.push(
        `The times are not evenly spaced, so ${quote(log.columns.count)} was read as the number who came together. Say --count none if each row is one arrival.`,
      );
    return precisionOf(seconds);
  }
  if (log.layout !== "grid") log.layout = "counts";
  seconds.forEach((time, row) => {
    if (Number.isNaN(time) || phaseOf(time, spacing.step) === spacing.phase) return;
    addProblem(
      log.problems,
      lines[row],
      `its time is off the file's ${spacing.step / 60}-minute intervals`,
    );
    seconds[row] = NaN;
  });
  if (spacing.repeated > 0)
    log.warnings.push("Some intervals have more than one row; their counts were added.");
  return spacing.step;
}

function finish(rows: RawRows, log: Draft, rowCount: number): ArrivalLog {
  const resolution = settleLayout(rows, log) / 60;
  log.problems.sort((a, b) => a.line - b.line);
  const whole = !rows.seconds.includes(NaN);
  const kept = (values: Float64Array): Float64Array =>
    whole ? values : values.filter((_, row) => !Number.isNaN(rows.seconds[row]));
  const seconds = kept(rows.seconds);
  const unread = new Set(log.problems.map(({ line }) => line)).size;
  if (
    seconds.length === 0 ||
    (log.layout !== "grid" && unread > rowCount / 2 && seconds.length < rowCount / 2)
  ) {
    const first = log.problems.slice(0, 3).map(({ line, message }) => ` Line ${line}: ${message}.`);
    throw new Error(
      `${seconds.length === 0 ? "No row" : "Fewer than half the rows"} of ${log.name} can be read.${first.join("")}`,
    );
  }
  if (seconds.every((time) => time % SECONDS_A_DAY === 0)) {
    throw new Error(`${log.name} has dates but no times of day. Name their column with --time.`);
  }
  const [counts, serviceTimes] = [rows.counts, rows.serviceTimes].map(
    (values) => values && kept(values),
  );
  return { ...log, times: seconds.map((time) => time / 60), counts, serviceTimes, resolution };
}

/**
 * Reads a file with a row for each arrival, a row for each interval, or a grid of intervals by
 * days, and finds its columns. Rows that cannot be read are listed in `problems`.
 */
export function readArrivals(path: string, options: ArrivalsOptions = {}): ArrivalLog {
  checkArrivalsOptions(options);
  const name = basename(path);
  const named = [options.time, options.date, options.count, options.duration].flatMap(
    (word) => word ?? [],
  );
  const headerWords = [...HEADER_WORDS, ...named];
  const table = readTable(path, {
    headerWords,
    isData,
    encoding: options.encoding,
    anyCodePage: true,
  });
  const { problems, warnings } = table;
  const rowCount = table.lines.length + problems.length;
  if (table.lines.length === 0) {
    const cause =
      problems.length > 0
        ? `Line ${problems[0].line}: ${problems[0].message}.`
        : listColumns(table.header);
    throw new Error(`${name} has no rows of data. ${cause}`);
  }
  const { columns, otherNumbers } = findColumns(table, options);
  const log: Draft = { name, layout: "arrivals", columns, calendar: "none", problems, warnings };
  const grid = options.count === undefined ? findGrid(table, columns) : undefined;
  if (grid === undefined) return finish(readRows(table, otherNumbers, options, log), log, rowCount);

  const used: (string | undefined)[] = [
    ...grid.across,
    ...Object.values(grid.columns as Required<ColumnNames>),
  ];
  const unused = table.header.filter((column) => !used.includes(column));
  if (unused.length > 0) warnings.push(`Not part of the grid: ${unused.map(quote).join(", ")}.`);
  const { rows, calendar } = readGrid(table, grid, options, problems);
  return finish(rows, { ...log, layout: "grid", columns: grid.columns, calendar }, rowCount);
}
