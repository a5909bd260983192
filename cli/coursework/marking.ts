/** Marks one submission. Answers are compared here, outside the kernel that produced them. */

import {
  agrees,
  describe,
  isBlank,
  NOT_ANSWERED,
  toPlain,
} from "../../lib/notebook/exercises/answers.js";
import type { Plain } from "../../lib/notebook/exercises/answers.js";
import { toLiteral } from "../../lib/notebook/exercises/literal.js";
import type { Attempt } from "../../lib/notebook/exercises/probe.js";
import type { Expectation } from "../../lib/notebook/exercises/recording.js";
import { isRecord, messageOf } from "../../lib/support/checks.js";
import { type Cell } from "../notebooks/format.js";
import { Comparison, squeezed } from "./comparison.js";
import { expectationsOf, type Key, type Student } from "./key.js";
import { nameCell } from "./nbgrader.js";
import { planMarking, type Step } from "./plan.js";
import { CELL_LIMITS_IN_ALL, isFatal, runSteps, type Limits, type Outcome } from "./steps.js";
import { Work } from "./work.js";

/** Something that keeps a row out of the upload until the teacher has settled it. */
export interface Doubt {
  /** A few words, for the gradebook. */
  label: string;
  text: string;
}

export interface Mark {
  /** null while it waits for the teacher. */
  points: number | null;
  remarks: string[];
  answer?: string;
  /** Whether there is work that may be meant for it, but that no test could find. */
  misplaced?: boolean;
  /** Whether nothing was written for it. */
  blank?: boolean;
}

export interface Marking {
  /** One for each exercise. */
  marks: Mark[];
  notes: string[];
  /** The cells that failed, and why. */
  failures: string[];
  /** Whether a limit was met, so that another try might go differently. */
  interrupted: boolean;
  doubts?: Doubt[];
  /** All that the student wrote outside the answer cells. */
  added?: string;
}

const LONGEST_CAUSE = 300;
const LONGEST_ANSWER = 20_000;
const MOST_FAILURES = 20;
const UNANSWERED = "Not answered.";
const NO_VALUE = "No answer was found where the test looks for it.";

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
      if (attempt.error === NOT_ANSWERED) return NO_VALUE;
      return `${subject} fails: ${cut(attempt.error, LONGEST_CAUSE)}.`;
    }
    if (agrees(attempt.value, target, expectation)) continue;
    if (isBlank(attempt.value) && index === 0) return NO_VALUE;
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

const isLacking = (fault: string | undefined): boolean =>
  fault === NO_VALUE || / is not defined\.$/.test(fault ?? "");

const isClash = (outcome: Outcome | undefined): boolean =>
  outcome !== undefined &&
  outcome.status !== "ok" &&
  /already been declared|read only|constant variable/.test(outcome.cause);

/** Faults for each part of each exercise, turned into marks in the light of what was written. */
function marksOf(
  key: Key,
  faults: (string | undefined)[][],
  work: Work,
  outcomeOf: (cell: Cell) => Outcome | undefined,
): Mark[] {
  const isAnswered = faults.map((parts) => !parts.every(isLacking));
  const shown = (cells: Cell[]): string | undefined => {
    const text = work.textOf(cells);
    return text && cut(text, LONGEST_ANSWER);
  };
  return key.exercises.map(({ points, test, model }, index): Mark => {
    const [own, parts] = [work.own(index), faults[index]];
    const answer = shown(test ? own : [...own, ...work.under(index)]);
    // A task has no cell of its own to answer in, so only the teacher can tell that it is blank.
    if (!test && (answer || model === "")) return { points: null, remarks: [], answer };

    const lacks = !test || parts.some(isLacking);
    const near = lacks ? work.near(index, isAnswered, (cell) => isFatal(outcomeOf(cell))) : [];
    // Code that fails is a wrong answer, unless it only clashes with a stub that was left in.
    // Code that runs and gives nothing may have another name.
    const clashes = lacks && own.some((cell) => isClash(outcomeOf(cell)) && work.keepsStub(cell));
    const runs = own.some((cell) => (outcomeOf(cell)?.status ?? "ok") === "ok");
    const misplaced = near.length > 0 || clashes || (!isAnswered[index] && runs);
    const nothing = own.length === 0 && work.added.size === 0 ? UNANSWERED : NO_VALUE;
    const remarks = parts.map((each, part) => {
      const remark = each === NO_VALUE ? nothing : (each ?? "Right.");
      return parts.length > 1 ? `Part ${part + 1}: ${remark}` : remark;
    });
    if (misplaced) return { points: null, remarks, answer: shown([...own, ...near]), misplaced };
    const blank = lacks && own.length === 0;
    if (!test)
      return { points: 0, remarks: [work.added.size ? "Its cell is blank." : UNANSWERED], blank };
    const share = parts.filter((each) => each === undefined).length / parts.length;
    return { points: Math.round(points * share * 1000) / 1000, remarks, answer, blank };
  });
}

/** Answers may be right for other numbers, if the student was sent an earlier edition. */
function otherNumbers({ submitted, personal }: Comparison, { given }: Student): Doubt[] {
  const plain = (code: string): string => squeezed(code).replaceAll(",}", "}");
  const cells = submitted.filter(({ id }) => personal.has(id));
  const code = plain(cells.map(({ source }) => source).join());
  const isKept = given.every((values) => code.includes(plain(toLiteral(values))));
  if (isKept || cells.length < personal.size) return [];
  const text = "The file's parameters are not those in the key, and it did not earn every mark.";
  return [{ label: "other parameters", text }];
}

export async function markSubmission(
  key: Key,
  student: Student,
  cells: readonly Cell[],
  limits: Limits,
): Promise<Marking> {
  const comparison = new Comparison(key, student, cells);
  const [steps, notes] = [planMarking(comparison, student), comparison.describeChanges()];
  const { outcomes, finished } = await runSteps(steps, limits);
  if (!finished)
    notes.push(`Stopped at the limit of ${CELL_LIMITS_IN_ALL * limits.timeout} s in all.`);

  const faults = expectationsOf(key, student).map((expectations, index) =>
    expectations.map((expectation, part) => {
      const tries = steps.filter((step) => step.exercise === index && step.part === part);
      const found = tries.map((step) => fault(outcomes.get(step), expectation));
      return found.includes(undefined) ? undefined : found.at(-1);
    }),
  );
  const work = new Work(comparison);
  const last = new Map(steps.filter((s) => outcomes.has(s)).map((s) => [s.cell, outcomes.get(s)]));
  const added = work.textOf([...work.added.keys()]);
  return {
    marks: marksOf(key, faults, work, (cell) => last.get(cell)),
    notes,
    failures: describeFailures(steps, outcomes),
    interrupted: !finished || [...outcomes.values()].some(isFatal),
    doubts: faults.flat().some(Boolean) ? otherNumbers(comparison, student) : [],
    added: added && cut(added, LONGEST_ANSWER),
  };
}
