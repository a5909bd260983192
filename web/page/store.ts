/** Keeps a reader's edits in the browser, so that they survive a reload. */
import { sha256 } from "#platform";
import { type Cell } from "../../lib/notebook/document/format.js";
import { isRecord } from "../../lib/support/checks.js";
import { storageKey } from "../parts.js";
import { setNotice } from "./toolbar.js";

const VERSION = 1;
const NOT_STORED =
  "This browser will not store your edits, so they will be lost when you close or reload the page. Use Download to keep them.";
const CHANGED =
  "The notebook has changed since you edited it. This is your version; Reset shows the new one.";

export type Draft = Pick<Cell, "id" | "cell_type" | "source" | "metadata">;

export function draftsOf(cells: readonly Cell[]): Draft[] {
  return cells.map(({ id, cell_type, source, metadata }) => ({ id, cell_type, source, metadata }));
}

function isDraft(value: unknown): value is Draft {
  if (!isRecord(value) || !isRecord(value.metadata)) return false;
  return [value.id, value.cell_type, value.source].every((part) => typeof part === "string");
}

export class Store {
  /** Whether leaving the page now would lose edits. */
  isAtRisk = false;
  readonly key: string;
  private readonly original: string;
  /** Tells which version of the notebook the edits began from. */
  private base: string;

  constructor(name: string, original: readonly Cell[]) {
    this.key = storageKey(name);
    this.original = JSON.stringify(draftsOf(original));
    this.base = sha256(this.original);
    const trial = storageKey("trial");
    this.attempt(() => {
      localStorage.setItem(trial, this.original);
      localStorage.removeItem(trial);
    });
  }

  load(): Draft[] | undefined {
    try {
      const { version, base, cells } = JSON.parse(localStorage.getItem(this.key) ?? "{}");
      if (version !== VERSION || !cells.every(isDraft)) return undefined;
      if (base !== sha256(this.original)) setNotice("changed", CHANGED);
      this.base = base;
      return cells;
    } catch {
      return undefined;
    }
  }

  save(cells: readonly Cell[]): void {
    const drafts = draftsOf(cells);
    const isEdited = JSON.stringify(drafts) !== this.original;
    if (!isEdited) {
      this.base = sha256(this.original);
      setNotice("changed");
    }
    const text = JSON.stringify({ version: VERSION, base: this.base, cells: drafts });
    const isStored = this.attempt(() =>
      isEdited ? localStorage.setItem(this.key, text) : localStorage.removeItem(this.key),
    );
    this.isAtRisk = isEdited && !isStored;
  }

  private attempt(write: () => void): boolean {
    try {
      write();
      setNotice("storage");
      return true;
    } catch {
      setNotice("storage", NOT_STORED);
      return false;
    }
  }
}
