/**
 * One day of given customers, first come first served, by staff who finish the customer in hand.
 * The search for a reliable plan runs millions of customers, so this does nothing else. The tests
 * hold it to the general simulator, customer for customer.
 */
import { sum } from "../../numerics/sum.js";
import type { StaffingDay, StaffingGoal } from "../day.js";
import { EndTimes } from "./end-times.js";
import type { Customers } from "./random-days.js";

export interface TrialDay extends Customers {
  /** How long each will wait, if anyone gives up. */
  readonly patience?: Float64Array;
  /** When the services left from earlier days end, in ascending order. */
  readonly carried: number[];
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
  const most = staff.reduce((a, b) => Math.max(a, b), carried.length);
  let work = 0;
  for (let k = 0; k < times.length; k++) work += serviceTimes[k];
  const lasting = Math.max(times.at(-1) ?? 0, carried.at(-1) ?? 0, work / most);
  const ends = new EndTimes(most, lasting / times.length || 1);
  for (const end of carried) ends.add(end);
  const arrivals = new Uint32Array(servers.length);
  const inTime = new Uint32Array(servers.length);
  const { length } = times;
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
      if (ends.size < servers[shift]) break;
      const first = ends.earliest();
      if (first >= changes[shift]) {
        clock = changes[shift];
        continue;
      }
      if (first > clock) clock = first;
      ends.remove();
    }
    const wait = clock - time;
    if (patience !== undefined && wait > patience[k]) continue;
    if (wait <= within) inTime[interval]++;
    ends.add(clock + serviceTimes[k]);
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
