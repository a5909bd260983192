/**
 * The description of a queueing network. It is plain data, and these comments fix its meaning:
 * `simulate` and `networkChain` each read it and share nothing else. Every network starts empty at
 * time 0.
 */
import type { StepTable, TimeVarying } from "../numerics/step-table.js";
import type { RandomVariable } from "../random/variable.js";

export interface Network {
  readonly nodes: readonly NetworkNode[];
  /**
   * `routing[i][j]` is the probability of going to node j after service at node i; what a row
   * lacks of 1 is the probability of leaving. Without it everyone leaves after one service. For
   * routes that differ by class, give a matrix for each class by name.
   *
   * **Blocking after service.** The destination is drawn once, as service ends. If it is full the
   * customer is blocked: it keeps its place and its server until it can move. It counts itself, so
   * one who is sent back to its own full node is blocked too. Each place that comes free goes at
   * once to the customer blocked longest for that node, whatever its class; that frees a place
   * where it stood, and so on. Customers never swap places. Blocked customers never renege and are
   * never interrupted.
   *
   * **The order within one move.** The customer leaves, its server takes the next who is waiting,
   * the customer joins its destination as a newcomer, and then its old place is offered.
   *
   * **Deadlock** is a knot: a set of full nodes, each holding a blocked customer, in which every
   * blocked customer is bound for a node of the set, and nobody else is in service or will ever
   * start it. If someone waiting in the set can renege, a place will come free, so it is not one.
   */
  readonly routing?: Routing | Readonly<Record<string, Routing>>;
}

export type Routing = readonly (readonly number[])[];

/** How customers behave at a node. */
export interface CustomerTraits {
  /** Arrivals from outside the network: the time between them, or one of the other forms. */
  readonly arrivals?: Arrivals;
  /**
   * How many come at each arrival from outside (default 1). They are admitted one by one, each
   * seeing those before it, so part of a batch may be lost or baulk.
   */
  readonly batchSize?: number | RandomVariable;
  /** The work a customer brings: its service time at a server of speed 1. Drawn at each visit. */
  readonly service?: RandomVariable;
  /**
   * The probability that an arrival from outside declines to join, given the number present (of
   * all classes, in service or not). One who finds the node full is lost without being asked.
   * Customers routed from a node never baulk.
   */
  readonly baulking?: (present: number) => number;
  /**
   * Reneging: how long a customer will wait before leaving the network. It applies to all who wait
   * here, routed or not, and is drawn afresh if an interruption sends one back to wait.
   */
  readonly patience?: RandomVariable;
}

/** The traits of one class at a node. Those left out are the node's own. */
export interface ClassTraits extends CustomerTraits {
  /** Lower numbers are served first (default 0). The discipline orders those of equal priority. */
  readonly priority?: number;
}

export interface NetworkNode extends CustomerTraits {
  /**
   * How many servers (default 1; Infinity is allowed), or a schedule of them. A service starts
   * whenever someone waits and fewer are in service or blocked than there are servers on duty.
   */
  readonly servers?: number | StepTable;
  /**
   * What happens when the schedule leaves too few servers. Idle ones go first. With "interrupt"
   * (the default) the customers of lowest priority, and of those the last to have started, return
   * to the head of the queue and later resume the work that remains. With "finish" every service
   * under way is completed.
   */
  readonly shiftEnd?: "interrupt" | "finish";
  /**
   * Waiting places (default Infinity). The node holds this many plus its servers; under a schedule,
   * plus the greatest number of servers, on duty or not. An arrival from outside that finds it full
   * is lost.
   */
  readonly queueCapacity?: number;
  /** The most who may be present, in service or not. Give this or `queueCapacity`. */
  readonly capacity?: number;
  /**
   * The speed of each server: work w takes w / speed. `servers` may then be left out, and cannot be
   * a schedule. With a shared queue a customer takes the fastest idle server, the first listed if
   * they tie, and does not move to a faster one later.
   */
  readonly speeds?: readonly number[];
  /**
   * Who is served next (default "fifo"). None of these interrupts a service. "shortest-job" takes
   * the least work, and the earliest of equals. Under each, those whose service was interrupted go
   * before the rest of their priority, the last to be interrupted first.
   */
  readonly discipline?: Discipline;
  /**
   * Gives each server its own first-in-first-out line in place of the shared queue; the capacity
   * is still shared. It needs a fixed, finite number of servers and equal priorities.
   */
  readonly queuePerServer?: QueuePerServer;
  /**
   * Classes of customer by name. A customer keeps its class throughout the network, and has the
   * node's own traits wherever its class is not listed. Once a network has classes, all `arrivals`
   * belong inside them.
   */
  readonly classes?: Readonly<Record<string, ClassTraits>>;
  /**
   * Whether a customer who finds no idle server displaces one of strictly lower priority (default
   * false). The one displaced is of the lowest priority in service, and of those the last to have
   * started. It returns to the head of its priority's queue and later resumes the work that remains.
   */
  readonly preemptive?: boolean;
}

export type Discipline = "fifo" | "lifo" | "random" | "shortest-job";

/** The length of a line includes the customer at its server. */
export interface QueuePerServer {
  /** Join the shortest line (the default; ties are equally likely) or any line at random. */
  readonly join?: "shortest" | "random";
  /**
   * Whether, as soon as the longest line exceeds the shortest by two, its last customer moves to the
   * end of the shortest (default false). Tied lines are equally likely.
   */
  readonly jockeying?: boolean;
}

/** A random variable is the time between arrivals; the first comes one such time after 0. */
export type Arrivals = RandomVariable | PoissonArrivals | ReplayedArrivals | FinitePopulation;

/** A Poisson process, whose rate may vary in time and may be 0. */
export interface PoissonArrivals {
  readonly rate: TimeVarying;
  /**
   * For a function: a rate it never exceeds. With it no burst can be missed, however short.
   * Without it a bound is found by scanning the function.
   */
  readonly maxRate?: number;
}

/** The same arrivals in every replication. */
export interface ReplayedArrivals {
  /** In any order. Those at the same time arrive in the order listed. */
  readonly times: ArrayLike<number>;
  /** The work of each at this first node, in place of a draw from `service`. */
  readonly serviceTimes?: ArrayLike<number>;
}

/**
 * A fixed number of customers, all outside at time 0. Each arrives after its own time away, and
 * starts another whenever it leaves the network: served, lost, baulking or reneging.
 */
export interface FinitePopulation {
  readonly population: number;
  readonly timeAway: RandomVariable;
}

/** A valid description with every default filled in, as `checkNetwork` returns it. */
export interface CheckedNetwork {
  /** In order of first mention. Empty if none is named; there is then one class, number 0. */
  readonly classNames: readonly string[];
  readonly nodes: readonly CheckedNode[];
}

export interface CheckedNode {
  readonly servers: number | StepTable;
  /** The greatest number of servers ever on duty. */
  readonly mostServers: number;
  readonly shiftEnd: "interrupt" | "finish";
  /** The most who may be present. */
  readonly capacity: number;
  readonly speeds?: readonly number[];
  readonly discipline: Discipline;
  readonly queuePerServer?: Required<QueuePerServer>;
  readonly preemptive: boolean;
  /** One for each class of the network, by number. */
  readonly classes: readonly CheckedTraits[];
}

export interface CheckedTraits {
  /** A constant rate above 0 has become an exponential time, and a rate of 0 no arrivals. */
  readonly arrivals?: Arrivals;
  readonly batchSize?: RandomVariable;
  /** Missing only where it is never needed. */
  readonly service?: RandomVariable;
  /** Throws if the user's function gives anything but a probability. */
  readonly baulking?: (present: number) => number;
  readonly patience?: RandomVariable;
  readonly priority: number;
  /** Whether arrivals and routing can bring this class to this node at all. */
  readonly visits: boolean;
  /** The probability of going next to each node. */
  readonly routing: readonly number[];
  /** The probability of leaving: exactly 0 if the row sums to 1 within rounding. */
  readonly exit: number;
}
