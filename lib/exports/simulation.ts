export { erlang, exponential, gamma, lognormal, uniform } from "../random/continuous.js";
export { constant, empirical, geometric, sequence } from "../random/discrete.js";
export { randomStream, type RandomStream } from "../random/stream.js";
export type { RandomVariable } from "../random/variable.js";
export { estimate, type Estimate } from "../simulation/estimate.js";
export type {
  Arrivals,
  ClassTraits,
  Discipline,
  Network,
  NetworkNode,
  QueuePerServer,
  Routing,
} from "../simulation/network.js";
export type { SimulationOptions } from "../simulation/options.js";
export type {
  ClassResult,
  Counts,
  IntervalResult,
  LengthSample,
  NodeResult,
  SimulationResult,
} from "../simulation/result.js";
export { simulate } from "../simulation/simulate.js";
export { mergeParts, simulatePart, type SimulationPart } from "../simulation/parts.js";
