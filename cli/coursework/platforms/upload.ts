/** upload.csv: the finished marks, in the layout that the roster's platform imports. */

import { headerKey } from "../../../lib/node/table/read-table.js";
import { quote } from "../../../lib/support/checks.js";
import { csvLine } from "../../../lib/support/csv.js";
import { escapeHtml } from "../../../lib/support/html.js";
import type { Key } from "../key.js";
import { finalMarks, isFinished, totalOf, type Result } from "../results.js";
import type { Layout, MarkColumn } from "./layout.js";

export interface UploadOptions {
  column?: string;
  outOf?: number;
}

/** Another assignment's marks would be overwritten, so a column is taken only by its name. */
function findColumn(key: Key, wanted: string | undefined): MarkColumn | undefined {
  const { columns = [], worksheet } = key.roster ?? {};
  if (worksheet) return columns[0];
  const names = (wanted === undefined ? [key.name, key.title] : [wanted]).map(headerKey);
  const found = columns.filter((each) =>
    [each.heading, each.title].some((text) => names.includes(headerKey(text))),
  );
  if (found.length > 1 && wanted !== undefined) {
    const headings = found.map(({ heading }) => quote(heading)).join(" or ");
    throw new Error(`--column ${quote(wanted)} could be ${headings}. Give the whole heading.`);
  }
  return found.length === 1 ? found[0] : undefined;
}

export interface Target {
  heading: string;
  outOf: number;
  /** What the teacher should know before importing. */
  notes: string[];
}

/** The column that the marks go into, and their scale. */
export function targetOf(key: Key, options: UploadOptions): Target {
  const { platform, columns = [], worksheet } = key.roster ?? {};
  const column = findColumn(key, options.column);
  const points = totalOf(key.exercises.map((exercise) => exercise.points));
  const heading = column?.heading ?? options.column ?? key.title;
  const outOf = options.outOf ?? column?.outOf ?? points;
  const others = columns.map(({ title }) => quote(title)).join(", ");
  const notes = [
    `Its marks are in the column ${quote(heading)}, out of ${outOf}${outOf === points ? "" : `, scaled from ${points}`}.`,
    !column && others && `That is a new column. To fill one of ${others}, name it with --column.`,
    worksheet && options.column && "--column has no effect: a worksheet has one column of marks.",
    column?.outOf && column.outOf !== outOf && `The roster has that column out of ${column.outOf}.`,
    platform === "moodle" &&
      !column?.outOf &&
      options.outOf === undefined &&
      "The roster does not give Moodle's maximum grade. If that differs, give it with --out-of.",
  ];
  return { heading, outOf, notes: notes.flatMap((note) => note || []) };
}

/** Moodle writes "-" for no date, which is no formula. Blackboard asks for quotes on every field. */
function lineOf(row: readonly unknown[], { platform }: Layout): string {
  const fields = row.map((value) => (value === "-" ? value : csvLine([value]).slice(0, -1)));
  const quoted = (field: string): string => (field.startsWith('"') ? field : `"${field}"`);
  return `${(platform === "blackboard" ? fields.map(quoted) : fields).join(",")}\n`;
}

/** A row is left out and never left blank, because Canvas and Moodle clear the mark of a blank. */
export function uploadSheet(key: Key, results: readonly Result[], target: Target): string {
  const rows = results.map(({ id, name }) => [id, name]);
  const layout = key.roster ?? { header: ["id", "name"], rows, columns: [] };
  const { header, worksheet, platform } = layout;
  const points = totalOf(key.exercises.map((exercise) => exercise.points));
  const place = worksheet?.mark ?? header.length;
  const filled = (fields: readonly unknown[], value: unknown): unknown[] =>
    fields.toSpliced(place, 1, value);

  const students = results.flatMap((result, index) => {
    if (!isFinished(result, key.exercises)) return [];
    const total = totalOf(finalMarks(result, key.exercises));
    const scaled = Math.round((100 * total * target.outOf) / points) / 100;
    const row = filled(layout.rows[index], target.outOf === points ? total : scaled);
    // Moodle shows a comment as HTML.
    if (worksheet?.comment !== undefined && result.comment)
      row[worksheet.comment] = escapeHtml(result.comment);
    return [row];
  });
  const blanks = header.slice(1).map(() => "");
  const possible = platform === "canvas" ? [["    Points Possible", ...blanks, target.outOf]] : [];
  const lines = [filled(header, target.heading), ...possible, ...students];
  // Canvas's importer keeps a byte-order mark as part of the first heading, and Excel needs one.
  return (platform === "canvas" ? "" : "\uFEFF") + lines.map((row) => lineOf(row, layout)).join("");
}
