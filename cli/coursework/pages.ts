/** The feedback and report pages. Each is one file that runs no script and loads nothing. */

import { describe } from "../../lib/notebook/exercises/answers.js";
import { escapeHtml } from "../../lib/support/html.js";
import { renderMarkdown } from "../../lib/notebook/document/markdown.js";
import { expectationsOf, fileStem, type Exercise, type Key } from "./key.js";
import { doubtsOf, finalMarks, notesFor, remarksOn, statusOf, totalOf } from "./results.js";
import type { Result } from "./results.js";
import type { Person } from "./roster.js";
import {
  doubtLines,
  HOW_TO_SETTLE,
  summarise,
  SUMMARY_HEADINGS,
  summaryRow,
  type ExerciseSummary,
} from "./summary.js";

const STYLE = `
body { font: 16px/1.5 system-ui, sans-serif; color: #1a1a1a; max-width: 48rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere; }
h1 { font-size: 1.6rem; line-height: 1.25; }
h2 { font-size: 1.15rem; margin-top: 2rem; }
table { border-collapse: collapse; display: block; overflow-x: auto; overflow-wrap: normal; }
th, td { padding: 0.25rem 0.7rem; border-bottom: 1px solid #ddd; text-align: right; }
th:first-child, td:first-child, .students :last-child { text-align: left; }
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
  const { answer } = result.marking.marks[index];
  const kind = mark === null ? "waiting" : mark === points ? "full" : mark > 0 ? "part" : "none";
  const score = mark === null ? `not marked yet, out of ${points}` : `${mark} of ${points}`;
  return [
    `<section class="${kind}"><h2>${escapeHtml(name)}: ${score}</h2>`,
    `<div class="aside">${prose(question)}</div>`,
    answerOf(exercise, answer),
    list(remarksOn(result, exercise, index)),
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
  const isOpen = doubtsOf(result, exercises).length > 0;
  return page(`Feedback: ${title}`, [
    `<p>${nameOf(result)}: <strong>${totalOf(marks)} of ${most}</strong>${rest}.</p>`,
    isOpen ? "<p>Your teacher has yet to confirm these marks.</p>" : "",
    result.comment && `<blockquote>${escapeHtml(result.comment)}</blockquote>`,
    numbers && `<p class="aside">Your numbers: ${escapeHtml(numbers)}.</p>`,
    list(notesFor(result)),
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
    const marks = finalMarks(result, key.exercises);
    const total = result.undecided && marks.includes(null) ? "" : String(totalOf(marks));
    return row([
      `<a href="${escapeHtml(address)}">${nameOf(result)}</a>`,
      total,
      escapeHtml(statusOf(result, key.exercises)),
    ]);
  });
  return `<table class="students">${row(["Student", "Total", "Status"], "th")}${rows.join("\n")}</table>`;
}

/** The whole class's answers to one question together, which is the quick way to mark them. */
function answersToRead(key: Key, index: number, results: readonly Result[]): string {
  const exercise = key.exercises[index];
  const { name, points, question, model, test } = exercise;
  const answers = results.flatMap((result) => {
    const { answer, misplaced, remarks } = result.marking.marks[index];
    if (!answer || (test && !misplaced)) return [];
    const mark = `<strong>${result.typed.get(name) ?? "to mark"}</strong>`;
    const values = expectationsOf(key, result.student)[index].flatMap(({ inputs, expected }) =>
      inputs ? [] : [`${describe(expected)} is expected.`],
    );
    const where = misplaced && !test ? " (its cell is blank, and this stands elsewhere)" : "";
    return [
      `<p>${nameOf(result)}: ${mark}${where}</p>${answerOf(exercise, answer)}${list([...remarks, ...values])}`,
    ];
  });
  if (test && answers.length === 0) return "";
  return [
    `<h2>${test ? "Work that no test found" : "Written answers"}: ${escapeHtml(name)} (${points})</h2>`,
    `<div class="aside">${prose(question)}${model ? prose(`**Model answer.** ${model}`) : ""}</div>`,
    answers.join("\n") || "<p>Nobody answered.</p>",
  ].join("\n");
}

function addedWork(results: readonly Result[]): string {
  const items = results.flatMap(({ marking: { added }, ...person }) =>
    added
      ? [`<details><summary>${nameOf(person)}</summary><pre>${escapeHtml(added)}</pre></details>`]
      : [],
  );
  return items.length > 0 ? `<h2>Work outside the answer cells</h2>${items.join("\n")}` : "";
}

export function reportPage(key: Key, results: readonly Result[], lines: readonly string[]): string {
  const { title, exercises } = key;
  const open = results.flatMap((result) => doubtLines(result, exercises));
  return page(`Class report: ${title}`, [
    open.length > 0
      ? `<h2>Needs you</h2>${list(open)}<p class="aside">${escapeHtml(HOW_TO_SETTLE)}</p>`
      : "",
    `<h2>Marks by exercise</h2>${summaryTable(summarise(exercises, results))}`,
    lines.length > 0 ? `<h2>To look at</h2>${list(lines)}` : "",
    `<h2>Students</h2>${studentTable(key, results)}`,
    ...exercises.map((_, index) => answersToRead(key, index, results)),
    addedWork(results),
  ]);
}
