/** Chooses the ends of an axis when the caller has not. */
import { extent } from "../rows.js";
import type { Channel, Part } from "./part.js";
import { niceDomain } from "./ticks.js";
import type { Domain } from "./ticks.js";

export function isNumber(value: unknown): value is number {
  return typeof value === "number" && Number.isFinite(value);
}

/** The range from `low` to `high`, widened by shares of its length, in decades if `log`. */
function widened([low, high]: Domain, log: boolean, below: number, above: number): Domain {
  if (!log) return [low - below * (high - low), high + above * (high - low)];
  const decades = Math.log10(high) - Math.log10(low);
  return [
    Math.max(low / 10 ** (below * decades), 1e-323),
    Math.min(high * 10 ** (above * decades), 1.79e308),
  ];
}

/** The range of the values; or, if they are all the same, a range round them. */
function rangeOf(values: number[], log: boolean): Domain {
  const [low, high] = values.length > 0 ? extent(values) : [0, 0];
  if (high - low > 1e-9 * Math.abs(high)) return [low, high];
  if (log) return [low / 10, high * 10];
  return low === 0 ? [0, 1] : [low - Math.abs(low) / 2, high + Math.abs(high) / 2];
}

/** A domain that holds `values`. `spacing` is the least gap between bars or violins on the axis. */
export function fitDomain(
  channel: Channel,
  parts: Part[],
  values: number[],
  { log, spacing }: { log: boolean; spacing: number },
): Domain {
  const standing = parts
    .filter((part) => part.base === channel)
    .flatMap((part) => part.reach[channel]);
  const places = standing.filter(isNumber).filter((place) => !log || place > 0);
  if (places.length > 0) {
    const aside = (place: number, gap: number): number => (log ? place * 10 ** gap : place + gap);
    return extent([
      ...values,
      ...places.flatMap((place) => [-0.55, 0.55].map((gap) => aside(place, gap * spacing))),
    ]);
  }
  const has = (kind: Part["kind"]): boolean => parts.some((part) => part.kind === kind);
  const [low, high] = rangeOf(values, log);
  if (has("cell") || (channel === "x" && !has("bar"))) return [low, high];
  // Room for the sign ∞, clear of the greatest finite value.
  const room = parts.some(({ reach }) => reach[channel].includes(Infinity)) ? 0.1 : 0;
  if (log) return widened([has("bar") ? low / 2 : low, high], true, 0.03, room || 0.03);
  const fromZero = low > 0 && (has("bar") || low < 0.3 * high);
  return niceDomain(
    widened([fromZero ? 0 : low, has("bar") ? Math.max(high, 0) : high], false, 0, room),
  );
}
