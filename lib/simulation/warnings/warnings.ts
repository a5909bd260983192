/** Which reasons to distrust a result apply to which kind of run. */
import { sum } from "../columns.js";
import type { SimulationResult } from "../result.js";
import type { Table } from "../ratios.js";
import type { Setup } from "../totals.js";
import { atEnd, atStart, average, type Evidence } from "./evidence.js";
import { leftOutWarning, strandedWarning } from "./left-out.js";
import {
  correlationWarning,
  longServiceWarning,
  skewWarning,
  slowQueueWarning,
} from "./narrow-intervals.js";
import { settlingWarning } from "./settling.js";

/**
 * A queue at a load of 1 or less wanders within a few times the square root of its arrivals; one
 * that is overloaded grows in proportion to them.
 */
function instabilityWarning(evidence: Evidence): string | undefined {
  const { setup, node, result } = evidence;
  const verdict = setup.instability[node];
  if (verdict !== true) return verdict || undefined;
  const arrivals = result.counts.arrived / setup.plan.replications;
  const waiting = average(atEnd(evidence, "waiting"));
  if (waiting - average(atStart(evidence)) <= Math.max(50, 4 * Math.sqrt(arrivals)))
    return undefined;
  return (
    `nodes[${node}] looks unstable: ${Math.round(waiting)} of ${Math.round(arrivals)} arrivals were still ` +
    `waiting at the end, so its averages mean nothing beyond this run.`
  );
}

/**
 * What a run is taken to ask about.
 * - "long run": nothing varies in time, and nothing marks the run as transient.
 * - "cycles": the long run under a schedule that repeats.
 * - "day": nothing varies, but it is measured from the start until everyone has left.
 * - "transient": it is measured against the clock, or something varies and never repeats.
 */
function questionOf({ plan, cycle }: Setup): "long run" | "cycles" | "day" | "transient" {
  if (cycle === null || plan.sampleTimes.length + plan.intervals.length > 0) return "transient";
  if (plan.drain && plan.warmUp === null) return cycle > 0 ? "transient" : "day";
  return cycle > 0 ? "cycles" : "long run";
}

function missingCustomers(evidence: Evidence): string | undefined {
  const { plan, cycle } = evidence.setup;
  const { intervals } = evidence.result;
  if (plan.drain) return strandedWarning(evidence);
  // Once a queue has settled, those counted from before the warm-up stand in for those left out.
  if (cycle === 0 && plan.warmUp !== null && intervals.length === 0) return undefined;
  // Samples count everyone, and so do intervals that were over in good time.
  const isWhole = intervals.every(({ unfinished }) => unfinished === 0);
  return isWhole && plan.sampleTimes.length + intervals.length > 0
    ? undefined
    : leftOutWarning(evidence);
}

/** The gravest reason, if any, to think the intervals too narrow. */
function narrowness(evidence: Evidence, isLone: boolean): string | undefined {
  const question = questionOf(evidence.setup);
  // A lone day takes its intervals from batches, as if it were the long run.
  const isSteady = question === "long run" || (question === "day" && isLone);
  const foreseen = isSteady
    ? (longServiceWarning(evidence) ?? slowQueueWarning(evidence))
    : undefined;
  return foreseen ?? skewWarning(evidence);
}

/** A warning that explains the others stands in for them. */
function doubtsOf(
  evidence: Evidence,
  method: SimulationResult["intervalMethod"],
): (string | undefined)[] {
  const question = questionOf(evidence.setup);
  if (method === "none" || question === "transient") return [missingCustomers(evidence)];
  const isLone = method === "batch means";
  const correlated = isLone ? correlationWarning(evidence) : undefined;
  const unsettled = question === "long run" ? settlingWarning(evidence) : undefined;
  if (unsettled !== undefined) return [unsettled, correlated];
  return [missingCustomers(evidence), correlated ?? narrowness(evidence, isLone)];
}

export function warningsOf(
  setup: Setup,
  table: Table,
  result: Pick<SimulationResult, "nodes" | "intervalMethod" | "timesToDeadlock">,
): string[] {
  // A run to deadlock makes no claim about the long run, and is meant to end with customers stuck.
  if (setup.plan.until === "deadlock") return [];
  const { nodes, timesToDeadlock: times } = result;
  const deadlocked = times.filter((time) => time < Infinity).length;
  const all = table.networkColumns();
  const isClosed =
    sum(all("entered")) === 0 && sum(all("routed")) > 0 && sum(table.responseTime()[1]) === 0;
  const byNode = nodes.flatMap((measures, node) => {
    const evidence = {
      setup,
      node,
      result: measures,
      column: table.columns(node),
      durations: table.durations,
      isClosed,
    };
    const unstable = instabilityWarning(evidence);
    if (unstable !== undefined || deadlocked > 0) return [unstable];
    return doubtsOf(evidence, result.intervalMethod);
  });
  const deadlock = `${deadlocked} of ${times.length} replications deadlocked, and the averages include the time after that.`;
  return [
    ...(deadlocked > 0 ? [deadlock] : []),
    ...byNode.filter((warning) => warning !== undefined),
  ];
}
