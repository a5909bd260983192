/** Finds a file's separator and header from its first rows. */
import { fieldsOf, scanRows } from "./scan.js";

export interface Layout {
  /** "" for a file of one column. */
  separator: string;
  /** The line of the header, or of the first row where there is no header. */
  line: number;
  fields: string[];
  /** How well the fields match the names that were expected. */
  score: number;
}

interface SampleRow {
  line: number;
  fields: string[];
  width: number;
}

interface Candidate extends Layout {
  usualWidth: number;
  /** The share of rows that split into the usual number of fields. */
  agreement: number;
}

/** A comma comes last, since files with other separators may have decimal commas on every row. */
const SEPARATORS = ["\t", ";", "|", ","];
const SAMPLE_BYTES = 1 << 18;
const SAMPLE_ROWS = 300;
const HEADER_WITHIN_ROWS = 50;
const WHOLE_NAME = 3;

/** A column name as it is compared: "Start_Time", "startTime" and "START TIME" are "start time". */
export function headerKey(name: string): string {
  return name
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, " ")
    .trim();
}

/** A code fence or a comment, on a line of its own. */
export function isRemark(firstField: string): boolean {
  return /^(```|#(\s|$))/.test(firstField);
}

export function separatorByte(separator: string): number {
  return separator === "" ? -1 : separator.charCodeAt(0);
}

function sampleRows(bytes: Buffer, separator: string): SampleRow[] {
  const copy = Buffer.from(bytes.subarray(0, SAMPLE_BYTES));
  const rows: SampleRow[] = [];
  scanRows(copy, separatorByte(separator), (row) => {
    if (rows.length >= SAMPLE_ROWS) return false;
    const fields = fieldsOf(copy, row);
    const skipped = row.width === 1 && (isRemark(fields[0]) || /^sep=.?$/i.test(fields[0]));
    if (!skipped) rows.push({ line: row.line, fields, width: row.width });
    return false;
  });
  return rows;
}

/** The commonest value, the larger on a tie, and how often it occurs. */
function commonest(values: number[]): [value: number, count: number] {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0];
}

function headerScore(fields: string[], words: string[]): number {
  // "Date:, 3 May" is a detail of the export, however much it looks like a column name.
  if (fields.length > 1 && fields[0].endsWith(":") && /\d/.test(fields[1])) return -1;
  let score = 0;
  for (const key of fields.map(headerKey)) {
    const joined = key.replaceAll(" ", "");
    if (words.some((word) => word.replaceAll(" ", "") === joined)) score += WHOLE_NAME;
    else if (!/\d/.test(key) && words.some((word) => ` ${key} `.includes(` ${word} `))) score++;
  }
  return score;
}

function candidate(bytes: Buffer, separator: string, words: string[]): Candidate | undefined {
  const rows = sampleRows(bytes, separator);
  if (rows.length === 0) return undefined;
  const [usualWidth] = commonest(rows.map((row) => row.width));
  const split = rows.map((row) => row.fields.length).filter((count) => count > 1);
  const agreement = split.length === 0 ? 0 : commonest(split)[1] / rows.length;
  const filled = (row: SampleRow): number => row.fields.filter((field) => field !== "").length;
  const [usualFilled] = commonest(rows.map(filled));
  const top = rows.slice(0, HEADER_WITHIN_ROWS);
  // A title fills one cell; a header fills most, though a grid's corner may be empty.
  const full = top.filter(
    (row) => filled(row) > usualFilled / 2 || (row.width >= usualWidth && usualFilled === 2),
  );
  const scored = (full.length > 0 ? full : top).map((row) => {
    const numbers = row.fields.filter((field) => /^\d/.test(field)).length;
    return { row, score: headerScore(row.fields, words), numbers };
  });
  // A row with figures in it is a header only at the top, as a grid's dates are.
  const first = scored.find(({ row, score }) => score >= 0 && row.width >= usualWidth) ?? scored[0];
  const contenders = scored.filter(
    (entry) => entry === first || entry.numbers === 0 || entry.score >= 2 * WHOLE_NAME,
  );
  const inWords = contenders.find(({ row, numbers }) => numbers === 0 && row.width >= usualWidth);
  const best = contenders.reduce((a, b) => (b.score > a.score ? b : a), inWords ?? first);
  const { line, fields } = best.row;
  return { separator, line, fields, usualWidth, agreement, score: best.score };
}

/** The layout of `bytes`, or undefined if it has no rows. `headerWords` are names to expect. */
export function findLayout(
  bytes: Buffer,
  headerWords: readonly string[],
  knownSeparator?: string,
): Layout | undefined {
  const words = headerWords.map(headerKey).filter((word) => word !== "");
  if (knownSeparator !== undefined) return candidate(bytes, knownSeparator, words);
  const declared = /^"?sep=([ -~\t])"?[\r\n]/i.exec(bytes.toString("latin1", 0, 8));
  if (declared) return candidate(bytes, declared[1], words);

  const single = candidate(bytes, "", words);
  const best = SEPARATORS.flatMap((separator) => candidate(bytes, separator, words) ?? [])
    .filter((found) => found.fields.length > 1 && (found.agreement >= 0.4 || found.score > 0))
    .sort((a, b) => b.agreement - a.agreement || b.score - a.score)[0];
  if (best === undefined || single === undefined) return single;
  // One column may hold commas of its own: "Curie, Marie" or "5 May, 09:30" under one name.
  const named = single.score >= WHOLE_NAME && single.line === best.line - 1;
  return named && best.score <= 0 && best.usualWidth <= 2 ? single : best;
}
