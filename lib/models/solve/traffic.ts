/** The traffic equations: how often each stream of customers makes each visit. */
import { LeakySystem, stationaryVector } from "../../numerics/elimination/solve.js";
import { componentsOf } from "../../numerics/components.js";
import { RatesBuilder, restrict, type SparseRates } from "../../numerics/sparse.js";
import { sum } from "../../numerics/sum.js";
import type { CheckedNetwork } from "../../network/description.js";
import { stepsAfterService } from "../../network/paths.js";
import type { RandomVariable } from "../../random/variable.js";
import { independent, Obstacle, poissonRate, type Visit } from "./fields.js";

/** A fixed number of customers who go round for ever: a "closed chain" in the literature. */
export interface Circuit {
  readonly population: number;
  /** The mean number of each visit in one round. */
  readonly visits: Float64Array;
  /** For a finite population: the time outside the network, once in each round. */
  readonly timeAway?: RandomVariable;
}

export interface Traffic {
  /** Poisson arrivals from outside, per unit of time. */
  readonly arrivalRate: number;
  /** How many of each visit they make per unit of time. */
  readonly open: Float64Array;
  readonly circuits: readonly Circuit[];
  /** Initial customers who do not start on a circuit. They leave, or join one later. */
  readonly strays: number;
}

/** The probability of leaving the network after a service, whatever class is taken then. */
function exitOf({ nodes }: CheckedNetwork, { node, traits }: Visit): number {
  const shares = traits.nextClass?.map((share, c) => share * nodes[node].classes[c].exit);
  return shares ? sum(shares) : traits.exit;
}

function routesOf({ nodes }: CheckedNetwork, visits: readonly Visit[]): SparseRates {
  const indices = nodes.map((): number[] => []);
  visits.forEach(({ node, classIndex }, k) => (indices[node][classIndex] = k));
  const builder = new RatesBuilder();
  for (const visit of visits) {
    for (const { node, classIndex, probability } of stepsAfterService(nodes, visit)) {
      builder.add(indices[node][classIndex], probability);
    }
    builder.endRow();
  }
  return builder.finish();
}

function reachedFrom({ rowStart, target }: SparseRates, starts: readonly number[]): number[] {
  const reached = new Set(starts);
  // A set's iteration takes in what is added meanwhile.
  for (const k of reached) {
    for (let entry = rowStart[k]; entry < rowStart[k + 1]; entry++) reached.add(target[entry]);
  }
  return [...reached];
}

export function trafficOf(network: CheckedNetwork, visits: readonly Visit[]): Traffic {
  const routes = routesOf(network, visits);
  const exits = visits.map((visit) => exitOf(network, visit));
  const { classOf, closed } = componentsOf(routes);
  const leaky = new Set(classOf.filter((_, k) => exits[k] > 0));
  const isTrapped = (k: number): boolean => closed[classOf[k]] === 1 && !leaky.has(classOf[k]);
  const spread = (members: readonly number[], values: Float64Array): Float64Array => {
    const all = new Float64Array(visits.length);
    members.forEach((k, i) => (all[k] = values[i]));
    return all;
  };
  const passingThrough = (entering: readonly number[]): Float64Array => {
    const starts = [...entering.keys()].filter((k) => entering[k] > 0);
    const members = reachedFrom(routes, starts);
    const trap = members.find(isTrapped);
    if (trap !== undefined) {
      throw new Obstacle(`arrivals who reach nodes[${visits[trap].node}] can never leave`);
    }
    if (members.length === 0) return new Float64Array(visits.length);
    const system = new LeakySystem(
      restrict(routes, members).rates,
      members.map((k) => exits[k]),
    );
    return spread(members, system.solveLeft(members.map((k) => entering[k])));
  };

  const circuits: Circuit[] = [];
  const rates = visits.map((visit, k) => {
    const { arrivals } = visit.traits;
    if (!arrivals || !("population" in arrivals)) return poissonRate(visit);
    circuits.push({
      population: arrivals.population,
      visits: passingThrough(visits.map((_, other) => (other === k ? 1 : 0))),
      timeAway: independent(visit.name("arrivals.timeAway"), arrivals.timeAway),
    });
    return 0;
  });

  // Initial customers count in the long run only if they end in a part with no way out.
  const trapped = new Map<number, number>();
  let strays = 0;
  visits.forEach(({ traits: { initialCustomers }, name }, k) => {
    if (initialCustomers === undefined) return;
    if (!isTrapped(k)) strays += initialCustomers;
    const reached = isTrapped(k) ? [k] : reachedFrom(routes, [k]);
    const [trap, ...others] = new Set(reached.filter(isTrapped).map((each) => classOf[each]));
    if (trap === undefined) return;
    if (others.length > 0 || reached.some((each) => exits[each] > 0)) {
      throw new Obstacle(`chance decides where ${name("initialCustomers")} stay for ever`);
    }
    trapped.set(trap, (trapped.get(trap) ?? 0) + initialCustomers);
  });
  for (const [trap, population] of trapped) {
    const members = [...visits.keys()].filter((k) => classOf[k] === trap);
    const shares = stationaryVector(restrict(routes, members).rates);
    circuits.push({ population, visits: spread(members, shares) });
  }
  return { arrivalRate: sum(rates), open: passingThrough(rates), circuits, strays };
}
