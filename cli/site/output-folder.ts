/** Writes a site over an earlier one. A list of hashes tells our files from a person's. */
import { existsSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { digest, writeAtomic } from "../../lib/node/files.js";
import { quote } from "../../lib/support/checks.js";
import { isRecord } from "../notebooks/format.js";
import { shown } from "../notebooks/locate.js";

const LIST = ".queuebook-site.json";
const LIST_VERSION = 1;

function readList(path: string): Record<string, unknown> {
  if (!existsSync(path)) return {};
  let list: unknown;
  try {
    list = JSON.parse(readFileSync(path, "utf8"));
  } catch {
    return {};
  }
  if (!isRecord(list) || !isRecord(list.files)) return {};
  if (list.version === LIST_VERSION) return list.files;
  throw new Error(`${shown(path)} has the newer format ${quote(list.version)}. Update queuebook.`);
}

/** `files` are by path within the site, with "/" between folders. */
export function writeSite(folder: string, files: Map<string, string | Buffer>): void {
  if (existsSync(folder) && !statSync(folder).isDirectory()) {
    throw new Error(`--out must be a folder, but ${shown(folder)} is a file.`);
  }
  const earlier = readList(join(folder, LIST));
  const hashes = Object.fromEntries([...files].map(([path, content]) => [path, digest(content)]));
  const onDisk = (path: string): string | undefined =>
    existsSync(join(folder, path)) ? digest(readFileSync(join(folder, path))) : undefined;

  for (const path of files.keys()) {
    if ([undefined, earlier[path], hashes[path]].includes(onDisk(path))) continue;
    throw new Error(
      `${shown(join(folder, path))} has been edited or is not the site's own, and would be ` +
        "replaced. Move it, or choose another --out.",
    );
  }
  for (const [path, content] of files) writeAtomic(join(folder, path), content);
  for (const [path, hash] of Object.entries(earlier)) {
    const inside = !path.split(/[\\/]/).includes("..");
    if (inside && !files.has(path) && onDisk(path) === hash) rmSync(join(folder, path));
  }
  const list = { version: LIST_VERSION, files: hashes };
  writeAtomic(join(folder, LIST), `${JSON.stringify(list, null, 1)}\n`);
}
