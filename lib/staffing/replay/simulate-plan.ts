/** Tries a plan in the simulator, on random days like the model's. */
import { checkDay, checkServers, type StaffingDay } from "../day.js";
import { checkOptions, checkWholeUpTo } from "../../support/checks.js";
import { sum } from "../../numerics/sum.js";
import { estimateRatio, type Estimate } from "../../simulation/estimate.js";
import { daysRemembered, usualDays } from "./random-days.js";
import { runDays, type Served } from "./run-days.js";

/** What `simulatePlan` takes besides the day and the servers. */
export interface PlanSimulationOptions {
  /** The longest wait that is in time. */
  readonly within: number;
  /** How many days to measure, one after another. */
  readonly days: number;
  readonly seed: number;
}

/** The simulated service level of a day, and of each of its intervals. */
export interface SimulatedPlan {
  readonly serviceLevel: Estimate;
  /** The service level in each interval; 0 ± Infinity where nobody came. */
  readonly intervals: Estimate[];
}

const FEWEST_BATCHES = 10;
const MOST_DAYS = 10_000;

/** Simulates usual days, with the day's own service times. It shares no code with the solver. */
export function simulatePlan(
  day: StaffingDay,
  servers: readonly number[],
  options: PlanSimulationOptions,
): SimulatedPlan {
  checkOptions("simulatePlan", options, ["within", "days", "seed"]);
  const { within, seed } = options;
  checkDay(day, within);
  checkServers(day, servers);
  const days = checkWholeUpTo("days", options.days, 2, MOST_DAYS);
  const memory = daysRemembered(day, within);
  const run = { days: memory + days, within, seed };
  const changes = day.services ? { arrivals: usualDays(day, run.days, seed) } : {};
  const measured = runDays(day, servers, changes, run).slice(memory);
  // Days that the queue remembers go into one batch, so that the batches are nearly independent.
  const size = Math.min(memory, Math.ceil(days / FEWEST_BATCHES));
  const batches = Array.from({ length: Math.ceil(days / size) }, (_, b) =>
    measured.slice(b * size, (b + 1) * size),
  );
  const levelOf = (select: (cells: Served[]) => Served | Served[]): Estimate => {
    const totals = (key: keyof Served): number[] =>
      batches.map((batch) => sum(batch.flatMap(select).map((cell) => cell[key])));
    return estimateRatio(totals("inTime"), totals("arrivals"));
  };
  return {
    serviceLevel: levelOf((cells) => cells),
    intervals: servers.map((_, i) => levelOf((cells) => cells[i])),
  };
}
