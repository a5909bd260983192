/** The servers of a node, where they must be told apart. */
import { ascending, range } from "d3-array";
import { groupOf, nodeState, orderMatters } from "./groups.js";
import type { NodeRules } from "./rules.js";
import type { NodeState } from "./state.js";

/** The servers who have a customer, in service or blocked. */
export function heldServers({ customers }: NodeState): Set<number | undefined> {
  return new Set(customers.flatMap(({ status, server }) => (status === "waiting" ? [] : server)));
}

/** Whether a customer in service is marked with its server. */
export function isNumbered({ speeds, breakdowns, serviceBatch, discipline }: NodeRules): boolean {
  return discipline !== "sharing" && (speeds ?? breakdowns ?? serviceBatch) !== undefined;
}

/** The fastest server who is working and idle, and of equals the first. */
export function idleServer({ servers, speeds }: NodeRules, node: NodeState): number | undefined {
  const held = heldServers(node);
  let best: number | undefined;
  for (let server = 0; server < servers; server++) {
    if (held.has(server) || node.servers?.[server].working === false) continue;
    if (speeds === undefined) return server;
    if (best === undefined || speeds[server] > speeds[best]) best = server;
  }
  return best;
}

/** How many more can come in. */
export function roomAt(rules: NodeRules, node: NodeState): number {
  const { capacity, queueCapacity, servers, serviceBatch = 1 } = rules;
  if (queueCapacity === undefined) return capacity - node.present;
  return queueCapacity + (servers - heldServers(node).size) * serviceBatch - node.waiting;
}

/** The part of a server that each customer in service gets. */
export function shareAt({ discipline, servers }: NodeRules, node: NodeState): number {
  if (discipline !== "sharing") return 1;
  const working = node.servers?.filter(({ working }) => working).length ?? servers;
  return Math.min(1, working / node.serving);
}

/**
 * Whether the numbers of the servers have no bearing on the future. The first idle server is used
 * first, which matters if one may be nearer to failing than another.
 */
export function areAlike({
  speeds,
  breakdowns,
  serviceBatch,
  discipline,
  servers,
}: NodeRules): boolean {
  if (speeds || servers === 1) return false;
  if (breakdowns) return breakdowns.uptime.count === 1 || discipline === "sharing";
  return serviceBatch !== undefined;
}

/** Numbers like servers by what they are doing, so that 2ᶜ ways to have c servers make c + 1 states. */
export function renumbered(rules: NodeRules, node: NodeState): NodeState {
  const doing = new Map<number, string>();
  node.servers?.forEach(({ working, phase }, server) => doing.set(server, `${working}${phase}`));
  node.customers.forEach((group, place) => {
    if (group.server === undefined) return;
    const order = orderMatters(rules, group) && !rules.serviceBatch ? place : "";
    const own = JSON.stringify({ ...group, server: undefined });
    doing.set(group.server, `${order}${own}${doing.get(group.server) ?? ""}`);
  });
  const order = [...doing.keys()].sort((a, b) => ascending(doing.get(b), doing.get(a)));
  const numbers = new Map(range(order.length).map((number) => [order[number], number]));
  const { servers } = node;
  return nodeState(
    rules,
    node.customers.map((group) =>
      groupOf({ ...group, server: numbers.get(group.server as number) }, group.count),
    ),
    servers && order.map((server) => servers[server]),
  );
}
