/** Long-run measures from a stationary law, under the names and meanings that `simulate` uses. */
import { sum } from "d3-array";
import type { Distribution } from "../../chains/distribution.js";
import {
  classMeasures,
  nodeMeasures,
  type ClassMeasures,
  type NodeMeasures,
} from "../../network/measures.js";
import { type Visits, visitsOf } from "./delays.js";
import { type NodeRules, type Rules, rulesOf } from "./rules.js";
import { shareAt } from "./servers.js";
import type { NetworkState } from "./state.js";
import { admissionAt, arrivalRate } from "./transitions.js";

const TALLIES = [
  // Mean numbers: of customers, of those among them who will not be pushed out, and of servers.
  ...["waiting", "serving", "blocked", "stayingWaiting", "stayingPresent", "busy"],
  // Flows per unit of time.
  ...["offered", "lost", "baulked", "served", "reneged", "pushed", "delayed", "inTime"],
] as const;
type Tally = Record<(typeof TALLIES)[number], number>;

function tallyWith(value: (key: keyof Tally) => number): Tally {
  return Object.fromEntries(TALLIES.map((key) => [key, value(key)])) as Tally;
}

function tallyOf(
  law: Distribution<NetworkState>,
  rules: NodeRules,
  node: number,
  name: string | undefined,
  { staying, ...visits }: Visits,
): Tally {
  const tally = { ...tallyWith(() => 0), ...visits };
  const { source } = rulesOf(rules, { class: name });
  law.states.forEach((state, index) => {
    const probability = law.probabilities[index];
    for (const group of state.nodes[node].customers) {
      if (group.class !== name) continue;
      const share = group.status === "serving" ? shareAt(rules, state.nodes[node]) : 1;
      const mean = probability * group.count;
      tally[group.status] += mean * share;
      tally.waiting += mean * (1 - share);
      if (group.status === "serving" && (group.leads || !rules.serviceBatch))
        tally.busy += mean * share;
    }
    if (source === undefined) return;
    const flow = probability * arrivalRate(state, node, name, source);
    const { lost, baulked } = admissionAt(rules, state.nodes[node], name);
    tally.offered += flow * (source.batchSize?.mean ?? 1);
    tally.lost += flow * lost;
    tally.baulked += flow * baulked;
  });
  tally.stayingWaiting = staying?.waiting ?? tally.waiting;
  tally.stayingPresent = staying?.present ?? tally.waiting + tally.serving + tally.blocked;
  return tally;
}

/** The measures that change where some who join are lost later. */
function afterPushing(
  tally: Tally,
): Pick<ClassMeasures, "wait" | "responseTime" | "lossProbability"> {
  const { served, reneged, pushed, lost, baulked } = tally;
  const staying = served + reneged;
  return {
    wait: staying && tally.stayingWaiting / staying,
    responseTime: staying && tally.stayingPresent / staying,
    lossProbability: lost + pushed && (lost + pushed) / (lost + pushed + baulked + staying),
  };
}

/** The record of each node. Without `within` it has no service level. */
export function measuresOf(
  law: Distribution<NetworkState>,
  nodes: Rules,
  within: number | undefined,
  maxStates: number,
): NodeMeasures[] {
  const visits = visitsOf(law, nodes, within ?? 0, maxStates);
  const flowsOf = (tally: Tally): Tally & { prompt?: number } => {
    const atOnce = Math.max(0, tally.served + tally.reneged - tally.delayed);
    return within === undefined ? tally : { ...tally, prompt: atOnce + tally.inTime };
  };
  return nodes.map((rules, node) => {
    const classes: [string, ClassMeasures][] = [];
    const tallies = [...visits[node]].map(([name, own]) => {
      const tally = tallyOf(law, rules, node, name, own);
      const measures = {
        ...classMeasures(flowsOf(tally)),
        ...(rules.pushOut && afterPushing(tally)),
      };
      if (name !== undefined) classes.push([name, measures]);
      return tally;
    });
    const all = tallyWith((key) => sum(tallies, (tally) => tally[key]));
    return {
      ...nodeMeasures(flowsOf(all), rules.servers, Object.fromEntries(classes)),
      ...(rules.pushOut && afterPushing(all)),
      utilisation: Math.min(1, all.busy / rules.servers),
    };
  });
}
