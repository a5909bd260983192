import type { NodeMeasures } from "../network/measures.js";

/** The name of a measure of a node. */
export type NodeMeasure = Exclude<keyof NodeMeasures, "classes">;

export const VISIT_MEASURES = [
  ...["wait", "responseTime", "waitProbability", "serviceLevel"],
  ...["abandonProbability", "lossProbability", "baulkProbability"],
] as const;
export const CLASS_MEASURES = [...VISIT_MEASURES, "throughput", "length", "queueLength"] as const;
export const NODE_MEASURES = [...CLASS_MEASURES, "utilisation", "blocked"] as const;

/** A record with an entry for each name. */
export function eachOf<Name extends string, Value>(
  names: readonly Name[],
  valueOf: (name: Name) => Value,
): Record<Name, Value> {
  return Object.fromEntries(names.map((name) => [name, valueOf(name)])) as Record<Name, Value>;
}
