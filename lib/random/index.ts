export {
  erlang,
  exponential,
  gamma,
  lognormal,
  triangular,
  uniform,
  weibull,
} from "./continuous.js";
export { constant, empirical, geometric, sequence } from "./discrete.js";
export { mixture } from "./mixture.js";
export { phaseType } from "./phase-type.js";
export { numpyStream } from "./numpy-stream.js";
export type { NumpyStream } from "./numpy-stream.js";
export { randomStream } from "./stream.js";
export type { RandomStream } from "./stream.js";
export type { RandomVariable } from "./variable.js";
