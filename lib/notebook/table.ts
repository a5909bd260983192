import { isNumeric } from "../support/cell-text.js";
import { checkLimit, checkOptions, checkWhole, isRecord, quote } from "../support/checks.js";
import { LimitError } from "../support/limit-error.js";
import { STORED_DIGITS } from "../support/rounding.js";
import { checkId, checkTitles, titleIn } from "../plot/figure-text.js";
import type { Titles } from "../plot/figure-text.js";
import { checkField, readRows } from "../plot/rows.js";
import type { TableData } from "../plot/rows.js";
import { columnsOf } from "../plot/spec.js";
import type { Row } from "../plot/spec.js";
import { checkLabel, isTex } from "../plot/tex/label.js";
import type { Label } from "../plot/tex/label.js";
import { display } from "./display.js";
import { htmlTable, htmlText, plainTable } from "./html.js";
import type { LabelGrid } from "./html.js";
import { RECORD_VERSION, TABLE_MIME } from "./records.js";
import type { StoredLabel, TableRecord } from "./records.js";
import { columnWriter, tableCsv } from "./table-cells.js";
import type { NumberFormat } from "./table-cells.js";

/** What `table` takes besides the data. */
export interface TableOptions {
  /**
   * Names the table's files. With an id it is stored under `data/`, and exported like a figure. It
   * may then have 10,000 rows. No figure may have the same id.
   */
  id?: string;
  /** The columns to show, in order, each with its heading. By default all. */
  columns?: Readonly<Record<string, Label>>;
  /** What to call each column, unless `columns` is given. */
  titles?: Titles;
  /**
   * Significant digits; 5 by default. Whole numbers are shown in full. An estimate's half-width
   * gets two, and its mean ends at the same place.
   */
  digits?: number;
  /** Decimal places, of estimates too, in place of `digits`. A column of whole numbers stays whole. */
  decimals?: number;
  caption?: Label;
  /** A longer table shows only its first and last rows; 60 by default. Its files hold them all. */
  maxRows?: number;
}

const OPTIONS = ["id", "columns", "titles", "digits", "decimals", "caption", "maxRows"];
const MOST_STORED_ROWS = 10_000;

function formatOf({ digits, decimals }: TableOptions): NumberFormat {
  if (digits !== undefined && decimals !== undefined)
    throw new TypeError("Give table either digits or decimals, not both.");
  return {
    digits: checkWhole("digits", digits ?? 5, 1, STORED_DIGITS),
    decimals:
      decimals === undefined ? undefined : checkWhole("decimals", decimals, 0, STORED_DIGITS),
  };
}

function fieldsOf(rows: Row[], { columns }: TableOptions): string[] {
  if (columns === undefined) return columnsOf(rows);
  if (!isRecord(columns)) {
    throw new TypeError(
      `columns is ${quote(columns)}; it must give each column's heading, as in { wait: "Mean wait" }.`,
    );
  }
  const fields = Object.keys(columns);
  if (rows.length > 0) for (const field of fields) checkField("A column of table", field, rows);
  return fields;
}

function recordOf(
  id: string,
  { headings, rows, numeric, caption }: LabelGrid,
  csv: string,
): TableRecord {
  const stored = (label: Label): StoredLabel => (isTex(label) ? { latex: label.latex } : label);
  return {
    version: RECORD_VERSION,
    id,
    ...(caption && { caption: stored(caption) }),
    headings: headings.map(stored),
    numeric,
    rows: rows.map((cells) => cells.map(stored)),
    csv,
  };
}

/**
 * Shows a polars frame or an array of records. Cells may also hold fractions, estimates and `tex`.
 *
 * @example table(rows, { id: "waits", decimals: 2, titles: { wait: tex`Mean wait, $W_q$` } })
 */
export function table(data: TableData, options: TableOptions = {}): void {
  const all = readRows("table", data);
  checkOptions("table", options, OPTIONS);
  const { columns, titles, caption } = options;
  const id = options.id === undefined ? undefined : checkId(options.id, "table");
  if (id && all.length > MOST_STORED_ROWS) {
    throw new LimitError(
      `The table ${id} has ${all.length} rows; one with an id can have ${MOST_STORED_ROWS}. Summarise them first.`,
    );
  }
  checkTitles(titles);
  const format = formatOf(options);
  const maxRows = checkLimit("maxRows", options.maxRows ?? 60, 2);
  const fields = fieldsOf(all, options);
  const values = fields.map((field) => all.map((row) => row[field]));
  const writers = values.map((column) => columnWriter(column, format));
  const written = (rows: Row[]): Label[][] =>
    rows.map((row) => fields.map((field, column) => writers[column](row[field])));
  const cut = all.length > maxRows;
  const grid = {
    headings: fields.map((field) => {
      const heading = columns?.[field] ?? titleIn(titles, field) ?? field;
      return isTex(heading) ? heading : String(heading);
    }),
    numeric: values.map((column) => column.some(isNumeric)),
    rows: cut
      ? [
          ...written(all.slice(0, Math.ceil(maxRows / 2))),
          fields.map(() => "⋮"),
          ...written(all.slice(-Math.floor(maxRows / 2))),
        ]
      : written(all),
    caption: caption === undefined ? undefined : checkLabel("caption", caption),
  };
  const note = cut
    ? `${maxRows} of ${all.length} rows are shown.`
    : all.length === 0
      ? "There are no rows."
      : "";
  display({
    ...(id && {
      [TABLE_MIME]: recordOf(id, { ...grid, rows: written(all) }, tableCsv(all, fields)),
    }),
    "text/html": htmlTable(grid) + (note && `\n<p>${htmlText(note)}</p>`),
    "text/plain": plainTable(grid) + (note && `\n${note}`),
  });
}
