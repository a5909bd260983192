/**
 * The D-policy: the server switches off when it runs out of work, and on again once the work that
 * has piled up reaches a threshold.
 */
import { checkChoice, checkNonNegative, checkOptions } from "../../support/checks.js";
import { checkJobs, type Jobs } from "./jobs.js";

/** When the server of `dPolicy` switches on. */
export interface DPolicyOptions {
  readonly threshold: number;
  /**
   * What is held against the threshold at an arrival: the work "present" with the newcomer's own
   * included (the usual rule, and the default), or only the work that it has "found".
   */
  readonly trigger?: "present" | "found";
}

/** What happens from time 0, when the server is off, to the last arrival. */
export interface DPolicyRun {
  readonly duration: number;
  /** The area under the graph of work against time. */
  readonly workArea: number;
  readonly switchOns: number;
  /** The corners of that graph, in order. `on` is the server's state from that corner to the next. */
  path(): { time: number; work: number; on: boolean }[];
}

type Visit = (time: number, work: number, on: boolean) => void;

function follow(
  gaps: Float64Array,
  work: Float64Array,
  threshold: number,
  countsOwn: boolean,
  visit?: Visit,
): Omit<DPolicyRun, "path"> {
  let time = 0;
  let backlog = 0;
  let on = false;
  let workArea = 0;
  let switchOns = 0;
  visit?.(time, backlog, on);
  for (let k = 0; k < gaps.length; k++) {
    const done: number = on ? Math.min(gaps[k], backlog) : 0;
    workArea += on ? done * (backlog - done / 2) : gaps[k] * backlog;
    if (on && done === backlog) {
      on = false;
      visit?.(time + done, 0, on);
    }
    time += gaps[k];
    backlog -= done;
    visit?.(time, backlog, on);
    if (!on && (countsOwn ? backlog + work[k] : backlog) >= threshold) {
      on = true;
      switchOns++;
    }
    backlog += work[k];
    visit?.(time, backlog, on);
  }
  return { duration: time, workArea, switchOns };
}

/**
 * Runs a sample of jobs under a D-policy. With a holding cost h for each unit of work and time, and
 * K for each switch-on, the cost rate is (h × workArea + K × switchOns) / duration.
 *
 * The server starts off, switches on when the work reaches `threshold`, and switches off when it
 * runs out of work. With constant service times, avoid a threshold that is a multiple of one:
 * rounding then decides the tie.
 * @example dPolicy({ gaps: [1, 1, 9], work: [2, 2, 2] }, { threshold: 3 }).workArea // 10
 */
export function dPolicy(jobs: Jobs, options: DPolicyOptions): DPolicyRun {
  const { gaps, work } = checkJobs("dPolicy", jobs);
  checkOptions("dPolicy", options, ["threshold", "trigger"]);
  const threshold = checkNonNegative("threshold", options.threshold);
  const trigger = checkChoice("trigger", options.trigger ?? "present", ["present", "found"]);
  const path: DPolicyRun["path"] = () => {
    const corners: ReturnType<typeof path> = [];
    follow(gaps, work, threshold, trigger === "present", (time, work, on) => {
      corners.push({ time, work, on });
    });
    return corners;
  };
  return { ...follow(gaps, work, threshold, trigger === "present"), path };
}
