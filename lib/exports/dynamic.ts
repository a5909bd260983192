export { timeVaryingQueue } from "../models/time-varying-queue.js";
export type {
  QueueLaws,
  SolveOptions,
  TimeVaryingQueue,
  TimeVaryingQueueOptions,
} from "../models/time-varying-queue.js";
export { decisionProcess } from "../chains/decision-process.js";
export type {
  DecisionProcess,
  DecisionProcessOptions,
  OptimalPolicy,
} from "../chains/decision-process.js";
export { doorControl } from "../models/door-control.js";
export type {
  DoorControl,
  DoorControlOptions,
  DoorPolicy,
  DoorReading,
} from "../models/door-control.js";
