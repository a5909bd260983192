/** The shifts that the rules allow on one day. Times are in minutes since that day's midnight. */
import { greatest, range } from "d3-array";
import { checkOptions, checkWhole, quote } from "../../support/checks.js";
import { phaseOf } from "../calendar.js";
import { MINUTES_A_DAY } from "../day.js";
import type { Hours } from "../demand/hours.js";

/** Times are in whole minutes. */
export interface ShiftRules {
  /** How long a shift may be, from start to end, with any break. */
  readonly lengths: readonly number[];
  /**
   * When a shift may start: times of day, or ranges in which it may start with any interval. By
   * default it starts with any interval, and stays within the opening hours if it can.
   */
  readonly starts?: readonly (number | Hours)[];
  /** An unpaid break that starts in the middle third of each shift longer than `breakAfter`. */
  readonly unpaidBreak?: number;
  /** By default six hours. */
  readonly breakAfter?: number;
}

/** A shift that runs past midnight ends after 1,440. */
export interface Pattern extends Hours {
  readonly breakStart?: number;
  readonly breakEnd?: number;
}

export const BREAK_AFTER = 360;
const SHORTEST_SHIFT = 15;

export function checkRules(rules: ShiftRules): void {
  checkOptions("planShifts", rules, ["lengths", "starts", "unpaidBreak", "breakAfter"]);
  const { lengths, starts = [0], unpaidBreak = 0, breakAfter = BREAK_AFTER } = rules;
  for (const [name, list] of Object.entries({ lengths, starts })) {
    if (!Array.isArray(list) || list.length === 0)
      throw new TypeError(
        `${name} is ${quote(list)}; it must be a list of minutes, such as [480].`,
      );
  }
  lengths.forEach((length, k) =>
    checkWhole(`lengths[${k}]`, length, SHORTEST_SHIFT, MINUTES_A_DAY),
  );
  starts.forEach((start, k) => {
    for (const time of typeof start === "object" ? [start?.start, start?.end] : [start])
      checkWhole(`starts[${k}]`, time, 0, MINUTES_A_DAY);
  });
  checkWhole("breakAfter", breakAfter);
  const broken = lengths.filter((length) => length > breakAfter);
  if (checkWhole("unpaidBreak", unpaidBreak) > Math.min(...broken) / 3) {
    throw new RangeError(
      `A break of ${unpaidBreak} minutes does not fit in the middle third of a shift of ${Math.min(...broken)}.`,
    );
  }
}

export function paidMinutes({ start, end, breakStart = 0, breakEnd = 0 }: Pattern): number {
  return end - start - (breakEnd - breakStart);
}

export function isWorking(
  { start, end, breakStart = 0, breakEnd = 0 }: Pattern,
  time: number,
): boolean {
  return time >= start && time < end && !(time >= breakStart && time < breakEnd);
}

/** From the end of the longest closure to its start; undefined if the door never shuts. */
function openingHours(intervals: readonly Hours[]): Hours | undefined {
  const spans = intervals.map(({ start }, i) => ({
    start,
    end: i === 0 ? intervals[intervals.length - 1].end : intervals[i - 1].end + MINUTES_A_DAY,
  }));
  const span = greatest(spans, ({ start, end }) => start - end) as Hours;
  return span.end - span.start < MINUTES_A_DAY ? span : undefined;
}

function startsOf(intervals: readonly Hours[], length: number, { starts }: ShiftRules): number[] {
  const edges = intervals.flatMap(({ start, end }) => [start, end - length]);
  const inDay = (times: number[]): number[] => times.map((time) => phaseOf(time, MINUTES_A_DAY));
  const between = ({ start, end }: Hours): number[] =>
    edges.filter(
      (time) => phaseOf(time - start, MINUTES_A_DAY) <= phaseOf(end - start, MINUTES_A_DAY + 1),
    );
  if (starts !== undefined) {
    return inDay(
      starts.flatMap((one) =>
        typeof one === "number" ? one : [one.start, one.end, ...between(one)],
      ),
    );
  }
  const open = openingHours(intervals);
  if (open === undefined) return intervals.map(({ start }) => start);
  return inDay(between({ start: open.start, end: Math.max(open.start, open.end - length) }));
}

export function patternsOf(intervals: readonly Hours[], rules: ShiftRules): Pattern[] {
  const { unpaidBreak = 0, breakAfter = BREAK_AFTER } = rules;
  const longest = Math.max(...intervals.map(({ start, end }) => end - start));
  const step = Math.min(longest, Math.max(SHORTEST_SHIFT, unpaidBreak));
  return [...new Set(rules.lengths)].flatMap((length) =>
    [...new Set(startsOf(intervals, length, rules))].flatMap((start): Pattern[] => {
      const end = start + length;
      if (unpaidBreak === 0 || length <= breakAfter) return [{ start, end }];
      // Breaks start in step with the intervals, so that one break takes from as few as it can.
      const offsets = range(0, length, longest % step === 0 ? step : longest).filter(
        (offset) => offset >= length / 3 && offset <= (2 * length) / 3,
      );
      return (offsets.length > 0 ? offsets : [Math.round(length / 3)]).map((offset) => ({
        start,
        end,
        breakStart: start + offset,
        breakEnd: start + offset + unpaidBreak,
      }));
    }),
  );
}
