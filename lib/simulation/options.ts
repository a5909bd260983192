import type { NodeMeasure } from "./measure-names.js";

/** How long to simulate, how often, and what to measure. */
export interface SimulationOptions {
  /**
   * When each replication ends.
   * - `"deadlock"`: at the first deadlock.
   * - `{ time }`: at that time on the clock, warm-up included; events at that very time happen.
   *   With `drain`, arrivals stop then and those present are followed until they leave; those
   *   present at the end of the warm-up are then left out of the counts and the visits' averages.
   * - `{ customers }`: once that many have left the network after the warm-up, served or not.
   */
  readonly until:
    | "deadlock"
    | { readonly time: number; readonly drain?: boolean }
    | { readonly customers: number };
  /**
   * Independent runs (default 1). A single run takes its intervals from batch means. With
   * `precision` it is the fewest to make (default 10).
   */
  readonly replications?: number;
  /**
   * Add replications until the half-width of each node's mean wait is at most this share of it (in
   * a run to deadlock, that of the time to deadlock). For other measures, name them:
   * `{ lossProbability: 0.05 }`. `result.replications` says how many it took.
   */
  readonly precision?: number | { readonly [Name in NodeMeasure | "timeToDeadlock"]?: number };
  /** Where `precision` gives up, with a warning (default 100,000, or 500 million events in all). */
  readonly maxReplications?: number;
  /**
   * What is discarded at the start of each run: a time, or a number of customers who have left.
   * `"auto"` chooses a time from pilot runs, at most half the run, and gives it as `result.warmUp`.
   * It is refused for a run to deadlock, and for rates or schedules that do not repeat. The default
   * is 0, and starting empty makes averages too low.
   */
  readonly warmUp?: number | "auto" | { readonly time: number } | { readonly customers: number };
  /** A whole number, 0 or more. Replication k depends on the seed and k alone. */
  readonly seed: number;
  /** Keep a row for every visit to a node, for `result.records()`. */
  readonly records?: boolean;
  /** Measure the share of time with 0, 1, 2, … present, as `nodes[i].lengthDistribution`. */
  readonly lengthDistribution?: boolean;
  /** Count the waits, for `nodes[i].waitQuantile(p)`. These values of p are shown with the result. */
  readonly quantiles?: readonly number[];
  /** Ascending times at which to note the number present, as `nodes[i].samples`. */
  readonly sampleTimes?: readonly number[];
  /** Ascending edges of intervals by which to group arrivals, as `nodes[i].intervals`. */
  readonly intervals?: readonly number[];
  /** The longest wait that counts towards `serviceLevel` (default 0). */
  readonly within?: number;
  /**
   * The most events in one replication before it is given up as endless. By default 10 billion, or
   * 30 million in a run to deadlock.
   */
  readonly maxEvents?: number;
  /** Called with each of the result's warnings (default `console.warn`). */
  readonly onWarning?: (message: string) => void;
}
