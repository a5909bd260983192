/** Finds what a student wrote for each exercise, in its own cells or anywhere else. */

import type { Cell } from "../notebooks/format.js";
import { squeezed, type Comparison } from "./comparison.js";
import type { Exercise } from "./key.js";
import { gradeId } from "./nbgrader.js";
import { isCode } from "./outline.js";
import { isStub } from "./stubs.js";
import { namesDeclared, namesUsed, parse } from "./syntax.js";

/** The exercise, by its place in the key, that each handed-out cell stands under; −1 above the first. */
function sectionsOf({ handed, key }: Comparison): Map<Cell, number> {
  const cells = [...handed.values()];
  const placeOf = (id: string): number => cells.findIndex((cell) => cell.id === id);
  const starts = key.exercises.map(({ answerCells, cell }, index) => {
    const first = placeOf(answerCells[0] ?? cell);
    const previous = index > 0 ? placeOf(key.exercises[index - 1].cell) : 0;
    const question = cells.findLastIndex(
      (each, place) => place > previous && place < first && !isCode(each),
    );
    return question < 0 ? first : question;
  });
  return new Map(cells.map((cell, place) => [cell, starts.findLastIndex((at) => at <= place)]));
}

export class Work {
  /** The cells with work that are not answer cells, each with the exercise that it stands under. */
  readonly added = new Map<Cell, number>();
  private readonly exercises: Exercise[];

  constructor(private readonly comparison: Comparison) {
    this.exercises = comparison.key.exercises;
    const answerCells = new Set(this.exercises.flatMap((exercise) => exercise.answerCells));
    const sections = sectionsOf(comparison);
    const met = new Set<Cell>();
    let section = -1;
    for (const cell of comparison.submitted) {
      const origin = comparison.origin(cell);
      const isFirst = origin !== undefined && !met.has(origin);
      if (isFirst) {
        met.add(origin);
        section = sections.get(origin) ?? section;
      }
      // A pasted copy of an answer cell keeps its id, but may answer the question above it.
      const isInPlace =
        origin && answerCells.has(gradeId(origin) ?? "") && sections.get(origin) === section;
      if (!isInPlace && comparison.isWork(cell)) this.added.set(cell, section);
    }
  }

  /** An exercise's answer cells, if there is work in them. */
  own(index: number): Cell[] {
    const cells = this.exercises[index].answerCells.flatMap((id) => this.comparison.copiesOf(id));
    return cells.filter((cell) => this.comparison.isWork(cell));
  }

  /** Whether a cell still holds a stub, so that an answer was written beside it and not in its place. */
  keepsStub(cell: Cell): boolean {
    const { statements } = parse(this.comparison.origin(cell)?.source ?? "");
    const code = squeezed(cell.source);
    return statements.some((each) => isStub(each) && code.includes(squeezed(each.getText())));
  }

  /** The other work that stands under an exercise's question. */
  under(index: number): Cell[] {
    return [...this.added].filter(([, section]) => section === index).map(([cell]) => cell);
  }

  /**
   * The work that may be meant for an exercise which seems unanswered. It leaves out only what is
   * plainly for another one, by `isAnswered`, and code that `isIdle` says gives no answer.
   */
  near(index: number, isAnswered: boolean[], isIdle: (cell: Cell) => boolean): Cell[] {
    const { handed, personal } = this.comparison;
    const sources = this.exercises[index].answerCells.map((id) => handed.get(id));
    const names = sources.flatMap((cell) =>
      cell && isCode(cell) ? parse(cell.source).statements.flatMap(namesDeclared) : [],
    );
    const mayBeMeant = ([cell, section]: [Cell, number]): boolean => {
      if (section === index) return true;
      const isCodeThere = this.exercises[section]?.test !== undefined;
      const isOnlyAnswerThere = section >= 0 && !isCodeThere && this.own(section).length === 0;
      if (!isCode(cell)) return !isOnlyAnswerThere || this.under(section).length > 1;
      const used = namesUsed(cell.source);
      if (names.some((name) => used.has(name))) return true;
      const isSpokenFor = isCodeThere && isAnswered[section];
      return !isSpokenFor && !isIdle(cell) && !personal.has(cell.id);
    };
    return [...this.added].filter(mayBeMeant).map(([cell]) => cell);
  }

  /** The text of some cells, in the notebook's order; undefined if there is none. */
  textOf(cells: readonly Cell[]): string | undefined {
    const ordered = this.comparison.submitted.filter((cell) => cells.includes(cell));
    return ordered.map(({ source }) => source.trim()).join("\n\n") || undefined;
  }
}
