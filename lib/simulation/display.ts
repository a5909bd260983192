/** How simulated results show themselves. */
import { counted, numberText } from "../support/number-text.js";
import { measuresByNode, networkSummary } from "../support/result-summary.js";
import { cellText } from "../support/cell-text.js";
import { lacksUtilisation, shownNode } from "../support/shown-utilisation.js";
import type { Summary } from "../support/summary.js";
import type { Estimate } from "./estimate.js";
import type { Plan } from "./plan.js";
import type { ClassResult, SimulationResult } from "./result.js";

/** What the run decided for itself. */
function choices({ choosesWarmUp, precision, warmUp, replications }: Plan): string[] {
  return [
    ...(choosesWarmUp ? [`The warm-up chosen was ${numberText(warmUp?.amount ?? 0, 6)}.`] : []),
    ...(precision
      ? [`The precision asked for led to ${counted(replications, "replication")}.`]
      : []),
  ];
}

export function resultSummary(result: SimulationResult, plan: Plan): Summary {
  const withQuantiles = (measures: ClassResult): object => ({
    ...measures,
    ...Object.fromEntries(
      (plan.quantiles ?? []).map((p) => [`waitQuantile(${p})`, measures.waitQuantile(p)]),
    ),
  });
  const nodes = result.nodes.map((node) => ({
    ...withQuantiles(node),
    classes: Object.fromEntries(
      Object.entries(node.classes).map(([name, measures]) => [name, withQuantiles(measures)]),
    ),
  }));
  const summary = networkSummary({ ...result, nodes });
  return { ...summary, parts: [...summary.parts, ...choices(plan)] };
}

/** The part of a comparison that is shown. */
interface Compared extends Record<"first" | "second", SimulationResult> {
  readonly difference: {
    nodes: readonly object[];
    responseTime: Estimate;
    timeToDeadlock: Estimate;
  };
  readonly warnings: readonly string[];
}

export function comparisonSummary(
  { first, second, difference, warnings }: Compared,
  plan: Plan,
): Summary {
  const name = plan.until === "deadlock" ? "timeToDeadlock" : "responseTime";
  const both = [first, second];
  const nodes = difference.nodes.map((node, i) =>
    shownNode(
      node,
      both.some((result) => lacksUtilisation(result.nodes[i])),
    ),
  );
  // Nobody leaves a closed network, so it has no time in the whole.
  const overall = both.some((result) => result[name].mean === 0)
    ? []
    : [`For the whole network, the difference in ${name} is ${cellText(difference[name])}.`];
  const title = `The first network less the second, paired over ${counted(plan.replications, "replication")}`;
  return {
    title: `${title}, with 95% confidence intervals`,
    brief: warnings.length > 0 ? `${title}; ${counted(warnings.length, "warning")}` : title,
    parts: [
      ...warnings.map((warning) => `Warning: ${warning}`),
      ...measuresByNode(nodes),
      ...overall,
      ...choices(plan),
    ],
  };
}
