/** Writes a site over an earlier one. A list of hashes tells our files from a person's. */
import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { checkUnedited, digestsOf, removeStale } from "../../lib/node/edit-guard.js";
import { writeAtomic } from "../../lib/node/files.js";
import { isRecord } from "../../lib/support/checks.js";
import { checkVersion } from "../../lib/support/format-version.js";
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
  checkVersion(shown(path), list.version, LIST_VERSION);
  return list.files;
}

/** `files` are by path within the site, with "/" between folders. */
export function writeSite(folder: string, files: Map<string, string | Buffer>): void {
  if (existsSync(folder) && !statSync(folder).isDirectory()) {
    throw new Error(`--out must be a folder, but ${shown(folder)} is a file.`);
  }
  const earlier = readList(join(folder, LIST));
  checkUnedited(shown(folder), files, earlier, "Move it, or choose another --out.");
  for (const [path, content] of files) writeAtomic(join(folder, path), content);
  removeStale(folder, files, earlier);
  const list = { version: LIST_VERSION, files: digestsOf(files) };
  writeAtomic(join(folder, LIST), `${JSON.stringify(list, null, 1)}\n`);
}
