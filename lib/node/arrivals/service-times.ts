/** The service time of each row, from the columns that were chosen for it. */
import { mean, median, sum } from "d3-array";
import { SECONDS_A_DAY, phaseOf } from "../../staffing/calendar.js";
import { duration } from "../../staffing/wording.js";
import { quote } from "../../support/checks.js";
import { headerKey, nameLines, type Table } from "../table/read-table.js";
import { hasDate, mostly, saying, type Column, type Terms } from "./columns.js";
import { stampColumns } from "./find-time.js";
import { addProblem, type ArrivalsOptions, type Draft, type RawRows } from "./log.js";
import { says } from "./names.js";
import {
  MINUTES_IN,
  decimalMarkOf,
  isNumber,
  parseColumn,
  parseDuration,
  unitInHeader,
  type DurationUnit,
} from "./quantities.js";
import { inUtc, readTimes } from "./times.js";

export interface Source {
  table: Table;
  rows: RawRows;
  options: ArrivalsOptions;
  log: Draft;
  /** In a table of intervals: how many were served in each, by which a total is divided. */
  served?: { name: string; counts: Float64Array };
}

/** No centre's calls last so many minutes, or so few milliseconds, on average. */
const SECONDS_A_CALL = [45, 2000];
/** In minutes. A mean outside these is more often a misreading than a fact. */
const [QUICKEST, SLOWEST] = [5 / 60, 12 * 60];
const NOTHING = /^(|[-–—]+|n\/?a|null)$/i;

/** The slope of log value on log count: 1 for totals and 0 for means. NaN if the rows cannot tell. */
function growthWithCount(values: Float64Array, counts: Float64Array): number {
  const rows = [...values.keys()].filter((row) => values[row] > 0 && counts[row] > 0);
  const [x, y] = [counts, values].map((all) => {
    const logs = rows.map((row) => Math.log(all[row]));
    const centre = mean(logs) ?? 0;
    return logs.map((log) => log - centre);
  });
  const spread = sum(x, (each) => each ** 2);
  const slope = sum(x, (each, k) => each * y[k]) / spread;
  const error = Math.sqrt(
    sum(y, (each, k) => (each - slope * x[k]) ** 2) / (rows.length - 2) / spread,
  );
  return rows.length >= 4 && spread > 1e-3 && error < 0.15 ? slope : NaN;
}

/** Whether a column holds each interval's total time, and not its mean. */
function isTotal({ name }: Column, values: Float64Array, { served, options }: Source): boolean {
  if (served === undefined || options.durationPer !== undefined) return served !== undefined;
  if (says(name, "mean")) return false;
  const growth = growthWithCount(values, served.counts);
  if (says(name, "total")) return !(growth < 0.3);
  // Shared out, a mean that happens to rise with demand would leave only seconds for each.
  return growth > 0.7 && sum(values) / sum(served.counts) > 0.25;
}

/** Minutes in each row; undefined if the unit cannot be told. `kin` is a column that it is added to. */
function readLength(
  column: Column,
  source: Source,
  kin?: Kin,
): (Kin & { minutes: Float64Array }) | undefined {
  const { table, options, log, served } = source;
  const name = quote(column.name);
  const bare = mostly(column, isNumber);
  const stated =
    options.durationUnit ??
    (/\bhh? mm$/.test(headerKey(column.name)) ? "h" : unitInHeader(column.name));
  let unit = stated ?? (bare ? kin?.unit : undefined);
  const unknown = unit === undefined && bare;
  const forCalls =
    says(column.name, "talk") || /\b(aht|handle|handling)\b/.test(headerKey(column.name));
  const refuse = (units = ["s", "min"]): undefined => {
    log.warnings.push(
      `${name} gives no unit, so it was not used. Say ${units.map((each) => saying("durationUnit", each)).join(" or ")}.`,
    );
    return undefined;
  };
  if (unknown && !forCalls) return refuse();
  if (unknown) unit = "s";
  if (
    unit === undefined &&
    kin === undefined &&
    mostly(column, (text) => /^\d+:\d\d$/.test(text))
  ) {
    log.warnings.push(
      `${name} was read as minutes:seconds. If it is hours:minutes, say \`durationUnit: "h"\`.`,
    );
  }
  const style = {
    decimal: options.decimal,
    separator: table.separator,
    whole: says(column.name, "total") && served !== undefined,
  };
  const mark = decimalMarkOf(column.values, (row) => table.lines[row], style);
  let minutes = parseColumn(column.values, mark, unit ? MINUTES_IN[unit] : NaN, (text) =>
    NOTHING.test(text) ? 0 : parseDuration(text, mark, unit),
  );
  const plain = !says(column.name, "mean", "total");
  const total = kin && plain ? kin.total : isTotal(column, minutes, source);
  if (total && served)
    minutes = minutes.map((time, row) => (served.counts[row] > 0 ? time / served.counts[row] : 0));
  const usual = unknown ? 60 * (median(minutes.filter((time) => time > 0)) ?? 0) : NaN;
  if (usual < SECONDS_A_CALL[0]) return refuse();
  if (usual > SECONDS_A_CALL[1]) return refuse(["ms", "s"]);
  if (total && served && options.durationPer === undefined && !kin?.total)
    log.warnings.push(
      `${name} is a total for each interval, so it was divided by ${quote(served.name)}. If it is a mean, say ${saying("durationPer", "none")}.`,
    );
  if (unknown) {
    log.warnings.push(
      `${name} gives no unit, and was read as seconds: a call takes about ${Math.round(usual)}. Otherwise give \`durationUnit\`.`,
    );
  }
  return { minutes, unit, total };
}

interface Kin {
  unit?: DurationUnit;
  total: boolean;
}

/** Minutes from one stamp to another; 0 where either is empty, as for one who left unseen. */
function readGap(from: Column, to: Column, { table, options }: Source): Float64Array {
  const dated = [from, to].every((column) =>
    mostly(column, (text) => hasDate(text) || isNumber(text)),
  );
  const read = ({ values }: Column): ReturnType<typeof readTimes> =>
    readTimes(values, undefined, table.lines, options.dateOrder);
  const [start, end] = [read(from), read(to)];
  const [first, last] =
    start.zone && end.zone ? [start, end].map(inUtc) : [start.seconds, end.seconds];
  return last.map((time, row) => {
    const gap = time - first[row];
    if (Number.isNaN(gap))
      return [from, to].some(({ values }) => NOTHING.test(values.get(row))) ? 0 : NaN;
    // Without dates, an earlier clock is the next day's, unless that makes it most of a day.
    const seconds = dated && start.calendar === "dates" ? gap : phaseOf(gap, SECONDS_A_DAY);
    return seconds < 0 || (gap < 0 && seconds > SECONDS_A_DAY / 2) ? NaN : seconds / 60;
  });
}

function combine({ added, less }: Terms, source: Source): Float64Array | undefined {
  const isGap = less !== undefined && stampColumns([added[0], less]).length === 2;
  const first = isGap
    ? { minutes: readGap(less, added[0], source), total: false }
    : readLength(added[0], source);
  if (first === undefined) return undefined;
  let { minutes } = first;
  for (const column of [...added.slice(1), ...(less && !isGap ? [less] : [])]) {
    const part = readLength(column, source, first)?.minutes;
    if (part === undefined) return undefined;
    minutes = minutes.map((time, row) => time + (column === less ? -part[row] : part[row]));
  }
  // Rounding may leave a caller who gave up with a hair less than no time.
  return minutes.map((time) => (time < -1 / 30 ? NaN : time < 1e-9 ? 0 : time));
}

/** Minutes for each row, and 0 where there is none. What goes wrong is noted in the log. */
export function readServiceTimes(terms: Terms, source: Source): Float64Array | undefined {
  const { table, rows, log } = source;
  const minutes = combine(terms, source);
  if (minutes === undefined) return undefined;
  const blank: number[] = [];
  for (let row = 0; row < minutes.length; row++) {
    if (minutes[row] > 0 || Number.isNaN(rows.seconds[row])) continue;
    if (Number.isNaN(minutes[row])) {
      const cells = (columns: Column[]): string =>
        columns.map(({ values }) => quote(values.get(row))).join(" + ");
      const text = cells(terms.added) + (terms.less ? ` less ${cells([terms.less])}` : "");
      addProblem(
        log.problems,
        table.lines[row],
        `${text} is not a service time (the arrival still counts)`,
      );
    } else if (rows.counts?.[row] !== 0) blank.push(table.lines[row]);
    minutes[row] = 0;
  }
  const usual = sum(minutes) / minutes.reduce((timed, time) => timed + Number(time > 0), 0);
  if (usual < QUICKEST || usual > SLOWEST) {
    log.warnings.push(
      `The service times average ${duration(usual)}. If that is wrong, check \`durationUnit\`, \`durationPer\` and \`decimal\`.`,
    );
  }
  if (blank.length > 0) {
    log.warnings.push(
      `Counted as demand, but left out of the mean service time, which is empty or 0: ${nameLines(blank)}.`,
    );
  }
  return minutes;
}
