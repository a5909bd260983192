/** `queuebook figures`: exports the figures and tables stored in executed notebooks, without running them. */
import { existsSync } from "node:fs";
import { quote, suggestion } from "../../lib/support/checks.js";
import { counted } from "../../lib/support/number-text.js";
import { figureFiles, tableFiles, type Source } from "../../lib/node/export/files.js";
import { readManifest, writeExport, type ExportedFile } from "../../lib/node/export/manifest.js";
import { readSettings, type Format } from "../../lib/node/export/settings.js";
import { readNotebook } from "../notebooks/format.js";
import { findNotebooks, shown, type NotebookFiles } from "../notebooks/locate.js";
import { parametersOf } from "../notebooks/parameters.js";
import { captionOf, figuresOf, tablesOf } from "../notebooks/records.js";
import { readSource } from "../notebooks/source.js";
import { withFlags } from "../with-flags.js";

export interface FiguresOptions {
  out: string;
  id?: string[];
  format?: string[];
  width: string;
  font?: string;
  fontSize?: string;
  dpi: number;
  greyscale?: boolean;
  force?: boolean;
}

type Item = Source | Parameters<typeof tableFiles>[0];

function sourcesIn(files: NotebookFiles): Item[] {
  const { name, path } = files;
  const notebook = existsSync(path) ? readNotebook(path) : undefined;
  const figures = notebook ? figuresOf(notebook) : [];
  const tables = notebook ? tablesOf(notebook) : [];
  if (!notebook || figures.length + tables.length === 0) {
    console.warn(
      `warning: ${name} holds no figures. If it has not been run, use "queuebook run ${name}".`,
    );
    return [];
  }
  if (readSource(files, "twin").edited) {
    console.warn(
      `warning: ${name} differs from its twin, so its figures may be out of date. Use "queuebook run ${name}".`,
    );
  }
  const parameters = parametersOf(notebook);
  const captioned = figures.map((figure) => ({ ...figure, caption: captionOf(figure) }));
  return [...captioned, ...tables].map((item) => ({ ...item, notebook: name, parameters }));
}

function chosen(sources: Item[], ids: string[] | undefined): Item[] {
  if (sources.length === 0) throw new Error("There are no figures to export.");
  const known = [...new Set(sources.map(({ id }) => id))];
  const unknown = ids?.find((id) => !known.includes(id));
  if (unknown !== undefined) {
    throw new Error(
      `There is no figure ${quote(unknown)}.${suggestion(unknown, known)} The figures are ${known.join(", ")}.`,
    );
  }
  const wanted = sources.filter(({ id }) => ids?.includes(id) ?? true);
  const paths = wanted.map(({ notebook, id }) => `${notebook}/${id}`.toLowerCase());
  const twice = paths.find((path, index) => paths.indexOf(path) !== index);
  if (twice)
    throw new Error(
      `Two figures would both be written as ${twice}. Give each its own id, or export them apart.`,
    );
  return wanted;
}

export async function exportFigures(names: string[], options: FiguresOptions): Promise<void> {
  const formats = options.format?.map((format) => format.toLowerCase() as Format);
  const settings = readSettings({ ...options, formats });
  // A folder that will be refused is refused before the drawing.
  readManifest(options.out);
  const sources = chosen(findNotebooks(names, { orBundled: true }).flatMap(sourcesIn), options.id);
  const all: ExportedFile[] = [];
  for (const [index, source] of sources.entries()) {
    console.log(`[${index + 1}/${sources.length}] ${source.notebook}/${source.id}`);
    if (!("spec" in source)) {
      all.push(...tableFiles(source, settings, `${source.notebook}/`));
      continue;
    }
    const { files, warnings } = await figureFiles(source, settings, `${source.notebook}/`);
    for (const warning of warnings) console.warn(`warning: ${warning}`);
    all.push(...files);
  }
  withFlags(() => writeExport(options.out, all, options.force === true));
  const figures = sources.filter((source) => "spec" in source).length;
  const written = [
    figures > 0 &&
      `${counted(figures, "figure")} as ${settings.formats.join(", ")}, ${settings.millimetres} mm wide,`,
    figures < sources.length && `${counted(sources.length - figures, "table")} as tex and csv`,
  ];
  console.log(`Wrote ${written.filter(Boolean).join(" and ")} to ${shown(options.out)}.`);
}
