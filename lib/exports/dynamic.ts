export { decisionProcess } from "../chains/decision-process.js";
export type {
  DecisionProcess,
  DecisionProcessOptions,
  OptimalPolicy,
} from "../chains/decision-process.js";
export { invertibilityConditions, type InvertibilityConditions } from "../chains/invertibility.js";
export { quasiBirthDeath } from "../chains/quasi-birth-death.js";
export type {
  LevelBlocks,
  QuasiBirthDeath,
  QuasiBirthDeathOptions,
} from "../chains/quasi-birth-death.js";
export { doorControl } from "../models/door-control.js";
export type {
  DoorControl,
  DoorControlOptions,
  DoorPolicy,
  DoorReading,
} from "../models/door-control.js";
export type { EmbeddedChain } from "../models/environment/departures.js";
export {
  breakEnvironment,
  bufferEnvironment,
  maintenanceEnvironment,
  stockEnvironment,
} from "../models/environment/examples.js";
export type {
  Environment,
  MaintenanceOptions,
  StockOptions,
} from "../models/environment/examples.js";
export { lossSystem } from "../models/environment/loss-system.js";
export type { LossSystem, LossSystemOptions } from "../models/environment/loss-system.js";
export type { TimeVaryingQueueOptions } from "../models/time-varying-options.js";
export { timeVaryingQueue } from "../models/time-varying-queue.js";
export type { QueueLaws, SolveOptions, TimeVaryingQueue } from "../models/time-varying-queue.js";
