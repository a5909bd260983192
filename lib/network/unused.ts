/** Finds the options that can have no effect. Each is sound, so it draws a warning, not an error. */
import { isRandomVariable } from "../random/variable.js";
import { quote } from "../support/checks.js";
import { prioritiesAt } from "./conflicts.js";
import type { CheckedNode, CheckedTraits, ClassTraits, NetworkNode } from "./description.js";

type Finding = [option: string, why: string | false | undefined];

/** Whether anyone can have to wait for a server. */
function hasQueue({
  servers,
  capacity,
  breakdowns,
  serviceBatch,
  queueCapacity,
}: CheckedNode): boolean {
  if (typeof servers === "object" || breakdowns) return true;
  return serviceBatch ? servers < Infinity && queueCapacity !== 0 : capacity > servers;
}

/** `users` are the classes that take these traits from this place in the description. */
function unusedTraits(
  given: ClassTraits,
  users: (key: keyof ClassTraits) => CheckedTraits[],
  node: CheckedNode,
): Finding[] {
  const lacks = (key: keyof ClassTraits, needed: "arrivals" | "patience"): boolean =>
    users(key).some(({ visits }) => visits) && !users(key).some((traits) => traits[needed]);
  const inside = "it acts only on arrivals from outside, and these customers have none here";
  const { arrivals, baulking, batchSize = 1, patience, renegeRouting } = given;
  const bounded =
    arrivals && !isRandomVariable(arrivals) && "rate" in arrivals && arrivals.maxRate !== undefined;
  return [
    ["baulking", baulking && lacks("baulking", "arrivals") && inside],
    ["batchSize", batchSize !== 1 && lacks("batchSize", "arrivals") && inside],
    [
      "arrivals.maxRate",
      bounded && typeof arrivals.rate !== "function" && "it bounds a rate that is a function",
    ],
    ["patience", patience && !hasQueue(node) && "nobody ever waits here"],
    [
      "renegeRouting",
      renegeRouting && lacks("renegeRouting", "patience") && "without patience nobody reneges",
    ],
  ];
}

function unusedAtNode(given: NetworkNode, node: CheckedNode): Finding[] {
  const level = prioritiesAt(node).length === 1 && "all who come here have the same priority";
  const roomy = node.capacity === Infinity && "the node is never full";
  const neverBusy = node.mostServers === Infinity && "a server is always free";
  const turnedAway =
    !hasQueue(node) &&
    !node.pushOut &&
    "with no waiting room, one who finds every server busy is turned away whatever its priority. To let it take a server, add pushOut: true";
  const ordered = node.discipline !== "fifo" && node.discipline !== "sharing";
  return [
    ["preemptive", node.preemptive && (level || neverBusy || turnedAway)],
    ["pushOut", node.pushOut && (level || roomy)],
    ["discipline", ordered && !hasQueue(node) && "nobody ever waits here"],
    ["shiftEnd", given.shiftEnd && typeof node.servers !== "object" && "servers is not a schedule"],
  ];
}

/** Priorities belong to a node, which is easy to miss where classes queue together again later. */
function forgottenPriorities(
  given: NetworkNode,
  nodes: readonly CheckedNode[],
  index: number,
  classNames: readonly string[],
): string[] {
  const node = nodes[index];
  const stated = Object.values(given.classes ?? {}).some(({ priority }) => priority !== undefined);
  if (stated || !hasQueue(node) || node.discipline === "sharing" || node.queuePerServer) return [];
  const visitors = classNames.flatMap((_, c) => (node.classes[c].visits ? c : []));
  const ranks = ({ classes }: CheckedNode): boolean =>
    new Set(visitors.filter((c) => classes[c].visits).map((c) => classes[c].priority)).size > 1;
  const ranked = visitors.length > 1 ? nodes.findIndex(ranks) : -1;
  if (ranked < 0) return [];
  return [
    `The priorities at nodes[${ranked}] have no effect at nodes[${index}], which treats its classes alike. ` +
      `Give them there too, or give ${quote(classNames[visitors[0]])} priority: 0 there to say that this is meant.`,
  ];
}

export function unusedOptions(
  described: readonly NetworkNode[],
  nodes: readonly CheckedNode[],
  classNames: readonly string[],
): string[] {
  return nodes.flatMap((node, i) => {
    const given = described[i];
    const own = new Map(Object.entries(given.classes ?? {}));
    const heirs = (key: keyof ClassTraits): CheckedTraits[] =>
      node.classes.filter((_, c) => own.get(classNames[c])?.[key] === undefined);
    const told = (place: string, findings: Finding[]): string[] =>
      findings.flatMap(([option, why]) => (why ? `${place}.${option} has no effect: ${why}.` : []));
    return [
      ...told(`nodes[${i}]`, unusedTraits(given as ClassTraits, heirs, node)),
      ...[...own].flatMap(([name, traits]) =>
        told(
          `nodes[${i}].classes.${name}`,
          unusedTraits(traits, () => [node.classes[classNames.indexOf(name)]], node),
        ),
      ),
      ...told(`nodes[${i}]`, unusedAtNode(given, node)),
      ...forgottenPriorities(given, nodes, i, classNames),
    ];
  });
}
