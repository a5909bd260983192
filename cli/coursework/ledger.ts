/**
 * key/marks.json: each student's last marking, and every version of their row of the gradebook.
 * While a class is being marked, each marking is added to a journal beside it as soon as it ends.
 */

import { appendFileSync, existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { digest, writeAtomic } from "../../lib/node/files.js";
import { packageVersion } from "../../lib/node/package.js";
import type { History, Written } from "./decisions.js";
import { COURSEWORK_VERSION, readVersioned, type Key } from "./key.js";
import type { Marking } from "./marking.js";
import type { UploadOptions } from "./platforms/upload.js";
import { answerDigest } from "./results.js";
import { saving } from "./saving.js";
import type { Limits } from "./steps.js";
import type { Entry } from "./submissions/entries.js";

interface Remembered extends History {
  id: string;
  /** Of all that the marking depended on. While it stays the same, nothing is run again. */
  fingerprint: string;
  marking: Marking;
}

/** A record may have only `computed` and `typed`, which are those of the current version. */
type Stored = Omit<Remembered, "versions"> & Partial<History> & Pick<Written, "computed" | "typed">;

interface Content {
  students: Stored[];
  upload?: UploadOptions;
  /** The digests that upload.csv may have, unless a person has edited it. */
  uploads?: string[];
}

export function fingerprintOf(key: Key, entry: Entry, { timeout, memory }: Limits): string {
  const { cells, student, handedTo } = entry;
  const assignment = [packageVersion(), key.cells, key.exercises, key.imports];
  const numbers = [student.expectations, handedTo.id, handedTo.given];
  return digest(JSON.stringify([assignment, timeout, memory, numbers, cells]));
}

function withHistory({ computed, typed, ...student }: Stored): Remembered {
  if (student.versions) return { ...student, versions: student.versions };
  const answers = computed.map(([name], index): [string, string] => [
    name,
    answerDigest(student.marking.marks[index]),
  ]);
  return { ...student, versions: [{ computed, typed, answers, typedFor: answers }], current: 0 };
}

export class Ledger {
  /** By id. A student who has left keeps a row in the gradebook, and may come back. */
  readonly students: Map<string, Remembered>;
  /** By fingerprint. */
  readonly markings: Map<string, Marking>;
  upload: UploadOptions;
  uploads: string[];
  private readonly path: string;
  private readonly journal: string;

  constructor(folder: string) {
    this.path = join(folder, "key", "marks.json");
    this.journal = join(folder, "key", "marking.jsonl");
    const { students = [], upload = {}, uploads = [] } = readVersioned<Content>(this.path) ?? {};
    [this.upload, this.uploads] = [upload, uploads];
    this.students = new Map(students.map((student) => [student.id, withHistory(student)]));
    this.markings = new Map(students.map(({ fingerprint, marking }) => [fingerprint, marking]));
    const lines = existsSync(this.journal) ? readFileSync(this.journal, "utf8").split("\n") : [];
    for (const line of lines) {
      try {
        this.markings.set(...(JSON.parse(line) as [string, Marking]));
      } catch {
        // A line that was cut short is marked again.
      }
    }
  }

  keep(fingerprint: string, marking: Marking): void {
    this.markings.set(fingerprint, marking);
    const line = `\n${JSON.stringify([fingerprint, marking])}`;
    saving(this.journal, () => appendFileSync(this.journal, line));
  }

  /** Notes a row that is about to be written, and returns its version. */
  draft(id: string, fingerprint: string, marking: Marking, row: Written): number {
    const { versions = [], current } = this.students.get(id) ?? {};
    if (JSON.stringify(versions.at(-1)) !== JSON.stringify(row)) versions.push(row);
    this.students.set(id, { id, fingerprint, marking, versions, current });
    return versions.length - 1;
  }

  /** Notes that these students' drafts have reached the gradebook. */
  confirm(ids: readonly string[]): void {
    for (const student of ids.flatMap((id) => this.students.get(id) ?? [])) {
      student.current = student.versions.length - 1;
    }
  }

  save(): void {
    const students = [...this.students.values()].map((student): Stored => {
      const { computed = [], typed = [] } = student.versions[student.current ?? -1] ?? {};
      return { ...student, computed, typed };
    });
    const { upload, uploads } = this;
    const text = `${JSON.stringify({ version: COURSEWORK_VERSION, students, upload, uploads })}\n`;
    saving(this.path, () => writeAtomic(this.path, text));
    rmSync(this.journal, { force: true });
  }
}
