/** Refuses a chain that is infinite or too large, from the description alone where it can. */
import { max } from "d3-array";
import { LimitError } from "../../support/limit-error.js";
import { grouped } from "../../support/number-text.js";
import { placements } from "./placements.js";
import {
  type ClassRules,
  type NodeRules,
  NoFiniteChain,
  partsOf,
  rulesOf,
  type Source,
} from "./rules.js";

const MOST_PHASES = 10_000;
const LARGEST_BATCH = 10_000;
/** A state lists each of them. */
const MOST_FAILING = 100;

export function tooLarge(why: string): LimitError {
  return new LimitError(
    `The chain of this network is too large: ${why}. Raise maxStates, make the network smaller, or use simulate.`,
  );
}

function turnsEveryoneAway({ baulking }: Source, within: number): boolean {
  for (let present = 0; baulking && present < within; present++) {
    if (baulking(present) === 1) return true;
  }
  return false;
}

/**
 * An endless stream can fill any node that it reaches, and each number present is a state. A route that
 * depends on the numbers present may keep them bounded, so only the search can tell.
 */
function checkRooms(nodes: readonly NodeRules[], maxStates: number): void {
  const refuse = (node: number, why: string): RangeError =>
    nodes[node].capacity === Infinity
      ? new NoFiniteChain(`nodes[${node}] has unlimited room and ${why}`, "Give it a queueCapacity")
      : tooLarge(`nodes[${node}] alone needs more than ${grouped(maxStates)} states`);
  const reached = new Map<ClassRules, number>();
  nodes.forEach(({ classes, capacity }, node) => {
    for (const own of classes.values()) {
      const { source } = own;
      if (source === undefined || source.population !== undefined) continue;
      if (capacity >= maxStates && !turnsEveryoneAway(source, maxStates)) {
        throw refuse(node, "arrivals without end");
      }
      reached.set(own, node);
    }
  });
  for (const [{ onward }, from] of reached) {
    for (const { routing, name } of onward.filter(({ routeBy }) => !routeBy)) {
      routing.forEach((probability, to) => {
        if (probability === 0) return;
        if (to !== from && nodes[to].capacity >= maxStates)
          throw refuse(to, `is fed by nodes[${from}]`);
        reached.set(rulesOf(nodes[to], { class: name }), to);
      });
    }
  }
}

function checkSource({ clock, batchSize }: Source, node: number): void {
  const batch = max(batchSize ? partsOf(batchSize) : [], (size) =>
    size.kind === "empirical" ? size.values.at(-1) : size.mean,
  );
  if (clock.count <= MOST_PHASES && (batch ?? 1) <= LARGEST_BATCH) return;
  throw new LimitError(
    `Arrivals at nodes[${node}] have ${grouped(clock.count)} phases and come in batches of ${grouped(batch ?? 1)}; ` +
      `the limits are ${grouped(MOST_PHASES)} and ${grouped(LARGEST_BATCH)}. Use simulate.`,
  );
}

/** Single arrivals that never baulk can bring a node to any count, whatever the other nodes hold. */
function fillsFreely({ classes, serviceBatch }: NodeRules): boolean {
  return (
    !serviceBatch &&
    [...classes.values()].some(
      ({ source }) => source && !source.population && !source.baulking && !source.batchSize,
    )
  );
}

export function checkSize(nodes: readonly NodeRules[], maxStates: number): void {
  nodes.forEach(({ classes, breakdowns, servers }, node) => {
    if (breakdowns && servers > MOST_FAILING) {
      throw new LimitError(
        `nodes[${node}] has ${grouped(servers)} servers with breakdowns; the limit is ${MOST_FAILING}. Use simulate.`,
      );
    }
    for (const { source } of classes.values()) if (source) checkSource(source, node);
  });
  checkRooms(nodes, maxStates);
  const least = nodes.filter(fillsFreely).reduce((count, node) => count * (node.capacity + 1), 1);
  if (least > maxStates || placements(nodes, maxStates + 1) > maxStates)
    throw tooLarge(`it has more than ${grouped(maxStates)} states`);
}
