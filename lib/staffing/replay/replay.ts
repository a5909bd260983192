/** Tries a plan on the arrivals that really came. */
import { range } from "d3-array";
import { MINUTES_A_DAY, checkDay, checkServers, type StaffingDay } from "../day.js";
import { checkOptions, checkPositive, quote } from "../../support/checks.js";
import { sum } from "../../numerics/sum.js";
import { randomStream, type RandomStream } from "../../random/stream.js";
import type { ArrivalLog } from "../arrival-log.js";
import { serviceDraws, standardExponential } from "./random-days.js";
import { serveDay, type TrialDay } from "./serve-day.js";
import type { ObservedDay } from "../demand/tally.js";

/** What `replayPlan` takes besides the log and the plan. */
export interface ReplayOptions {
  /** The days to replay, as `holdOut` gives them. They follow one another, from an empty queue. */
  readonly days: readonly ObservedDay[];
  /** The longest wait that is in time. */
  readonly within: number;
  readonly seed: number;
  /** Multiplies the log's own service times (default 1). */
  readonly serviceFactor?: number;
}

export interface ReplayedShare {
  readonly arrivals: number;
  /** null if nobody came. */
  readonly serviceLevel: number | null;
}

/** The service level on real days: in all, by day and by interval. */
export interface Replay extends ReplayedShare {
  readonly days: (ReplayedShare & { readonly label: string })[];
  /** Each interval, over all the days. */
  readonly intervals: ReplayedShare[];
}

/** The shares of several sets of arrivals, as one. */
export function pooled(parts: readonly ReplayedShare[]): ReplayedShare {
  const arrivals = sum(parts.map((part) => part.arrivals));
  const inTime = sum(parts.map((part) => part.arrivals * (part.serviceLevel ?? 0)));
  return { arrivals, serviceLevel: arrivals > 0 ? inTime / arrivals : null };
}

/** The log's rows within the open hours of the chosen days, in an order that the file's does not affect. */
function rowsOn(
  log: ArrivalLog,
  day: StaffingDay,
  days: readonly ObservedDay[],
): { row: number; time: number }[] {
  const opening = day.intervals[0].start;
  const places = new Map(days.map(({ number }, place) => [number, place]));
  const rows: { row: number; time: number }[] = [];
  log.times.forEach((time, row) => {
    const number = Math.floor((time - opening) / MINUTES_A_DAY);
    const place = places.get(number);
    const minute = time - number * MINUTES_A_DAY;
    if (
      place === undefined ||
      !day.intervals.some(({ start, end }) => minute >= start && minute < end)
    )
      return;
    rows.push({ row, time: place * MINUTES_A_DAY + minute - opening });
  });
  const by = (values: Float64Array | undefined, a: number, b: number): number =>
    values ? values[a] - values[b] : 0;
  return rows.sort(
    (a, b) => a.time - b.time || by(log.serviceTimes, a.row, b.row) || by(log.counts, a.row, b.row),
  );
}

/** Each arrival is placed at random within its stamp's minute, or its count's interval. */
function customers(
  log: ArrivalLog,
  day: StaffingDay,
  options: ReplayOptions,
  stream: RandomStream,
): TrialDay {
  const [times, serviceTimes]: number[][] = [[], []];
  const draw = serviceDraws(day);
  for (const { row, time } of rowsOn(log, day, options.days)) {
    const minute = day.intervals[0].start + (time % MINUTES_A_DAY);
    const i = day.services ? day.intervals.findLastIndex(({ start }) => start <= minute) : 0;
    const known = (log.serviceTimes?.[row] ?? 0) * (options.serviceFactor ?? 1);
    // A count that is an average is rounded up or down at random, which keeps its mean.
    for (let left = Math.floor((log.counts?.[row] ?? 1) + stream.next()); left > 0; left--) {
      times.push(time + log.resolution * stream.next());
      const drawn =
        known === 0 && day.services
          ? draw[i].sample(stream)
          : -Math.log(1 - stream.next()) * (known || 1 / day.serviceRate);
      serviceTimes.push(known > 0 && log.layout === "arrivals" ? known : drawn);
    }
  }
  const order = times.map((_, k) => k).sort((a, b) => times[a] - times[b]);
  const inOrder = (values: number[]): Float64Array => {
    const sorted = new Float64Array(order.length);
    for (let k = 0; k < order.length; k++) sorted[k] = values[order[k]];
    return sorted;
  };
  const { patienceRate } = day;
  return {
    times: inOrder(times),
    serviceTimes: inOrder(serviceTimes),
    patience: patienceRate
      ? new Float64Array(times.length).map(() => standardExponential(stream) / patienceRate)
      : undefined,
    carried: [],
  };
}

/**
 * Feeds real days to a plan, with the log's own service times where it has them. Servers finish
 * the customer in hand before they leave. Plans replayed with one seed meet the same customers.
 */
export function replayPlan(
  log: ArrivalLog,
  day: StaffingDay,
  servers: readonly number[],
  options: ReplayOptions,
): Replay {
  return replayer(log, day, options)(servers);
}

/** `replayPlan` for several plans, with the customers drawn once. */
export function replayer(
  log: ArrivalLog,
  day: StaffingDay,
  options: ReplayOptions,
): (servers: readonly number[]) => Replay {
  checkOptions("replayPlan", options, ["days", "within", "seed", "serviceFactor"]);
  const { days, within, seed } = options;
  checkDay(day, within);
  checkPositive("serviceFactor", options.serviceFactor ?? 1);
  if (!Array.isArray(days) || !days.every((each) => Number.isInteger(each?.number))) {
    throw new TypeError(
      `days is ${quote(days)}; it must be one group's days, such as holdOut(demand).heldOut[0].`,
    );
  }
  const trial = customers(log, day, options, randomStream(seed, 1));
  return (servers) => replayOf(trial, day, servers, options);
}

function replayOf(
  trial: TrialDay,
  day: StaffingDay,
  servers: readonly number[],
  { days, within }: ReplayOptions,
): Replay {
  checkServers(day, servers);
  // One long day, with a day to spare for those who are still waiting at the end.
  const dates = range(days.length + 1);
  const intervals = dates.flatMap((d) =>
    day.intervals.map(({ start }) => ({ start: start + d * MINUTES_A_DAY })),
  );
  const { arrivals, inTime } = serveDay(
    { intervals },
    dates.flatMap(() => servers),
    trial,
    within,
  );
  const cells = days.map((_, d) =>
    range(d * servers.length, (d + 1) * servers.length).map((k) => ({
      arrivals: arrivals[k],
      serviceLevel: inTime[k] / Math.max(1, arrivals[k]),
    })),
  );
  return {
    ...pooled(cells.flat()),
    days: days.map(({ label }, d) => ({ label, ...pooled(cells[d]) })),
    intervals: servers.map((_, i) => pooled(cells.map((cell) => cell[i]))),
  };
}
