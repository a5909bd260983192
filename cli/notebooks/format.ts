/** Notebooks as files. */
import { readFileSync } from "node:fs";
import { writeAtomic } from "../../lib/node/files.js";
import { decodeText, formatNotebook, parseNotebook } from "../../lib/notebook/document/format.js";
import type { Notebook } from "../../lib/notebook/document/format.js";

export * from "../../lib/notebook/document/format.js";

export function readText(path: string): string {
  return decodeText(readFileSync(path), path);
}

export function readNotebook(path: string): Notebook {
  return parseNotebook(readText(path), path);
}

export function writeNotebook(path: string, notebook: Notebook): void {
  writeAtomic(path, formatNotebook(notebook));
}
