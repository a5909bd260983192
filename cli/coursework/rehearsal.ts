/** Tries an assignment as a student would meet it, before anything is handed out. */

import { describe } from "../../lib/notebook/exercises/answers.js";
import { quote } from "../../lib/support/checks.js";
import { handoutCells, personalised } from "./handout.js";
import { withScratchKernel } from "./kernel-calls.js";
import { expectationsOf, type Key } from "./key.js";
import { markSubmission } from "./marking.js";
import { gradingOf, nameCell } from "./nbgrader.js";
import { isCode, STANDS_ALONE, type Outline } from "./outline.js";
import type { Limits } from "./steps.js";

/** A blank copy must run from top to bottom, in Jupyter too, where types are checked. */
export async function rehearseBlank(key: Key, { timeout, memory }: Limits): Promise<void> {
  await withScratchKernel({ memoryLimit: memory }, async (kernel) => {
    for (const cell of handoutCells(key, key.students[0]).filter(isCode)) {
      const { status, cause } = await kernel.execute(cell.source, { timeLimit: timeout });
      if (status === "ok") continue;
      throw new Error(
        `${nameCell(cell)} fails in a student's blank copy. ${cause}\n` +
          `If it needs an answer, tag it "solution" to withhold it. ${STANDS_ALONE}`,
      );
    }
  });
}

/** The teacher's own solutions, handed in, must earn every point. */
export async function rehearseSolved(key: Key, { solved }: Outline, limits: Limits): Promise<void> {
  const [student] = key.students;
  const answers = personalised(solved, student).filter(
    (cell) => gradingOf(cell)?.role === "answer",
  );
  const cells = handoutCells(key, student).map(
    (cell) => answers.find(({ id }) => id === cell.id) ?? cell,
  );
  const { marks, failures } = await markSubmission(key, student, cells, limits);
  const short = key.exercises.findIndex(
    ({ test, points }, i) => test && marks[i].points !== points,
  );
  if (short < 0) return;
  const causes = [...failures, ...marks[short].remarks].join("\n");
  throw new Error(
    `The solution to ${quote(key.exercises[short].name)} does not earn its points when handed in.\n${causes}`,
  );
}

/** Where copying would pay: students with the same parameters, and answers that all share. */
export function copyingRisks(key: Key): string[] {
  const { students, exercises } = key;
  if (students.length < 2) return [];
  if (students[0].given.length === 0) {
    return ["The notebook never calls personalise, so every student has the same numbers."];
  }
  const firstWith = new Map<string, string>();
  const twins = students.flatMap(({ id, given }) => {
    const other = firstWith.get(JSON.stringify(given));
    if (other === undefined) firstWith.set(JSON.stringify(given), id);
    return other === undefined ? [] : [`${other} and ${id}`];
  });
  const all = students.map((student) => expectationsOf(key, student));
  const shared = exercises.filter(({ test }, index) => {
    const values = all.map((each) => each[index].filter(({ inputs }) => !inputs));
    const distinct = new Set(
      values.map((list) =>
        describe(
          list.map((e) => e.expected),
          Infinity,
        ),
      ),
    );
    return test && values[0].length > 0 && distinct.size === 1;
  });
  const names = shared.map(({ name }) => name).join(", ");
  return [
    twins.length > 0 &&
      `These have the same parameters: ${twins.join("; ")}. Use finer steps or another secret.`,
    shared.length > 0 && `Every student has the same answer to: ${names}.`,
  ].filter((risk) => typeof risk === "string");
}
