/** Long-run measures from a stationary law, under the names and meanings that `simulate` uses. */
import { sum } from "d3-array";
import type { Distribution } from "../../chains/distribution.js";
import { admission } from "./admission.js";
import type { NodeRules } from "./rules.js";
import type { NetworkState } from "./state.js";
import { arrivalRate, clockOf } from "./transitions.js";
import { delaysOf } from "./delays.js";
import {
  classMeasures,
  nodeMeasures,
  type Flows,
  type NodeMeasures,
} from "../../network/measures.js";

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

/** The record of each node. Without `within` it has no service level. */
export function measuresOf(
  law: Distribution<NetworkState>,
  nodes: readonly NodeRules[],
  within: number | undefined,
  maxStates: number,
): NodeMeasures[] {
  const delays = delaysOf(law, nodes, within ?? 0, maxStates);
  return nodes.map((rules, node) => {
    const flowsOf = (names: readonly (string | undefined)[]): Flows => {
      const tally = tallyOf(law, rules, node, names);
      const delayed = sum(names, (name) => delays[node].get(name)?.delayed);
      if (within === undefined) return { ...tally, delayed };
      const atOnce = Math.max(0, tally.served + tally.reneged - delayed);
      const inTime = sum(names, (name) => delays[node].get(name)?.inTime);
      return { ...tally, delayed, prompt: atOnce + inTime };
    };
    const names = [...rules.classes.keys()];
    const named = names.filter((name) => name !== undefined);
    const classes = Object.fromEntries(named.map((name) => [name, classMeasures(flowsOf([name]))]));
    return nodeMeasures(flowsOf(names), rules.servers, classes);
  });
}
