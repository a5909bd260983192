import { distinct } from "../rows.js";
import { DRAWING } from "../spec.js";
import type { Row, Spec } from "../spec.js";
import { COLOURS, MUTED } from "../theme.js";
import { shareOf } from "./axis.js";
import { at } from "./part.js";
import type { Canvas, Channel, Part } from "./part.js";

/** The styles of labels along the top and the side, which are placed when the chart is laid out. */
export const TOP_LABELS = "queuebook-top-labels";
export const SIDE_LABELS = "queuebook-side-labels";

const CHANNELS = ["x", "y"] as const;
const SHADES = ["#777777", COLOURS[5], COLOURS[1], COLOURS[2], COLOURS[4]];

interface Stretch extends Row {
  from: number;
  to: number;
  label: string;
}

function unique(stretches: Stretch[]): Stretch[] {
  return [...new Map(stretches.map((stretch) => [JSON.stringify(stretch), stretch])).values()];
}

function regionsOn(channel: Channel, parts: Part[], canvas: Canvas): Stretch[] {
  const [low, high] = canvas[channel].domain;
  const regions = parts
    .flatMap(({ options }) => options.regions ?? [])
    .filter(({ axis = "x" }) => axis === channel)
    .map(({ from, to, label = "" }) => ({
      from: Math.max(low, from),
      to: Math.min(high, to),
      label,
    }));
  return unique(regions.filter(({ from, to }) => from < to));
}

function rulesOn(channel: Channel, parts: Part[], canvas: Canvas): Stretch[] {
  const [low, high] = canvas[channel].domain;
  const rules = parts
    .flatMap(({ options }) => options.rules ?? [])
    .map(({ [channel]: place = NaN, label = "" }) => ({ from: place, to: place, label }));
  return unique(rules.filter(({ from }) => from >= low && from <= high));
}

/** The layers that shade regions, under the data. Regions with one label share a shade. */
export function regionLayers(parts: Part[], canvas: Canvas): Spec[] {
  return CHANNELS.flatMap((channel) => {
    const regions = regionsOn(channel, parts, canvas);
    if (regions.length === 0) return [];
    const labels = distinct(regions.map(({ label }) => label));
    const values = regions.map(({ from, to, label }) => ({
      from,
      to,
      shade: SHADES[labels.indexOf(label) % SHADES.length],
    }));
    return {
      data: { values },
      // The outline keeps neighbouring regions apart in greyscale.
      mark: {
        type: "rect",
        style: DRAWING,
        fillOpacity: 0.16,
        stroke: "#bbbbbb",
        strokeWidth: 0.5,
      },
      encoding: {
        [channel]: at("from"),
        [`${channel}2`]: { field: "to" },
        color: { field: "shade", type: "nominal", scale: null },
      },
    };
  });
}

/** The layers that draw rules, and the labels of rules and regions, over the data. */
export function ruleLayers(parts: Part[], canvas: Canvas): Spec[] {
  const onCells = parts.some(({ kind }) => kind === "cell");
  return CHANNELS.flatMap((channel) => {
    const rules = rulesOn(channel, parts, canvas);
    const layers: Spec[] = [];
    if (rules.length > 0) {
      layers.push({
        data: { values: rules.map(({ from }) => ({ place: from })) },
        mark: { type: "rule", style: DRAWING, color: MUTED, strokeDash: onCells ? [] : [4, 3] },
        encoding: { [channel]: at("place") },
      });
    }
    // A label that recurs, as on every night of a week, is written once.
    const regions = regionsOn(channel, parts, canvas).filter(
      ({ label }, index, all) => all.findIndex((other) => other.label === label) === index,
    );
    const labelled = [...regions, ...rules].filter(({ label }) => label !== "");
    if (labelled.length > 0) layers.push(labelLayer(channel, labelled, canvas));
    return layers;
  });
}

/** Labels stand outside the plotting area, above it or to its right, where no data can cross them. */
function labelLayer(channel: Channel, stretches: Stretch[], canvas: Canvas): Spec {
  const axis = canvas[channel];
  const values = stretches.map(({ from, to, label }) => {
    const place = axis.log ? Math.sqrt(from) * Math.sqrt(to) : (from + to) / 2;
    return { label, place, share: shareOf(axis, place), text: label, dx: 0, dy: 0 };
  });
  const offsets = {
    dx: { expr: "datum.dx" },
    dy: { expr: "datum.dy" },
    lineBreak: "\n",
    color: MUTED,
  };
  const text = { field: "text", type: "nominal" };
  if (channel === "x") {
    return {
      data: { values },
      mark: {
        type: "text",
        style: [DRAWING, TOP_LABELS],
        baseline: "bottom",
        yOffset: -3,
        ...offsets,
      },
      encoding: { x: at("place"), y: { value: 0 }, text },
    };
  }
  return {
    data: { values },
    mark: { type: "text", style: [DRAWING, SIDE_LABELS], align: "left", xOffset: 4, ...offsets },
    encoding: { x: { value: "width" }, y: at("place"), text },
  };
}
