/** nbgrader's cell metadata, schema version 3, with the rules of its own validator. */

import { checkNonNegative, checkOptions, isRecord, quote } from "../../lib/support/checks.js";
import { type Cell } from "../notebooks/format.js";

const KEYS = [
  ...["schema_version", "grade", "solution", "locked", "task"],
  ...["grade_id", "points", "checksum", "cell_type"],
];

export interface Grading {
  /** An answer is code that a later test marks. A written answer is marked by the teacher. */
  role: "answer" | "test" | "written" | "task" | "locked";
  id: string;
  points: number;
}

/** The id that nbgrader knows a cell by. It stays with the cell when Jupyter copies it. */
export function gradeId(cell: Cell): string | undefined {
  const { nbgrader } = cell.metadata;
  return isRecord(nbgrader) && typeof nbgrader.grade_id === "string"
    ? nbgrader.grade_id
    : undefined;
}

/** A cell's part in marking, if it has one. Metadata that nbgrader would refuse is refused. */
export function gradingOf(cell: Cell): Grading | undefined {
  if (cell.metadata.nbgrader === undefined) return undefined;
  checkOptions("The nbgrader metadata", cell.metadata.nbgrader, KEYS);
  const metadata = cell.metadata.nbgrader as Record<string, unknown>;
  const { schema_version: version, grade, solution, locked, task } = metadata;
  if (version !== 3) throw new Error(`schema_version is ${quote(version)}; it must be 3.`);
  for (const [flag, value] of Object.entries({ grade, solution, locked })) {
    if (typeof value === "boolean") continue;
    throw new Error(`${flag} is ${quote(value)}; it must be true or false.`);
  }
  if (!grade && !solution && !locked && !task) return undefined;

  const id = gradeId(cell) ?? "";
  if (!/^[\w-]+$/.test(id)) {
    throw new Error(`grade_id is ${quote(metadata.grade_id)}; use letters, digits, - and _.`);
  }
  const points = grade || task ? checkNonNegative("points", metadata.points) : 0;
  if (task && cell.cell_type !== "markdown") throw new Error("A task must be a Markdown cell.");
  if (task) return { role: "task", id, points };
  if (cell.cell_type !== "code" && grade !== solution) {
    throw new Error("A written answer needs both grade and solution to be true.");
  }
  if (grade) return { role: solution ? "written" : "test", id, points };
  return { role: solution ? "answer" : "locked", id, points };
}

/** A cell as a message names it: by its grade_id, or else by how it begins. */
export function nameCell(cell: Cell): string {
  const id = gradeId(cell);
  const opening = cell.source.trim().split("\n", 1)[0].slice(0, 50);
  return id === undefined ? `The cell that begins ${quote(opening)}` : `The cell ${quote(id)}`;
}
