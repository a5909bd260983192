import type { ClaimRecord } from "../../lib/notebook/records.js";
import { fitToWidth } from "../../lib/plot/render/layout.js";
import { packed, workingCopy } from "../../lib/plot/render/storage.js";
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
  /** By figure id: its spec laid out again for a phone, where shrinking would make it illegible. */
  narrowSpecs: Map<string, object>;
}

/** In pixels: the narrowest common phone, less the page's margins. */
const PHONE_WIDTH = 340;

/** Laying figures out for a phone is most of the time that a site takes to build. */
export async function chapterOf(
  name: string,
  notebook: Notebook,
  { forPhones = true } = {},
): Promise<Chapter> {
  const figures = figuresOf(notebook);
  const narrowSpecs = new Map<string, object>();
  for (const { id, spec } of forPhones ? figures : []) {
    narrowSpecs.set(id, packed((await fitToWidth(workingCopy(spec), PHONE_WIDTH)).spec));
  }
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
    figures,
    narrowSpecs,
    claims: claimsOf(notebook),
  };
}
