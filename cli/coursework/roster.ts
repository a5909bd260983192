import { basename } from "node:path";
import { headerKey, readTable, rowsOf } from "../../lib/node/table/read-table.js";
import { quote, suggestion } from "../../lib/support/checks.js";
import { LimitError } from "../../lib/support/limit-error.js";
import { withFlags } from "../with-flags.js";

export interface Person {
  id: string;
  name: string;
}

export interface RosterOptions {
  idColumn?: string;
  encoding?: string;
}

export const MOST_STUDENTS = 5000;

/** In order of preference. */
const ID_HEADERS = [
  ...["student id", "studentid", "student number", "student no", "id", "id number"],
  ...["matriculation number", "candidate number", "number", "user id", "sis user id"],
  ...["username", "user name", "login", "email", "e mail", "email address"],
];
const NAME_HEADERS = ["name", "full name", "student name", "student"];
const FIRST_HEADERS = ["first name", "firstname", "given name", "forename", "first"];
const LAST_HEADERS = ["last name", "lastname", "family name", "surname", "last"];

/** Spreadsheets guard leading zeros as ="007" or '007; the id is what is inside. */
export function bareId(field: string): string {
  return /^="(.*)"$/.exec(field)?.[1] ?? field.replace(/^'(?=[\d=+\-@])/, "");
}

/** The students in a roster, in its order, and what the reader had to guess. */
export function readRoster(
  path: string,
  { idColumn, encoding }: RosterOptions = {},
): { people: Person[]; warnings: string[] } {
  const idHeaders = idColumn === undefined ? ID_HEADERS : [headerKey(idColumn)];
  const headerWords = [...idHeaders, ...NAME_HEADERS, ...FIRST_HEADERS, ...LAST_HEADERS];
  const table = withFlags(() => readTable(path, { headerWords, encoding, maxBytes: 20e6 }));
  const file = basename(path);
  const keys = table.header.map(headerKey);
  const column = (headers: string[]): number =>
    keys.indexOf(headers.find((header) => keys.includes(header)) ?? "\0");

  const [id, name, first, last] = [idHeaders, NAME_HEADERS, FIRST_HEADERS, LAST_HEADERS].map(
    column,
  );
  if (id < 0) {
    const columns = `Its columns are ${table.header.map(quote).join(", ")}.`;
    throw new Error(
      idColumn === undefined
        ? `${file} has no column of student ids. ${columns} Head one "id", or name it with --id-column.`
        : `${file} has no column ${quote(idColumn)}.${suggestion(idColumn, table.header)} ${columns}`,
    );
  }
  const [problem] = table.problems;
  if (problem) throw new Error(`${file}, line ${problem.line}: ${problem.message}.`);
  if (table.lines.length === 0 || table.lines.length > MOST_STUDENTS) {
    const Fault = table.lines.length === 0 ? RangeError : LimitError;
    throw new Fault(
      `${file} lists ${table.lines.length} students; a roster holds from 1 to ${MOST_STUDENTS}.`,
    );
  }

  // Ids that differ only in case would share a file name on Windows and macOS.
  const seen = new Map<string, number>();
  const people = rowsOf(table).map(({ line, fields }) => {
    const parts = first >= 0 ? [fields[first], fields[last >= 0 ? last : name]] : [];
    const person = {
      id: bareId(fields[id]),
      name: (parts.join(" ").trim() || (fields[name] ?? fields[last] ?? "")).replace(/\s+/g, " "),
    };
    const refuse = (cause: string): never => {
      throw new Error(`${file}, line ${line}: ${cause}`);
    };
    if (person.id === "") refuse(`the column ${quote(table.header[id])} is empty.`);
    if (/^\d[.,]\d+E\+\d+$/i.test(person.id)) {
      refuse(`a spreadsheet has rounded the id to ${person.id}. Format that column as text.`);
    }
    const earlier = seen.get(person.id.toLowerCase());
    if (earlier) refuse(`the id ${quote(person.id)} is a duplicate of the one on line ${earlier}.`);
    seen.set(person.id.toLowerCase(), line);
    return person;
  });
  return { people, warnings: table.warnings };
}
