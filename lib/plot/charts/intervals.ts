/** Bands, error bars and the sign ∞: what is drawn along the axis of values, beside the values. */
import { extent } from "d3-array";
import { columnOf, datum, encodingOf, isNumber, markOf, stepsOf } from "../plots.js";
import type { Channel, Plot } from "../plots.js";
import { allViews, children, DRAWING } from "../spec.js";
import type { Row, Spec } from "../spec.js";
import { field, showable, stated } from "./encoding.js";
import { valuesOf } from "./input.js";
import type { AnyOptions } from "./options.js";

/** The low (0) or high (1) end of an axis, in pixels. */
export function edge(channel: Channel, end: number): Spec {
  return { value: (channel === "x" ? [0, "width"] : ["height", 0])[end] };
}

/** Where rows stand, as a table of its own: JSON cannot hold the Infinity that picked them out. */
function placesOf(
  rows: Row[],
  { x, y, series, slider }: AnyOptions,
): { values: Row[]; format: Spec } {
  const kept = [x, y, series, slider?.field].filter((name) => name !== undefined);
  const isFinite = ([, value]: [string, unknown]): boolean =>
    typeof value !== "number" || isNumber(value);
  const values = rows.map((row) =>
    Object.fromEntries(kept.map((name): [string, unknown] => [name, row[name]]).filter(isFinite)),
  );
  // The format keeps it from being stored as CSV: Vega-Lite would not parse a column that its parent has.
  return { values, format: { type: "json" } };
}

/** The layer for a band. An edge that the axis cannot show is drawn at the farthest that it can. */
export function bandLayers(rows: Row[], options: AnyOptions, along: Channel): Spec[] {
  const { band, step } = options;
  if (!band) return [];
  const { has, test } = showable(options[`${along}Scale`] === "log");
  const ends =
    options[`${along}Domain`] ??
    extent(
      valuesOf(rows, [options[along], ...band])
        .filter(isNumber)
        .filter(has),
    );
  const transform = band.flatMap((column, end) => {
    if (rows.every((row) => has(row[column]))) return [];
    const value = datum(column);
    return {
      calculate: `!isValid(${value}) || ${test(column)} ? ${value} : ${ends[end]}`,
      as: column,
    };
  });
  const mark = stated({
    type: "area",
    orient: along === "y" ? "vertical" : "horizontal",
    opacity: 0.22,
    interpolate: step ? "step-after" : undefined,
  });
  const encoding = { [along]: field(band[0]), [`${along}2`]: field(band[1]) };
  return [{ ...stated({ transform }), mark, encoding }];
}

/** The layers for error bars. One whose end the axis cannot show runs to the edge, with no cap. */
export function errorBarLayers(
  rows: Row[],
  options: AnyOptions,
  along: Channel,
  color?: Spec,
): Spec[] {
  const { errorBars } = options;
  if (!errorBars) return [];
  const { has, test } = showable(options[`${along}Scale`] === "log");
  const open = errorBars.flatMap((column, end) => {
    if (rows.every((row) => has(row[column]))) return [];
    return { column, end };
  });
  const transform = open.map(({ column }) => ({
    calculate: `isValid(${datum(column)}) && ${test(column)} ? ${datum(column)} : ${datum(options[along])}`,
    as: column,
  }));
  const bars = {
    ...stated({ transform }),
    mark: {
      type: "errorbar",
      orient: along === "y" ? "vertical" : "horizontal",
      ticks: { size: 6 },
    },
    encoding: { [along]: field(errorBars[0]), [`${along}2`]: field(errorBars[1]), color },
  };
  return [
    bars,
    ...open.map(({ column, end }) => ({
      ...(rows.some((row) => Math.abs(Number(row[column])) === Infinity)
        ? {
            data: placesOf(
              rows.filter((row) => !has(row[column]) && has(row[options[along]])),
              options,
            ),
          }
        : { transform: [{ filter: `isValid(${datum(column)}) && !(${test(column)})` }] }),
      mark: { type: "rule", style: DRAWING },
      encoding: { [`${along}2`]: edge(along, end), color },
    })),
  ];
}

/** Draws a plot's band and error bars again, if they reach 0 on an axis that has become logarithmic. */
export function redrawIntervals(plot: Plot, along: Channel): void {
  const { view, rows, encoding } = plot;
  const [x = "", y = ""] = [encoding.x, encoding.y].map(columnOf);
  const options = { x, y, [`${along}Scale`]: "log" };
  view.layer = children(view).flatMap((inner) => {
    const own = encodingOf(inner);
    const ends = [own[along], own[`${along}2`]].flatMap((end) => columnOf(end) ?? []);
    const reachesZero = valuesOf(rows, ends).some((value) => isNumber(value) && value <= 0);
    const handled = stepsOf(inner).some(({ calculate }) => String(calculate).includes("> 0"));
    if (ends.length < 2 || !reachesZero || handled) return inner;
    const { type } = markOf(inner);
    if (type === "errorbar")
      return errorBarLayers(rows, { ...options, errorBars: ends }, along, own.color);
    if (type !== "area") return inner;
    return { ...bandLayers(rows, { ...options, band: ends }, along)[0], mark: inner.mark };
  });
  plot.marks = allViews(view).filter(({ mark }) => mark);
}

/** Writes ∞ at the end of the axis. */
export function infinityLayers(rows: Row[], options: AnyOptions, along: Channel): Spec[] {
  return [-Infinity, Infinity].flatMap((infinity, end) => {
    const data = placesOf(
      rows.filter((row) => row[options[along]] === infinity),
      options,
    );
    if (data.values.length === 0) return [];
    const inward = along === "y" ? { dy: end ? 6 : -6 } : { dx: end ? 9 : 12 };
    return {
      data,
      mark: { type: "text", style: DRAWING, text: end ? "∞" : "−∞", fontSize: 15, ...inward },
      encoding: { [along]: edge(along, end) },
    };
  });
}
