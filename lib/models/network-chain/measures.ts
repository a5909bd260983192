/** Long-run measures from a stationary law, under the names and meanings that `simulate` uses. */
import type { Distribution } from "../../chains/distribution.js";
import { admission } from "./admission.js";
import type { NodeRules } from "./rules.js";
import type { NetworkState } from "./state.js";
import { arrivalRate, clockOf } from "./transitions.js";

/** A share or an average of nobody is 0. */
export interface ClassMeasures {
  /** The mean number present. */
  readonly length: number;
  /** The mean number waiting. */
  readonly queueLength: number;
  /** Customers who leave served, per unit of time. */
  readonly throughput: number;
  /** The mean time spent waiting, over all who join. */
  readonly wait: number;
  /** The mean time from joining to leaving: waiting, in service and blocked. */
  readonly responseTime: number;
  /** The share of those who join who renege. */
  readonly abandonProbability: number;
  /** The share of arrivals from outside who find the node full. */
  readonly lossProbability: number;
  /** The share of arrivals from outside who baulk. */
  readonly baulkProbability: number;
}

export interface NodeMeasures extends ClassMeasures {
  /** The share of server time spent serving. Time blocked is not serving. */
  readonly utilisation: number;
  /** The mean number blocked. */
  readonly blocked: number;
  /** By name, for the classes that come here. */
  readonly classes: Readonly<Record<string, ClassMeasures>>;
}

/** Mean numbers, then flows per unit of time. */
const TALLIES = [
  "waiting",
  "serving",
  "blocked",
  "served",
  "reneged",
  "offered",
  "lost",
  "baulked",
] as const;
type Tally = Record<(typeof TALLIES)[number], number>;

function tallyOf(
  law: Distribution<NetworkState>,
  rules: NodeRules,
  node: number,
  names: readonly (string | undefined)[],
): Tally {
  const tally = Object.fromEntries(TALLIES.map((key) => [key, 0])) as Tally;
  law.states.forEach((state, index) => {
    const probability = law.probabilities[index];
    const { customers, present } = state.nodes[node];
    for (const group of customers.filter((group) => names.includes(group.class))) {
      const { rate, isLast } = clockOf(rules, group);
      tally[group.status] += probability * group.count;
      if (isLast) tally[group.status === "serving" ? "served" : "reneged"] += probability * rate;
    }
    for (const name of names) {
      const source = rules.classes.get(name)?.source;
      if (source === undefined) continue;
      const flow = probability * arrivalRate(state, node, name, source);
      const { lost, baulked } = admission(source, present, rules.capacity);
      tally.offered += flow * (source.batchSize?.mean ?? 1);
      tally.lost += flow * lost;
      tally.baulked += flow * baulked;
    }
  });
  return tally;
}

function ratio(part: number, whole: number): number {
  return whole === 0 ? 0 : part / whole;
}

/** Times come from numbers by Little's law: in the long run all who join are served or renege. */
function classMeasures(tally: Tally): ClassMeasures {
  const length = tally.waiting + tally.serving + tally.blocked;
  const joining = tally.served + tally.reneged;
  return {
    length,
    queueLength: tally.waiting,
    throughput: tally.served,
    wait: ratio(tally.waiting, joining),
    responseTime: ratio(length, joining),
    abandonProbability: ratio(tally.reneged, joining),
    lossProbability: ratio(tally.lost, tally.offered),
    baulkProbability: ratio(tally.baulked, tally.offered),
  };
}

export function nodeMeasures(
  law: Distribution<NetworkState>,
  rules: NodeRules,
  node: number,
): NodeMeasures {
  const names = [...rules.classes.keys()];
  const all = tallyOf(law, rules, node, names);
  const named = names.filter((name) => name !== undefined);
  return {
    ...classMeasures(all),
    utilisation: all.serving / rules.servers,
    blocked: all.blocked,
    classes: Object.fromEntries(
      named.map((name) => [name, classMeasures(tallyOf(law, rules, node, [name]))]),
    ),
  };
}
