import { messageOf } from "../../support/checks.js";
import { LimitError } from "../../support/limit-error.js";
import { packed, workingCopy } from "../../plot/render/storage.js";
import { specToCsv } from "../../plot/spec-data.js";
import { missingCharacters } from "../../plot/typeface.js";
import { textByFont, toPdf, toPng, toSvg } from "./formats.js";
import { latexFigure } from "./latex.js";
import type { ExportedFile } from "./manifest.js";
import { layOutPage } from "./page.js";
import type { Page } from "./page.js";
import type { Settings } from "./settings.js";
import { latexTable } from "./latex-table.js";
import type { TableRecord } from "../../notebook/records.js";
import { plainText } from "../../plot/tex/label.js";
import type { Label } from "../../plot/tex/label.js";

/** A figure, and where it came from. */
export interface Source {
  spec: object;
  id: string;
  caption?: Label;
  alt?: string;
  notebook?: string;
  parameters?: Record<string, unknown>;
}

function warningsOf(page: Page, { points, fonts }: Settings): string[] {
  const missing = missingCharacters(
    textByFont(page)
      .map(({ text }) => text)
      .join(""),
  ).filter((character) => !fonts?.has(character));
  return [
    ...(page.textPoints < points - 0.5
      ? [
          `its text does not fit in ${page.width} mm at ${points} pt, and is set at ${page.textPoints} pt. Export it wider.`,
        ]
      : []),
    ...(missing.length > 0
      ? [
          `${fonts ? `the font ${fonts.name}` : "the bundled font, DejaVu Sans,"} cannot draw ${missing.join(" ")}.`,
        ]
      : []),
  ];
}

async function contentsOf(
  { spec, id, caption, alt = plainText(caption ?? id) }: Source,
  settings: Settings,
): Promise<{ page: Page; contents: Record<string, string | Uint8Array> }> {
  const page = await layOutPage({ ...workingCopy(spec), description: alt }, settings);
  const draw = {
    svg: () => toSvg(page, alt),
    png: () => toPng(page, settings.dpi),
    pdf: () => toPdf(page, id, alt),
  };
  const contents: Record<string, string | Uint8Array> = {};
  for (const format of settings.formats) contents[format] = await draw[format]();
  contents["vl.json"] = `${JSON.stringify(packed(page.spec), null, 2)}\n`;
  contents.csv = specToCsv(page.spec);
  contents.tex = latexFigure(id, caption, settings);
  return { page, contents };
}

/** Every file of one figure's export, with paths that start with `prefix`. Nothing is written. */
export async function figureFiles(
  source: Source,
  settings: Settings,
  prefix = "",
): Promise<{ files: ExportedFile[]; warnings: string[] }> {
  const { id, notebook = null, parameters = {} } = source;
  const { page, contents } = await contentsOf(source, settings).catch((error: unknown) => {
    const Fault = error instanceof LimitError ? LimitError : Error;
    throw new Fault(`Figure ${prefix}${id}: ${messageOf(error)}`, { cause: error });
  });
  const files = Object.entries(contents).map(([extension, content]) => ({
    path: `${prefix}${id}.${extension}`,
    content,
    origin: {
      figure: id,
      notebook,
      parameters,
      seed: parameters.seed ?? null,
      widthMm: page.width,
      heightMm: page.height,
      textPt: page.textPoints,
      font: settings.fonts?.name ?? "sans",
      greyscale: settings.greyscale,
      ...(extension === "png" && { dpi: settings.dpi }),
    },
  }));
  return {
    files,
    warnings: warningsOf(page, settings).map((warning) => `Figure ${prefix}${id}: ${warning}`),
  };
}

/** The two files of a stored table, with paths that start with `prefix`. Nothing is written. */
export function tableFiles(
  table: TableRecord & Pick<Source, "notebook" | "parameters">,
  { millimetres }: Settings,
  prefix: string,
): ExportedFile[] {
  const { id, notebook = null, parameters = {} } = table;
  const origin = { table: id, notebook, parameters, seed: parameters.seed ?? null };
  return [
    { path: `${prefix}${id}.csv`, content: table.csv, origin },
    { path: `${prefix}${id}.tex`, content: latexTable(table, millimetres), origin },
  ];
}
