/** The columns of a file that hold each part of a log. */
export interface ColumnNames {
  time?: string;
  date?: string;
  count?: string;
  duration?: string;
}

/** What is known of the days: their dates, only their weekdays, or only that they differ. */
export type Calendar = "dates" | "weekdays" | "none";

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
  problems: { line: number; message: string }[];
  warnings: string[];
}
