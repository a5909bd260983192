/**
 * The exact continuous-time chain of a network. It reads the description that `simulate` reads and
 * shares no logic with the event engine, so that each is a check on the other.
 */
import { build } from "../../chains/build.js";
import { Chain } from "../../chains/chain.js";
import type { Structure } from "../../chains/structure.js";
import { checkOptions, checkWholeUpTo } from "../../support/checks.js";
import { grouped, LimitError } from "../../support/limit-error.js";
import { checkNetwork } from "../../network/check.js";
import type { Network } from "../../network/description.js";
import { nodeMeasures, type NodeMeasures } from "./measures.js";
import { markovianRules, type NodeRules } from "./rules.js";
import { checkSize, tooLarge } from "./size.js";
import type { NetworkState } from "./state.js";
import { emptyState, transitionsFrom } from "./transitions.js";

const DEFAULT_MAX_STATES = 100_000;
const MOST_STATES = 20_000_000;

/** The time to build a chain goes with its transitions, so they have a limit too. */
const TRANSITIONS_PER_STATE = 10;

function explore(rules: readonly NodeRules[], maxStates: number): Structure<NetworkState> {
  const mostTransitions = TRANSITIONS_PER_STATE * Math.max(maxStates, DEFAULT_MAX_STATES);
  let listed = 0;
  const transitions = (state: NetworkState): [NetworkState, number][] => {
    const steps = transitionsFrom(rules, state);
    if ((listed += steps.length) > mostTransitions) throw new LimitError();
    return steps;
  };
  try {
    return build({ start: emptyState(rules), transitions, maxStates }, false);
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    throw tooLarge(
      `it has more than ${grouped(maxStates)} states or ${grouped(mostTransitions)} transitions, or its states fill the memory allowed`,
    );
  }
}

export class NetworkChain extends Chain<NetworkState> {
  readonly #rules: readonly NodeRules[];

  constructor(rules: readonly NodeRules[], maxStates: number) {
    super(explore(rules, maxStates));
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
  const maxStates = checkWholeUpTo(
    "maxStates",
    options.maxStates ?? DEFAULT_MAX_STATES,
    1,
    MOST_STATES,
  );
  checkSize(rules, maxStates);
  return new NetworkChain(rules, maxStates);
}
