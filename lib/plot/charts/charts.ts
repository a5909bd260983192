import type { TableData } from "../rows.js";
import { allViews } from "../spec.js";
import type { Row, Spec } from "../spec.js";
import { bars } from "./bars.js";
import { cells } from "./cells.js";
import { whole } from "./compose.js";
import { stated } from "./encoding.js";
import { readChart, SERIES_OPTIONS } from "./input.js";
import { lines } from "./lines.js";
import type {
  AnyOptions,
  BarChartOptions,
  ChartOptions,
  HeatMapOptions,
  LineChartOptions,
  PointChartOptions,
} from "./options.js";
import { overlay } from "./overlay.js";
import { setSliders } from "./slider.js";
import { violins } from "./violins.js";

const POINT_OPTIONS = [...SERIES_OPTIONS, "band", "errorBars"];

/** Each kind of chart: the options that it adds to the common ones, and how it draws its rows. */
const KINDS = {
  lineChart: {
    extra: [...POINT_OPTIONS, "points", "step", "group", "thin"],
    draw: (rows: Row[], options: AnyOptions) => lines("line", rows, options),
  },
  pointChart: {
    extra: POINT_OPTIONS,
    draw: (rows: Row[], options: AnyOptions) => lines("point", rows, options),
  },
  barChart: { extra: [...SERIES_OPTIONS, "errorBars", "stacked"], draw: bars },
  violinChart: { extra: SERIES_OPTIONS, draw: violins },
  heatMap: {
    extra: ["value", "valueTitle", "valueScale", "valueDomain", "matrix", "labels"],
    draw: cells,
  },
};

function chart(kind: keyof typeof KINDS, data: TableData, options: AnyOptions): Spec {
  const { extra, draw } = KINDS[kind];
  const views = draw(readChart(kind, data, options, extra), options);
  const { slider, title, height } = options;
  const top = stated({ title });
  if (slider)
    setSliders(top, [{ ...slider, views: views.flatMap(allViews).filter((view) => view.data) }]);
  if (height !== undefined) views[0].height ??= height;
  return whole(overlay(views, options), top);
}

/**
 * A line for each series.
 *
 * @example lineChart(rows, { x: "load", y: "wait", series: "servers", xTitle: "Load, ρ", yTitle: "Mean wait" })
 */
export function lineChart(data: TableData, options: LineChartOptions): Spec {
  return chart("lineChart", data, options);
}

/** A marker for each row, as for simulated values with their `errorBars`. */
export function pointChart(data: TableData, options: PointChartOptions): Spec {
  return chart("pointChart", data, options);
}

/** A bar for each row, with the series side by side or `stacked`. */
export function barChart(data: TableData, options: BarChartOptions): Spec {
  return chart("barChart", data, options);
}

/** A coloured cell for each row. */
export function heatMap(data: TableData, options: HeatMapOptions): Spec {
  return chart("heatMap", data, options);
}

/** A violin with a box in it for each x and series. Each row is one sample of y. */
export function violinChart(data: TableData, options: ChartOptions): Spec {
  return chart("violinChart", data, options);
}
