import type { Spec } from "../spec.js";
import { within } from "./axis.js";
import { isText, readChart, valuesOf } from "./input.js";
import { entryExpression } from "./key.js";
import type { AnyOptions } from "./options.js";
import { at, calculate, column, tooltip } from "./part.js";
import type { Canvas, Channel, Part } from "./part.js";
import { thinLines } from "./thinning.js";

/** The style of unseen points that give a line its tooltips. A static image leaves them out. */
export const HOVER = "queuebook-hover";
export const SERIES_OPTIONS = ["series", "seriesTitle", "label"];

function onCanvas(canvas: Canvas): Spec {
  return { filter: `${within(canvas.x, "datum.__x")} && ${within(canvas.y, "datum.__y")}` };
}

function pathLayers(part: Part, canvas: Canvas): Spec[] {
  const { band, step, group } = part.options;
  const clip = canvas.x.cropped || canvas.y.cropped;
  const shape = { ...(clip && { clip }), ...(step && { interpolate: "step-after" }) };
  const shared = {
    x: at("__x"),
    color: canvas.key.colour(part),
    ...(group !== undefined && { detail: { field: "__group", type: "nominal" } }),
  };
  const layers: Spec[] = [];
  if (band) {
    layers.push({
      transform: calculate({ __low: canvas.y.clamped(band[0]), __high: canvas.y.clamped(band[1]) }),
      mark: { type: "area", orient: "vertical", opacity: 0.22, ...shape },
      encoding: { ...shared, y: { ...at("__low"), stack: null }, y2: { field: "__high" } },
    });
  }
  if (part.kind === "line") {
    layers.push({
      mark: {
        type: "line",
        orient: canvas.y.categories ? "horizontal" : "vertical",
        ...shape,
        ...(group !== undefined && { strokeWidth: 0.9, opacity: 0.7 }),
      },
      encoding: { ...shared, y: at("__y"), strokeDash: canvas.key.dash(part) },
    });
  }
  return layers;
}

/** Error bars along `channel`, at the positions in `__x` or `__y` on the other axis. */
export function errorBarLayers(part: Part, canvas: Canvas, channel: Channel, color: Spec): Spec[] {
  const { errorBars } = part.options;
  if (!errorBars) return [];
  const across = channel === "y" ? "x" : "y";
  const [low, high] = errorBars.map((field) => canvas[channel].clamped(field));
  const shared = { [across]: at(`__${across}`), color };
  const cap = {
    type: "tick",
    size: 6,
    thickness: 1,
    opacity: 1,
    orient: channel === "y" ? "horizontal" : "vertical",
  };
  return [
    {
      transform: [
        { filter: within(canvas[across], `datum.__${across}`) },
        ...calculate({ __low: low, __high: high }),
      ],
      layer: [
        {
          mark: "rule",
          encoding: { ...shared, [channel]: at("__low"), [`${channel}2`]: { field: "__high" } },
        },
        ...["__low", "__high"].map((end) => ({
          mark: cap,
          encoding: { ...shared, [channel]: at(end) },
        })),
      ],
    },
  ];
}

/** Writes ∞ at the end of the axis, wherever a value is infinite. */
export function infinityLayers(part: Part, canvas: Canvas, channel: Channel): Spec[] {
  const field = part.options[channel];
  const across = channel === "y" ? "x" : "y";
  const inward = (sign: number): Spec => (channel === "y" ? { dy: 6 * sign } : { dx: -9 * sign });
  return [1, -1]
    .filter((sign) => part.rows.some((row) => row[field] === sign * Infinity))
    .map((sign) => ({
      transform: [
        {
          filter: `${column(field)} === ${sign} / 0 && ${within(canvas[across], `datum.__${across}`)}`,
        },
      ],
      mark: { type: "text", text: sign > 0 ? "∞" : "−∞", fontSize: 15, ...inward(sign) },
      encoding: {
        [across]: at(`__${across}`),
        [channel]: { datum: canvas[channel].domain[sign > 0 ? 1 : 0], type: "quantitative" },
        color: canvas.key.colour(part),
      },
    }));
}

function pointLayer(part: Part, canvas: Canvas): Spec {
  const seen = part.kind === "point" || part.options.points;
  const size = part.rows.length > 300 && !part.options.slider ? 12 : 36;
  const look = seen ? { size, opacity: 1 } : { size: 80, opacity: 0, style: HOVER };
  return {
    transform: [onCanvas(canvas)],
    mark: { type: "point", filled: true, ...look, tooltip: tooltip(part, canvas) },
    encoding: {
      x: at("__x"),
      y: at("__y"),
      ...(seen && { color: canvas.key.colour(part), shape: canvas.key.marker(part) }),
    },
  };
}

function draw(part: Part, canvas: Canvas, along: Channel): Spec[] {
  const { group } = part.options;
  const positions = {
    __entry: entryExpression(part),
    __x: canvas.slot(part, "x").centre,
    __y: canvas.slot(part, "y").centre,
    ...(group !== undefined && { __group: column(group) }),
  };
  const layer = [
    ...pathLayers(part, canvas),
    ...errorBarLayers(part, canvas, along, canvas.key.colour(part)),
    pointLayer(part, canvas),
    ...infinityLayers(part, canvas, along),
  ];
  return [
    {
      data: { values: part.rows },
      transform: [...canvas.select(part), ...calculate(positions)],
      layer,
    },
  ];
}

/** The part for a line chart or a point chart. */
export function linePart(kind: "line" | "point", data: unknown, options: AnyOptions): Part {
  const extra = kind === "line" ? ["points", "step", "group", "thin"] : [];
  const all = readChart(`${kind}Chart`, data, options, [
    ...SERIES_OPTIONS,
    "band",
    "errorBars",
    ...extra,
  ]);
  const { x, y, band = [], errorBars = [] } = options;
  const along = isText(all, y) && !isText(all, x) ? "x" : "y";
  const bare = kind === "line" && !options.points && !options.errorBars;
  const thin = bare && options.thin !== false && !isText(all, x) && !isText(all, y);
  const rows = thin ? thinLines(all, options) : all;
  // A cropped x axis hides some rows, and the y axis need not reach those.
  const [left, right] = options.xDomain ?? [-Infinity, Infinity];
  const visible = all.filter((row) => !((row[x] as number) < left || (row[x] as number) > right));
  const reach = { x: valuesOf(rows, [x]), y: valuesOf(options.xDomain ? visible : rows, [y]) };
  reach[along] = reach[along].concat(
    valuesOf(options.xDomain ? visible : rows, [...band, ...errorBars]),
  );
  const part: Part = { kind, options, rows, reach, draw: (canvas) => draw(part, canvas, along) };
  return part;
}
