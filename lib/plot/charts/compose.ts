import { checkOptions, checkWhole, isRecord, quote } from "../../support/checks.js";
import { isFrame } from "../../support/frame.js";
import { axisOf, encodingOf, markOf, objectIn, plotsOf, valuesOn } from "../plots.js";
import { distinct } from "../rows.js";
import { inlineRows } from "../spec-data.js";
import { allViews, children, hasStyle, SCHEMA } from "../spec.js";
import type { Spec } from "../spec.js";
import { HEIGHT, WIDTH } from "../theme.js";
import { shareAxis } from "./axes.js";
import { SQUARE } from "./cells.js";
import { stated } from "./encoding.js";
import { KEY } from "./key.js";
import { overlay, ownStyles } from "./overlay.js";
import { setSliders, takeSliders } from "./slider.js";
import type { Sliding } from "./slider.js";
import { embed, extractFormulas, restoreFormulas } from "../tex/embedding.js";
import { isTex } from "../tex/label.js";

function copy(value: unknown): unknown {
  if (isFrame(value)) return value.toRecords();
  if (isTex(value)) return embed(value);
  if (Array.isArray(value)) return value.map(copy);
  if (!isRecord(value) || "toJSON" in value) return value;
  return Object.fromEntries(Object.entries(value).map(([name, inner]) => [name, copy(inner)]));
}

/** Copies of whole charts as views to go within another, and what has to move to the top. */
function nested(owner: string, charts: unknown): { views: Spec[]; sliders: Sliding[]; top: Spec } {
  if (!Array.isArray(charts) || charts.length === 0 || !charts.every(isRecord)) {
    const usage = owner === "layer" ? "layer(first, second)" : "panels([first, second])";
    throw new TypeError(
      `${owner} takes one or more charts, as in ${usage}; it was given ${quote(charts)}.`,
    );
  }
  const views = (charts.map(copy) as Spec[]).map((view) => {
    // Two charts may give one name to different tables.
    for (const inner of view.datasets ? allViews(view) : []) {
      const values = objectIn(inner.data).name ? inlineRows(inner.data, view) : undefined;
      if (values) inner.data = { values };
    }
    return restoreFormulas(view);
  });
  const config = Object.assign({}, ...views.map((view) => view.config).reverse()) as Spec;
  const variables: Spec[] = [];
  const sliders = views.flatMap((view) => {
    const own = takeSliders(view);
    const params = [view.params].flat().filter(isRecord);
    for (const name of ["$schema", "config", "params", "background", "padding", "autosize"])
      Reflect.deleteProperty(view, name);
    Object.assign(view, stated({ params: params.filter(({ select }) => select) }));
    variables.push(...params.filter(({ select }) => !select));
    return own;
  });
  const datasets = Object.assign({}, ...views.map((view) => view.datasets)) as Spec;
  for (const view of views) delete view.datasets;
  return { views, sliders, top: stated({ params: variables, datasets, config }) };
}

/** A view as a whole spec, with what belongs at the top. */
export function whole(view: Spec, top: Spec = {}): Spec {
  const params = [top.params, view.params].flat().filter(isRecord);
  return extractFormulas(stated({ $schema: SCHEMA, title: undefined, ...view, ...top, params }));
}

/**
 * Draws charts or plain Vega-Lite specs over one another, the first at the back, with one pair of
 * axes and one legend. A title, scale or domain is taken from the first that gives it. A series
 * keeps its colour from layer to layer.
 */
export function layer(...charts: object[]): Spec {
  const { views, sliders, top } = nested("layer", charts);
  const titled = stated({ title: views.find(({ title }) => title !== undefined)?.title });
  setSliders(top, sliders, titled);
  return whole({ ...overlay(views), ...titled }, top);
}

/** What `panels` takes besides the charts. */
export interface PanelOptions {
  /** Panels in a row; 1 by default. A narrow export uses fewer. */
  columns?: number;
  /** Gives stacked panels one x axis, labelled under the last. */
  shareX?: boolean;
}

/** Gives the panels the same x axis, and labels it under the last of them. */
function withSharedX(views: Spec[]): { concat: Spec[]; resolve: Spec } {
  const plots = views.flatMap((view) => plotsOf(view));
  shareAxis(plots, "x");
  const concat = views.map((view) => overlay([view]));
  for (const { encoding } of concat.slice(0, -1).flatMap((view) => plotsOf(view))) {
    if (encoding.x?.field === undefined) continue;
    Object.assign(encoding.x, {
      title: null,
      axis: { ...objectIn(encoding.x.axis), labels: false },
    });
  }
  return { concat, resolve: { scale: { ...objectIn(ownStyles().scale), x: "shared" } } };
}

/** What a panel's legend says. */
function keyOf(view: Spec): string {
  const entries = plotsOf(view).map((plot) => {
    const { title, scale, type } = plot.encoding.color ?? {};
    const marks = plot.marks.map(markOf).map((mark) => [mark.type, mark.description]);
    return [title, scale, type, valuesOn(plot, "color"), marks];
  });
  return JSON.stringify(entries);
}

function hideLegends(view: Spec): void {
  if (view.layer) view.layer = children(view).filter((inner) => !hasStyle(inner, KEY));
  for (const { color, strokeDash, shape } of allViews(view).map(encodingOf))
    for (const channel of [color, strokeDash, shape])
      if (objectIn(channel?.legend).orient === "top")
        Object.assign(channel ?? {}, { legend: null });
}

/** Sets charts or diagrams in a column or a grid. One slider moves all that slide over its column. */
export function panels(charts: readonly object[], options: PanelOptions = {}): Spec {
  const { views, sliders, top } = nested("panels", charts);
  checkOptions("panels", options, ["columns", "shareX"]);
  const columns = Math.min(checkWhole("columns", options.columns ?? 1, 1), views.length);
  const isChart = (view: Spec): boolean =>
    (view.mark ?? view.layer) !== undefined && axisOf(plotsOf(view), "x").field !== undefined;
  if (options.shareX && (columns > 1 || !views.every(isChart)))
    throw new RangeError("shareX needs a single column of charts, each with an x axis.");
  setSliders(top, sliders, views.find(isChart) ?? views[0]);
  const { concat, resolve } = options.shareX
    ? withSharedX(views)
    : { concat: views, resolve: ownStyles() };
  // Panels that draw the same series have one legend, over the first of them.
  if (columns === 1 && distinct(concat.map(keyOf)).length === 1)
    concat.slice(1).forEach(hideLegends);
  const width = Math.round((WIDTH + 60) / columns - 60);
  for (const view of concat) {
    if (!isChart(view) || typeof view.width !== "number") {
      if (columns > 1) view.width = width;
      continue;
    }
    const shrink = Math.min(1, width / view.width);
    view.width = Math.round(shrink * view.width);
    if (allViews(view).some((inner) => hasStyle(inner, SQUARE)))
      view.height = Math.round(shrink * Number(view.height));
    else view.height ??= Math.round(0.7 * HEIGHT);
  }
  return whole({ columns, spacing: 16, concat, resolve }, top);
}
