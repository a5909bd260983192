/** The service times of each interval, estimated from a log. Times are in minutes. */
import { sum } from "../../numerics/sum.js";
import { gammaTails } from "../../random/incomplete-gamma.js";
import type { ArrivalLog } from "../arrival-log.js";
import { MINUTES_A_DAY, type IntervalService } from "../day.js";
import type { Demand, DemandGroup } from "./demand.js";
import { isWeekend } from "./tally.js";

/** The service times of one interval, as estimated from a log. */
export interface EstimatedService extends IntervalService {
  readonly start: number;
  readonly end: number;
  /** The services behind the estimate, with any borrowed from like days or nearby intervals. */
  readonly count: number;
  /** The standard deviation over the mean, where the file's own times are used. */
  readonly variation?: number;
}

/** Rows of a log, each the mean of `count` services. */
interface Pool {
  rows: number;
  count: number;
  work: number;
  squares: number;
  /** Only where single services are timed and their spread is wanted. */
  times: number[][];
}

/** A mean of this many exponential times is known to about a tenth. */
const ENOUGH_SERVICES = 100;
/** Below this many, an interval borrows from its neighbours too. */
const FEW_SERVICES = 30;
const MOST_TIMES = 2000;

function merged(pools: readonly Pool[]): Pool {
  const total = (key: Exclude<keyof Pool, "times">): number => sum(pools.map((pool) => pool[key]));
  return {
    rows: total("rows"),
    count: total("count"),
    work: total("work"),
    squares: total("squares"),
    times: pools.flatMap((pool) => pool.times),
  };
}

const meanOf = ({ work, count }: Pool): number => work / count;

/** By group, and then by interval of the whole day, open or not. */
function poolsOf(log: ArrivalLog, { groups, interval }: Demand, spread: boolean): Pool[][] {
  const { times, counts, serviceTimes = [] } = log;
  const { origin } = groups[0].slots;
  const pools = groups.map(() =>
    Array.from({ length: MINUTES_A_DAY / interval }, (): Pool => ({ ...merged([]), times: [[]] })),
  );
  const byDay = new Map(
    groups.flatMap(({ days }, g) => days.map(({ number }) => [number, pools[g]])),
  );
  for (let row = 0; row < serviceTimes.length; row++) {
    const [time, count] = [serviceTimes[row], counts?.[row] ?? 1];
    const number = Math.floor((times[row] - origin) / MINUTES_A_DAY);
    const pool =
      byDay.get(number)?.[Math.floor((times[row] - origin - number * MINUTES_A_DAY) / interval)];
    if (pool === undefined || !(time * count > 0)) continue;
    pool.rows++;
    pool.count += count;
    pool.work += count * time;
    pool.squares += count * time ** 2;
    if (spread) pool.times[0].push(time);
  }
  return pools;
}

/** The variance of one service over its squared mean, from the scatter of rows within each pool. */
function scatterOf(pools: readonly Pool[]): number {
  const seen = pools.filter(({ rows }) => rows > 0);
  const degrees = sum(seen.map(({ rows }) => rows - 1));
  const within = sum(seen.map((pool) => pool.squares - pool.work * meanOf(pool)));
  return degrees > 0 ? Math.max(0, within) / degrees / meanOf(merged(seen)) ** 2 : 0;
}

/** Whether the pools' means differ by more than chance, at 1% by the χ² test. */
function meansDiffer(pools: readonly Pool[]): boolean {
  const seen = pools.filter(({ rows }) => rows > 0);
  const mean = meanOf(merged(seen));
  const between = sum(seen.map((pool) => pool.count * (meanOf(pool) / mean - 1) ** 2));
  if (seen.length < 2 || between < 1e-9) return false;
  const statistic = between / scatterOf(seen);
  return statistic > 1e6 || gammaTails((seen.length - 1) / 2, statistic / 2).above < 0.01;
}

/** The means of equal slices of the sorted times, which keeps their mean and nearly their spread. */
function thinned(times: number[]): number[] {
  const sorted = Float64Array.from(times).sort();
  const size = Math.min(sorted.length, MOST_TIMES);
  const slices = new Array<number>(size).fill(0);
  // A time fills `size` units and a slice `sorted.length`, so a time lies in at most two slices.
  sorted.forEach((time, k) => {
    const slice = Math.floor((k * size) / sorted.length);
    const part = Math.min(size, (slice + 1) * sorted.length - k * size);
    slices[slice] += (time * part) / sorted.length;
    if (part < size) slices[slice + 1] += (time * (size - part)) / sorted.length;
  });
  return slices;
}

function widened(pools: readonly Pool[], slot: number, least: number): Pool {
  let pool = pools[slot];
  for (let reach = 1; pool.count < least && reach < pools.length; reach++)
    pool = merged(pools.slice(Math.max(0, slot - reach), slot + reach + 1));
  return pool;
}

/**
 * For each group, the services of each open interval; undefined where one exponential law serves
 * the whole day. With `spread`, the log's own times stand in place of the exponential law.
 */
export function estimateServices(
  log: ArrivalLog,
  demand: Demand,
  spread: boolean,
): (EstimatedService[] | undefined)[] {
  const { groups, interval } = demand;
  const pools = poolsOf(log, demand, spread);
  const kind = ({ days }: DemandGroup): boolean => days.every(isWeekend);
  return groups.map((group, g) => {
    const peers = pools.filter((_, other) => kind(groups[other]) === kind(group));
    const alike = pools[g].map((_, slot) => merged(peers.map((peer) => peer[slot])));
    const [own, whole] = [merged(pools[g]), merged(alike)];
    const differ = meansDiffer(pools[g]) || meansDiffer(alike);
    if (whole.count === 0 || !(differ || spread)) return undefined;
    const scatter = scatterOf(alike);
    // What is borrowed from like days keeps this group's own level, if that really differs.
    const level = own.count > 0 && meansDiffer(peers.map(merged)) ? meanOf(own) / meanOf(whole) : 1;
    const everyTime = spread && !differ ? thinned(whole.times.flat()) : undefined;
    return group.intervals.map(({ start, end }) => {
      const slot = Math.floor((start - group.slots.origin) / interval);
      const enough = differ && pools[g][slot].count > ENOUGH_SERVICES * scatter;
      const least = Math.max(1e-9, FEW_SERVICES * Math.min(1, scatter));
      const pool = enough ? pools[g][slot] : differ ? widened(alike, slot, least) : whole;
      const estimate = { start, end, count: pool.count, mean: meanOf(pool) * (enough ? 1 : level) };
      if (!spread) return estimate;
      const variation = Math.sqrt(Math.max(0, pool.squares / (pool.work * meanOf(pool)) - 1));
      return { ...estimate, variation, times: everyTime ?? thinned(pool.times.flat()) };
    });
  });
}
