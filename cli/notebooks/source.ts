/**
 * Keeps a notebook and its twin in step. The notebook's metadata holds a hash of the cells as they
 * were when the two last agreed; the side that no longer matches it is the one that was edited.
 */
import { existsSync } from "node:fs";
import { digest, writeAtomic } from "../../lib/node/files.js";
import { checkVersion } from "../../lib/support/format-version.js";
import {
  createNotebook,
  isRecord,
  readNotebook,
  readText,
  writeNotebook,
  type Cell,
  type Notebook,
} from "./format.js";
import { shown, type NotebookFiles } from "./locate.js";
import { contentMetadata, formatTwin, parseTwin, twinHeader } from "./twin.js";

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

export function hashCells(cells: readonly Cell[]): string {
  return digest(formatTwin(cells)).slice(0, 32);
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
    else if (!stored || notebookHash === agreed) edited = "twin";
    else edited = twinHash === agreed ? "notebook" : prefer;
    if (!edited) throw conflict(files);
  }
  const cells = twin && edited === "twin" ? carryOver(twin, stored?.cells ?? []) : stored?.cells;
  const bare = (cells ?? []).map(({ cell_type, id, source, metadata, attachments }) => ({
    ...{ cell_type, id, source, attachments },
    metadata: contentMetadata(metadata),
  }));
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

/** Gives the twin's cells what text cannot hold: the ids of unchanged cells, and pasted images. */
function carryOver(cells: readonly Cell[], old: readonly Cell[]): Cell[] {
  const images = old.flatMap((cell) => Object.entries(cell.attachments ?? {}));
  const unmatched = old.map((cell) => ({ cell, text: formatTwin([cell]) }));
  return cells.map((cell) => {
    const text = formatTwin([cell]);
    const index = unmatched.findIndex((candidate) => candidate.text === text);
    if (index >= 0) return unmatched.splice(index, 1)[0].cell;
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
