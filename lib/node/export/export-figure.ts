import { checkOptions, isRecord, quote } from "../../support/checks.js";
import { figureFiles } from "./files.js";
import { writeExport } from "./manifest.js";
import { readSettings } from "./settings.js";
import type { ExportStyle } from "./settings.js";
import { checkId, checkProse, checkText } from "../../plot/figure-text.js";
import type { Label } from "../../plot/tex/label.js";

/** What `exportFigure` takes. */
export interface ExportOptions extends ExportStyle {
  /** Names the files. */
  id: string;
  /** The folder to write them in. */
  out: string;
  /** For the LaTeX snippet. */
  caption?: Label;
  alt?: string;
  /** For the manifest: where the figure came from, and the values behind it, `seed` among them. */
  notebook?: string;
  parameters?: Record<string, unknown>;
  /** Replaces files even if they have been edited since the last export. */
  force?: boolean;
}

const OPTIONS = [
  "id",
  "out",
  "formats",
  "width",
  "dpi",
  "greyscale",
  "font",
  "fontSize",
  "caption",
  "alt",
  "notebook",
  "parameters",
  "force",
];

/**
 * Writes a figure for print, as `queuebook figures` does, and returns the paths of its files.
 *
 * @example await exportFigure(chart, { id: "wait", out: "paper", formats: ["pdf"], width: "89mm" })
 */
export async function exportFigure(spec: object, options: ExportOptions): Promise<string[]> {
  checkOptions("exportFigure", options, OPTIONS);
  checkId(options.id);
  checkText("out", options.out, "the folder to write to");
  if (options.caption !== undefined) checkProse("caption", options.caption, "text");
  for (const name of ["alt", "notebook"] as const) {
    if (options[name] !== undefined) checkText(name, options[name], "text");
  }
  if (options.parameters !== undefined && !isRecord(options.parameters)) {
    throw new TypeError(
      `parameters is ${quote(options.parameters)}; it must be an object such as { seed: 1 }.`,
    );
  }
  const { files, warnings } = await figureFiles({ ...options, spec }, readSettings(options));
  const paths = writeExport(options.out, files, options.force === true);
  for (const warning of warnings) console.warn(warning);
  return paths;
}
