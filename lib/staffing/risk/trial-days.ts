/** Random days on which to try a plan, with rates that vary as `day.variation` says. */
import { range, shuffler } from "d3-array";
import { findRoot } from "../../numerics/search.js";
import { gamma } from "../../random/continuous.js";
import { gammaTails } from "../../random/incomplete-gamma.js";
import { randomStream } from "../../random/stream.js";
import {
  checkNonNegative,
  checkOptions,
  checkPositive,
  checkWholeUpTo,
} from "../../support/checks.js";
import { LimitError } from "../../support/limit-error.js";
import { grouped } from "../../support/number-text.js";
import { MINUTES_A_DAY, arrivalsADay, type StaffingDay } from "../day.js";
import { dayDrawer, daysRemembered, standardExponential } from "../replay/random-days.js";
import type { TrialDay } from "../replay/serve-day.js";

/** How the days that judge a risk are simulated. */
export interface RiskOptions {
  readonly seed: number;
  /** How many days to simulate. By default from 50 to 1,000: as many as bring 400,000 arrivals. */
  readonly days?: number;
}

const USUAL_ARRIVALS = 400_000;
const MOST_ARRIVALS = 20_000_000;
export const FEWEST_DAYS = 50;
const [USUAL_DAYS, MOST_DAYS] = [1000, 100_000];
/** A factor that varies less than this is taken as 1. */
const SLIGHT = 1e-3;

/** The quantile of a gamma factor of mean 1. */
function factorAt(share: number, variance: number): number {
  if (variance < SLIGHT ** 2) return 1;
  const shape = 1 / variance;
  const high = 1 + 15 * (Math.sqrt(variance) + variance);
  return findRoot((x) => gammaTails(shape, shape * x).below - share, 0, high);
}

/** Random days whose factors take one value from each equal slice of their distribution. */
export function trialDays(day: StaffingDay, options: RiskOptions, least = FEWEST_DAYS): TrialDay[] {
  const { variation = { days: 0, intervals: 0 }, patienceRate = 0 } = day;
  checkOptions("variation", variation, ["days", "intervals", "daysSeen"]);
  const arrivals = arrivalsADay(day);
  const usual = Math.max(least, Math.min(USUAL_DAYS, Math.round(USUAL_ARRIVALS / arrivals)));
  const affordable = Math.floor(MOST_ARRIVALS / arrivals);
  const count = checkWholeUpTo("days", options.days ?? Math.min(usual, affordable), 2, MOST_DAYS);
  if (count > affordable) {
    throw new LimitError(
      `${grouped(count)} days bring ${grouped(count * arrivals)} arrivals; the limit is ${grouped(MOST_ARRIVALS)}.`,
    );
  }
  // A mean of n days has 1/n of their variance, and a new day's distance from it has both.
  const { daysSeen } = variation;
  const unsure = daysSeen === undefined ? 0 : 1 / checkPositive("variation.daysSeen", daysSeen);
  const [ofDay, ofInterval] = (["days", "intervals"] as const).map(
    (key) => checkNonNegative(`variation.${key}`, variation[key]) ** 2 * (1 + unsure),
  );
  const factors = day.intervals.map(({ start, end, arrivalRate }) => {
    const variance = ofInterval + Math.min(1, unsure / (arrivalRate * (end - start)) || 0);
    return variance < SLIGHT ** 2 ? undefined : gamma({ shape: 1 / variance, rate: 1 / variance });
  });
  const stream = randomStream(options.seed, 3);
  const draw = dayDrawer(day, stream);
  const slices = shuffler(() => stream.next())(range(count));
  const warmUp = daysRemembered(day, 0);
  let carried: number[] = [];
  return range(-warmUp, count).flatMap((date) => {
    const whole = date < 0 ? 1 : factorAt((slices[date] + 0.5) / count, ofDay);
    const { times, serviceTimes } = draw((i) => whole * (factors[i]?.sample(stream) ?? 1));
    const patience =
      patienceRate > 0 ? times.map(() => standardExponential(stream) / patienceRate) : undefined;
    const trial = { times, serviceTimes, patience, carried };
    const left = carried.map((end) => end - MINUTES_A_DAY).filter((end) => end > 0);
    for (let k = 0; k < times.length; k++) {
      const end = times[k] + serviceTimes[k] - MINUTES_A_DAY;
      if (end > 0) left.push(end);
    }
    carried = left.sort((a, b) => a - b);
    return date < 0 ? [] : [trial];
  });
}
