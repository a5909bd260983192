/** A student's feedback as a notebook of prose, for a platform that will not take a page. */

import { createNotebook, type Cell, type Notebook } from "../notebooks/format.js";
import { markdownText } from "./handout.js";
import type { Key } from "./key.js";
import { finalMarks, notesFor, remarksOn, totalOf, type Result } from "./results.js";

function cell(...paragraphs: (string | undefined)[]): Cell {
  return { cell_type: "markdown", metadata: {}, source: paragraphs.filter(Boolean).join("\n\n") };
}

const list = (lines: string[]): string => lines.map((line) => `- ${markdownText(line)}`).join("\n");

/** The fence is longer than any run of backticks inside it. */
function fenced(text: string): string {
  const fence = "`".repeat(Math.max(2, ...(text.match(/`+/g) ?? []).map((run) => run.length)) + 1);
  return `${fence}\n${text}\n${fence}`;
}

export function feedbackNotebook({ title, exercises }: Key, result: Result): Notebook {
  const marks = finalMarks(result, exercises);
  const score = `**${totalOf(marks)} of ${totalOf(exercises.map(({ points }) => points))}**`;
  const opening = cell(
    `# Feedback: ${title}`,
    `${markdownText(result.name || result.id)}: ${score}.`,
    markdownText(result.comment),
    list(notesFor(result)),
  );
  const sections = exercises.map((exercise, index) => {
    const { answer } = result.marking.marks[index];
    const heading = `## ${markdownText(exercise.name)}: ${marks[index]} of ${exercise.points}`;
    const remarks = list(remarksOn(result, exercise, index));
    return cell(heading, exercise.question, answer && fenced(answer), remarks);
  });
  return createNotebook([opening, ...sections]);
}
