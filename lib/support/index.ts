export type { DataFrame } from "./frame.js";
export { LimitError } from "./limit-error.js";
export { range } from "./range.js";
export { sweep, type Combination, type SweepRow } from "./sweep.js";
export { mean, sum } from "./totals.js";
