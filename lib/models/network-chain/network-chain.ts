/**
 * The exact continuous-time chain of a network. It reads the description that `simulate` reads and
 * shares no logic with the event engine, so that each is a check on the other.
 */
import { Chain } from "../../chains/chain.js";
import { Distribution } from "../../chains/distribution.js";
import type { From } from "../../chains/from.js";
import type { Path, PathOptions } from "../../chains/path.js";
import { checkOptions, checkWholeUpTo, quote } from "../../support/checks.js";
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
import { openingStates } from "./opening.js";
import { markovianRules, type NodeRules } from "./rules.js";
import { checkSize, tooLarge } from "./size.js";
import type { NetworkState } from "./state.js";
import { transitionsFrom } from "./transitions.js";

const MOST_STATES = 20_000_000;

/** A chain like any from `ctmc`, with two more methods. */
export class NetworkChain extends Chain<NetworkState> {
  readonly #rules: readonly NodeRules[];
  readonly #maxStates: number;
  /** The law at time 0, if it is not simply the first state. */
  readonly #start: Distribution<NetworkState> | undefined;

  constructor(rules: readonly NodeRules[], maxStates: number) {
    const opening = openingStates(rules, maxStates);
    const starts = opening.map(([state]) => state);
    super(explore(starts, (state) => transitionsFrom(rules, state), maxStates, tooLarge));
    this.#start =
      starts.length === 1
        ? undefined
        : new Distribution(
            starts,
            opening.map(([, chance]) => chance),
          );
    this.#maxStates = maxStates;
    this.#rules = rules;
  }

  override transient(time: number, from?: From<NetworkState>): Distribution<NetworkState>;
  override transient(
    times: readonly number[],
    from?: From<NetworkState>,
  ): Distribution<NetworkState>[];
  override transient(when: number | readonly number[], from?: From<NetworkState>): unknown {
    return super.transient(when as number, from ?? this.#start);
  }

  override meanTimeToAbsorption(from?: From<NetworkState>): number {
    return super.meanTimeToAbsorption(from ?? this.#start);
  }

  override varianceOfTimeToAbsorption(from?: From<NetworkState>): number {
    return super.varianceOfTimeToAbsorption(from ?? this.#start);
  }

  override absorptionProbabilities(from?: From<NetworkState>): Distribution<NetworkState> {
    return super.absorptionProbabilities(from ?? this.#start);
  }

  override meanVisits(from?: From<NetworkState>): number[] {
    return super.meanVisits(from ?? this.#start);
  }

  override path(steps: number, options: PathOptions<NetworkState>): Path<NetworkState> {
    return super.path(
      steps,
      this.#start ? { ...options, from: options?.from ?? this.#start } : options,
    );
  }

  /** From time 0. Infinity if it may never deadlock. */
  meanTimeToDeadlock(): number {
    return this.#canDeadlock() ? this.meanTimeToAbsorption() : Infinity;
  }

  /**
   * The long-run measures of each node: the exact values of what `simulate` estimates. It throws if
   * the network can deadlock.
   */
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
 * The chain of a finite network whose times are all made of exponential phases. For any other
 * network it throws, and names the feature in the way.
 *
 * `maxStates` is 100,000 by default. The chain starts as the network does at time 0. Where a first
 * phase or a line is then chosen at random, that is a distribution over the first few states.
 * @example
 * const node = { arrivals: { rate: 3 }, service: exponential({ rate: 3 }), queueCapacity: 2 };
 * networkChain({ nodes: [node], routing: [[0.6]] }).meanTimeToDeadlock() // 20/9
 */
export function networkChain(
  network: Network,
  options: {
    readonly maxStates?: number;
    /** Told of each option of the network that has no effect (default `console.warn`). */
    readonly onWarning?: (message: string) => void;
  } = {},
): NetworkChain {
  checkOptions("networkChain", options, ["maxStates", "onWarning"]);
  const { onWarning = console.warn } = options;
  if (typeof onWarning !== "function") {
    throw new TypeError(`onWarning is ${quote(onWarning)}; it must be a function.`);
  }
  const checked = checkNetwork(network);
  const rules = markovianRules(checked);
  const maxStates = checkWholeUpTo(
    "maxStates",
    options.maxStates ?? DEFAULT_MAX_STATES,
    1,
    MOST_STATES,
  );
  checkSize(rules, maxStates);
  for (const warning of checked.warnings) onWarning(warning);
  return new NetworkChain(rules, maxStates);
}
