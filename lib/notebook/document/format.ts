/** Reads any nbformat 4 notebook, and writes 4.5 laid out as Jupyter lays it out. */
import { sha256 } from "#platform";
import { isRecord, messageOf, quote } from "../../support/checks.js";

export type Metadata = Record<string, unknown>;

export interface DisplayOutput {
  output_type: "display_data" | "execute_result";
  /** By MIME type: a parsed value for JSON types, and one string for any other. */
  data: Record<string, unknown>;
  metadata: Metadata;
  execution_count?: number | null;
}

export type Output =
  | DisplayOutput
  | { output_type: "stream"; name: string; text: string }
  | { output_type: "error"; ename: string; evalue: string; traceback: string[] };

export interface Cell {
  cell_type: "code" | "markdown" | "raw";
  /** Given when the notebook is written, if it is missing or not unique. */
  id?: string;
  metadata: Metadata;
  source: string;
  outputs?: Output[];
  execution_count?: number | null;
  attachments?: Record<string, Record<string, unknown>>;
}

export interface Notebook {
  cells: Cell[];
  metadata: Metadata;
}

export const KERNELSPEC = {
  name: "queuebook",
  display_name: "TypeScript (queuebook)",
  language: "typescript",
};

const LANGUAGE_INFO = {
  codemirror_mode: { mode: "typescript", name: "javascript", typescript: true },
  file_extension: ".ts",
  mimetype: "text/typescript",
  name: "typescript",
};

/** A notebook for our kernel. */
export function createNotebook(cells: Cell[], metadata: Metadata = {}): Notebook {
  return { cells, metadata: { ...metadata, kernelspec: KERNELSPEC, language_info: LANGUAGE_INFO } };
}

export function hasTag(cell: Cell, tag: string): boolean {
  return Array.isArray(cell.metadata.tags) && cell.metadata.tags.includes(tag);
}

/** A text file as an editor may have saved it: with a byte-order mark, in UTF-16, or with CRLF. */
export function decodeText(bytes: Uint8Array, name: string): string {
  const encoding = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.subarray(0, 2).join()];
  try {
    return unixLines(new TextDecoder(encoding, { fatal: true }).decode(bytes));
  } catch {
    throw new Error(`${name} is not UTF-8 text. Save it again with the encoding UTF-8.`);
  }
}

/** `name` is what an error calls the notebook. */
export function parseNotebook(text: string, name: string): Notebook {
  try {
    const json: unknown = JSON.parse(text);
    if (!isRecord(json)) throw new Error("it holds no JSON object");
    if (json.nbformat !== 4) throw new Error(`its nbformat is ${quote(json.nbformat)}, not 4`);
    if (!Array.isArray(json.cells)) throw new Error("it has no list of cells");
    return { cells: json.cells.map(parseCell), metadata: recordOr(json.metadata) };
  } catch (error) {
    const reason = /^<{7} /m.test(text) ? "it has an unresolved merge conflict" : messageOf(error);
    throw new Error(`${name} cannot be read as a notebook: ${reason}.`, { cause: error });
  }
}

export function formatNotebook({ cells, metadata }: Notebook): string {
  const ids = new Set<string>();
  const stored = cells.map((cell) => formatCell(cell, uniqueId(cell, ids)));
  const json = { cells: stored, metadata, nbformat: 4, nbformat_minor: 5 };
  return `${JSON.stringify(json, sortKeys, 1).replace(SMALL_NUMBER, asPythonSpellsIt)}\n`;
}

/** A JSON value below 1e-4. A string cannot match, since it would end its line with a quote. */
const SMALL_NUMBER = /(?<= )-?(?:0\.0000\d+|[\d.]+e-\d)(?=,?\n)/g;

/** 1e-05, so that saving a notebook in Jupyter changes no line of it. */
function asPythonSpellsIt(number: string): string {
  return Number(number)
    .toExponential()
    .replace(/e-(\d)$/, "e-0$1");
}

/** A replacer for JSON.stringify. */
export function sortKeys(_key: string, value: unknown): unknown {
  if (!isRecord(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

const recordOr = (value: unknown): Metadata => (isRecord(value) ? value : {});
export const unixLines = (text: string): string => text.replace(/\r\n?/g, "\n");
const joined = (text: unknown): string =>
  Array.isArray(text) ? text.join("") : String(text ?? "");
const lines = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];

function mapData(data: Metadata, change: (value: unknown, type: string) => unknown): Metadata {
  return Object.fromEntries(
    Object.entries(data).map(([type, value]) => [
      type,
      /[/+]json$/.test(type) ? value : change(value, type),
    ]),
  );
}

function parseCell(json: unknown, index: number): Cell {
  const { cell_type, id, metadata, source, outputs, execution_count, attachments } = recordOr(json);
  if (cell_type !== "code" && cell_type !== "markdown" && cell_type !== "raw") {
    throw new Error(`the type of cell ${index + 1} is ${quote(cell_type)}`);
  }
  const cell: Cell = { cell_type, metadata: recordOr(metadata), source: unixLines(joined(source)) };
  if (typeof id === "string") cell.id = id;
  if (cell_type === "code") {
    cell.outputs = Array.isArray(outputs) ? outputs.filter(isRecord).map(parseOutput) : [];
    cell.execution_count = typeof execution_count === "number" ? execution_count : null;
  } else if (isRecord(attachments)) cell.attachments = attachments as Cell["attachments"];
  return cell;
}

function parseOutput(json: Metadata): Output {
  if (json.output_type === "stream") return { ...json, text: joined(json.text) } as Output;
  if (json.output_type === "error") return json as Output;
  return { ...json, data: mapData(recordOr(json.data), joined) } as Output;
}

function formatCell(cell: Cell, id: string): object {
  const { cell_type, metadata, attachments, outputs = [], execution_count = null } = cell;
  const common = { cell_type, id, metadata, source: lines(cell.source) };
  if (cell_type !== "code") return { ...common, attachments };
  return { ...common, execution_count, outputs: outputs.map(formatOutput) };
}

function formatOutput(output: Output): object {
  if (output.output_type === "stream") return { ...output, text: lines(output.text) };
  if (output.output_type === "error") return output;
  const split = (value: unknown, type: string): unknown =>
    /^text\/|svg|javascript/.test(type) ? lines(String(value)) : value;
  return { ...output, data: mapData(output.data, split) };
}

/** The cell's own id, or one made from its source, so that it is the same on every run. */
function uniqueId(cell: Cell, taken: Set<string>): string {
  let id = cell.id && /^[\w-]{1,64}$/.test(cell.id) ? cell.id : sha256(cell.source).slice(0, 8);
  while (taken.has(id)) id = sha256(id).slice(0, 8);
  taken.add(id);
  return id;
}
