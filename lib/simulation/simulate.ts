import { checkFeasible } from "./feasibility.js";
import { checkNetwork } from "../network/check.js";
import type { CheckedNetwork, Network } from "../network/description.js";
import type { SimulationOptions } from "./options.js";
import { checkPlan, type Plan } from "./plan.js";
import { replicateToPrecision } from "./precision.js";
import type { SimulationResult } from "./result.js";
import { Runner, runReplications } from "./runner.js";
import { instabilityOf } from "./stability.js";
import { summarise } from "./summary.js";
import type { Setup, Totals } from "./totals.js";
import { longestCycle, specialsOf } from "./variation.js";
import { chooseWarmUp } from "./warm-up.js";
import { variabilityOf } from "./warnings/variability.js";

/** A network that is ready to run. */
interface Prepared {
  readonly network: CheckedNetwork;
  readonly setup: Setup;
}

/** Checks the plan against the network, and notes what the summary will need of both. */
function setupOf(network: CheckedNetwork, plan: Plan): Setup {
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
    ...specialsOf(network),
    variability: variabilityOf(network),
  };
}

function amend(setup: Setup, changes: Partial<Plan>): Setup {
  return { ...setup, plan: { ...setup.plan, ...changes } };
}

/** Checks networks that are to run side by side, and gives them one warm-up: the longest needed. */
export function prepare(
  networks: readonly Network[],
  options: SimulationOptions,
  caller: string,
): Prepared[] {
  const checked = networks.map((network) => checkNetwork(network));
  const plan = checkPlan(options, caller);
  const prepared = checked.map((network) => ({ network, setup: setupOf(network, plan) }));
  if (!plan.choosesWarmUp) return prepared;
  const amount = Math.max(...prepared.map(({ network, setup }) => chooseWarmUp(network, setup)));
  const warmUp = { measure: "time", amount } as const;
  return prepared.map(({ network, setup }) => ({ network, setup: amend(setup, { warmUp }) }));
}

/** Runs the same replications of each network. The warnings are those of `precision`. */
export function run(prepared: readonly Prepared[]): {
  runs: { setup: Setup; totals: Totals }[];
  warnings: string[];
} {
  const { precision, replications: fewest } = prepared[0].setup.plan;
  if (precision === undefined) {
    const runs = prepared.map(({ network, setup }) => ({
      setup,
      totals: runReplications(network, setup, 0, fewest),
    }));
    return { runs, warnings: [] };
  }
  const runners = prepared.map(({ network, setup }) => new Runner(network, setup, fewest));
  const { replications, warnings } = replicateToPrecision(runners, precision, fewest);
  const runs = prepared.map(({ setup }, i) => ({
    setup: amend(setup, { replications }),
    totals: runners[i].ledger.totals(),
  }));
  return { runs, warnings };
}

/** Passes on each warning of a result. */
export function announce<Result extends { readonly warnings: readonly string[] }>(
  result: Result,
  onWarning: (message: string) => void = console.warn,
): Result {
  for (const warning of result.warnings) onWarning(warning);
  return result;
}

/**
 * Simulates a queueing network, event by event, and gives each measure with its 95%
 * confidence interval. `warnings` says when those cannot be trusted.
 *
 * @example
 * const node = { arrivals: exponential({ rate: 2.4 }), service: exponential({ rate: 1 }), servers: 3 };
 * simulate({ nodes: [node] }, { until: { time: 10_000 }, warmUp: 100, replications: 20, seed: 1 })
 *   .nodes[0].wait; // about 1.08 ± 0.05
 */
export function simulate(network: Network, options: SimulationOptions): SimulationResult {
  const { runs, warnings } = run(prepare([network], options, "simulate"));
  return announce(summarise(runs[0].setup, runs[0].totals, warnings), options.onWarning);
}
