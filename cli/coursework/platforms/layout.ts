/** Recognises a roster that a platform exported, and keeps what is needed to send marks back. */

import { headerKey } from "../../../lib/node/table/read-table.js";
import type { Platform } from "./naming.js";

/** A column of marks that the platform already has. */
export interface MarkColumn {
  heading: string;
  /** The heading without what the platform added to it. */
  title: string;
  outOf?: number;
}

export interface Layout {
  platform?: Platform;
  /** The columns that are copied from the roster to upload.csv. */
  header: string[];
  /** Those columns, for each student in the key's order. */
  rows: string[][];
  columns: MarkColumn[];
  /** In Moodle's grading worksheet, which is one assignment's: the places of its own columns. */
  worksheet?: { mark: number; comment?: number };
}

export interface Row {
  line: number;
  fields: string[];
}

export interface Export extends Omit<Layout, "header" | "rows"> {
  /** The rows that are students. */
  students: Row[];
  /** The columns that the platform wants back, in its order. By default, the ids and names. */
  wanted?: number[];
  /** The id that the platform puts in the names of a student's files. */
  accountOf?(fields: string[]): string;
}

const amount = (text = ""): number | undefined =>
  Number(text.normalize("NFKC").replace(",", ".")) || undefined;

/**
 * Its headings are in the teacher's language, so it is known by its shape: "Participant 7001" in
 * the first column, and the maximum grade, the same in every row, after the grade.
 */
function moodleWorksheet(header: string[], rows: Row[]): Export | undefined {
  const keys = header.map(headerKey);
  const identifier = Math.max(0, keys.indexOf("identifier"));
  const words = new Set(rows.map(({ fields }) => /^(\D{3,})\d+$/.exec(fields[identifier])?.[1]));
  if (words.size !== 1 || words.has(undefined)) return undefined;
  const [first] = rows;
  // Moodle writes 20.00, which a spreadsheet saves as 20.
  const isMaximum = (column: number): boolean =>
    rows.every(({ fields }) => amount(fields[column]) === (amount(first.fields[column]) ?? NaN));
  const isEnglish = keys.includes("identifier") && keys.includes("grade");
  // After it come "Grade can be changed", which is yes or no, and "Last modified (…)".
  const isPlaced = (column: number): boolean =>
    column >= 3 &&
    /^\D+$/.test(first.fields[column + 1]) &&
    /\(\D+\)/.test(header[column + 3] ?? "");
  const most = keys.findLastIndex(
    (key, column) =>
      isMaximum(column) && ((isEnglish && key === "maximum grade") || isPlaced(column)),
  );
  if (!isEnglish && most < 0) return undefined;
  const mark = isEnglish ? keys.indexOf("grade") : most - 1;
  const comment = keys.indexOf("feedback comments");
  const isKnown = most === mark + 1 || keys[most] === "maximum grade";
  const outOf = isKnown ? amount(first.fields[most]) : undefined;
  return {
    platform: "moodle",
    students: rows,
    wanted: [...header.keys()],
    columns: [{ heading: header[mark], title: header[mark], outOf }],
    worksheet: { mark, comment: comment < 0 ? undefined : comment },
    accountOf: (fields) => fields[identifier].replace(/\D/g, ""),
  };
}

function moodleGradebook(header: string[], rows: Row[]): Export | undefined {
  if (!header.some((heading) => / \((Real|Percentage|Letter)\)$/i.test(heading))) return undefined;
  const columns = header.flatMap((heading) => {
    const title = /^[^:]+: (.+) \(Real\)$/i.exec(heading)?.[1];
    return title === undefined ? [] : [{ heading, title }];
  });
  return { platform: "moodle", students: rows, columns };
}

/** Canvas's importer wants these in this order (lib/gradebook_importer.rb). */
const CANVAS_COLUMNS = [
  ...["student", "last name", "first name", "id", "sis user id", "sis login id"],
  ...["integration id", "root account", "section"],
];

function canvasGradebook(header: string[], rows: Row[]): Export | undefined {
  const keys = header.map(headerKey);
  const field = (row: Row, key: string): string => row.fields[keys.indexOf(key)] ?? "";
  const nameOf = (row: Row): string =>
    field(row, "student") || `${field(row, "last name")}, ${field(row, "first name")}`;
  const hasPoints = rows.some((row) => /^points possible/i.test(nameOf(row)));
  if (!keys.includes("id") || !keys.includes("section")) return undefined;
  if (!hasPoints && !keys.includes("sis login id")) return undefined;
  // Above the students are the posting policy and the points, and below them Student View's user.
  const hasId = (row: Row): boolean =>
    ["id", "sis user id", "sis login id"].some((key) => field(row, key));
  const first = rows.some(hasId) ? rows.findIndex(hasId) : rows.length;
  const isTest = (row: Row): boolean =>
    nameOf(row) === "Student, Test" && !field(row, "sis user id");
  const columns = header.flatMap((heading, index) => {
    const title = /^(.+?) ?\(\d+\)$/.exec(heading.normalize("NFKC"))?.[1];
    const outOf = amount(rows[first - 1]?.fields[index]);
    return title === undefined ? [] : [{ heading, title, outOf }];
  });
  return {
    platform: "canvas",
    students: rows.slice(first).filter((row) => !isTest(row)),
    wanted: CANVAS_COLUMNS.map((key) => keys.indexOf(key)).filter((column) => column >= 0),
    columns,
    accountOf: (fields) => fields[keys.indexOf("id")],
  };
}

function blackboardGradebook(header: string[], rows: Row[]): Export | undefined {
  const keys = header.map(headerKey);
  const username = keys.indexOf("username");
  const columns = header.flatMap((heading) => {
    const match = /^(.+) \[Total Pts: (up to )?([\d.,]+).*\] ?\|\d+$/i.exec(heading);
    // "Up to" marks a column that Blackboard computes.
    return match && !match[2] ? [{ heading, title: match[1], outOf: amount(match[3]) }] : [];
  });
  const hasItsColumns = keys.includes("last access") && keys.includes("availability");
  if (username < 0 || (columns.length === 0 && !hasItsColumns)) return undefined;
  const students = rows.filter(({ fields }) => !fields[username].endsWith("_previewuser"));
  return { platform: "blackboard", students, columns, accountOf: (fields) => fields[username] };
}

export function recognise(header: string[], rows: Row[]): Export {
  const readers = [moodleWorksheet, canvasGradebook, blackboardGradebook, moodleGradebook];
  const found = readers.map((read) => read(header, rows)).find((each) => each !== undefined);
  return found ?? { students: rows, columns: [] };
}
