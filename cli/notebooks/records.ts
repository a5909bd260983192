/** The figures and claims in an executed notebook. */
import {
  CLAIM_MIME,
  FIGURE_MIME,
  RECORD_VERSION,
  SVG_MIME,
  VEGA_LITE_MIME,
  type ClaimRecord,
  type FigureRecord,
} from "../../lib/notebook/records.js";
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

export function figureIn(output: Output): Figure | undefined {
  const record = recordIn<FigureRecord>(output, FIGURE_MIME);
  if (!record) return undefined;
  // The id becomes a file name.
  if (typeof record.id !== "string" || !/^[\p{L}\p{N}_][\p{L}\p{N}_.-]*$/u.test(record.id)) {
    throw new Error(`The figure id ${quote(record.id)} may hold only letters, digits and hyphens.`);
  }
  const { data } = output as DisplayOutput;
  return { ...record, spec: data[VEGA_LITE_MIME] as object, svg: String(data[SVG_MIME]) };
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

export function claimsOf(notebook: Notebook): ClaimRecord[] {
  return outputsOf(notebook).flatMap((output) => claimIn(output) ?? []);
}
