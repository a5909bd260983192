/** Which days to learn from, and which of them share a plan. */
import { group, mean, range, sum } from "d3-array";
import { quote } from "../../support/checks.js";
import { WEEKDAYS, isoDate, weekdayOf } from "../calendar.js";
import type { Calendar } from "../arrival-log.js";
import { isWeekend, observed, type ObservedDay } from "./tally.js";
import { figures, listed } from "../wording.js";

/** A plan for each weekday, one for Monday to Friday and one for the weekend, or one for all. */
export type Grouping = "weekday" | "workweek" | "all";

/** Days of a kind that it takes to say what is usual for that kind. */
const ENOUGH_DAYS = 3;

const weekdayName = (day: ObservedDay): string => WEEKDAYS[weekdayOf(day.number)];
const partOfWeek = (day: ObservedDay): string => (isWeekend(day) ? "Weekend" : "Monday to Friday");

/** Unless told how, it separates weekdays wherever each has been seen often enough. */
export function groupDays(
  days: ObservedDay[],
  calendar: Calendar,
  by?: Grouping,
): [name: string, days: ObservedDay[]][] {
  if (calendar === "none" && by !== undefined && by !== "all") {
    throw new RangeError(
      `The file does not say which weekday is which, so it cannot be planned by ${by}.`,
    );
  }
  if (by === "all" || calendar === "none") return [["Every day", days]];
  const groups = [...group(days, partOfWeek)].flatMap(([name, part]): [string, ObservedDay[]][] => {
    const weekdays = [...group(part, weekdayName)];
    const allowed =
      calendar === "weekdays" || weekdays.every(([, seen]) => seen.length >= ENOUGH_DAYS);
    return by === "weekday" || weekdays.length === 1 || (by === undefined && allowed)
      ? weekdays
      : [[name, part]];
  });
  return groups.sort(([, a], [, b]) => weekdayOf(a[0].number) - weekdayOf(b[0].number));
}

/** Each day's arrivals, and what the median day of these would have brought in the same hours. */
function againstUsual(days: ObservedDay[]): { day: ObservedDay; count: number; usual: number }[] {
  // The mean passes over NaN, which marks a slot that was not observed.
  const profile = days[0].slots.map((_, slot) => mean(days, (day) => day.slots[slot]) ?? 0);
  const rows = days.map((day) => ({
    day,
    count: observed(day).count,
    usual: sum(profile, (count, slot) => (Number.isNaN(day.slots[slot]) ? 0 : count)),
  }));
  const ratios = rows.map(({ count, usual }) => count / usual).sort((a, b) => a - b);
  const median = ratios[Math.floor(ratios.length / 2)];
  return rows.map((row) => ({ ...row, usual: row.usual * median }));
}

/** Days with under half or over twice the usual arrivals, by a margin that chance cannot explain. */
function unusualDays(
  days: ObservedDay[],
  calendar: Calendar,
): Record<"quiet" | "busy", Map<ObservedDay, string>> {
  const found = { quiet: new Map<ObservedDay, string>(), busy: new Map<ObservedDay, string>() };
  for (const [name, peers] of groupDays(days, calendar)) {
    // Saturdays and Sundays may well differ by that much.
    if (peers.length < ENOUGH_DAYS || name === "Weekend") continue;
    for (const { day, count, usual } of againstUsual(peers)) {
      if (Math.abs(count - usual) < 5 * Math.sqrt(usual)) continue;
      const kind = count < usual / 2 ? found.quiet : count > 2 * usual ? found.busy : undefined;
      kind?.set(day, `${day.label} (${figures(count)} arrivals against a usual ${figures(usual)})`);
    }
  }
  return found;
}

function absentDays(days: ObservedDay[]): string[] {
  const present = new Set(days.map((day) => day.number));
  const weekdays = new Set(days.map((day) => weekdayOf(day.number)));
  const [first, last] = [days[0].number, days[days.length - 1].number];
  const absent = range(first, last + 1).filter((day) => !present.has(day));
  // One absent Wednesday in a week of data is a missing day, not a rule.
  const isGap = (day: number): boolean =>
    weekdays.has(weekdayOf(day)) || (weekdayOf(day) < 5 && day - 7 < first && day + 7 > last);
  const missing = absent.filter(isGap);
  const never = WEEKDAYS.filter(
    (_, weekday) => !weekdays.has(weekday) && !missing.some((day) => weekdayOf(day) === weekday),
  );
  const notes: string[] = [];
  if (missing.length > 0)
    notes.push(`Missing or closed, and not counted as quiet: ${listed(missing.map(isoDate))}.`);
  if (never.length > 0)
    notes.push(`The file has no arrivals on a ${listed(never).replace(" and ", " or ")}.`);
  return notes;
}

/** Leaves out the days asked for, days when nobody came and, unless `allDays`, holidays. */
export function chooseDays(
  all: ObservedDay[],
  calendar: Calendar,
  { exclude = [], allDays = false }: { exclude?: readonly string[]; allDays?: boolean },
): { days: ObservedDay[]; notes: string[] } {
  const unknown = exclude.find((label) => !all.some((day) => day.label === label));
  if (unknown !== undefined) {
    throw new RangeError(
      `There is no day ${quote(unknown)} to exclude. The days run from ${all[0].label} to ${all[all.length - 1].label}.`,
    );
  }
  const open = all.filter((day) => observed(day).count > 0);
  const wanted = open.filter((day) => !exclude.includes(day.label));
  if (wanted.length === 0)
    throw new RangeError("There are no arrivals on any day that is left to plan from.");
  const notes = calendar === "dates" ? absentDays(open) : [];
  const { quiet, busy } = unusualDays(wanted, calendar);
  if (allDays) quiet.clear();
  if (quiet.size > 0)
    notes.push(`Left out as a holiday or outage: ${listed([...quiet.values()], 4)}.`);
  if (busy.size > 0) notes.push(`Unusually busy, but kept: ${listed([...busy.values()], 4)}.`);
  return { days: wanted.filter((day) => !quiet.has(day)), notes };
}
