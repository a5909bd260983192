/** A lower bound on the states of a closed network: the ways in which its customers can be spread. */
import { group, min, sum } from "d3-array";
import { componentsOf } from "../../numerics/components.js";
import { RatesBuilder } from "../../numerics/sparse.js";
import type { NodeRules, Rules } from "./rules.js";

/** Counting more phases than this could take longer than it saves. */
const MOST_PHASES = 100;

/** Whether one customer at a time is sure to be served, and to find room up to the capacity. */
function isPlain({ servers, serviceBatch, queuePerServer, classes }: NodeRules): boolean {
  return servers > 0 && classes.size > 0 && !serviceBatch && !queuePerServer;
}

/** Whether the next to be served may go to the node `to`, whatever its class and the state. */
function leadsTo({ classes }: NodeRules, to: number): boolean {
  return [...classes.values()].every(({ onward }) =>
    onward.some(({ routing, routeBy }) => !routeBy && routing[to] > 0),
  );
}

/** The sets of two nodes or more within which a customer can be passed from any to any other. */
function loopsOf(nodes: Rules): NodeRules[][] {
  const builder = new RatesBuilder();
  nodes.forEach((node, from) => {
    for (const to of isPlain(node) ? nodes.keys() : []) {
      if (to !== from && leadsTo(node, to)) builder.add(to, 1);
    }
    builder.endRow();
  });
  const { classOf } = componentsOf(builder.finish());
  return [...group(nodes, (_, i) => classOf[i]).values()].filter(({ length }) => length > 1);
}

/** How many phases a service can pass through, at the least, wherever it begins. */
function phasesAt({ classes }: NodeRules): number {
  const counts = [...classes.values()].flatMap(({ service }) =>
    service.starts.map(([start]) => {
      const reached = new Set([start]);
      for (const phase of reached) {
        if (reached.size < MOST_PHASES) for (const [to] of service.moves(phase)) reached.add(to);
      }
      return reached.size;
    }),
  );
  return min(counts) ?? 1;
}

/**
 * The coefficient of xⁿ in Π (1 + phases × (x + … + x^capacity)), for the n initial customers of a
 * loop, or `enough` if that is less. Without the phases the coefficients are symmetric and rise to
 * the middle, so a smaller n can stand in for one that is huge.
 */
function placementsIn(loop: readonly NodeRules[], enough: number): number {
  const customers = sum(loop, ({ classes }) => sum(classes.values(), (c) => c.initialCustomers));
  const n = Math.min(customers, sum(loop, ({ capacity }) => capacity) - customers, enough);
  let ways = new Float64Array(n + 1).fill(1, 0, 1);
  for (const node of loop) {
    const { capacity } = node;
    const phases = n === customers ? phasesAt(node) : 1;
    let window = 0;
    ways = ways.map((count, k, before) => {
      window += count - (k > capacity ? before[k - capacity - 1] : 0);
      return Math.min(count + phases * (window - count), enough);
    });
    if (ways[n] === enough) break;
  }
  return ways[n];
}

/**
 * Every placement that fits a loop is reached by moving one customer at a time into a free place.
 * That blocks nobody, so no deadlock cuts it short. Counting stops at `enough`.
 */
export function placements(nodes: Rules, enough: number): number {
  return loopsOf(nodes).reduce((count, loop) => count * placementsIn(loop, enough), 1);
}
