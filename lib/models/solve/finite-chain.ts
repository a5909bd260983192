/** The last resort of `solve`: the whole Markov chain. */
import type { Distribution } from "../../chains/distribution.js";
import type { CheckedNetwork, Network } from "../../network/description.js";
import type { ClassMeasures } from "../../network/measures.js";
import { reachedFrom } from "../../network/paths.js";
import { sum } from "../../numerics/sum.js";
import { networkChain } from "../network-chain/network-chain.js";
import { markovianRules, rulesOf, type Rules } from "../network-chain/rules.js";
import type { NetworkState } from "../network-chain/state.js";
import { admissionAt, arrivalRate } from "../network-chain/transitions.js";
import { allowOnly, Obstacle, visitsOf } from "./fields.js";
import { type Answer, timeInNetwork } from "./solution.js";

/** The chain's refusals, without the opening and the advice to simulate that `solve` gives once. */
const REFUSAL = /^This network has no finite Markov chain: (.*?)(, or use simulate)?\.$/s;

/** Arrivals from outside of one class at one node, per unit of time. */
function fromOutside(
  law: Distribution<NetworkState>,
  rules: Rules,
  node: number,
  name: string | undefined,
): { joined: number; lost: number; baulked: number } {
  const { source } = rulesOf(rules[node], { class: name });
  const flows = { joined: 0, lost: 0, baulked: 0 };
  if (source === undefined) return flows;
  law.states.forEach((state, index) => {
    const flow = law.probabilities[index] * arrivalRate(state, node, name, source);
    const { joining, lost, baulked } = admissionAt(rules[node], state.nodes[node], name);
    flows.joined += flow * sum(joining.map((chance, count) => chance * count));
    flows.lost += flow * lost;
    flows.baulked += flow * baulked;
  });
  return flows;
}

/** Customers per unit of time who join a node and are not pushed out. */
function staying({ throughput, abandonProbability, length, responseTime }: ClassMeasures): number {
  return throughput > 0 ? throughput / (1 - abandonProbability) : length && length / responseTime;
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
    const refusal = error instanceof RangeError && REFUSAL.exec(error.message);
    throw refusal ? new Obstacle(refusal[1]) : error;
  }
  if (chain.states.some(({ deadlocked }) => deadlocked)) {
    throw new RangeError(
      "This network can deadlock, so it has no long-run measures. Ask networkChain(network) for meanTimeToDeadlock() or transient(time).",
    );
  }
  const nodes = chain.measures({ within });
  const [law, rules] = [chain.stationary(), markovianRules(network)];
  const fed = reachedFrom(
    network.nodes,
    ({ node, classIndex }) => network.nodes[node].classes[classIndex].arrivals !== undefined,
  );
  const parts = visitsOf(network)
    .filter(({ node, classIndex, traits }) => traits.arrivals || fed[node][classIndex])
    .map(({ node, classIndex }) => {
      const name = network.classNames.at(classIndex);
      const record = name === undefined ? nodes[node] : nodes[node].classes[name];
      const { joined, lost, baulked } = fromOutside(law, rules, node, name);
      if (!rulesOf(rules[node], { class: name }).mayBePushed) {
        return { present: record.length, leaving: joined };
      }
      const { lossProbability, responseTime } = record;
      const pushed = ((staying(record) + baulked) * lossProbability) / (1 - lossProbability) - lost;
      return { present: responseTime * staying(record), leaving: joined - pushed };
    });
  const total = (key: "present" | "leaving"): number => sum(parts.map((part) => part[key]));
  return { nodes, responseTime: timeInNetwork(total("present"), total("leaving")) };
}
