/** Chooses a warm-up from pilot runs, for `warmUp: "auto"`. */
import { max, range } from "d3-array";
import type { CheckedNetwork } from "../network/description.js";
import { roundSignificant } from "../support/rounding.js";
import { sum } from "./columns.js";
import { Table } from "./ratios.js";
import { runReplications } from "./runner.js";
import { Layout, type Setup } from "./totals.js";

const SLICES = 100;
const MOST_PILOTS = 20;

/** The pilots are the last replications there could be, so they share no numbers with the run. */
const END_OF_REPLICATIONS = 2 ** 32;

/**
 * The marginal standard error rule, MSER (White, Simulation 69, 1997): how many values to drop from
 * the start, at most half, so that Σ(x − mean)² / n² over the n that remain is least.
 */
export function truncationPoint(series: ArrayLike<number>): number {
  let [best, least, mean, squares] = [0, Infinity, 0, 0];
  for (let dropped = series.length - 1; dropped >= 0; dropped--) {
    const kept = series.length - dropped;
    const step = series[dropped] - mean;
    mean += step / kept;
    squares += step * (series[dropped] - mean);
    // A series that is constant but for rounding has nothing to drop.
    const error = Math.max(squares / kept, (1e-9 * mean) ** 2) / kept;
    if (dropped <= series.length / 2 && error <= least) [best, least] = [dropped, error];
  }
  return best;
}

/** Adds up the pilots, slice by slice. */
function bySlice(column: Float64Array): Float64Array {
  const sums = new Float64Array(SLICES);
  column.forEach((value, row) => (sums[row % SLICES] += value));
  return sums;
}

/**
 * A time: twice what MSER drops from the number present at the slowest node, and from a hundredth
 * to a half of the run. MSER stops where the bias sinks into the noise of the pilots, and the run
 * itself may be far more precise than they are; hence the doubling.
 */
export function chooseWarmUp(network: CheckedNetwork, setup: Setup): number {
  const { plan } = setup;
  if (setup.cycle === null) {
    throw new RangeError(
      `warmUp is "auto", but the arrivals or servers vary in time and do not repeat, so there is ` +
        `no long run to settle into. Give warmUp a time, or leave it out.`,
    );
  }
  const pilots = plan.precision ? MOST_PILOTS : Math.min(plan.replications, MOST_PILOTS);
  const bare = { records: false, lengthDistribution: false, sampleTimes: [], intervals: [] };
  const pilot: Setup = {
    ...setup,
    plan: { ...plan, ...bare, quantiles: undefined, warmUp: null, drain: false },
    batches: SLICES,
  };
  const totals = runReplications(network, pilot, END_OF_REPLICATIONS - pilots, END_OF_REPLICATIONS);
  const table = new Table(new Layout(pilot), totals);
  const durations = bySlice(table.durations);
  const points = range(setup.nodes).map((node) => {
    const times = bySlice(table.columns(node)("presentTime"));
    return truncationPoint(times.map((time, slice) => time && time / durations[slice]));
  });
  const slices = Math.min(Math.max(1, 2 * (max(points) ?? 0)), SLICES / 2);
  return roundSignificant(sum(durations.subarray(0, slices)) / pilots, 6);
}
