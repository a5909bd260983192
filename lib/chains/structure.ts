import type { SparseRates } from "../numerics/sparse.js";
import type { StateSpace } from "./state-space.js";

/** What the solvers need to know of a chain's dynamics. */
export interface Dynamics {
  /** Rates between different states, or in discrete time their probabilities. */
  readonly rates: SparseRates;
  /** In discrete time, each state's probability of staying put. Absent in continuous time. */
  readonly stay?: Float64Array;
}

/** A validated chain. State 0 of `space` is the start. */
export interface Structure<State> extends Dynamics {
  readonly space: StateSpace<State>;
}
