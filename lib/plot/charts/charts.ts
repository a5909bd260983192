import type { TableData } from "../rows.js";
import type { Spec } from "../spec.js";
import { barPart } from "./bars.js";
import { cellPart } from "./cells.js";
import { chartOf } from "./compose.js";
import { linePart } from "./lines.js";
import type {
  BarChartOptions,
  ChartOptions,
  HeatMapOptions,
  LineChartOptions,
  PointChartOptions,
} from "./options.js";
import { violinPart } from "./violins.js";

/**
 * A line for each series.
 *
 * @example lineChart(rows, { x: "load", y: "wait", series: "servers", xTitle: "Load, ρ", yTitle: "Mean wait" })
 */
export function lineChart(data: TableData, options: LineChartOptions): Spec {
  return chartOf([linePart("line", data, options)]);
}

/** A marker for each row, as for simulated values with their `errorBars`. */
export function pointChart(data: TableData, options: PointChartOptions): Spec {
  return chartOf([linePart("point", data, options)]);
}

/** A bar for each row, with the series side by side or `stacked`. */
export function barChart(data: TableData, options: BarChartOptions): Spec {
  return chartOf([barPart(data, options)]);
}

/** A coloured cell for each row. */
export function heatMap(data: TableData, options: HeatMapOptions): Spec {
  return chartOf([cellPart(data, options)]);
}

/** A violin with a box in it for each x and series. Each row is one sample of y. */
export function violinChart(data: TableData, options: ChartOptions): Spec {
  return chartOf([violinPart(data, options)]);
}
