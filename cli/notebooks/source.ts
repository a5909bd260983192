/**
 * Keeps a notebook and its twin in step. The notebook's metadata holds a hash of the cells as they
 * were when the two last agreed; the side that no longer matches it is the one that was edited.
 */
import { existsSync } from "node:fs";
import { digest, writeAtomic } from "../../lib/node/files.js";
import { isRecord } from "../../lib/support/checks.js";
import { checkVersion } from "../../lib/support/format-version.js";
import {
  createNotebook,
  readNotebook,
  readText,
  writeNotebook,
  type Cell,
  type Notebook,
} from "./format.js";
import { shown, type NotebookFiles } from "./locate.js";
import { contentMetadata, foldedLike, formatTwin, parseTwin, twinHeader } from "./twin.js";

export const METADATA_VERSION = 1;

export type Side = "twin" | "notebook";

export interface Source {
  files: NotebookFiles;
  /** The newest cells, without outputs. */
  notebook: Notebook;
  /** The .ipynb as it stands, if there is one. */
  stored: Notebook | undefined;
  /** The side that the other must be brought into step with, if they differ. */
  edited: Side | undefined;
  /** Of both sides' cells when they were read, to notice an edit made since. */
  fingerprint: string;
}

/** What we keep under "queuebook" in a notebook's metadata. */
export function ownMetadata(notebook: Notebook, name: string): Record<string, unknown> {
  const own = isRecord(notebook.metadata.queuebook) ? notebook.metadata.queuebook : {};
  if (own.version !== undefined) checkVersion(name, own.version, METADATA_VERSION);
  return own;
}

const hashText = (cells: readonly Cell[]): string => digest(formatTwin(cells)).slice(0, 32);

/** Folding a cell is a way of looking at it, so it does not change the hash. */
export function hashCells(cells: readonly Cell[]): string {
  return hashText(cells.map((cell) => foldedLike(cell)));
}

/** Whether `hash` is that of these cells. Release 0.1.0 stored hashes that count folding. */
export function hashMatches(hash: unknown, cells: readonly Cell[]): boolean {
  return hash === hashCells(cells) || hash === hashText(cells);
}

function readSides(files: NotebookFiles): { stored?: Notebook; twin?: Cell[]; hashes: string[] } {
  const stored = existsSync(files.path) ? readNotebook(files.path) : undefined;
  const twin = existsSync(files.twin)
    ? parseTwin(readText(files.twin), shown(files.twin))
    : undefined;
  return { stored, twin, hashes: [stored?.cells, twin].map((c) => (c ? hashCells(c) : "")) };
}

/** Reads a notebook's newest cells, from whichever side holds them. It writes nothing. */
export function readSource(files: NotebookFiles, prefer?: Side): Source {
  const { stored, twin, hashes } = readSides(files);
  const [notebookHash, twinHash] = hashes;
  if (stored) checkLanguage(stored, files);
  const agreed = stored && ownMetadata(stored, shown(files.path)).twin;
  let edited: Side | undefined;
  if (twin && twinHash !== notebookHash) {
    // An empty twin asks to be filled; it must never empty the notebook.
    if (stored && twin.length === 0) edited = "notebook";
    else if (!stored || hashMatches(agreed, stored.cells)) edited = "twin";
    else edited = hashMatches(agreed, twin) ? "notebook" : prefer;
    if (!edited) throw conflict(files);
  }
  const old = stored?.cells ?? [];
  const cells = twin && edited === "twin" ? carryOver(twin, old) : old;
  const bare = foldAsIn(twin ?? [], cells).map(
    ({ cell_type, id, source, metadata, attachments }) => ({
      ...{ cell_type, id, source, attachments },
      metadata: contentMetadata(metadata),
    }),
  );
  const notebook = createNotebook(bare, stored?.metadata);
  return { files, notebook, stored, edited, fingerprint: hashes.join() };
}

/** Stores the executed notebook, and brings its twin into step. */
export function writeSource({ files, edited, fingerprint }: Source, executed: Notebook): void {
  const { twin, hashes } = readSides(files);
  if (hashes.join() !== fingerprint) {
    throw new Error("It was edited while it ran, so nothing was written. Run it again.");
  }
  const own = { ...ownMetadata(executed, files.name), version: METADATA_VERSION };
  const queuebook = { ...own, twin: twin && hashCells(executed.cells) };
  // The twin goes first: if the notebook then cannot be written, the two still agree.
  if (edited === "notebook") {
    writeAtomic(files.twin, formatTwin(executed.cells, twinHeader(readText(files.twin))));
  }
  writeNotebook(files.path, { ...executed, metadata: { ...executed.metadata, queuebook } });
}

/** For each of `cells`, the one among `others` that has the same content, if there is one. */
function counterparts(cells: readonly Cell[], others: readonly Cell[]): (Cell | undefined)[] {
  const unmatched = others.map((cell) => ({ cell, hash: hashCells([cell]) }));
  return cells.map((cell) => {
    const hash = hashCells([cell]);
    const index = unmatched.findIndex((candidate) => candidate.hash === hash);
    return index < 0 ? undefined : unmatched.splice(index, 1)[0].cell;
  });
}

/** The twin says which cells are folded, whatever a reader has since folded or unfolded. */
function foldAsIn(twin: readonly Cell[], cells: readonly Cell[]): Cell[] {
  return counterparts(cells, twin).map((same, i) => (same ? foldedLike(cells[i], same) : cells[i]));
}

/** Gives the twin's cells what text cannot hold: the ids of unchanged cells, and pasted images. */
function carryOver(cells: readonly Cell[], old: readonly Cell[]): Cell[] {
  const images = old.flatMap((cell) => Object.entries(cell.attachments ?? {}));
  return counterparts(cells, old).map((same, index) => {
    if (same) return same;
    const cell = cells[index];
    const used = images.filter(([name]) => cell.source.includes(`attachment:${name}`));
    return used.length > 0 ? { ...cell, attachments: Object.fromEntries(used) } : cell;
  });
}

function checkLanguage({ metadata: { kernelspec } }: Notebook, { path }: NotebookFiles): void {
  const language = isRecord(kernelspec) ? kernelspec.language : undefined;
  if (typeof language !== "string" || /^(type|java)script$/i.test(language)) return;
  throw new Error(`${shown(path)} is set to a ${language} kernel; queuebook runs TypeScript only.`);
}

function conflict({ name, path, twin }: NotebookFiles): Error {
  return new Error(
    `Both ${shown(path)} and ${shown(twin)} have changed, so neither was touched. Copy the edits ` +
      `you want into one, then name it: "queuebook run ${name} --prefer twin" or "--prefer notebook".`,
  );
}
