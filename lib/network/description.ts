/**
 * The description of a queueing network. It is plain data, and these comments fix its meaning:
 * `simulate` and `networkChain` each read it and share nothing else. A network starts at time 0,
 * empty but for its `initialCustomers`.
 */
import type { StepTable, TimeVarying } from "../numerics/step-table.js";
import type { RandomVariable } from "../random/variable.js";

/**
 * A queueing network, as plain data. `simulate`, `solve`, `networkChain` and `networkDiagram` all
 * take it.
 */
export interface Network {
  readonly nodes: readonly NetworkNode[];
  /**
   * `routing[i][j]` is the probability of going to node j after service at node i; what a row
   * lacks of 1 is the probability of leaving. Without it everyone leaves after one service. For
   * routes that differ by class, give a matrix for each class by name. A row may be a function of
   * the numbers present at the nodes as the service ends, the customer itself included.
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

/**
 * A row for each node, of the probabilities of going to each node next. See a network's `routing`.
 */
export type Routing = readonly (readonly number[] | ((present: number[]) => readonly number[]))[];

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
  /**
   * The probability that one who reneges goes to each other node; what it lacks of 1 is the
   * probability of leaving. It has no server to keep, so if that node is full it leaves.
   */
  readonly renegeRouting?: readonly number[];
  /**
   * The class taken after service: a name, or probabilities by name, where what they lack of 1 is
   * the probability of no change. The customer then follows the routing of its new class. It is
   * measured here under its old one, and a member of a finite population returns as its first.
   */
  readonly nextClass?: string | Readonly<Record<string, number>>;
}

/** The traits of one class at a node. Those left out are the node's own. */
export interface ClassTraits extends CustomerTraits {
  /**
   * Lower numbers are served first (default 0). The discipline orders those of equal priority. It
   * holds at this node only.
   */
  readonly priority?: number;
  /** How many of this class are here at time 0. */
  readonly initialCustomers?: number;
}

/** One station of a network: its servers, its waiting room, and how customers behave there. */
export interface NetworkNode extends CustomerTraits {
  /**
   * How many are here at time 0, or how many of each class. They join one by one, by priority and
   * then in the order of the classes, with no service done. With no arrivals and no way out, the
   * network is closed.
   */
  readonly initialCustomers?: number | Readonly<Record<string, number>>;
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
   * A factor above 0 that multiplies every server's speed, given the number present (1 or more).
   * It acts at once on services under way.
   */
  readonly speedUp?: (present: number) => number;
  /**
   * Each server fails after its own `uptime`, busy or idle, and works again after its own `repair`.
   * All start new. The customer it was serving takes an idle server, or pre-empts if it may, or
   * else returns to the head of the queue; its service resumes with the work that remains. A
   * blocked customer keeps its server, working or not. A server under repair counts as on duty.
   */
  readonly breakdowns?: Breakdowns;
  /**
   * The most that a server takes together (default 1). A free server does not wait for a full
   * batch: it takes those who are next once all else of that instant has happened. The batch takes
   * the service time of its first member, nobody joins it later, and its members are routed one by
   * one. The server is free when the last has left. `queueCapacity` counts only those who wait.
   * `utilisation` counts servers, not customers.
   */
  readonly serviceBatch?: number;
  /**
   * Who is served next (default "fifo"). None of these interrupts a service. "shortest-job" takes
   * the least work, and the earliest of equals. Under each, those whose service was interrupted go
   * before the rest of their priority, the last to be interrupted first.
   *
   * Under "sharing" (processor sharing) all are served at once: with n present and c servers
   * working, each gets min(1, c / n) of a server. Service starts on arrival, and the wait is the
   * response time less the service needed. So n − c count as waiting, if that is above 0. A blocked
   * customer keeps its place, but takes no share.
   */
  readonly discipline?: Discipline;
  /**
   * Gives each server its own first-in-first-out line in place of the shared queue; the capacity
   * is still shared. It needs a fixed, finite number of servers and equal priorities.
   */
  readonly queuePerServer?: QueuePerServer;
  /**
   * Classes of customer by name. A customer keeps its class unless `nextClass` changes it, and has the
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
  /**
   * Whether a customer who finds the node full, from outside or from a node, takes the place of one
   * of strictly lower priority, who is lost (default false). That is the one waiting who would be
   * served last. Failing that, if the node is `preemptive` or has no waiting places, it is the one
   * that pre-emption would displace. Blocked customers neither push nor are pushed. The averages
   * over visits are then of those who are not lost, but the time in the whole network still
   * includes the earlier visits of one who is pushed out.
   */
  readonly pushOut?: boolean;
}

/** The order of service. See a node's `discipline`. */
export type Discipline = "fifo" | "lifo" | "random" | "shortest-job" | "sharing";

/** How long a server works before it fails, and how long its repair takes. */
export interface Breakdowns {
  readonly uptime: RandomVariable;
  readonly repair: RandomVariable;
}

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
  /** One for each option that can have no effect. A method passes them on to its caller. */
  readonly warnings: readonly string[];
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
  /** Throws if the user's function gives anything but a finite number above 0. */
  readonly speedUp?: (present: number) => number;
  readonly breakdowns?: Breakdowns;
  /** 2 or more. */
  readonly serviceBatch?: number;
  /** Only with `serviceBatch`, where part batches leave room for fewer than `capacity`. */
  readonly queueCapacity?: number;
  readonly pushOut?: true;
}

export interface Route {
  /** The probability of going next to each node. */
  readonly routing: readonly number[];
  /** The probability of leaving: exactly 0 if the row sums to 1 within rounding. */
  readonly exit: number;
}

/** Its route is that of those who have this class after service here. */
export interface CheckedTraits extends Route {
  /** A constant rate above 0 has become an exponential time, and a rate of 0 no arrivals. */
  readonly arrivals?: Arrivals;
  readonly batchSize?: RandomVariable;
  /** Missing only where it is never needed. */
  readonly service?: RandomVariable;
  /** Throws if the user's function gives anything but a probability. */
  readonly baulking?: (present: number) => number;
  readonly patience?: RandomVariable;
  readonly priority: number;
  /** Whether this class can be at this node at all. */
  readonly visits: boolean;
  /** 1 or more. */
  readonly initialCustomers?: number;
  /**
   * The route, if it depends on the numbers present. `routing` and `exit` then tell only what may
   * happen, by being above 0.
   */
  readonly routeBy?: (present: readonly number[]) => Route;
  readonly renegeRouting?: Route;
  /** The probability of having each class after service, if the class can change. */
  readonly nextClass?: readonly number[];
}
