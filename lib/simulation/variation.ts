import { sum } from "d3-array";
import type { StepTable } from "../numerics/step-table.js";
import type { CheckedNetwork } from "../network/description.js";

/** The time average of a repeating table. */
export function meanOverPeriod({ times, values, period = NaN }: StepTable): number {
  return sum(values, (value, i) => value * ((times[i + 1] ?? period) - times[i])) / period;
}

function cycleOf(table: StepTable): number {
  return table.values.every((value) => value === table.values[0]) ? 0 : (table.period ?? Infinity);
}

/** The longest period in a description: 0 if nothing varies, Infinity if something never repeats. */
export function longestCycle({ nodes }: CheckedNetwork): number {
  let longest = 0;
  for (const { servers, classes } of nodes) {
    if (typeof servers === "object") longest = Math.max(longest, cycleOf(servers));
    for (const { arrivals } of classes) {
      if (arrivals === undefined || "sample" in arrivals || "population" in arrivals) continue;
      if ("times" in arrivals || typeof arrivals.rate !== "object") return Infinity;
      longest = Math.max(longest, cycleOf(arrivals.rate));
    }
  }
  return longest;
}
