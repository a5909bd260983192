/** Quantiles of the wait, from the bins that the engine counts. */
import { checkProbability } from "../support/checks.js";
import { sum } from "./columns.js";
import { BIN, binOf } from "./engine/wait-histogram.js";
import { estimateRatio, withoutInterval, type Estimate } from "./estimate.js";

interface Bin {
  least: number;
  greatest: number;
  /** By group. */
  readonly counts: Float64Array;
}

/** The bins of a node or a class in order, with those of different parts and classes added up. */
function collect(
  waits: ArrayLike<number>,
  groups: number,
  node: number,
  classIndex?: number,
): Bin[] {
  const bins = new Map<number, Bin>();
  for (let at = 0; at < waits.length; at += BIN.width) {
    if (waits[at + BIN.node] !== node) continue;
    if (classIndex !== undefined && waits[at + BIN.class] !== classIndex) continue;
    const least = waits[at + BIN.least];
    const bin = bins.get(binOf(least)) ?? { least, greatest: 0, counts: new Float64Array(groups) };
    bins.set(binOf(least), bin);
    bin.least = Math.min(bin.least, least);
    bin.greatest = Math.max(bin.greatest, waits[at + BIN.greatest]);
    for (let group = 0; group < groups; group++)
      bin.counts[group] += waits[at + BIN.counts + group];
  }
  return [...bins.values()].sort((a, b) => a.least - b.least);
}

/** The least wait that a share `p` do not exceed, taking a bin's waits to be evenly spaced. */
function locate(bins: readonly Bin[], visits: number, p: number): { bin: Bin; wait: number } {
  // The allowance keeps 0.07 × 100 from counting as more than 7.
  let rank = Math.max(1, Math.ceil(p * visits * (1 - 1e-14)));
  for (let i = 0; ; i++) {
    const bin = bins[i];
    const count = sum(bin.counts);
    if (rank <= count) {
      const step = (bin.greatest - bin.least) / Math.max(1, count - 1);
      return { bin, wait: bin.least + step * (rank - 1) };
    }
    rank -= count;
  }
}

function countsOf(bins: readonly Bin[], groups: number): Float64Array {
  const all = new Float64Array(groups);
  for (const { counts } of bins) counts.forEach((count, group) => (all[group] += count));
  return all;
}

/**
 * The interval is Woodruff's (1952): that of the share who wait no longer than the quantile, read
 * back through the distribution. It is lopsided, and the half-width is its longer side.
 */
function quantileOf(bins: readonly Bin[], groups: number, p: number): Estimate {
  const visits = countsOf(bins, groups);
  const total = sum(visits);
  if (total === 0) return withoutInterval(0);
  const { bin, wait } = locate(bins, total, p);
  const share = estimateRatio(countsOf(bins.slice(0, bins.indexOf(bin) + 1), groups), visits);
  // The run says nothing of waits beyond the longest that it saw.
  if (p + share.halfWidth >= 1 || (1 - p) * total < 5) return withoutInterval(wait);
  const halfWidth = Math.max(
    locate(bins, total, p + share.halfWidth).wait - wait,
    wait - locate(bins, total, p - share.halfWidth).wait,
  );
  const standardError = halfWidth && (halfWidth * share.standardError) / share.halfWidth;
  return { mean: wait, halfWidth, standardError };
}

/** The `waitQuantile` of a node, or of one class at it. `waits` is undefined if none were counted. */
export function waitQuantileOf(
  waits: ArrayLike<number> | undefined,
  groups: number,
  node: number,
  classIndex?: number,
): (p: number) => Estimate {
  let bins: Bin[] | undefined;
  return (p) => {
    checkProbability("p", p);
    if (waits === undefined) {
      throw new RangeError(
        `This run did not count its waits. Give simulate the option quantiles: [${p}].`,
      );
    }
    return quantileOf((bins ??= collect(waits, groups, node, classIndex)), groups, p);
  };
}
