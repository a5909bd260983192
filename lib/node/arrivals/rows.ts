/** The times, counts and service times of a table with a row for each arrival or interval. */
import { listed } from "../../staffing/wording.js";
import { quote } from "../../support/checks.js";
import { nameLines, type Table } from "../table/read-table.js";
import { endsToStarts, marksEnds } from "./clocks.js";
import {
  chosen,
  chosenTerms,
  listColumns,
  roughCount,
  saying,
  sumText,
  type Column,
} from "./columns.js";
import { demandOf, doubtsAboutCounts, findCounts, type Counts } from "./find-count.js";
import { findService, termsText } from "./find-service.js";
import { doubtAbout } from "./find-time.js";
import { NOT_OPEN } from "./grid.js";
import { flagsOf, labelsOf, pooledNotes, refuseMixtures, type Label } from "./labels.js";
import { addProblem, type ArrivalsOptions, type Draft, type RawRows } from "./log.js";
import { says, wordsOf } from "./names.js";
import { decimalMarkOf, parseNumbers } from "./quantities.js";
import { readServiceTimes, type Source } from "./service-times.js";
import { precisionOf, regularSpacing } from "./spacing.js";
import { readTimes } from "./times.js";
import { checkAgainstTotals, dropRepeats, dropSpans, isTotalName } from "./totals.js";

/** A table, with the columns that say when. `settled` are the columns that `where` names. */
export interface Timed {
  table: Table;
  columns: Column[];
  time?: Column;
  date?: Column;
  settled: string[];
}

function numbersIn({ values }: Column, { table, options }: Source): Float64Array {
  const style = { decimal: options.decimal, separator: table.separator, whole: true };
  return parseNumbers(
    values,
    decimalMarkOf(values, (row) => table.lines[row], style),
  );
}

function readCounts(parts: Column[], source: Source): Float64Array {
  const { table, rows, log } = source;
  const numbers = parts.map((part) => numbersIn(part, source));
  const blank: number[] = [];
  const counts = numbers[0].map((first, row) => {
    if (parts.length === 1 && first >= 0) return first;
    const unread = parts.flatMap(({ values }, k) =>
      numbers[k][row] >= 0 ? [] : (values.get(row) as string),
    );
    const bad = unread.find((text) => !NOT_OPEN.test(text));
    // In a sum, an empty part is 0.
    if (bad === undefined && unread.length < parts.length)
      return numbers.reduce((total, part) => total + (part[row] || 0), 0);
    if (Number.isNaN(rows.seconds[row])) return NaN;
    if (bad === undefined) blank.push(table.lines[row]);
    else addProblem(log.problems, table.lines[row], `${quote(bad)} is not a count`);
    return (rows.seconds[row] = NaN);
  });
  if (blank.length > 0)
    log.warnings.push(`No count, so taken as closed or not observed: ${nameLines(blank)}.`);
  return counts;
}

/** One row to every interval, or one for each queue, is a table of counts whatever its columns are called. */
function unnamedCounts(seconds: Float64Array, candidates: Column[], labels: Label[]): Column[] {
  if (precisionOf(seconds) < 60) return [];
  const spacing = regularSpacing(seconds);
  if (!spacing || spacing.unbroken < 0.75) return [];
  const rowsEach = 1 / (1 - spacing.repeated);
  const byQueue =
    spacing.step >= 900 &&
    candidates.length > 0 &&
    labels.some(({ texts }) => Math.abs(texts.length - rowsEach) < 1e-6);
  if (!byQueue && spacing.repeated > (spacing.step < 300 ? 0.01 : 0.1)) return [];
  if (candidates.length === 1 && !byQueue) return candidates;
  // A handful of arrivals may be evenly spaced by chance.
  if (candidates.length === 0 && seconds.length < 12) return [];
  const which =
    candidates.length === 0
      ? "but no column holds counts. Name it"
      : `so say which of ${candidates.map(({ name }) => quote(name)).join(", ")} holds the counts`;
  throw new Error(
    `The rows come every ${spacing.step / 60} minutes, like counts for each interval, ${which} with \`count\`, or say \`count: "none"\` if each row is one arrival.`,
  );
}

/** Whether rows are single customers, so that "Answered" is a yes or a no, and "Total" a price. */
function isList(seconds: Float64Array, named: Column[]): boolean {
  const spacing = regularSpacing(seconds);
  if (spacing && (spacing.step >= 300 || spacing.repeated <= 0.01)) return false;
  const isFlag = ({ sample }: Column): boolean => sample.every((text) => roughCount(text) <= 1);
  return named.every(isFlag) || (spacing === undefined && precisionOf(seconds) < 60);
}

function isGroupSize({ name, sample }: Column): boolean {
  const whole = sample.every((text) => Number.isInteger(roughCount(text)));
  return (says(name, "counted", "offered") || /arrivals/i.test(name)) && whole;
}

function countColumns(
  all: Column[],
  found: Counts,
  labels: Label[],
  { rows, options, log }: Source,
): Column[] {
  if (options.count === "none") return [];
  if (options.count !== undefined) {
    const { added, less } = chosenTerms(all, "count", options.count);
    if (less)
      throw new RangeError(
        `\`count\` is ${quote(options.count)}; its columns can be added, but not taken away.`,
      );
    const lost = found.abandoned.filter((column) => !added.includes(column));
    if (lost.length > 0 && added.every(({ name }) => says(name, "answered")))
      log.warnings.push(
        `Those who gave up were not counted. To count them, say ${saying("count", sumText([...added, ...lost]))}.`,
      );
    return added;
  }
  const named = [...found.demand, ...found.possible.filter(({ name }) => says(name, "answered"))];
  if (named.length > 0 && isList(rows.seconds, named)) {
    const size = found.demand.find(isGroupSize);
    if (size === undefined)
      log.warnings.push(
        `Each row was taken as one arrival. If ${quote(named[0].name)} is how many came, say ${saying("count", named[0].name)}.`,
      );
    return size ? [size] : [];
  }
  const demand = demandOf(found, log.warnings);
  const diverted = all.filter(
    (column) =>
      says(column.name, "diverted") &&
      !says(column.name, "notCounted", "aside", "mean") &&
      !demand.includes(column) &&
      column.sample.some((text) => roughCount(text) > 0),
  );
  if (found.answered && demand.includes(found.answered) && diverted.length > 0)
    log.warnings.push(
      `Those under ${listed(diverted.map(({ name }) => quote(name)))} were not counted. If staff should have served them, say ${saying("count", sumText([...demand, ...diverted]))}.`,
    );
  return demand.length > 0 ? demand : unnamedCounts(rows.seconds, found.possible, labels);
}

/** Reports the rows with no time. In a table of counts, totals are expected, and are checked. */
function noteUntimed(
  { time, date, columns }: Timed,
  untimed: number[],
  { table, rows, log }: Source,
): void {
  const totals: number[] = [];
  for (const row of untimed) {
    const text = [date?.values.get(row), time?.values.get(row)].join(" ").trim();
    if (rows.counts && columns.some(({ values }) => isTotalName(values.get(row)))) totals.push(row);
    else {
      const wanted = log.calendar === "dates" ? "date and time" : "time";
      addProblem(
        log.problems,
        table.lines[row],
        text === "" ? "it has no time" : `${quote(text)} is not a ${wanted}`,
      );
    }
  }
  const { counts, seconds } = rows;
  if (counts === undefined || totals.length === 0) return;
  log.warnings.push(`Left out as totals: ${nameLines(totals.map((row) => table.lines[row]))}.`);
  const sums = totals.filter(
    (row) => !columns.some(({ values }) => /^(av|mean)/i.test(values.get(row))),
  );
  if (log.problems.length === 0)
    log.warnings.push(
      ...checkAgainstTotals(
        sums.map((row) => counts[row] || 0),
        { seconds, counts },
      ),
    );
}

/** Warns where one customer has several rows, as when each leg of a transferred call has its own. */
function repeatedIds(columns: Column[], rows: number): string[] {
  const leg = columns.find(
    ({ name, sample }) =>
      /\b(segment|leg)( (no|number|index))?$/.test(wordsOf(name)) &&
      sample.every((text) => /^\d\d?$/.test(text)) &&
      new Set(sample).size > 1,
  );
  const id = columns.find(({ name }) =>
    /^((call|conversation|interaction|session|attendance|visit|encounter) ?(s?id|[ug]uid|ref(erence)?|key|no|number)|(contact|linked) ?id)$/.test(
      wordsOf(name),
    ),
  );
  const known = id?.values.filter(id.values.str.contains("."));
  const repeats = known ? known.length - known.nUnique() : 0;
  const sign =
    id && repeats >= rows / 100
      ? `${quote(id.name)} repeats on ${repeats} of the rows`
      : leg && `${quote(leg.name)} seems to number the parts of a call`;
  if (sign === undefined) return [];
  return [
    `${sign}, and each row was counted as an arrival. If they are parts of one visit, keep one of each with \`where\`.`,
  ];
}

function addServiceTimes(
  { columns, time }: Timed,
  free: Column[],
  answered: Column | undefined,
  source: Source,
): void {
  const { rows, options, log } = source;
  if (options.duration === "none" || time === undefined) return;
  const terms =
    options.duration === undefined
      ? findService(free, time, rows.counts === undefined, log.warnings)
      : chosenTerms(columns, "duration", options.duration);
  if (terms === undefined) return;
  const { durationPer } = options;
  const per =
    durationPer === undefined || durationPer === "none"
      ? answered
      : chosen(columns, "durationPer", durationPer);
  const divisible = durationPer === undefined ? log.layout === "counts" : durationPer !== "none";
  const counts = divisible ? (per ? numbersIn(per, source) : rows.counts) : undefined;
  const served = counts && { name: per?.name ?? (log.columns.count as string), counts };
  rows.serviceTimes = readServiceTimes(terms, { ...source, served });
  if (rows.serviceTimes !== undefined) log.columns.duration = termsText(terms);
  const unused = free.filter(
    (column) => says(column.name, "wrap") && !terms.added.includes(column),
  );
  if (
    options.duration !== undefined &&
    unused.length > 0 &&
    terms.added.every(({ name }) => says(name, "talk", "hold"))
  )
    log.warnings.push(
      `${listed(unused.map(({ name }) => quote(name)))} was not used. To add it, say ${saying("duration", sumText([...terms.added, unused[0]]))}.`,
    );
}

/** The rows of a table that is not a grid. What goes wrong is noted in `log`. */
export function readRows(timed: Timed, options: ArrivalsOptions, log: Draft): RawRows {
  const { table, columns, time, date, settled } = timed;
  if (time === undefined) {
    throw new Error(
      `No column of ${log.name} holds times of day. Name it with \`time\`. ${listColumns(table.header)}`,
    );
  }
  const { calendar, ...times } = readTimes(
    time.values,
    date?.values,
    table.lines,
    options.dateOrder,
  );
  const rows: RawRows = { ...times, lines: table.lines };
  const { seconds } = rows;
  const source = { table, rows, options, log };
  log.calendar = calendar;
  if (calendar === "none" && date === undefined)
    log.warnings.push(
      "The times have no dates, so they were taken as one day. Name a column of days with `date`.",
    );
  const untimed: number[] = [];
  for (let row = 0; row < seconds.length; row++) if (Number.isNaN(seconds[row])) untimed.push(row);

  const others = columns.filter((column) => column !== time && column !== date);
  const labels = labelsOf(others).filter(({ name }) => !settled.includes(name));
  refuseMixtures(labels, table.header);
  const lengths =
    options.duration === undefined || options.duration === "none"
      ? []
      : chosenTerms(columns, "duration", options.duration).added;
  const found = findCounts(
    others.filter(
      (column) => !lengths.includes(column) && !labels.some(({ name }) => name === column.name),
    ),
  );
  const parts = countColumns(columns, found, labels, source);
  let split: Label[] = [];
  if (parts.length > 0) {
    log.columns.count = sumText(parts);
    const counts = (rows.counts = readCounts(parts, source));
    const ends =
      (options.timeMarks ??
        (marksEnds(time.name, [...time.sample, time.values.get(table.lines.length - 1)])
          ? "end"
          : "start")) === "end";
    if (ends && endsToStarts(seconds))
      log.warnings.push(
        `${quote(time.name)} was read as the end of each interval. If it is the start, say ${saying("timeMarks", "start")}.`,
      );
    const spacing = regularSpacing(seconds);
    if (spacing) {
      log.layout = "counts";
      dropSpans(table, time, { seconds, counts }, spacing.step, log.warnings);
      split = dropRepeats(table, labels, { seconds, counts }, log.warnings);
      log.warnings.push(...doubtsAboutCounts(log.columns.count, { seconds, counts }, spacing.step));
      const made = others.find(
        (column) => /out ?(bound|going)/i.test(column.name) && !parts.includes(column),
      );
      if (made)
        log.warnings.push(
          `${quote(made.name)} was not used: the plan has no time for calls that staff make.`,
        );
    }
  }
  if (log.layout !== "counts") {
    if (options.timeMarks === "end")
      throw new Error(
        "The rows are not evenly spaced counts, so `timeMarks` has no interval to end.",
      );
    const unsettled = others.filter(
      (column) => !settled.includes(column.name) && !parts.includes(column),
    );
    refuseMixtures(flagsOf(unsettled), table.header);
    log.warnings.push(
      ...(options.time === undefined ? doubtAbout(time, "time") : []),
      ...repeatedIds(others, seconds.length),
    );
  }
  if (date && options.date === undefined) log.warnings.push(...doubtAbout(date, "date"));
  noteUntimed(timed, untimed, source);
  log.warnings.push(...pooledNotes(labels, seconds, split));
  const counted = [...parts, ...found.demand, ...found.abandoned, found.answered];
  addServiceTimes(
    timed,
    others.filter((column) => parts.length === 0 || !counted.includes(column)),
    found.answered,
    source,
  );
  return rows;
}
