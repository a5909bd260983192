/** What a state of `networkChain` holds. A field that the network has no use for is left out. */

export interface NetworkState {
  /** Whether some nodes form a knot. Such a state is absorbing. */
  readonly deadlocked: boolean;
  readonly nodes: readonly NodeState[];
  /** Members of finite populations who are away, and Erlang arrival processes, by phase. */
  readonly outside?: readonly OutsideGroup[];
}

export interface NodeState {
  /** The sum of the next three. */
  readonly present: number;
  readonly waiting: number;
  readonly serving: number;
  readonly blocked: number;
  /** Those blocked, then those in service, then those waiting, from the head of the queue. */
  readonly customers: readonly CustomerGroup[];
}

/** Customers who stand next to each other and are alike in every way that bears on the future. */
export interface CustomerGroup extends Customer {
  readonly count: number;
}

export interface Customer extends Identity {
  readonly status: "waiting" | "serving" | "blocked";
  /** Its server, or that of its line, where servers have their own speeds or lines. */
  readonly server?: number;
  /** Phases of an Erlang service completed, if any. */
  readonly servicePhase?: number;
  /** Phases of an Erlang patience used up, if any. */
  readonly patiencePhase?: number;
  /** Displaced from service, and so ahead of its priority. Under "fifo" its place says as much. */
  readonly interrupted?: true;
  /** The node that a blocked customer is bound for. */
  readonly destination?: number;
  /** How many have been blocked longer for the same destination. */
  readonly behind?: number;
  /** Marks one whose first wait `measures` is following. No state of the chain itself has it. */
  readonly tagged?: 1;
}

/** What a customer keeps from node to node. */
export interface Identity {
  readonly class?: string;
  /** The node at which its finite population arrives. */
  readonly home?: number;
}

export interface OutsideGroup {
  /** Where they will arrive. */
  readonly node: number;
  readonly class?: string;
  /** Phases completed of the time to the next arrival. */
  readonly phase: number;
  readonly count: number;
}
