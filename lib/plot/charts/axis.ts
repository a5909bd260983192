import { quote } from "../../support/checks.js";
import { roundSignificant } from "../../support/rounding.js";
import { valueText } from "../../support/number-text.js";
import { distinct, extent } from "../rows.js";
import type { Spec } from "../spec.js";
import { fitDomain, isNumber } from "./domain.js";
import { valuesOf } from "./input.js";
import { column, firstOption } from "./part.js";
import type { Channel, Part } from "./part.js";
import { clockTicks, listedTicks, logTicks, scientificTicks, tickProperties } from "./ticks.js";
import type { Domain } from "./ticks.js";

/** The style of an axis of categories, whose labels are wrapped to fit when it is laid out. */
export const CATEGORIES = "queuebook-categories";

/**
 * Every axis is numeric underneath, with categories at 0, 1, 2, …, so that any kinds of chart can
 * be layered. Its domain is fixed, so that it holds still while a slider moves.
 */
export interface Axis {
  title: string;
  log: boolean;
  domain: Domain;
  /** Whether the caller chose the domain, so that marks may lie outside it. */
  cropped: boolean;
  categories?: string[];
  /** The least gap between the places where bars or violins stand. */
  spacing: number;
  /** An expression for the position of a row's value, or null if the axis cannot show it. */
  position(field: string): string;
  /** The same, with a value beyond the axis drawn at its end. */
  clamped(field: string): string;
  /** The `scale` and `axis` of the channel. */
  encoding: Spec;
}

/** The least gap between different values, in decades on a log axis, or 1 if there is none. */
function leastGap(values: number[], log: boolean): number {
  const sorted = distinct(log ? values.filter((value) => value > 0).map(Math.log10) : values);
  sorted.sort((a, b) => a - b);
  const gaps = sorted.slice(1).map((value, index) => value - sorted[index]);
  return gaps.length > 0 ? roundSignificant(extent(gaps)[0], 9) : 1;
}

function categoryAxis(channel: Channel, title: string, values: unknown[], grid: boolean): Axis {
  const present = distinct(values.filter((value) => value !== null));
  const categories = present.map(String);
  const position = (field: string): string =>
    `(isValid(${column(field)}) ? indexof(${JSON.stringify(categories)}, '' + ${column(field)}) : null)`;
  const domain: Domain = [-0.5, categories.length - 0.5];
  const axis = {
    title: title || null,
    style: CATEGORIES,
    ...listedTicks(categories.map((_, index) => index)),
    labelExpr: `${JSON.stringify(present.map(valueText))}[datum.value]`,
    labelFlush: false,
    labelOverlap: false,
    grid,
  };
  const scale = { domain, nice: false, zero: false, reverse: channel === "y" };
  const encoding = { scale, axis };
  return {
    title,
    log: false,
    domain,
    cropped: false,
    categories,
    spacing: 1,
    position,
    clamped: position,
    encoding,
  };
}

function tickOptions(channel: Channel, parts: Part[], domain: Domain, log: boolean): Spec {
  const format = firstOption(parts, `${channel}Format`);
  if (format === "clock" || format === "clockMinutes") {
    return tickProperties(clockTicks(domain, format === "clock" ? 60 : 1));
  }
  const tickCount = channel === "x" ? 7 : 6;
  if (format === "percent") {
    const labelExpr = "format(datum.value, '.6~p')";
    return log ? { ...listedTicks(logTicks(domain).values), labelExpr } : { tickCount, labelExpr };
  }
  const own = parts
    .flatMap(({ rows, options }) => valuesOf(rows, [options[channel]]))
    .filter(isNumber);
  const places = distinct(own).sort((a, b) => a - b);
  if (parts.some((part) => part.base === channel) && places.length <= 10) {
    return tickProperties({ values: places, labels: places.map(valueText) });
  }
  if (log) return tickProperties(logTicks(domain));
  const size = Math.max(-domain[0], domain[1]);
  if (size >= 1e7 || size < 1e-4) return tickProperties(scientificTicks(domain));
  // Vega honours tickMinStep only roughly, so a short run of counts has its ticks listed.
  if (
    own.every(Number.isInteger) &&
    places.length > 1 &&
    domain[1] - domain[0] <= (channel === "x" ? 10 : 7)
  ) {
    const first = Math.ceil(domain[0]);
    const length = Math.floor(domain[1]) - first + 1;
    const values = Array.from({ length }, (_, index) => first + index);
    return tickProperties({ values, labels: values.map(valueText) });
  }
  return { tickCount };
}

/** The axis that `parts` share. */
export function buildAxis(channel: Channel, parts: Part[]): Axis {
  const title = firstOption(parts, `${channel}Title`) ?? parts[0].options[channel];
  const log = firstOption(parts, `${channel}Scale`) === "log";
  const chosen = firstOption(parts, `${channel}Domain`);
  const reach = parts.flatMap((part) => part.reach[channel]);
  const word = reach.find((value) => value !== null && typeof value !== "number");
  if (word !== undefined) {
    if (log || chosen) {
      throw new TypeError(
        `The ${channel} column holds the text ${quote(word)}; ${channel}${log ? "Scale" : "Domain"} needs numbers.`,
      );
    }
    return categoryAxis(
      channel,
      title,
      reach,
      channel === "y" && parts.every(({ kind }) => kind === "point"),
    );
  }
  const ruled = parts.flatMap(({ options }) => options.rules ?? []).map((rule) => rule[channel]);
  const values = [...reach, ...ruled].filter(isNumber).filter((value) => !log || value > 0);
  if (log && values.length === 0) {
    throw new RangeError(
      `${channel}Scale is "log", but no ${channel} value is finite and above 0.`,
    );
  }
  const standing = parts.filter((part) => part.base === channel);
  const spacing = leastGap(standing.flatMap((part) => part.reach[channel]).filter(isNumber), log);
  const fitted = chosen ?? fitDomain(channel, parts, values, { log, spacing });
  const domain = fitted.map((end) => roundSignificant(end)) as Domain;
  const cells = parts.some((part) => part.kind === "cell");
  const marked = parts.some(
    ({ kind, options }) => kind === "point" || options.points || options.errorBars,
  );
  const scale = {
    ...(log ? { type: "log" } : { zero: false }),
    domain,
    nice: false,
    ...(channel === "x" &&
      marked &&
      !cells &&
      !chosen &&
      parts.every((part) => !part.base) && { padding: 8 }),
    ...(channel === "y" && firstOption(parts, "matrix") && { reverse: true }),
  };
  const axis = {
    title: title || null,
    grid: standing.length === 0 && !cells,
    labelFlush: false,
    labelOverlap: "parity",
    ...tickOptions(channel, parts, domain, log),
  };
  return {
    title,
    log,
    domain,
    cropped: chosen !== undefined,
    spacing,
    position: (field) => (log ? `(${column(field)} > 0 ? ${column(field)} : null)` : column(field)),
    clamped: (field) =>
      `(isValid(${column(field)}) ? clamp(${column(field)}, ${domain[0]}, ${domain[1]}) : null)`,
    encoding: { scale, axis },
  };
}

/** An expression for the position `distance` further along the axis (in decades, if it is log). */
export function shifted(axis: Axis, position: string, distance: string | number): string {
  return axis.log ? `${position} * pow(10, ${distance})` : `${position} + ${distance}`;
}

/** How far along the axis a value lies, from 0 to 1. */
export function shareOf({ domain, log }: Axis, value: number): number {
  const [low, high, place] = [...domain, value].map((x) => (log ? Math.log(x) : x));
  return roundSignificant((place - low) / (high - low), 4);
}

/** An expression for whether a position lies on the axis. */
export function within({ domain }: Axis, position: string): string {
  return `isValid(${position}) && inrange(${position}, [${domain[0]}, ${domain[1]}])`;
}
