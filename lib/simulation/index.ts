export { compare } from "./compare.js";
export type { Comparison, NodeDifference } from "./compare.js";
export { estimate } from "./estimate.js";
export type { Estimate } from "./estimate.js";
export type { SimulationOptions } from "./options.js";
export { mergeParts, simulatePart } from "./parts.js";
export type { SimulationPart } from "./parts.js";
export { dPolicy } from "./recursions/d-policy.js";
export type { DPolicyOptions, DPolicyRun } from "./recursions/d-policy.js";
export type { Jobs } from "./recursions/jobs.js";
export { lengthsAtArrivals } from "./recursions/lengths-at-arrivals.js";
export { waitingTimes } from "./recursions/waiting-times.js";
export type { Blocking, BlockingRule, WaitingTimes } from "./recursions/waiting-times.js";
export type {
  ClassResult,
  Counts,
  IntervalResult,
  LengthSample,
  NodeResult,
  SimulationResult,
} from "./result.js";
export { simulate } from "./simulate.js";
