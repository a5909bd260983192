/** The class's marks by exercise, and what needs the teacher's eye. */

import { mean } from "d3-array";
import { counted } from "../../lib/support/number-text.js";
import type { Exercise } from "./key.js";
import { doubtsOf, finalMarks, type Result } from "./results.js";
import { NO_FILE } from "./submissions/entries.js";

export interface ExerciseSummary {
  name: string;
  points: number;
  /** Over the marks given so far; undefined if there are none. */
  mean: number | undefined;
  full: number;
  part: number;
  none: number;
  waiting: number;
}

/** Counts only the students whose file could be read. */
export function summarise(
  exercises: readonly Exercise[],
  results: readonly Result[],
): ExerciseSummary[] {
  const table = results.filter(({ cells }) => cells).map((result) => finalMarks(result, exercises));
  return exercises.map(({ name, points }, index) => {
    const marks = table.map((row) => row[index]).filter((mark) => mark !== null);
    const full = marks.filter((mark) => mark === points).length;
    const part = marks.filter((mark) => mark > 0 && mark < points).length;
    const [none, waiting] = [marks.length - full - part, table.length - marks.length];
    return { name, points, mean: mean(marks), full, part, none, waiting };
  });
}

export const SUMMARY_HEADINGS = ["Exercise", "Points", "Mean", "Full", "Part", "None", "To mark"];

export function summaryRow({
  name,
  points,
  mean,
  full,
  part,
  none,
  waiting,
}: ExerciseSummary): string[] {
  return [name, points, mean?.toFixed(2) ?? "–", full, part, none, waiting].map(String);
}

export const HOW_TO_SETTLE =
  `Settle each in gradebook.csv, and grade again. Under "file", type the file to mark (any part of its name that no other has) or ${NO_FILE}. ` +
  'Type a mark that is missing. Under "settled", type yes to accept a row as it stands.';

export function doubtLines(result: Result, exercises: readonly Exercise[]): string[] {
  return doubtsOf(result, exercises).map(({ text }) => `${result.id}: ${text}`);
}

/** One line for each thing out of the ordinary about a student's submission. */
export function linesAbout(result: Result, exercises: readonly Exercise[]): string[] {
  const { id, notes, marking, typed } = result;
  const overruled = exercises
    .filter(({ name }, index) => marking.marks[index].points !== null && typed.has(name))
    .map(({ name }) => name);
  const overruling = `${counted(overruled.length, "computed mark")} overruled in the gradebook: ${overruled.join(", ")}.`;
  const lines = [
    ...notes,
    ...(result.settled ? result.doubts.map(({ text }) => `Settled: ${text}`) : []),
    ...marking.notes,
    ...marking.failures,
    ...(overruled.length ? [overruling] : []),
  ];
  return lines.map((line) => `${id}: ${line}`);
}
