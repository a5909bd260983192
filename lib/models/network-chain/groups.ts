/**
 * The customers at a node, as runs of like customers in one standard order. Orders that cannot
 * bear on the future are forgotten, so that they make one state and not many.
 */
import { type NodeRules, rulesOf } from "./rules.js";
import type { Customer, CustomerGroup, NodeState } from "./state.js";

const STATUS_ORDER = { blocked: 0, serving: 1, waiting: 2 };
const DETAILS = [
  "destination",
  "behind",
  "server",
  "home",
  "servicePhase",
  "patiencePhase",
  "tagged",
] as const;

function compareDetails(a: Customer, b: Customer): number {
  for (const detail of DETAILS) {
    if (a[detail] !== b[detail]) return (a[detail] ?? -1) - (b[detail] ?? -1);
  }
  if (a.interrupted !== b.interrupted) return a.interrupted ? -1 : 1;
  return a.class === b.class ? 0 : String(a.class) < String(b.class) ? -1 : 1;
}

/** Order matters in a queue served by position, and in service if the last to start is displaced. */
export function orderMatters(rules: NodeRules, { status, interrupted }: Customer): boolean {
  if (status === "waiting") return interrupted ?? rules.discipline !== "random";
  return status === "serving" && rules.preemptive;
}

function compare(rules: NodeRules, a: Customer, b: Customer): number {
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
  if (customer.class !== undefined) group.class = customer.class;
  if (customer.interrupted) group.interrupted = true;
  for (const detail of DETAILS)
    if (customer[detail] !== undefined) (group[detail] as number) = customer[detail];
  return group;
}

/** The node that holds `groups`. The sort is stable, so it keeps every order that matters. */
export function nodeState(rules: NodeRules, groups: readonly CustomerGroup[]): NodeState {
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
  return node;
}
