/** The mathematics. Charts are in "queuebook/plot", and what a cell shows in "queuebook/notebook". */

// Markov chains
export type { ChainDescription, MatrixLike } from "./chains/build.js";
export { ctmc, dtmc } from "./chains/chain.js";
export type { Chain, CommunicatingClass, Transition } from "./chains/chain.js";
export { cyclicChain } from "./chains/cyclic/cyclic-chain.js";
export type { CyclicChain } from "./chains/cyclic/cyclic-chain.js";
export type { GeneratorCycle, TransitionCycle } from "./chains/cyclic/description.js";
export { decisionProcess } from "./chains/decision-process.js";
export type {
  DecisionProcess,
  DecisionProcessOptions,
  OptimalPolicy,
} from "./chains/decision-process.js";
export { Distribution } from "./chains/distribution.js";
export { invertibilityConditions } from "./chains/invertibility.js";
export type { InvertibilityConditions } from "./chains/invertibility.js";
export { quasiBirthDeath } from "./chains/quasi-birth-death.js";
export type {
  LevelBlocks,
  QuasiBirthDeath,
  QuasiBirthDeathOptions,
} from "./chains/quasi-birth-death.js";

// Queueing models
export { bernoulliQueue } from "./models/bernoulli-queue.js";
export type { BernoulliQueue, BernoulliQueueOptions } from "./models/bernoulli-queue.js";
export { deadlockNode } from "./models/deadlock-node.js";
export type { DeadlockNode, DeadlockNodeOptions } from "./models/deadlock-node.js";
export { doorControl } from "./models/door-control.js";
export type {
  DoorControl,
  DoorControlOptions,
  DoorPolicy,
  DoorReading,
} from "./models/door-control.js";
export type { EmbeddedChain } from "./models/environment/departures.js";
export {
  breakEnvironment,
  bufferEnvironment,
  maintenanceEnvironment,
  stockEnvironment,
} from "./models/environment/examples.js";
export type {
  Environment,
  MaintenanceOptions,
  StockOptions,
} from "./models/environment/examples.js";
export { lossSystem } from "./models/environment/loss-system.js";
export type { LossSystem, LossSystemOptions } from "./models/environment/loss-system.js";
export { mg1k } from "./models/mg1k.js";
export type { Mg1kOptions, Mg1kQueue } from "./models/mg1k.js";
export { mmc } from "./models/mmc.js";
export type { MmcOptions, MmcQueue } from "./models/mmc.js";
export type { ClassMeasures, NodeMeasures } from "./models/network-chain/measures.js";
export { networkChain } from "./models/network-chain/network-chain.js";
export type { NetworkChain } from "./models/network-chain/network-chain.js";
export type { CustomerGroup, NetworkState, NodeState } from "./models/network-chain/state.js";
export type { TimeVaryingQueueOptions } from "./models/time-varying-options.js";
export { timeVaryingQueue } from "./models/time-varying-queue.js";
export type { QueueLaws, SolveOptions, TimeVaryingQueue } from "./models/time-varying-queue.js";

// Random numbers
export { erlang, exponential, gamma, lognormal, uniform } from "./random/continuous.js";
export { constant, empirical, geometric, sequence } from "./random/discrete.js";
export { numpyStream } from "./random/numpy-stream.js";
export type { NumpyStream } from "./random/numpy-stream.js";
export { randomStream } from "./random/stream.js";
export type { RandomStream } from "./random/stream.js";
export type { RandomVariable } from "./random/variable.js";

// Simulation
export { estimate } from "./simulation/estimate.js";
export type { Estimate } from "./simulation/estimate.js";
export type {
  Arrivals,
  ClassTraits,
  Discipline,
  Network,
  NetworkNode,
  QueuePerServer,
  Routing,
} from "./simulation/network.js";
export type { SimulationOptions } from "./simulation/options.js";
export { mergeParts, simulatePart } from "./simulation/parts.js";
export type { SimulationPart } from "./simulation/parts.js";
export { dPolicy } from "./simulation/recursions/d-policy.js";
export type { DPolicyOptions, DPolicyRun } from "./simulation/recursions/d-policy.js";
export type { Jobs } from "./simulation/recursions/jobs.js";
export { lengthsAtArrivals } from "./simulation/recursions/lengths-at-arrivals.js";
export { waitingTimes } from "./simulation/recursions/waiting-times.js";
export type {
  Blocking,
  BlockingRule,
  WaitingTimes,
} from "./simulation/recursions/waiting-times.js";
export type {
  ClassResult,
  Counts,
  IntervalResult,
  LengthSample,
  NodeResult,
  SimulationResult,
} from "./simulation/result.js";
export { simulate } from "./simulation/simulate.js";

// From a file to a staffing plan
export type { ArrivalLog, ArrivalsOptions } from "./data/arrivals/log.js";
export { readArrivals } from "./data/read-arrivals.js";
export { estimateDemand, holdOut } from "./data/staffing/demand.js";
export type {
  Demand,
  DemandGroup,
  DemandOptions,
  EstimatedInterval,
} from "./data/staffing/demand.js";
export type { DispersionTest, PoissonTests } from "./data/staffing/dispersion.js";
export { replayPlan } from "./data/staffing/replay.js";
export type { Replay, ReplayOptions } from "./data/staffing/replay.js";
export { fitServiceTimes } from "./data/staffing/service-fit.js";
export type { ServiceFit } from "./data/staffing/service-fit.js";
export { simulatePlan } from "./data/staffing/simulate-plan.js";
export type { PlanSimulationOptions, SimulatedPlan } from "./data/staffing/simulate-plan.js";
export { scaleDemand } from "./models/staffing/day.js";
export type { DemandInterval, StaffingDay, StaffingGoal } from "./models/staffing/day.js";
export { erlangStaff } from "./models/staffing/erlang.js";
export type { ErlangStaff, ErlangStaffOptions } from "./models/staffing/erlang.js";
export { erlangPlan, evaluatePlan, timeVaryingPlan } from "./models/staffing/plan.js";
export type { EvaluationOptions, PlannedInterval, StaffingPlan } from "./models/staffing/plan.js";

// Numerical tools
export type { Fraction } from "./numerics/fractions.js";
export type { DataFrame } from "./numerics/frame.js";
export { integrate } from "./numerics/quadrature.js";
export type { IntegrateOptions } from "./numerics/quadrature.js";
export { findRoot, minimise } from "./numerics/search.js";
export type { StepTable, TimeVarying } from "./numerics/step-table.js";
