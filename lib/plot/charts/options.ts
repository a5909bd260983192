import type { Titles } from "../figure-text.js";
import type { Label } from "../tex/label.js";

/** "clock" reads a number as hours after midnight, and "clockMinutes" as minutes. */
export type AxisFormat = "clock" | "clockMinutes" | "percent";

/** A reference line across the chart, at one x or one y. */
export interface Rule<Text = Label> {
  x?: number;
  y?: number;
  label?: Text;
}

/**
 * A shaded stretch of the x axis, or of the y axis if `axis` is "y". Those with one label share a
 * shade.
 */
export interface Region<Text = Label> {
  from: number;
  to: number;
  label?: Text;
  axis?: "x" | "y";
}

/**
 * Shows the rows for one value of `field` at a time. The static image shows `value`. The axes fit
 * those rows, unless you give a domain.
 */
export interface Slider<Text = Label> {
  field: string;
  /** By default the column's entry in `titles`, or its name. */
  title?: Text;
  /** By default the middle one. */
  value?: number | string;
}

/** The name of a column, or of several. */
export type Columns = string | readonly string[];

/**
 * What every chart takes. `x`, `y` and `series` name columns of the data.
 *
 * `null` leaves a gap, as does a value of 0 or less on a log axis. `Infinity` is written as ∞ at
 * the end of the axis. `NaN` is an error.
 */
export interface ChartOptions<Y extends Columns = string, Text = Label> {
  /** A column. Text makes an axis of categories, in order of first appearance. */
  x: string;
  /**
   * A column of numbers, text or estimates; or a list of columns, each drawn as a series and named
   * by `titles`.
   *
   * With a list and `series` as well, colour follows `series`, and the columns differ by dash, by
   * marker or by strength of colour. A row that lacks a column is skipped for that column. `band`
   * and `errorBars` need a single column, and `stacked` takes either a list or `series`. Options
   * that are typed apart from the call take a list as `LineChartOptions<Columns>`.
   *
   * An estimate is `{ mean, halfWidth }` or `{ mean, low, high }`, and is drawn as a point with an
   * interval bar. In `barChart` the points stand on the bars of the one plain column, if there is
   * just one, and otherwise on bars of their own. An interval that is infinite, or reaches 0 on a
   * log axis, runs to the edge. The figure's CSV gives its ends as `NAME_low` and `NAME_high`.
   */
  y: Y;
  /** A column of up to 24 values. Each gets an Okabe–Ito colour, and a dash or a marker. */
  series?: string;
  /** What to call each column on axes, legends and sliders. `xTitle` and the like win over it. */
  titles?: Titles;
  /** A long title is wrapped, and "" leaves the axis untitled. */
  xTitle?: Text;
  yTitle?: Text;
  seriesTitle?: Text;
  /** Names the whole chart in the legend, as "Exact" or "Simulated" does in a `layer`. */
  label?: Text;
  title?: Text;
  /** Of the plotting area, in pixels; 260 by default. */
  height?: number;
  xScale?: "linear" | "log";
  yScale?: "linear" | "log";
  /** `[low, high]`. What lies outside is cropped. */
  xDomain?: readonly number[];
  yDomain?: readonly number[];
  /** The values to label on the axis. */
  xTicks?: readonly number[];
  yTicks?: readonly number[];
  xFormat?: AxisFormat;
  yFormat?: AxisFormat;
  slider?: Slider<Text>;
  rules?: readonly Rule<Text>[];
  regions?: readonly Region<Text>[];
}

/** What `pointChart` takes. */
export interface PointChartOptions<Y extends Columns = string, Text = Label> extends ChartOptions<
  Y,
  Text
> {
  /** The columns for the low and the high edge of a shaded band. */
  band?: readonly string[];
  /** The columns for the low and the high end of each error bar. */
  errorBars?: readonly string[];
}

/** What `lineChart` takes. */
export interface LineChartOptions<
  Y extends Columns = string,
  Text = Label,
> extends PointChartOptions<Y, Text> {
  /** Marks each row with a point. */
  points?: boolean;
  /** Holds each value until the next x. */
  step?: boolean;
  /** A column that splits a series into several lines of one style, such as sample paths. */
  group?: string;
  /**
   * False keeps every row of a long line.
   *
   * Otherwise a line of more than 120 rows, without points or error bars, keeps only the rows
   * needed to stay within 1/1500 of the y axis (Ramer–Douglas–Peucker); a step line keeps its
   * jumps. If more than 1,600 remain, it keeps the first, last, lowest and highest in each of 400
   * stretches of x. The figure's CSV holds the rows that were kept.
   */
  thin?: boolean;
}

/** What `barChart` takes. */
export interface BarChartOptions<Y extends Columns = string, Text = Label> extends ChartOptions<
  Y,
  Text
> {
  /** The columns for the low and the high end of each error bar. */
  errorBars?: readonly string[];
  /** Piles the series on one another, instead of side by side. */
  stacked?: boolean;
}

/** What `heatMap` takes. */
export interface HeatMapOptions<Text = Label> extends Omit<
  ChartOptions<string, Text>,
  "series" | "seriesTitle" | "label"
> {
  /** The column that colours a cell: numbers, or text for a colour to each kind of cell. */
  value: string;
  valueTitle?: Text;
  valueScale?: "linear" | "log";
  valueDomain?: readonly number[];
  /** Draws square cells with the first row at the top. Cells with no row stay blank. */
  matrix?: boolean;
  /** Prints in each cell its value (true), or the text of the named column. */
  labels?: boolean | string;
}

/** The options of any chart. Once its text is settled, all of that is strings. */
export type GivenOptions<Text = string> = Omit<AnyOptions<Text>, "y"> & { y: Columns };

/** The options that draw one column. */
export type AnyOptions<Text = string> = LineChartOptions<string, Text> &
  BarChartOptions<string, Text> &
  Partial<HeatMapOptions<Text>>;
