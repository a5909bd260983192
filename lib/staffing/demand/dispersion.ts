/**
 * Tests of the Poisson assumption. A Poisson count has variance equal to its mean, so Pearson's
 * Σ (count − expected)² / expected is near its degrees of freedom. The ratio is the dispersion index.
 */
import { sum } from "../../numerics/sum.js";
import { gammaTails } from "../../random/incomplete-gamma.js";
import type { ObservedDay } from "./tally.js";

/** Pearson's χ² test of whether counts vary as much as Poisson counts do. */
export interface DispersionTest {
  /** Variance over the Poisson variance: 1 if the assumption holds. */
  readonly index: number;
  readonly degreesOfFreedom: number;
  /** Two-sided, from the χ² distribution. */
  readonly pValue: number;
  /** "poisson" unless the p-value is below 0.01 and the index is more than 5% from 1. */
  readonly verdict: "poisson" | "overdispersed" | "underdispersed";
}

/** A test is missing where the data cannot support it, as with a single day. */
export interface PoissonTests {
  /** Does the same interval vary from day to day by chance alone? */
  readonly intervals?: DispersionTest;
  /** Do the days' totals? */
  readonly days?: DispersionTest;
  /** Do neighbouring minutes, or do people come in bunches? */
  readonly bunching?: DispersionTest;
  /** c in variance = mean + (c × mean)²: by how much an interval's rate itself varies between days. */
  readonly rateVariation: number;
  /** The same for a whole day's total. */
  readonly dayVariation: number;
}

/** What one day showed of one interval. */
export interface Cell {
  readonly count: number;
  /** The count that the group's rate gives for the time observed. */
  readonly expected: number;
}

/** Below this many arrivals in all, the χ² law is a poor guide. */
const ENOUGH_ARRIVALS = 5;
/** Over longer slots the day's own rise and fall would look like bunching. */
const LONGEST_SLOT = 5;

function testOf(statistic: number, degreesOfFreedom: number): DispersionTest | undefined {
  if (degreesOfFreedom < 1) return undefined;
  const { below, above } = gammaTails(degreesOfFreedom / 2, statistic / 2);
  const [index, pValue] = [statistic / degreesOfFreedom, 2 * Math.min(below, above)];
  const rejected = pValue < 0.01 && Math.abs(index - 1) > 0.05;
  return {
    index,
    degreesOfFreedom,
    pValue,
    verdict: !rejected ? "poisson" : index > 1 ? "overdispersed" : "underdispersed",
  };
}

/** Each sample is a set of counts that share one estimated rate. */
function pearson(samples: Cell[][]): { test?: DispersionTest; variation: number } {
  let [statistic, degrees, scale] = [0, 0, 0];
  for (const sample of samples) {
    const cells = sample.filter(({ expected }) => expected > 0);
    const total = sum(cells.map(({ expected }) => expected));
    if (total < ENOUGH_ARRIVALS) continue;
    degrees += cells.length - 1;
    for (const { count, expected } of cells) {
      statistic += (count - expected) ** 2 / expected;
      scale += expected * (1 - expected / total);
    }
  }
  // When rates vary, the statistic has mean degrees + c² × scale.
  const variation = degrees > 0 ? Math.sqrt(Math.max(0, statistic - degrees) / scale) : 0;
  return { test: testOf(statistic, degrees), variation };
}

/** Given their sum, two neighbouring Poisson counts split like tosses of a fair coin. */
function bunching(days: ObservedDay[]): DispersionTest | undefined {
  let [statistic, pairs] = [0, 0];
  for (const { slots } of days) {
    for (let slot = 0; slot + 1 < slots.length; slot += 2) {
      const both = slots[slot] + slots[slot + 1];
      if (!(both >= 2)) continue;
      statistic += (slots[slot] - slots[slot + 1]) ** 2 / both;
      pairs++;
    }
  }
  return testOf(statistic, pairs);
}

/** `cells[i][d]` is interval i on day d of a group. `step` is the length of the days' slots. */
export function testPoisson(
  groups: { days: ObservedDay[]; cells: Cell[][] }[],
  step: number,
): PoissonTests {
  const totals = groups.map(({ days, cells }) =>
    days.map((_, d) => ({
      count: sum(cells.map((interval) => interval[d].count)),
      expected: sum(cells.map((interval) => interval[d].expected)),
    })),
  );
  const { test, variation } = pearson(groups.flatMap(({ cells }) => cells));
  const whole = pearson(totals);
  return {
    intervals: test,
    days: whole.test,
    bunching: step <= LONGEST_SLOT ? bunching(groups.flatMap(({ days }) => days)) : undefined,
    rateVariation: variation,
    dayVariation: whole.variation,
  };
}
