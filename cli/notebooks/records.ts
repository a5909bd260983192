/** The figures, tables and claims in an executed notebook. */
import {
  CLAIM_MIME,
  FIGURE_MIME,
  RECORD_VERSION,
  SVG_MIME,
  TABLE_MIME,
  VEGA_LITE_MIME,
  type ClaimRecord,
  type FigureRecord,
  type TableRecord,
} from "../../lib/notebook/records.js";
import type { Label } from "../../lib/plot/tex/label.js";
import { readTex } from "../../lib/plot/tex/parse.js";
import { quote } from "../../lib/support/checks.js";
import { checkVersion } from "../../lib/support/format-version.js";
import type { DisplayOutput, Notebook, Output } from "./format.js";

export interface Figure extends FigureRecord {
  spec: object;
  svg: string;
}

function recordIn<Kind>(output: Output, type: string): Kind | undefined {
  const record = "data" in output ? (output.data[type] as { version?: number }) : undefined;
  if (record) checkVersion("An output", record.version, RECORD_VERSION);
  return record as Kind | undefined;
}

function checkFileName(kind: string, id: unknown): void {
  if (typeof id === "string" && /^[\p{L}\p{N}_][\p{L}\p{N}_.-]*$/u.test(id)) return;
  throw new Error(`The ${kind} id ${quote(id)} may hold only letters, digits and hyphens.`);
}

export function figureIn(output: Output): Figure | undefined {
  const record = recordIn<FigureRecord>(output, FIGURE_MIME);
  if (!record) return undefined;
  checkFileName("figure", record.id);
  const { data } = output as DisplayOutput;
  return { ...record, spec: data[VEGA_LITE_MIME] as object, svg: String(data[SVG_MIME]) };
}

/** The caption as it was given: plain text or `tex`. */
export function captionOf({ caption, captionLatex }: FigureRecord): Label {
  return captionLatex === undefined ? caption : readTex(captionLatex);
}

export function claimIn(output: Output): ClaimRecord | undefined {
  return recordIn<ClaimRecord>(output, CLAIM_MIME);
}

export function outputsOf(notebook: Notebook): Output[] {
  return notebook.cells.flatMap((cell) => cell.outputs ?? []);
}

export function figuresOf(notebook: Notebook): Figure[] {
  return outputsOf(notebook).flatMap((output) => figureIn(output) ?? []);
}

/** Those that have an id. */
export function tablesOf(notebook: Notebook): TableRecord[] {
  const tables = outputsOf(notebook).flatMap(
    (output) => recordIn<TableRecord>(output, TABLE_MIME) ?? [],
  );
  for (const { id } of tables) checkFileName("table", id);
  return tables;
}

export function claimsOf(notebook: Notebook): ClaimRecord[] {
  return outputsOf(notebook).flatMap((output) => claimIn(output) ?? []);
}
