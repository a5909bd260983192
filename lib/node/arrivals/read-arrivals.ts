/**
 * Reads a log of arrivals, or counts for each interval.
 * docs/reference/files.md lists what is accepted.
 */
import { basename } from "node:path";
import type { ArrivalLog, ColumnNames } from "../../staffing/arrival-log.js";
import { SECONDS_A_DAY, phaseOf } from "../../staffing/calendar.js";
import { checkChoice, checkOptions, quote } from "../../support/checks.js";
import { endsToStarts, marksEnds, toLocalClock } from "./clocks.js";
import { chosen, columnsOf, listColumns, saying, type Column } from "./columns.js";
import { findDate, findTime } from "./find-time.js";
import { findGrid, readGrid } from "./grid.js";
import { addProblem, type ArrivalsOptions, type Draft, type RawRows } from "./log.js";
import { applyWhere } from "./labels.js";
import { HEADER_WORDS } from "./names.js";
import { fillOutline } from "./outline.js";
import { MINUTES_IN } from "./quantities.js";
import { readRows, type Timed } from "./rows.js";
import { precisionOf, regularSpacing } from "./spacing.js";
import { parseStamp } from "./stamps.js";
import { headerKey, readTable, type Table } from "../table/read-table.js";

function checkArrivalsOptions(options: ArrivalsOptions): void {
  const texts = [
    "time",
    "date",
    "count",
    "duration",
    "durationPer",
    "encoding",
    "sheet",
    "timeZone",
    "fileTimeZone",
  ] as const;
  checkOptions("readArrivals", options, [
    ...texts,
    "dateOrder",
    "durationUnit",
    "decimal",
    "timeMarks",
    "where",
  ]);
  for (const key of texts) {
    if (options[key] !== undefined && typeof options[key] !== "string") {
      throw new TypeError(`${key} is ${quote(options[key])}; it must be text.`);
    }
  }
  if (![options.where ?? []].flat().every((condition) => typeof condition === "string"))
    throw new TypeError(
      `where is ${quote(options.where)}; it must be text, such as "Queue=Sales".`,
    );
  checkChoice("timeMarks", options.timeMarks ?? "end", ["start", "end"]);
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
  if (spacing.repeated > 0 && !log.warnings.some((warning) => warning.includes("as one queue")))
    log.warnings.push("Some intervals have more than one row; their counts were added.");
  return spacing.step;
}

/** An hour's change of the clocks would put two-hour intervals out of step with one another. */
function checkInStep(seconds: Float64Array, step: number): void {
  const phases = new Set<number>();
  for (const time of seconds) if (!Number.isNaN(time)) phases.add(phaseOf(time, step));
  if (phases.size < 2) return;
  throw new Error(
    `In that zone the file's ${step / 60}-minute intervals start at different times in summer and winter. Export shorter intervals, or one season.`,
  );
}

/** The rows that are wanted, and the columns that say when they were. */
function findTimes(whole: Table, options: ArrivalsOptions): Timed {
  const written = columnsOf(whole);
  const filled = fillOutline(whole, written);
  const conditions = [options.where ?? []].flat();
  const { table, settled } =
    conditions.length > 0
      ? applyWhere(filled, columnsOf(filled), conditions)
      : { table: filled, settled: [] };
  const columns = table === whole ? written : columnsOf(table);
  const named = (option: "time" | "date"): Column | undefined => {
    const wanted = options[option];
    return wanted === undefined || (wanted === "none" && option === "date")
      ? undefined
      : chosen(columns, option, wanted);
  };
  const taken = [options.date, options.count, options.duration].map((name) =>
    headerKey(name ?? ""),
  );
  const free = columns.filter(
    ({ name }) => headerKey(name) === "" || !taken.includes(headerKey(name)),
  );
  const time = named("time") ?? findTime(free);
  const date =
    options.date === undefined
      ? time &&
        findDate(
          free.filter((column) => column !== time),
          time,
        )
      : named("date");
  return { table, columns, time, date, settled };
}

function finish(rows: RawRows, options: ArrivalsOptions, log: Draft, rowCount: number): ArrivalLog {
  const step = settleLayout(rows, log);
  const written = rows.seconds;
  rows.seconds = toLocalClock(rows, options, log);
  if (rows.seconds !== written) checkInStep(rows.seconds, step);
  const resolution = step / 60;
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
  const { encoding, sheet } = options;
  const whole = readTable(path, { headerWords, isData, encoding, sheet, anyCodePage: true });
  const { problems, warnings } = whole;
  if (whole.lines.length === 0) {
    const cause =
      problems.length > 0
        ? `Line ${problems[0].line}: ${problems[0].message}.`
        : listColumns(whole.header);
    throw new Error(`${name} has no rows of data. ${cause}`);
  }
  const timed = findTimes(whole, options);
  const { table, time, date } = timed;
  const rowCount = table.lines.length + problems.length;
  const columns: ColumnNames = {
    ...(time && { time: time.name }),
    ...(date && { date: date.name }),
  };
  const log: Draft = { name, layout: "arrivals", columns, calendar: "none", problems, warnings };
  const grid = options.count === undefined ? findGrid(table, columns) : undefined;
  if (grid === undefined) return finish(readRows(timed, options, log), options, log, rowCount);

  const used: (string | undefined)[] = [
    ...grid.across,
    ...Object.values(grid.columns as Required<ColumnNames>),
    ...timed.settled,
  ];
  const unused = table.header.filter((column) => !used.includes(column));
  if (unused.length > 0) warnings.push(`Not part of the grid: ${unused.map(quote).join(", ")}.`);
  const { rows, calendar } = readGrid(table, grid, options, problems);
  const ends =
    grid.columns.time && time ? marksEnds(time.name, time.sample) : marksEnds("", grid.across);
  if ((options.timeMarks ?? (ends ? "end" : "start")) === "end" && endsToStarts(rows.seconds))
    warnings.push(
      `The times were read as the ends of intervals. If they are the starts, say ${saying("timeMarks", "start")}.`,
    );
  return finish(
    rows,
    options,
    { ...log, layout: "grid", columns: grid.columns, calendar },
    rowCount,
  );
}
