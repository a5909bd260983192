/**
 * `queuebook assign` runs the teacher's cells once for each student with a recording open.
 * The exercise helpers then draw that student's parameters and note each expected answer.
 */

import type { Plain, Tolerances } from "./answers.js";

/** What one `markValue` or `markFunction` expects. */
export interface Expectation extends Required<Tolerances> {
  /** For a function: the source of each list of arguments. */
  inputs?: string[];
  /** For a function: one result for each input. */
  expected: Plain;
}

export interface Recording {
  /** Decides the student's parameters. Without it they keep the notebook's own values. */
  seed?: string;
  given: Record<string, number>[];
  expectations: Expectation[];
}

// Held on the global object, because the command and the notebook may load different copies.
const SLOT = Symbol.for("queuebook.recording");
const holder = globalThis as { [SLOT]?: Recording };

export function openRecording(): Recording | undefined {
  return holder[SLOT];
}

export async function record(
  seed: string | undefined,
  cells: () => Promise<void>,
): Promise<Recording> {
  const recording: Recording = { seed, given: [], expectations: [] };
  holder[SLOT] = recording;
  try {
    await cells();
    return recording;
  } finally {
    holder[SLOT] = undefined;
  }
}
