/** A log as counts by day and time of day, keeping "nobody came" apart from "not observed". */
import { mean } from "d3-array";
import { MINUTES_A_DAY } from "../day.js";
import { LimitError } from "../../support/limit-error.js";
import type { ArrivalLog } from "../arrival-log.js";
import { WEEKDAYS, isoDate, phaseOf, weekdayOf } from "../calendar.js";
import { clock, figures } from "../wording.js";

/** Twenty years. */
const MOST_DAYS = 7500;
/** Where this many arrivals are usual, seeing none (a chance of e⁻¹⁰) means that nobody was looking. */
export const TELLING_ABSENCE = 10;

export interface ObservedDay {
  /** Days since 1970. */
  readonly number: number;
  /** Its date, or what else is known of it. */
  readonly label: string;
  /** Arrivals in each slot; NaN where there was no observation. */
  readonly slots: Float64Array;
  /** The sum of the known service times, and how many they are. */
  work: number;
  timed: number;
}

/** Slot k of a day starts `origin + k × step` minutes after midnight. */
export interface Slots {
  readonly origin: number;
  readonly step: number;
}

export interface Tally extends Slots {
  readonly days: ObservedDay[];
  /** Whether the file lists only what happened, so that a time it omits is a time when nobody came. */
  readonly omitsZeros: boolean;
}

export function isWeekend(day: ObservedDay): boolean {
  return weekdayOf(day.number) >= 5;
}

/** The arrivals in some slots of a day, and how many of those slots were observed. */
export function observed(
  day: ObservedDay,
  from = 0,
  to = day.slots.length,
): { count: number; slots: number } {
  let [count, slots] = [0, 0];
  for (let slot = from; slot < to; slot++) {
    if (Number.isNaN(day.slots[slot])) continue;
    count += day.slots[slot];
    slots++;
  }
  return { count, slots };
}

/** Counts with many 1s and never a 0 come from a report that leaves its empty intervals out. */
function omitsZeros({ layout, counts }: ArrivalLog): boolean {
  if (layout === "arrivals" || counts === undefined) return true;
  return (
    !counts.includes(0) && counts.filter((count) => count === 1).length >= 0.05 * counts.length
  );
}

export function tally(log: ArrivalLog): Tally {
  const { times, counts, serviceTimes, calendar } = log;
  const step = Math.max(1, log.resolution);
  const origin = step > 1 ? phaseOf(times[0], step) : 0;
  const omits = omitsZeros(log);
  const days = new Map<number, ObservedDay>();
  const newDay = (number: number): ObservedDay => {
    if (days.size === MOST_DAYS) {
      throw new LimitError(
        `${log.name} covers more than ${figures(MOST_DAYS)} days, which is the limit.`,
      );
    }
    const undated = calendar === "weekdays" ? WEEKDAYS[weekdayOf(number)] : `day ${days.size + 1}`;
    const slots = new Float64Array(MINUTES_A_DAY / step).fill(omits ? 0 : NaN);
    const day = {
      number,
      label: calendar === "dates" ? isoDate(number) : undated,
      slots,
      work: 0,
      timed: 0,
    };
    days.set(number, day);
    return day;
  };
  for (let row = 0; row < times.length; row++) {
    const number = Math.floor((times[row] - origin) / MINUTES_A_DAY);
    const day = days.get(number) ?? newDay(number);
    const slot = Math.floor((times[row] - origin - number * MINUTES_A_DAY) / step);
    const count = counts === undefined ? 1 : counts[row];
    day.slots[slot] = (day.slots[slot] || 0) + count;
    if (serviceTimes !== undefined && serviceTimes[row] > 0) {
      day.work += count * serviceTimes[row];
      day.timed += count;
    }
  }
  return {
    origin,
    step,
    omitsZeros: omits,
    days: [...days.values()].sort((a, b) => a.number - b.number),
  };
}

/** Marks as unobserved the hours before a log starts and after it ends, where arrivals are usual. */
export function trimEnds({ days, origin, step }: Tally): string[] {
  const notes: string[] = [];
  const trim = (day: ObservedDay, from: number, to: number, note: string): void => {
    const peers = days.filter((other) => other !== day && isWeekend(other) === isWeekend(day));
    const usual = mean(peers, (peer) => observed(peer, from, to).count) ?? 0;
    if (usual < TELLING_ABSENCE) return;
    day.slots.fill(NaN, from, to);
    notes.push(`${note} on ${day.label}; the rest of that day is not counted as quiet.`);
  };
  const [first, last] = [days[0], days[days.length - 1]];
  const opening = first.slots.findIndex((count) => count > 0);
  const closing = last.slots.findLastIndex((count) => count > 0) + 1;
  trim(first, 0, opening, `The file starts at ${clock(origin + opening * step)}`);
  trim(last, closing, last.slots.length, `The file ends at ${clock(origin + closing * step)}`);
  return notes;
}
