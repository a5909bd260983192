/** Whether the start of the run still biases the averages. */
import { numberText } from "../../support/number-text.js";
import { sum } from "../columns.js";
import { estimate } from "../estimate.js";
import { atEnd, atStart, average, visitsOf, type Evidence } from "./evidence.js";
import { isUnchecked, queuedShare, relaxationOf } from "./relaxation.js";

/** A bias of this many standard errors takes the coverage from 95% to 92%. */
const MOST_BIAS = 0.5;

const OR_A_DAY =
  " To study a day from opening to closing instead, use until: { time, drain: true }.";

/** How far the number present moved in each replication, and values that vary as much as it does. */
function movement(evidence: Evidence): { rises: Float64Array; levels: Float64Array } {
  const { column, durations, result, setup } = evidence;
  const times = column("presentTime");
  if (setup.plan.drain) {
    // The stays of those who came exceed the window's total by what is left at its end less its start.
    const rises = column("response").map(
      (time, i) => (time - times[i]) / result.responseTime.mean || 0,
    );
    return { rises, levels: rises.map((rise) => rise * Math.SQRT1_2) };
  }
  const starts = atStart(evidence);
  const toMean = starts.map(
    (start, i) => (starts.length > 1 ? times[i] / durations[i] || 0 : result.length.mean) - start,
  );
  // Arrivals by the clock can put the start above the mean for ever, but then the end is too.
  const hasMoved = (average(atEnd(evidence, "present")) - average(starts)) / average(toMean) > 0.25;
  return {
    rises: hasMoved ? toMean : toMean.fill(0),
    levels: column("present"),
  };
}

/**
 * A start that is d away from the mean biases an average over a time T by about d τ / T, where τ is
 * the correlation time. The variance of that average is 2σ²τ / T, which gives τ / T from the run.
 */
function hasDrifted(evidence: Evidence): boolean {
  const { plan } = evidence.setup;
  const { length } = evidence.result;
  if (plan.warmUp !== null && plan.replications === 1) return false;
  const { rises, levels } = movement(evidence);
  const rise = estimate(rises);
  // After a warm-up the start is random, and its distance from the mean may be chance.
  if (plan.warmUp !== null && Math.abs(rise.mean) <= 1.25 * rise.halfWidth) return false;
  // A few replications can all end alike, so σ² is drawn towards that of a Poisson count.
  const level = average(levels);
  const squares = sum(levels.map((value) => (value - level) ** 2));
  const variance = (squares + 3 * length.mean) / (levels.length + 2);
  const bias =
    (Math.abs(rise.mean) * plan.replications * length.standardError ** 2) / (2 * variance);
  return bias > MOST_BIAS * length.standardError;
}

/**
 * A slow queue drifts too little to see. From empty, its s busy servers take about ½ s log s
 * customers to fill, and after n more its shortfall is of the order of exp(−n / relaxation).
 */
function isWarmUpShort(evidence: Evidence): boolean {
  const { setup, result, durations } = evidence;
  const { warmUp, replications } = setup.plan;
  const slowness = relaxationOf(evidence);
  const startsLoaded = warmUp === null && average(atStart(evidence)) > 0;
  if (startsLoaded || !isUnchecked(evidence) || slowness === 0) return false;
  const visits = visitsOf(evidence);
  const serving = Math.max(1, result.length.mean - result.queueLength.mean);
  const relaxation = slowness + serving;
  const perUnit = warmUp?.measure === "time" ? visits / sum(durations) : 1;
  const before = (warmUp?.amount ?? 0) * perUnit - (serving * Math.log(serving)) / 2;
  const shortfall = (1 - queuedShare(evidence) / 2) * Math.exp(-Math.max(0, before) / relaxation);
  const measured = visits / replications;
  const missed =
    Math.max(0, -before) + shortfall * relaxation * (1 - Math.exp(-measured / relaxation));
  const bias = missed / measured;
  return bias * result.wait.mean > MOST_BIAS * result.wait.standardError;
}

export function settlingWarning(evidence: Evidence): string | undefined {
  const { setup, node, result } = evidence;
  const { plan } = setup;
  const drifted = hasDrifted(evidence);
  if (!drifted && !isWarmUpShort(evidence)) return undefined;
  const [start, mean] = [average(atStart(evidence)), result.length.mean].map((n) =>
    numberText(n, 3),
  );
  const sign = !drifted
    ? `a queue as busy as this was still building up ${plan.warmUp === null ? "from empty" : "after the warm-up"}`
    : plan.drain
      ? "the number present was still changing after the warm-up"
      : `it held ${start} customers when measuring began and ${mean} on average`;
  const remedy = plan.choosesWarmUp
    ? "Lengthen the run, so that a longer warm-up can be chosen."
    : plan.warmUp === null
      ? `Give warmUp: "auto", or a time.${evidence.isClosed ? "" : OR_A_DAY}`
      : `Lengthen the warm-up and the run, or give warmUp: "auto".`;
  return `nodes[${node}] has not settled: ${sign}, so its averages are not those of the long run. ${remedy}`;
}
