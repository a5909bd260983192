import { sum, type Columns } from "../columns.js";
import type { NodeResult } from "../result.js";
import type { Setup } from "../totals.js";

/** All that is known of one node after a run. */
export interface Evidence {
  readonly setup: Setup;
  readonly node: number;
  readonly result: NodeResult;
  readonly column: Columns;
  /** Of each replication, or of each batch of a lone one. */
  readonly durations: Float64Array;
  /** Whether visits ended and yet nobody came to the network or left it, so that it cannot drain. */
  readonly isClosed: boolean;
}

/** A field for each replication, at its start or its end. The rows of a lone one are its batches. */
export function atStart({ column, setup }: Evidence): Float64Array {
  return column("presentAtStart").subarray(0, setup.plan.replications);
}

export function atEnd({ column, setup }: Evidence, field: "present" | "waiting"): Float64Array {
  return column(field).subarray(-setup.plan.replications);
}

export function average(values: Float64Array): number {
  return sum(values) / values.length;
}

export function visitsOf({ result }: Evidence): number {
  return result.counts.served + result.counts.reneged;
}
