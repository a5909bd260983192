/** Runs a plan in the simulator for days on end. Time 0 is the start of the first interval. */
import { MINUTES_A_DAY, type StaffingDay } from "../day.js";
import type { StepTable } from "../../numerics/step-table.js";
import { exponential } from "../../random/continuous.js";
import type { NetworkNode } from "../../network/description.js";
import { simulate } from "../../simulation/simulate.js";

/** The customers of one interval on one day. */
export interface Served {
  readonly arrivals: number;
  readonly inTime: number;
}

/** When each interval or closure starts, and which of those stretches each interval is. */
function stretches({ intervals }: StaffingDay): { starts: number[]; positions: number[] } {
  const opening = intervals[0].start;
  const edges = new Set(intervals.flatMap(({ start, end }) => [start - opening, end - opening]));
  const starts = [...edges].filter((edge) => edge < MINUTES_A_DAY);
  return { starts, positions: intervals.map(({ start }) => starts.indexOf(start - opening)) };
}

function arrivalRates(day: StaffingDay): StepTable {
  const { starts, positions } = stretches(day);
  const values = starts.map((_, k) => day.intervals[positions.indexOf(k)]?.arrivalRate ?? 0);
  return { times: starts, values, period: MINUTES_A_DAY };
}

/** The result by day and then by interval. `changes` replaces parts of the model's own node. */
export function runDays(
  day: StaffingDay,
  servers: readonly number[],
  changes: Pick<NetworkNode, "arrivals" | "shiftEnd">,
  { days, within, seed }: { days: number; within: number; seed: number },
): Served[][] {
  const { starts, positions } = stretches(day);
  const node: NetworkNode = {
    arrivals: changes.arrivals ?? { rate: arrivalRates(day) },
    service: exponential({ rate: day.serviceRate }),
    patience: day.patienceRate ? exponential({ rate: day.patienceRate }) : undefined,
    servers: { times: positions.map((k) => starts[k]), values: servers, period: MINUTES_A_DAY },
    shiftEnd: changes.shiftEnd,
  };
  const dates = Array.from({ length: days }, (_, d) => d);
  const end = days * MINUTES_A_DAY;
  const [{ intervals }] = simulate(
    { nodes: [node] },
    {
      until: { time: end, drain: true },
      intervals: [...dates.flatMap((d) => starts.map((start) => d * MINUTES_A_DAY + start)), end],
      within,
      seed,
      // They are about steady state, which a day with a rush hour never reaches.
      onWarning: () => undefined,
    },
  ).nodes;
  return dates.map((d) =>
    positions.map((k) => {
      const { arrivals, serviceLevel } = intervals[d * starts.length + k];
      return { arrivals: arrivals.mean, inTime: Math.round(arrivals.mean * serviceLevel.mean) };
    }),
  );
}
