import { checkFeasible } from "./feasibility.js";
import { checkNetwork } from "../network/check.js";
import type { CheckedNetwork, Network } from "../network/description.js";
import type { SimulationOptions } from "./options.js";
import { checkPlan } from "./plan.js";
import type { SimulationResult } from "./result.js";
import { runReplications } from "./runner.js";
import { instabilityOf } from "./stability.js";
import { summarise } from "./summary.js";
import type { Setup, Totals } from "./totals.js";
import { longestCycle } from "./variation.js";

/** Checks the options against the network, and notes what the summary will need of both. */
export function prepareSetup(network: CheckedNetwork, options: SimulationOptions): Setup {
  const plan = checkPlan(options);
  checkFeasible(network, plan);
  const cycle = longestCycle(network);
  return {
    plan,
    nodes: network.nodes.length,
    classNames: network.classNames,
    // A run to deadlock makes no claim about the long run.
    instability:
      plan.until === "deadlock" ? network.nodes.map(() => false) : instabilityOf(network),
    cycle: cycle < Infinity ? cycle : null,
  };
}

export function report(
  setup: Setup,
  totals: Totals,
  onWarning: (message: string) => void = console.warn,
): SimulationResult {
  const result = summarise(setup, totals);
  for (const warning of result.warnings) onWarning(warning);
  return result;
}

/**
 * Simulates a queueing network from empty, event by event, and gives each measure with its 95%
 * confidence interval.
 *
 * @example
 * const node = { arrivals: exponential({ rate: 2.4 }), service: exponential({ rate: 1 }), servers: 3 };
 * simulate({ nodes: [node] }, { until: { time: 10_000 }, warmUp: 100, replications: 20, seed: 1 })
 *   .nodes[0].wait; // about 1.08 ± 0.05
 */
export function simulate(network: Network, options: SimulationOptions): SimulationResult {
  const checked = checkNetwork(network);
  const setup = prepareSetup(checked, options);
  const totals = runReplications(checked, setup, 0, setup.plan.replications);
  return report(setup, totals, options.onWarning);
}
