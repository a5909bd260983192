/** Whole columns of dates and times, as wall-clock seconds since 1970; NaN where unreadable. */
import type { Series } from "nodejs-polars";
import type { Calendar } from "../../staffing/arrival-log.js";
import { SECONDS_A_DAY } from "../../staffing/calendar.js";
import { quote } from "../../support/checks.js";
import { polars } from "../../support/frame.js";
import { headerKey } from "../table/read-table.js";
import { distinct, sampleOf, shareOf, spread } from "./distinct.js";
import { parseNumber, parseNumbers } from "./quantities.js";
import { numericStamp, parseStamp, type DateOrder, type Stamp } from "./stamps.js";

export interface Times {
  seconds: Float64Array;
  calendar: Calendar;
  zone?: Stamp["zone"];
  /** Seconds ahead of UTC, if the zone is "offset". */
  offsets?: Float64Array;
}

export function inUtc({ seconds, offsets }: Times): Float64Array {
  return offsets ? seconds.map((time, row) => time - offsets[row]) : seconds;
}

/** Days with no date are placed from this one, a Monday. */
const FIRST_MONDAY = 4;

export const SUMMARY = /^(grand |sub ?)?(totals?|sum|summe|gesamt|overall|all|average|avg|mean)\b/i;

/** The one reading under which the dates are real, or an error naming the option that settles it. */
function settleOrder(stamps: (Stamp | undefined)[], cite: (index: number) => string): DateOrder {
  const find = (test: (dayFirst: number, monthFirst: number) => boolean): number =>
    stamps.findIndex(
      (stamp) => stamp?.date && test(stamp.date["day-first"], stamp.date["month-first"]),
    );
  const dayFirst = find((_, monthFirst) => Number.isNaN(monthFirst));
  const monthFirst = find((day) => Number.isNaN(day));
  const remedy = 'Say `dateOrder: "day-first"` or `dateOrder: "month-first"`.';
  if (dayFirst >= 0 && monthFirst >= 0) {
    throw new Error(
      `The dates disagree: ${cite(dayFirst)} has the day first, and ${cite(monthFirst)} the month. ${remedy}`,
    );
  }
  if (monthFirst >= 0) return "month-first";
  const doubtful = dayFirst >= 0 ? -1 : find((day, month) => day !== month);
  if (doubtful < 0) return "day-first";
  throw new Error(
    `Day and month cannot be told apart in dates such as ${cite(doubtful)}. ${remedy}`,
  );
}

function asNumber(text: string): number {
  return parseNumber(text.replace(",", "."), "point");
}

export function isNumericStamp(text: string): boolean {
  return Number.isFinite(numericStamp(asNumber(text)));
}

/**
 * The day that each label stands for: "2024-03-04", "Mon", or merely "Day 1". Labels with no date
 * get days of their own, on the right weekday if they name one.
 */
export function daysOf(
  labels: string[],
  lineOf: (index: number) => number,
  order?: DateOrder,
): { days: number[]; calendar: Calendar } {
  const stamps = labels.map(parseStamp);
  const real = labels.filter((label) => label !== "" && !SUMMARY.test(label));
  if (
    shareOf(real, (label) => parseStamp(label)?.date !== undefined || isNumericStamp(label)) >= 0.5
  ) {
    const settled = order ?? settleOrder(stamps, (i) => `${quote(labels[i])} on line ${lineOf(i)}`);
    const serial = (label: string): number =>
      Math.floor(numericStamp(asNumber(label)) / SECONDS_A_DAY);
    return {
      days: labels.map((label, i) => stamps[i]?.date?.[settled] ?? serial(label)),
      calendar: "dates",
    };
  }
  const weekdayIn = (label: string): number =>
    parseStamp(headerKey(label).split(" ")[0])?.weekday ?? NaN;
  if (shareOf(real, (label) => weekdayIn(label) >= 0) >= 0.5) {
    // "Mon 4" and "Mon 11" are different Mondays, but "Mon" and "MON" are one.
    const seen: string[][] = Array.from({ length: 7 }, () => []);
    const days = labels.map((label) => {
      const [weekday, rest] = [weekdayIn(label), headerKey(label).replace(/^\S+/, "")];
      if (Number.isNaN(weekday)) return NaN;
      if (!seen[weekday].includes(rest)) seen[weekday].push(rest);
      return FIRST_MONDAY + weekday + 7 * seen[weekday].indexOf(rest);
    });
    return { days, calendar: "weekdays" };
  }
  const kept = new Set(real);
  return {
    days: labels.map((label, i) => (kept.has(label) ? FIRST_MONDAY + i : NaN)),
    calendar: "none",
  };
}

/** Cuts "… 09:58:12.345 …" into "… 09:00 …" and 3492 seconds, since each part has few values. */
function splitAtHour(column: Series): { hours: Series; pastHour: Float64Array } {
  const pl = polars();
  const text = pl.col("text");
  const [hours, past] = pl
    .DataFrame([column.alias("text")])
    .select(
      text.str.replace(":[0-9]{2}(?::[0-9]{2}(?:[.,][0-9]+)?)?", ":00").alias("hours"),
      text.str.extract(":([0-9]{2}(?::[0-9]{2})?)", 1).fillNull(pl.lit("00")).alias("past"),
    )
    .getColumns();
  const values = distinct(past);
  const seconds = values.texts.map((part) => parseStamp(`0:${part}`)?.clock ?? NaN);
  return { hours, pastHour: spread(values, seconds) };
}

/** Time stamps with their dates or, if `dated` is false, the time of day alone. */
function readStamps(column: Series, lines: number[], dated: boolean, order?: DateOrder): Times {
  const { hours, pastHour } = splitAtHour(column);
  const values = distinct(hours);
  const stamps = values.texts.map(parseStamp);
  const cite = (i: number): string =>
    `${quote(column.get(values.firstRows[i]))} on line ${lines[values.firstRows[i]]}`;
  const settled = dated ? (order ?? settleOrder(stamps, cite)) : undefined;
  const starts = stamps.map((stamp) => {
    if (settled === undefined) return stamp?.clock ?? NaN;
    // Spreadsheets write midnight as the bare date.
    return (stamp?.date?.[settled] ?? NaN) * SECONDS_A_DAY + (stamp?.clock ?? 0);
  });
  const seconds = spread(values, starts);
  for (let row = 0; row < seconds.length; row++) seconds[row] += pastHour[row];
  const trailing = stamps.map((stamp) => stamp?.trailing ?? 0);
  // The end of an interval changes with the hour, and an offset does not.
  const fixed =
    dated &&
    new Set(trailing).size <= 2 &&
    new Set(stamps.flatMap((stamp) => (stamp?.trailing === undefined ? [] : stamp.clock))).size > 2;
  const marked = (["offset", "utc"] as const).find((zone) =>
    stamps.some((stamp) => stamp?.zone === zone),
  );
  const zone = fixed ? (trailing.some((offset) => offset !== 0) ? "offset" : "utc") : marked;
  const offsets = zone === "offset" ? spread(values, trailing) : undefined;
  return { seconds, calendar: dated ? "dates" : "none", zone, offsets };
}

/** A time of day given as a number: an hour, a spreadsheet's fraction of a day, or 0930. */
function numericClock(sample: number[]): (value: number) => number {
  if (sample.every((x) => x < 1)) return (x) => (x < 1 ? Math.round(x * SECONDS_A_DAY) : NaN);
  if (sample.every((x) => x <= 24)) return (x) => (x <= 24 ? Math.round(x * 3600) : NaN);
  return (x) => (x <= 2400 && x % 100 < 60 ? Math.floor(x / 100) * 3600 + (x % 100) * 60 : NaN);
}

function readTimeColumn(column: Series, lines: number[], order?: DateOrder): Times {
  const sample = sampleOf(column);
  if (shareOf(sample, (text) => parseStamp(text) !== undefined) >= 0.5) {
    return readStamps(
      column,
      lines,
      shareOf(sample, (text) => parseStamp(text)?.date !== undefined) >= 0.5,
      order,
    );
  }
  const values = parseNumbers(
    column,
    sample.some((text) => text.includes(",")) ? "comma" : "point",
  );
  const numbers = sample.map(asNumber).filter(Number.isFinite);
  if (shareOf(sample, isNumericStamp) < 0.5) {
    return { seconds: values.map(numericClock(numbers)), calendar: "none" };
  }
  return {
    seconds: values.map(numericStamp),
    calendar: "dates",
    zone: numbers[0] >= 1e8 ? "utc" : undefined,
  };
}

/** The moment of each row, from its time column and, if that has no dates, its date column. */
export function readTimes(
  time: Series,
  date: Series | undefined,
  lines: number[],
  order?: DateOrder,
): Times {
  const times = readTimeColumn(time, lines, order);
  if (date === undefined) return times;
  const labels = distinct(date);
  const { days, calendar } = daysOf(labels.texts, (i) => lines[labels.firstRows[i]], order);
  const clock = (seconds: number): number =>
    times.calendar === "dates"
      ? seconds - Math.floor(seconds / SECONDS_A_DAY) * SECONDS_A_DAY
      : seconds;
  const seconds = times.seconds.map(
    (x, row) => days[labels.indices[row]] * SECONDS_A_DAY + clock(x),
  );
  return { ...times, seconds, calendar };
}
