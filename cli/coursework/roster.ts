import { basename } from "node:path";
import { headerKey, readTable, rowsOf } from "../../lib/node/table/read-table.js";
import { quote, suggestion } from "../../lib/support/checks.js";
import { LimitError } from "../../lib/support/limit-error.js";
import { withFlags } from "../with-flags.js";
import { recognise, type Layout, type Row } from "./platforms/layout.js";

export interface Person {
  id: string;
  name: string;
  /** The other ids and the email addresses in their row of the roster. */
  aliases?: string[];
  /** The id that the roster's platform puts in the names of their files. */
  account?: string;
}

export interface RosterOptions {
  idColumn?: string;
  encoding?: string;
}

export interface Roster {
  /** In the file's order. */
  people: Person[];
  layout?: Layout;
  /** What the reader had to guess. */
  warnings: string[];
}

export const MOST_STUDENTS = 5000;

/** In order of preference. A student's numbers follow from their id, so add only at the end. */
const ID_HEADERS = [
  ...["student id", "studentid", "student number", "student no", "id", "id number"],
  ...["matriculation number", "candidate number", "number", "user id", "sis user id"],
  ...["username", "user name", "login", "email", "e mail", "email address"],
  ...["sis login id", "login id", "integration id", "identifier"],
];
const NAME_HEADERS = ["name", "full name", "student name", "student"];
const FIRST_HEADERS = [
  ...["first name", "firstname", "given name", "forename", "first"],
  ...["vorname", "prenom", "nombre"],
];
const LAST_HEADERS = [
  ...["last name", "lastname", "family name", "surname", "last"],
  ...["nachname", "nom de famille", "nom", "apellido s", "apellidos"],
];
const SUMMARY =
  /^(class |grand )?(totals?|average|mean|count)( students| rows)?( \d+)?$|^\d+ students$/;
const ROUNDED = /^\d[.,]\d+E\+\d+$/i;

/** Spreadsheets guard leading zeros as ="007" or '007; the id is what is inside. */
export function bareId(field: string): string {
  return /^="(.*)"$/.exec(field)?.[1] ?? field.replace(/^'(?=[\d=+\-@])/, "");
}

/** A program that took ids for numbers writes 2400101 as 2400101.0. */
export function wholeId(id: string): string {
  return id.replace(/^(\d+)[.,]0+$/, "$1");
}

function idsIn(rows: readonly Row[], column: number): string[] {
  const ids = rows.map(({ fields }) => bareId(fields[column]).replace(/^-$/, ""));
  return ids.every((id) => /^\d*$/.test(wholeId(id))) ? ids.map(wholeId) : ids;
}

/** A row such as "Total,,60". A student called Mean has other words in their row. */
function isSummary({ fields }: Row): boolean {
  const words = fields.filter((field) => /\p{L}/u.test(field));
  return (
    words.length === 1 && SUMMARY.test(headerKey(words[0])) && words[0] === fields.find(Boolean)
  );
}

/** The columns that could say who a student is, the best first. */
function idColumns(keys: string[], rows: readonly Row[]): number[] {
  const holdsEmails = (column: number): boolean => {
    const values = rows.map(({ fields }) => fields[column]).filter(Boolean);
    const isEmail = (value: string): boolean => /^\S+@\S+$/.test(value);
    return values.length > 0 && values.every(isEmail) && new Set(values).size === values.length;
  };
  const headed = ID_HEADERS.map((header) => keys.indexOf(header)).filter((column) => column >= 0);
  return [...new Set([...headed, ...[...keys.keys()].filter(holdsEmails)])];
}

function checkIds(
  people: readonly Person[],
  rows: readonly Row[],
  file: string,
  heading: string,
): void {
  // Ids that differ only in case would share a file name on Windows and macOS.
  const seen = new Map<string, number>();
  people.forEach(({ id }, index) => {
    const { line } = rows[index];
    const refuse = (cause: string): never => {
      throw new Error(`${file}, line ${line}: ${cause}`);
    };
    if (id === "") refuse(`the column ${quote(heading)} is empty.`);
    if (ROUNDED.test(id)) {
      refuse(`a spreadsheet has rounded the id to ${id}. Format that column as text.`);
    }
    const earlier = seen.get(id.toLowerCase());
    if (earlier) refuse(`the id ${quote(id)} is a duplicate of the one on line ${earlier}.`);
    seen.set(id.toLowerCase(), line);
  });
}

export function readRoster(path: string, { idColumn, encoding }: RosterOptions = {}): Roster {
  const idHeaders = idColumn === undefined ? ID_HEADERS : [headerKey(idColumn)];
  const headerWords = [...idHeaders, ...NAME_HEADERS, ...FIRST_HEADERS, ...LAST_HEADERS];
  const table = withFlags(() => readTable(path, { headerWords, encoding, maxBytes: 20e6 }));
  const [file, { header, warnings }] = [basename(path), table];
  const keys = header.map(headerKey);
  const body = rowsOf(table);
  for (const { line, fields } of body.splice(body.findLastIndex((row) => !isSummary(row)) + 1)) {
    warnings.push(
      `${file}, line ${line}: ${quote(fields.find(Boolean))} is not taken for a student.`,
    );
  }
  const { students: rows, wanted, accountOf, ...platform } = recognise(header, body);

  const isTranslated = platform.worksheet && !keys.includes("identifier");
  const known = [...idColumns(keys, rows), ...(isTranslated ? [0] : [])];
  const allowed = idColumn === undefined ? known : [keys.indexOf(idHeaders[0])];
  if (!(allowed[0] >= 0)) {
    const columns = `Its columns are ${header.map(quote).join(", ")}.`;
    throw new Error(
      idColumn === undefined
        ? `${file} has no column of student ids. ${columns} Head one "id", or name it with --id-column.`
        : `${file} has no column ${quote(idColumn)}.${suggestion(idColumn, header)} ${columns}`,
    );
  }
  const [problem] = table.problems;
  if (problem) throw new Error(`${file}, line ${problem.line}: ${problem.message}.`);
  if (rows.length === 0 || rows.length > MOST_STUDENTS) {
    const Fault = rows.length === 0 ? RangeError : LimitError;
    throw new Fault(
      `${file} lists ${rows.length} students; a roster holds from 1 to ${MOST_STUDENTS}.`,
    );
  }

  const [headed, first, last] = [NAME_HEADERS, FIRST_HEADERS, LAST_HEADERS].map((headers) =>
    keys.indexOf(headers.find((each) => keys.includes(each)) ?? "\0"),
  );
  // A worksheet in another language has the name second, unless marking is anonymous.
  const isSecond = headed < 0 && platform.worksheet && known.some((column) => column > 1);
  const name = isSecond ? 1 : headed;
  const ids = new Map([...known, ...allowed].map((column) => [column, idsIn(rows, column)]));
  const complete = allowed.find((column) => ids.get(column)?.every(Boolean));
  // A column headed "number" may only count the rows.
  const others = known.filter((column) => keys[column] !== "number");
  const people = rows.map(({ fields }, row): Person => {
    const idsOf = (columns: number[]): string[] =>
      columns.map((column) => ids.get(column)?.[row] ?? "").filter(Boolean);
    const [id = ""] = idsOf(complete === undefined ? allowed : [complete]);
    const aliases = [...new Set(idsOf(others))].filter(
      (each) => each !== id && !ROUNDED.test(each),
    );
    const parts = first >= 0 ? [fields[first], fields[last >= 0 ? last : name]] : [];
    return {
      id,
      name: (parts.join(" ").trim() || (fields[name] ?? fields[last] ?? "")).replace(/\s+/g, " "),
      aliases: aliases.length > 0 ? aliases : undefined,
      account: accountOf && wholeId(accountOf(fields)),
    };
  });
  checkIds(people, rows, file, header[allowed[0]]);

  const kept =
    wanted ?? [...keys.keys()].filter((i) => ids.has(i) || [name, first, last].includes(i));
  const layout = {
    ...platform,
    header: kept.map((column) => header[column]),
    rows: rows.map(({ fields }, row) => kept.map((i) => ids.get(i)?.[row] ?? fields[i])),
  };
  return { people, layout, warnings };
}
