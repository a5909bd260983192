import { join, resolve } from "node:path";
import { specToCsv } from "../../lib/plot/spec-data.js";
import { counted } from "../../lib/support/number-text.js";
import { formatNotebook } from "../notebooks/format.js";
import { findNotebooks, isSameFolder, shown, type NotebookFiles } from "../notebooks/locate.js";
import { readSource } from "../notebooks/source.js";
import { mapPool } from "../pool.js";
import { assets } from "./assets.js";
import { chapterOf, type Chapter } from "./chapter.js";
import { claimsPage } from "./claims-page.js";
import { indexPage } from "./index-page.js";
import { manualPages } from "./manual.js";
import { notebookPage } from "./notebook-page.js";
import { writeSite } from "./output-folder.js";

/** Builds a static site from the stored outputs of notebooks. It runs none of them. */
export async function buildSite(names: readonly string[], out: string | undefined): Promise<void> {
  const found = findNotebooks(names, { orBundled: out !== undefined });
  const folder = resolve(out ?? join(found[0].root, "site"));
  // The site's copies of the notebooks would later be cleared away in place of the originals.
  if (found.some(({ root }) => isSameFolder(root, folder))) {
    throw new Error(`${shown(folder)} is the study itself. Give the site a folder of its own.`);
  }
  const chapters = await mapPool(found, 1, readChapter);
  writeChapters(chapters, folder);
  console.log(
    `Built ${counted(chapters.length, "notebook")}. Open ${shown(join(folder, "index.html"))}`,
  );
}

export function writeChapters(chapters: readonly Chapter[], folder: string): void {
  const files = new Map([
    ["index.html", indexPage(chapters)],
    ["claims.html", claimsPage(chapters)],
    ...chapters.flatMap((chapter) => chapterFiles(chapter, chapters)),
    ...manualPages(),
    ...assets(),
  ] as [string, string | Buffer][]);
  writeSite(folder, files);
}

function readChapter(files: NotebookFiles): Promise<Chapter> {
  const { stored, edited } = readSource(files, "notebook");
  const remedy = `"queuebook run ${files.name}"`;
  if (!stored) throw new Error(`${files.name} has not been run yet. Start with ${remedy}.`);
  const unrun = stored.cells.some((cell) => cell.execution_count === null && cell.source.trim());
  if (edited || unrun) {
    console.warn(
      `warning: the outputs of ${files.name} are out of date. Update them with ${remedy}.`,
    );
  }
  return chapterOf(files.name, stored);
}

function chapterFiles(chapter: Chapter, chapters: readonly Chapter[]): string[][] {
  const { name, notebook, figures } = chapter;
  if (chapters.some((other) => other !== chapter && other.name === name)) {
    throw new Error(`Two of the notebooks are named ${name}.`);
  }
  const text = formatNotebook(notebook);
  const part = JSON.stringify({ name, text, names: chapters.map((each) => each.name) });
  return [
    [`notebooks/${name}.html`, notebookPage(chapter, chapters)],
    [`notebooks/${name}.ipynb`, text],
    // A page opened from disk cannot read a file, but it can load a script.
    [`notebooks/${name}.js`, `(globalThis.queuebook ??= {}).notebook = ${part};\n`],
    ...figures.flatMap(({ id, svg, spec }) => [
      [`figures/${name}/${id}.svg`, svg],
      [`figures/${name}/${id}.vl.json`, `${JSON.stringify(spec)}\n`],
      [`data/${name}/${id}.csv`, specToCsv(spec)],
    ]),
  ];
}
