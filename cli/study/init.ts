/** Makes a working copy of the notebooks that come with queuebook. */
import { existsSync, lstatSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { writeAtomic } from "../../lib/node/files.js";
import { packageRoot } from "../../lib/node/package.js";
import { counted } from "../../lib/support/number-text.js";
import { readNotebook } from "../notebooks/format.js";
import { filesOf, notebooksIn, shown, type NotebookFiles } from "../notebooks/locate.js";
import { claimsPath, figureFiles, writeClaims } from "../notebooks/results.js";

/** Files of assets/study/, and their names in a study. npm leaves a .gitignore out of a package. */
const TEMPLATES = {
  "README.md": "README.md",
  gitignore: ".gitignore",
  "tsconfig.template.json": "tsconfig.json",
};

/** A link that leads nowhere counts too. */
const isTaken = (path: string): boolean => lstatSync(path, { throwIfNoEntry: false }) !== undefined;

export function init(folder: string): void {
  const [from, to] = [packageRoot(), resolve(folder)];
  if (existsSync(to) && !statSync(to).isDirectory()) {
    throw new Error(`${shown(to)} is a file. Name a folder for the study.`);
  }
  const kept: string[] = [];
  let added = 0;
  function add(path: string, content: string | Uint8Array): void {
    if (isTaken(path)) return void kept.push(path);
    writeAtomic(path, content);
    added++;
  }
  const copy = (path: string): void => add(join(to, relative(from, path)), readFileSync(path));

  const hadClaims = isTaken(claimsPath(to));
  for (const original of notebooksIn(join(from, "notebooks"))) {
    const files = filesOf(join(to, "notebooks"), original.name);
    // Our twin beside a person's notebook, or the reverse, would be taken for an edit.
    const theirs = sidesOf(files).filter(isTaken);
    kept.push(...theirs);
    if (theirs.length > 0) continue;
    sidesOf(original).filter(existsSync).forEach(copy);
    if (!existsSync(files.path)) continue;
    const executed = readNotebook(files.path);
    for (const [path, content] of figureFiles(files, executed)) add(path, content);
    if (!hadClaims) writeClaims(files, executed);
  }
  filesUnder(join(from, "data", "inputs")).forEach(copy);
  for (const [template, name] of Object.entries(TEMPLATES)) {
    add(join(to, name), readFileSync(join(from, "assets", "study", template)));
  }

  for (const path of kept) console.log(`Kept ${shown(path)}, which was there already.`);
  console.log(`Added ${counted(added, "file")} to ${shown(to)}. In that folder, try:`);
  console.log("  npx queuebook run    to reproduce everything");
  console.log("  npx queuebook lab    to open the notebooks in Jupyter");
}

const sidesOf = (files: NotebookFiles): string[] => [files.path, files.twin];

function filesUnder(folder: string): string[] {
  if (!existsSync(folder)) return [];
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .map((name) => join(folder, name))
    .filter((path) => statSync(path).isFile());
}
