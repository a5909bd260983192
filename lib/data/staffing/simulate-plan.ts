/** Tries a plan in the simulator, on random days like the model's. */
import {
  MINUTES_A_DAY,
  checkDay,
  checkServers,
  gapAfter,
  type StaffingDay,
} from "../../models/staffing/day.js";
import { checkOptions, checkWhole } from "../../numerics/checks.js";
import type { StepTable } from "../../numerics/step-table.js";
import { exponential } from "../../random/continuous.js";
import type { RandomVariable } from "../../random/variable.js";
import type { Estimate } from "../../simulation/estimate.js";
import type { NetworkNode } from "../../simulation/network.js";
import { simulate } from "../../simulation/simulate.js";

export interface PlanSimulationOptions {
  /** The longest wait that is in time. */
  readonly within: number;
  /** How many independent days to simulate. */
  readonly days: number;
  readonly seed: number;
  /** The law of service times, in place of the day's exponential one. */
  readonly service?: RandomVariable;
  /** Whether servers who go off duty hand their customer back (the default, as in the model) or finish. */
  readonly shiftEnd?: "interrupt" | "finish";
}

export interface SimulatedPlan {
  readonly serviceLevel: Estimate;
  /** The service level in each interval. */
  readonly intervals: Estimate[];
}

/** After this many mean service times a queue has forgotten how it began. */
const MEMORY = 15;

/** In the simulator, time 0 is the start of the day's first interval. */
export function staffedNode(day: StaffingDay, servers: readonly number[]): NetworkNode {
  const times = day.intervals.map(({ start }) => start - day.intervals[0].start);
  return {
    servers: { times, values: [...servers], period: MINUTES_A_DAY },
    service: exponential({ rate: day.serviceRate }),
    patience: day.patienceRate ? exponential({ rate: day.patienceRate }) : undefined,
  };
}

/** The edges of the day's intervals and closures, and which stretch between them each interval is. */
export function dayEdges({ intervals }: StaffingDay): { edges: number[]; positions: number[] } {
  const opening = intervals[0].start;
  const edges = [
    ...new Set(intervals.flatMap(({ start, end }) => [start - opening, end - opening])),
  ];
  return {
    edges: edges.filter((edge) => edge < MINUTES_A_DAY),
    positions: intervals.map(({ start }) => edges.indexOf(start - opening)),
  };
}

function arrivalRates(day: StaffingDay): StepTable {
  const { edges, positions } = dayEdges(day);
  const values = edges.map((_, k) => day.intervals[positions.indexOf(k)]?.arrivalRate ?? 0);
  return { times: edges, values, period: MINUTES_A_DAY };
}

/** Simulates the day under Poisson arrivals. It shares no code with the solver, so it checks it. */
export function simulatePlan(
  day: StaffingDay,
  servers: readonly number[],
  options: PlanSimulationOptions,
): SimulatedPlan {
  checkOptions("simulatePlan", options, ["within", "days", "seed", "service", "shiftEnd"]);
  const { within, seed, shiftEnd } = options;
  checkDay(day, within);
  checkServers(day, servers);
  const node = staffedNode(day, servers);
  const service = options.service ?? (node.service as RandomVariable);
  // The mean of what is left of a service under way, which is long when service times vary much.
  const residual = (service.mean + service.variance / service.mean) / 2;
  const opensEmpty = gapAfter(day, servers.length - 1) >= MEMORY * (residual + within) + 60;
  const warmUp = opensEmpty
    ? 0
    : MINUTES_A_DAY * Math.ceil((MEMORY * (residual + within)) / MINUTES_A_DAY);
  const { edges, positions } = dayEdges(day);
  const [result] = simulate(
    { nodes: [{ ...node, service, shiftEnd, arrivals: { rate: arrivalRates(day) } }] },
    {
      until: { time: warmUp + MINUTES_A_DAY, drain: true },
      warmUp,
      replications: checkWhole("days", options.days, 2),
      intervals: [...edges, MINUTES_A_DAY].map((edge) => warmUp + edge),
      within,
      seed,
      // They are about steady state, which a day with a rush hour never reaches.
      onWarning: () => undefined,
    },
  ).nodes;
  return {
    serviceLevel: result.serviceLevel,
    intervals: positions.map((k) => result.intervals[k].serviceLevel),
  };
}
