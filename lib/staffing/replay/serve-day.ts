/**
 * One day of given customers, first come first served, by staff who finish the customer in hand.
 * The search for a reliable plan runs millions of customers, so this does nothing else. The tests
 * hold it to the general simulator, customer for customer.
 */
import { sum } from "../../numerics/sum.js";
import type { StaffingDay } from "../day.js";
import type { Customers } from "./random-days.js";

export interface TrialDay extends Customers {
  /** How long each will wait, if anyone gives up. */
  readonly patience?: Float64Array;
  /** When the services left from earlier days end, in ascending order. */
  readonly carried: number[];
}

/** For each interval, how many came and how many of them started their service in time. */
export function serveDay(
  { intervals }: { intervals: readonly { start: number }[] },
  servers: readonly number[],
  { times, serviceTimes, patience, carried }: TrialDay,
  within: number,
): Record<"arrivals" | "inTime", Uint32Array> {
  const changes = [...intervals.slice(1).map(({ start }) => start - intervals[0].start), Infinity];
  // A binary heap of the times at which the services under way end.
  const ends = new Float64Array(servers.reduce((a, b) => Math.max(a, b), carried.length) + 2);
  ends.set(carried);
  const [arrivals, inTime] = [0, 1].map(() => new Uint32Array(servers.length));
  let [busy, clock, shift, interval] = [carried.length, 0, 0, 0];
  for (let k = 0; k < times.length; k++) {
    while (changes[interval] <= times[k]) interval++;
    arrivals[interval]++;
    clock = Math.max(clock, times[k]);
    // Nobody behind her can start before she would have, so the clock need not go back if she leaves.
    for (;;) {
      while (changes[shift] <= clock) shift++;
      if (busy < servers[shift]) break;
      if (ends[0] >= changes[shift]) {
        clock = changes[shift];
        continue;
      }
      clock = Math.max(clock, ends[0]);
      const last = ends[--busy];
      let place = 0;
      for (let child = 1; child < busy; child = 2 * place + 1) {
        if (child + 1 < busy) child += Number(ends[child + 1] < ends[child]);
        if (ends[child] >= last) break;
        ends[place] = ends[child];
        place = child;
      }
      ends[place] = last;
    }
    const wait = clock - times[k];
    if (patience !== undefined && wait > patience[k]) continue;
    if (wait <= within) inTime[interval]++;
    const end = clock + serviceTimes[k];
    let place = busy++;
    for (; place > 0 && ends[(place - 1) >> 1] > end; place = (place - 1) >> 1)
      ends[place] = ends[(place - 1) >> 1];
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
