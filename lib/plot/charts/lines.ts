import { extent, max, min } from "d3-array";
import { isNumber, objectIn } from "../plots.js";
import { distinct, groupRows } from "../rows.js";
import type { Row, Spec } from "../spec.js";
import { DASHES } from "../theme.js";
import { alongWith, colour, field, gaps, plot, position, stated } from "./encoding.js";
import { isText, valuesOf } from "./input.js";
import { bandLayers, errorBarLayers, infinityLayers } from "./intervals.js";
import type { AnyOptions } from "./options.js";
import { thinLines } from "./thinning.js";

/** The style of unseen points that give a line its tooltips. A static image leaves them out. */
export const HOVER = "queuebook-hover";

/** A legend's symbol is a square, which must be this large to show a pattern of dashes. */
const LINE_SYMBOL = { symbolType: "stroke", symbolSize: 500, clipHeight: 11 };

/** The stretch of x that matters on a cropped axis: each line runs on to its next row outside. */
function visibleRange(
  rows: Row[],
  { x, xDomain, series, group, slider }: AnyOptions,
): number[] | undefined {
  if (!xDomain) return undefined;
  const [left, right] = xDomain;
  const ends = groupRows(rows, [series, group, slider?.field]).flatMap((line) => {
    const places = valuesOf(line, [x]).filter(isNumber);
    return [
      max(places.filter((place) => place <= left)) ?? left,
      min(places.filter((place) => place >= right)) ?? right,
    ];
  });
  const [low, high] = extent(ends) as number[];
  const hides = valuesOf(rows, [x]).some(
    (place) => isNumber(place) && (place < low || place > high),
  );
  return hides ? [low, high] : undefined;
}

/** Lines or points, with their bands and error bars. */
export function lines(kind: "line" | "point", all: Row[], options: AnyOptions): Spec {
  const { x, y, band = [], errorBars = [], step, group, series, label } = options;
  const along = isText(all, y) && !isText(all, x) ? "x" : "y";
  const dotted = kind === "point" || options.points === true;
  const marked = dotted || errorBars.length > 0;
  const thin = !marked && options.thin !== false && !isText(all, x) && !isText(all, y);
  const rows = thin ? thinLines(all, options) : all;
  const range = visibleRange(rows, options);
  const also = { [along]: [...band, ...errorBars] };
  const color = colour(rows, options, {
    ...(dotted ? { symbolSize: 50 } : LINE_SYMBOL),
    ...((band.length > 0 || errorBars.length > 0 || group) && { symbolOpacity: 1 }),
  });
  const encoding = {
    x: position("x", rows, options, { marked, also: also.x }),
    y: position("y", rows, options, { marked, also: also.y }),
    color,
    detail: group === undefined ? undefined : { ...field(group), type: "nominal" },
  };
  const patterns = DASHES.slice(0, distinct(valuesOf(rows, series ? [series] : [])).length);
  const dashes = {
    ...alongWith(color),
    scale: { ...objectIn(color?.scale), range: structuredClone(patterns) },
  };
  const description = series && label;
  const line = {
    mark: stated({
      type: "line",
      description,
      interpolate: step ? "step-after" : undefined,
      ...(group !== undefined && { strokeWidth: 0.9, opacity: 0.7 }),
      tooltip: dotted ? undefined : true,
    }),
    encoding: { strokeDash: dotted || !color?.field ? undefined : dashes },
  };
  const size = rows.length > 300 && !options.slider ? 12 : 36;
  const points = {
    mark: stated({ type: "point", description, filled: true, size, opacity: 1, tooltip: true }),
    encoding: { shape: alongWith(color) },
  };
  const transform = [
    ...(range ? [{ filter: { ...field(x), range } }] : []),
    ...gaps(rows, options),
  ];
  return plot(rows, transform, encoding, [
    ...bandLayers(rows, options, along),
    ...(kind === "line" ? [line] : []),
    ...errorBarLayers(rows, options, along),
    ...(dotted ? [points] : []),
    ...infinityLayers(rows, options, along),
  ]);
}
