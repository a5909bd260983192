/** The feedback and report pages. Each is one file that runs no script and loads nothing. */

import { escapeHtml } from "../../lib/support/html.js";
import { renderMarkdown } from "../site/markdown.js";
import { finalMarks, statusOf, totalOf, type Result } from "./gradebook.js";
import { fileStem, type Exercise, type Key } from "./key.js";
import type { Person } from "./roster.js";
import { summarise, SUMMARY_HEADINGS, summaryRow, type ExerciseSummary } from "./summary.js";

const STYLE = `
body { font: 16px/1.5 system-ui, sans-serif; color: #1a1a1a; max-width: 48rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere; }
h1 { font-size: 1.6rem; line-height: 1.25; }
h2 { font-size: 1.15rem; margin-top: 2rem; }
table { border-collapse: collapse; display: block; overflow-x: auto; overflow-wrap: normal; }
th, td { padding: 0.25rem 0.7rem; border-bottom: 1px solid #ddd; text-align: right; }
th:first-child, td:first-child { text-align: left; }
pre, blockquote { background: #f5f5f5; margin: 0.6rem 0; padding: 0.4rem 0.8rem; overflow-x: auto; }
pre { font-size: 0.85rem; white-space: pre-wrap; }
section { border-left: 4px solid #999; padding-left: 1rem; }
section.full { border-color: #009e73; } section.part { border-color: #e69f00; } section.none { border-color: #d55e00; }
meter { width: 8rem; }
.aside { color: #555; }`;

const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

function page(title: string, body: string[]): string {
  return [
    '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<meta http-equiv="Content-Security-Policy" content="${POLICY}">`,
    `<title>${escapeHtml(title)}</title>\n<style>${STYLE}\n</style>\n<h1>${escapeHtml(title)}</h1>`,
    ...body.filter(Boolean),
    "</html>\n",
  ].join("\n");
}

const prose = (text: string): string => renderMarkdown(text, { html: false, mathsAs: "mathml" });
const nameOf = ({ id, name }: Person): string => escapeHtml(name ? `${name} (${id})` : id);
const row = (cells: string[], tag = "td"): string =>
  `<tr>${cells.map((cell) => `<${tag}>${cell}</${tag}>`).join("")}</tr>`;

function list(lines: readonly string[]): string {
  return lines.length
    ? `<ul>${lines.map((line) => `<li>${escapeHtml(line)}</li>`).join("\n")}</ul>`
    : "";
}

function answerOf({ test }: Exercise, answer: string | undefined): string {
  if (answer === undefined) return "";
  return test ? `<pre>${escapeHtml(answer)}</pre>` : `<blockquote>${prose(answer)}</blockquote>`;
}

function exerciseFeedback(
  exercise: Exercise,
  result: Result,
  index: number,
  mark: number | null,
): string {
  const { name, points, question } = exercise;
  const { remarks, answer } = result.marking.marks[index];
  const kind = mark === null ? "waiting" : mark === points ? "full" : mark > 0 ? "part" : "none";
  const score = mark === null ? `not marked yet, out of ${points}` : `${mark} of ${points}`;
  return [
    `<section class="${kind}"><h2>${escapeHtml(name)}: ${score}</h2>`,
    `<div class="aside">${prose(question)}</div>`,
    answerOf(exercise, answer),
    list(result.typed.has(name) ? [...remarks, "Your teacher gave this mark."] : remarks),
    "</section>",
  ].join("\n");
}

export function feedbackPage({ title, exercises }: Key, result: Result): string {
  const marks = finalMarks(result, exercises);
  const most = totalOf(exercises.map(({ points }) => points));
  const waiting = totalOf(
    exercises.map(({ points }, index) => (marks[index] === null ? points : 0)),
  );
  const rest = waiting > 0 ? `, with ${waiting} still to be marked` : "";
  const given = result.student.given.flatMap((values) => Object.entries(values));
  const numbers = given.map(([name, value]) => `${name} = ${value}`).join(", ");
  const notes = [...result.notes, ...result.marking.notes, ...result.marking.failures];
  return page(`Feedback: ${title}`, [
    `<p>${nameOf(result)}: <strong>${totalOf(marks)} of ${most}</strong>${rest}.</p>`,
    result.comment && `<blockquote>${escapeHtml(result.comment)}</blockquote>`,
    numbers && `<p class="aside">Your numbers: ${escapeHtml(numbers)}.</p>`,
    list(notes),
    ...exercises.map((exercise, index) => exerciseFeedback(exercise, result, index, marks[index])),
  ]);
}

function summaryTable(summaries: ExerciseSummary[]): string {
  const rows = summaries.map((summary) => {
    const { points, mean } = summary;
    const bar =
      mean === undefined ? "" : `<meter max="${points}" value="${mean.toFixed(2)}"></meter>`;
    return row([...summaryRow(summary).map(escapeHtml), bar]);
  });
  return `<table>${row([...SUMMARY_HEADINGS, ""], "th")}${rows.join("\n")}</table>`;
}

function studentTable(key: Key, results: readonly Result[]): string {
  const rows = results.map((result) => {
    const address = `feedback/${encodeURIComponent(fileStem(key, result.id))}.html`;
    const total = String(totalOf(finalMarks(result, key.exercises)));
    return row([
      `<a href="${escapeHtml(address)}">${nameOf(result)}</a>`,
      total,
      statusOf(result, key.exercises),
    ]);
  });
  return `<table>${row(["Student", "Total", "Status"], "th")}${rows.join("\n")}</table>`;
}

/** The whole class's answers to one question together, which is the quick way to mark them. */
function writtenAnswers(exercise: Exercise, index: number, results: readonly Result[]): string {
  const { name, points, question, model } = exercise;
  const answers = results.flatMap((result) => {
    const { answer } = result.marking.marks[index];
    const mark = result.typed.get(name) ?? "to mark";
    return answer
      ? [`<p>${nameOf(result)}: <strong>${mark}</strong></p>${answerOf(exercise, answer)}`]
      : [];
  });
  return [
    `<h2>Written answers: ${escapeHtml(name)} (${points})</h2>`,
    `<div class="aside">${prose(question)}${model ? prose(`**Model answer.** ${model}`) : ""}</div>`,
    answers.join("\n") || "<p>Nobody answered.</p>",
  ].join("\n");
}

export function reportPage(key: Key, results: readonly Result[], lines: readonly string[]): string {
  const { title, exercises } = key;
  return page(`Class report: ${title}`, [
    `<h2>Marks by exercise</h2>${summaryTable(summarise(exercises, results))}`,
    lines.length > 0 ? `<h2>To look at</h2>${list(lines)}` : "",
    `<h2>Students</h2>${studentTable(key, results)}`,
    ...exercises.map((each, index) => (each.test ? "" : writtenAnswers(each, index, results))),
  ]);
}
