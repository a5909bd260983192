export {
  bernoulliQueue,
  type BernoulliQueue,
  type BernoulliQueueOptions,
} from "../models/bernoulli-queue.js";
export { mmc, type MmcOptions, type MmcQueue } from "../models/mmc.js";
export { mg1k, type Mg1kOptions, type Mg1kQueue } from "../models/mg1k.js";
export { integrate, type IntegrateOptions } from "../numerics/quadrature.js";
export { numpyStream, type NumpyStream } from "../random/numpy-stream.js";
export {
  dPolicy,
  type DPolicyOptions,
  type DPolicyRun,
} from "../simulation/recursions/d-policy.js";
export type { Jobs } from "../simulation/recursions/jobs.js";
export { lengthsAtArrivals } from "../simulation/recursions/lengths-at-arrivals.js";
export {
  waitingTimes,
  type Blocking,
  type BlockingRule,
  type WaitingTimes,
} from "../simulation/recursions/waiting-times.js";
