/** Turns a chart's options into Vega-Lite's channels. */
import { extent, range } from "d3-array";
import { isRecord, quote } from "../../support/checks.js";
import { roundSignificant } from "../../support/rounding.js";
import { datum, fieldFor, isNumber } from "../plots.js";
import type { Channel, Domain } from "../plots.js";
import { distinct } from "../rows.js";
import type { Row, Spec } from "../spec.js";
import { isText, valuesOf } from "./input.js";
import type { AnyOptions } from "./options.js";

/** The style of an axis of categories, whose labels are wrapped to fit when it is laid out. */
export const CATEGORIES = "queuebook-categories";

/** An object without the properties that are undefined or empty, which would only lengthen a spec. */
export function stated(properties: Spec): Spec {
  const isEmpty = (value: unknown): boolean =>
    value === undefined ||
    (typeof value === "object" && value !== null && Object.keys(value).length === 0);
  return Object.fromEntries(Object.entries(properties).filter(([, value]) => !isEmpty(value)));
}

export const field = (column: string): Spec => ({ field: fieldFor(column) });

/** The style of an axis whose ticks were given. */
export const CHOSEN_TICKS = "queuebook-ticks";

/** Ticks at round times of day, on an axis whose style is "clock" or "clockMinutes". */
export function clockAxis(style: string, [low, high]: Domain): Spec {
  const unit = style === "clock" ? 60 : 1;
  const span = (high - low) * unit;
  const step =
    [1, 2, 5, 10, 15, 30, 60, 120, 180, 240, 360, 720].find((minutes) => span / minutes <= 7) ??
    1440 * Math.ceil(span / 1440 / 7);
  const values = range(Math.ceil((low * unit) / step - 1e-9), (high * unit) / step + 1e-9).map(
    (count) => roundSignificant((count * step) / unit),
  );
  const day = 1440 / unit;
  const midnight =
    span > 1440
      ? `datum.value % ${day} === 0 ? 'Day ' + (datum.value / ${day} + 1)`
      : `datum.value === ${day} ? '24:00'`;
  const labelExpr = `${midnight} : utcFormat(round(datum.value * ${unit}) * 60000, '%H:%M')`;
  // Vega drops every second tick of a list that is longer than its tickCount.
  return { style, values, tickCount: values.length, labelExpr };
}

/** What a kind of chart wants of an axis. */
export interface Placing {
  /** The columns along the axis, besides its own. */
  also?: readonly string[];
  /** "length" for the lengths of bars, "place" for where they stand, "cell" for a heat map. */
  role?: "length" | "place" | "cell";
  /** Whether markers need room at the ends. */
  marked?: boolean;
}

function scaleFor(channel: Channel, values: number[], log: boolean, placing: Placing): Spec {
  const { role, marked } = placing;
  const [low = 0, high = 0] = extent(values);
  const zero = log ? undefined : false;
  if (role === "cell") return { zero, nice: false };
  if (role === "length") return log ? { nice: false, padding: 12 } : {};
  if (log || role === "place" || channel === "x")
    return { zero, nice: false, padding: marked || role || channel === "y" ? 8 : undefined };
  // Zero is shown unless it would squeeze the data.
  return low >= 0 && low <= 0.3 * high ? {} : { zero };
}

/** The definition of the x or the y channel. */
export function position(
  channel: Channel,
  rows: Row[],
  options: AnyOptions,
  placing: Placing = {},
): Spec {
  const column = options[channel];
  const log = options[`${channel}Scale`] === "log";
  const domain = options[`${channel}Domain`]?.slice();
  const ticks = options[`${channel}Ticks`];
  const format = options[`${channel}Format`];
  const title = (options[`${channel}Title`] ?? column) || null;
  if (isText(rows, column)) {
    if (log || domain || ticks) {
      const word = valuesOf(rows, [column]).find((value) => value !== null && !isNumber(value));
      throw new TypeError(
        `The ${channel} column holds the text ${quote(word)}; ${channel}${log ? "Scale" : domain ? "Domain" : "Ticks"} needs numbers.`,
      );
    }
    const grid = (channel === "y" && placing.marked) || undefined;
    const axis = stated({ style: CATEGORIES, labelAngle: 0, grid });
    return { ...field(column), type: "nominal", title, sort: null, axis };
  }
  const values = valuesOf(rows, [column, ...(placing.also ?? [])])
    .filter(isNumber)
    .filter((value) => !log || value > 0);
  if (log && values.length === 0) {
    throw new RangeError(
      `${channel}Scale is "log", but no ${channel} value is finite and above 0.`,
    );
  }
  const places = distinct(valuesOf(rows, [column]).filter(isNumber)).sort((a, b) => a - b);
  const counts = !log && !format && places.length > 1 && places.every(Number.isInteger);
  const consecutive = counts && places[places.length - 1] - places[0] < places.length;
  const listed = placing.role === "place" && places.length <= 10 && !consecutive && !format;
  const axis = stated({
    grid: placing.role === "place" || placing.role === "cell" ? false : undefined,
    tickMinStep: counts && !listed ? 1 : undefined,
    ...(listed && { values: places, tickCount: places.length, format: ".6~r" }),
    ...(format === "percent" && { format: ".6~p" }),
    ...(format?.startsWith("clock") && { style: format }),
  });
  if (ticks) {
    const values = distinct(ticks.map((tick) => roundSignificant(tick))).sort((a, b) => a - b);
    const style = [axis.style ?? [], CHOSEN_TICKS].flat();
    Object.assign(axis, { style, values, tickCount: Math.max(1, values.length) });
    delete axis.tickMinStep;
  }
  const scale = stated({
    type: log ? "log" : undefined,
    // Another layer's defaults would widen even a fixed domain.
    ...(domain
      ? { domain, zero: log ? undefined : false, nice: false }
      : scaleFor(channel, values, log, placing)),
    // Room for the sign ∞, above the axis.
    rangeMax: channel === "y" && rows.some((row) => row[column] === Infinity) ? 14 : undefined,
    reverse: (channel === "y" && options.matrix) || undefined,
  });
  return { ...field(column), type: "quantitative", title, ...stated({ scale, axis }) };
}

/** The channel that names a chart's series, or the whole chart if it has only a label. */
export function colour(rows: Row[], options: AnyOptions, legend: Spec = {}): Spec | undefined {
  const { series, seriesTitle, label, slider } = options;
  const above = { orient: "top", ...legend };
  if (series === undefined)
    return label ? { datum: label, title: seriesTitle || null, legend: above } : undefined;
  const values = distinct(valuesOf(rows, [series]));
  // Words explain themselves, but bare numbers need a title.
  const title = (seriesTitle ?? (values.some(isNumber) ? series : "")) || null;
  // A series keeps its colour even if the slider hides another.
  const order = slider ? { scale: { domain: values } } : { sort: null };
  return { ...field(series), type: "nominal", ...order, title, legend: above };
}

/** The dash or the marker that goes with a colour. Vega-Lite merges their legends. */
export function alongWith(color: Spec | undefined): Spec | undefined {
  return color?.field === undefined ? undefined : structuredClone(color);
}

/** Whether an axis can show a value, as a test and as a Vega expression. */
export function showable(log: boolean): {
  has(value: unknown): boolean;
  test(column: string): string;
} {
  return {
    has: (value) => typeof value !== "number" || (isNumber(value) && (!log || value > 0)),
    test: (column) => `isFinite(${datum(column)})${log ? ` && ${datum(column)} > 0` : ""}`,
  };
}

/** Transforms that leave a gap for each value that the axes cannot show, if there is any. */
export function gaps(rows: Row[], options: AnyOptions): Spec[] {
  return (["x", "y"] as const).flatMap((channel) => {
    const column = options[channel];
    const { has, test } = showable(options[`${channel}Scale`] === "log");
    if (isText(rows, column))
      return rows.some((row) => row[column] === null)
        ? { filter: `isValid(${datum(column)})` }
        : [];
    if (rows.every((row) => has(row[column]))) return [];
    return { calculate: `${test(column)} ? ${datum(column)} : null`, as: column };
  });
}

/** One table drawn by some marks: a single view if there is one mark, and layers otherwise. */
export function plot(rows: Row[], transform: Spec[], encoding: Spec, marks: Spec[]): Spec {
  const start = { data: { values: rows }, ...stated({ transform }) };
  const own = stated((marks[0].encoding ?? {}) as Spec);
  // The schema lets a constant colour have a legend only where layers share it.
  const labelled = isRecord(encoding.color) && "datum" in encoding.color;
  if (marks.length > 1 || labelled || Object.keys(own).some((channel) => encoding[channel])) {
    const layer = marks.map((view) =>
      stated({ ...view, encoding: stated({ ...(view.encoding as Spec) }) }),
    );
    return { ...start, encoding: stated(encoding), layer };
  }
  return { ...start, mark: marks[0].mark, encoding: { ...stated(encoding), ...own } };
}
