/** The last resort of `solve`: the whole Markov chain. */
import type { Distribution } from "../../chains/distribution.js";
import type { CheckedNetwork, Network } from "../../network/description.js";
import type { ClassMeasures, NodeMeasures } from "../../network/measures.js";
import { reachedFrom } from "../../network/paths.js";
import { sum } from "../../numerics/sum.js";
import { networkChain } from "../network-chain/network-chain.js";
import { markovianRules, NoFiniteChain, type NodeRules, rulesOf } from "../network-chain/rules.js";
import type { NetworkState } from "../network-chain/state.js";
import { admissionAt, arrivalRate } from "../network-chain/transitions.js";
import { allowOnly, Obstacle, visitsOf } from "./fields.js";
import { type Answer, timeInNetwork } from "./solution.js";

/** Customers of one class who join a node from outside, per unit of time. */
function joiningRate(
  law: Distribution<NetworkState>,
  rules: NodeRules,
  node: number,
  name: string | undefined,
): number {
  const { source } = rulesOf(rules, { class: name });
  if (source === undefined) return 0;
  return law.mean((state) => {
    const { joining } = admissionAt(rules, state.nodes[node], name);
    const admitted = sum(joining.map((chance, count) => chance * count));
    return arrivalRate(state, node, name, source) * admitted;
  });
}

/** Customers per unit of time who join a node and are not pushed out. */
function staying({ throughput, abandonProbability, queueLength, wait }: ClassMeasures): number {
  return throughput > 0 ? throughput / (1 - abandonProbability) : wait && queueLength / wait;
}

/**
 * By Little's law, over those who come from outside and are never pushed out. If that can happen
 * after a first visit, the chain does not tell which of those present are to stay.
 */
function wholeResponseTime(
  network: CheckedNetwork,
  law: Distribution<NetworkState>,
  records: readonly NodeMeasures[],
): number | undefined {
  const { nodes, classNames } = network;
  const rules = markovianRules(network);
  const routedTo = reachedFrom(
    nodes,
    ({ node, classIndex }) => nodes[node].classes[classIndex].arrivals !== undefined,
  );
  let [present, leaving] = [0, 0];
  for (const { node, classIndex, traits } of visitsOf(network)) {
    if (!traits.arrivals && !routedTo[node][classIndex]) continue;
    const name = classNames.at(classIndex);
    const record = name === undefined ? records[node] : records[node].classes[name];
    const { mayBePushed } = rulesOf(rules[node], { class: name });
    if (mayBePushed && nodes[node].capacity < Infinity) {
      if (routedTo[node][classIndex]) return undefined;
      present += record.responseTime * staying(record);
      leaving += staying(record);
    } else {
      present += record.length;
      leaving += joiningRate(law, rules[node], node, name);
    }
  }
  return timeInNetwork(present, leaving);
}

export function finiteChain(
  described: Network,
  network: CheckedNetwork,
  within: number | undefined,
  maxStates: number | undefined,
): Answer {
  allowOnly(network, [
    ...(["batchSize", "baulking", "patience", "routeBy", "queuePerServer", "speedUp"] as const),
    ...(["breakdowns", "serviceBatch", "queueCapacity"] as const),
  ]);
  let chain;
  try {
    chain = networkChain(described, { maxStates, onWarning: () => undefined });
  } catch (error) {
    throw error instanceof NoFiniteChain ? new Obstacle(error.reason) : error;
  }
  if (chain.states.some(({ deadlocked }) => deadlocked)) {
    throw new RangeError(
      "This network can deadlock, so it has no long-run measures. Ask networkChain(network) for meanTimeToDeadlock() or transient(time).",
    );
  }
  const nodes = chain.measures({ within });
  return { nodes, responseTime: wholeResponseTime(network, chain.stationary(), nodes) };
}
