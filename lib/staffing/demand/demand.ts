/** The arrival rate through the day, estimated from a log. Rates are per minute. */
import { MINUTES_A_DAY, type DemandInterval } from "../day.js";
import { checkChoice, checkOptions, checkWhole, quote } from "../../support/checks.js";
import { sum } from "../../numerics/sum.js";
import type { ArrivalLog } from "../arrival-log.js";
import { chooseDays, groupDays, type Grouping } from "./days.js";
import { testPoisson, type Cell, type PoissonTests } from "./dispersion.js";
import { openIntervals, slotRange, type Hours } from "./hours.js";
import { observed, tally, trimEnds, type ObservedDay, type Slots } from "./tally.js";
import { listed, span } from "../wording.js";
import { counted } from "../../support/number-text.js";

/** What `estimateDemand` takes besides the log. */
export interface DemandOptions {
  /** In minutes. By default 30, or the least length above it that the file allows. */
  readonly interval?: number;
  /** By default "weekday" where each has been seen three times, and otherwise "workweek". */
  readonly by?: Grouping;
  /** The opening hours. By default they are told from the arrivals. */
  readonly open?: Hours;
  /** Days to leave out, such as "2024-12-24". */
  readonly exclude?: readonly string[];
  /** Keeps days with under half the usual arrivals, which are otherwise taken for holidays. */
  readonly allDays?: boolean;
}

/** An interval's arrival rate, as estimated from a log. */
export interface EstimatedInterval extends DemandInterval {
  /** The 95% confidence interval for the rate, widened where counts are overdispersed. */
  readonly low: number;
  readonly high: number;
  /** The arrivals on each of the group's days; null where that day's were not all observed. */
  readonly counts: (number | null)[];
}

/** Days that share a plan. */
export interface DemandGroup {
  readonly name: string;
  readonly days: ObservedDay[];
  readonly slots: Slots;
  /** The open intervals only. */
  readonly intervals: EstimatedInterval[];
  /** In minutes, if the file has service times. Days with few of them take the whole file's mean. */
  readonly meanServiceTime?: number;
}

/** The arrival rates that `estimateDemand` finds in a log, and its tests of them. */
export interface Demand {
  readonly interval: number;
  readonly groups: DemandGroup[];
  readonly poisson: PoissonTests;
  /** One interval in ten has at least this many times its usual rate. 1 if counts look Poisson. */
  readonly busyFactor: number;
  /** Sentences on closed hours, and on days that are missing or were left out. */
  readonly notes: string[];
}

const USUAL_INTERVAL = 30;
const SHORTEST_INTERVAL = 5;
/** With this many service times their mean is known to about a tenth. */
const ENOUGH_SERVICES = 100;

/** Standard normal quantiles. */
const [Z_90, Z_975] = [1.281552, 1.959964];

/** Wilson and Hilferty: the cube root of a gamma variable is very nearly normal. */
function gammaQuantile(shape: number, z: number): number {
  return shape > 0 ? shape * Math.max(0, 1 - 1 / (9 * shape) + z / (3 * Math.sqrt(shape))) ** 3 : 0;
}

function chooseInterval(wanted: number | undefined, step: number): number {
  const fits = (length: number): boolean => length % step === 0 && MINUTES_A_DAY % length === 0;
  const allowed = Array.from({ length: MINUTES_A_DAY }, (_, i) => i + 1).filter(
    (length) => length >= SHORTEST_INTERVAL && fits(length),
  );
  if (wanted === undefined)
    return allowed.find((length) => length >= USUAL_INTERVAL) ?? MINUTES_A_DAY;
  if (allowed.includes(wanted)) return wanted;
  const reason = step > 1 ? `, and be a multiple of the file's own ${step} minutes` : "";
  const examples = allowed
    .filter((length) => length % 5 === 0 && (60 % length === 0 || length % 60 === 0))
    .slice(0, 6);
  throw new RangeError(
    `The interval is ${quote(wanted)} minutes; it must be ${SHORTEST_INTERVAL} or more and divide the day${reason}, as do ${listed(examples.map(String))}.`,
  );
}

function meanServiceOf(days: ObservedDay[], least: number): number | undefined {
  const timed = sum(days.map((day) => day.timed));
  return timed > 0 && timed >= least ? sum(days.map((day) => day.work)) / timed : undefined;
}

interface Fitted {
  hours: Hours;
  arrivalRate: number;
  /** The minutes observed, over all days. */
  exposure: number;
  cells: (Cell & { whole: boolean })[];
}

function fit(days: ObservedDay[], hours: Hours, slots: Slots): Fitted {
  const [from, to] = slotRange(hours, slots);
  const seen = days.map((day) => observed(day, from, to));
  const exposure = slots.step * sum(seen.map((day) => day.slots));
  const arrivalRate = exposure > 0 ? sum(seen.map((day) => day.count)) / exposure : 0;
  const cells = seen.map((day) => ({
    count: day.count,
    expected: arrivalRate * day.slots * slots.step,
    whole: day.slots === to - from,
  }));
  return { hours, arrivalRate, exposure, cells };
}

/** The gamma interval for a Poisson count, with each `inflation` arrivals worth only one. */
function withConfidence(
  { hours, arrivalRate, exposure, cells }: Fitted,
  rateVariation: number,
): EstimatedInterval {
  const inflation = 1 + rateVariation ** 2 * arrivalRate * (hours.end - hours.start);
  const effective = (arrivalRate * exposure) / inflation;
  return {
    start: hours.start,
    end: hours.end,
    arrivalRate,
    low: exposure > 0 ? (gammaQuantile(effective, -Z_975) * inflation) / exposure : 0,
    high: (gammaQuantile(effective + 1, Z_975) * inflation) / exposure,
    counts: cells.map(({ count, whole }) => (whole ? count : null)),
  };
}

interface Outline {
  name: string;
  days: ObservedDay[];
  slots: Slots;
  intervals: Hours[];
}

function estimateOn(outlines: Outline[]): Pick<Demand, "groups" | "poisson" | "busyFactor"> {
  const fitted = outlines.map(({ days, intervals, slots }) =>
    intervals.map((hours) => fit(days, hours, slots)),
  );
  const poisson = testPoisson(
    outlines.map(({ days }, g) => ({ days, cells: fitted[g].map(({ cells }) => cells) })),
    outlines[0].slots.step,
  );
  const overall = meanServiceOf(
    outlines.flatMap(({ days }) => days),
    0,
  );
  const groups = outlines.map((outline, g) => ({
    ...outline,
    intervals: fitted[g].map((interval) => withConfidence(interval, poisson.rateVariation)),
    meanServiceTime: meanServiceOf(outline.days, ENOUGH_SERVICES) ?? overall,
  }));
  // A gamma factor of mean 1 on the rate, which makes the counts negative binomial.
  const shape = poisson.rateVariation ** -2;
  const busyFactor =
    poisson.intervals?.verdict === "overdispersed"
      ? Math.max(1, gammaQuantile(shape, Z_90) / shape)
      : 1;
  return { groups, poisson, busyFactor };
}

function closureNotes(outlines: Outline[]): string[] {
  const closed = new Map<string, string[]>();
  let outside = 0;
  for (const { name, days, intervals, slots } of outlines) {
    const gaps = intervals.map(({ end }, i) => ({
      start: end,
      end: intervals[(i + 1) % intervals.length].start,
    }));
    const hours = listed(
      gaps.filter(({ start, end }) => (start - end) % MINUTES_A_DAY !== 0).map(span),
    );
    if (hours !== "") closed.set(hours, [...(closed.get(hours) ?? []), name]);
    for (const day of days) {
      outside +=
        observed(day).count -
        sum(intervals.map((open) => observed(day, ...slotRange(open, slots)).count));
    }
  }
  const notes = [...closed].map(
    ([hours, names]) =>
      `Closed ${hours}${names.length < outlines.length ? ` (${listed(names)})` : ""}.`,
  );
  return outside < 0.5
    ? notes
    : [...notes, `Left out: ${counted(Math.round(outside), "arrival")} outside the opening hours.`];
}

function checkDemandOptions(options: DemandOptions): void {
  checkOptions("estimateDemand", options, ["interval", "by", "open", "exclude", "allDays"]);
  checkChoice("by", options.by ?? "all", ["weekday", "workweek", "all"]);
  if (!Array.isArray(options.exclude ?? [])) {
    throw new TypeError(`exclude is ${quote(options.exclude)}; it must be a list of dates.`);
  }
  if (options.open === undefined) return;
  checkOptions("open", options.open, ["start", "end"]);
  for (const key of ["start", "end"] as const)
    checkWhole(`open.${key}`, options.open[key], 0, MINUTES_A_DAY);
}

/** Estimates the arrival rate in each open interval, and tests whether arrivals are Poisson. */
export function estimateDemand(log: ArrivalLog, options: DemandOptions = {}): Demand {
  checkDemandOptions(options);
  const counts = tally(log);
  const slots = { origin: counts.origin, step: counts.step };
  const interval = chooseInterval(options.interval, slots.step);
  const notes = counts.omitsZeros && log.calendar === "dates" ? trimEnds(counts) : [];
  if (counts.omitsZeros && log.layout !== "arrivals") {
    notes.push("The counts have many 1s and no 0, so an interval with no count was taken as 0.");
  }
  const chosen = chooseDays(counts.days, log.calendar, options);
  const outlines = groupDays(chosen.days, log.calendar, options.by)
    .map(([name, days]) => ({
      name,
      days,
      slots,
      intervals: openIntervals(days, slots, interval, options.open),
    }))
    .filter(({ intervals }) => intervals.length > 0);
  if (outlines.length === 0)
    throw new RangeError(`${log.name} has nothing within the opening hours.`);
  return {
    interval,
    ...estimateOn(outlines),
    notes: [...notes, ...chosen.notes, ...closureNotes(outlines)],
  };
}

/**
 * Keeps back the last quarter of each group's days, to try a plan on days that it has not seen.
 * `earlier` is the demand estimated from the rest. A group of one day is kept whole.
 */
export function holdOut(demand: Demand): { earlier: Demand; heldOut: ObservedDay[][] } {
  const kept = demand.groups.map(({ days }) =>
    Math.max(1, days.length - Math.max(1, Math.round(days.length / 4))),
  );
  const earlier = estimateOn(
    demand.groups.map((group, g) => ({ ...group, days: group.days.slice(0, kept[g]) })),
  );
  return {
    earlier: { ...demand, ...earlier },
    heldOut: demand.groups.map(({ days }, g) => days.slice(kept[g])),
  };
}
