/** The clocks that run in a state, and where each leads when it rings. */
import { StateSpace } from "../../chains/state-space.js";
import { admission } from "./admission.js";
import { branches } from "./branches.js";
import { nodeState } from "./groups.js";
import { Move } from "./move.js";
import { type NodeRules, rulesOf, type Source } from "./rules.js";
import type { CustomerGroup, Identity, NetworkState, OutsideGroup } from "./state.js";

type Rules = readonly NodeRules[];
type Step = [next: NetworkState, rate: number];

/** Where `action` can lead from `state`, with `rate` shared out among the outcomes. */
function after(
  rules: Rules,
  state: NetworkState,
  rate: number,
  action: (move: Move) => void,
): Step[] {
  if (rate === 0) return [];
  const outcomes = branches((choose) => {
    const move = new Move(rules, state, choose);
    action(move);
    return move.result();
  });
  return outcomes.map(([next, probability]) => [next, rate * probability]);
}

/** A Poisson stream has nothing to remember. Any other source is counted by phase in the state. */
function isPoisson({ clock, population }: Source): boolean {
  return clock.phases === 1 && population === undefined;
}

export function emptyState(rules: Rules): NetworkState {
  const outside: OutsideGroup[] = [];
  rules.forEach(({ classes }, node) => {
    for (const [name, { source }] of classes) {
      if (source === undefined || isPoisson(source)) continue;
      for (let phase = 0; phase < source.clock.phases; phase++) {
        const count = phase === 0 ? (source.population ?? 1) : 0;
        outside.push({ node, ...(name === undefined ? {} : { class: name }), phase, count });
      }
    }
  });
  const state = { deadlocked: false, nodes: rules.map((node) => nodeState(node, [])) };
  return outside.length > 0 ? { ...state, outside } : state;
}

/** The rate at which arrivals, or batches, of one class come to `node` from outside. */
export function arrivalRate(
  state: NetworkState,
  node: number,
  name: string | undefined,
  source: Source,
): number {
  const last = state.outside?.findLast((group) => group.node === node && group.class === name);
  return (last?.count ?? 1) * source.clock.rate;
}

/** The clock of one in `group`: its service, or its patience. `rate` is that of the whole group. */
export function clockOf(rules: NodeRules, group: CustomerGroup): { rate: number; isLast: boolean } {
  const { service, patience } = rulesOf(rules, group);
  const serving = group.status === "serving";
  const clock = serving ? service : group.status === "waiting" ? patience : undefined;
  const speed = serving && rules.speeds ? rules.speeds[group.server as number] : 1;
  const done = (serving ? group.servicePhase : group.patiencePhase) ?? 0;
  return { rate: group.count * speed * (clock?.rate ?? 0), isLast: done + 1 === clock?.phases };
}

/** Adds up steps to the same state, so that a batch's ties do not multiply its branches. */
function merged(steps: Step[]): Step[] {
  if (steps.length < 2) return steps;
  const space = new StateSpace<NetworkState>();
  const totals: Step[] = [];
  for (const [next, rate] of steps) (totals[space.add(next)] ??= [next, 0])[1] += rate;
  return totals;
}

function arrivals(
  rules: Rules,
  state: NetworkState,
  node: number,
  name: string | undefined,
  source: Source,
): Step[] {
  const isMember = source.population !== undefined;
  const identity: Identity = { class: name, home: isMember ? node : undefined };
  let reached = after(rules, state, arrivalRate(state, node, name, source), (move) => {
    move.countOutside(node, name, source.clock.phases - 1, -1);
    move.countOutside(node, name, 0, 1);
  });
  const admitOne = (move: Move): void => {
    if (isMember) move.countOutside(node, name, 0, -1);
    move.stations[node].admit(identity);
  };
  const { joining } = admission(source, state.nodes[node].present, rules[node].capacity);
  return joining.flatMap((probability, joined) => {
    if (joined > 0) reached = merged(reached.flatMap((step) => after(rules, ...step, admitOne)));
    return probability > 0 ? reached.map(([next, rate]): Step => [next, rate * probability]) : [];
  });
}

function phasesOutside(rules: Rules, state: NetworkState, group: OutsideGroup): Step[] {
  const { clock } = rulesOf(rules[group.node], group).source as Source;
  if (group.phase + 1 === clock.phases) return [];
  return after(rules, state, group.count * clock.rate, (move) => {
    move.countOutside(group.node, group.class, group.phase, -1);
    move.countOutside(group.node, group.class, group.phase + 1, 1);
  });
}

function ringing(rules: Rules, state: NetworkState, node: number, group: CustomerGroup): Step[] {
  const { rate, isLast } = clockOf(rules[node], group);
  if (!isLast) {
    const phase = group.status === "serving" ? "servicePhase" : "patiencePhase";
    return after(rules, state, rate, (move) =>
      move.stations[node].change(group, { ...group, [phase]: (group[phase] ?? 0) + 1 }),
    );
  }
  const leave = (move: Move): void => move.exit(node, group);
  if (group.status === "waiting") return after(rules, state, rate, leave);
  const { routing, exit } = rulesOf(rules[node], group);
  const onward = routing.flatMap((probability, destination) =>
    after(rules, state, rate * probability, (move) => move.route(node, group, destination)),
  );
  return [...onward, ...after(rules, state, rate * exit, leave)];
}

/** The clock of the group `silent`, if one is given, is left out. */
export function transitionsFrom(rules: Rules, state: NetworkState, silent?: CustomerGroup): Step[] {
  if (state.deadlocked) return [];
  const steps = (state.outside ?? []).map((group) => phasesOutside(rules, state, group));
  rules.forEach(({ classes }, node) => {
    for (const [name, { source }] of classes) {
      if (source) steps.push(arrivals(rules, state, node, name, source));
    }
    for (const group of state.nodes[node].customers) {
      if (group !== silent) steps.push(ringing(rules, state, node, group));
    }
  });
  return steps.flat();
}
