/**
 * Keeps a person's edits in a folder that we write to. Each writer stores the digests of what it
 * wrote, and a file that no longer matches its digest is the person's.
 */
import { readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { digest } from "./files.js";

/** What to write, by path within the folder, with "/" between its parts. */
export type Contents = ReadonlyMap<string, string | Uint8Array>;

/** What was written last time, by the same paths. */
export type Digests = Readonly<Record<string, unknown>>;

export function digestsOf(files: Contents): Record<string, string> {
  return Object.fromEntries([...files].map(([path, content]) => [path, digest(content)]));
}

/** Whether something is at `path` that has none of these digests. Git may have changed line ends. */
export function isEdited(path: string, ...ours: unknown[]): boolean {
  const found = statSync(path, { throwIfNoEntry: false });
  if (!found) return false;
  if (!found.isFile()) return true;
  const content = readFileSync(path);
  if (ours.includes(digest(content))) return false;
  const unixText = Buffer.from(content.toString("latin1").replaceAll("\r\n", "\n"), "latin1");
  return !ours.includes(digest(unixText));
}

/** Throws, ending with `advice`, if writing `files` would replace anything of a person's. */
export function checkUnedited(
  folder: string,
  files: Contents,
  earlier: Digests,
  advice: string,
): void {
  const edited = [...files]
    .filter(([path, content]) => isEdited(join(folder, path), earlier[path], digest(content)))
    .map(([path]) => join(folder, path));
  if (edited.length === 0) return;
  const more = edited.length > 1 ? ` (and ${edited.length - 1} more)` : "";
  throw new Error(
    `${edited[0]}${more} has been edited, or was not written by queuebook, so nothing was written. ${advice}`,
  );
}

/** Removes what was written last time and is no longer among `files`, unless it has been edited. */
export function removeStale(folder: string, files: Contents, earlier: Digests): void {
  for (const [path, written] of Object.entries(earlier)) {
    const inside = !path.split(/[\\/]/).includes("..");
    if (inside && !files.has(path) && !isEdited(join(folder, path), written)) {
      rmSync(join(folder, path), { force: true });
    }
  }
}
