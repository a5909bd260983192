import { sum, variance } from "d3-array";
import { visitsOf, type Evidence } from "./evidence.js";
import type { Variability } from "../totals.js";

/** The visits of each class, beside its variability. */
export function classesOf({
  setup,
  node,
  result,
}: Evidence): (Variability["classes"][number] & { visits: number })[] {
  return (setup.variability?.[node].classes ?? []).map((traits, c) => {
    const { counts } = setup.classNames.length > 0 ? result.classes[setup.classNames[c]] : result;
    return { ...traits, visits: counts.served + counts.reneged };
  });
}

/** The work that joined the node, over what its servers could do. */
export function loadOf({ result }: Evidence): number {
  const { arrived, lost, baulked, reneged, served } = result.counts;
  return (result.utilisation.mean * (arrived - lost - baulked - reneged)) / served || 0;
}

/** The share of visits that meet a queue. Under processor sharing they do so without being delayed. */
export function queuedShare(evidence: Evidence): number {
  const { waitProbability, queueLength } = evidence.result;
  return waitProbability.mean || Math.min(1, queueLength.mean, loadOf(evidence));
}

/** Whether nothing but the servers' steady work has kept the queue down. */
export function isUnchecked({ setup, node, result }: Evidence): boolean {
  const { arrived, lost, baulked, reneged } = result.counts;
  return setup.variability?.[node].isHeld === false && lost + baulked + reneged <= 0.001 * arrived;
}

/** The variance of the arrivals and the work in a long time, for each customer: cₐ² + cₛ². */
function spreadOf(evidence: Evidence): number {
  const classes = classesOf(evidence);
  const meanOf = (valueOf: (traits: (typeof classes)[number]) => number): number =>
    sum(classes, (traits) => traits.visits * valueOf(traits)) / visitsOf(evidence);
  const squares = meanOf(({ mean, service }) => mean * mean * (1 + service));
  return meanOf(({ arrivals }) => arrivals) + squares / meanOf(({ mean }) => mean) ** 2 - 1;
}

/**
 * About how many customers pass before a queue forgets how long it was. In heavy traffic the queue
 * is a reflected Brownian motion, whose time scale is (cₐ² + cₛ²) / (1 − ρ)² customers. Its mean and
 * its deviation are both q = (cₐ² + cₛ²) / 2(1 − ρ), so the scale is also 4q² / (cₐ² + cₛ²).
 *
 * Where something checks the queue it swings less than the load suggests, so the second form, with
 * the q that was seen, caps the first. Elsewhere the cap allows for a run that happened to be quiet.
 */
export function relaxationOf(evidence: Evidence): number {
  const { queueLength } = evidence.result;
  const spread = spreadOf(evidence);
  if (!(spread > 1e-9 && queueLength.mean > 0)) return 0;
  const queue = queueLength.mean / queuedShare(evidence);
  const swing = variance(evidence.column("present")) ?? 0;
  const squared = isUnchecked(evidence) ? (3 * queue) ** 2 : Math.min(queue ** 2, swing);
  return Math.min(spread / Math.max(0, 1 - loadOf(evidence)) ** 2, (4 * squared) / spread);
}
