/** Days and wall-clock times, counted from the start of 1970 in no time zone. */

export const SECONDS_A_DAY = 86_400;
export const WEEKDAYS = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split(" ");

/** 0 for Monday. The first day of 1970 was a Thursday. */
export function weekdayOf(day: number): number {
  return (((day + 3) % 7) + 7) % 7;
}

export function isoDate(day: number): string {
  return new Date(day * SECONDS_A_DAY * 1000).toISOString().slice(0, 10);
}

/** How far `seconds` lies past a multiple of `step`, before 1970 too. */
export function phaseOf(seconds: number, step: number): number {
  return seconds - Math.floor(seconds / step) * step;
}
