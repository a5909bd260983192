/**
 * gradebook.csv is written by `grade` and edited by the teacher. A mark counts as typed in when it
 * differs from the one last computed, which key/marks.json remembers.
 */

import { existsSync } from "node:fs";
import { sum } from "d3-array";
import { toSpreadsheetCsv } from "../../lib/support/csv.js";
import { writeAtomic } from "../../lib/node/files.js";
import { headerKey, readTable, rowsOf } from "../../lib/node/table/read-table.js";
import { toNumber } from "../../lib/notebook/exercises/answers.js";
import { quote } from "../../lib/support/checks.js";
import { roundSignificant } from "../../lib/support/rounding.js";
import { withFlags } from "../with-flags.js";
import type { Exercise } from "./key.js";
import type { Marking } from "./marking.js";
import { bareId, type Person } from "./roster.js";
import type { Entry } from "./submissions.js";

const OWN_COLUMNS = ["id", "name", "file", "status", "total"];

/** By exercise name. */
export type Points = Map<string, number>;

/** A row as the teacher left it. */
export interface Row {
  points: Points;
  /** By heading: the comment, and any column that the teacher added. */
  extras: Map<string, string>;
}

export interface Gradebook {
  /** By student id. */
  rows: Map<string, Row>;
  /** Rows that match no student, which are kept as they are. */
  orphans: (Row & Person)[];
  extraColumns: string[];
}

export interface Result extends Entry {
  marking: Marking;
  typed: Points;
  comment: string;
}

/** A spreadsheet may have dropped an id's leading zeros, or turned it into a date or 1.2E+11. */
function findPerson(row: Person, people: readonly Person[]): Person | undefined {
  const loose = (id: string): string =>
    bareId(id)
      .toLowerCase()
      .replace(/^0+(?=\d)/, "");
  const sameId = (person: Person): boolean => loose(person.id) === loose(row.id);
  const sameName = (person: Person): boolean => row.name !== "" && bareId(person.name) === row.name;
  const tests = [
    (person: Person) => sameId(person) && sameName(person),
    (person: Person) => bareId(person.id) === row.id,
    sameId,
    (person: Person) => sameName(person) && /^\d[.,]\d*E\+\d+$|^\d+[-/. ]\w+/i.test(row.id),
  ];
  return tests.map((test) => people.filter(test)).find((found) => found.length === 1)?.[0];
}

function readMark(text: string, { name, points }: Exercise, place: string): number {
  const mark = toNumber(text.replace(",", "."));
  if (mark !== undefined && !text.includes("/") && mark >= 0 && mark <= points) return mark;
  throw new Error(
    `${place}: the mark for ${name} is ${quote(text)}; it must be a number from 0 to ${points}, or empty.`,
  );
}

export function readGradebook(
  path: string,
  exercises: readonly Exercise[],
  people: readonly Person[],
  encoding: string | undefined,
): Gradebook {
  const book: Gradebook = { rows: new Map(), orphans: [], extraColumns: ["comment"] };
  if (!existsSync(path)) return book;
  const table = withFlags(() => readTable(path, { headerWords: OWN_COLUMNS, encoding }));
  const keys = table.header.map(headerKey);
  const [problem] = table.problems;
  if (problem) throw new Error(`${path}, line ${problem.line}: ${problem.message}.`);
  if (!keys.includes("id")) throw new Error(`${path} has lost its column "id". Put it back.`);
  const columns = table.header.map((heading) => {
    const name = /^'?(\S+) \([\d.,]+\)$/.exec(heading)?.[1];
    return exercises.find((exercise) => exercise.name === name);
  });
  const headings = table.header.map((heading, i) => (keys[i] === "comment" ? "comment" : heading));
  const isExtra = (index: number): boolean => !columns[index] && !OWN_COLUMNS.includes(keys[index]);
  book.extraColumns = [...new Set(["comment", ...headings.filter((_, index) => isExtra(index))])];

  for (const { line, fields } of rowsOf(table)) {
    const place = `${path}, line ${line}`;
    const [id, name] = ["id", "name"].map((key) => bareId(fields[keys.indexOf(key)] ?? ""));
    const person = findPerson({ id, name }, people);
    if (person && book.rows.has(person.id)) throw new Error(`${place}: ${quote(id)} has two rows.`);
    const row: Row = { points: new Map(), extras: new Map() };
    fields.forEach((text, index) => {
      const exercise = columns[index];
      if (exercise && text !== "") row.points.set(exercise.name, readMark(text, exercise, place));
      else if (isExtra(index)) row.extras.set(headings[index], text);
    });
    if (person) book.rows.set(person.id, row);
    else book.orphans.push({ ...row, id, name });
  }
  return book;
}

/** Each exercise's mark: the teacher's where there is one, and null while one is awaited. */
export function finalMarks(result: Result, exercises: readonly Exercise[]): (number | null)[] {
  return exercises.map(({ name }, i) => result.typed.get(name) ?? result.marking.marks[i].points);
}

export function totalOf(marks: readonly (number | null | undefined)[]): number {
  return roundSignificant(sum(marks));
}

export function statusOf(result: Result, exercises: readonly Exercise[]): string {
  if (!result.cells) return result.file === undefined ? "missing" : "unreadable";
  return finalMarks(result, exercises).includes(null) ? "awaits written marks" : "marked";
}

export function writeGradebook(
  path: string,
  exercises: readonly Exercise[],
  results: readonly Result[],
  { rows, orphans, extraColumns }: Gradebook,
): void {
  const extras = (row?: Row): unknown[] => extraColumns.map((heading) => row?.extras.get(heading));
  const current = results.map((result) => {
    const marks = finalMarks(result, exercises);
    const { id, name, file } = result;
    return [
      id,
      name,
      ...marks,
      totalOf(marks),
      statusOf(result, exercises),
      file,
      ...extras(rows.get(id)),
    ];
  });
  const kept = orphans.map((row) => {
    const marks = exercises.map(({ name }) => row.points.get(name));
    return [row.id, row.name, ...marks, totalOf(marks), "not in this class", "", ...extras(row)];
  });
  const headings = exercises.map(({ name, points }) => `${name} (${points})`);
  const header = ["id", "name", ...headings, "total", "status", "file", ...extraColumns];
  writeAtomic(path, toSpreadsheetCsv(header, [...current, ...kept]));
}
