/** The part of marking that runs in a student's kernel. It is never told what is expected. */

import { messageOf } from "../../support/checks.js";
import { display } from "../display.js";
import { toPlain, type Plain } from "./answers.js";

export const REPORT_MIME = "application/vnd.queuebook.report+json";

export type Attempt = { value: Plain } | { error: string };

function attempt(compute: () => unknown): Attempt {
  try {
    return { value: toPlain(compute()) };
  } catch (error) {
    return { error: messageOf(error) };
  }
}

/** Sends data to the command that is driving the kernel. */
export function report(data: object): void {
  display({ [REPORT_MIME]: data });
}

/** Reports a value or, given lists of arguments, what a function returns for each. */
export function probe(answer: () => unknown, inputs?: unknown[][]): void {
  const call = (input: unknown[]) => () => (answer() as (...input: unknown[]) => unknown)(...input);
  report({ attempts: (inputs?.map(call) ?? [answer]).map(attempt) });
}
