import type { ArrivalLog, ColumnNames } from "../../staffing/arrival-log.js";
import { LimitError } from "../../support/limit-error.js";
import type { RowProblem } from "../table/read-table.js";
import type { DecimalMark, DurationUnit } from "./quantities.js";
import type { DateOrder } from "./stamps.js";
import type { Times } from "./times.js";

/**
 * Columns are named in any case, or by position from "1"; "none" says there is no such column.
 * `count` and `duration` may be sums, "Talk + Wrap", and `duration` a difference, "Left - Seen".
 */
export interface ArrivalsOptions extends ColumnNames {
  /** How to read 01/02/2024, where no date in the file settles it. */
  dateOrder?: DateOrder;
  /** The unit of service times that are bare numbers, if the column's name does not give it. */
  durationUnit?: DurationUnit;
  /** The decimal mark, where the file leaves it in doubt. */
  decimal?: DecimalMark;
  /** Such as "windows-1251" or "shift_jis". */
  encoding?: string;
  /** A workbook's sheet, by name or by position from "1". */
  sheet?: string;
  /** The rows to keep: "Queue=Sales", "Queue=Sales,Support", "Type!=Outbound", or several of these. */
  where?: string | readonly string[];
  /** Whether a count's time is the start of its interval or the end. */
  timeMarks?: "start" | "end";
  /** The column of counts by which `duration` is divided, if it is a total; "none" if it is a mean. */
  durationPer?: string;
  /** The zone to plan in, such as "Europe/London". Times in UTC or with offsets are moved to it. */
  timeZone?: string;
  /** The zone of times that name none, if it is not `timeZone`. */
  fileTimeZone?: string;
}

/** What is known of a log while it is being read. */
export type Draft = Omit<ArrivalLog, "times" | "resolution">;

/** A log before its unreadable rows (those with a time of NaN) are taken out. */
export interface RawRows extends Omit<Times, "calendar"> {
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
