/**
 * Dates and times of day as people write them. Everything is read as the wall clock shows it: no
 * zone is applied, the machine's least of all, and an offset such as +02:00 is only noted.
 */
import { SECONDS_A_DAY, WEEKDAYS, phaseOf } from "../../staffing/calendar.js";

export type DateOrder = "day-first" | "month-first";

export interface Stamp {
  /** Days since 1970 under each reading; NaN where that reading is no date. */
  date?: Record<DateOrder, number>;
  /** 0 for Monday, if the text names a weekday. */
  weekday?: number;
  /** Seconds since midnight. */
  clock?: number;
  /** Whether it is marked as UTC, or with some other offset. */
  zone?: "utc" | "offset";
  /** Seconds in a signed time after the clock: an offset from UTC, or the end of an interval. */
  trailing?: number;
}

const MONTHS =
  "january february march april may june july august september october november december".split(
    " ",
  );

const HALF_A_DAY = SECONDS_A_DAY / 2;
const HALF = String.raw`[ap]\.? ?m\.?`;
const CLOCKS = [
  String.raw`(?<![\d:+])(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,]\d+)?)?(?![\d:]) ?(${HALF})?`,
  // 9.30 and 9h30, told from a dotted date by standing last.
  String.raw`(?<=^|[ t])(\d{1,2})[.h](\d\d)(?:\.(\d\d))? ?(${HALF})?$`,
  String.raw`(?<=^| )(\d{1,2})()() ?(${HALF})`,
  String.raw`(?<=^\d{8}t)(\d\d)(\d\d)(\d\d)?()(?=z?$)`,
].map((source) => new RegExp(source));

/** What may follow the clock: a zone, an offset, or the end of an interval such as 09:00–09:30. */
const AFTER_CLOCK = new RegExp(
  String.raw`^ ?(z\b|(?:utc|gmt|bst|[cew]es?t|a?[cemp][sd]t|ist|jst)\b)?` +
    String.raw`(?: ?(?:[-+–−]|to) ?(\d{1,2}(?::?\d\d){0,2}) ?(${HALF})?)?(?: ?[[(][a-z/_ ]+[\])])?`,
);

/** Days since 1970, or NaN for the 31st of April or a year that no log has. */
function dayNumber(year: number, month: number, day: number): number {
  const fullYear = year >= 100 ? year : year + (year < 70 ? 2000 : 1900);
  const date = new Date(Date.UTC(fullYear, month - 1, day));
  const real = date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return real && fullYear >= 1900 && fullYear < 2200 ? date.getTime() / 1000 / SECONDS_A_DAY : NaN;
}

function named(word: string, names: string[]): number {
  return word.length < 3 ? -1 : names.findIndex((name) => name.toLowerCase().startsWith(word));
}

function readDate(words: string[]): Stamp["date"] {
  const either = (day: number): Stamp["date"] => ({ "day-first": day, "month-first": day });
  const parts = words.length === 1 ? /^(\d{4})(\d\d)(\d\d)$/.exec(words[0])?.slice(1) : words;
  if (parts?.length !== 3) return undefined;
  const figures = parts.filter((part) => /^(\d{1,2}|\d{4})$/.test(part));
  const [a, b, c] = figures.map(Number);
  const yearFirst = figures[0]?.length === 4;
  if (!yearFirst && figures.at(-1)?.length === 1) return undefined;
  if (figures.length === 3) {
    if (yearFirst) return either(dayNumber(a, b, c));
    return { "day-first": dayNumber(c, b, a), "month-first": dayNumber(c, a, b) };
  }
  const month = Math.max(...parts.map((part) => named(part, MONTHS))) + 1;
  if (figures.length !== 2 || month === 0) return undefined;
  return either(yearFirst ? dayNumber(a, month, b) : dayNumber(b, month, a));
}

function readClock([, hours, minutes, seconds, half]: RegExpExecArray): number {
  const [h, m, s] = [hours, minutes, seconds].map((part) => Number(part ?? 0));
  if (m > 59 || s > 59 || h > (half ? 12 : 24)) return NaN;
  return (half ? (h % 12) + (half[0] === "p" ? 12 : 0) : h) * 3600 + m * 60 + s;
}

/** A date, a time of day or both; undefined if `text` is anything else. */
export function parseStamp(text: string): Stamp | undefined {
  if (text.length > 80) return undefined;
  let rest = text.normalize("NFKC").toLowerCase().replace(/\s+/g, " ");
  // "9-10 am" and "0900-0930" are intervals.
  rest = rest
    .replace(/^(\d{1,2})(?= ?([-–]|to) ?\d{1,2}(:\d\d)? ?[ap]\.?m\.?$)/, "$1:00")
    .replace(/^(\d\d)([0-5]\d)(?= ?[-–] ?[0-2]\d[0-5]\d$)/, "$1:$2");
  const stamp: Stamp = {};
  // On its own, 01.02.24 is a date.
  const clocks = /^(\w+,? )?\d+\.\d+\.\d+$/.test(rest) ? [] : CLOCKS;
  const clock = clocks.reduce<RegExpExecArray | null>((hit, form) => hit ?? form.exec(rest), null);
  if (clock) {
    const after = rest.slice(clock.index + clock[0].length);
    const [trailer, zone, offset, endHalf] = AFTER_CLOCK.exec(after) ?? [""];
    stamp.clock = readClock(clock);
    if (Number.isNaN(stamp.clock)) return undefined;
    if (offset !== undefined) {
      const [hours, minutes = 0] = offset
        .replace(/^(\d\d?)(\d\d)$/, "$1:$2")
        .split(":")
        .map(Number);
      const later = hours * 3600 + minutes * 60;
      stamp.trailing = trailer.includes("+") ? later : -later;
      // "11:30–12:00 pm" names only the half of the day that it ends in.
      if (endHalf && !clock[4]) {
        const end = (later % HALF_A_DAY) + (endHalf[0] === "p" ? HALF_A_DAY : 0);
        const length = phaseOf(end - stamp.clock, HALF_A_DAY);
        stamp.clock = phaseOf(end - length, SECONDS_A_DAY);
      }
    }
    // A minus sign may start the end of an interval instead, but not in an ISO stamp.
    const shifted = /[1-9]/.test(offset ?? "") && (trailer.includes("+") || /\dt\d/.test(rest));
    if (shifted || /^(z|utc|gmt)$/.test(zone ?? "")) stamp.zone = shifted ? "offset" : "utc";
    rest = `${rest.slice(0, clock.index).replace(/(?<=\d)t$| at $/, "")} ${after.slice(trailer.length)}`;
  }
  const words = rest
    .replace(/(?<=\d)(st|nd|rd|th)\b/, "")
    .split(/[-/., ]+/)
    .filter((word) => word !== "");
  const weekdayAt = words.findIndex((word) => named(word, WEEKDAYS) >= 0);
  if (weekdayAt >= 0) stamp.weekday = named(words.splice(weekdayAt, 1)[0], WEEKDAYS);
  if (words.length === 0) return clock || weekdayAt >= 0 ? stamp : undefined;
  stamp.date = readDate(words);
  return stamp.date && Object.values(stamp.date).some(Number.isFinite) ? stamp : undefined;
}

/** Days from a spreadsheet's day 0, 30 December 1899, to 1970. */
const SERIAL_1970 = 25_569;

/**
 * A number that stands for a date: a spreadsheet's serial day from 1954 to 2119, or Unix seconds or
 * milliseconds from 1973 on. Gives seconds since 1970, or NaN.
 */
export function numericStamp(value: number): number {
  if (value >= 20_000 && value < 80_000) return Math.round((value - SERIAL_1970) * SECONDS_A_DAY);
  if (value >= 1e8 && value < 5e9) return Math.floor(value);
  return value >= 1e11 && value < 5e12 ? Math.floor(value / 1000) : NaN;
}
