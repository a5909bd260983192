/** Moves a log's times to where the planner's clock has them: interval starts, in the local zone. */
import { mean } from "d3-array";
import { SECONDS_A_DAY, isoDate, phaseOf, weekdayOf } from "../../staffing/calendar.js";
import { quote } from "../../support/checks.js";
import type { ArrivalsOptions, Draft, RawRows } from "./log.js";
import { says } from "./names.js";
import { regularSpacing } from "./spacing.js";

/** Every zone changes its offset on a quarter hour. */
const QUARTER = 900;

/** A zone's offset from UTC in seconds, at any moment. */
export function offsetsIn(option: string, timeZone: string): (utc: number) => number {
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset" });
  } catch {
    throw new RangeError(
      `\`${option}\` is ${quote(timeZone)}; it must be a zone such as Europe/London, America/New_York or UTC.`,
    );
  }
  const known = new Map<number, number>();
  return (utc) => {
    const quarter = Math.floor(utc / QUARTER);
    if (Number.isNaN(quarter)) return NaN;
    if (!known.has(quarter)) {
      const [, sign, hours = 0, minutes = 0] =
        /GMT(?:([+−-])(\d+):(\d+))?/.exec(format.format(quarter * QUARTER * 1000)) ?? [];
      known.set(quarter, (sign === "+" ? 60 : -60) * (60 * Number(hours) + Number(minutes)));
    }
    return known.get(quarter) as number;
  };
}

/** The Sunday, if any, from which the whole day's demand comes an hour earlier or later. */
function clockChange({ seconds, counts }: RawRows): number | undefined {
  const days = new Map<number, [x: number, y: number]>();
  const turn = (2 * Math.PI) / SECONDS_A_DAY;
  const stride = Math.ceil(seconds.length / 200_000);
  for (let row = 0; row < seconds.length; row += stride) {
    if (Number.isNaN(seconds[row])) continue;
    const day = Math.floor(seconds[row] / SECONDS_A_DAY);
    const [x, y] = days.get(day) ?? [0, 0];
    const [weight, angle] = [counts?.[row] ?? 1, turn * seconds[row]];
    days.set(day, [x + weight * Math.cos(angle), y + weight * Math.sin(angle)]);
  }
  const working = [...days].filter(([day]) => weekdayOf(day) < 5);
  const [, [x0, y0] = [1, 0]] = working[0] ?? [];
  // Each working day's centre, in minutes from the first one's.
  const centres = working.map(([day, [x, y]]) => ({
    day,
    at: Math.atan2(y * x0 - x * y0, x * x0 + y * y0) / turn / 60,
  }));
  const sundays = new Set(centres.map(({ day }) => day - weekdayOf(day) - 1));
  return [...sundays].find((sunday) => {
    const sides = [-1, 1].map((side) =>
      centres
        .filter(({ day }) => side * (day - sunday) > 0 && Math.abs(day - sunday) < 14)
        .map(({ at }) => at),
    );
    const [before, after] = sides.map((side) => mean(side) ?? NaN);
    const steady = sides.every((side, k) =>
      side.every((at) => Math.abs(at - [before, after][k]) < 25),
    );
    return (
      steady &&
      Math.abs(Math.abs(after - before) - 60) < 15 &&
      /-(03|04|09|10|11)-/.test(isoDate(sunday))
    );
  });
}

/** The times on the clock of `timeZone`, or as they are written, with a sentence on which. */
export function toLocalClock(
  rows: RawRows,
  { timeZone, fileTimeZone }: ArrivalsOptions,
  log: Draft,
): Float64Array {
  const { seconds, offsets } = rows;
  const zone = rows.zone ?? (says(log.columns.time ?? "", "utc") ? "utc" : undefined);
  const note = (text: string): Float64Array => (log.warnings.push(text), seconds);
  if (timeZone === undefined) {
    if (fileTimeZone !== undefined)
      throw new Error("`fileTimeZone` needs `timeZone`, the zone to plan in.");
    if (zone === undefined) return seconds;
    if (zone === "offset")
      return note(
        "The times were read as the clock showed them; their offsets from UTC were not applied. To apply them, give `timeZone`.",
      );
    const sunday = log.calendar === "dates" ? clockChange(rows) : undefined;
    if (sunday === undefined)
      return note(
        'The times are in UTC, so the hours of the plan are too. For local hours, name a zone as in `timeZone: "Europe/London"`.',
      );
    throw new Error(
      `The times are in UTC, and the demand moves by an hour about ${isoDate(sunday)}, as when clocks change. Name the local zone, as in \`timeZone: "Europe/London"\`, or say \`timeZone: "UTC"\`.`,
    );
  }
  const local = offsetsIn("timeZone", timeZone);
  if (zone === undefined && fileTimeZone === undefined)
    return note(
      `The times name no zone, so they were taken to be in ${timeZone} already. If they are not, say \`fileTimeZone: "UTC"\` or name their zone.`,
    );
  if (log.calendar !== "dates")
    throw new Error(
      "The times have no dates, so `timeZone` cannot tell summer time from winter time.",
    );
  const written = offsetsIn("fileTimeZone", fileTimeZone ?? "UTC");
  if (rows.zone !== undefined && fileTimeZone !== undefined)
    note("The times name their own zone, so `fileTimeZone` was not used.");
  note(`The times were moved to the clock in ${timeZone}.`);
  return seconds.map((time, row) => {
    const utc = time - (rows.zone ? (offsets?.[row] ?? 0) : written(time - written(time)));
    return utc + local(utc);
  });
}

/** Whether the times are the ends of their intervals, by their name or by running up to 24:00. */
export function marksEnds(name: string, texts: string[]): boolean {
  if (
    texts.some(
      (text) =>
        /\d(:\d\d| ?[ap]m)? ?(-|–|to) ?\d{1,2}:\d\d ?([ap]m)?$/i.test(text) && !/\dT\d/.test(text),
    )
  )
    return false;
  const has = (pattern: RegExp): boolean => texts.some((text) => pattern.test(text));
  return (
    (says(name, "ended") && !says(name, "arrived") && !/start|begin/i.test(name)) ||
    (has(/(^| )24(:?00){0,2}$/) && !has(/(^| )0?0(:?00){0,2}$/))
  );
}

/** Moves the ends of intervals to their starts. Returns false if the times are not of intervals. */
export function endsToStarts(seconds: Float64Array): boolean {
  const read = seconds.filter(Number.isFinite);
  // 09:29:59 and 09:29 are the last second and the last minute before 09:30.
  const short = [1, 60].find((gap) => read.every((time) => phaseOf(time + gap, 300) === 0)) ?? 0;
  const step = regularSpacing(seconds.map((time) => time + short))?.step;
  if (step === undefined) return false;
  for (let row = 0; row < seconds.length; row++) {
    seconds[row] += short - step;
    // A report may give its last interval, which ends at 00:00, the date of the rows before it.
    const behind = seconds[row - 1] - seconds[row];
    const isLast = phaseOf(seconds[row] + step, SECONDS_A_DAY) === 0;
    if (isLast && (behind === SECONDS_A_DAY - step || behind === SECONDS_A_DAY))
      seconds[row] += SECONDS_A_DAY;
  }
  return true;
}
