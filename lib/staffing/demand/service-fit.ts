/** How well the exponential law, which Erlang's formulas assume, fits a log's service times. */
import { bisectRight } from "d3-array";
import { sum } from "../../numerics/sum.js";
import { exponential, lognormal } from "../../random/continuous.js";
import type { RandomVariable } from "../../random/variable.js";
import type { ArrivalLog } from "../arrival-log.js";

export interface FittedLaw {
  readonly law: RandomVariable;
  /** The greatest gap between its CDF and the data's (the Kolmogorov–Smirnov distance). */
  readonly distance: number;
  /** False if the gap is significant at 1% and also wider than 0.02. */
  readonly fits: boolean;
}

/** Times are in minutes. */
export interface ServiceFit {
  readonly count: number;
  readonly mean: number;
  readonly median: number;
  /** The standard deviation over the mean: 1 for an exponential distribution. */
  readonly variation: number;
  /**
   * The share of all work that the longest 1% of services bring: 5.6% for an exponential
   * distribution.
   */
  readonly longestShare: number;
  readonly exponential: FittedLaw;
  /** Missing if every service takes the same time. */
  readonly lognormal?: FittedLaw;
  /** The share of services that take `time` or less. */
  cdf(time: number): number;
}

const ENOUGH_SERVICES = 20;
/** The CDF is compared at up to this many of the data, which finds the gap to within their inverse. */
const MOST_POINTS = 20_000;
const SLIGHT_GAP = 0.02;

/** A time written to the minute or second stands for a range of times, and is compared as one. */
function halfUnit(points: number[]): number {
  const unit = [1, 1 / 60].find((size) =>
    points.every((x) => Math.abs(x / size - Math.round(x / size)) < 1e-6),
  );
  return (unit ?? 0) / 2;
}

function distanceFrom(law: RandomVariable, sorted: Float64Array): number {
  const size = Math.min(sorted.length, MOST_POINTS);
  const points = Array.from(
    { length: size },
    (_, i) => sorted[Math.floor((i * sorted.length) / size)],
  );
  const half = halfUnit(points);
  const share = (time: number): number => bisectRight(sorted, time) / sorted.length;
  return points.reduce(
    (widest, x) =>
      Math.max(
        widest,
        share(x * (1 + 1e-12)) - law.cdf(x + half),
        law.cdf(x - half) - share(x * (1 - 1e-12)),
      ),
    0,
  );
}

function moments(values: Float64Array): { mean: number; variance: number } {
  const mean = sum(values) / values.length;
  let squares = 0;
  for (let i = 0; i < values.length; i++) squares += (values[i] - mean) ** 2;
  return { mean, variance: squares / values.length };
}

/**
 * Fits the exponential and lognormal distributions by maximum likelihood. The critical values are
 * Stephens's, which allow for fitted parameters. Undefined unless the log times at least 20 single
 * services.
 */
export function fitServiceTimes(log: ArrivalLog): ServiceFit | undefined {
  if (log.layout !== "arrivals" || log.serviceTimes === undefined) return undefined;
  const all = log.serviceTimes.toSorted();
  const sorted = all.subarray(bisectRight(all, 0));
  const [count, root] = [sorted.length, Math.sqrt(sorted.length)];
  if (count < ENOUGH_SERVICES) return undefined;
  const judged = (law: RandomVariable, critical: number): FittedLaw => {
    const distance = distanceFrom(law, sorted);
    return { law, distance, fits: distance <= Math.max(critical, SLIGHT_GAP) };
  };
  const { mean, variance } = moments(sorted);
  const logs = moments(sorted.map(Math.log));
  const fittedMean = Math.exp(logs.mean + logs.variance / 2);
  const standardDeviation = fittedMean * Math.sqrt(Math.expm1(logs.variance));
  const varies = sorted[0] < sorted[count - 1] && standardDeviation < Infinity;
  return {
    count,
    mean,
    median: (sorted[(count - 1) >> 1] + sorted[count >> 1]) / 2,
    variation: Math.sqrt(variance) / mean,
    longestShare: sum(sorted, count - Math.ceil(count / 100)) / (mean * count),
    exponential: judged(exponential({ mean }), 1.308 / (root + 0.26 + 0.5 / root) + 0.2 / count),
    lognormal: varies
      ? judged(
          lognormal({ mean: fittedMean, standardDeviation }),
          1.035 / (root - 0.01 + 0.85 / root),
        )
      : undefined,
    cdf: (time) => bisectRight(sorted, time) / count,
  };
}
