import { quote } from "../../support/checks.js";
import { roundSignificant } from "../../support/rounding.js";
import { groupRows } from "../rows.js";
import { DRAWING } from "../spec.js";
import type { Row, Spec } from "../spec.js";
import { INK } from "../theme.js";
import { shifted } from "./axis.js";
import { readChart, valuesOf } from "./input.js";
import { entryExpression } from "./key.js";
import { SERIES_OPTIONS } from "./lines.js";
import type { AnyOptions } from "./options.js";
import { at, calculate, column } from "./part.js";
import type { Canvas, Part } from "./part.js";

const OUTLINE_POINTS = 60;

/** The quantile of sorted values, by linear interpolation between them. */
function quantile(sorted: Float64Array, probability: number): number {
  const place = probability * (sorted.length - 1);
  const below = Math.floor(place);
  return sorted[below] + (place - below) * (sorted[Math.ceil(place)] - sorted[below]);
}

/** Tukey's box: each whisker ends at the last value within 1.5 interquartile ranges of the box. */
function box(sorted: Float64Array): Record<string, number> {
  const [lowerQuartile, median, upperQuartile] = [0.25, 0.5, 0.75].map((p) => quantile(sorted, p));
  const fence = 1.5 * (upperQuartile - lowerQuartile);
  const summary = {
    samples: sorted.length,
    sampleMean: sorted.reduce((sum, value) => sum + value, 0) / sorted.length,
    minimum: sorted[0],
    lowerWhisker: sorted.find((value) => value >= lowerQuartile - fence) ?? median,
    lowerQuartile,
    median,
    upperQuartile,
    upperWhisker: sorted.findLast((value) => value <= upperQuartile + fence) ?? median,
    maximum: sorted[sorted.length - 1],
  };
  return Object.fromEntries(
    Object.entries(summary).map(([name, value]) => [name, roundSignificant(value)]),
  );
}

/**
 * A Gaussian kernel density with Silverman's bandwidth, scaled to a peak of 1. It is reflected at
 * the ends of the sample, so that a density that is highest at zero is not rounded off there.
 */
function outline(sorted: Float64Array, [low, high]: number[]): { place: number; width: number }[] {
  const [first, last] = [sorted[0], sorted[sorted.length - 1]];
  const [from, to] = [Math.max(low, first), Math.min(high, last)];
  if (!(from < to)) return [];
  const mean = sorted.reduce((sum, value) => sum + value, 0) / sorted.length;
  const deviation = Math.sqrt(
    sorted.reduce((sum, value) => sum + (value - mean) ** 2, 0) / sorted.length,
  );
  const spread = Math.min(
    deviation,
    (quantile(sorted, 0.75) - quantile(sorted, 0.25)) / 1.34 || deviation,
  );
  const step = (to - from) / (OUTLINE_POINTS - 1);
  const bandwidth = Math.max(0.9 * spread * sorted.length ** -0.2, 0.6 * step);
  const kernel = (gap: number): number =>
    Math.abs(gap) < 5 * bandwidth ? Math.exp(-0.5 * (gap / bandwidth) ** 2) : 0;
  const places = Array.from({ length: OUTLINE_POINTS }, (_, index) => from + index * step);
  const densities = places.map((place) => {
    let sum = 0;
    for (const value of sorted)
      sum +=
        kernel(place - value) +
        kernel(place + value - 2 * first) +
        kernel(place + value - 2 * last);
    return sum;
  });
  const peak = Math.max(...densities) || 1;
  return places.map((place, index) => ({
    place,
    width: Number((densities[index] / peak).toFixed(3)),
  }));
}

function draw(part: Part, canvas: Canvas, outlines: Row[]): Spec[] {
  const { centre, width } = canvas.slot(part, "x");
  const placed = [
    ...canvas.select(part),
    ...calculate({ __entry: entryExpression(part), __x: centre }),
  ];
  const halfWidth = `${0.48 * width} * datum.__width`;
  const body = {
    data: { values: outlines },
    transform: [
      ...placed,
      ...calculate({
        __violin: column(part.options.x),
        __left: shifted(canvas.x, "datum.__x", `-${halfWidth}`),
        __right: shifted(canvas.x, "datum.__x", halfWidth),
      }),
    ],
    mark: { type: "area", style: DRAWING, orient: "horizontal", opacity: 0.45 },
    encoding: {
      x: { ...at("__left"), stack: null },
      x2: { field: "__right" },
      y: at("__place"),
      color: canvas.key.colour(part),
      detail: { field: "__violin", type: "nominal" },
    },
  };
  const levels = ["lowerWhisker", "lowerQuartile", "median", "upperQuartile", "upperWhisker"];
  const span = (low: string, high: string): Spec => ({
    x: at("__x"),
    y: at(`__${low}`),
    y2: { field: `__${high}` },
  });
  const tooltip = {
    expr: `{${["samples", "sampleMean", ...levels].map((name) => `${name}: datum.${name}`).join(", ")}}`,
  };
  const boxes = {
    data: { values: part.rows },
    transform: [
      ...placed,
      ...calculate(Object.fromEntries(levels.map((name) => [`__${name}`, canvas.y.clamped(name)]))),
    ],
    layer: [
      { mark: { type: "rule", color: INK }, encoding: span("lowerWhisker", "upperWhisker") },
      {
        mark: { type: "bar", orient: "vertical", size: 10, fill: "white", stroke: INK, tooltip },
        encoding: span("lowerQuartile", "upperQuartile"),
      },
      {
        mark: {
          type: "tick",
          orient: "horizontal",
          size: 10,
          thickness: 1.6,
          color: INK,
          opacity: 1,
        },
        encoding: { x: at("__x"), y: at("__median") },
      },
    ],
  };
  return [body, boxes];
}

/** The part for violins with boxes. Only their summaries are kept, however many the samples. */
export function violinPart(data: unknown, options: AnyOptions): Part {
  const samples = readChart("violinChart", data, options, SERIES_OPTIONS);
  const log = options.yScale === "log";
  const bad = samples.findIndex(
    ({ [options.y]: value }) => !Number.isFinite(value) || (log && (value as number) <= 0),
  );
  if (bad >= 0) {
    throw new RangeError(
      `In row ${bad} of the data for violinChart, ${options.y} is ${quote(samples[bad][options.y])}; ` +
        `a sample must be a finite number${log ? " above 0 on a log axis" : ""}.`,
    );
  }
  const fields = [options.slider?.field, options.series, options.x].filter(
    (field) => field !== undefined,
  );
  const [forward, back] = log ? [Math.log, Math.exp] : [Number, Number];
  const limits = options.yDomain?.map((end) => forward(end)) ?? [-Infinity, Infinity];
  const rows: Row[] = [];
  const outlines = groupRows(samples, fields).flatMap((group) => {
    const names = Object.fromEntries(fields.map((field) => [field, group[0][field]]));
    const sorted = Float64Array.from(group, (row) => row[options.y] as number).sort();
    rows.push({ ...names, ...box(sorted) });
    return outline(
      sorted.map((value) => forward(value)),
      limits,
    ).map(({ place, width }) => ({
      ...names,
      __place: roundSignificant(back(place), 6),
      __width: width,
    }));
  });
  const reach = { x: valuesOf(rows, [options.x]), y: valuesOf(rows, ["minimum", "maximum"]) };
  const part: Part = {
    kind: "violin",
    options,
    rows,
    reach,
    base: "x",
    draw: (canvas) => draw(part, canvas, outlines),
  };
  return part;
}
