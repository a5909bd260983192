import { range } from "d3-array";
import type { Network } from "../network/description.js";
import type { ClassMeasures, NodeMeasures } from "../network/measures.js";
import { showsItself } from "../support/summary.js";
import { comparisonSummary } from "./display.js";
import { estimate, estimateDifference, withoutInterval, type Estimate } from "./estimate.js";
import type { SimulationOptions } from "./options.js";
import { CLASS_MEASURES, eachOf, NODE_MEASURES, type NodeMeasure } from "./measure-names.js";
import { Table } from "./ratios.js";
import type { SimulationResult } from "./result.js";
import { announce, prepare, run } from "./simulate.js";
import { summarise } from "./summary.js";
import { Layout } from "./totals.js";

/** Each measure at a node of the first network, less that at the same node of the second. */
export interface NodeDifference extends Required<NodeMeasures<Estimate>> {
  /** For the classes that both networks have. */
  readonly classes: Readonly<Record<string, Required<ClassMeasures<Estimate>>>>;
}

/** Two networks simulated on the same random numbers. */
export interface Comparison {
  /** What `simulate` gives for each network, with the same replications and warm-up. */
  readonly first: SimulationResult;
  readonly second: SimulationResult;
  /** The first less the second. An interval that leaves out 0 is evidence of a real difference. */
  readonly difference: {
    /** For as many nodes as both networks have. */
    readonly nodes: readonly NodeDifference[];
    readonly responseTime: Estimate;
    /** 0 ± Infinity unless every replication of both networks deadlocked. */
    readonly timeToDeadlock: Estimate;
  };
  /** Reasons to distrust either result, or the difference. */
  readonly warnings: readonly string[];
}

/**
 * Simulates two networks on common random numbers, and gives each measure of the first less that
 * of the second. The replications are paired, so the luck that they share cancels and the interval
 * is usually much narrower than two separate ones suggest. `precision` applies to the difference.
 *
 * `warmUp: "auto"` gives both networks the longer warm-up. Quantiles are not paired. Random numbers
 * are matched by the position of a node and a class, so list them in the same order.
 * @example
 * const desk = { arrivals: exponential({ rate: 0.8 }), service: exponential({ rate: 1 }) };
 * const faster = { ...desk, service: exponential({ rate: 1.05 }) };
 * const options = { until: { time: 10_000 }, warmUp: 500, replications: 20, seed: 1 };
 * compare({ nodes: [desk] }, { nodes: [faster] }, options).difference.nodes[0].wait; // about 0.95
 */
export function compare(first: Network, second: Network, options: SimulationOptions): Comparison {
  const { runs, warnings } = run(prepare([first, second], options, "compare"));
  const results = runs.map(({ setup, totals }) => summarise(setup, totals));
  const tables = runs.map(({ setup, totals }) => new Table(new Layout(setup), totals));
  const names = runs.map(({ setup }) => setup.classNames);
  const isSound = results.every(({ intervalMethod }) => intervalMethod !== "none");
  const checked = (value: Estimate): Estimate => (isSound ? value : withoutInterval(value.mean));
  const differenceIn = (measure: NodeMeasure, node: number, className?: string): Estimate => {
    const [ours, theirs] = tables.map((table, i) =>
      table.ratio(measure, node, className === undefined ? undefined : names[i].indexOf(className)),
    );
    return checked(estimateDifference(ours, theirs));
  };
  const shared = names[0].filter((name) => names[1].includes(name));
  const gaps = results[0].timesToDeadlock.map((time, i) => time - results[1].timesToDeadlock[i]);
  const comparison: Comparison = {
    first: results[0],
    second: results[1],
    difference: {
      nodes: range(Math.min(...results.map(({ nodes }) => nodes.length))).map((node) => ({
        ...eachOf(NODE_MEASURES, (measure) => differenceIn(measure, node)),
        classes: eachOf(shared, (name) =>
          eachOf(CLASS_MEASURES, (measure) => differenceIn(measure, node, name)),
        ),
      })),
      responseTime: checked(estimateDifference(tables[0].responseTime(), tables[1].responseTime())),
      timeToDeadlock: gaps.every(Number.isFinite) ? estimate(gaps) : withoutInterval(0),
    },
    warnings: [
      ...results[0].warnings.map((warning) => `First network: ${warning}`),
      ...results[1].warnings.map((warning) => `Second network: ${warning}`),
      ...warnings,
    ],
  };
  const { plan } = runs[0].setup;
  for (const shown of [comparison, comparison.difference]) {
    showsItself(shown, () => comparisonSummary(comparison, plan));
  }
  return announce(comparison, options.onWarning);
}
