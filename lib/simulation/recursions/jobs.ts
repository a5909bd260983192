import { checkOptions } from "../../support/checks.js";
import { checkNonNegativeList } from "../../random/discrete.js";

/** A sample of jobs for one first-in-first-out server that is empty at time 0. It is only read. */
export interface Jobs {
  /** `gaps[k]` is the time from the arrival before job k, or from time 0, to job k. */
  readonly gaps: ArrayLike<number>;
  /** The service time of each job. For a batch, give the total of its jobs. */
  readonly work: ArrayLike<number>;
}

/** A search over thresholds checks one sample many times, so valid lists take a quick path. */
function copyTimes(name: string, list: ArrayLike<number>): Float64Array {
  const times = new Float64Array(Array.isArray(list) ? list.length : 0);
  let valid = times.length > 0;
  for (let k = 0; valid && k < times.length; k++) {
    const time = list[k];
    valid = typeof time === "number" && time >= 0 && time < Infinity;
    if (valid) times[k] = time;
  }
  return valid ? times : Float64Array.from(checkNonNegativeList(name, list));
}

/** A checked copy of the sample, for the function `owner`. */
export function checkJobs(owner: string, jobs: Jobs): { gaps: Float64Array; work: Float64Array } {
  checkOptions(`${owner}'s first argument`, jobs, ["gaps", "work"]);
  const gaps = copyTimes("gaps", jobs.gaps);
  const work = copyTimes("work", jobs.work);
  if (gaps.length !== work.length) {
    throw new RangeError(
      `gaps has ${gaps.length} entries and work has ${work.length}; give one of each for every job.`,
    );
  }
  return { gaps, work };
}
