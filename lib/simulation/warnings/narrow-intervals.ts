/** Signs that the 95% intervals of a node cover the truth less often than that. */
import { greatest, sum as sumOf } from "d3-array";
import { counted, numberText } from "../../support/number-text.js";
import { roundSignificant } from "../../support/rounding.js";
import { sum } from "../columns.js";
import { visitsOf, type Evidence } from "./evidence.js";
import { classesOf, isUnchecked, loadOf, queuedShare, relaxationOf } from "./relaxation.js";
import { unseenShare } from "./variability.js";

/** Independent batches exceed this lag-1 correlation about once in 3,000 runs. */
const TOO_CORRELATED = 0.6;

/** The limits below were set by experiment; `npm run bench coverage` checks them on other seeds. */
const FEWEST_RELAXATIONS = 250;
const MOST_RELATIVE_ERROR = 0.25;
const MOST_UNSEEN = 0.75;

/** A wait that is surely below this share of the response time is not worth a warning. */
const NEGLIGIBLE = 0.001;

function isWaitNegligible({ result: { wait, responseTime } }: Evidence): boolean {
  return wait.mean + 3 * wait.halfWidth < NEGLIGIBLE * responseTime.mean;
}

function moreWork(factor: number): string {
  const times = Math.max(2, roundSignificant(Math.ceil(factor), 1));
  return `Simulate at least ${counted(times, "time")} as many customers, in longer runs or more replications.`;
}

function tooNarrow({ node }: Evidence, reason: string, remedy: string): string {
  return `The intervals at nodes[${node}] may be too narrow: ${reason}. ${remedy}`;
}

export function correlationWarning({ node, column, durations }: Evidence): string | undefined {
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

/** A run that has met few long queues is both low and sure of itself, so this does not ask its variance. */
export function slowQueueWarning(evidence: Evidence): string | undefined {
  const relaxation = relaxationOf(evidence);
  // With many servers there is a queue far less often than the load suggests, and so less to learn from.
  const queued = Math.min(1, queuedShare(evidence) / loadOf(evidence));
  const discount = isWaitNegligible(evidence) ? 1 : Math.sqrt(queued);
  const relaxations = (discount * visitsOf(evidence)) / relaxation;
  if (!(relaxations < FEWEST_RELAXATIONS)) return undefined;
  return tooNarrow(
    evidence,
    `its queue rises and falls slowly, over about ${counted(Math.ceil(roundSignificant(relaxation, 1)), "customer")}, ` +
      `and the ${counted(visitsOf(evidence), "customer")} simulated may have missed the long queues`,
    moreWork(FEWEST_RELAXATIONS / relaxations),
  );
}

/**
 * Where one long service is enough to overload a node, the mean wait grows with E[S²], as in the
 * Pollaczek–Khinchine formula. The part of that which the run is unlikely to meet acts as a bias.
 */
export function longServiceWarning(evidence: Evidence): string | undefined {
  const { setup, node, result } = evidence;
  const servers = setup.variability?.[node].servers ?? Infinity;
  if (!isUnchecked(evidence) || !setup.instability[node] || servers * (1 - loadOf(evidence)) > 1)
    return undefined;
  const parts = classesOf(evidence).map(({ visits, mean, service, tail }) => {
    const squares = visits * mean * mean * (1 + service);
    return { visits, squares, unseen: squares * unseenShare(tail, visits) };
  });
  const share = sumOf(parts, ({ unseen }) => unseen) / sumOf(parts, ({ squares }) => squares);
  if (!(share * result.wait.mean > MOST_UNSEEN * result.wait.standardError)) return undefined;
  const visits = greatest(parts, ({ unseen }) => unseen)?.visits ?? 0;
  return tooNarrow(
    evidence,
    `about ${numberText(100 * share, 2)}% of the long-run wait comes from services so long that ` +
      `${counted(visits, "customer")} are unlikely to bring one`,
    "The true mean wait may be higher. Simulate many more customers, or use quantiles, which depend less on rare events.",
  );
}

/** A total of waits, none negative, whose error is a large share of it is far from normal. */
export function skewWarning(evidence: Evidence): string | undefined {
  const { wait } = evidence.result;
  const error = wait.standardError / wait.mean;
  if (!(error > MOST_RELATIVE_ERROR && error < Infinity)) return undefined;
  if (isWaitNegligible(evidence)) return undefined;
  return tooNarrow(
    evidence,
    "most of the waiting came in a few spells, so the true mean wait may well be higher",
    moreWork(((2 * error) / MOST_RELATIVE_ERROR) ** 2),
  );
}
