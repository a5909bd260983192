/** How a submission's cells differ from those that were handed out. */

import { digest } from "../../lib/node/files.js";
import { counted } from "../../lib/support/number-text.js";
import type { Cell } from "../notebooks/format.js";
import { COVER_LINE, handoutCells } from "./handout.js";
import type { Key, Student } from "./key.js";
import { gradeId, nameCell } from "./nbgrader.js";
import { isCode, isPersonal } from "./outline.js";
import { splitImports } from "./syntax.js";

export const identity = (cell: Cell): string | undefined => gradeId(cell) ?? cell.id;
export const same = (a: Cell, b: Cell): boolean => a.source.trim() === b.source.trim();
export const squeezed = (text: string): string => text.replace(/\s+/g, "");

export class Comparison {
  readonly handed: Map<string | undefined, Cell>;
  /** The ids of the cells that hold parameters. */
  readonly personal: Set<string | undefined>;
  /** The cells that marking cares about, in the order they were handed out. */
  readonly tracked: Cell[];

  constructor(
    readonly key: Key,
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

  /** Whether the student wrote anything in a cell. Deleting lines or importing names is not work. */
  isWork(cell: Cell): boolean {
    // A cell from an earlier edition of the handout is known by its id, which is its digest.
    if (cell.id === digest(cell.source).slice(0, 12)) return false;
    const origin = this.origin(cell);
    const sources = (origin ? [origin] : [...this.handed.values()]).map(({ source }) => source);
    if (sources.some((source) => squeezed(source) === squeezed(cell.source))) return false;
    const given = new Set(origin?.source.split("\n").map(squeezed)).add("");
    const isNew = (line: string): boolean => !given.has(squeezed(line)) && !COVER_LINE.test(line);
    return (isCode(cell) ? splitImports(cell.source).rest : cell.source).split("\n").some(isNew);
  }

  hasWork(): boolean {
    return this.submitted.some((cell) => this.isWork(cell));
  }

  isMoved(): boolean {
    const order = [...this.handed.values()].filter(isCode);
    const places = this.submitted.map((cell) => order.indexOf(this.origin(cell) as Cell));
    const firsts = [...new Set(places.filter((place) => place >= 0))];
    return firsts.some((place, index) => place < firsts[index - 1]);
  }

  describeChanges(): string[] {
    const tests = new Set(this.key.exercises.filter(({ test }) => test).map(({ cell }) => cell));
    const notes = this.tracked.flatMap((handed) => {
      const copies = this.copiesOf(handed.id);
      const isEdited = copies.some((copy) => !same(copy, handed));
      if (this.personal.has(handed.id)) {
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
    const added = this.submitted.filter((cell) => !this.origin(cell) && this.isWork(cell)).length;
    if (added > 0) notes.push(`${counted(added, "cell")} added.`);
    if (this.isMoved()) notes.push("Cells were moved; any that failed were run again at the end.");
    return notes;
  }
}
