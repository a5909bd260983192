/** Averages over visits leave out those still present at the end, who have often waited longest. */
import { counted, numberText } from "../../support/number-text.js";
import { sum } from "../columns.js";
import type { Estimate } from "../estimate.js";
import { atEnd, atStart, visitsOf, type Evidence } from "./evidence.js";

function matters({ mean, halfWidth }: Estimate, ofAll: number): boolean {
  const allowed = halfWidth < Infinity ? Math.max(halfWidth / 2, 0.01 * mean) : 0.1 * mean;
  return ofAll - mean > allowed;
}

/** Whether the mean wait or response time of all who joined may be clearly above that reported. */
function couldChangeAnswer(evidence: Evidence): boolean {
  const { column, result } = evidence;
  const { presentAtStart, present } = result.counts;
  const joined = visitsOf(evidence) + present - presentAtStart;
  // The k-th in a queue has k more services to wait for. Any queue at the start was counted in full.
  const interval = result.utilisation.mean / result.throughput.mean || 0;
  const [starts, ends] = [atStart(evidence), atEnd(evidence, "present")];
  const toCome = atEnd(evidence, "waiting").map((waiting, i) => {
    const before = Math.max(0, starts[i] - (ends[i] - waiting));
    return (interval * (waiting * waiting - before * before)) / 2;
  });
  const rest = Number.isFinite(interval) ? sum(toCome) : 0;
  return (
    matters(result.wait, (sum(column("waitingTime")) + rest) / joined) ||
    matters(result.responseTime, (sum(column("presentTime")) + rest) / joined)
  );
}

function whoIsLeft(evidence: Evidence): string {
  const { present } = evidence.result.counts;
  const share = numberText((100 * present) / (present + visitsOf(evidence)), 2);
  return `The averages at nodes[${evidence.node}] leave out ${counted(present, "customer")} (${share}%)`;
}

/** Draining ends when nothing more can happen. Short of deadlock, those who remain have no server. */
export function strandedWarning(evidence: Evidence): string | undefined {
  if (evidence.result.counts.present === 0) return undefined;
  const remedy =
    sum(atEnd(evidence, "waiting")) > 0
      ? "no server was on duty to serve them. Keep a server on duty at the end of the schedule."
      : "they were blocked by a full node with no server on duty. Keep a server on duty there.";
  return `${whoIsLeft(evidence)} still there after draining: ${remedy}`;
}

export function leftOutWarning(evidence: Evidence): string | undefined {
  if (evidence.result.counts.present === 0 || !couldChangeAnswer(evidence)) return undefined;
  const remedy = evidence.isClosed
    ? "Lengthen the run."
    : "Follow them until they leave, with until: { time, drain: true }.";
  return `${whoIsLeft(evidence)} still there when the run ended, so the wait or response time is too low. ${remedy}`;
}
