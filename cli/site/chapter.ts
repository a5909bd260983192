import type { ClaimRecord } from "../../lib/notebook/records.js";
import type { Notebook } from "../notebooks/format.js";
import { claimsOf, figuresOf, type Figure } from "../notebooks/records.js";

/** An executed notebook, with what the pages say about it. */
export interface Chapter {
  name: string;
  /** Markdown, as is the opening. */
  title: string;
  /** The first paragraph of prose. */
  opening: string;
  notebook: Notebook;
  figures: Figure[];
  claims: ClaimRecord[];
}

export function chapterOf(name: string, notebook: Notebook): Chapter {
  const prose = notebook.cells
    .filter((cell) => cell.cell_type === "markdown")
    .map((cell) => cell.source)
    .join("\n\n");
  const paragraphs = prose.replace(/^#+ .*$/gm, "").split(/\n\s*\n/);
  return {
    name,
    title: /^# +(.+)$/m.exec(prose)?.[1] ?? name,
    opening: paragraphs.map((text) => text.trim()).find((text) => /^[*_]*\p{L}/u.test(text)) ?? "",
    notebook,
    figures: figuresOf(notebook),
    claims: claimsOf(notebook),
  };
}
