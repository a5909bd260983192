/** The files below submitted/, with those inside zips. A zip is read in memory, never unpacked. */

import { isUtf8 } from "node:buffer";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { unzipSync, type UnzipFileInfo } from "fflate";
import { messageOf } from "../../../lib/support/checks.js";
import { LimitError } from "../../../lib/support/limit-error.js";
import { sendersIn } from "../platforms/naming.js";

const LARGEST_FILE = 50e6;
const LARGEST_ZIP = 1000e6;
const MOST_FILES_IN_A_ZIP = 20_000;
/** A platform's zip may hold a student's, and the teacher may have zipped them all again. */
const DEEPEST_ZIP = 3;

export interface Listed {
  /** With "/" between its parts. A zip is a part, like a folder. */
  file: string;
  modified: number;
  /** Throws if the file cannot be had. */
  read(): Uint8Array;
}

export const isZip = (file: string): boolean => /\.zip$/i.test(file);
/** A browser may add .json or .txt to a notebook's name. */
export const mayBeNotebook = (file: string): boolean => /\.(ipynb|json|txt)$/i.test(file);

/** What archivers, desktops and editors leave. On Moodle, "." stands for a name that a student lacks. */
function isLitter(name: string): boolean {
  const isOwn = name === ".." || name.includes("_assignsubmission_");
  return (
    /^(\._|__MACOSX$|Thumbs\.db$|desktop\.ini$|Icon\r$|~\$)/.test(name) ||
    (name[0] === "." && !isOwn)
  );
}

const limitOn = (file: string): number => (isZip(file) ? LARGEST_ZIP : LARGEST_FILE);

function checkSize(file: string, size: number): void {
  if (size > limitOn(file)) {
    throw new LimitError(`${file} is over the limit of ${limitOn(file) / 1e6} MB.`);
  }
}

/** Some archivers write UTF-8 without saying so, and some write backslashes. */
function partsOf(name: string): string[] {
  const bytes = Buffer.from(name, "latin1");
  const text = bytes.toString("latin1") === name && isUtf8(bytes) ? bytes.toString() : name;
  return text.split(/[\\/]/).filter((part) => part !== "" && part !== ".");
}

function unzipping<Result>(file: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof LimitError) throw error;
    const cause = `${file} cannot be unzipped: ${messageOf(error)}.`;
    throw new Error(`${cause} It may be cut short, or have a password.`, { cause: error });
  }
}

/** `room` is shared with the zips inside this one. */
function listZip(zip: Listed, room: { files: number; bytes: number }): Listed[] {
  const bytes = zip.read();
  const infos: UnzipFileInfo[] = [];
  const isWanted = ({ name, originalSize }: UnzipFileInfo): boolean =>
    (isZip(name) || mayBeNotebook(name)) && originalSize <= limitOn(name);
  const left = { ...room };
  const note = (info: UnzipFileInfo): boolean => {
    infos.push(info);
    left.bytes -= isWanted(info) ? info.originalSize : 0;
    if (--left.files >= 0 && left.bytes >= 0) return false;
    const limit = left.files < 0 ? `${MOST_FILES_IN_A_ZIP} files` : `${LARGEST_ZIP / 1e6} MB`;
    throw new LimitError(`${zip.file} unzips to more than the limit of ${limit}.`);
  };
  unzipping(zip.file, () => unzipSync(bytes, { filter: note }));
  Object.assign(room, left);

  // One pass gives every file, unless two share a name or one is damaged.
  let all: Record<string, Uint8Array> = {};
  try {
    const isDistinct = new Set(infos.map(({ name }) => name)).size === infos.length;
    if (isDistinct) all = unzipSync(bytes, { filter: isWanted });
  } catch {
    // Each is then tried by itself, so that the fault is laid on the right one.
  }
  // The times inside a student's own zip say when they worked, and not when they sent it.
  const isStudents = sendersIn(zip.file).some(
    ({ platform, download }) => platform === "moodle" || download !== "",
  );
  const seen = new Map<string, number>();
  return infos.flatMap(({ name, originalSize, mtime }, index): Listed[] => {
    const parts = partsOf(name);
    if (/[\\/]$/.test(name) || parts.some(isLitter)) return [];
    const path = [zip.file, ...parts].join("/").normalize("NFC");
    const copy = (seen.get(path) ?? 0) + 1;
    seen.set(path, copy);
    const file = copy > 1 ? path.replace(/(\.\w+)?$/, ` (${copy})$1`) : path;
    const read = (): Uint8Array => {
      checkSize(file, originalSize);
      let place = 0;
      const filter = (): boolean => place++ === index;
      return all[name] ?? unzipping(file, () => unzipSync(bytes, { filter })[name]);
    };
    return [{ file, modified: isStudents ? zip.modified : Number(mtime), read }];
  });
}

/** A zip that cannot be opened stays in the list, and says why when it is read. */
function opened(listed: Listed, depth: number, room: { files: number; bytes: number }): Listed[] {
  if (!isZip(listed.file)) return [listed];
  try {
    if (depth >= DEEPEST_ZIP) {
      throw new LimitError(`${listed.file} lies inside ${depth} other zips, which is too deep.`);
    }
    const inside = listZip(listed, room);
    if (inside.length === 0) throw new Error(`${listed.file} is empty.`);
    return inside.flatMap((each) => opened(each, depth + 1, room));
  } catch (error) {
    const read = (): never => {
      throw error;
    };
    return [{ ...listed, read }];
  }
}

/** Links are listed but never followed. */
export function* listFiles(folder: string, prefix = ""): Generator<Listed> {
  const items = readdirSync(folder, { withFileTypes: true }).filter(({ name }) => !isLitter(name));
  for (const item of items.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    const [path, file] = [join(folder, item.name), prefix + item.name.normalize("NFC")];
    if (item.isDirectory()) {
      yield* listFiles(path, `${file}/`);
      continue;
    }
    const stats = item.isFile() ? statSync(path) : undefined;
    const read = (): Uint8Array => {
      if (!stats) throw new Error(`${file} is a link or a device, not a file.`);
      checkSize(file, stats.size);
      return readFileSync(path);
    };
    const room = { files: MOST_FILES_IN_A_ZIP, bytes: LARGEST_ZIP };
    yield* opened({ file, modified: stats?.mtimeMs ?? 0, read }, 0, room);
  }
}
