/** Refuses a chain that is infinite or too large, from the description alone where it can. */
import { grouped, LimitError } from "../../support/limit-error.js";
import { type NodeRules, obstacle, rulesOf, type Source } from "./rules.js";

const MOST_PHASES = 10_000;
const LARGEST_BATCH = 10_000;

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

/** An endless stream can fill any node that it reaches, and each number present is a state. */
function checkRooms(
  nodes: readonly NodeRules[],
  name: string | undefined,
  maxStates: number,
): void {
  const refuse = (node: number, why: string): RangeError =>
    nodes[node].capacity === Infinity
      ? obstacle(`nodes[${node}] has unlimited room and ${why}`, "Give it a queueCapacity")
      : tooLarge(`nodes[${node}] alone needs more than ${grouped(maxStates)} states`);
  const reached = new Set<number>();
  nodes.forEach(({ classes, capacity }, node) => {
    const source = classes.get(name)?.source;
    if (source === undefined || source.population !== undefined) return;
    if (capacity >= maxStates && !turnsEveryoneAway(source, maxStates)) {
      throw refuse(node, "arrivals without end");
    }
    reached.add(node);
  });
  for (const from of reached) {
    rulesOf(nodes[from], { class: name }).routing.forEach((probability, to) => {
      if (probability === 0 || to === from) return;
      if (nodes[to].capacity >= maxStates) throw refuse(to, `is fed by nodes[${from}]`);
      reached.add(to);
    });
  }
}

function checkSource({ clock, batchSize }: Source, node: number): void {
  const batch = batchSize?.kind === "empirical" ? batchSize.values.at(-1) : batchSize?.mean;
  if (clock.phases <= MOST_PHASES && (batch ?? 1) <= LARGEST_BATCH) return;
  throw new LimitError(
    `Arrivals at nodes[${node}] have ${grouped(clock.phases)} phases and come in batches of ${grouped(batch ?? 1)}; ` +
      `the limits are ${grouped(MOST_PHASES)} and ${grouped(LARGEST_BATCH)}. Use simulate.`,
  );
}

/** Single arrivals that never baulk can bring a node to any count, whatever the other nodes hold. */
function fillsFreely({ classes }: NodeRules): boolean {
  return [...classes.values()].some(
    ({ source }) => source && !source.population && !source.baulking && !source.batchSize,
  );
}

export function checkSize(nodes: readonly NodeRules[], maxStates: number): void {
  nodes.forEach(({ classes }, node) => {
    for (const { source } of classes.values()) if (source) checkSource(source, node);
  });
  const names = new Set(nodes.flatMap(({ classes }) => [...classes.keys()]));
  for (const name of names) checkRooms(nodes, name, maxStates);
  const least = nodes.filter(fillsFreely).reduce((count, node) => count * (node.capacity + 1), 1);
  if (least > maxStates) throw tooLarge(`it has more than ${grouped(maxStates)} states`);
}
