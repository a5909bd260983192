/** The class's marks by exercise, and what needs the teacher's eye. */

import { mean } from "d3-array";
import { counted } from "../../lib/support/number-text.js";
import { finalMarks, type Result } from "./gradebook.js";
import type { Exercise } from "./key.js";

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

/** One line for each thing out of the ordinary about a student's submission. */
export function linesAbout(result: Result, exercises: readonly Exercise[]): string[] {
  const { id, notes, marking, typed } = result;
  const overruled = exercises
    .filter(({ name, test }) => test && typed.has(name))
    .map(({ name }) => name);
  const overruling = `${counted(overruled.length, "computed mark")} overruled in the gradebook: ${overruled.join(", ")}.`;
  const lines = [
    ...notes,
    ...marking.notes,
    ...marking.failures,
    ...(overruled.length ? [overruling] : []),
  ];
  return lines.map((line) => `${id}: ${line}`);
}
