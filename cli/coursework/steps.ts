/** Runs a submission's steps, so that a cell which kills the kernel costs only what depends on it. */

import type { Execution } from "../kernel/client.js";
import { reportIn, withScratchKernel } from "./kernel-calls.js";
import type { Step } from "./plan.js";

export interface Limits {
  /** Seconds for each cell. */
  timeout: number;
  /** Megabytes for each kernel. */
  memory: number;
}

export const OUTPUT_LIMIT = 5e6;
/** A whole submission has this many times the limit of one cell. */
export const CELL_LIMITS_IN_ALL = 20;

export interface Outcome extends Pick<Execution, "status" | "cause"> {
  report?: unknown;
}

export const isFatal = (outcome: Outcome | undefined): boolean =>
  outcome !== undefined && outcome.status !== "ok" && outcome.status !== "error";

/** A step has no outcome if it was not needed, or if the submission's time ran out before it. */
export async function runSteps(
  steps: readonly Step[],
  { timeout, memory }: Limits,
): Promise<{ outcomes: Map<Step, Outcome>; finished: boolean }> {
  const outcomes = new Map<Step, Outcome>();
  const isDue = (step: Step): boolean => {
    if (step.exercise !== undefined) return !outcomes.has(step);
    if (step.retries && outcomes.get(step.retries)?.status !== "error") return false;
    return !isFatal(outcomes.get(step));
  };
  let secondsLeft = CELL_LIMITS_IN_ALL * timeout;
  let finished = false;
  // The browser checks no types, and what ran there must run here.
  const options = { memoryLimit: memory, checkTypes: false };
  // A new kernel runs the earlier cells again, without those that killed the ones before it.
  while (!finished && secondsLeft > 0) {
    finished = await withScratchKernel(options, async (kernel) => {
      for (const step of steps) {
        if (!isDue(step)) continue;
        const started = performance.now();
        const limits = { timeLimit: timeout, outputLimit: OUTPUT_LIMIT, label: "the cell" };
        const execution = await kernel.execute(step.code, limits);
        const { status, cause } = execution;
        outcomes.set(step, { status, cause, report: reportIn(execution) });
        const seconds = (performance.now() - started) / 1000;
        // A restart is charged as a whole cell, which bounds their number.
        secondsLeft -= kernel.alive ? seconds : timeout;
        if (!kernel.alive || secondsLeft <= 0) return false;
      }
      return true;
    });
  }
  return { outcomes, finished };
}
