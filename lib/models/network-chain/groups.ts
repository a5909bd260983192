/**
 * The customers at a node, as runs of like customers in one standard order. Orders that cannot
 * bear on the future are forgotten, so that they make one state and not many.
 */
import { type NodeRules, rulesOf } from "./rules.js";
import type { Customer, CustomerGroup, NodeState, ServerState } from "./state.js";

const STATUS_ORDER = { blocked: 0, serving: 1, waiting: 2 };
const DETAILS = [
  "destination",
  "behind",
  "server",
  "leads",
  "home",
  "servicePhase",
  "patiencePhase",
  "tagged",
] as const;
const NAMES = ["class", "nextClass", "homeClass"] as const;

function compareDetails(a: Customer, b: Customer): number {
  for (const detail of DETAILS) {
    if (a[detail] !== b[detail]) return (a[detail] ?? -1) - (b[detail] ?? -1);
  }
  if (a.interrupted !== b.interrupted) return a.interrupted ? -1 : 1;
  for (const name of NAMES) {
    if (a[name] !== b[name]) return a[name] === undefined || a[name] < (b[name] ?? "") ? -1 : 1;
  }
  return 0;
}

/**
 * Order matters in a queue served by position. In service it matters if the last to start is
 * displaced, and among the members of a batch.
 */
export function orderMatters(rules: NodeRules, { status, interrupted }: Customer): boolean {
  if (status === "waiting") return interrupted ?? rules.discipline !== "random";
  return (
    status === "serving" && (rules.preemptive || rules.pushesOutOfService || !!rules.serviceBatch)
  );
}

function compare(rules: NodeRules, a: Customer, b: Customer): number {
  if (rules.serviceBatch && a.status === "serving" && b.status === "serving") {
    return Number(a.server) - Number(b.server);
  }
  return (
    STATUS_ORDER[a.status] - STATUS_ORDER[b.status] ||
    rulesOf(rules, a).priority - rulesOf(rules, b).priority ||
    (a.status === "waiting" ? (a.server ?? 0) - (b.server ?? 0) : 0) ||
    Number(b.interrupted ?? 0) - Number(a.interrupted ?? 0) ||
    (orderMatters(rules, a) ? 0 : compareDetails(a, b))
  );
}

/** `customer` as a group, without the fields that are undefined. */
export function groupOf(customer: Customer, count = 1): CustomerGroup {
  const group: { -readonly [Key in keyof CustomerGroup]: CustomerGroup[Key] } = {
    status: customer.status,
    count,
  };
  for (const name of NAMES) if (customer[name] !== undefined) group[name] = customer[name];
  if (customer.interrupted) group.interrupted = true;
  for (const detail of DETAILS)
    if (customer[detail] !== undefined) (group[detail] as number) = customer[detail];
  return group;
}

/** The node that holds `groups`. The sort is stable, so it keeps every order that matters. */
export function nodeState(
  rules: NodeRules,
  groups: readonly CustomerGroup[],
  servers: readonly ServerState[] | undefined,
): NodeState {
  const customers: CustomerGroup[] = [];
  const node = { present: 0, waiting: 0, serving: 0, blocked: 0, customers };
  const sorted = groups.filter(({ count }) => count > 0).sort((a, b) => compare(rules, a, b));
  for (const group of sorted) {
    node.present += group.count;
    node[group.status] += group.count;
    const last = customers.at(-1);
    if (last?.status === group.status && compareDetails(last, group) === 0) {
      customers[customers.length - 1] = groupOf(last, last.count + group.count);
    } else customers.push(group);
  }
  return servers ? { ...node, servers } : node;
}
