/** Staffing as the usual calculators do it: each interval on its own, as if it lasted for ever. */
import { checkNonNegative, checkOptions } from "../../support/checks.js";
import { mmc } from "../../models/mmc/mmc.js";
import type { MeasuresWith } from "../../network/measures.js";
import {
  GOAL_OPTIONS,
  SERVICE_OPTIONS,
  checkGoal,
  checkLoad,
  rostered,
  serviceIn,
  type Service,
  type StaffingDay,
  type StaffingGoal,
} from "../day.js";
import { leastEnough } from "./least.js";

/** What `erlangStaff` takes: one steady demand, and a goal. */
export interface ErlangStaffOptions extends Service, StaffingGoal {
  readonly arrivalRate: number;
}

/** The staff for one steady interval, and what they give. */
export interface ErlangStaff {
  /** Serving at any moment. */
  readonly servers: number;
  /** On the roster, allowing for shrinkage. */
  readonly rostered: number;
  readonly serviceLevel: number;
  readonly occupancy: number;
  readonly waitProbability: number;
  readonly abandonProbability: number;
}

/**
 * The fewest servers that meet the goal in steady state: Erlang C, or Erlang A with a patience rate.
 *
 * @example erlangStaff({ arrivalRate: 10 / 3, serviceRate: 1 / 3, target: 0.8, within: 1 / 3 }).servers // 14
 */
export function erlangStaff(options: ErlangStaffOptions): ErlangStaff {
  checkOptions("erlangStaff", options, ["arrivalRate", ...SERVICE_OPTIONS, ...GOAL_OPTIONS]);
  const { arrivalRate, serviceRate, patienceRate = 0, target, within, maxOccupancy = 1 } = options;
  checkLoad(checkNonNegative("arrivalRate", arrivalRate), options);
  checkGoal(options);
  const load = arrivalRate / serviceRate;
  // Only those who are served make work, and at least the target's share must be.
  const floor = Math.floor((patienceRate > 0 ? target * load : load) + 1e-9) + 1;
  const rates = { arrivalRate, serviceRate, patienceRate };
  const measures = (servers: number): MeasuresWith<"waitProbability" | "serviceLevel"> => {
    const all = mmc({ ...rates, servers }).measures({ within });
    // The record calls a share of nobody 0, but here nobody is kept waiting.
    return arrivalRate > 0 ? all : { ...all, serviceLevel: 1 };
  };
  const servers = leastEnough(Math.round(load + Math.sqrt(load)), floor, (count) => {
    const trial = measures(count);
    return trial.serviceLevel >= target && trial.utilisation <= maxOccupancy + 1e-12;
  });
  const queue = measures(servers);
  return {
    servers,
    rostered: rostered(servers, options.shrinkage),
    serviceLevel: queue.serviceLevel,
    occupancy: queue.utilisation,
    waitProbability: queue.waitProbability,
    abandonProbability: queue.abandonProbability,
  };
}

/** What a calculator advises for each interval, given that interval's mean service time. */
export function erlangByInterval(day: StaffingDay, goal: StaffingGoal): ErlangStaff[] {
  return day.intervals.map(({ arrivalRate }, i) =>
    erlangStaff({ ...goal, ...serviceIn(day, i), arrivalRate }),
  );
}
