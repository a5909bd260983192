import type { Columns } from "./columns.js";
import type { Setup } from "./totals.js";
import { sum } from "./columns.js";

/** Independent batches exceed this lag-1 correlation about once in 3,000 runs. */
const TOO_CORRELATED = 0.6;

/**
 * A queue at a load of 1 or less wanders within a few times the square root of its arrivals; one
 * that is overloaded grows in proportion to them.
 */
function growthWarning(node: number, column: Columns, replications: number): string | undefined {
  const arrivals = sum(column("entered", "routed")) / replications;
  const waiting = sum(column("waiting").slice(-replications)) / replications;
  const atStart = sum(column("presentAtStart").slice(0, replications)) / replications;
  if (waiting - atStart <= Math.max(50, 4 * Math.sqrt(arrivals))) return undefined;
  return (
    `nodes[${node}] looks unstable: ${Math.round(waiting)} of ${Math.round(arrivals)} arrivals were still ` +
    `waiting at the end, so its averages mean nothing beyond this run.`
  );
}

function correlationWarning(
  node: number,
  column: Columns,
  durations: Float64Array,
): string | undefined {
  const times = column("presentTime");
  const mean = sum(times) / sum(durations);
  const residuals = times.map((time, batch) => time - mean * durations[batch]);
  const squares = sum(residuals.map((residual) => residual * residual));
  const products = sum(residuals.map((residual, batch) => residual * (residuals[batch - 1] ?? 0)));
  if (squares <= (1e-9 * sum(times)) ** 2 || products <= TOO_CORRELATED * squares) return undefined;
  return (
    `The run is too short for batch means at nodes[${node}]: successive batches have a correlation of ` +
    `${(products / squares).toFixed(2)}, so the intervals are too narrow. Lengthen it, or use replications.`
  );
}

/** The gravest reason, if any, to distrust the averages of a node. */
export function nodeWarning(
  { instability, plan }: Setup,
  node: number,
  column: Columns,
  batchDurations: Float64Array | undefined,
): string | undefined {
  const verdict = instability[node];
  if (typeof verdict === "string") return verdict;
  const growth = verdict ? growthWarning(node, column, plan.replications) : undefined;
  return growth ?? (batchDurations && correlationWarning(node, column, batchDurations));
}

export function deadlockWarning({ plan }: Setup, times: readonly number[]): string | undefined {
  const deadlocked = times.filter((time) => time < Infinity).length;
  if (deadlocked === 0 || plan.until === "deadlock") return undefined;
  return `${deadlocked} of ${times.length} replications deadlocked, and the averages include the time after that.`;
}
