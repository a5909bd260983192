/**
 * The offered load m(t): the mean number in service if servers were unlimited. It follows exactly
 * from the service times, whatever their distribution: m(t) = ∫ λ(u) P(S(u) > t − u) du.
 *
 * The day's solver needs a Markov chain, in which each service ends at some rate μ(t). It is given
 * the rate at which services end under unlimited servers, μ = (λ − m′) / m. The chain then carries
 * the right load. It is exact only when all services are exponential with one mean.
 */
import { bisectRight } from "d3-array";
import { sum } from "../../numerics/sum.js";
import { MINUTES_A_DAY, gapAfter, type IntervalService, type StaffingDay } from "../day.js";

/** An exponential time outlasts this many means with a chance of about 10⁻¹¹. */
const MEANS_REMEMBERED = 25;
const MOST_DAYS_REMEMBERED = 400;
const [SHORTEST_PIECE, MOST_PIECES] = [5, 6];
/** Neighbouring pieces whose rates are this close are solved as one. */
const SAME_RATE = 0.02;
/** Equal services that have just begun end at rate 0, which the chain cannot take. */
const SLOWEST = 0.01;

interface Tail {
  longest: number;
  /** E(S − x)⁺ and E((S − x)⁺)² / 2, for x ≥ 0. */
  at(x: number): [first: number, second: number];
}

function tailOf({ mean, times }: IntervalService): Tail {
  if (times === undefined) {
    const at = (x: number): [number, number] => {
      const first = mean * Math.exp(-x / mean);
      return [first, mean * first];
    };
    return { longest: MEANS_REMEMBERED * mean, at };
  }
  const size = times.length;
  const scale = (mean * size) / sum(times);
  const sorted = Float64Array.from(times, (time) => time * scale).sort();
  const [sums, squares] = [new Float64Array(size + 1), new Float64Array(size + 1)];
  for (let k = size - 1; k >= 0; k--) {
    sums[k] = sums[k + 1] + sorted[k];
    squares[k] = squares[k + 1] + sorted[k] ** 2;
  }
  const at = (x: number): [number, number] => {
    const k = bisectRight(sorted, x);
    const first = sums[k] - (size - k) * x;
    return [first / size, (squares[k] - x * (sums[k] + first)) / (2 * size)];
  };
  return { longest: sorted[size - 1], at };
}

interface Load {
  /** m(t). */
  present: number;
  /** Falls by ∫ m between two times of the same day. */
  ahead: number;
}

/** The offered load at any minute of the day that starts with the first interval. */
export function offeredLoad(day: StaffingDay): (minute: number) => Load {
  const { intervals, services } = day;
  const tails = intervals.map((_, i) => tailOf(services?.[i] ?? { mean: 1 / day.serviceRate }));
  const known = new Map<number, Load>();
  const compute = (minute: number): Load => {
    let [present, ahead] = [0, 0];
    intervals.forEach(({ start, end, arrivalRate }, i) => {
      const tail = tails[i];
      const [mean, half] = tail.at(0);
      const at = (x: number): [number, number] => (x < 0 ? [mean, half - mean * x] : tail.at(x));
      for (let back = 0; back <= MOST_DAYS_REMEMBERED; back++) {
        const now = minute + back * MINUTES_A_DAY;
        if (now - end > tail.longest) break;
        const [latest, earliest] = [at(now - end), at(now - start)];
        present += arrivalRate * (latest[0] - earliest[0]);
        ahead += arrivalRate * (latest[1] - earliest[1]);
      }
    });
    known.set(minute, { present, ahead });
    return { present, ahead };
  };
  return (minute) => known.get(minute) ?? compute(minute);
}

/** The rate at which each service ends, through one interval and the closure after it. */
export interface Pace {
  readonly early: { duration: number; serviceRate: number }[];
  /** In the interval's last stretch. */
  readonly late: number;
  readonly closed: number;
}

/** `spans` are the lengths of the last stretches. */
export function paces(day: StaffingDay, spans: readonly number[]): Pace[] {
  const { intervals, services, serviceRate } = day;
  if (services === undefined) {
    return intervals.map(({ start, end }, i) => ({
      early: spans[i] < end - start ? [{ duration: end - start - spans[i], serviceRate }] : [],
      late: serviceRate,
      closed: serviceRate,
    }));
  }
  const load = offeredLoad(day);
  return intervals.map(({ start, end, arrivalRate }, i) => {
    const own = 1 / services[i].mean;
    const rate = (from: number, to: number): number => {
      const [before, after] = [load(from), load(to)];
      const busy = before.ahead - after.ahead;
      const ended = arrivalRate * (to - from) + before.present - after.present;
      return busy > 1e-4 * (to - from) ? Math.max(SLOWEST * own, ended / busy) : own;
    };
    const length = end - start - spans[i];
    const pieces = Math.min(MOST_PIECES, Math.ceil(length / SHORTEST_PIECE));
    const edge = (k: number): number => start + (length * k) / pieces;
    const early: Pace["early"] = [];
    for (let first = 0, k = 1; k <= pieces; k++) {
      const serviceRate = rate(edge(first), edge(k));
      if (k < pieces && Math.abs(rate(edge(k), edge(k + 1)) / serviceRate - 1) < SAME_RATE)
        continue;
      early.push({ duration: edge(k) - edge(first), serviceRate });
      first = k;
    }
    // With no arrivals the load decays, and one rate can give what is left at opening exactly.
    const gap = gapAfter(day, i);
    const left = load(end + gap).present / load(end).present;
    const decay = left > 1e-6 ? -Math.log(left) / gap : Math.max(own, -Math.log(1e-6) / gap);
    return {
      early,
      late: spans[i] > 0 ? rate(end - spans[i], end) : own,
      closed: gap > 0 ? Math.max(decay, 1e-9) : own,
    };
  });
}
