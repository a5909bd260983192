/** Reads a log of arrivals, or counts for each interval. docs/files.md lists what is accepted. */
import { basename } from "node:path";
import type { ArrivalLog, ColumnNames } from "../../staffing/arrival-log.js";
import { SECONDS_A_DAY, phaseOf } from "../../staffing/calendar.js";
import { checkChoice, checkOptions, quote } from "../../support/checks.js";
import { HEADER_WORDS, findColumns, listColumns } from "./columns.js";
import { findGrid, readGrid } from "./grid.js";
import { addProblem, type ArrivalsOptions, type Draft, type RawRows } from "./log.js";
import { MINUTES_IN } from "./quantities.js";
import { readRows } from "./rows.js";
import { precisionOf, regularSpacing } from "./spacing.js";
import { parseStamp } from "./stamps.js";
import { headerKey, readTable } from "../table/read-table.js";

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

/** Settles whether counts are of intervals or of groups that came together; gives the resolution. */
function settleLayout({ seconds, counts, lines }: RawRows, log: Draft): number {
  const spacing = counts && regularSpacing(seconds);
  if (!spacing) {
    if (log.layout === "grid")
      throw new Error(`The intervals of ${log.name} are not evenly spaced.`);
    if (counts)
      log.warnings.push(
        `The times are not evenly spaced, so ${quote(log.columns.count)} was read as the number who came together. Say \`count: "none"\` if each row is one arrival.`,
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
    throw new Error(`${log.name} has dates but no times of day. Name their column with \`time\`.`);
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
