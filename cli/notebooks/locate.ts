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
  /**
   * Use the notebooks that come with queuebook outside a study, or for a name that fits none of the
   * study's. For commands that only read.
   */
  orBundled?: boolean;
}

/** The notebooks named by path, number or name; every one in the study if `names` is empty. */
export function findNotebooks(
  names: readonly string[],
  options: FindOptions = {},
): NotebookFiles[] {
  const found = names.length > 0 ? names.flatMap((name) => find(name, options)) : all(options);
  if (found.length === 0) throw new Error(NO_STUDY);
  return [...new Map(found.map((files) => [files.path, files])).values()];
}

export function findNotebook(name: string, options: FindOptions = {}): NotebookFiles {
  return onlyOne(name, findNotebooks([name], options))[0];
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

const bundled = (): NotebookFiles[] => within(packageRoot());

const listed = (notebooks: readonly NotebookFiles[]): string =>
  notebooks.map((files) => files.name).join(", ");

/** The notebooks in the current folder, or in the nearest notebooks/ at or above it. */
function study(cwd: string): NotebookFiles[] {
  let folder = resolve(cwd);
  let found = within(folder);
  while (found.length === 0 && dirname(folder) !== folder) {
    folder = dirname(folder);
    found = notebooksIn(join(folder, "notebooks"));
  }
  return found;
}

function all({ cwd = ".", orBundled }: FindOptions): NotebookFiles[] {
  const own = study(cwd);
  return own.length === 0 && orBundled ? bundled() : own;
}

function find(name: string, { cwd = ".", orBundled }: FindOptions): NotebookFiles[] {
  const path = resolve(cwd, name);
  if (existsSync(path) && !isFolder(path)) return [atPath(path)];
  const own = study(cwd);
  const fitting = matching(name, path, own);
  if (fitting.length > 0) return onlyOne(name, fitting);

  const inFolder = name !== "" && isFolder(path) ? within(path) : [];
  const spare = matching(name, path, bundled());
  // Outside a study the folder may be the --out of this same command, so it does not come first.
  if (orBundled && spare.length > 0 && (own.length === 0 || inFolder.length === 0)) {
    const note = `note: using ${listed(onlyOne(name, spare))}, which comes with queuebook.`;
    if (own.length > 0) console.warn(`${note} None of yours fits ${quote(name)}: ${listed(own)}.`);
    if (inFolder.length > 0) console.warn(`${note} For your folder, write ./${name}.`);
    return spare;
  }
  if (inFolder.length > 0) return inFolder;
  throw notFound(name, all({ cwd, orBundled }), spare);
}

function notFound(name: string, known: NotebookFiles[], spare: NotebookFiles[]): Error {
  const names = known.map((files) => files.name);
  const missing = `There is no notebook ${quote(name)}.${suggestion(name, names)}`;
  if (known.length === 0) return new Error(`${missing} ${NO_STUDY}`);
  const copying =
    spare.length === 1
      ? ` For ${spare[0].name}, which comes with queuebook, make a working copy with "queuebook init study".`
      : "";
  return new Error(`${missing} The notebooks are ${listed(known)}.${copying}`);
}

/** Those that fit the strictest rule that any of them fits. */
function matching(name: string, path: string, known: NotebookFiles[]): NotebookFiles[] {
  const stem = name.replace(/\.(ipynb|ts)$/, "").toLowerCase();
  const rules: ((files: NotebookFiles) => boolean)[] = [
    (files) => files.path === path || files.path === `${path}.ipynb`,
    (files) => files.name.toLowerCase() === stem,
    (files) => /^\d+$/.test(stem) && parseInt(files.name) === Number(stem),
    (files) => files.name.toLowerCase().replace(/^\d+-/, "") === stem,
    (files) => /\D/.test(stem) && !isFolder(path) && files.name.toLowerCase().includes(stem),
  ];
  return rules.map((rule) => known.filter(rule)).find((matches) => matches.length > 0) ?? [];
}

function onlyOne(name: string, matches: NotebookFiles[]): NotebookFiles[] {
  if (matches.length <= 1) return matches;
  throw new Error(`${quote(name)} could mean any of ${listed(matches)}. Give the full name.`);
}

function atPath(path: string): NotebookFiles {
  const [folder, extension] = [dirname(path), extname(path)];
  const name = basename(path, extension);
  if (extension === ".ipynb") return filesOf(folder, name);
  if (extension !== ".ts") throw new Error(`${shown(path)} is neither an .ipynb nor a .ts twin.`);
  if (basename(folder) === "src") return filesOf(dirname(folder), name);
  throw new Error(`A twin belongs in a folder named src: move ${shown(path)} to src/${name}.ts.`);
}
