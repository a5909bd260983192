import { encodingOf, isCategory, plotsOf, valuesOn } from "../plots.js";
import { distinct } from "../rows.js";
import type { TableData } from "../rows.js";
import { allViews } from "../spec.js";
import type { Spec } from "../spec.js";
import { withAliases } from "./aliases.js";
import { bars } from "./bars.js";
import { cells } from "./cells.js";
import { piled, splitColumns } from "./columns.js";
import type { Column } from "./columns.js";
import { whole } from "./compose.js";
import { stated } from "./encoding.js";
import { readChart, SERIES_OPTIONS, valuesOf } from "./input.js";
import { lines } from "./lines.js";
import type {
  BarChartOptions,
  ChartOptions,
  Columns,
  GivenOptions,
  HeatMapOptions,
  LineChartOptions,
  PointChartOptions,
} from "./options.js";
import { overlay } from "./overlay.js";
import { setSliders } from "./slider.js";
import { withTitles } from "./titles.js";
import { violins } from "./violins.js";
import type { Label } from "../tex/label.js";

const POINT_OPTIONS = [...SERIES_OPTIONS, "band", "errorBars"];

/** The options that each kind of chart adds to the common ones. */
const OPTIONS = {
  lineChart: [...POINT_OPTIONS, "points", "step", "group", "thin"],
  pointChart: POINT_OPTIONS,
  barChart: [...SERIES_OPTIONS, "errorBars", "stacked"],
  violinChart: SERIES_OPTIONS,
  heatMap: ["value", "valueTitle", "valueScale", "valueDomain", "matrix", "labels"],
};
type Kind = keyof typeof OPTIONS;

function barViews(columns: Column[]): Spec[] {
  const exact = columns.filter(({ estimated }) => !estimated);
  // Estimates stand on the bars of one exact column. Otherwise they have bars of their own.
  if (exact.length !== 1)
    return columns.map(({ rows, options, estimated }) => bars(rows, options, estimated));
  const points = columns.filter(({ estimated }) => estimated);
  return [
    bars(exact[0].rows, exact[0].options),
    ...points.map(({ rows, options }) => lines("point", rows, options)),
  ];
}

function viewsOf(kind: Kind, columns: Column[]): Spec[] {
  if (kind === "barChart") return barViews(columns);
  return columns.map(({ rows, options, estimated }) => {
    if (kind === "heatMap") return cells(rows, options);
    if (kind === "violinChart") return violins(rows, options);
    return lines(kind === "lineChart" && !estimated ? "line" : "point", rows, options);
  });
}

function chart(kind: Kind, data: TableData, given: GivenOptions<Label>): Spec {
  const rows = readChart(kind, data, given, OPTIONS[kind]);
  const options = withTitles(given);
  const { y, yTitle, slider, title, height } = options;
  const split = splitColumns(kind, rows, options);
  const columns = (options.stacked && split.length > 1 ? [piled(split)] : split).map((column) => ({
    ...column,
    ...withAliases(column.rows, column.options),
  }));
  const views = viewsOf(kind, columns);
  // No one of several columns can name the axis. Unlike null, "" yields to another layer's title.
  if ([y].flat().length > 1 && yTitle === undefined)
    for (const view of views) Object.assign(encodingOf(view).y ?? {}, { title: "" });
  // Categories keep their order, even where the first column has no value for one.
  const order = distinct(valuesOf(rows, [options.x])).filter(
    (name) => name !== null && name !== undefined,
  );
  const plots = views.flatMap((view) => plotsOf(view));
  if (
    views.length > 1 &&
    isCategory(plots[0].encoding.x) &&
    valuesOn(plots[0], "x").length < order.length
  )
    Object.assign(plots[0].encoding.x ?? {}, { scale: { domain: order } });
  const top = stated({ title });
  if (slider)
    setSliders(top, [{ ...slider, views: views.flatMap(allViews).filter((view) => view.data) }]);
  if (height !== undefined) views[0].height ??= height;
  return whole(overlay(views, options), top);
}

/**
 * A line for each series, or for each `y` column. Estimates are points with interval bars.
 *
 * @example lineChart(rows, { x: "load", y: "wait", series: "servers", xTitle: "Load, ρ", yTitle: "Mean wait" })
 * @example lineChart(rows, { x: "load", y: ["exact", "simulated"], yTitle: "Mean wait", titles })
 */
export function lineChart(data: TableData, options: LineChartOptions<Columns>): Spec {
  return chart("lineChart", data, options);
}

/** A marker for each row, as for simulated values with their `errorBars`. */
export function pointChart(data: TableData, options: PointChartOptions<Columns>): Spec {
  return chart("pointChart", data, options);
}

/**
 * A bar for each row, with the series side by side or `stacked`. The bars lie flat if `y` is text.
 */
export function barChart(data: TableData, options: BarChartOptions<Columns>): Spec {
  return chart("barChart", data, options);
}

/**
 * A coloured cell for each row. If `value` is text, each kind of cell gets a colour, which shows
 * the blocks of a matrix.
 */
export function heatMap(data: TableData, options: HeatMapOptions): Spec {
  return chart("heatMap", data, options);
}

/**
 * A violin with a box in it for each x and series. Each row is one sample of y.
 *
 * The outline is a Gaussian kernel density with Silverman's bandwidth, reflected at the least and
 * greatest sample. The box spans the quartiles, and its whiskers reach the last samples within 1.5
 * box lengths. Only these summaries are stored.
 */
export function violinChart(data: TableData, options: ChartOptions<Columns>): Spec {
  return chart("violinChart", data, options);
}
