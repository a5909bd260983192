/** From a teacher's notebook to the cells that are handed out and the exercises they hold. */

import { digest } from "../../lib/node/files.js";
import { messageOf } from "../../lib/support/checks.js";
import { describeCell } from "../notebooks/execute.js";
import { hasTag, type Cell, type Notebook } from "../notebooks/format.js";
import { MARKERS, readTestCell } from "./hidden-tests.js";
import { importsFor, withUsedImports } from "./imports.js";
import type { Exercise } from "./key.js";
import { gradingOf, type Grading } from "./nbgrader.js";
import { findRegions, replaceRegions } from "./regions.js";
import { stubCode, stubText } from "./stubs.js";
import { callsTo, edited, namesDeclared, namesUsed, parse } from "./syntax.js";
import { replacing, splitImports } from "./syntax.js";

const CLAIMS = ["claim", "claimsTable"];

export const STANDS_ALONE =
  'What is handed out cannot use a variable from above the cell tagged "assignment", or from a cell tagged "solution".';

export interface Outline {
  title: string;
  /** The assignment with its solutions and hidden tests. */
  solved: Cell[];
  /** What runs when a right answer is marked: the solutions, without the expected values. */
  answered: Cell[];
  /** What is handed out. */
  blank: Cell[];
  exercises: Exercise[];
  /** What the solutions and the hidden tests' first arguments import. */
  imports: string;
}

interface Part {
  cell: Cell;
  grading?: Grading;
  /** How an error names the cell. */
  place: string;
}

export const isCode = (cell: Cell): boolean => cell.cell_type === "code";

export function isPersonal(cell: Cell): boolean {
  return isCode(cell) && callsTo(parse(cell.source), ["personalise"]).length > 0;
}

function at<Result>(place: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw new Error(`${place}: ${messageOf(error)}`, { cause: error });
  }
}

function isWithheld(cell: Cell): boolean {
  return (
    hasTag(cell, "solution") || (isCode(cell) && callsTo(parse(cell.source), CLAIMS).length > 0)
  );
}

/** The cells from the one tagged `assignment` on, with one cell for the imports of all the rest. */
function selectParts({ cells }: Notebook): Part[] {
  const start = Math.max(
    0,
    cells.findIndex((cell) => hasTag(cell, "assignment")),
  );
  const all = cells.map((cell): Part => {
    const place = describeCell(cells, cell);
    return { cell, place, grading: at(place, () => gradingOf(cell)) };
  });
  const early = all.slice(0, start).find(({ grading }) => grading && grading.role !== "locked");
  if (early) throw new Error(`${early.place} is an exercise above the cell tagged "assignment".`);

  const parts = all.slice(start).filter(({ cell, grading }) => grading || !isWithheld(cell));
  const imports = all
    .filter((part) => !parts.includes(part) && isCode(part.cell))
    .flatMap(({ cell }) => splitImports(cell.source).imports)
    .filter((statement) => /\bfrom\b/.test(statement));
  if (imports.length > 0) {
    const cell: Cell = { cell_type: "code", metadata: {}, source: imports.join("\n") };
    const firstCode = parts.findIndex((part) => isCode(part.cell));
    parts.splice(Math.min(1, firstCode), 0, { cell, place: "The imports" });
  }
  return parts;
}

/** Ids that stay the same when the teacher edits other cells and assigns again. */
function withIds(parts: Part[]): Part[] {
  const taken = new Set<string>();
  let personal = 0;
  return parts.map((part) => {
    const { cell, grading, place } = part;
    if (grading && taken.has(grading.id)) {
      throw new Error(`${place}: another cell has the grade_id "${grading.id}".`);
    }
    let id = isPersonal(cell) ? `personal-${++personal}` : digest(cell.source).slice(0, 12);
    id = grading?.id ?? id;
    while (taken.has(id)) id = digest(id).slice(0, 12);
    taken.add(id);
    const { tags, nbgrader } = cell.metadata;
    const { cell_type, source, attachments } = cell;
    return { ...part, cell: { cell_type, id, source, attachments, metadata: { tags, nbgrader } } };
  });
}

/** The part of a teacher's cell that runs when a right answer is marked. */
function markedSource({ cell, grading, place }: Part): string {
  if (!isCode(cell)) return "";
  if (grading?.role !== "test") return withoutDraws(cell.source);
  const { visible, probes } = at(place, () => readTestCell(cell.source));
  return `${visible}\n;[${probes.join(", ")}];`;
}

/** A student gets the values that `personalise` drew, and not the call. */
function withoutDraws(source: string): string {
  const draws = callsTo(parse(source), ["personalise"]).map((call) => replacing(call, "{}"));
  return edited(source, draws);
}

/** What a later cell needs of an answer. A name that only a solution uses would be a hint. */
function namesNeededBy(part: Part): string[] {
  const source = markedSource(part);
  const isAnswer = part.grading?.role === "answer" || part.grading?.role === "written";
  if (!isAnswer) return [...namesUsed(source)];
  const hasMarkers = at(part.place, () => findRegions(source, "SOLUTION").length > 0);
  return hasMarkers ? [...namesUsed(replaceRegions(source, "SOLUTION", () => ""))] : [];
}

function blankSource({ cell, grading }: Part, needed: ReadonlySet<string>): string {
  const source = replaceRegions(cell.source, "MARK SCHEME", () => "");
  const role = grading?.role;
  if (role !== "test" && findRegions(source, "HIDDEN TESTS").length > 0) {
    throw new Error('It has hidden tests, so its nbgrader metadata must say "grade": true.');
  }
  if (role !== "test" && isCode(cell) && callsTo(parse(source), MARKERS).length > 0) {
    throw new Error(`${MARKERS.join(" and ")} belong in a test cell, among its hidden tests.`);
  }
  if (role === "answer" || role === "written") {
    return isCode(cell) ? stubCode(source, needed) : stubText(source);
  }
  if (findRegions(source, "SOLUTION").length > 0) {
    throw new Error('It has a solution, so its nbgrader metadata must say "solution": true.');
  }
  return role === "test" ? readTestCell(source).visible : source;
}

function blankCell({ cell, grading }: Part, source: string): Cell {
  // As nbgrader locks them. Marking does not rely on it.
  const fixed = isPersonal(cell) || grading?.role === "test" || grading?.role === "locked";
  const locks = {
    deletable: grading || fixed ? false : undefined,
    editable: fixed ? false : undefined,
  };
  // An image pasted into a model answer goes with it.
  const attachments = source === cell.source ? cell.attachments : undefined;
  return { ...cell, source, attachments, metadata: { ...cell.metadata, ...locks } };
}

function blankCells(parts: Part[]): Cell[] {
  const needs = parts.map(namesNeededBy);
  const sources = parts.map((part, index) =>
    at(part.place, () => blankSource(part, new Set(needs.slice(index + 1).flat()))),
  );
  const code = sources.map((source, index) => (isCode(parts[index].cell) ? source : ""));
  const pruned = withUsedImports(code, code.map(withoutDraws));
  return parts.map((part, i) => blankCell(part, isCode(part.cell) ? pruned[i] : sources[i]));
}

function testOf(cell: Cell, later: Part[]): Exercise["test"] {
  const { setup, probes } = readTestCell(cell.source);
  const used = namesUsed(`${setup}\n;[${probes.join(", ")}]`);
  const redeclares = (part: Part): boolean =>
    parse(markedSource(part)).statements.some((s) =>
      namesDeclared(s).some((name) => used.has(name)),
    );
  return { setup, probes, before: later.find(redeclares)?.cell.id };
}

function findExercises(parts: Part[], blank: Cell[]): Exercise[] {
  const exercises: Exercise[] = [];
  let [question, answerCells]: [string, string[]] = ["", []];
  parts.forEach(({ cell, grading }, index) => {
    const isQuestion = cell.cell_type === "markdown" && grading?.role !== "written";
    if (isQuestion) question = blank[index].source;
    if (grading?.role === "answer") answerCells.push(grading.id);
    if (!grading || grading.role === "answer" || grading.role === "locked") return;

    const { id, role, points } = grading;
    const common = { name: id, cell: id, points, question };
    if (role === "test") {
      exercises.push({ ...common, answerCells, test: testOf(cell, parts.slice(index + 1)) });
      answerCells = [];
    } else {
      const model = role === "task" ? "" : replaceRegions(cell.source, "SOLUTION", (r) => r.inside);
      exercises.push({ ...common, answerCells: [id], model });
    }
  });
  const ids = new Set(exercises.map(({ cell }) => cell));
  return exercises.map((exercise) => {
    const short = exercise.name.replace(/-test$/, "");
    return ids.has(short) ? exercise : { ...exercise, name: short };
  });
}

export function outline(notebook: Notebook, name: string): Outline {
  const parts = withIds(selectParts(notebook));
  const blank = blankCells(parts);
  const exercises = findExercises(parts, blank);
  if (exercises.length === 0) {
    throw new Error(
      `${name} has no exercises: no cell's nbgrader metadata says "grade": true. See docs/how-to/exercises.md.`,
    );
  }
  const opening = notebook.cells.find((cell) => cell.cell_type === "markdown");
  const title = /^# +(.+)/m.exec(opening?.source ?? "")?.[1] ?? name;
  const codeOf = ({ cell }: Part): string => (isCode(cell) ? cell.source : "");
  const [code, marked] = [parts.map(codeOf), parts.map(markedSource)];
  const withCode = (sources: string[]): Cell[] =>
    parts.map(({ cell }, i) => (isCode(cell) ? { ...cell, source: sources[i] } : cell));
  // A cell that held only imports may now be empty.
  const isKept = (cell: Cell, i: number): boolean =>
    cell.source !== "" || parts[i].grading !== undefined || code[i] === "";
  return {
    title,
    solved: withCode(withUsedImports(code, code)).filter(isKept),
    answered: withCode(withUsedImports(marked, marked)),
    blank: blank.filter(isKept),
    exercises,
    imports: importsFor(code, marked),
  };
}
