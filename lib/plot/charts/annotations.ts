/** Rules and regions. Each layer's table lists them as they were given, so that they can be read back. */
import { group } from "d3-array";
import { axisOf, CHANNELS, isCategory, objectIn, reachOf } from "../plots.js";
import type { Channel, Domain, Plot } from "../plots.js";
import { distinct } from "../rows.js";
import { inlineRows } from "../spec-data.js";
import { DRAWING, hasStyle } from "../spec.js";
import type { Spec } from "../spec.js";
import { COLOURS, MUTED } from "../theme.js";
import { CELLS } from "./cells.js";
import { edge } from "./intervals.js";
import type { Region, Rule } from "./options.js";

/** The styles of labels along the top and the side, which are moved apart when the chart is laid out. */
export const TOP_LABELS = "queuebook-top-labels";
export const SIDE_LABELS = "queuebook-side-labels";
const RULES = "queuebook-rules";
const REGIONS = "queuebook-regions";

const SHADES = ["#777777", COLOURS[5], COLOURS[1], COLOURS[2], COLOURS[4]];

export interface Annotations {
  rules?: readonly Rule<string>[];
  regions?: readonly Region<string>[];
}

export const isAnnotation = (view: Spec): boolean =>
  [RULES, REGIONS, TOP_LABELS, SIDE_LABELS].some((style) => hasStyle(view, style));

/** The rules and regions that some layers draw. */
export function annotationsIn(layers: Spec[]): Annotations {
  const rowsOf = (style: string): unknown[] =>
    layers.flatMap((view) => (hasStyle(view, style) && inlineRows(view.data, view)) || []);
  return { rules: rowsOf(RULES) as Rule<string>[], regions: rowsOf(REGIONS) as Region<string>[] };
}

function unique<Item>(items: Item[]): Item[] {
  return [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
}

/** The position of a column of numbers. Among categories, the first category is at 0. */
function placed(column: string, channel: Channel, axis: Spec, [low, high]: Domain): Spec {
  if (!isCategory(axis)) return { field: column, type: "quantitative" };
  const length = `item.mark.group.${channel === "x" ? "width" : "height"}`;
  return { value: { expr: `(datum.${column} + 0.5) / ${high - low} * ${length}` } };
}

function layersOn(
  channel: Channel,
  plots: Plot[],
  given: Annotations,
): Record<"under" | "over", Spec[]> {
  const rules = unique(
    (given.rules ?? []).flatMap(({ [channel]: place, label = "" }) =>
      place === undefined ? [] : { [channel]: place, label },
    ),
  );
  // JSON cannot hold Infinity.
  const regions = unique(
    (given.regions ?? [])
      .filter(({ axis = "x" }) => axis === channel)
      .map(({ from, to, label = "" }) => ({
        from: Math.max(from, -1e308),
        to: Math.min(to, 1e308),
        label,
        axis: channel,
      })),
  );
  if (rules.length + regions.length === 0) return { under: [], over: [] };
  const axis = axisOf(plots, channel);
  const places = rules.map((rule) => Number(rule[channel]));
  const reach = reachOf(plots, channel, places);
  const [low, high] = reach;
  const at = (column: string): Spec => placed(column, channel, axis, reach);
  const other = channel === "x" ? "y" : "x";
  const across = { [other]: edge(other, 0), [`${other}2`]: edge(other, 1) };
  const flipped = channel === "y" && (isCategory(axis) || objectIn(axis.scale).reverse === true);
  const end = (side: number): Spec => edge(channel, flipped ? 1 - side : side);

  // A region never widens the axis: one that passes an end of it runs to the edge.
  const isSeen = ({ from, to }: Region): boolean => Math.max(from, low) < Math.min(to, high);
  const labels = distinct(regions.filter(isSeen).map(({ label }) => label));
  const alike = group(regions, (one) =>
    [one.label, one.from < low, one.to > high, isSeen(one)].join(),
  );
  const under = [...alike.values()].map((values) => {
    const [{ from, to, label }] = values;
    const ends = [from < low ? end(0) : at("from"), to > high ? end(1) : at("to")];
    const [first, second] = ends[1].field && !ends[0].field ? ends.reverse() : ends;
    return {
      data: { values },
      ...(!isSeen(values[0]) && { transform: [{ filter: "false" }] }),
      // The outline keeps neighbouring regions apart in greyscale.
      mark: {
        type: "rect",
        style: [DRAWING, REGIONS],
        fill: SHADES[Math.max(0, labels.indexOf(label)) % SHADES.length],
        fillOpacity: 0.16,
        stroke: "#bbbbbb",
        strokeWidth: 0.5,
      },
      encoding: {
        [channel]: first,
        [`${channel}2`]: second.field ? { field: second.field } : second,
        ...across,
      },
    };
  });

  const over: Spec[] = [];
  const isOn = (place: number): boolean => place >= low && place <= high;
  if (rules.length > 0) {
    const onCells = plots.some(({ marks }) => marks.some((view) => hasStyle(view, CELLS)));
    over.push({
      data: { values: rules },
      ...(!places.every(isOn) && { transform: [{ filter: { field: channel, range: reach } }] }),
      mark: {
        type: "rule",
        style: [DRAWING, RULES],
        color: MUTED,
        ...(!onCells && { strokeDash: [4, 3] }),
      },
      encoding: { [channel]: at(channel), ...(isCategory(axis) && across) },
    });
  }
  const middle = (from: number, to: number): number =>
    objectIn(axis.scale).type === "log" ? Math.sqrt(from) * Math.sqrt(to) : (from + to) / 2;
  // A label that recurs, as on every night of a week, is written once.
  const values = [
    ...[...group(regions.filter(isSeen), ({ label }) => label)].map(([label, [{ from, to }]]) => ({
      label,
      place: middle(Math.max(from, low), Math.min(to, high)),
    })),
    ...rules
      .map(({ label }, index) => ({ label, place: places[index] }))
      .filter(({ place }) => isOn(place)),
  ].filter(({ label }) => label !== "");
  if (values.length > 0) {
    // Labels stand outside the plotting area, above it or to its right, where no data can cross them.
    const look =
      channel === "x"
        ? { style: [DRAWING, TOP_LABELS], baseline: "bottom", yOffset: -3 }
        : { style: [DRAWING, SIDE_LABELS], align: "left", xOffset: 4 };
    over.push({
      data: { values },
      mark: { type: "text", ...look, color: MUTED },
      encoding: { [channel]: at("place"), [other]: edge(other, 1), text: { field: "label" } },
    });
  }
  return { under, over };
}

/** The layers that go under the plots and over them. Regions with one label share a shade. */
export function annotationLayers(
  plots: Plot[],
  given: Annotations,
): Record<"under" | "over", Spec[]> {
  const [x, y] = CHANNELS.map((channel) => layersOn(channel, plots, given));
  return { under: [...x.under, ...y.under], over: [...x.over, ...y.over] };
}
