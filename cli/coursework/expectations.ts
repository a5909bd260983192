/** Runs the teacher's solutions once for each student, to learn their parameters and answers. */

import { createHmac } from "node:crypto";
import type { Recording } from "../../lib/notebook/exercises/recording.js";
import { quote } from "../../lib/support/checks.js";
import type { Cell } from "../notebooks/format.js";
import { exerciseModule, reportIn, withScratchKernel } from "./kernel-calls.js";
import type { Student } from "./key.js";
import { nameCell } from "./nbgrader.js";
import { isCode, STANDS_ALONE, type Outline } from "./outline.js";
import type { Person } from "./roster.js";
import { callsTo, parse, splitImports } from "./syntax.js";

/**
 * All the cells as one function, so that they are compiled once for the whole class. Each opens
 * a block inside the one before, because a later cell may declare a name again.
 */
function asFunction(cells: readonly Cell[]): string {
  const bodies = cells.map(
    (cell, index) => `{\nsolvingCell$ = ${index};\n${splitImports(cell.source).rest}\n;`,
  );
  return [
    "let solvingCell$ = 0;",
    `async function solveAll$(): Promise<void> ${bodies.join("\n")}${"}".repeat(cells.length)}`,
  ].join("\n");
}

function seedOf(secret: string, assignment: string, id: string): string {
  return createHmac("sha256", secret).update(`${assignment}\n${id}`).digest("hex");
}

function solving(seed: string | undefined): string {
  const recorded = `await ${exerciseModule("recording")}.record(${JSON.stringify(seed)}, solveAll$)`;
  return `${exerciseModule("probe")}.report(${recorded}.catch((error: any) => ({ cell: solvingCell$, cause: String(error?.message ?? error) })));`;
}

export interface SolveOptions {
  name: string;
  secret: string | undefined;
  /** Seconds for each student. */
  timeLimit: number;
  onSolved(): void;
}

export async function solveFor(
  people: readonly Person[],
  { solved, exercises }: Outline,
  { name, secret, timeLimit, onSolved }: SolveOptions,
): Promise<Student[]> {
  const cells = solved.filter(isCode);
  const probes = exercises.flatMap(({ test }) => test?.probes ?? []).length;
  const draws = cells.flatMap((cell) => callsTo(parse(cell.source), ["personalise"])).length;
  const imports = cells.map((cell) => splitImports(cell.source).imports.join("\n"));

  return withScratchKernel({ checkTypes: false }, async (kernel) => {
    for (const code of [...imports.filter(Boolean), asFunction(cells)]) {
      const { status, cause } = await kernel.execute(code, { timeLimit });
      if (status !== "ok") throw new Error(`The solutions do not run. ${cause}\n${STANDS_ALONE}`);
    }
    const students: Student[] = [];
    for (const person of people) {
      const seed = secret === undefined ? undefined : seedOf(secret, name, person.id);
      const execution = await kernel.execute(solving(seed), { timeLimit });
      const report = reportIn(execution) as Recording | { cell: number; cause: string } | undefined;
      const whose = seed === undefined ? "" : ` with the parameters of ${quote(person.id)}`;
      if (!report) throw new Error(`The solutions fail${whose}. ${execution.cause}`);
      if ("cause" in report) {
        const hint = /is not defined/.test(report.cause) ? `\n${STANDS_ALONE}` : "";
        throw new Error(`${nameCell(cells[report.cell])} fails${whose}: ${report.cause}${hint}`);
      }
      const { given, expectations } = report;
      if (given.length !== draws || expectations.length !== probes) {
        throw new Error("Each personalise, markValue and markFunction must run exactly once.");
      }
      students.push({ ...person, given, expectations });
      onSolved();
    }
    return students;
  });
}
