/** Finding notebooks, and the folders that their results go to. */
import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, extname, isAbsolute, join, relative, resolve } from "node:path";
import { packageRoot } from "../../lib/node/package.js";
import { quote, suggestion } from "../../lib/support/checks.js";

/** Either file may be missing, but not both. */
export interface NotebookFiles {
  name: string;
  /** NAME.ipynb */
  path: string;
  /** src/NAME.ts beside it */
  twin: string;
  /** Holds figures/ and data/: the folder above notebooks/, or else the notebook's own. */
  root: string;
}

export interface FindOptions {
  cwd?: string;
  /** Outside a study, use the notebooks that come with queuebook. For commands that only read. */
  orBundled?: boolean;
}

/** The notebooks named by path, number or name; every one in the study if `names` is empty. */
export function findNotebooks(
  names: readonly string[],
  options: FindOptions = {},
): NotebookFiles[] {
  const found = names.length > 0 ? names.flatMap((name) => find(name, options)) : study(options);
  if (found.length === 0) throw new Error(NO_STUDY);
  return [...new Map(found.map((files) => [files.path, files])).values()];
}

export function findNotebook(name: string, options: FindOptions = {}): NotebookFiles {
  const found = findNotebooks([name], options);
  if (found.length > 1) throw ambiguous(name, found);
  return found[0];
}

export function filesOf(folder: string, name: string): NotebookFiles {
  return {
    name,
    path: join(folder, `${name}.ipynb`),
    twin: join(folder, "src", `${name}.ts`),
    root: basename(folder) === "notebooks" ? dirname(folder) : folder,
  };
}

/** The notebooks of one folder, in order. */
export function notebooksIn(folder: string): NotebookFiles[] {
  const named = (where: string, extension: string): string[] =>
    (isFolder(where) ? readdirSync(where) : [])
      .filter((file) => extname(file) === extension && !file.startsWith("."))
      .map((file) => basename(file, extension));
  const twins = named(join(folder, "src"), ".ts").filter((name) =>
    hasCells(join(folder, "src", `${name}.ts`)),
  );
  const names = new Set([...named(folder, ".ipynb"), ...twins]);
  return [...names].sort().map((name) => filesOf(folder, name));
}

/** A path as a message shows it: from the current folder, if it lies below it. */
export function shown(path: string): string {
  const near = relative(process.cwd(), path);
  return near.startsWith("..") || isAbsolute(near) ? path : near || ".";
}

export function isSameFolder(a: string, b: string): boolean {
  return isFolder(a) && isFolder(b) && realpathSync.native(a) === realpathSync.native(b);
}

const NO_STUDY = 'There are no notebooks here. Make a working copy with "queuebook init study".';

const isFolder = (path: string): boolean => existsSync(path) && statSync(path).isDirectory();

/** A source file with no cell marker is a module that notebooks import, not a twin. */
function hasCells(path: string): boolean {
  // With only its ASCII characters kept, a file reads the same in any encoding.
  return /^\/\/ ?%%/m.test(readFileSync(path, "latin1").replace(/[^ -~\r\n]/g, ""));
}

function within(folder: string): NotebookFiles[] {
  const inner = notebooksIn(join(folder, "notebooks"));
  return inner.length > 0 ? inner : notebooksIn(folder);
}

/** The notebooks in the current folder, or in the nearest notebooks/ at or above it. */
function study({ cwd = process.cwd(), orBundled }: FindOptions): NotebookFiles[] {
  let folder = resolve(cwd);
  let found = within(folder);
  while (found.length === 0 && dirname(folder) !== folder) {
    folder = dirname(folder);
    found = notebooksIn(join(folder, "notebooks"));
  }
  return found.length === 0 && orBundled ? within(packageRoot()) : found;
}

function find(name: string, options: FindOptions): NotebookFiles[] {
  const path = resolve(options.cwd ?? ".", name);
  if (existsSync(path) && !isFolder(path)) return [atPath(path)];
  const known = study(options);
  const stem = name.replace(/\.(ipynb|ts)$/, "").toLowerCase();
  const rules: ((files: NotebookFiles) => boolean)[] = [
    (files) => files.path === path || files.path === `${path}.ipynb`,
    (files) => files.name.toLowerCase() === stem,
    (files) => /^\d+$/.test(stem) && parseInt(files.name) === Number(stem),
    (files) => files.name.toLowerCase().replace(/^\d+-/, "") === stem,
    (files) => /\D/.test(stem) && !isFolder(path) && files.name.toLowerCase().includes(stem),
  ];
  for (const rule of rules) {
    const matches = known.filter(rule);
    if (matches.length > 1) throw ambiguous(name, matches);
    if (matches.length === 1) return matches;
  }
  if (name !== "" && isFolder(path) && within(path).length > 0) return within(path);
  const names = known.map((files) => files.name);
  const choices = names.length > 0 ? `The notebooks are ${names.join(", ")}.` : NO_STUDY;
  throw new Error(`There is no notebook ${quote(name)}.${suggestion(name, names)} ${choices}`);
}

function atPath(path: string): NotebookFiles {
  const [folder, extension] = [dirname(path), extname(path)];
  const name = basename(path, extension);
  if (extension === ".ipynb") return filesOf(folder, name);
  if (extension !== ".ts") throw new Error(`${shown(path)} is neither an .ipynb nor a .ts twin.`);
  if (basename(folder) === "src") return filesOf(dirname(folder), name);
  throw new Error(`A twin belongs in a folder named src: move ${shown(path)} to src/${name}.ts.`);
}

function ambiguous(name: string, matches: readonly NotebookFiles[]): Error {
  const names = matches.map((files) => files.name).join(", ");
  return new Error(`${quote(name)} could mean any of ${names}. Give the full name.`);
}
