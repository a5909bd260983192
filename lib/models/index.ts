export { bernoulliQueue } from "./bernoulli-queue.js";
export type { BernoulliQueue, BernoulliQueueOptions } from "./bernoulli-queue.js";
export { deadlockNode } from "./deadlock-node.js";
export type { DeadlockNode, DeadlockNodeOptions } from "./deadlock-node.js";
export { doorControl } from "./door-control.js";
export type { DoorControl, DoorControlOptions, DoorPolicy, DoorReading } from "./door-control.js";
export type { EmbeddedChain } from "./environment/departures.js";
export {
  breakEnvironment,
  bufferEnvironment,
  maintenanceEnvironment,
  stockEnvironment,
} from "./environment/examples.js";
export type { Environment, MaintenanceOptions, StockOptions } from "./environment/examples.js";
export { lossSystem } from "./environment/loss-system.js";
export type { LossSystem, LossSystemOptions } from "./environment/loss-system.js";
export { mg1k } from "./mg1k/mg1k.js";
export type { Mg1kOptions, Mg1kQueue } from "./mg1k/mg1k.js";
export { mmc } from "./mmc/mmc.js";
export type { MmcOptions, MmcQueue } from "./mmc/mmc.js";
export { networkChain } from "./network-chain/network-chain.js";
export type { NetworkChain } from "./network-chain/network-chain.js";
export type { CustomerGroup, NetworkState, NodeState } from "./network-chain/state.js";
export type { TimeVaryingQueueOptions } from "./time-varying/options.js";
export { timeVaryingQueue } from "./time-varying/queue.js";
export type { QueueLaws, SolveOptions, TimeVaryingQueue } from "./time-varying/queue.js";
export { solve } from "./solve/solve.js";
export type { NetworkSolution } from "./solve/solve.js";
