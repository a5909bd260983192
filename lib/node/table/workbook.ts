/** From an Excel workbook (.xlsx) to each sheet as comma-separated text, one line for each row. */
import type * as ChildProcess from "node:child_process";
import { createRequire } from "node:module";
import type * as Zip from "fflate";
import { LimitError } from "../../support/limit-error.js";
import { grouped } from "../../support/number-text.js";

export interface Sheet {
  name: string;
  bytes: Buffer;
}

/** A date is its milliseconds since 1970, in a list. */
type Cell = string | number | boolean | null | [number];

const MAX_UNPACKED_BYTES = 200e6;
const MAX_CELLS = 20_000_000;
const MAX_HEAP_MEGABYTES = 1500;
const DAY = 86_400_000;
/** Day 0 of Excel's two calendars. A time of day or a duration is stored as a date just after it. */
const EPOCHS = [Date.UTC(1899, 11, 30), Date.UTC(1904, 0, 1)];
const LONGEST_DURATION = 1000 * DAY;

const require = createRequire(import.meta.url);

/**
 * read-excel-file only returns promises, and reading a table is synchronous, so it runs in a
 * process of its own. That also bounds its memory: it pads every row to the sheet's last column.
 */
const READER = `
const library = require(process.argv[1]);
const chunks = [];
process.stdin.on("data", (chunk) => chunks.push(chunk)).on("end", async () => {
  try {
    const sheets = await (library.default ?? library)(new Blob(chunks));
    const cells = sheets.reduce((sum, { data }) => sum + data.length * (data[0]?.length ?? 0), 0);
    if (cells > ${MAX_CELLS}) process.exit(2);
    const cell = (value) => (value instanceof Date ? [value.getTime()] : value);
    const rows = ({ sheet, data }) => [sheet, data.map((row) => row.map(cell))];
    process.stdout.write(JSON.stringify(sheets.map(rows)));
  } catch (error) {
    process.stderr.write(String(error.message));
    process.exitCode = 1;
  }
});`;

/** Whether `file` is a zip archive with a workbook in it. Refuses one that unpacks past the limit. */
export function isWorkbook(name: string, file: Buffer): boolean {
  if (file.toString("hex", 0, 4) !== "504b0304") return false;
  const parts: Zip.UnzipFileInfo[] = [];
  try {
    // Nothing is unpacked here, and later no part is unpacked past the size that it declares.
    (require("fflate") as typeof Zip).unzipSync(file, { filter: (part) => !parts.push(part) });
  } catch {
    throw new Error(`${name} is a workbook or zip archive that is damaged or cut short.`);
  }
  if (!parts.some((part) => part.name === "xl/workbook.xml")) return false;
  const unpacked = parts.reduce((sum, part) => sum + part.originalSize, 0);
  if (unpacked > MAX_UNPACKED_BYTES) {
    throw new LimitError(
      `${name} unpacks to ${grouped(Math.ceil(unpacked / 1e6))} MB; the limit for a workbook is ${MAX_UNPACKED_BYTES / 1e6} MB. Save the sheet as CSV UTF-8.`,
    );
  }
  return true;
}

/** Excel keeps a time as a fraction of a day, so 09:30 may come back as 09:29:59.999. */
function tidy(milliseconds: number): number {
  return Math.round(milliseconds / 10) * 10;
}

function dateText(time: number, withTime: boolean): string {
  const text = new Date(time).toISOString().replace(/(\.000)?Z/, "");
  const epoch = EPOCHS.find((start) => time >= start && time < start + LONGEST_DURATION);
  if (epoch === undefined) return withTime ? text.replace("T", " ") : text.slice(0, 10);
  return String(Math.floor((time - epoch) / 3_600_000)).padStart(2, "0") + text.slice(13);
}

function sheetText(rows: Cell[][]): string {
  const isStamp = (cell: Cell): boolean =>
    Array.isArray(cell) && cell[0] > EPOCHS[1] + LONGEST_DURATION && tidy(cell[0]) % DAY !== 0;
  // Midnight is a time only in a column that has other times.
  const timed = (rows[0] ?? []).map((_, column) => rows.some((row) => isStamp(row[column])));
  const field = (cell: Cell, column: number): string => {
    if (cell === null) return "";
    if (Array.isArray(cell)) {
      return Math.abs(cell[0]) < 2.5e14 ? dateText(tidy(cell[0]), timed[column]) : "#####";
    }
    // Excel shows 15 digits; the rest are rounding dust.
    if (typeof cell === "number") {
      return String(Number.isInteger(cell) ? cell : Number(cell.toPrecision(15)));
    }
    const text = String(cell).replace(/[\r\n]+/g, " ");
    return `"${text.replaceAll('"', '""')}"`;
  };
  return rows.map((row) => `${row.map(field).join(",")}\n`).join("");
}

/** Every sheet, in order. A formula gives the value that was saved with it. */
export function readSheets(name: string, file: Buffer): Sheet[] {
  const { spawnSync } = require("node:child_process") as typeof ChildProcess;
  const { pid, status, stdout, stderr, error } = spawnSync(
    process.execPath,
    [
      `--max-old-space-size=${MAX_HEAP_MEGABYTES}`,
      "--input-type=commonjs",
      "--eval",
      READER,
      require.resolve("read-excel-file/universal"),
    ],
    { input: file, encoding: "utf8", maxBuffer: 2 * MAX_UNPACKED_BYTES, windowsHide: true },
  );
  if (status === 1 || pid === 0) {
    const cause = error?.message ?? stderr.split("\n")[0];
    throw new Error(`${name} cannot be read as a workbook (${cause}). Save it as CSV UTF-8.`);
  }
  if (status !== 0) {
    throw new LimitError(
      `${name} spans more cells than the limit for a workbook, ${grouped(MAX_CELLS)}. Save the sheet as CSV UTF-8.`,
    );
  }
  return (JSON.parse(stdout) as [string, Cell[][]][]).map(([sheet, rows]) => ({
    name: sheet,
    bytes: Buffer.from(sheetText(rows)),
  }));
}
