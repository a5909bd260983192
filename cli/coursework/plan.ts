/** What to run for one submission, and how its cells differ from those handed out. */

import { counted } from "../../lib/support/number-text.js";
import type { Cell } from "../notebooks/format.js";
import { handoutCells } from "./handout.js";
import { exerciseModule } from "./kernel-calls.js";
import { expectationsOf, type Key, type Student } from "./key.js";
import { gradeId, nameCell } from "./nbgrader.js";
import { isCode, isPersonal } from "./outline.js";

export interface Step {
  code: string;
  /** The student's cell that it comes from. */
  cell?: Cell;
  /** The exercise, by its place in the key, if this step asks for an answer. */
  exercise?: number;
  /** The cell that it runs again, in case that one failed only for standing too early. */
  retries?: Step;
}

export interface Plan {
  steps: Step[];
  notes: string[];
  /** The student's text for each exercise; undefined if they wrote nothing there. */
  answers: (string | undefined)[];
}

const identity = (cell: Cell): string | undefined => gradeId(cell) ?? cell.id;
const same = (a: Cell, b: Cell): boolean => a.source.trim() === b.source.trim();

class Comparison {
  readonly handed: Map<string | undefined, Cell>;
  /** The ids of the cells that hold parameters. */
  readonly personal: Set<string | undefined>;
  /** The cells that marking cares about, in the order they were handed out. */
  readonly tracked: Cell[];

  constructor(
    key: Key,
    student: Student,
    readonly submitted: readonly Cell[],
  ) {
    const handed = handoutCells(key, student);
    this.handed = new Map(handed.map((cell) => [cell.id, cell]));
    this.personal = new Set(key.cells.filter(isPersonal).map((cell) => cell.id));
    this.tracked = handed.filter((cell) => gradeId(cell) || this.personal.has(cell.id));
  }

  /** The handed-out cell that this one began as. An editor may have dropped or changed its id. */
  origin(cell: Cell): Cell | undefined {
    const byId = this.handed.get(identity(cell));
    return (
      byId ?? [...this.handed.values()].find((handed) => !gradeId(handed) && same(handed, cell))
    );
  }

  copiesOf(id: string | undefined): Cell[] {
    return this.submitted.filter((cell) => this.origin(cell)?.id === id);
  }

  isUntouched(cell: Cell): boolean {
    const origin = this.origin(cell);
    return origin !== undefined && same(origin, cell);
  }

  isMoved(): boolean {
    const order = [...this.handed.values()].filter(isCode);
    const places = this.submitted.map((cell) => order.indexOf(this.origin(cell) as Cell));
    const firsts = [...new Set(places.filter((place) => place >= 0))];
    return firsts.some((place, index) => place < firsts[index - 1]);
  }
}

function describeChanges(comparison: Comparison, tests: ReadonlySet<string>): string[] {
  const notes = comparison.tracked.flatMap((handed) => {
    const copies = comparison.copiesOf(handed.id);
    const isEdited = copies.some((copy) => !same(copy, handed));
    if (comparison.personal.has(handed.id)) {
      const change = copies.length === 0 ? "deleted" : isEdited && "changed";
      return change ? [`The parameters were ${change}; those handed out were used.`] : [];
    }
    if (tests.has(handed.id as string) && (isEdited || copies.length === 0)) {
      return [
        `${nameCell(handed)} was ${isEdited ? "edited" : "deleted"}; the teacher's test was used.`,
      ];
    }
    if (copies.length === 0) return [`${nameCell(handed)} was deleted.`];
    return copies.length > 1
      ? [`${nameCell(handed)} was duplicated; the last edited copy counts.`]
      : [];
  });
  const added = comparison.submitted.filter((c) => !comparison.origin(c) && c.source.trim()).length;
  if (added > 0) notes.push(`${counted(added, "cell")} added.`);
  if (comparison.isMoved())
    notes.push("Cells were moved; any that failed were run again at the end.");
  return notes;
}

function cellSteps(comparison: Comparison, key: Key): Step[] {
  const checksOnly = key.exercises.filter(({ test }) => test?.setup === "").map(({ cell }) => cell);
  const missing = comparison.tracked.filter(
    (cell) => comparison.personal.has(cell.id) && comparison.copiesOf(cell.id).length === 0,
  );
  return [...missing, ...comparison.submitted].filter(isCode).flatMap((cell) => {
    const origin = comparison.origin(cell);
    if (cell.source.trim() === "") return [];
    if (origin && comparison.personal.has(origin.id)) {
      // The student's version runs too, for anything else that they declared there.
      const own = same(origin, cell) ? [] : [{ code: cell.source, cell }];
      return [...own, { code: origin.source, cell }];
    }
    if (origin && same(origin, cell)) {
      const isSuperseded = comparison.copiesOf(origin.id).some((copy) => !same(copy, origin));
      if (isSuperseded || checksOnly.includes(origin.id as string)) return [];
    }
    return [{ code: cell.source, cell }];
  });
}

/** A step for each probe, so that one which never returns costs only its own points. */
function probeSteps(key: Key, student: Student): Step[][] {
  return expectationsOf(key, student).map((expectations, exercise) =>
    expectations.map(({ inputs }, index) => {
      const { setup, probes } = key.exercises[exercise].test ?? { setup: "", probes: [] };
      const lists = inputs ? `, [${inputs.join(", ")}]` : "";
      const answer = `() => {\n${setup}\nreturn (${probes[index]});\n}`;
      return {
        code: `${exerciseModule("probe")}.probe(${answer}${lists});`,
        exercise,
      };
    }),
  );
}

/** What the student wrote in a cell or, for a written answer, in cells they added below it. */
function answerIn(comparison: Comparison, id: string, isWritten: boolean): string[] {
  const copies = comparison.copiesOf(id);
  const cells = copies.filter((copy) => !comparison.isUntouched(copy));
  const below =
    isWritten && copies.length > 0 ? comparison.submitted.indexOf(copies[0]) + 1 : Infinity;
  for (const cell of comparison.submitted.slice(below)) {
    if (comparison.origin(cell)) break;
    cells.push(cell);
  }
  return cells.map((cell) => cell.source.trim()).filter(Boolean);
}

export function planMarking(key: Key, student: Student, submitted: readonly Cell[]): Plan {
  const comparison = new Comparison(key, student, submitted);
  const steps = cellSteps(comparison, key);
  if (comparison.isMoved()) steps.push(...steps.map((step) => ({ ...step, retries: step })));

  probeSteps(key, student).forEach((probes, index) => {
    const before = key.exercises[index].test?.before;
    const place = steps.findIndex(({ cell }) => before && cell && identity(cell) === before);
    steps.splice(place < 0 ? steps.length : place, 0, ...probes);
  });

  const tests = new Set(key.exercises.filter(({ test }) => test).map(({ cell }) => cell));
  const answers = key.exercises.map(
    ({ answerCells, test }) =>
      answerCells.flatMap((id) => answerIn(comparison, id, !test)).join("\n\n") || undefined,
  );
  return { steps, notes: describeChanges(comparison, tests), answers };
}
