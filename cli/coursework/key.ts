/** The layout of an assignment's folder, and the key that `assign` leaves there for `grade`. */

import { existsSync } from "node:fs";
import { join } from "node:path";
import { digest, writeAtomic } from "../../lib/node/files.js";
import type { Expectation } from "../../lib/notebook/exercises/recording.js";
import { messageOf } from "../../lib/support/checks.js";
import { checkVersion } from "../../lib/support/format-version.js";
import { readText, type Cell } from "../notebooks/format.js";
import type { Layout } from "./platforms/layout.js";
import type { Person } from "./roster.js";

/** Of key/assignment.json, key/marks.json with the gradebook, and a handout's metadata. */
export const COURSEWORK_VERSION = 1;

export const KEY_FILE = "key/assignment.json";

export interface Exercise {
  /** Heads its column of the gradebook. */
  name: string;
  /** The id of the cell that carries the points. */
  cell: string;
  points: number;
  /** Markdown. */
  question: string;
  /** The ids of the cells that a student fills in. */
  answerCells: string[];
  /** What the kernel is asked. A written answer has none. */
  test?: {
    setup: string;
    probes: string[];
    /** The id of a later cell that reuses a name in the probes, so they must run before it. */
    before?: string;
  };
  /** The model answer to a written question. */
  model?: string;
}

export interface Student extends Person {
  /** What each call of `personalise` gave this student. */
  given: Record<string, number>[];
  /** One for each probe, in the order of the exercises. */
  expectations: Expectation[];
}

export interface Key {
  version: number;
  /** The notebook's file name, without its extension. */
  name: string;
  title: string;
  /** Without a roster there is no secret, and one student whose id is "". */
  secret?: string;
  /** What is handed out, before it is personalised. */
  cells: Cell[];
  exercises: Exercise[];
  /** What the solutions and hidden tests import, and the handout may not. It runs before marking. */
  imports?: string;
  students: Student[];
  roster?: Layout;
  /** The digest of each file that `assign` wrote, to tell later whether a person has edited it. */
  files: Record<string, string>;
}

export function readVersioned<Content>(path: string): Content | undefined {
  if (!existsSync(path)) return undefined;
  let content: { version?: unknown } | null;
  try {
    content = JSON.parse(readText(path)) as typeof content;
  } catch (error) {
    throw new Error(`${path} is damaged: ${messageOf(error)}`, { cause: error });
  }
  checkVersion(path, content?.version, COURSEWORK_VERSION);
  return content as Content;
}

export function readKey(folder: string): Key | undefined {
  return readVersioned<Key>(join(folder, KEY_FILE));
}

export function writeKey(folder: string, key: Key): void {
  writeAtomic(join(folder, KEY_FILE), `${JSON.stringify(key)}\n`);
}

/** An id as part of a file name: safe on every system, and different for different ids. */
export function fileId(id: string): string {
  if (/^[\p{L}\p{N}][\p{L}\p{N}_.@-]{0,59}$/u.test(id) && !id.includes("..")) return id;
  const plain = id.replace(/[^A-Za-z0-9]+/g, "_").slice(0, 40);
  return `${plain}_${digest(id).slice(0, 8)}`;
}

/** The name of a student's handout and feedback page, without an extension. */
export function fileStem(key: Pick<Key, "name">, id: string): string {
  return id === "" ? key.name : `${key.name}-${fileId(id)}`;
}

/** Each exercise's share of a student's expectations. */
export function expectationsOf(key: Key, student: Student): Expectation[][] {
  const rest = [...student.expectations];
  return key.exercises.map(({ test }) => rest.splice(0, test?.probes.length ?? 0));
}
