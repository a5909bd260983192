import type { Place } from "../network/paths.js";
import { CLASS_FIELDS } from "./columns.js";
import { TALLY_FIELDS } from "./engine/tally.js";
import type { Plan } from "./plan.js";

/** How variable the customers of a node are, by class. */
export interface Variability {
  readonly servers: number;
  /** Whether a limited population, or servers that speed up, can hold the queue down. */
  readonly isHeld: boolean;
  readonly classes: readonly {
    /** The index of dispersion of the arrivals. */
    readonly arrivals: number;
    /** The mean service time, and its squared coefficient of variation. */
    readonly mean: number;
    readonly service: number;
    /** Entry k is the share of E[S²] due to the longest one in 10ᵏ. Empty if the tail is light. */
    readonly tail: readonly number[];
  }[];
}

/** What a summary needs to know besides the totals, as plain JSON. */
export interface Setup {
  readonly plan: Plan;
  readonly nodes: number;
  readonly classNames: readonly string[];
  /** For each node: a warning if it is certainly unstable, or else whether it might be. */
  readonly instability: readonly (string | boolean)[];
  /** The longest period in the description: 0 if nothing varies, null if something never repeats. */
  readonly cycle: number | null;
  /** The nodes that serve in batches. In place of duty they keep the average server's time serving. */
  readonly batching?: readonly number[];
  /** The nodes that can lose customers who came from another node. */
  readonly pushing?: readonly number[];
  /** Where the customers who never leave the network go round. */
  readonly permanent?: readonly Place[];
  /** Warnings of options that have no effect. */
  readonly unused?: readonly string[];
  /** For each node. A stored part may lack it. */
  readonly variability?: readonly Variability[];
  /** How many batches each replication is cut into, where that is not the usual number. */
  readonly batches?: number;
}

/**
 * The raw sums of a run of replications. Every list is in order of replication, so the totals of
 * consecutive runs are merged by joining their lists.
 */
export interface Totals<Numbers = ArrayLike<number>> {
  /** For each replication: its events, and its time to deadlock or `MISSING`. */
  readonly endings: Numbers;
  /**
   * For each batch: its duration; then for each node its duty time, and `CLASS_FIELDS` by class;
   * then, if any node is `pushing`, the time of the earlier visits of those pushed out.
   */
  readonly batches: Numbers;
  /** For each batch and node: the time spent with each number present. */
  readonly lengths: readonly (readonly number[])[];
  /** For each replication, sample time and node: the number present. */
  readonly samples: Numbers;
  /** For each replication, node and interval: `TALLY_FIELDS`. */
  readonly intervals: Numbers;
  /** For each visit: `RECORD_FIELDS`. */
  readonly records: Numbers;
  /** Bins of waits, each laid out as `BIN`, in no order. A bin may come more than once. */
  readonly waits: Numbers;
}

/** Few enough that each batch is long, and enough that Student's interval is not wide. */
const BATCHES = 20;

/** How many numbers each list of the totals holds. */
export class Layout {
  /** In one replication. Only a lone replication is cut into batches. */
  readonly batches: number;
  readonly nodes: number;
  readonly classes: number;
  readonly intervalCount: number;
  /** In one batch. */
  readonly nodeWidth: number;
  readonly batchWidth: number;
  /** For one replication. */
  readonly widths: Record<"endings" | "batches" | "samples" | "intervals", number>;
  readonly batching: readonly number[];
  readonly pushing: readonly number[];
  readonly permanent: readonly Place[];

  constructor(setup: Setup) {
    const { plan, nodes, classNames, batches, batching = [], pushing = [], permanent = [] } = setup;
    this.batching = batching;
    this.pushing = pushing;
    this.permanent = permanent;
    this.batches = batches ?? (plan.replications === 1 && plan.until !== "deadlock" ? BATCHES : 1);
    this.nodes = nodes;
    this.classes = Math.max(1, classNames.length);
    this.intervalCount = Math.max(0, plan.intervals.length - 1);
    this.nodeWidth = 1 + this.classes * CLASS_FIELDS.length;
    this.batchWidth = 1 + nodes * this.nodeWidth + Math.min(1, this.pushing.length);
    this.widths = {
      endings: 2,
      batches: this.batches * this.batchWidth,
      samples: nodes * plan.sampleTimes.length,
      intervals: nodes * this.intervalCount * TALLY_FIELDS.length,
    };
  }
}
