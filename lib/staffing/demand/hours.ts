/** The intervals in which a group of days is open. Closed hours get no interval at all. */
import { TELLING_ABSENCE, observed, type ObservedDay, type Slots } from "./tally.js";

/** Minutes since midnight. It runs through midnight if it ends before it starts. */
export interface Hours {
  readonly start: number;
  readonly end: number;
}

/** Nobody in this many minutes, on any day, is taken for a closure however quiet the place is. */
const LONG_SILENCE = 120;

export function slotRange(
  { start, end }: Hours,
  { origin, step }: Slots,
): [from: number, to: number] {
  return [Math.round((start - origin) / step), Math.round((end - origin) / step)];
}

function isOpen(minute: number, open: Hours | undefined): boolean {
  if (open === undefined) return true;
  return open.start < open.end
    ? minute >= open.start && minute < open.end
    : minute >= open.start || minute < open.end;
}

/** Whether the run of empty intervals around the i-th is too long, or too sudden, to be chance. */
function isClosure(totals: number[], i: number, length: number): boolean {
  const at = (k: number): number => totals[(k + totals.length) % totals.length];
  let [before, after] = [i, i];
  while (at(before) === 0 && before > i - totals.length) before--;
  while (at(after) === 0 && after < i + totals.length) after++;
  const run = after - before - 1;
  return run * length >= LONG_SILENCE || run * Math.min(at(before), at(after)) >= TELLING_ABSENCE;
}

/**
 * Cuts the day into intervals of `length` minutes, each shortened to the slots that were observed.
 * Stated opening hours are believed; otherwise closures are told from the arrivals.
 */
export function openIntervals(
  days: ObservedDay[],
  slots: Slots,
  length: number,
  open?: Hours,
): Hours[] {
  const { origin, step } = slots;
  const seen = Array.from(
    days[0].slots,
    (_, slot) =>
      isOpen(origin + slot * step, open) && days.some((day) => !Number.isNaN(day.slots[slot])),
  );
  const perInterval = length / step;
  const intervals = Array.from({ length: seen.length / perInterval }, (_, i) => {
    const part = seen.slice(i * perInterval, (i + 1) * perInterval);
    const [from, to] = [part.indexOf(true), part.lastIndexOf(true) + 1].map(
      (k) => i * perInterval + k,
    );
    return part.includes(true)
      ? { start: origin + from * step, end: origin + to * step }
      : undefined;
  });
  const totals = intervals.map((hours) =>
    hours
      ? days.reduce((total, day) => total + observed(day, ...slotRange(hours, slots)).count, 0)
      : 0,
  );
  return intervals.flatMap((hours, i) =>
    !hours || (!open && totals[i] === 0 && isClosure(totals, i, length)) ? [] : [hours],
  );
}
