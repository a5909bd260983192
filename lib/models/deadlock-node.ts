/**
 * One server with a finite room, to which served customers may return (Huang, Knight and Palmer).
 * One who must return while the node is full blocks the server for ever: deadlock. The state is the
 * number present, 0 to queueCapacity + 1, or −1 for deadlock, and the node starts empty.
 */
import { type CyclicChain, cyclicChain } from "../chains/cyclic/cyclic-chain.js";
import type { Distribution } from "../chains/distribution.js";
import { checkNonNegative, checkOptions, checkProbability } from "../support/checks.js";
import { checkFiniteCapacity } from "../network/capacity.js";
import { atTimes } from "../chains/answers.js";
import { showsModel, TOO_LARGE } from "../support/result-summary.js";

const DEADLOCK = -1;
const MOST_PLACES = 1_000_000;
/** A larger node is not solved merely to be shown: with a schedule, the work grows as the cube. */
const MOST_SHOWN_STATES = 200;

/** What `deadlockNode` takes. Either rate may be 0. */
export interface DeadlockNodeOptions {
  readonly arrivalRate: number;
  readonly serviceRate: number;
  /** Waiting places: the node holds one more than this. `deadlockNode` takes that as `capacity` too. */
  readonly queueCapacity: number;
  /** The probability that a served customer joins the queue again. */
  readonly rejoinProbability: number;
  /**
   * β, from 0 to 1: an arrival who finds m ≥ 1 present joins with probability β / m. Left out,
   * nobody baulks, which is not the same as β = 1.
   */
  readonly willingness?: number;
  /**
   * The server works and rests in turn, starting on duty. A vacation interrupts any service. The
   * lengths are any real numbers, and either may be 0.
   */
  readonly schedule?: { readonly onDuty: number; readonly vacation: number };
}

type ByCapacity = Omit<DeadlockNodeOptions, "queueCapacity"> & { readonly capacity: number };

/** The time to deadlock of one node, as `deadlockNode` gives it. */
export class DeadlockNode {
  readonly #chain: CyclicChain<number>;
  /** If deadlock is out of reach the chain may still stop, say at a full node with no service. */
  readonly #canDeadlock: boolean;
  readonly #parameters: object;

  constructor(chain: CyclicChain<number>, parameters: object) {
    this.#chain = chain;
    this.#canDeadlock = chain.states.includes(DEADLOCK);
    this.#parameters = { ...parameters, timeStep: chain.timeStep };
    const measures = (): object => ({ meanTimeToDeadlock: this.meanTimeToDeadlock() });
    showsModel(
      this,
      "Node that can deadlock",
      this.#parameters,
      chain.states.length <= MOST_SHOWN_STATES ? measures : TOO_LARGE,
    );
  }

  /** The step Δt of a discretised node. Undefined in continuous time. */
  get timeStep(): number | undefined {
    return this.#chain.timeStep;
  }

  /** Infinity if the node never deadlocks. */
  meanTimeToDeadlock(): number {
    return this.#canDeadlock ? this.#chain.meanTimeToAbsorption() : Infinity;
  }

  /** The probability of deadlock by `time`. */
  cdf(time: number): number {
    checkNonNegative("time", time);
    return this.#canDeadlock ? this.#chain.absorptionCdf(time) : 0;
  }

  /** 1 − `cdf`, with its own digits where it is tiny. */
  survival(time: number): number {
    checkNonNegative("time", time);
    return this.#canDeadlock ? this.#chain.survival(time) : 1;
  }

  /** The density of the time to deadlock. Where it jumps, the value just after `time`. */
  density(time: number): number {
    checkNonNegative("time", time);
    return this.#canDeadlock ? this.#chain.absorptionDensity(time) : 0;
  }

  /**
   * The distribution of the number present at a time, or at each of a list, with −1 for deadlock.
   */
  transient(time: number): Distribution<number>;
  transient(times: readonly number[]): Distribution<number>[];
  transient(when: number | readonly number[]): Distribution<number> | Distribution<number>[] {
    return atTimes(when, (times) => this.#chain.transient(times));
  }

  /** The node moving only at multiples of `timeStep`, by default the longest that is allowed. */
  discretise(timeStep?: number): DeadlockNode {
    return new DeadlockNode(this.#chain.discretise(timeStep), this.#parameters);
  }
}

function checkNode(options: DeadlockNodeOptions | ByCapacity): void {
  checkOptions("deadlockNode", options, [
    ...["arrivalRate", "serviceRate", "queueCapacity", "rejoinProbability"],
    ...["capacity", "willingness", "schedule"],
  ]);
  const { willingness, schedule } = options;
  checkNonNegative("arrivalRate", options.arrivalRate);
  checkNonNegative("serviceRate", options.serviceRate);
  checkProbability("rejoinProbability", options.rejoinProbability);
  if (willingness !== undefined) checkProbability("willingness", willingness);
  if (schedule === undefined) return;
  checkOptions("schedule", schedule, ["onDuty", "vacation"]);
  checkNonNegative("schedule.onDuty", schedule.onDuty);
  if (checkNonNegative("schedule.vacation", schedule.vacation) + schedule.onDuty > 0) return;
  throw new RangeError("schedule.onDuty and schedule.vacation are both 0; one must be above 0.");
}

/** The transitions while the server works at `serviceRate`, which is 0 on vacation. */
function moves(
  options: DeadlockNodeOptions,
  serviceRate: number,
): (present: number) => [number, number][] {
  const { arrivalRate, queueCapacity, rejoinProbability, willingness } = options;
  return (present) => {
    if (present === DEADLOCK) return [];
    if (present === 0) return [[1, arrivalRate]];
    const joining = willingness === undefined ? 1 : willingness / present;
    return [
      [present - 1, (1 - rejoinProbability) * serviceRate],
      present <= queueCapacity
        ? [present + 1, joining * arrivalRate]
        : [DEADLOCK, rejoinProbability * serviceRate],
    ];
  };
}

/**
 * The node of Huang, Knight and Palmer: one server with a finite waiting room, where a served
 * customer may have to queue again. One who must do so while the node is full blocks the server for
 * ever. The node starts empty.
 *
 * For several nodes or servers, use `networkChain`. For a server who finishes the job before a
 * vacation, use `simulate` with `shiftEnd: "finish"`.
 * @example
 * deadlockNode({ arrivalRate: 3, serviceRate: 3, queueCapacity: 2, rejoinProbability: 0.6 })
 *   .meanTimeToDeadlock() // 20/9
 */
export function deadlockNode(options: DeadlockNodeOptions | ByCapacity): DeadlockNode {
  checkNode(options);
  const capacity = checkFiniteCapacity("deadlockNode", options, MOST_PLACES + 1);
  const node = { ...options, queueCapacity: capacity - 1 };
  const { onDuty, vacation } = options.schedule ?? { onDuty: 1, vacation: 0 };
  const phases = [
    { duration: onDuty, transitions: moves(node, options.serviceRate) },
    { duration: vacation, transitions: moves(node, 0) },
  ];
  return new DeadlockNode(cyclicChain({ start: 0, phases }), options);
}
