/**
 * What a state of `networkChain` holds. A field that the network has no use for is left out, and so is phase 0 of a time that always begins there.
 */

export interface NetworkState {
  /**
   * Whether some nodes form a knot. Such a state is absorbing, and shows the network as the knot
   * formed, so `absorptionProbabilities()` tells one kind of deadlock from another.
   */
  readonly deadlocked: boolean;
  readonly nodes: readonly NodeState[];
  /** Members of finite populations who are away, and arrival processes of several phases, by phase. */
  readonly outside?: readonly OutsideGroup[];
}

/**
 * One node, within a state of `networkChain`. Under "sharing", all who are not blocked are serving.
 */
export interface NodeState {
  /** The sum of the next three. */
  readonly present: number;
  readonly waiting: number;
  readonly serving: number;
  readonly blocked: number;
  /** Those blocked, then those in service, then those waiting, from the head of the queue. */
  readonly customers: readonly CustomerGroup[];
  /** Each server, at a node with breakdowns. Equal servers may be listed in any order. */
  readonly servers?: readonly ServerState[];
}

export interface ServerState {
  readonly working: boolean;
  /** The phase of its uptime, or of its repair. */
  readonly phase?: number;
}

/** Customers who stand next to each other and are alike in every way that bears on the future. */
export interface CustomerGroup extends Customer {
  readonly count: number;
}

export interface Customer extends Identity {
  readonly status: "waiting" | "serving" | "blocked";
  /** Its server, or that of its line, where servers have their own speeds, lines, breakdowns or batches. */
  readonly server?: number;
  /** Marks the first member of a batch in service, whose service time is that of all. */
  readonly leads?: 1;
  /** The phase of its service. For an Erlang time, that is how many are completed. */
  readonly servicePhase?: number;
  /** The phase of its patience. */
  readonly patiencePhase?: number;
  /** Displaced from service, and so ahead of its priority. Under "fifo" its place says as much. */
  readonly interrupted?: true;
  /** The node that a blocked customer is bound for. */
  readonly destination?: number;
  /** The class that a blocked customer will have there, if it is another. */
  readonly nextClass?: string;
  /** How many have been blocked longer for the same destination. */
  readonly behind?: number;
  /**
   * Marks one whom `measures` is following: 1 until it starts, then 2. No state of the chain has it.
   * @internal
   */
  readonly tagged?: 1 | 2;
}

/** What a customer keeps from node to node. */
export interface Identity {
  readonly class?: string;
  /** The node at which its finite population arrives. */
  readonly home?: number;
  /** The class of that population, if the customer now has another. */
  readonly homeClass?: string;
}

export interface OutsideGroup {
  /** Where they will arrive. */
  readonly node: number;
  readonly class?: string;
  /** The phase of the time to the next arrival. */
  readonly phase: number;
  readonly count: number;
}

/** The end of a visit. */
export interface Departure {
  readonly node: number;
  readonly class: string | null;
  readonly how: "served" | "reneged" | "pushed";
  readonly tagged: 0 | 1 | 2;
}

/** Where a move leads. While measures are being taken, it also tells whose visits ended. */
export interface Outcome extends NetworkState {
  readonly departures?: readonly Departure[];
}

export function stateOf({ deadlocked, nodes, outside }: Outcome): NetworkState {
  return outside ? { deadlocked, nodes, outside } : { deadlocked, nodes };
}
