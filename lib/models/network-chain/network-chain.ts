/**
 * The exact continuous-time chain of a network. It reads the description that `simulate` reads and
 * shares no logic with the event engine, so that each is a check on the other.
 */
import { Chain } from "../../chains/chain.js";
import { checkOptions, checkWholeUpTo } from "../../support/checks.js";
import { checkNetwork } from "../../network/check.js";
import type { Network } from "../../network/description.js";
import {
  checkWithin,
  type MeasureOptions,
  type MeasuresWith,
  type NodeMeasures,
} from "../../network/measures.js";
import { DEFAULT_MAX_STATES, explore } from "./explore.js";
import { measuresOf } from "./measures.js";
import { markovianRules, type NodeRules } from "./rules.js";
import { checkSize, tooLarge } from "./size.js";
import type { NetworkState } from "./state.js";
import { emptyState, transitionsFrom } from "./transitions.js";

const MOST_STATES = 20_000_000;

export class NetworkChain extends Chain<NetworkState> {
  readonly #rules: readonly NodeRules[];
  readonly #maxStates: number;

  constructor(rules: readonly NodeRules[], maxStates: number) {
    super(
      explore(emptyState(rules), (state) => transitionsFrom(rules, state), maxStates, tooLarge),
    );
    this.#maxStates = maxStates;
    this.#rules = rules;
  }

  /** From an empty network. Infinity if it may never deadlock. */
  meanTimeToDeadlock(): number {
    return this.#canDeadlock() ? this.meanTimeToAbsorption() : Infinity;
  }

  /** The long-run measures of each node: the exact values of what `simulate` estimates. */
  measures(options: {
    readonly within: number;
  }): MeasuresWith<"waitProbability" | "serviceLevel">[];
  measures(options?: MeasureOptions): MeasuresWith<"waitProbability">[];
  measures(options?: MeasureOptions): NodeMeasures[] {
    const within = checkWithin(options);
    if (this.#canDeadlock()) {
      throw new RangeError(
        "This network can deadlock, so it has no long-run measures. Ask for meanTimeToDeadlock() or transient(time).",
      );
    }
    return measuresOf(this.stationary(), this.#rules, within, this.#maxStates);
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
  const maxStates = checkWholeUpTo(
    "maxStates",
    options.maxStates ?? DEFAULT_MAX_STATES,
    1,
    MOST_STATES,
  );
  checkSize(rules, maxStates);
  return new NetworkChain(rules, maxStates);
}
