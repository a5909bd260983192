/** Lindley's recursion, W(k) = max(W(k − 1) + V(k − 1) − X(k), 0), where V is the work let in. */
import { checkChoice, checkNonNegative, checkOptions } from "../../support/checks.js";
import { checkJobs, type Jobs } from "./jobs.js";

/**
 * - "wait": refuse a job that would wait `threshold` or longer.
 * - "sojourn": refuse a job whose wait and service together would take `threshold` or longer.
 * - "partial": take as much of each job as can be finished within `threshold` of its arrival.
 */
export type BlockingRule = "wait" | "sojourn" | "partial";

/** Which jobs `waitingTimes` refuses. */
export interface Blocking {
  readonly rule: BlockingRule;
  readonly threshold: number;
}

/** What happens to each job of a sample. */
export interface WaitingTimes {
  /** The work that each job finds: its wait if it is accepted, and the wait it was offered if not. */
  readonly waits: number[];
  /** False for a job that is refused outright. */
  readonly accepted: boolean[];
  /** How much of each job's work is let in. */
  readonly acceptedWork: number[];
}

/**
 * The wait of every job in a sample, by Lindley's recursion, with or without blocking on waiting
 * time.
 * @example waitingTimes({ gaps: [0, 1, 1], work: [3, 3, 3] }).waits // [0, 2, 4]
 */
export function waitingTimes(jobs: Jobs, blocking?: Blocking): WaitingTimes {
  const { gaps, work } = checkJobs("waitingTimes", jobs);
  const { rule, threshold } = blocking === undefined ? NO_BLOCKING : checkBlocking(blocking);
  const result: WaitingTimes = { waits: [], accepted: [], acceptedWork: [] };
  let backlog = 0;
  for (let k = 0; k < gaps.length; k++) {
    const wait = Math.max(backlog - gaps[k], 0);
    const accepted = (rule === "sojourn" ? wait + work[k] : wait) < threshold;
    const wanted = rule === "partial" ? Math.min(work[k], threshold - wait) : work[k];
    const taken = accepted ? wanted : 0;
    result.waits.push(wait);
    result.accepted.push(accepted);
    result.acceptedWork.push(taken);
    backlog = wait + taken;
  }
  return result;
}

const NO_BLOCKING: Blocking = { rule: "wait", threshold: Infinity };

function checkBlocking(blocking: Blocking): Blocking {
  checkOptions("waitingTimes", blocking, ["rule", "threshold"]);
  checkChoice("rule", blocking.rule, ["wait", "sojourn", "partial"]);
  if (blocking.threshold !== Infinity) checkNonNegative("threshold", blocking.threshold);
  return blocking;
}
