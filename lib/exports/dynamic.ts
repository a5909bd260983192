export { timeVaryingQueue } from "../models/time-varying-queue.js";
export type {
  QueueLaws,
  SolveOptions,
  TimeVaryingQueue,
  TimeVaryingQueueOptions,
} from "../models/time-varying-queue.js";
