/** What every method of `solve` gives, and the parts of it that the formulas share. */
import type { CheckedNetwork } from "../../network/description.js";
import {
  classMeasures,
  type Flows,
  nodeMeasures,
  type NodeMeasures,
} from "../../network/measures.js";
import { sum } from "../../numerics/sum.js";
import { plainNumber } from "../../support/number-text.js";
import type { Visit } from "./fields.js";

export interface Answer {
  readonly nodes: NodeMeasures[];
  /** Undefined where the method cannot give it exactly. */
  readonly responseTime: number | undefined;
}

/** The flows of customers who are never lost and never renege. */
export type PlainFlows = Pick<Flows, "waiting" | "serving" | "served" | "delayed" | "prompt">;

function total(parts: readonly PlainFlows[], within: number | undefined): Flows {
  const of = (key: keyof PlainFlows): number => sum(parts.map((part) => part[key] ?? 0));
  const timed = within !== undefined && parts.every(({ prompt }) => prompt !== undefined);
  return {
    waiting: of("waiting"),
    serving: of("serving"),
    served: of("served"),
    delayed: of("delayed"),
    prompt: timed ? of("prompt") : undefined,
    offered: 0,
    lost: 0,
  };
}

/** The record of each node, where `flows[k]` lists the streams that make up `visits[k]`. */
export function recordsOf(
  { nodes, classNames }: CheckedNetwork,
  visits: readonly Visit[],
  flows: readonly (readonly PlainFlows[])[],
  within: number | undefined,
): NodeMeasures[] {
  return nodes.map(({ mostServers }, node) => {
    const here = [...visits.keys()].filter((k) => visits[k].node === node);
    const classes = (classNames.length > 0 ? here : []).map((k) => [
      classNames[visits[k].classIndex],
      classMeasures(total(flows[k], within)),
    ]);
    const all = here.flatMap((k) => flows[k]);
    return nodeMeasures(total(all, within), mostServers, Object.fromEntries(classes));
  });
}

/** Little's law for the whole network. An average of nobody is 0. */
export function timeInNetwork(present: number, leaving: number): number {
  return leaving > 0 ? present / leaving : 0;
}

/** Throws unless the load is below 1 by more than rounding: 3 × 0.1 is a hair above 0.3. */
export function checkStable(node: number, load: number, when = ""): void {
  if (load < 1 - 8 * Number.EPSILON) return;
  throw new RangeError(
    `nodes[${node}] is unstable: its load is ${plainNumber(load, 6)}${when}, and must be below 1, or its queue grows without end. ` +
      "Give it more servers, faster service or a queueCapacity.",
  );
}
