/** The clocks that run in a state, and where each leads when it rings. */
import { sum } from "d3-array";
import { admission, type Admission } from "./admission.js";
import { noted, type Phases } from "./phases.js";
import { type NodeRules, type Rules, rulesOf, type Source } from "./rules.js";
import { roomAt, shareAt } from "./servers.js";
import type { CustomerGroup, NetworkState, NodeState, OutsideGroup } from "./state.js";
import { victimsAt } from "./station.js";
import { type Action, after, andThen, settled, type Step } from "./steps.js";

/** Those who are counting down to an arrival. A Poisson stream is not listed in the state. */
function outsideOf(state: NetworkState, node: number, name: string | undefined): OutsideGroup[] {
  const own = state.outside?.filter((group) => group.node === node && group.class === name);
  return own?.length ? own : [{ node, class: name, phase: 0, count: 1 }];
}

/** The rate at which arrivals, or batches, of one class come to `node` from outside. */
export function arrivalRate(
  state: NetworkState,
  node: number,
  name: string | undefined,
  { clock }: Source,
): number {
  return sum(outsideOf(state, node, name), ({ phase, count }) => count * clock.exit(phase));
}

/** What becomes of an arrival of the class `name`, or of a batch. */
export function admissionAt(
  rules: NodeRules,
  node: NodeState,
  name: string | undefined,
): Admission {
  const { source, priority } = rulesOf(rules, { class: name });
  const victims = sum(victimsAt(rules, node, priority), ({ count }) => count);
  return admission(source as Source, { present: node.present, room: roomAt(rules, node), victims });
}

function arrivals(rules: Rules, state: NetworkState, group: OutsideGroup): Step[] {
  const { node, class: name, phase, count } = group;
  const { clock, population } = rulesOf(rules[node], group).source as Source;
  const rate = count * clock.exit(phase);
  if (rate === 0) return [];
  const isMember = population !== undefined;
  const restart: Action = (move) => move.beginOutside(node, name);
  const admitOne: Action = (move) =>
    move.enter(node, { class: name, home: isMember ? node : undefined });
  let reached = andThen(rules, [[state, rate]], (move) => {
    move.countOutside(node, name, phase, -1);
    if (!isMember) restart(move);
  });
  const steps = admissionAt(rules[node], state.nodes[node], name).joining.flatMap(
    (probability, joined) => {
      if (joined > 0) reached = andThen(rules, reached, admitOne);
      if (probability === 0) return [];
      const ends = isMember && joined === 0 ? andThen(rules, reached, restart) : reached;
      return ends.map(([next, each]): Step => [next, each * probability]);
    },
  );
  return settled(rules, steps);
}

function phasesOutside(rules: Rules, state: NetworkState, group: OutsideGroup): Step[] {
  const { clock } = rulesOf(rules[group.node], group).source as Source;
  return clock.moves(group.phase).flatMap(([phase, rate]) =>
    after(rules, [state, group.count * rate], (move) => {
      move.countOutside(group.node, group.class, group.phase, -1);
      move.countOutside(group.node, group.class, phase, 1);
    }),
  );
}

/** The clock that runs for `group`, if any, and how many times faster than one customer's. */
function clockOf(rules: NodeRules, node: NodeState, group: CustomerGroup): [Phases?, number?] {
  const { service, patience } = rulesOf(rules, group);
  if (group.status === "waiting") return [patience, group.count];
  if (group.status === "blocked" || (rules.serviceBatch && !group.leads)) return [];
  const speed =
    (rules.speeds?.[group.server as number] ?? 1) * (rules.speedUp?.(node.present) ?? 1);
  return [service, group.count * speed * shareAt(rules, node)];
}

/** The members of a batch move on one by one. */
function batchEnds(rules: Rules, from: Step, node: number, server: number | undefined): Step[] {
  const isMember = (group: CustomerGroup): boolean =>
    group.status === "serving" && group.server === server;
  const members = sum(from[0].nodes[node].customers.filter(isMember), ({ count }) => count);
  let reached = [from];
  for (let member = 0; member < members; member++) {
    reached = andThen(rules, reached, (move) =>
      move.serve(node, move.stations[node].state.customers.find(isMember) as CustomerGroup),
    );
  }
  return settled(rules, reached);
}

function ringing(rules: Rules, state: NetworkState, node: number, group: CustomerGroup): Step[] {
  const [clock, pace = 0] = clockOf(rules[node], state.nodes[node], group);
  if (clock === undefined) return [];
  const serving = group.status === "serving";
  const field = serving ? "servicePhase" : "patiencePhase";
  const phase = group[field] ?? 0;
  const moves = clock
    .moves(phase)
    .flatMap(([to, rate]) =>
      after(rules, [state, pace * rate], (move) =>
        move.stations[node].change(group, { ...group, [field]: noted(clock, to) }),
      ),
    );
  const end: Step = [state, pace * clock.exit(phase)];
  const ends = group.leads
    ? batchEnds(rules, end, node, group.server)
    : after(rules, end, (move) => (serving ? move.serve(node, group) : move.renege(node, group)));
  return [...moves, ...ends];
}

function breakdowns(rules: Rules, state: NetworkState, node: number): Step[] {
  const times = rules[node].breakdowns;
  if (times === undefined) return [];
  return (state.nodes[node].servers ?? []).flatMap(({ working, phase = 0 }, server) => {
    const clock = working ? times.uptime : times.repair;
    const moves = clock
      .moves(phase)
      .flatMap(([to, rate]) =>
        after(rules, [state, rate], (move) =>
          move.stations[node].setPhase(server, working, noted(clock, to)),
        ),
      );
    const end: Action = (move) => move.stations[node].setWorking(server, !working);
    return [...moves, ...after(rules, [state, clock.exit(phase)], end)];
  });
}

export function transitionsFrom(rules: Rules, state: NetworkState): Step[] {
  if (state.deadlocked) return [];
  const steps = (state.outside ?? []).map((group) => phasesOutside(rules, state, group));
  rules.forEach(({ classes }, node) => {
    for (const [name, { source }] of classes) {
      for (const group of source ? outsideOf(state, node, name) : []) {
        steps.push(arrivals(rules, state, group));
      }
    }
    for (const group of state.nodes[node].customers) steps.push(ringing(rules, state, node, group));
    steps.push(breakdowns(rules, state, node));
  });
  return steps.flat();
}
