import type { DataFrame } from "../support/frame.js";
import type { Estimate } from "./estimate.js";
import type { ClassMeasures, NodeMeasures, VisitMeasures } from "../network/measures.js";

/**
 * What `simulate` gives. No value is NaN: an average of nothing is 0 ± Infinity. An event that
 * occurred in no replication is 0 ± 0, which shows only that it is rare.
 */
export interface SimulationResult {
  /** As given, or as many as `precision` took. */
  readonly replications: number;
  /** The time discarded from each run, as given or as `"auto"` chose; or the customers, if given so. */
  readonly warmUp: number;
  /**
   * Where the confidence intervals come from.
   *
   * - "replications": there are two or more.
   * - "batch means": one run, cut into 20 batches.
   * - "none": one run that goes to deadlock, has fewer than 100 visits, or varies in time other
   *   than by step tables that repeat within a batch. Every `halfWidth` is then Infinity.
   */
  readonly intervalMethod: "replications" | "batch means" | "none";
  readonly nodes: readonly NodeResult[];
  /**
   * The mean time in the whole network, from joining it to leaving it, served or reneging.
   * Customers who go round for ever are left out. 0 ± Infinity if nobody leaves.
   * It is the time of all visits over the number who left, so without `drain` a short run counts
   * parts of stays at each end.
   */
  readonly responseTime: Estimate;
  /** Infinity ± Infinity unless every replication deadlocked. */
  readonly timeToDeadlock: Estimate;
  /** For each replication; Infinity where it ended without a deadlock. */
  readonly timesToDeadlock: number[];
  /** The share of replications that deadlocked before they ended. */
  readonly deadlockProbability: Estimate;
  /** Events handled over all replications, warm-up included. */
  readonly events: number;
  /** Reasons to distrust the result, such as an unstable queue. */
  readonly warnings: readonly string[];
  /**
   * A row for each visit to a node, warm-up included; needs the option `records`. The columns are
   * replication, customer, class, node, arrival, serviceStart, serviceEnd, departure, wait, server,
   * destination and outcome ("served", "lost", "baulked", "reneged" or "present"). What has not
   * happened is null.
   */
  records(): DataFrame;
}

/**
 * Visits after the warm-up, summed over replications. Always,
 * presentAtStart + arrived = served + lost + baulked + reneged + present.
 */
export interface Counts {
  readonly presentAtStart: number;
  /** From outside or from a node, admitted or not. */
  readonly arrived: number;
  readonly served: number;
  readonly lost: number;
  readonly baulked: number;
  readonly reneged: number;
  /** Still there when the run ended. */
  readonly present: number;
}

/**
 * Averages over visits that have ended, in service or by reneging. With no such visit an average is
 * 0 ± Infinity.
 */
export type VisitEstimates = Required<VisitMeasures<Estimate>>;

/** The shared record of one class at a node, as estimates, and the counts behind it. */
export interface ClassResult extends Required<ClassMeasures<Estimate>> {
  readonly counts: Counts;
  /** The least wait that a share `p` of the visits do not exceed. Needs the option `quantiles`. */
  waitQuantile(p: number): Estimate;
}

/**
 * The shared record of a node, as estimates, and what only a simulation can tell. Overtime can take
 * `utilisation` past 1.
 */
export interface NodeResult extends Required<NodeMeasures<Estimate>>, ClassResult {
  /** By name; empty if the network has no classes. */
  readonly classes: Readonly<Record<string, ClassResult>>;
  /** Entry n is the share of time with n present. Empty without the option of the same name. */
  readonly lengthDistribution: readonly Estimate[];
  /** One for each of the option `sampleTimes`. */
  readonly samples: readonly LengthSample[];
  /** One between each two edges of the option `intervals`. */
  readonly intervals: readonly IntervalResult[];
}

/** The number present at one time, after every event at that time. */
export interface LengthSample {
  readonly time: number;
  readonly length: Estimate;
  /** For each replication. */
  readonly lengths: number[];
  /** The least number that a share `p` of the replications do not exceed. */
  quantile(p: number): number;
}

/**
 * The customers who arrived from `start` up to, but not including, `end`. The warm-up does not
 * apply to these.
 */
export interface IntervalResult extends VisitEstimates {
  readonly start: number;
  readonly end: number;
  /** Arrivals per replication. */
  readonly arrivals: Estimate;
  /** Those still present when the run ended, and so left out of the averages; `drain` avoids it. */
  readonly unfinished: number;
}
