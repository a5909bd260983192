/** Wraps and moves the text around a view, which Vega would let overlap or run off the page. */
import { isRecord } from "../../support/checks.js";
import { SIDE_LABELS, TOP_LABELS } from "../charts/annotations.js";
import { CATEGORIES } from "../charts/encoding.js";
import { KEY } from "../charts/key.js";
import {
  axisOf,
  encodingOf,
  isCategory,
  markOf,
  nameOf,
  objectIn,
  plotsOf,
  reachOf,
  valuesOn,
} from "../plots.js";
import type { Channel, Plot } from "../plots.js";
import { distinct } from "../rows.js";
import { allViews, hasStyle } from "../spec.js";
import type { Row, Spec } from "../spec.js";
import { textWidth, wrap } from "../text.js";
import { LINE_HEIGHT } from "../theme.js";

/** Wraps `owner[property]`, if it is text. */
function rewrap(
  owner: unknown,
  property: string,
  width: number,
  size?: number,
  bold?: boolean,
): void {
  if (!isRecord(owner)) return;
  const text = owner[property];
  if (typeof text !== "string" && !Array.isArray(text)) return;
  const lines = [text].flat().flatMap((line) => wrap(String(line), width, size, { bold }));
  owner[property] = lines.length > 1 ? lines : lines[0];
}

/** The values that an axis or a legend names, and the text for each. */
interface Labels {
  values: unknown[];
  texts: string[];
}

/** Figures stored by version 0.1 count their entries from 0, and list the text in the expression. */
const BY_INDEX = /^(\[.*\])\[datum\.value\]$/s;
const BY_VALUE = / \|\| datum\.label$/;

/** A guide's labels, unless it writes them in a way of its own. */
function labelsOf({ labelExpr, format }: Spec, values: unknown[]): Labels | undefined {
  const listed = BY_INDEX.exec(String(labelExpr));
  if (listed) {
    const texts = (JSON.parse(listed[1]) as string[][]).map((lines) => [lines].flat().join(" "));
    return { values: texts.map((_, index) => index), texts };
  }
  const own =
    format !== undefined || (labelExpr !== undefined && !BY_VALUE.test(String(labelExpr)));
  return own || values.length === 0 ? undefined : { values, texts: values.map(nameOf) };
}

/** An expression that picks from `items` the one for a label's value. */
function lookup(values: unknown[], items: unknown[]): string {
  const counted = values.every((value, index) => value === index);
  return `${JSON.stringify(items)}[${counted ? "datum.value" : `indexof(${JSON.stringify(values.map(String))}, '' + datum.value)`}]`;
}

function setLabels(guide: Spec, { values }: Labels, labels: string[][]): void {
  const texts = labels.map((lines) => (lines.length > 1 ? lines : lines[0]));
  if (BY_INDEX.test(String(guide.labelExpr))) guide.labelExpr = lookup(values, texts);
  else if (texts.every((text, index) => text === String(values[index]))) delete guide.labelExpr;
  else guide.labelExpr = `${lookup(values, texts)} || datum.label`;
}

const widest = (lines: string[]): number => Math.max(0, ...lines.map((line) => textWidth(line)));

function fitCategories(
  axis: Spec,
  named: Labels,
  channel: string,
  width: number,
  height: number,
): void {
  const labels = named.texts;
  setLabels(
    axis,
    named,
    labels.map((label) => [label]),
  );
  Object.assign(axis, {
    labelOverlap: false,
    labelAngle: 0,
    labelAlign: undefined,
    labelBaseline: undefined,
  });
  const room = (channel === "x" ? width : height) / labels.length;
  if (room < LINE_HEIGHT - 2) axis.labelOverlap = "parity";
  if (channel === "y") {
    const wrapped = labels.map((label) =>
      room < 2 * LINE_HEIGHT ? [label] : wrap(label, Math.max(0.4 * width, 0.6 * textWidth(label))),
    );
    setLabels(axis, named, wrapped);
    // Vega centres the first line on the tick, not the whole label.
    axis.labelOffset = {
      expr: `${lookup(
        named.values,
        wrapped.map((lines) => (-(lines.length - 1) * LINE_HEIGHT) / 2),
      )} || 0`,
    };
    return;
  }
  const wrapped = labels.map((label) => wrap(label, room - 5));
  if (wrapped.every((lines) => widest(lines) <= room - 3 && lines.length <= 4))
    setLabels(axis, named, wrapped);
  else
    Object.assign(axis, {
      labelAngle: room < 1.6 * LINE_HEIGHT ? -90 : -40,
      labelAlign: "right",
      labelBaseline: "middle",
      labelPadding: 5,
    });
}

/** Gives a legend as many columns as fit, and returns the width that it takes. */
function fitLegend(legend: Spec, named: Labels, width: number): number {
  const symbol = Number(legend.labelOffset) > 8 || legend.symbolType === "stroke" ? 30 : 16;
  const labels = named.texts.map((label) => wrap(label, width - symbol));
  setLabels(legend, named, labels);
  // A long line's symbol would otherwise make its row as tall as it is long.
  if (labels.some((lines) => lines.length > 1)) delete legend.clipHeight;
  const widthIn = (columns: number): number => {
    const ofColumn = (column: number): number =>
      widest(labels.filter((_, index) => index % columns === column).flat());
    return (
      Array.from({ length: columns }, (_, column) => ofColumn(column) + symbol + 12).reduce(
        (a, b) => a + b,
      ) - 12
    );
  };
  const title = legend.title ? widest([legend.title].flat().map(String)) + 10 : 0;
  if (title + widthIn(labels.length) <= width) {
    Object.assign(legend, {
      titleOrient: "left",
      titlePadding: 10,
      columns: labels.length,
    });
    return title + widthIn(labels.length);
  }
  let columns = labels.length;
  while (columns > 1 && widthIn(columns) > width) columns--;
  const balanced = Math.ceil(labels.length / Math.ceil(labels.length / columns));
  columns = widthIn(balanced) <= width ? balanced : columns;
  Object.assign(legend, { titleOrient: "top", titlePadding: 4, columns });
  rewrap(legend, "title", width);
  return widthIn(columns);
}

/** Nudges labels along the top apart, and raises one that still does not fit. Returns their height. */
function fitTopLabels(rows: Row[], width: number): number {
  const ends: number[] = [];
  for (const row of [...rows].sort((a, b) => Number(a.share) - Number(b.share))) {
    const half = textWidth(String(row.label)) / 2;
    const wanted = Number(row.share) * width;
    const centre = Math.max(half - 10, Math.min(width - half + 4, wanted));
    let level = 0;
    while ((ends[level] ?? -Infinity) + 6 + half - centre > half / 3) level++;
    const placed = Math.max(centre, (ends[level] ?? -Infinity) + 6 + half);
    ends[level] = placed + half;
    Object.assign(row, { dx: Math.round(placed - wanted), dy: 0 - level * LINE_HEIGHT });
  }
  return ends.length * LINE_HEIGHT;
}

/** Wraps labels down the side, and pushes each below the one above. */
function fitSideLabels(rows: Row[], width: number, height: number): void {
  let floor = -Infinity;
  for (const row of [...rows].sort((a, b) => Number(b.share) - Number(a.share))) {
    const lines = wrap(String(row.label), Math.max(60, 0.2 * width));
    const wanted = (1 - Number(row.share)) * height;
    const first = Math.max(floor, wanted - ((lines.length - 1) * LINE_HEIGHT) / 2);
    floor = first + lines.length * LINE_HEIGHT;
    Object.assign(row, { text: lines.join("\n"), dy: Math.round(first - wanted) });
  }
}

/** Readies a layer of labels to be moved: each row learns how far along the axis it lies. */
function movable(layer: Spec, plots: Plot[], channel: Channel): Row[] {
  const rows = (objectIn(layer.data).values ?? []) as Row[];
  if (
    plots.length > 0 &&
    axisOf(plots, channel).field !== undefined &&
    rows.some((row) => !("share" in row))
  ) {
    const axis = axisOf(plots, channel);
    const { type, reverse } = objectIn(axis.scale);
    const scaled = type === "log" ? Math.log : Number;
    const places = rows.map(({ place }) => Number(place));
    const [low, high] = reachOf(plots, channel, places).map((end) => scaled(end));
    const flipped = channel === "y" && (isCategory(axis) || reverse);
    for (const row of rows) {
      const share = (scaled(Number(row.place)) - low) / (high - low || 1);
      Object.assign(row, {
        share: Number((flipped ? 1 - share : share).toFixed(4)),
        text: row.label,
        dx: 0,
        dy: 0,
      });
    }
    layer.mark = {
      ...markOf(layer),
      dx: { expr: "datum.dx" },
      dy: { expr: "datum.dy" },
      lineBreak: "\n",
    };
    encodingOf(layer).text = { field: "text" };
  }
  return rows;
}

export function fitTitle(view: Spec, width: number): void {
  rewrap(view, "title", width, 12, true);
  rewrap(view.title, "text", width, 12, true);
  rewrap(view.title, "subtitle", width);
}

/**
 * Fits the titles, legends and labels of one view, whose plotting area has this size. Its facets
 * together are `span` wide.
 */
export function fitText(view: Spec, root: Spec, width: number, height: number, span = width): void {
  fitTitle(view, span);
  const plots = plotsOf(view, root);
  const legends: { legend: Spec; named: Labels; twins: Spec[] }[] = [];
  let headroom = 0;
  for (const layer of allViews(view)) {
    const encoding = encodingOf(layer);
    for (const [channel, length] of [
      ["x", span > width ? width + 5 : width + 20],
      ["y", height + 20],
    ] as const) {
      const axis = encoding[channel]?.axis;
      for (const owner of [encoding[channel], axis]) rewrap(owner, "title", length);
      if (!isRecord(axis) || axis.style !== CATEGORIES) continue;
      const named = labelsOf(axis, distinct(plots.flatMap((plot) => valuesOn(plot, channel))));
      if (named) fitCategories(axis, named, channel, width, height);
    }
    const side = encoding.y?.axis;
    if (isRecord(side) && typeof side.tickCount === "number" && side.values === undefined) {
      side.tickCount = Math.min(side.tickCount, Math.max(2, Math.floor(height / 20)));
    }
    const colour = encoding.color ?? encoding.fill;
    const legend = objectIn(colour?.legend);
    if (legend.titleOrient === "right") {
      legend.gradientLength = height;
      legend.title ??= colour?.title;
      rewrap(legend, "title", height);
    } else if (colour && (legend.orient === "top" || hasStyle(layer, KEY))) {
      const { domain } = objectIn(colour.scale);
      const own = plots
        .filter((plot) => plot.view === layer)
        .flatMap((plot) => valuesOn(plot, "color"));
      const named = labelsOf(legend, Array.isArray(domain) ? domain : own);
      if (colour.title) legend.title ??= colour.title;
      // The legends that Vega-Lite merges with this one must say the same.
      const twins = allViews(layer)
        .flatMap((inner) => [encodingOf(inner).strokeDash, encodingOf(inner).shape])
        .flatMap((twin) => (twin?.legend && twin.field === colour.field ? [twin] : []));
      // Vega-Lite 5 merges them only if their domains are written alike.
      if (
        named &&
        twins.length > 0 &&
        plots.filter((plot) => valuesOn(plot, "color").length > 0).length === 1
      )
        for (const one of [colour, ...twins])
          one.scale = { domain: named.values, ...objectIn(one.scale) };
      if (named) legends.push({ legend, named, twins });
    }
    if (hasStyle(layer, TOP_LABELS)) headroom = fitTopLabels(movable(layer, plots, "x"), width);
    if (!hasStyle(layer, SIDE_LABELS)) continue;
    const rows = movable(layer, plots, "y");
    fitSideLabels(rows, width, height);
    for (const ramp of plots.map((plot) => objectIn(plot.encoding.color?.legend)))
      if (ramp.titleOrient === "right")
        ramp.offset = 12 + Math.ceil(widest(rows.flatMap(({ text }) => String(text).split("\n"))));
  }
  // A second key goes under the chart if there is no room for it beside the first.
  const keyed = allViews(view).some((layer) => hasStyle(layer, KEY));
  let room = span;
  for (const [index, { legend, named, twins }] of legends.entries()) {
    // Charts layered by hand share one legend, of which each knows only a part.
    if (keyed || legends.length === 1) room -= fitLegend(legend, named, span) + 8 * index;
    const above = index === 0 || room >= 0;
    Object.assign(legend, {
      orient: above ? "top" : "bottom",
      direction: "horizontal",
      offset: 8 + (above ? headroom : 0),
    });
    for (const twin of twins) twin.legend = { ...legend };
  }
}
