import type { RowProblem } from "../table/read-table.js";
import type { ColumnNames } from "./columns.js";
import type { DecimalMark, DurationUnit } from "./quantities.js";
import type { DateOrder } from "./stamps.js";
import type { Calendar } from "./times.js";

/** Columns are named in any case, or by position from "1"; "none" says there is no such column. */
export interface ArrivalsOptions extends ColumnNames {
  dateOrder?: DateOrder;
  /** The unit of service times that are bare numbers, if the column's name does not give it. */
  durationUnit?: DurationUnit;
  decimal?: DecimalMark;
  encoding?: string;
}

/** A file of demand. All times are in minutes. */
export interface ArrivalLog {
  /** The file's name. */
  name: string;
  /** A row for each arrival, a row for each interval, or a grid of intervals by days. */
  layout: "arrivals" | "counts" | "grid";
  /** The columns that were used. In a grid, `time` or `date` labels the rows. */
  columns: ColumnNames;
  calendar: Calendar;
  /** For each row or cell, its wall-clock time in minutes since 1970. In the file's order. */
  times: Float64Array;
  /** How many arrived at each time, if the file says; otherwise one did. */
  counts?: Float64Array;
  /** The service time of each row (for counts, their mean); 0 where the file gives none. */
  serviceTimes?: Float64Array;
  /** The stretch that each time stands for: the length of an interval, or the stamps' precision. */
  resolution: number;
  /** Rows that could not be read, wholly or in part, by line. */
  problems: RowProblem[];
  warnings: string[];
}

/** What is known of a log while it is being read. */
export type Draft = Omit<ArrivalLog, "times" | "resolution">;

/** A log before its unreadable rows (those with a time of NaN) are taken out. */
export interface RawRows {
  seconds: Float64Array;
  counts?: Float64Array;
  serviceTimes?: Float64Array;
  lines: number[];
}

const MOST_PROBLEMS = 100_000;

/** Notes a bad row. A file with very many is not the kind of file it was taken for. */
export function addProblem(problems: RowProblem[], line: number, message: string): void {
  if (problems.push({ line, message }) > MOST_PROBLEMS) {
    throw new Error(
      `More than ${MOST_PROBLEMS.toLocaleString("en-GB")} rows cannot be read. The first is line ${problems[0].line}: ${problems[0].message}.`,
    );
  }
}
