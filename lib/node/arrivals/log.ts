import type { ArrivalLog, ColumnNames } from "../../staffing/arrival-log.js";
import { LimitError } from "../../support/limit-error.js";
import type { RowProblem } from "../table/read-table.js";
import type { DecimalMark, DurationUnit } from "./quantities.js";
import type { DateOrder } from "./stamps.js";

/** Columns are named in any case, or by position from "1"; "none" says there is no such column. */
export interface ArrivalsOptions extends ColumnNames {
  dateOrder?: DateOrder;
  /** The unit of service times that are bare numbers, if the column's name does not give it. */
  durationUnit?: DurationUnit;
  decimal?: DecimalMark;
  encoding?: string;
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
    throw new LimitError(
      `More than ${MOST_PROBLEMS.toLocaleString("en-GB")} rows cannot be read. The first is line ${problems[0].line}: ${problems[0].message}.`,
    );
  }
}
