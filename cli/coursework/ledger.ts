/** key/marks.json: what the last `grade` computed, and which marks the teacher had typed in. */

import { join } from "node:path";
import { digest, writeAtomic } from "../../lib/node/files.js";
import { packageVersion } from "../../lib/node/package.js";
import type { Points, Result, Row } from "./gradebook.js";
import { COURSEWORK_VERSION, readVersioned, type Key } from "./key.js";
import type { Marking } from "./marking.js";
import type { Limits } from "./steps.js";
import type { Entry } from "./submissions.js";

export interface Remembered {
  id: string;
  /** Of all that the marking depended on. While it stays the same, nothing is run again. */
  fingerprint: string;
  marking: Marking;
  /** Pairs of an exercise's name and its mark. */
  computed: [string, number | null][];
  typed: [string, number][];
}

const pathIn = (folder: string): string => join(folder, "key", "marks.json");

export function fingerprintOf(key: Key, entry: Entry, { timeout, memory }: Limits): string {
  const { cells, student, handedTo } = entry;
  const inputs = [
    packageVersion(),
    timeout,
    memory,
    key.cells,
    key.exercises,
    student,
    handedTo.id,
  ];
  return digest(JSON.stringify([inputs, cells]));
}

export function recall(folder: string): Map<string, Remembered> {
  const { students = [] } = readVersioned<{ students: Remembered[] }>(pathIn(folder)) ?? {};
  return new Map(students.map((student) => [student.id, student]));
}

export function remember(
  folder: string,
  key: Key,
  results: readonly Result[],
  limits: Limits,
  earlier: Map<string, Remembered>,
): void {
  const now = results.map((result): [string, Remembered] => {
    const { id, marking, typed } = result;
    const computed = key.exercises.map(({ name }, i): [string, number | null] => [
      name,
      marking.marks[i].points,
    ]);
    return [
      id,
      { id, fingerprint: fingerprintOf(key, result, limits), marking, computed, typed: [...typed] },
    ];
  });
  // A student who has left keeps a row in the gradebook, and may come back.
  const students = [...new Map([...earlier, ...now]).values()];
  writeAtomic(pathIn(folder), `${JSON.stringify({ version: COURSEWORK_VERSION, students })}\n`);
}

/** The marks in a row that are the teacher's own. If the row has gone, those remembered stand. */
export function typedMarks(
  row: Row | undefined,
  last: Remembered | undefined,
  now: Map<string, number | null>,
): Points {
  const typed = new Map(last?.typed);
  if (!row) return typed;
  const computed = last ? new Map(last.computed) : now;
  return new Map(
    [...row.points].filter(
      ([name, mark]) => mark !== computed.get(name) || mark === typed.get(name),
    ),
  );
}
