/** Staffing as the usual calculators do it: each interval on its own, as if it lasted for ever. */
import { checkNonNegative, checkOptions } from "../../support/checks.js";
import { mmc } from "../../models/mmc/mmc.js";
import {
  GOAL_OPTIONS,
  SERVICE_OPTIONS,
  checkGoal,
  checkLoad,
  rostered,
  type Service,
  type StaffingGoal,
} from "../day.js";
import { leastEnough } from "./least.js";

export interface ErlangStaffOptions extends Service, StaffingGoal {
  readonly arrivalRate: number;
}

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
  const servers = leastEnough(Math.round(load + Math.sqrt(load)), floor, (count) => {
    const trial = mmc({ ...rates, servers: count });
    return trial.serviceLevel(within) >= target && trial.utilisation() <= maxOccupancy + 1e-12;
  });
  const queue = mmc({ ...rates, servers });
  return {
    servers,
    rostered: rostered(servers, options.shrinkage),
    serviceLevel: queue.serviceLevel(within),
    occupancy: queue.utilisation(),
    waitProbability: queue.waitProbability(),
    abandonProbability: queue.abandonProbability(),
  };
}
