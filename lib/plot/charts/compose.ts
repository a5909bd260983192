import { checkOptions, checkWhole, quote } from "../../support/checks.js";
import { distinct } from "../rows.js";
import { isObject, SCHEMA } from "../spec.js";
import type { Spec } from "../spec.js";
import { theme, WIDTH } from "../theme.js";
import { assemble, ownStyles } from "./assemble.js";
import { buildAxis } from "./axis.js";
import type { Axis } from "./axis.js";
import { buildKey, entriesOf } from "./key.js";
import type { Part } from "./part.js";
import { buildControls } from "./slider.js";
import type { Control } from "./slider.js";

/**
 * The parts behind each chart, so that charts can be drawn again on shared axes. They are filed
 * under the chart's list of layers, which leaves the spec plain JSON.
 */
const partsBehind = new WeakMap<object, Part[]>();

function partsOf(chart: Spec): Part[] | undefined {
  return partsBehind.get(chart.layer as object);
}

function complete(view: Spec, params: unknown[]): Spec {
  return { $schema: SCHEMA, ...view, ...(params.length > 0 && { params }), config: theme() };
}

/** A whole spec as a view within another, and the variables that must move to the top. */
function nested(chart: Spec): { view: Spec; variables: Spec[] } {
  const topOnly = ["$schema", "config", "params", "background", "padding", "autosize"];
  const view = Object.fromEntries(
    Object.entries(chart).filter(([name]) => !topOnly.includes(name)),
  );
  const params = [chart.params].flat().filter(isObject);
  const selections = params.filter(({ select }) => select);
  if (selections.length > 0) view.params = selections;
  return { view, variables: params.filter(({ select }) => !select) };
}

function checkCharts(owner: string, charts: unknown): Spec[] {
  if (Array.isArray(charts) && charts.length > 0 && charts.every(isObject)) return charts;
  const usage = owner === "layer" ? "layer(first, second)" : "panels([first, second])";
  throw new TypeError(
    `${owner} takes one or more charts, as in ${usage}; it was given ${quote(charts)}.`,
  );
}

const paramsOf = (controls: Control[]): Spec[] => controls.map(({ param }) => param);

/** The chart that draws these parts. */
export function chartOf(parts: Part[]): Spec {
  const controls = buildControls(parts);
  const view = assemble(parts, {
    key: buildKey(parts),
    controls,
    explained: parts,
    named: controls,
  });
  partsBehind.set(view.layer as object, parts);
  return complete(view, paramsOf(controls));
}

/**
 * Draws charts over one another, the first at the back, with one pair of axes and one legend.
 * A title, scale or domain is taken from the first chart that gives it. Plain Vega-Lite specs may
 * be among them, and are drawn on top.
 */
export function layer(...charts: object[]): Spec {
  const specs = checkCharts("layer", charts);
  const parts = specs.flatMap((chart) => partsOf(chart) ?? []);
  const plain = specs.filter((chart) => !partsOf(chart)).map(nested);
  const drawn = parts.length > 0 ? chartOf(parts) : complete({ layer: [] }, []);
  if (plain.length === 0) return drawn;
  const params = [
    ...[drawn.params].flat().filter(isObject),
    ...plain.flatMap(({ variables }) => variables),
  ];
  return complete(
    { ...drawn, layer: [...(drawn.layer as Spec[]), ...plain.map(({ view }) => view)] },
    params,
  );
}

export interface PanelOptions {
  /** Panels in a row; 1 by default. A narrow export uses fewer. */
  columns?: number;
  /** Gives stacked panels one x axis, labelled under the last. */
  shareX?: boolean;
}

function unlabelled(axis: Axis): Axis {
  const bare = { ...(axis.encoding.axis as Spec), title: null, labels: false };
  return { ...axis, encoding: { ...axis.encoding, axis: bare } };
}

/** Sets charts or diagrams in a column or a grid. One slider moves all that slide over its column. */
export function panels(charts: readonly object[], options: PanelOptions = {}): Spec {
  const specs = checkCharts("panels", charts);
  checkOptions("panels", options, ["columns", "shareX"]);
  const columns = Math.min(checkWhole("columns", options.columns ?? 1, 1), specs.length);
  const groups = specs.map(partsOf);
  const parts = groups.flatMap((group) => group ?? []);
  if (options.shareX && (columns > 1 || groups.includes(undefined))) {
    throw new RangeError(
      "shareX needs a single column of charts made by lineChart, barChart and their like.",
    );
  }
  const controls = buildControls(parts);
  const x = options.shareX ? buildAxis("x", parts) : undefined;
  const signature = (group: Part[] = []): string =>
    JSON.stringify(
      group.map((part) => [
        part.kind,
        part.options.label,
        part.options.seriesTitle,
        entriesOf(part),
      ]),
    );
  // Panels that draw the same series have one legend, over the first of them.
  const alike = distinct(groups.map(signature)).length === 1;
  const first = groups.findIndex(Boolean);
  const width = Math.round((WIDTH + 60) / columns - 60);
  const variables: Spec[] = paramsOf(controls);
  const concat = groups.map((group, index) => {
    if (group === undefined) {
      const { view, variables: own } = nested(specs[index]);
      variables.push(...own);
      return columns > 1 ? { ...view, width } : view;
    }
    const view = assemble(group, {
      key: buildKey(group),
      controls,
      explained: alike && columns === 1 && index > first ? [] : group,
      named: index === first ? controls : [],
      x: x && index < groups.length - 1 ? unlabelled(x) : x,
    });
    const shrink = Math.min(1, width / (view.width as number));
    const square = group.some((part) => part.options.matrix);
    const sized = group.some((part) => part.options.height !== undefined);
    const scale = square ? shrink : sized ? 1 : 0.7;
    return {
      ...view,
      width: Math.round(shrink * (view.width as number)),
      height: Math.round(scale * (view.height as number)),
    };
  });
  return complete({ columns, spacing: 16, concat, resolve: ownStyles() }, variables);
}
