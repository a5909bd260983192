export { erlang, exponential, gamma, lognormal, uniform } from "./continuous.js";
export { constant, empirical, geometric, sequence } from "./discrete.js";
export { numpyStream } from "./numpy-stream.js";
export type { NumpyStream } from "./numpy-stream.js";
export { randomStream } from "./stream.js";
export type { RandomStream } from "./stream.js";
export type { RandomVariable } from "./variable.js";
