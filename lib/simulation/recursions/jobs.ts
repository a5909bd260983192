import { checkOptions } from "../../numerics/checks.js";
import { checkNonNegativeList } from "../../random/discrete.js";

/** A sample of jobs for one first-in-first-out server that is empty at time 0. It is only read. */
export interface Jobs {
  /** `gaps[k]` is the time from the arrival before job k, or from time 0, to job k. */
  readonly gaps: ArrayLike<number>;
  /** The service time of each job. For a batch, give the total of its jobs. */
  readonly work: ArrayLike<number>;
}

/** A checked copy of the sample, for the function `owner`. */
export function checkJobs(owner: string, jobs: Jobs): { gaps: number[]; work: number[] } {
  checkOptions(`${owner}'s first argument`, jobs, ["gaps", "work"]);
  const gaps = checkNonNegativeList("gaps", jobs.gaps);
  const work = checkNonNegativeList("work", jobs.work);
  if (gaps.length !== work.length) {
    throw new RangeError(
      `gaps has ${gaps.length} entries and work has ${work.length}; give one of each for every job.`,
    );
  }
  return { gaps, work };
}
