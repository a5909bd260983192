/** Wraps and moves the text around a view, which Vega would let overlap or run off the page. */
import { SIDE_LABELS, TOP_LABELS } from "../charts/annotations.js";
import { CATEGORIES } from "../charts/axis.js";
import { KEY } from "../charts/legend.js";
import { allViews, hasStyle, isObject } from "../spec.js";
import type { Row, Spec } from "../spec.js";
import { textWidth, wrap } from "../text.js";
import { LINE_HEIGHT } from "../theme.js";

const LOOKUP = "[datum.value]";

/** Wraps `owner[property]`, if it is text. */
function rewrap(
  owner: unknown,
  property: string,
  width: number,
  size?: number,
  bold?: boolean,
): void {
  if (!isObject(owner)) return;
  const text = owner[property];
  if (typeof text !== "string" && !Array.isArray(text)) return;
  const lines = [text].flat().flatMap((line) => wrap(String(line), width, size, { bold }));
  owner[property] = lines.length > 1 ? lines : lines[0];
}

/** The labels in an expression of the form `["a", "b"][datum.value]`. */
function labelsOf(guide: Spec): string[] {
  const labels = JSON.parse(String(guide.labelExpr).slice(0, -LOOKUP.length)) as string[][];
  return labels.map((lines) => [lines].flat().join(" "));
}

function setLabels(guide: Spec, labels: string[][]): void {
  guide.labelExpr =
    JSON.stringify(labels.map((lines) => (lines.length > 1 ? lines : lines[0]))) + LOOKUP;
}

const widest = (lines: string[]): number => Math.max(0, ...lines.map((line) => textWidth(line)));

function fitCategories(axis: Spec, channel: string, width: number, height: number): void {
  const labels = labelsOf(axis);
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
    setLabels(axis, wrapped);
    // Vega centres the first line on the tick, not the whole label.
    axis.labelOffset = {
      expr:
        JSON.stringify(wrapped.map((lines) => (-(lines.length - 1) * LINE_HEIGHT) / 2)) + LOOKUP,
    };
    return;
  }
  const wrapped = labels.map((label) => wrap(label, room - 5));
  if (wrapped.every((lines) => widest(lines) <= room - 3 && lines.length <= 4))
    setLabels(axis, wrapped);
  else
    Object.assign(axis, {
      labelAngle: room < 1.6 * LINE_HEIGHT ? -90 : -40,
      labelAlign: "right",
      labelBaseline: "middle",
      labelPadding: 5,
    });
}

/** Gives a legend as many columns as fit, and returns the width that it takes. */
function fitLegend(legend: Spec, width: number): number {
  const symbol = Number(legend.labelOffset) > 8 ? 30 : 16;
  const labels = labelsOf(legend).map((label) => wrap(label, width - symbol));
  setLabels(legend, labels);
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

/** Fits the titles, legends and labels of one view, whose plotting area has this size. */
export function fitText(view: Spec, width: number, height: number): void {
  rewrap(view, "title", width, 12, true);
  rewrap(view.title, "text", width, 12, true);
  rewrap(view.title, "subtitle", width);
  const legends: Spec[] = [];
  let headroom = 0;
  for (const layer of allViews(view)) {
    const encoding = (isObject(layer.encoding) ? layer.encoding : {}) as Record<
      string,
      Spec | undefined
    >;
    for (const [channel, length] of [
      ["x", width + 20],
      ["y", height + 20],
    ] as const) {
      const axis = encoding[channel]?.axis;
      for (const owner of [encoding[channel], axis]) rewrap(owner, "title", length);
      if (isObject(axis) && axis.style === CATEGORIES) fitCategories(axis, channel, width, height);
    }
    const side = encoding.y?.axis;
    if (isObject(side) && typeof side.tickCount === "number" && side.values === undefined) {
      side.tickCount = Math.min(side.tickCount, Math.max(2, Math.floor(height / 20)));
    }
    const ramp = encoding.color?.legend;
    if (isObject(ramp) && ramp.titleOrient === "right") {
      ramp.gradientLength = height;
      rewrap(ramp, "title", height);
    }
    const rows = (isObject(layer.data) ? layer.data.values : []) as Row[];
    if (hasStyle(layer, KEY)) legends.push(encoding.fill?.legend as Spec);
    if (hasStyle(layer, TOP_LABELS)) headroom = fitTopLabels(rows, width);
    if (hasStyle(layer, SIDE_LABELS)) fitSideLabels(rows, width, height);
  }
  // A second legend goes under the chart if there is no room for it beside the first.
  let room = width;
  for (const [index, legend] of legends.entries()) {
    room -= fitLegend(legend, width) + 8 * index;
    const above = index === 0 || room >= 0;
    Object.assign(legend, { orient: above ? "top" : "bottom", offset: 8 + (above ? headroom : 0) });
  }
}
