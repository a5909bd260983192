export { readArrivals } from "../data/read-arrivals.js";
export type { ArrivalLog, ArrivalsOptions } from "../data/arrivals/log.js";
export { estimateDemand, holdOut } from "../data/staffing/demand.js";
export type {
  Demand,
  DemandGroup,
  DemandOptions,
  EstimatedInterval,
} from "../data/staffing/demand.js";
export type { DispersionTest, PoissonTests } from "../data/staffing/dispersion.js";
export { replayPlan } from "../data/staffing/replay.js";
export type { Replay, ReplayOptions } from "../data/staffing/replay.js";
export { fitServiceTimes } from "../data/staffing/service-fit.js";
export type { ServiceFit } from "../data/staffing/service-fit.js";
export { simulatePlan } from "../data/staffing/simulate-plan.js";
export type { PlanSimulationOptions, SimulatedPlan } from "../data/staffing/simulate-plan.js";
export type { DemandInterval, StaffingDay, StaffingGoal } from "../models/staffing/day.js";
export { scaleDemand } from "../models/staffing/day.js";
export { erlangStaff } from "../models/staffing/erlang.js";
export type { ErlangStaff, ErlangStaffOptions } from "../models/staffing/erlang.js";
export { erlangPlan, evaluatePlan, timeVaryingPlan } from "../models/staffing/plan.js";
export type { EvaluationOptions, PlannedInterval, StaffingPlan } from "../models/staffing/plan.js";
