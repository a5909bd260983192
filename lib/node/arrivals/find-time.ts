/** Decides which columns say when each customer arrived, or when each interval was. */
import { median } from "d3-array";
import { SECONDS_A_DAY, phaseOf } from "../../staffing/calendar.js";
import { listed } from "../../staffing/wording.js";
import { quote } from "../../support/checks.js";
import { byName, hasDate, mostly, saying, type Column } from "./columns.js";
import { says, wordsOf } from "./names.js";
import { isNumber, parseNumber } from "./quantities.js";
import { numericStamp, parseStamp } from "./stamps.js";
import { isNumericStamp } from "./times.js";

const HALF_A_DAY = SECONDS_A_DAY / 2;

/** Seconds from `a` to `b` in each sampled row that has both. Without dates, the shorter way round. */
export function gapsBetween(a: Column, b: Column): number[] {
  const read = (text: string): ReturnType<typeof parseStamp> => {
    const seconds = numericStamp(parseNumber(text.replace(",", "."), "point"));
    if (Number.isNaN(seconds)) return parseStamp(text);
    return { clock: seconds, date: { "day-first": 0, "month-first": 0 } };
  };
  return a.cells.map((text, row) => {
    const [from, to] = [read(text), read(b.cells[row])];
    const clock = (to?.clock ?? NaN) - (from?.clock ?? NaN);
    if (!from?.date || !to?.date) return phaseOf(clock + HALF_A_DAY, SECONDS_A_DAY) - HALF_A_DAY;
    const [first, last] = [from.date, to.date];
    const [days] = (["day-first", "month-first"] as const)
      .map((order) => last[order] - first[order])
      .filter(Number.isFinite)
      .sort((x, y) => Math.abs(x) - Math.abs(y));
    return days * SECONDS_A_DAY + clock;
  });
}

export const usualGap = (a: Column, b: Column): number => median(gapsBetween(a, b)) ?? 0;

/** How strongly the name says "arrival": below 0 if it names another moment. */
function rank({ name }: Column): number {
  if (says(name, "booked")) return -3;
  if (says(name, "ended")) return -2;
  if (says(name, "seen", "between")) return -1;
  if (says(name, "scheduled")) return 0;
  return says(name, "arrived") ? 4 : says(name, "started") ? 3 : says(name, "clock") ? 2 : 1;
}

/** "00:04:12" and "3:30" can be read as times of day, but these columns hold lengths of time. */
function isLength(column: Column): boolean {
  const { name, sample } = column;
  if (mostly(column, hasDate)) return false;
  if (says(name, "mean", "total") || /\b(duration|length|stay|los|asa)\b/.test(wordsOf(name)))
    return true;
  if (says(name, "started", "ended", "arrived")) return false;
  // "Queue time" may be when the wait began.
  if (says(name, "wait") && mostly(column, (text) => /^(0?[6-9]|[12]\d):\d\d:/.test(text)))
    return false;
  if (says(name, "handling", "talk", "hold", "wrap", "wait") && !says(name, "seen")) return true;
  return (
    name !== "column 1" &&
    rank(column) < 3 &&
    says(name, "lasted", "seen") &&
    sample.every((text) => /^0?0:/.test(text))
  );
}

/** The columns that hold a moment: a date and time, or a time of day. */
export function stampColumns(columns: Column[]): Column[] {
  return columns.filter((column) => {
    const named = says(column.name, "arrived", "started", "clock", "seen", "ended");
    if (mostly(column, isNumber)) {
      // Five digits alone are a spreadsheet's date, with no time of day.
      if (mostly(column, isNumericStamp) && !column.sample.every((text) => /^\d{5}$/.test(text)))
        return (
          (named || columns.length === 1) &&
          !isLength(column) &&
          !/\b(id|number|ani)\b/.test(wordsOf(column.name))
        );
      if (rank(column) < 2) return false;
    }
    const clocks = column.sample.map((text) => parseStamp(text)?.clock);
    const timed = clocks.filter((clock) => clock !== undefined);
    // A database writes a date as its midnight.
    if (mostly(column, hasDate) && timed.every((clock) => clock === 0)) return false;
    return timed.length > 0 && timed.length >= clocks.length / 2 && !isLength(column);
  });
}

/** Of several moments in a visit, the arrival is the first, unless one is named as the arrival. */
function firstOf(stamps: Column[]): Column {
  const ranked = stamps.toSorted((a, b) => rank(b) - rank(a) || byName(a, b));
  const top = rank(ranked[0]);
  let rivals = ranked.filter((column) => rank(column) === top || (top < 4 && rank(column) > 0));
  // Before joining the queue a caller is in the menus, and needs no one.
  const narrow = (test: (column: Column) => boolean): void => {
    if (rivals.some(test)) rivals = rivals.filter(test);
  };
  narrow(({ name }) => says(name, "queued"));
  narrow(
    ({ name, sample }) =>
      !says(name, "utc") && parseStamp(sample[0])?.zone !== "utc" && !isNumber(sample[0]),
  );
  // Times of day that never reach one o'clock are lengths of time under another name.
  narrow((column) => mostly(column, hasDate) || !mostly(column, (text) => /^0?0:/.test(text)));
  const fullest = Math.max(...rivals.map(({ sample }) => sample.length));
  narrow(({ sample }) => sample.length >= fullest / 2);
  narrow(({ sample }) => new Set(sample).size > 1);
  const far = rivals.filter((column) => Math.abs(usualGap(rivals[0], column)) > HALF_A_DAY);
  if (far.some((column) => rank(column) === top)) {
    const choices = [rivals[0], ...far].map(({ name }) => saying("time", name));
    throw new Error(
      `${listed([rivals[0], ...far].map(({ name }) => quote(name)))} are days apart, and each could be the arrival. Say ${choices.join(" or ")}.`,
    );
  }
  return rivals
    .filter((column) => !far.includes(column))
    .reduce((first, column) => (usualGap(first, column) < 0 ? column : first));
}

export function findTime(columns: Column[]): Column | undefined {
  const stamps = stampColumns(columns);
  const hours = columns.find(
    (column) =>
      /^((hour|hr|time|interval)( of day| start(ing)?| beginning| end(ing)?)?|he|(arrival|start) (hour|time))$/.test(
        wordsOf(column.name),
      ) && mostly(column, isNumber),
  );
  const doubtful = stamps.every((column) => rank(column) === -3);
  return stamps.length > 0 && !(hours && doubtful) ? firstOf(stamps) : hours;
}

/** The words of a name that say whose date or time it is: "arrival" in "Arrival Date". */
export function subjectOf({ name }: Column): string {
  return wordsOf(name)
    .replace(
      /\b(date|time|timestamp|stamp|day|hour|at|of|dt|tm|ts|start(ed)?|begin|end(ed)?|finish(ed)?)\b/g,
      "",
    )
    .replace(/ +/g, " ")
    .trim();
}

export function findDate(columns: Column[], time: Column): Column | undefined {
  if (mostly(time, (text) => hasDate(text) || isNumericStamp(text))) return undefined;
  const named = (pattern: RegExp): Column | undefined =>
    columns
      .filter(
        ({ name }) => pattern.test(wordsOf(name)) && !/\b(end|birth|type)\b/.test(wordsOf(name)),
      )
      .sort(byName)[0];
  const dates = columns.filter(
    (column) =>
      (mostly(column, hasDate) ||
        (mostly(column, isNumericStamp) && /\bdate\b/.test(wordsOf(column.name)))) &&
      !/\b(birth|dob)\b/.test(wordsOf(column.name)),
  );
  if (dates.length > 0) return dayOfArrival(dates, time);
  return (
    named(/\b(date|datum|fecha)\b/) ??
    columns.find((column) => mostly(column, (text) => parseStamp(text)?.weekday !== undefined)) ??
    named(/\b(day|weekday)\b/)
  );
}

function dayOfArrival(dates: Column[], time: Column): Column {
  const weight = (date: Column): number => {
    if (rank(date) < 0 || /\b(week|month)\b/.test(wordsOf(date.name)))
      return Math.min(-1, rank(date));
    if (subjectOf(date) !== "" && subjectOf(date) === subjectOf(time)) return 3;
    if (rank(date) === 4) return 2;
    return says(date.name, "scheduled") || /^(visit|call|service|)$/.test(subjectOf(date)) ? 1 : 0;
  };
  const [best, ...others] = dates.toSorted((a, b) => weight(b) - weight(a) || byName(a, b));
  const dayIn = (text: string): string => String(Object.values(parseStamp(text)?.date ?? { text }));
  const differs = ({ cells }: Column): boolean =>
    cells.filter((text, row) => dayIn(text) !== dayIn(best.cells[row])).length > cells.length / 10;
  const rivals = [best, ...others.filter((date) => weight(date) === weight(best) && differs(date))];
  // One date on every row, beside one that changes, is the date of the report.
  const changing = rivals.filter(({ sample }) => new Set(sample).size > 1);
  if (rivals.length === 1 || changing.length === 1) return changing[0] ?? best;
  throw new Error(
    `${listed(rivals.map(({ name }) => quote(name)))} differ, and each could be the day of ${quote(time.name)}. Say ${rivals.map(({ name }) => saying("date", name)).join(" or ")}.`,
  );
}

/** A warning if the best column that the file has is plainly not the arrival's. */
export function doubtAbout(column: Column, option: "time" | "date"): string[] {
  if (rank(column) > 0 || (rank(column) === 0 && option === "date")) return [];
  return [
    `${quote(column.name)} was used, but it does not seem to be when people arrived. If another column is, name it with \`${option}\`.`,
  ];
}
