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

/** A shaded stretch of the x axis, or of the y axis if `axis` is "y". */
export interface Region<Text = Label> {
  from: number;
  to: number;
  label?: Text;
  axis?: "x" | "y";
}

/** Shows the rows for one value of `field` at a time. The static image shows `value`. */
export interface Slider<Text = Label> {
  field: string;
  /** By default the column's entry in `titles`, or its name. */
  title?: Text;
  /** By default the middle one. */
  value?: number | string;
}

/** The name of a column, or of several. */
export type Columns = string | readonly string[];

/** What every chart takes. `x`, `y` and `series` name columns of the data. */
export interface ChartOptions<Y extends Columns = string, Text = Label> {
  x: string;
  /** A column of numbers, text or estimates; or a list of columns, each drawn as a series. */
  y: Y;
  series?: string;
  /** What to call each column on axes, legends and sliders. `xTitle` and the like win over it. */
  titles?: Titles;
  xTitle?: Text;
  yTitle?: Text;
  seriesTitle?: Text;
  /** Names the whole chart in the legend, as "Exact" or "Simulated" does in a `layer`. */
  label?: Text;
  title?: Text;
  /** Of the plotting area, in pixels. */
  height?: number;
  xScale?: "linear" | "log";
  yScale?: "linear" | "log";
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

export interface PointChartOptions<Y extends Columns = string, Text = Label> extends ChartOptions<
  Y,
  Text
> {
  /** The columns for the low and the high edge of a shaded band. */
  band?: readonly string[];
  /** The columns for the low and the high end of each error bar. */
  errorBars?: readonly string[];
}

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
  /** False keeps every row of a long series. */
  thin?: boolean;
}

export interface BarChartOptions<Y extends Columns = string, Text = Label> extends ChartOptions<
  Y,
  Text
> {
  errorBars?: readonly string[];
  /** Piles the series on one another, instead of side by side. */
  stacked?: boolean;
}

export interface HeatMapOptions<Text = Label> extends Omit<
  ChartOptions<string, Text>,
  "series" | "seriesTitle" | "label"
> {
  /** The column that colours a cell: numbers, or text for a colour to each kind of cell. */
  value: string;
  valueTitle?: Text;
  valueScale?: "linear" | "log";
  valueDomain?: readonly number[];
  /** Draws square cells with the first row at the top. */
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
