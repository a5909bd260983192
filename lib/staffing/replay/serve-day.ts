/**
 * One day of given customers, first come first served, by staff who finish the customer in hand.
 * The search for a reliable plan runs millions of customers, so this does nothing else. The tests
 * hold it to the general simulator, customer for customer.
 */
import { sum } from "../../numerics/sum.js";
import type { StaffingDay, StaffingGoal } from "../day.js";
import type { Customers } from "./random-days.js";

export interface TrialDay extends Customers {
  /** How long each will wait, if anyone gives up. */
  readonly patience?: Float64Array;
  /** When the services left from earlier days end, in ascending order. */
  readonly carried: number[];
}

/**
 * Puts `end` in place of the first of a heap of `size` times, in which each has four children.
 * Unused places hold Infinity. The least child is found by arithmetic, since a processor cannot
 * predict which it will be.
 */
function replaceFirst(ends: Float64Array, size: number, end: number): void {
  let place = 0;
  for (let first = 1; first < size; first = 4 * place + 1) {
    const left = first + +(ends[first + 1] < ends[first]);
    const right = first + 2 + +(ends[first + 3] < ends[first + 2]);
    const child = left + ((right - left) & -(ends[right] < ends[left]));
    if (ends[child] >= end) break;
    ends[place] = ends[child];
    place = child;
  }
  ends[place] = end;
}

/**
 * For each interval, how many came and how many of them started their service in time. With a
 * `target`, the count stops once those still to come cannot change whether the day meets it.
 */
export function serveDay(
  { intervals }: { intervals: readonly { start: number }[] },
  staff: readonly number[],
  { times, serviceTimes, patience, carried }: TrialDay,
  within: number,
  target?: number,
): Record<"arrivals" | "inTime", Uint32Array> {
  const changes = Float64Array.from(intervals, (_, i) =>
    i + 1 < intervals.length ? intervals[i + 1].start - intervals[0].start : Infinity,
  );
  const servers = Int32Array.from(staff);
  // A heap of the times at which the services under way end.
  const ends = new Float64Array(staff.reduce((a, b) => Math.max(a, b), carried.length) + 4);
  ends.fill(Infinity).set(carried);
  const arrivals = new Uint32Array(servers.length);
  const inTime = new Uint32Array(servers.length);
  const { length } = times;
  let busy = carried.length;
  let clock = 0;
  let shift = 0;
  let interval = 0;
  let prompt = 0;
  for (let k = 0; k < length; k++) {
    const time = times[k];
    while (changes[interval] <= time) {
      prompt += inTime[interval++];
      if (target === undefined) continue;
      if (prompt / length >= target || (prompt + length - k) / length < target)
        return { arrivals, inTime };
    }
    arrivals[interval]++;
    if (time > clock) clock = time;
    // Nobody behind her can start before she would have, so the clock need not go back if she leaves.
    for (;;) {
      while (changes[shift] <= clock) shift++;
      if (busy < servers[shift]) break;
      if (ends[0] >= changes[shift]) {
        clock = changes[shift];
        continue;
      }
      clock = Math.max(clock, ends[0]);
      // She takes over from the service that has just ended, unless its server goes home.
      if (busy === servers[shift]) break;
      const last = ends[--busy];
      ends[busy] = Infinity;
      if (busy > 0) replaceFirst(ends, busy, last);
    }
    const wait = clock - time;
    if (patience !== undefined && wait > patience[k]) continue;
    if (wait <= within) inTime[interval]++;
    const end = clock + serviceTimes[k];
    if (busy === servers[shift]) {
      replaceFirst(ends, busy, end);
      continue;
    }
    let place = busy++;
    for (; place > 0 && ends[(place - 1) >> 2] > end; place = (place - 1) >> 2)
      ends[place] = ends[(place - 1) >> 2];
    ends[place] = end;
  }
  return { arrivals, inTime };
}

/** The share of all the day's customers whose service starts in time; 1 if nobody came. */
export function dayLevel(
  day: StaffingDay,
  servers: readonly number[],
  trial: TrialDay,
  within: number,
): number {
  const { length } = trial.times;
  return length === 0 ? 1 : sum(serveDay(day, servers, trial, within).inTime) / length;
}

/** Whether `dayLevel` would reach the target. */
export function dayMeets(
  day: StaffingDay,
  servers: readonly number[],
  trial: TrialDay,
  { within, target }: StaffingGoal,
): boolean {
  const { length } = trial.times;
  return (
    length === 0 || sum(serveDay(day, servers, trial, within, target).inTime) / length >= target
  );
}
