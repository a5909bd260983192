/** The files made from an executed notebook: figures/NAME/ID.svg, data/NAME/ID.csv and claims. */
import { existsSync, readdirSync, rmdirSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { csvParseRows } from "d3-dsv";
import { quote } from "../../lib/support/checks.js";
import { csvLine } from "../../lib/support/csv.js";
import { writeAtomic } from "../../lib/node/files.js";
import { specToCsv } from "../../lib/plot/spec-data.js";
import { readText, type Notebook } from "./format.js";
import { filesOf, notebooksIn, shown, type NotebookFiles } from "./locate.js";
import { claimsOf, figuresOf, tablesOf } from "./records.js";

const FIRST_FIELDS = ["id", "where", "statement", "stated", "computed", "verdict"] as const;
/** A file that lacks these two is read as if they were empty. */
const CLAIM_FIELDS = [...FIRST_FIELDS, "kind", "evidence"] as const;
const CLAIMS_HEADER = csvLine(["notebook", ...CLAIM_FIELDS]);

const figureFolder = ({ root, name }: NotebookFiles): string => join(root, "figures", name);
const dataFolder = ({ root, name }: NotebookFiles): string => join(root, "data", name);
const csvPath = (files: NotebookFiles, id: string): string => join(dataFolder(files), `${id}.csv`);
export const claimsPath = (root: string): string => join(root, "data", "claims.csv");

/** The content of each figure's two files and of each table's one, by path. */
export function figureFiles(files: NotebookFiles, executed: Notebook): Map<string, string> {
  const [figures, tables] = [figuresOf(executed), tablesOf(executed)];
  if (figures.length + tables.length > 0 && files.name.toLowerCase() === "inputs") {
    throw new Error('Rename this notebook: its data would go among the files in "data/inputs".');
  }
  // Some file systems ignore case.
  const ids = [...figures, ...tables].map(({ id }) => id.toLowerCase());
  const twice = tables.find(
    ({ id }, index) => ids.indexOf(id.toLowerCase()) < figures.length + index,
  );
  if (twice)
    throw new Error(
      `The table id ${quote(twice.id)} is also that of another table or a figure. Give each its own.`,
    );
  return new Map([
    ...figures.flatMap(({ id, svg, spec }): [string, string][] => [
      [join(figureFolder(files), `${id}.svg`), svg],
      [csvPath(files, id), specToCsv(spec)],
    ]),
    ...tables.map(({ id, csv }): [string, string] => [csvPath(files, id), csv]),
  ]);
}

/**
 * Files of figures and tables that the notebook no longer shows. A file counts as ours if the stored notebook
 * drew it, or if both of the pair are there; anything else in these folders is a person's own.
 */
export function staleFiles(
  files: NotebookFiles,
  current: Map<string, string>,
  stored: Notebook | undefined,
): string[] {
  const pairOf = (id: string): string[] => [
    join(figureFolder(files), `${id}.svg`),
    csvPath(files, id),
  ];
  const present = existsSync(figureFolder(files)) ? readdirSync(figureFolder(files)) : [];
  const paired = present
    .map((file) => basename(file, ".svg"))
    .filter((id) => pairOf(id).every(existsSync));
  const ids = new Set([...paired, ...(stored ? figuresOf(stored) : []).map(({ id }) => id)]);
  const tables = (stored ? tablesOf(stored) : []).map(({ id }) => csvPath(files, id));
  return [...new Set([...[...ids].flatMap(pairOf), ...tables])].filter(
    (path) => !current.has(path) && existsSync(path),
  );
}

export function writeFigureFiles(
  files: NotebookFiles,
  contents: Map<string, string>,
  stored: Notebook | undefined,
): void {
  for (const path of staleFiles(files, contents, stored)) rmSync(path);
  for (const [path, content] of contents) writeAtomic(path, content);
  for (const folder of [figureFolder(files), dataFolder(files)]) {
    if (existsSync(folder) && readdirSync(folder).length === 0) rmdirSync(folder);
  }
}

export function claimRows(name: string, executed: Notebook): string[] {
  return claimsOf(executed).map((claim) =>
    csvLine([name, ...CLAIM_FIELDS.map((key) => claim[key] ?? "")]),
  );
}

function storedRows(root: string): string[][] {
  if (!existsSync(claimsPath(root))) return [];
  const [header, ...rows] = csvParseRows(readText(claimsPath(root)).trimEnd());
  if (!header || csvLine(header) === CLAIMS_HEADER) return rows;
  if (csvLine(header) === csvLine(["notebook", ...FIRST_FIELDS]))
    return rows.map((row) => [...row, "", ""]);
  throw new Error(
    `${shown(claimsPath(root))} has other columns than ours, so it was kept. Move it away.`,
  );
}

/** The rows of claims.csv that belong to the notebook `name`. */
export function storedClaimRows(root: string, name: string): string[] {
  return storedRows(root)
    .filter(([notebook]) => csvLine([notebook]) === csvLine([name]))
    .map(csvLine);
}

function notebookNames(root: string): string[] {
  const found = [...notebooksIn(join(root, "notebooks")), ...notebooksIn(root)];
  return [...new Set(found.map((files) => files.name))].sort();
}

/** Notebooks that have rows in claims.csv, but have since been renamed or deleted. */
export function retiredNotebooks(root: string): string[] {
  const existing = notebookNames(root);
  // A name becomes a folder to clear, so only a plain one is trusted.
  const named = storedRows(root).flatMap(([name, id]) =>
    id !== undefined && /^\w[\w .-]*$/.test(name) ? name : [],
  );
  return [...new Set(named)].filter((name) => !existing.includes(name));
}

/** Removes the figure files of notebooks that are gone. Call it before their rows are dropped. */
export function removeRetired(root: string): void {
  for (const name of retiredNotebooks(root)) {
    writeFigureFiles(filesOf(join(root, "notebooks"), name), new Map(), undefined);
  }
}

/** Replaces one notebook's rows in claims.csv, and keeps those of every other that still exists. */
export function writeClaims({ root, name }: NotebookFiles, executed: Notebook): void {
  const rows = notebookNames(root).flatMap((each) =>
    each === name ? claimRows(name, executed) : storedClaimRows(root, each),
  );
  if (rows.length > 0 || existsSync(claimsPath(root))) {
    writeAtomic(claimsPath(root), CLAIMS_HEADER + rows.join(""));
  }
}
