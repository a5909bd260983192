import { checkLimit, checkOptions } from "../../support/checks.js";
import { checkJobs, type Jobs } from "./jobs.js";

/**
 * The number of jobs that each arrival finds, itself not counted. One that finds `capacity` is
 * refused. A job that leaves at the very moment of an arrival has gone.
 *
 * @example lengthsAtArrivals({ gaps: [0, 1, 1, 1], work: [3, 3, 3, 3] }, { capacity: 2 }) // [0, 1, 2, 1]
 */
export function lengthsAtArrivals(jobs: Jobs, options: { capacity?: number } = {}): number[] {
  const { gaps, work } = checkJobs("lengthsAtArrivals", jobs);
  checkOptions("lengthsAtArrivals", options, ["capacity"]);
  const capacity = checkLimit("capacity", options.capacity, 1);
  // The departure times of those present are departures[front], …, departures[back − 1].
  const departures = new Float64Array(gaps.length);
  let front = 0;
  let back = 0;
  let now = 0;
  return Array.from(gaps, (gap, k) => {
    now += gap;
    while (front < back && departures[front] <= now) front++;
    const found = back - front;
    if (found < capacity) {
      departures[back] = (found === 0 ? now : departures[back - 1]) + work[k];
      back++;
    }
    return found;
  });
}
