/** Times, shares and lists as a planner writes them. */
import { MINUTES_A_DAY } from "./day.js";

export function clock(minutes: number): string {
  const whole = Math.round(minutes);
  return [Math.floor(whole / 60), whole % 60]
    .map((part) => String(part).padStart(2, "0"))
    .join(":");
}

/** A time within a shift, which may be the next morning's. */
export function shiftClock(minutes: number): string {
  return clock(minutes > MINUTES_A_DAY ? minutes - MINUTES_A_DAY : minutes);
}

export function span({ start, end }: { start: number; end: number }): string {
  return `${clock(start)}–${clock(end)}`;
}

export function figures(value: number, decimals = 0): string {
  return value.toLocaleString("en-GB", {
    minimumFractionDigits: decimals,
    maximumFractionDigits: decimals,
  });
}

export function percent(share: number, decimals = 0): string {
  return `${figures(100 * share, decimals)}%`;
}

/** "20 s", "3.5 min" or "2.1 h". */
export function duration(minutes: number): string {
  const [value, unit] =
    minutes < 1 ? [minutes * 60, "s"] : minutes < 120 ? [minutes, "min"] : [minutes / 60, "h"];
  return `${Number(value.toPrecision(3))} ${unit}`;
}

/** "a, b and c", cut short after `most`. */
export function listed(items: readonly string[], most = 8): string {
  const shown =
    items.length > most
      ? [...items.slice(0, most - 1), `${figures(items.length - most + 1)} more`]
      : items;
  return shown.length < 2 ? shown.join("") : `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}`;
}
