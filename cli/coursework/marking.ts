/** Marks one submission. Answers are compared here, outside the kernel that produced them. */

import {
  agrees,
  describe,
  isBlank,
  NOT_ANSWERED,
  toPlain,
} from "../../lib/notebook/exercises/answers.js";
import type { Plain } from "../../lib/notebook/exercises/answers.js";
import type { Attempt } from "../../lib/notebook/exercises/probe.js";
import type { Expectation } from "../../lib/notebook/exercises/recording.js";
import { messageOf } from "../../lib/support/checks.js";
import { isRecord, type Cell } from "../notebooks/format.js";
import { expectationsOf, type Key, type Student } from "./key.js";
import { nameCell } from "./nbgrader.js";
import { planMarking, type Step } from "./plan.js";
import { CELL_LIMITS_IN_ALL, isFatal, runSteps, type Limits, type Outcome } from "./steps.js";

export interface Mark {
  /** null while a written answer waits for the teacher. */
  points: number | null;
  remarks: string[];
  answer?: string;
}

export interface Marking {
  /** One for each exercise. */
  marks: Mark[];
  notes: string[];
  /** The cells that failed, and why. */
  failures: string[];
  /** Whether a limit was met, so that another try might go differently. */
  interrupted: boolean;
}

const LONGEST_CAUSE = 300;
const LONGEST_ANSWER = 20_000;
const MOST_FAILURES = 20;
const UNANSWERED = "Not answered.";

const cut = (text: string, longest: number): string =>
  text.length > longest ? `${text.slice(0, longest)}…` : text;

/** Whatever a student's kernel sends is checked before it is used. */
function attemptAt(report: unknown, index: number): Attempt {
  const attempt: unknown =
    isRecord(report) && Array.isArray(report.attempts) && report.attempts[index];
  if (!isRecord(attempt)) return { error: "no answer came back" };
  try {
    return "error" in attempt
      ? { error: String(attempt.error) }
      : { value: toPlain(attempt.value) };
  } catch (error) {
    return { error: messageOf(error) };
  }
}

/** What is wrong with an answer, or undefined if it is right. */
function fault(outcome: Outcome | undefined, expectation: Expectation): string | undefined {
  if (!outcome) return "Not marked: the notebook's time ran out first.";
  if (outcome.status !== "ok")
    return `The answer could not be tried. ${cut(outcome.cause, LONGEST_CAUSE)}`;
  const { inputs, expected } = expectation;
  const targets = inputs ? (expected as Plain[]) : [expected];
  for (const [index, target] of targets.entries()) {
    const attempt = attemptAt(outcome.report, index);
    const subject = inputs
      ? `For (${cut(inputs[index].slice(1, -1), 200)}) the function`
      : "The answer";
    if ("error" in attempt) {
      if (attempt.error === NOT_ANSWERED) return UNANSWERED;
      return `${subject} fails: ${cut(attempt.error, LONGEST_CAUSE)}.`;
    }
    if (agrees(attempt.value, target, expectation)) continue;
    if (isBlank(attempt.value)) return UNANSWERED;
    return `${subject} gives ${describe(attempt.value)}; ${describe(target)} is expected.`;
  }
  return undefined;
}

function describeFailures(steps: readonly Step[], outcomes: Map<Step, Outcome>): string[] {
  const retried = new Map(steps.filter((step) => outcomes.has(step)).map((s) => [s.retries, s]));
  const failures = steps.flatMap((step) => {
    const outcome = outcomes.get(step);
    if (!outcome || outcome.status === "ok" || retried.has(step)) return [];
    if (!step.cell && !isFatal(outcome)) return [];
    const subject = step.cell ? nameCell(step.cell) : "A hidden test";
    return [`${subject} failed. ${cut(outcome.cause, LONGEST_CAUSE)}`];
  });
  const more = failures.length - MOST_FAILURES;
  return more > 0 ? [...failures.slice(0, MOST_FAILURES), `${more} more cells failed.`] : failures;
}

export async function markSubmission(
  key: Key,
  student: Student,
  cells: readonly Cell[],
  limits: Limits,
): Promise<Marking> {
  const { steps, notes, answers } = planMarking(key, student, cells);
  const { outcomes, finished } = await runSteps(steps, limits);
  if (!finished)
    notes.push(`Stopped at the limit of ${CELL_LIMITS_IN_ALL * limits.timeout} s in all.`);

  const marks = expectationsOf(key, student).map((expectations, index): Mark => {
    const { points, test, model } = key.exercises[index];
    const answer = answers[index] && cut(answers[index], LONGEST_ANSWER);
    // A task has no cell of its own to answer in, so only the teacher can tell that it is blank.
    if (!test && (answer || model === "")) return { points: null, remarks: [], answer };
    if (!test) return { points: 0, remarks: [UNANSWERED] };

    const probes = steps.filter((step) => step.exercise === index);
    const faults = probes.map((step, part) => fault(outcomes.get(step), expectations[part]));
    const share = faults.filter((each) => each === undefined).length / faults.length;
    const remarks = faults.map(
      (each, part) => `${faults.length > 1 ? `Part ${part + 1}: ` : ""}${each ?? "Right."}`,
    );
    return { points: Math.round(points * share * 1000) / 1000, remarks, answer };
  });
  const interrupted = !finished || [...outcomes.values()].some(isFatal);
  return { marks, notes, failures: describeFailures(steps, outcomes), interrupted };
}
