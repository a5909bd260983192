/**
 * Reads a delimited text file or a workbook as people really save it.
 * docs/reference/files.md lists what is accepted.
 */
import { readFileSync, statSync } from "node:fs";
import { basename } from "node:path";
import { checkOptions, messageOf, quote } from "../../support/checks.js";
import { polars, type DataFrame } from "../../support/frame.js";
import { LimitError } from "../../support/limit-error.js";
import { decode, type Decoded } from "./decode.js";
import { findLayout, isRemark, separatorByte, type Layout } from "./layout.js";
import { FIELD_END, ROW_END, fieldsOf, scanRows } from "./scan.js";
import { isWorkbook, readSheets } from "./workbook.js";

export { headerKey } from "./layout.js";

export const MAX_TABLE_BYTES = 1e9;
const MAX_ROWS = 20_000_000;
const MAX_COLUMNS = 5000;
/** Ragged rows may not be padded into more cells than the largest file could hold. */
const MAX_CELLS = 200_000_000;
const LINES_NAMED = 10;
const REMARK_OPENERS = [...Buffer.from("#`")];

export interface TableOptions {
  /** Column names or words to expect, in any case. They tell the header from the titles above. */
  headerWords?: readonly string[];
  /** Says whether the row taken for the header is really data, in a file that has none. */
  isData?: (fields: string[]) => boolean;
  /** A code page, such as "windows-1251". */
  encoding?: string;
  /** Reads on when the code page is plainly not Western, for a caller that needs only figures. */
  anyCodePage?: boolean;
  /** A workbook's sheet, by name or by position from 1. By default, the one with the table in it. */
  sheet?: string;
  maxBytes?: number;
}

/** A row that was left out, and why. */
export interface RowProblem {
  line: number;
  message: string;
}

export interface Table {
  /** The frame's column names: the file's own, with "column 3" for a blank and "x (2)" for a repeat. */
  header: string[];
  /** The header's line, or 0 if the file has none. */
  headerLine: number;
  /** Every field as trimmed text, "" where empty. Empty rows are left out. */
  frame: DataFrame;
  /** The line that each row of the frame starts on, from 1. */
  lines: number[];
  /** Rows with more fields than the header. They are not in the frame, so report them. */
  problems: RowProblem[];
  /** Sentences for the user: a guessed encoding, rows that were short and so padded. */
  warnings: string[];
  separator: string;
  encoding: string;
}

function readBytes(path: string, maxBytes: number): Buffer {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats === undefined) throw new Error(`There is no file ${path}.`);
  if (!stats.isFile()) {
    throw new Error(`${path} is ${stats.isDirectory() ? "a folder" : "not an ordinary file"}.`);
  }
  if (stats.size > maxBytes) {
    const megabytes = (bytes: number): string => Math.ceil(bytes / 1e6).toLocaleString("en-GB");
    throw new LimitError(
      `${path} is ${megabytes(stats.size)} MB; the limit is ${megabytes(maxBytes)} MB. Keep only the rows and columns you need.`,
    );
  }
  try {
    return readFileSync(path);
  } catch (error) {
    throw new Error(`${path} cannot be read: ${messageOf(error)}`, { cause: error });
  }
}

function distinctNames(fields: string[]): string[] {
  const used = new Set<string>();
  return fields.map((field, i) => {
    const stem = field.normalize("NFC").replace(/\s+/g, " ") || `column ${i + 1}`;
    let name = stem;
    for (let copy = 2; used.has(name); copy++) name = `${stem} (${copy})`;
    used.add(name);
    return name;
  });
}

/** "line 4", or "lines 4, 9 and 12 more". */
export function nameLines(lines: readonly number[]): string {
  const more = lines.length > LINES_NAMED ? ` and ${lines.length - LINES_NAMED} more` : "";
  return `${lines.length === 1 ? "line" : "lines"} ${lines.slice(0, LINES_NAMED).join(", ")}${more}`;
}

type Body = Pick<Table, "lines" | "problems" | "warnings"> & { text: Buffer };

function scanBody(name: string, bytes: Buffer, layout: Layout, firstLine: number): Body {
  const width = layout.fields.length;
  const named = layout.fields.findLastIndex((field) => field !== "") + 1;
  const maxRows = Math.min(MAX_ROWS, Math.floor(MAX_CELLS / width));
  const [lines, short, remarks, swallowing]: number[][] = [[], [], [], []];
  const problems: RowProblem[] = [];
  const text = scanRows(bytes, separatorByte(layout.separator), (row) => {
    if (row.line < firstLine) return false;
    if (lines.length + problems.length >= maxRows) {
      throw new LimitError(
        `${name} has more than ${maxRows.toLocaleString("en-GB")} rows, which is the limit. Split it.`,
      );
    }
    if (
      row.width === 1 &&
      REMARK_OPENERS.includes(bytes[row.start]) &&
      isRemark(fieldsOf(bytes, row)[0])
    ) {
      remarks.push(row.line);
      return false;
    }
    if (row.width > width) {
      const shown = quote(fieldsOf(bytes, row).join(layout.separator));
      const message = `it has ${row.width} fields where the header has ${width}: ${shown}`;
      problems.push({ line: row.line, message });
      return false;
    }
    if (row.fields < named) short.push(row.line);
    if (row.lastLine > row.line && holdsRows(fieldsOf(bytes, row), layout))
      swallowing.push(row.line);
    lines.push(row.line);
    return true;
  });
  const notes: [number[], string][] = [
    [short, "Fewer fields than the header, with the rest taken as empty"],
    [remarks, "Skipped as a comment"],
    [swallowing, "A quoted field seems to run over whole rows, so look for a stray quote mark"],
  ];
  const warnings = notes.flatMap(([at, note]) => (at.length ? [`${note}: ${nameLines(at)}.`] : []));
  return { text, lines, problems, warnings };
}

/** Whether a field with line breaks has enough separators in it to be rows caught between quotes. */
function holdsRows(fields: string[], { separator, fields: header }: Layout): boolean {
  return fields.some((field) => {
    const breaks = field.split("\n").length - 1;
    const separators = separator === "" ? 0 : field.split(separator).length - 1;
    return breaks > 0 && separators >= breaks * (header.length - 1);
  });
}

function toFrame(text: Buffer, header: string[]): DataFrame {
  const pl = polars();
  if (text.length === 0) return pl.DataFrame(header.map((name) => pl.Series(name, [], pl.String)));
  // polars takes the number of columns from the first row, so that row must be a whole one.
  const [sep, eolChar] = [FIELD_END, ROW_END].map((byte) => String.fromCharCode(byte));
  const frame = pl.readCSV(Buffer.concat([Buffer.from(header.join(sep) + eolChar), text]), {
    sep,
    eolChar,
    quoteChar: "",
    inferSchemaLength: 0,
    missingIsNull: false,
    truncateRaggedLines: true,
    ignoreErrors: false,
  });
  frame.columns = header;
  return frame;
}

type Opened = Decoded & { layout?: Layout };

function openText(name: string, file: Buffer, options: TableOptions): Opened {
  if (options.sheet !== undefined) {
    throw new Error(`${name} is not a workbook, so it has no sheets. Leave out \`sheet\`.`);
  }
  const decoded = decode(name, file, options);
  return { ...decoded, layout: findLayout(decoded.bytes, options.headerWords ?? []) };
}

function openWorkbook(name: string, file: Buffer, options: TableOptions): Opened {
  const sheets = readSheets(name, file).map((sheet) => ({
    ...sheet,
    encoding: "utf-8",
    layout: findLayout(sheet.bytes, options.headerWords ?? [], ","),
  }));
  const names = (some: typeof sheets): string => some.map((sheet) => quote(sheet.name)).join(", ");
  if (options.sheet !== undefined) {
    const wanted = String(options.sheet).toLowerCase();
    const sheet = sheets.find((s) => s.name.toLowerCase() === wanted) ?? sheets[Number(wanted) - 1];
    if (sheet !== undefined) return sheet;
    throw new RangeError(
      `${name} has no sheet ${quote(options.sheet)}. Its sheets are ${names(sheets)}.`,
    );
  }
  // A cover sheet or a summary has fewer of the expected names, or less in it.
  const size = (sheet: (typeof sheets)[number]): number =>
    (1 + Math.max(0, sheet.layout?.score ?? 0)) * sheet.bytes.length;
  const filled = sheets.filter((sheet) => sheet.layout !== undefined);
  const [best, ...others] = filled.toSorted((a, b) => size(b) - size(a));
  if (others.length === 0) return best ?? { bytes: Buffer.alloc(0), encoding: "utf-8" };
  const alike = filled.filter((s) => String(s.layout?.fields) === String(best.layout?.fields));
  if (alike.length > 1) {
    throw new Error(
      `${name} has the same columns on the sheets ${names(alike)}. Choose one, as in \`sheet: ${quote(alike[0].name)}\`, or put the rows on one sheet.`,
    );
  }
  const warning = `The sheet ${quote(best.name)} was read, and not ${names(others)}. Choose another as in \`sheet: ${quote(others[0].name)}\`.`;
  return { ...best, warning };
}

/**
 * Reads a workbook (.xlsx), or text separated by commas, semicolons, tabs or bars in any common
 * encoding, skipping titles above the header. Nothing is converted: an id such as 007 stays as it is.
 */
export function readTable(path: string, options: TableOptions = {}): Table {
  checkOptions("readTable", options, [
    "headerWords",
    "isData",
    "encoding",
    "anyCodePage",
    "sheet",
    "maxBytes",
  ]);
  const name = basename(path);
  const file = readBytes(path, options.maxBytes ?? MAX_TABLE_BYTES);
  const open = isWorkbook(name, file) ? openWorkbook : openText;
  const { bytes, encoding, warning, layout } = open(name, file, options);
  if (layout === undefined) throw new Error(`${name} is empty.`);
  if (layout.fields.length > MAX_COLUMNS) {
    throw new LimitError(
      `${name} has ${layout.fields.length} columns; the limit is ${MAX_COLUMNS}.`,
    );
  }
  const headerless = options.isData?.(layout.fields) ?? false;
  const names = distinctNames(headerless ? layout.fields.map(() => "") : layout.fields);
  const body = scanBody(name, bytes, layout, layout.line + (headerless ? 0 : 1));
  const whole = toFrame(body.text, names);
  if (whole.height !== body.lines.length) {
    throw new Error(`${name} has ${body.lines.length} rows, but polars read ${whole.height}.`);
  }
  // Spreadsheets leave columns with no name and nothing in them.
  const columns = whole
    .getColumns()
    .filter((column, i) => layout.fields[i] !== "" || Number(column.str.lengths().max()) > 0);
  return {
    header: columns.map((column) => column.name),
    headerLine: headerless ? 0 : layout.line,
    frame: polars().DataFrame(columns),
    lines: body.lines,
    problems: body.problems,
    warnings: warning === undefined ? body.warnings : [warning, ...body.warnings],
    separator: layout.separator,
    encoding,
  };
}

/** A small table's rows, with accents in one form so that equal names compare equal. */
export function rowsOf(table: Table): { line: number; fields: string[] }[] {
  const columns = table.frame.getColumns().map((column) => column.toArray() as string[]);
  return table.lines.map((line, row) => ({
    line,
    fields: columns.map((column) => column[row].normalize("NFC")),
  }));
}
