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
  /** How many columns, from the first, say who a student is. Without it, the ids and names do. */
  width?: number;
  /** The id that the platform puts in the names of a student's files. */
  accountOf?(fields: string[]): string;
}

const amount = (text = ""): number | undefined => Number(text.replace(",", ".")) || undefined;

/**
 * Its headings are in the teacher's language, so it is known by its shape: "Participant 7001" in
 * the first column, and the maximum grade, the same in every row, after the grade.
 */
function moodleWorksheet(header: string[], rows: Row[]): Export | undefined {
  const keys = header.map(headerKey);
  const words = new Set(rows.map(({ fields }) => /^(\D{3,})\d+$/.exec(fields[0])?.[1]));
  if (words.size !== 1 || words.has(undefined)) return undefined;
  const [first] = rows;
  const most = first.fields.findLastIndex(
    (text, index) =>
      /^\d+[.,]\d\d$/.test(text) && rows.every((each) => each.fields[index] === text),
  );
  const isEnglish = keys[0] === "identifier" && keys.includes("grade");
  const isShaped = most >= 3 && header.length >= most + 4 && /\(.+\)/.test(header[most + 3]);
  if (!isEnglish && !isShaped) return undefined;
  const mark = isEnglish ? keys.indexOf("grade") : most - 1;
  const comment = keys.indexOf("feedback comments");
  const outOf = most === mark + 1 ? amount(first.fields[most]) : undefined;
  return {
    platform: "moodle",
    students: rows,
    width: header.length,
    columns: [{ heading: header[mark], title: header[mark], outOf }],
    worksheet: { mark, comment: comment < 0 ? undefined : comment },
    accountOf: (fields) => fields[0].replace(/\D/g, ""),
  };
}

function moodleGradebook(header: string[], rows: Row[]): Export | undefined {
  if (!header.some((heading) => / \((Real|Percentage|Letter)\)$/.test(heading))) return undefined;
  const columns = header.flatMap((heading) => {
    const title = /^[^:]+: (.+) \(Real\)$/.exec(heading)?.[1];
    return title === undefined ? [] : [{ heading, title }];
  });
  return { platform: "moodle", students: rows, columns };
}

/** Canvas's importer wants the columns up to Section in their order (lib/gradebook_importer.rb). */
function canvasGradebook(header: string[], rows: Row[]): Export | undefined {
  const keys = header.map(headerKey);
  const [id, section] = [keys.indexOf("id"), keys.indexOf("section")];
  const names = keys.slice(0, id).join();
  if (id < 0 || section < id || !["student", "last name,first name"].includes(names))
    return undefined;
  const possible = rows.find(({ fields }) => /^points possible$/i.test(fields[0]));
  if (!possible && !keys.includes("sis login id")) return undefined;
  const columns = header.flatMap((heading, index) => {
    const title = /^(.+) \(\d+\)$/.exec(heading)?.[1];
    return title === undefined ? [] : [{ heading, title, outOf: amount(possible?.fields[index]) }];
  });
  // Above the students are the points and the posting policy, and below them Student View's user.
  const isStudent = (row: Row): boolean => {
    const name = row.fields.slice(0, id).join(", ");
    const isTest = name === "Student, Test" && !row.fields[keys.indexOf("sis user id")];
    return row !== possible && !isTest && row.fields.slice(0, section).some(Boolean);
  };
  const students = rows.filter(isStudent);
  return { platform: "canvas", students, width: section + 1, columns, accountOf: (f) => f[id] };
}

function blackboardGradebook(header: string[], rows: Row[]): Export | undefined {
  const keys = header.map(headerKey);
  const username = keys.indexOf("username");
  const columns = header.flatMap((heading) => {
    const match = /^(.+) \[Total Pts: (up to )?([\d.,]+).*\] ?\|\d+$/.exec(heading);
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
