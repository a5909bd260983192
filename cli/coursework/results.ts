/** A student's file, its marking and the teacher's decisions, taken together. */

import { sum } from "d3-array";
import { digest } from "../../lib/node/files.js";
import { roundSignificant } from "../../lib/support/rounding.js";
import type { Decisions, Written } from "./decisions.js";
import type { Exercise } from "./key.js";
import type { Doubt, Mark, Marking } from "./marking.js";
import type { Entry } from "./submissions/entries.js";

export interface Result extends Entry, Decisions {
  marking: Marking;
  comment: string;
}

export const answerDigest = (mark?: Mark): string => digest(mark?.answer ?? "").slice(0, 12);

/** A decision covers the files that there were when it was made, and no later ones. */
export function resultOf(
  entry: Entry,
  marking: Marking,
  decisions: Decisions,
  comment: string,
): Result {
  const { chosen, seen = entry.contents } = decisions;
  const isNew = (content: string): boolean =>
    !seen.includes(content) && !(chosen !== undefined && content === entry.content);
  const hasNews = entry.contents.some(isNew);
  const doubts = [...entry.doubts, ...(marking.doubts ?? [])];
  if (hasNews && chosen !== undefined) {
    doubts.push({ label: "which file", text: "Another file has come in since you chose one." });
  }
  if (entry.enclosures.length > 0 && marking.marks.some(({ blank }) => blank)) {
    const text = `Some exercises are blank, and may be answered in ${entry.enclosures.join(", ")}.`;
    doubts.push({ label: "other files", text });
  }
  const settled = decisions.settled && !hasNews;
  const isDecided = settled || chosen !== undefined;
  return {
    ...entry,
    ...decisions,
    seen: isDecided ? seen : undefined,
    settled,
    doubts,
    marking,
    comment,
  };
}

export function writtenOf(result: Result, exercises: readonly Exercise[]): Written {
  const { marking, typed, typedFor, file, chosen, contents, settled, seen } = result;
  const answers = new Map(exercises.map(({ name }, i) => [name, answerDigest(marking.marks[i])]));
  return {
    computed: exercises.map(({ name }, index) => [name, marking.marks[index].points]),
    typed: [...typed],
    answers: [...answers],
    typedFor: [...typed.keys()].map((name) => [
      name,
      typedFor.get(name) ?? answers.get(name) ?? "",
    ]),
    ...{ file: file ?? chosen ?? "", contents, chosen, settled, seen },
  };
}

/** Each exercise's mark: the teacher's where there is one, and null while one is awaited. */
export function finalMarks(result: Result, exercises: readonly Exercise[]): (number | null)[] {
  return exercises.map(({ name }, i) => result.typed.get(name) ?? result.marking.marks[i].points);
}

export function totalOf(marks: readonly (number | null | undefined)[]): number {
  return roundSignificant(sum(marks));
}

/** What the teacher has still to settle. */
export function doubtsOf(result: Result, exercises: readonly Exercise[]): Doubt[] {
  const { marking, typed, typedFor, settled, cells, undecided } = result;
  const named = (test: (name: string, mark: Mark) => boolean): string =>
    exercises.flatMap(({ name }, i) => (test(name, marking.marks[i]) ? [name] : [])).join(", ");
  const misplaced = named((name, mark) => !!mark.misplaced && !typed.has(name));
  const outdated = named(
    (name, mark) =>
      typed.has(name) && typedFor.has(name) && typedFor.get(name) !== answerDigest(mark),
  );
  const isByHand = exercises.every(({ name }) => typed.has(name));
  const hasNoMarks = undecided || (!!cells && marking.marks.every(({ points }) => points === null));
  const doubts = isByHand || (settled && !hasNoMarks) ? [] : [...result.doubts];
  if (misplaced) {
    const text = `Work that may answer ${misplaced} is not where it was asked for. The report shows it.`;
    doubts.push({ label: "work to read", text });
  }
  if (outdated && cells && !settled) {
    const text = `The answer has changed since you typed the mark for ${outdated}.`;
    doubts.push({ label: "a changed answer", text });
  }
  return doubts;
}

export function statusOf(result: Result, exercises: readonly Exercise[]): string {
  const labels = new Set(doubtsOf(result, exercises).map(({ label }) => label));
  if (labels.size > 0) return `needs the teacher: ${[...labels].join(" and ")}`;
  if (!result.cells && !result.undecided)
    return result.file === undefined ? "missing" : "unreadable";
  return finalMarks(result, exercises).includes(null) ? "awaits written marks" : "marked";
}

/** Whether a total can go to the platform. A 0 for no readable work goes only on the teacher's word. */
export function isFinished(result: Result, exercises: readonly Exercise[]): boolean {
  const status = statusOf(result, exercises);
  const isVouchedFor = result.settled || result.typed.size > 0;
  return status === "marked" || (["missing", "unreadable"].includes(status) && isVouchedFor);
}

/** What a student is told about their file. Doubts may name a classmate, so they are not here. */
export function notesFor({ notes, marking }: Result): string[] {
  return [...notes, ...marking.notes, ...marking.failures];
}

export function remarksOn(result: Result, { name }: Exercise, index: number): string[] {
  const { remarks, blank } = result.marking.marks[index];
  const said = blank && result.enclosures.length > 0 ? ["The notebook has no answer."] : remarks;
  return result.typed.has(name) ? [...said, "Your teacher gave this mark."] : said;
}
