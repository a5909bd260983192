/** Refuses, before any event, a run that can be seen never to end. */
import { sum } from "d3-array";
import { arrivalRateOf } from "./stability.js";
import type { CheckedNetwork } from "../network/description.js";
import { isClosed, nextPlaces } from "../network/paths.js";
import { horizonOf, type Plan } from "./plan.js";
import { LimitError } from "../support/limit-error.js";

/** A baulking function is tried on no more numbers present than this. */
const MOST_TRIED = 100_000;

/** For each node, the nodes to which it can send a customer. */
function destinationsOf({ nodes }: CheckedNetwork): Set<number>[] {
  return nodes.map(({ classes }, node) => {
    const places = classes.flatMap(({ visits }, classIndex) =>
      visits ? nextPlaces(nodes, { node, classIndex }) : [],
    );
    return new Set(places.map((place) => place.node));
  });
}

/** The most customers who can ever be in the network at once. */
function mostCustomers({ nodes }: CheckedNetwork): number {
  let most = 0;
  for (const { arrivals, initialCustomers = 0 } of nodes.flatMap((node) => node.classes)) {
    most += initialCustomers;
    if (arrivals === undefined) continue;
    if ("times" in arrivals) most += arrivals.times.length;
    else most += "population" in arrivals ? arrivals.population : Infinity;
  }
  return most;
}

/** Why a node can be part of no knot, if that can be told from the node itself. */
function whyNeverStuck(
  { nodes }: CheckedNetwork,
  index: number,
  customers: number,
  destinations: readonly Set<number>[],
): string | undefined {
  const { capacity, mostServers, classes, serviceBatch } = nodes[index];
  const visitors = classes.filter((traits) => traits.visits);
  if (visitors.length === 0) return "is never visited";
  if (capacity === Infinity) return "has unlimited room";
  // A batch that is part full, or blocked, escapes each of the arguments below.
  if (serviceBatch !== undefined) return undefined;
  if (capacity > customers) return "has room for more customers than there are";
  if (capacity > mostServers && visitors.every((traits) => traits.patience !== undefined)) {
    return "is always freed by a customer who reneges";
  }
  if (destinations.some((to, from) => from !== index && to.has(index))) return undefined;
  if (classes.some((traits) => traits.initialCustomers)) return undefined;
  const entrants = visitors.filter((traits) => traits.arrivals !== undefined);
  for (let present = 0; present < Math.min(capacity, MOST_TRIED); present++) {
    if (entrants.every(({ baulking }) => baulking?.(present) === 1)) {
      return `never fills, since everyone baulks with ${present} present`;
    }
  }
  return undefined;
}

/** A knot needs a cycle of routes through nodes that can be stuck. */
function checkDeadlockPossible(network: CheckedNetwork): void {
  const customers = mostCustomers(network);
  const destinations = destinationsOf(network);
  const reasons = network.nodes.map((_, i) => whyNeverStuck(network, i, customers, destinations));
  const candidates = reasons.flatMap((reason, i) => (reason === undefined ? [i] : []));
  const onward = destinations.map((reached) => candidates.filter((to) => reached.has(to)));
  const left = new Set(candidates);
  for (let before = Infinity; left.size < before;) {
    before = left.size;
    for (const from of left) if (!onward[from].some((to) => left.has(to))) left.delete(from);
  }
  if (left.size > 0) return;
  const listed = reasons
    .map(
      (reason, i) =>
        `nodes[${i}] ${reason ?? "is on no cycle of routes through nodes that can fill"}`,
    )
    .slice(0, 5);
  throw new RangeError(
    `This network can never deadlock, so until: "deadlock" would not end: ${listed.join("; ")}. ` +
      `Use until: { time } or { customers }.`,
  );
}

export function checkFeasible(network: CheckedNetwork, plan: Plan): void {
  const { until, maxEvents } = plan;
  const traits = network.nodes.flatMap((node) => node.classes);
  if (until === "deadlock") return checkDeadlockPossible(network);
  const byDepartures = until.measure === "customers" || plan.warmUp?.measure === "customers";
  if ((byDepartures || plan.drain) && isClosed(network)) {
    throw new RangeError(
      `Nobody leaves a closed network, so a run cannot ${byDepartures ? "count the customers who have left" : "drain"}. Give until and warmUp as times${plan.drain ? ", without drain" : ""}.`,
    );
  }
  const eventRate = sum(traits, ({ arrivals }) => arrivalRateOf(arrivals));
  const batched = traits.some(({ batchSize }) => batchSize !== undefined);
  const events =
    until.measure === "time" ? eventRate * horizonOf(plan) : batched ? 0 : until.amount;
  if (events > maxEvents) {
    throw new LimitError(
      `until.${until.measure} is ${until.amount}, which needs ${events.toPrecision(2)} events or more in each ` +
        `replication, past the limit of ${maxEvents}. Shorten the run, or raise maxEvents.`,
    );
  }
}
