/** One student's copy of an assignment. */

import { sum } from "d3-array";
import { toLiteral } from "../../lib/notebook/exercises/literal.js";
import { counted } from "../../lib/support/number-text.js";
import { createNotebook, type Cell, type Notebook } from "../notebooks/format.js";
import { METADATA_VERSION } from "../notebooks/source.js";
import { COURSEWORK_VERSION, expectationsOf, type Key, type Student } from "./key.js";
import { isCode } from "./outline.js";
import { callsTo, edited, parse, replacing } from "./syntax.js";

/** Numeric references, because backslashes do not keep Jupyter from typesetting $ and \(. */
export function markdownText(text: string): string {
  return text.replace(/[^\p{L}\p{M}\p{N} ,'-]/gu, (character) => `&#${character.codePointAt(0)};`);
}

/** The lines of a cover that change with the student, or when an assignment is set again. */
export const COVER_LINE =
  /^For \*\*.*Your numbers are your own\.$|^[\d.,]+ points? in all\. Write .* (and save|press Download)\.$/;

function cover(key: Key, { id, name }: Student): Cell {
  const points = sum(key.exercises, (exercise) => exercise.points);
  const hasTitle = key.cells.some((cell) => cell.source.startsWith(`# ${key.title}`));
  const source = [
    hasTitle ? "" : `# ${key.title}`,
    id === ""
      ? ""
      : `For **${markdownText(name ? `${name}, ${id}` : id)}**. Your numbers are your own.`,
    `${counted(points, "point")} in all. Write where a cell says YOUR CODE HERE or YOUR ANSWER HERE. ` +
      "A number may be a decimal, a fraction such as `2 / 75`, or an expression. Import any library " +
      'function that you need. "Looks right" from ' +
      "a check is not yet a mark. Before you hand this file in, run all its cells from the top. " +
      "Then save it or, in the browser workbook, press Download.",
  ];
  return { cell_type: "markdown", id: "cover", metadata: {}, source: source.join("\n\n").trim() };
}

/** Each call of `personalise` gives way to the values that it drew for this student. */
export function personalised(cells: readonly Cell[], { given }: Student): Cell[] {
  const draws = [...given];
  return cells.map((cell) => {
    if (!isCode(cell) || !cell.source.includes("personalise")) return cell;
    const calls = callsTo(parse(cell.source), ["personalise"]);
    const edits = calls.map((call) => replacing(call, toLiteral(draws.shift())));
    return { ...cell, source: edited(cell.source, edits) };
  });
}

export function handoutCells(key: Key, student: Student): Cell[] {
  const expectations = expectationsOf(key, student);
  const cells = personalised(key.cells, student).map((cell) => {
    const index = key.exercises.findIndex((each) => each.test && each.cell === cell.id);
    if (index < 0) return cell;
    const tolerance = Math.min(...expectations[index].map((each) => each.tolerance));
    const terms = `${counted(key.exercises[index].points, "point")}, marked to a relative error of ${tolerance}`;
    return { ...cell, source: `// ${terms}.\n${cell.source}`.trimEnd() };
  });
  return [cover(key, student), ...cells];
}

export function handout(key: Key, student: Student): Notebook {
  const assignment = { version: COURSEWORK_VERSION, name: key.name, student: student.id };
  const queuebook = { version: METADATA_VERSION, assignment };
  return createNotebook(handoutCells(key, student), { queuebook });
}
