import { range, sum } from "d3-array";
import type { StepTable } from "../numerics/step-table.js";
import type { CheckedNetwork } from "../network/description.js";
import { permanentPlaces } from "./permanent.js";
import type { Setup } from "./totals.js";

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

/** What a summary must know of the rarer options. A list that would be empty is left out. */
export function specialsOf(
  network: CheckedNetwork,
): Pick<Setup, "batching" | "pushing" | "permanent" | "unused"> {
  const { nodes, warnings } = network;
  const all = range(nodes.length);
  const lists = {
    batching: all.filter((i) => nodes[i].serviceBatch && nodes[i].mostServers < Infinity),
    pushing: all.filter((i) => nodes[i].pushOut),
    permanent: permanentPlaces(network),
    unused: warnings,
  };
  return Object.fromEntries(Object.entries(lists).filter(([, list]) => list.length > 0));
}
