import { mean, quantileSorted } from "d3-array";
import { quote } from "../../support/checks.js";
import { roundSignificant } from "../../support/rounding.js";
import { groupRows } from "../rows.js";
import { DRAWING } from "../spec.js";
import type { Row, Spec } from "../spec.js";
import { INK } from "../theme.js";
import { aliasOf } from "./aliases.js";
import { colour, field, plot, position, stated } from "./encoding.js";
import type { AnyOptions } from "./options.js";
import { OUTLINE } from "./side-by-side.js";

const OUTLINE_POINTS = 60;

const quantile = (sorted: number[], share: number): number => quantileSorted(sorted, share) ?? NaN;

/** Tukey's box: each whisker ends at the last value within 1.5 interquartile ranges of the box. */
function box(sorted: number[]): Record<string, number> {
  const [lowerQuartile, median, upperQuartile] = [0.25, 0.5, 0.75].map((p) => quantile(sorted, p));
  const fence = 1.5 * (upperQuartile - lowerQuartile);
  const summary = {
    samples: sorted.length,
    sampleMean: mean(sorted) ?? NaN,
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
function outline(sorted: number[], [low, high]: number[]): { place: number; width: number }[] {
  const [first, last] = [sorted[0], sorted[sorted.length - 1]];
  const [from, to] = [Math.max(low, first), Math.min(high, last)];
  if (!(from < to)) return [];
  const centre = mean(sorted) ?? NaN;
  const deviation = Math.sqrt(mean(sorted, (value) => (value - centre) ** 2) ?? 0);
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

function marks(outlines: Row[], { x, label, series }: AnyOptions): Spec[] {
  const span = (low: string, high: string): Spec => ({
    y: field(low),
    y2: field(high),
    color: { value: INK },
  });
  const body = {
    data: { values: outlines },
    // The outline runs up one side and down the other.
    transform: [
      { flatten: ["__place", "__width"] },
      { window: [{ op: "row_number", as: "__step" }] },
      { calculate: "[-1, 1]", as: "__side" },
      { flatten: ["__side"] },
      { calculate: "datum.__side * datum.__step", as: "__order" },
    ],
    mark: stated({
      type: "line",
      style: [DRAWING, OUTLINE],
      filled: true,
      opacity: 0.45,
      description: series && label,
    }),
    encoding: {
      y: field("__place"),
      order: { field: "__order", type: "quantitative" },
      detail: { ...field(x), type: "nominal" },
    },
  };
  const box = {
    type: "bar",
    orient: "vertical",
    size: 10,
    stroke: INK,
    tooltip: { content: "data" },
  };
  return [
    body,
    { mark: "rule", encoding: span("lowerWhisker", "upperWhisker") },
    {
      mark: box,
      encoding: { ...span("lowerQuartile", "upperQuartile"), color: { value: "white" } },
    },
    {
      mark: { type: "tick", orient: "horizontal", size: 10, thickness: 1.6, opacity: 1 },
      encoding: { color: { value: INK } },
    },
  ];
}

/** Violins with boxes. Only their summaries are kept, however many the samples. */
export function violins(samples: Row[], options: AnyOptions): Spec {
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
  const outlines = groupRows(samples, fields).map((group) => {
    const names = Object.fromEntries(
      Object.entries(group[0]).filter(
        ([name]) => fields.includes(name) || fields.includes(aliasOf(name)),
      ),
    );
    const sorted = group.map((row) => row[options.y] as number).sort((a, b) => a - b);
    rows.push({ ...names, ...box(sorted) });
    const points = outline(
      sorted.map((value) => forward(value)),
      limits,
    );
    return {
      ...names,
      __place: points.map(({ place }) => roundSignificant(back(place), 6)),
      __width: points.map(({ width }) => width),
    };
  });
  const encoding = {
    x: position("x", rows, options, { role: "place" }),
    y: { ...position("y", samples, options), field: "median" },
    color: colour(rows, options, { symbolType: "square", symbolOpacity: 1, symbolStrokeWidth: 0 }),
  };
  return plot(rows, [], encoding, marks(outlines, options));
}
