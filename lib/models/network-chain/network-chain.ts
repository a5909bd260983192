/**
 * The exact continuous-time chain of a network. It reads the description that `simulate` reads and
 * shares no logic with the event engine, so that each is a check on the other.
 */
import { build } from "../../chains/build.js";
import { Chain } from "../../chains/chain.js";
import { checkOptions } from "../../numerics/checks.js";
import { checkNetwork, type Network } from "../../simulation/network.js";
import { nodeMeasures, type NodeMeasures } from "./measures.js";
import { markovianRules, type NodeRules } from "./rules.js";
import type { NetworkState } from "./state.js";
import { emptyState, transitionsFrom } from "./transitions.js";

const DEFAULT_MAX_STATES = 200_000;

export class NetworkChain extends Chain<NetworkState> {
  readonly #rules: readonly NodeRules[];

  constructor(rules: readonly NodeRules[], maxStates: number) {
    const transitions = (state: NetworkState): [NetworkState, number][] =>
      transitionsFrom(rules, state);
    super(build({ start: emptyState(rules), transitions, maxStates }, false));
    this.#rules = rules;
  }

  /** From an empty network. Infinity if it may never deadlock. */
  meanTimeToDeadlock(): number {
    return this.#canDeadlock() ? this.meanTimeToAbsorption() : Infinity;
  }

  /** The long-run measures of each node: the exact values of what `simulate` estimates. */
  measures(): NodeMeasures[] {
    if (this.#canDeadlock()) {
      throw new RangeError(
        "This network can deadlock, so it has no long-run measures. Ask for meanTimeToDeadlock() or transient(time).",
      );
    }
    const law = this.stationary();
    return this.#rules.map((rules, node) => nodeMeasures(law, rules, node));
  }

  #canDeadlock(): boolean {
    return this.states.some(({ deadlocked }) => deadlocked);
  }
}

/**
 * The chain of a finite network whose times are all exponential or Erlang. For any other network it
 * throws, and names the feature in the way.
 *
 * @example
 * const node = { arrivals: { rate: 3 }, service: exponential({ rate: 3 }), queueCapacity: 2 };
 * networkChain({ nodes: [node], routing: [[0.6]] }).meanTimeToDeadlock() // 20/9
 */
export function networkChain(
  network: Network,
  options: { readonly maxStates?: number } = {},
): NetworkChain {
  checkOptions("networkChain", options, ["maxStates"]);
  const rules = markovianRules(checkNetwork(network));
  return new NetworkChain(rules, options.maxStates ?? DEFAULT_MAX_STATES);
}
