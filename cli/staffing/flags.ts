/** From the words on the command line to the library's options. */
import type { ArrivalsOptions } from "../../lib/node/arrivals/log.js";
import {
  parseDuration,
  parseNumber,
  type DecimalMark,
} from "../../lib/node/arrivals/quantities.js";
import { parseStamp } from "../../lib/node/arrivals/stamps.js";
import type { Grouping } from "../../lib/staffing/demand/days.js";
import type { Hours } from "../../lib/staffing/demand/hours.js";
import type { AssessmentOptions } from "../../lib/staffing/assessment.js";
import { MINUTES_A_DAY } from "../../lib/staffing/day.js";
import type { ShiftRules } from "../../lib/staffing/shifts/patterns.js";
import { quote } from "../../lib/support/checks.js";
import { roundSignificant } from "../../lib/support/rounding.js";

export interface StaffFlags extends Omit<ArrivalsOptions, "dateOrder"> {
  serviceTime?: string;
  target: string;
  within: string;
  patience?: string;
  shrinkage?: string;
  maxOccupancy?: string;
  shareOfDays?: string;
  shifts?: string;
  shiftStarts?: string;
  unpaidBreak?: string;
  breakAfter?: string;
  interval?: string;
  by?: Grouping;
  open?: string;
  exclude?: string[];
  allDays?: boolean;
  dayFirst?: boolean;
  monthFirst?: boolean;
  out: string;
  force?: boolean;
  seed: number;
}

const markIn = (text: string): DecimalMark => (/,(?!\d{3})/.test(text) ? "comma" : "point");

function minutes(flag: string, text: string, mayBeZero = false): number {
  const value = text === "0" ? 0 : parseDuration(text, markIn(text));
  if (value > 0 || (value === 0 && mayBeZero)) return value;
  throw new Error(
    `--${flag} is ${quote(text)}; it must be a time${mayBeZero ? "" : " above 0"} with its unit, such as 20s, 4min or 00:03:20.`,
  );
}

/** "80%", "80" and "0.8" are the same share. The limits are in per cent. */
function share(flag: string, text: string, least: number, most: number): number {
  const value = parseNumber(text.replace(/\s*%$/, ""), markIn(text));
  const fraction = text.endsWith("%") || value > 1 ? value / 100 : value;
  if (fraction >= least / 100 && fraction <= most / 100) return roundSignificant(fraction);
  throw new Error(`--${flag} is ${quote(text)}; it must be a share from ${least}% to ${most}%.`);
}

/** Minutes since midnight in "08:00", or in each end of "8-18"; empty if it is neither. */
function clocks(text: string): number[] {
  const times = text
    .split(/[-–]/)
    .map((part) => (parseStamp(part.trim().replace(/^\d\d?$/, "$&:00"))?.clock ?? NaN) / 60);
  return times.every((time) => Number.isInteger(time) && time <= MINUTES_A_DAY) ? times : [];
}

function hours(text: string): Hours {
  const ends = clocks(text);
  if (ends.length === 2) return { start: ends[0], end: ends[1] };
  throw new Error(`--open is ${quote(text)}; it must be two times of day, such as 08:00-18:00.`);
}

function shiftStart(text: string): number | Hours {
  const [start, end, ...more] = clocks(text);
  if (start !== undefined && more.length === 0) return end === undefined ? start : { start, end };
  throw new Error(
    `--shift-starts has ${quote(text)}; it must list times of day or ranges, such as 06:00,12:00-14:00.`,
  );
}

function wholeMinutes(flag: string, text: string, least: number): number {
  // Nobody means a shift of seven minutes and thirty seconds by 7:30.
  const asHours = flag !== "unpaid-break" && /^\d+:\d\d$/.test(text.trim());
  const value = roundSignificant(minutes(flag, asHours ? `${text.trim()}:00` : text, least === 0));
  if (Number.isInteger(value) && value >= least && value <= MINUTES_A_DAY) return value;
  throw new Error(
    `--${flag} has ${quote(text)}; it must be whole minutes, from ${least}min to 24h.`,
  );
}

function shiftRules({
  shifts,
  shiftStarts,
  unpaidBreak,
  breakAfter,
}: StaffFlags): ShiftRules | undefined {
  if (breakAfter !== undefined && unpaidBreak === undefined)
    throw new Error("--break-after needs --unpaid-break, the length of the break.");
  if (shifts === undefined) {
    if ((shiftStarts ?? unpaidBreak) === undefined) return undefined;
    throw new Error(
      `${shiftStarts ? "--shift-starts" : "--unpaid-break"} needs --shifts, such as --shifts 8h,4h.`,
    );
  }
  return {
    lengths: shifts.split(",").map((text) => wholeMinutes("shifts", text, 15)),
    starts: shiftStarts?.split(",").map(shiftStart),
    unpaidBreak: optional(unpaidBreak, (text) => wholeMinutes("unpaid-break", text, 0)),
    breakAfter: optional(breakAfter, (text) => wholeMinutes("break-after", text, 0)),
  };
}

function optional<Value>(
  text: string | undefined,
  read: (text: string) => Value,
): Value | undefined {
  return text === undefined ? undefined : read(text);
}

export function readingOptions(flags: StaffFlags): ArrivalsOptions {
  const { time, date, count, duration, durationUnit, decimal, encoding } = flags;
  const { sheet, where, timeMarks, timeZone, fileTimeZone, durationPer } = flags;
  const dateOrder = flags.dayFirst ? "day-first" : flags.monthFirst ? "month-first" : undefined;
  return {
    ...{ encoding, sheet, where, decimal },
    ...{ time, date, dateOrder, timeMarks, timeZone, fileTimeZone },
    ...{ count, duration, durationUnit, durationPer },
  };
}

export function assessmentOptions(flags: StaffFlags): AssessmentOptions {
  const { by, exclude, allDays, seed } = flags;
  const interval = optional(flags.interval, (text) => roundSignificant(minutes("interval", text)));
  return {
    goal: {
      target: share("target", flags.target, 1, 99.9),
      within: minutes("within", flags.within, true),
      shrinkage: optional(flags.shrinkage, (text) => share("shrinkage", text, 0, 95)),
      maxOccupancy: optional(flags.maxOccupancy, (text) => share("max-occupancy", text, 10, 100)),
    },
    demand: { interval, by, open: optional(flags.open, hours), exclude, allDays },
    serviceTime: optional(flags.serviceTime, (text) => minutes("service-time", text)),
    patience: optional(flags.patience, (text) => minutes("patience", text)),
    shareOfDays: optional(flags.shareOfDays, (text) => share("share-of-days", text, 50, 99)),
    shifts: shiftRules(flags),
    seed,
  };
}
