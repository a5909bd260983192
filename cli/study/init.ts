/** Makes a study: a working copy of the notebooks that come with queuebook, or an empty one. */
import { existsSync, lstatSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { writeAtomic } from "../../lib/node/files.js";
import { packageRoot } from "../../lib/node/package.js";
import { counted } from "../../lib/support/number-text.js";
import { readNotebook } from "../notebooks/format.js";
import { filesOf, notebooksIn, shown, type NotebookFiles } from "../notebooks/locate.js";
import { claimsPath, figureFiles, writeClaims } from "../notebooks/results.js";
import { readSource, writeSource } from "../notebooks/source.js";

/** Files of assets/study/, and their names in a study. npm leaves a .gitignore out of a package. */
const TEMPLATES = {
  "README.md": "README.md",
  gitignore: ".gitignore",
  "tsconfig.template.json": "tsconfig.json",
};

/** A link that leads nowhere counts too. */
const isTaken = (path: string): boolean => lstatSync(path, { throwIfNoEntry: false }) !== undefined;

/** Writes only where nothing is, and remembers what it did. */
class Additions {
  readonly kept: string[] = [];
  count = 0;

  add(path: string, content: string | Uint8Array): void {
    if (isTaken(path)) return void this.kept.push(path);
    writeAtomic(path, content);
    this.count++;
  }

  /** Our twin beside a person's notebook, or the reverse, would be taken for an edit. */
  hasRoomFor(files: NotebookFiles): boolean {
    const theirs = sidesOf(files).filter(isTaken);
    this.kept.push(...theirs);
    return theirs.length === 0;
  }
}

const template = (name: string): Buffer =>
  readFileSync(join(packageRoot(), "assets", "study", name));

export function init(folder: string, { empty = false } = {}): void {
  const to = resolve(folder);
  if (existsSync(to) && !statSync(to).isDirectory()) {
    throw new Error(`${shown(to)} is a file. Name a folder for the study.`);
  }
  const additions = new Additions();
  (empty ? addStarter : addBundled)(to, additions);
  for (const [name, target] of Object.entries(TEMPLATES))
    additions.add(join(to, target), template(name));

  const { kept, count } = additions;
  const isHere = shown(to) === ".";
  const place = isHere ? "this folder" : shown(to);
  if (count > 0)
    for (const path of kept) console.log(`Kept ${shown(path)}, which was there already.`);
  const done =
    count > 0
      ? `Added ${counted(count, "file")} to ${place}.`
      : `Nothing is missing from ${place}.`;
  console.log(`${done} ${isHere ? "Try" : "In that folder, try"}:`);
  console.log(`  npx queuebook run    to ${empty ? "run the notebooks" : "reproduce everything"}`);
  console.log("  npx queuebook lab    to open the notebooks in Jupyter");
}

function addStarter(to: string, additions: Additions): void {
  const folder = join(to, "notebooks");
  // A study that has a notebook needs no starter, and one that was renamed should not come back.
  if (notebooksIn(folder).length > 0) return;
  const files = filesOf(folder, "01-first-study");
  if (!additions.hasRoomFor(files)) return;
  additions.add(files.twin, template("starter.ts"));
  const source = readSource(files);
  writeSource(source, source.notebook);
  additions.count++;
}

function addBundled(to: string, additions: Additions): void {
  const from = packageRoot();
  const copy = (path: string): void =>
    additions.add(join(to, relative(from, path)), readFileSync(path));
  const hadClaims = isTaken(claimsPath(to));
  for (const original of notebooksIn(join(from, "notebooks"))) {
    const files = filesOf(join(to, "notebooks"), original.name);
    if (!additions.hasRoomFor(files)) continue;
    sidesOf(original).filter(existsSync).forEach(copy);
    if (!existsSync(files.path)) continue;
    const executed = readNotebook(files.path);
    for (const [path, content] of figureFiles(files, executed)) additions.add(path, content);
    if (!hadClaims) writeClaims(files, executed);
  }
  filesUnder(join(from, "data", "inputs")).forEach(copy);
}

const sidesOf = (files: NotebookFiles): string[] => [files.path, files.twin];

function filesUnder(folder: string): string[] {
  if (!existsSync(folder)) return [];
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .map((name) => join(folder, name))
    .filter((path) => statSync(path).isFile());
}
