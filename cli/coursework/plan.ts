/** What to run for one submission. */

import type { Cell } from "../notebooks/format.js";
import { identity, same, squeezed, type Comparison } from "./comparison.js";
import { exerciseModule } from "./kernel-calls.js";
import { expectationsOf, type Key, type Student } from "./key.js";
import { isCode } from "./outline.js";
import { isStub } from "./stubs.js";
import { edited, namesDeclared, parse, replacing } from "./syntax.js";

export interface Step {
  code: string;
  /** The student's cell that it comes from. */
  cell?: Cell;
  /** The names that the cell declares. */
  declares?: string[];
  /** The exercise, by its place in the key, if this step asks for an answer. */
  exercise?: number;
  /** Which of that exercise's probes it is. */
  part?: number;
  /** The cell that it runs again, in case that one failed only for standing too early. */
  retries?: Step;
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
        part: index,
      };
    }),
  );
}

/** A stub that was left as it is must not undo an answer in a cell above it. */
function withoutSpentStubs(steps: readonly Step[], { tracked }: Comparison): Step[] {
  const handed = tracked.filter(isCode).flatMap(({ source }) => [...parse(source).statements]);
  const stubs = new Set(handed.filter(isStub).map((statement) => squeezed(statement.getText())));
  const given = new Set(handed.map((statement) => squeezed(statement.getText())));
  const stubsOf = (name: string): number =>
    handed.filter((statement) => namesDeclared(statement).includes(name)).length;
  const answered = new Set<string>();
  return steps.map((step) => {
    const { statements } = parse(step.code);
    const spent = statements.filter((statement) => {
      const [text, names] = [squeezed(statement.getText()), namesDeclared(statement)];
      if (!given.has(text)) for (const name of names) answered.add(name);
      // A name that two exercises ask for starts afresh in the second.
      return stubs.has(text) && names.some((name) => answered.has(name) && stubsOf(name) === 1);
    });
    const removals = spent.map((statement) => replacing(statement, ""));
    return {
      ...step,
      code: edited(step.code, removals),
      declares: statements.flatMap(namesDeclared),
    };
  });
}

/**
 * Where an exercise's check stands among the steps, if a later cell declares again a name from
 * above it. That changes what the student's functions do, so they are tried there as well.
 */
function placeOfCheck(steps: readonly Step[], { submitted }: Comparison, id: string): number {
  const check = submitted.findIndex((cell) => identity(cell) === id);
  const place = steps.findIndex(({ cell }) => cell && submitted.indexOf(cell) >= check);
  if (check < 0 || place < 0) return -1;
  const declared = (some: readonly Step[]): string[] =>
    some.flatMap(({ declares = [] }) => declares);
  const above = new Set(declared(steps.slice(0, place)));
  return declared(steps.slice(place)).some((name) => above.has(name)) ? place : -1;
}

export function planMarking(comparison: Comparison, student: Student): Step[] {
  const { key } = comparison;
  const steps = withoutSpentStubs(cellSteps(comparison, key), comparison);
  if (comparison.isMoved())
    steps.push(...steps.map((step) => ({ code: step.code, cell: step.cell, retries: step })));

  probeSteps(key, student).forEach((probes, index) => {
    const { cell: check, test } = key.exercises[index];
    const reuse = steps.findIndex(
      ({ cell }) => test?.before && cell && identity(cell) === test.before,
    );
    steps.splice(reuse < 0 ? steps.length : reuse, 0, ...probes);
    const early = placeOfCheck(steps, comparison, check);
    if (early >= 0) steps.splice(early, 0, ...probes.map((probe) => ({ ...probe })));
  });
  return key.imports ? [{ code: key.imports }, ...steps] : steps;
}
