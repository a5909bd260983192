/** gradebook.csv, which is written by `grade` and edited by the teacher. */

import { existsSync } from "node:fs";
import { toSpreadsheetCsv } from "../../lib/support/csv.js";
import { headerKey, readTable, rowsOf } from "../../lib/node/table/read-table.js";
import { toNumber } from "../../lib/notebook/exercises/answers.js";
import { quote } from "../../lib/support/checks.js";
import { withFlags } from "../with-flags.js";
import type { Row } from "./decisions.js";
import type { Exercise } from "./key.js";
import { finalMarks, statusOf, totalOf, type Result } from "./results.js";
import { bareId, wholeId, type Person } from "./roster.js";

const LAST_COLUMNS = ["total", "status", "file", "settled", "row version"];
const OWN_COLUMNS = ["id", "name", ...LAST_COLUMNS];

export interface Gradebook {
  /** By student id. */
  rows: Map<string, Row>;
  /** Rows that match no student, which are kept as they are. */
  orphans: (Row & Person)[];
  extraColumns: string[];
}

/** A spreadsheet may have dropped an id's leading zeros, or turned it into a date or 1.2E+11. */
function findPerson(row: Person, people: readonly Person[]): Person | undefined {
  const loose = (id: string): string =>
    wholeId(bareId(id))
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

/** A row that is no person's may hold the class's totals, so its marks have no upper limit. */
function readMark(
  text: string,
  { name, points }: Exercise,
  place: string,
  person?: Person,
): number {
  const mark = toNumber(text.normalize("NFKC").replace(",", "."));
  if (mark !== undefined && !text.includes("/") && mark >= 0 && (!person || mark <= points))
    return mark;
  throw new Error(
    `${place}: the mark for ${name} is ${quote(text)}; it must be a number from 0 to ${points}, or empty.`,
  );
}

function readSettled(text: string, place: string): boolean {
  if (/^(y|yes|ok|x|true|1)$/i.test(text)) return true;
  if (/^(n|no|false|0|)$/i.test(text)) return false;
  throw new Error(`${place}: settled is ${quote(text)}; it must be yes, or empty.`);
}

/** The exercise that each column holds, if any. A heading may have been retyped, as "No Wait (2)". */
function exercisesOf(header: string[], exercises: readonly Exercise[]): (Exercise | undefined)[] {
  const names = header.map(
    (text) => /^'?(.+?) ?\([\d.,]+\)$/.exec(text.normalize("NFKC"))?.[1] ?? "",
  );
  const lost = exercises.filter(({ name }) => !names.includes(name));
  return names.map(
    (text) =>
      exercises.find(({ name }) => name === text) ??
      lost.find(({ name }) => text !== "" && headerKey(name) === headerKey(text)),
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
  const columns = exercisesOf(table.header, exercises);
  const headings = table.header.map((heading, i) => (keys[i] === "comment" ? "comment" : heading));
  const isExtra = (index: number): boolean => !columns[index] && !OWN_COLUMNS.includes(keys[index]);
  book.extraColumns = [...new Set(["comment", ...headings.filter((_, index) => isExtra(index))])];

  for (const { line, fields } of rowsOf(table)) {
    const place = `${path}, line ${line}`;
    const [id, name] = ["id", "name"].map((key) => bareId(fields[keys.indexOf(key)] ?? ""));
    const person = findPerson({ id, name }, people);
    if (person && book.rows.has(person.id)) throw new Error(`${place}: ${quote(id)} has two rows.`);
    const [total, file, settled, version] = ["total", "file", "settled", "row version"].map(
      (key): string | undefined => fields[keys.indexOf(key)],
    );
    const row: Row = {
      place,
      total,
      points: new Map(),
      extras: new Map(),
      file: file && bareId(file),
      settled: settled === undefined ? undefined : readSettled(settled, place),
      version: version ? Number(version.replace(",", ".")) : undefined,
    };
    fields.forEach((text, index) => {
      const exercise = columns[index];
      if (exercise) {
        row.points.set(exercise.name, text ? readMark(text, exercise, place, person) : null);
      } else if (isExtra(index)) row.extras.set(headings[index], text);
    });
    if (person) book.rows.set(person.id, row);
    else book.orphans.push({ ...row, id, name });
  }
  return book;
}

/** `versions` holds each row's version, by which the next `grade` knows what the row showed. */
export function formatGradebook(
  exercises: readonly Exercise[],
  results: readonly Result[],
  versions: readonly number[],
  { rows, orphans, extraColumns }: Gradebook,
): string {
  const extras = (row?: Row): unknown[] => extraColumns.map((heading) => row?.extras.get(heading));
  const current = results.map((result, index) => {
    const marks = finalMarks(result, exercises);
    const { id, name, file, chosen, settled, undecided } = result;
    return [
      ...[id, name, ...marks, undecided && marks.includes(null) ? "" : totalOf(marks)],
      ...[statusOf(result, exercises), file ?? chosen, settled ? "yes" : "", versions[index]],
      ...extras(rows.get(id)),
    ];
  });
  const kept = orphans.map((row) => {
    const marks = exercises.map(({ name }) => row.points.get(name));
    const own = [
      totalOf(marks),
      "not in this class",
      row.file,
      row.settled ? "yes" : "",
      row.version,
    ];
    return [row.id, row.name, ...marks, ...own, ...extras(row)];
  });
  const headings = exercises.map(({ name, points }) => `${name} (${points})`);
  const header = ["id", "name", ...headings, ...LAST_COLUMNS, ...extraColumns];
  return toSpreadsheetCsv(header, [...current, ...kept]);
}
