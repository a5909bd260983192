import { type NodeRules, rulesOf } from "./rules.js";
import { roomAt } from "./servers.js";
import type { NodeState } from "./state.js";

/** Full, with someone blocked, and with nobody who could finish or give up. */
function isStuck(rules: NodeRules, node: NodeState): boolean {
  if (node.blocked === 0 || node.serving > 0 || roomAt(rules, node) > 0) return false;
  const awaitsRepair = rules.breakdowns && node.waiting > 0 && node.blocked < rules.servers;
  if (awaitsRepair) return false;
  return node.customers.every(
    (group) => group.status === "blocked" || rulesOf(rules, group).patience === undefined,
  );
}

/** Strikes out stuck nodes that wait on a node that is not. Whatever remains holds a knot. */
export function hasKnot(rules: readonly NodeRules[], nodes: readonly NodeState[]): boolean {
  const stuck = nodes.map((node, i) => isStuck(rules[i], node));
  const hasWayOut = (node: NodeState, i: number): boolean =>
    stuck[i] &&
    node.customers.some(({ destination }) => destination !== undefined && !stuck[destination]);
  for (let i = nodes.findIndex(hasWayOut); i >= 0; i = nodes.findIndex(hasWayOut)) stuck[i] = false;
  return stuck.includes(true);
}
