/** Finds the files that were handed in, and whose each one is. */

import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { group } from "d3-array";
import { messageOf, quote } from "../../lib/support/checks.js";
import { LimitError } from "../../lib/support/limit-error.js";
import { isRecord, parseNotebook, readText, type Cell } from "../notebooks/format.js";
import { fileId, type Key, type Student } from "./key.js";
import type { Person } from "./roster.js";

const LARGEST_FILE = 50e6;
const MOST_CELLS = 2000;
/** A shorter id may turn up in a file's name by chance, as in hw-2.ipynb. */
const SHORTEST_ID_IN_A_NAME = 4;

/** A file below submitted/. It has either cells or a problem. */
interface Upload {
  /** With "/" between its parts. */
  file: string;
  modified: number;
  cells?: Cell[];
  problem?: string;
  /** The student whose copy the notebook says it is. */
  carries?: string;
}

/** One row of the gradebook. */
export interface Entry extends Person {
  student: Student;
  file?: string;
  cells?: Cell[];
  /** Whose handout the file began as, which is someone else's if it was copied. */
  handedTo: Student;
  notes: string[];
}

/** Links are listed but never followed. What archivers and Jupyter leave behind is not listed. */
function listFiles(folder: string, prefix = ""): { file: string; isPlain: boolean }[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !/^(\.|__MACOSX$|Thumbs\.db$|desktop\.ini$)/.test(name))
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((item) =>
      item.isDirectory()
        ? listFiles(join(folder, item.name), `${prefix}${item.name}/`)
        : [{ file: prefix + item.name, isPlain: item.isFile() }],
    );
}

function readUpload(folder: string, file: string, isPlain: boolean, key: Key): Upload {
  const upload: Upload = { file, modified: 0 };
  try {
    if (!isPlain) throw new Error(`${file} is a link or a device, not a file.`);
    const { size, mtimeMs } = statSync(join(folder, file));
    upload.modified = mtimeMs;
    if (!/\.(ipynb|json|txt)$/i.test(file)) throw new Error(`${file} is not a notebook (.ipynb).`);
    if (size > LARGEST_FILE)
      throw new LimitError(`${file} is over the limit of ${LARGEST_FILE / 1e6} MB.`);
    const text = readText(join(folder, file));
    // Even a file cut short may still say whose it is.
    const stamp = /"student": *("(?:[^"\\\n]|\\["\\])*")/.exec(text.slice(-4000));
    if (stamp) upload.carries = JSON.parse(stamp[1]) as string;
    const { cells, metadata } = parseNotebook(text, file);
    const own = isRecord(metadata.queuebook) ? metadata.queuebook.assignment : undefined;
    upload.carries = isRecord(own) && typeof own.student === "string" ? own.student : undefined;
    if (isRecord(own) && own.name !== key.name) {
      throw new Error(`${file} belongs to another assignment, ${quote(own.name)}.`);
    }
    if (cells.length > MOST_CELLS) throw new LimitError(`${file} has over ${MOST_CELLS} cells.`);
    // Outputs play no part in marking.
    upload.cells = cells.map(({ cell_type, id, metadata, source }) => ({
      cell_type,
      id,
      metadata,
      source,
    }));
  } catch (error) {
    upload.problem = messageOf(error).replace(join(folder, file), () => file);
  }
  return upload;
}

/** A file's name without its extension, or the "(1)" that a second download adds. */
function stemOf(name: string): string {
  return name.normalize("NFC").replace(/( ?\(\d+\))?(\.ipynb)?( ?\(\d+\))?(\.json|\.txt)?$/i, "");
}

/** The students that a file's or folder's name could stand for. */
function studentsNamed(name: string, key: Key): Student[] {
  const text = stemOf(name).toLowerCase().replace(`${key.name.toLowerCase()}-`, "");
  const words = (phrase: string): string => ` ${phrase.replace(/[^\p{L}\p{N}]+/gu, " ").trim()} `;
  const ids = key.students.map((student) => ({ student, id: fileId(student.id).toLowerCase() }));
  const exact = ids.filter(({ id }) => id === text);
  const within = ids.filter(
    ({ id }) => id.length >= SHORTEST_ID_IN_A_NAME && words(text).includes(words(id)),
  );
  return (exact.length > 0 ? exact : within).map(({ student }) => student);
}

/** The folder decides, then the file's name, then the notebook: a copied file is its sender's. */
function ownerOf({ file, carries }: Upload, key: Key): Student | undefined {
  const carried = key.students.find(({ id }) => id === carries);
  for (const name of file.split("/")) {
    const named = studentsNamed(name, key);
    if (carried && named.includes(carried)) return carried;
    if (named.length === 1) return named[0];
  }
  return carried;
}

function entryFor(person: Person, student: Student, uploads: Upload[], key: Key): Entry {
  const [chosen, ...others] = uploads.toSorted(
    (a, b) => Number(!a.cells) - Number(!b.cells) || b.modified - a.modified,
  ) as (Upload | undefined)[];
  const { file, cells, problem, carries } = chosen ?? { problem: "Nothing was handed in." };
  const handedTo = key.students.find(({ id }) => id === carries) ?? student;
  const notes = problem ? [problem] : [];
  for (const other of others) {
    notes.push(other?.problem ?? `${other?.file} is also theirs; the newer ${file} was marked.`);
  }
  if (cells && student.id !== "") {
    if (carries !== undefined && carries !== student.id) {
      notes.push(`${file} is the copy that was handed to ${quote(carries)}.`);
    } else if (!file?.endsWith(`${key.name}-${fileId(student.id)}.ipynb`)) {
      notes.push(`The file was renamed to ${file}.`);
    }
  }
  return { id: person.id, name: person.name, student, file, cells, handedTo, notes };
}

/** Without a roster, each folder or file is a student, named after it. */
function entriesByName(uploads: Upload[], key: Key): Entry[] {
  const inOneFolder = new Set(uploads.map(({ file }) => file.split("/")[0])).size === 1;
  const groups = group(uploads, ({ file }) => {
    const parts = file.split("/");
    const name = parts[inOneFolder && parts.length > 1 && uploads.length > 1 ? 1 : 0];
    return name.normalize("NFC").replace(/\.ipynb$/i, "");
  });
  return [...groups].map(([id, own]) => entryFor({ id, name: "" }, key.students[0], own, key));
}

/** An entry for every student, and a note on each file that is nobody's. */
export function findSubmissions(folder: string, key: Key): { entries: Entry[]; strays: string[] } {
  const uploads = listFiles(folder).map(({ file, isPlain }) =>
    readUpload(folder, file, isPlain, key),
  );
  if (key.secret === undefined) {
    const isNotebook = (upload: Upload): boolean => !!upload.cells || /\.ipynb$/i.test(upload.file);
    const strays = uploads
      .filter((upload) => !isNotebook(upload))
      .map(({ problem }) => `${problem}`);
    return { entries: entriesByName(uploads.filter(isNotebook), key), strays };
  }
  const owners = uploads.map((upload) => ownerOf(upload, key));
  const entries = key.students.map((student) =>
    entryFor(
      student,
      student,
      uploads.filter((_, index) => owners[index] === student),
      key,
    ),
  );
  const strays = uploads
    .filter((_, index) => !owners[index])
    .map(({ file, problem, carries }) => {
      const whose = carries ? `${quote(carries)} is not on the roster` : "its student is unknown";
      return (
        problem ??
        `${file} was not marked: ${whose}. If you know whose it is, name it after their id.`
      );
    });
  return { entries, strays };
}
