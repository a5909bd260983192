/** Open, closed and mixed networks whose stationary distribution has a factor for each node. */
import { group } from "d3-array";
import type { CheckedNetwork } from "../../network/description.js";
import { sum } from "../../numerics/sum.js";
import type { RandomVariable } from "../../random/variable.js";
import { partsOf } from "../network-chain/rules.js";
import { solveClosed } from "./convolution.js";
import {
  averaged,
  type Experience,
  inMixedNetwork,
  inOpenNetwork,
  onFinding,
} from "./experience.js";
import { allowOnly, Obstacle, serversOf, serviceOf, type Visit, visitsOf } from "./fields.js";
import { type Answer, checkStable, type PlainFlows, recordsOf, timeInNetwork } from "./solution.js";
import { isDelay, rateOf, type Station, stationOf } from "./station.js";
import { type Circuit, type Traffic, trafficOf } from "./traffic.js";

/** A node, with the work that comes to it. */
interface Loaded extends Station {
  /** The visits that are made here. */
  readonly indices: readonly number[];
  /** From open streams, per unit of time. */
  readonly work: number;
  /** From a customer of each circuit, in one round. */
  readonly demands: readonly number[];
}

function stationsOf(
  network: CheckedNetwork,
  visits: readonly Visit[],
  means: readonly number[],
  { open, circuits, strays }: Traffic,
): Loaded[] {
  const nodes = [...group(visits.keys(), (k) => visits[k].node)].map(([node, indices]) => {
    const workOf = (counts: Float64Array): number => sum(indices.map((k) => counts[k] * means[k]));
    return { node, indices, work: workOf(open), demands: circuits.map((c) => workOf(c.visits)) };
  });
  // Where nobody is lost the loads hold without product form, and overload is the better complaint.
  const keepsAll = ({ node, traits }: Visit): boolean =>
    network.nodes[node].capacity === Infinity && !traits.patience;
  for (const { node, work } of visits.every(keepsAll) ? nodes : []) {
    if (!network.nodes[node].speedUp) checkStable(node, work / serversOf(network, node).servers);
  }
  return nodes.map((load) => {
    const comes = (counts: Float64Array): boolean => load.indices.some((k) => counts[k] > 0);
    const members = circuits.map((circuit) => (comes(circuit.visits) ? circuit.population : 0));
    // Strays count, because a deadlock that they cause would outlast them.
    const most = comes(open) ? Infinity : sum(members) + strays;
    const here = load.indices.map((k) => visits[k]);
    return { ...load, ...stationOf(network, load.node, here, most) };
  });
}

function isContinuous(time: RandomVariable): boolean {
  if (time.kind === "uniform" || time.kind === "triangular") return time.low < time.high;
  if (time.kind === "lognormal") return time.logStandardDeviation > 0;
  return ["exponential", "erlang", "gamma", "weibull", "phaseType"].includes(time.kind);
}

/** Customers whose times are all fixed can keep in step for ever, and never reach product form. */
function checkMixes(circuit: Circuit, visits: readonly Visit[]): void {
  const made = visits.filter((_, k) => circuit.visits[k] > 0);
  const times = [...made.map(serviceOf), ...(circuit.timeAway ? [circuit.timeAway] : [])];
  if (times.flatMap(partsOf).some(isContinuous)) return;
  throw new Obstacle(
    `those who go round by nodes[${made[0].node}] have no time with a continuous distribution, so they may keep in step`,
  );
}

function flowsOf(served: number, meanService: number, met: Experience): PlainFlows {
  return {
    served,
    waiting: served * meanService * met.waiting,
    serving: served * meanService * met.serving,
    delayed: served * met.delayed,
    prompt: met.prompt === undefined ? undefined : served * met.prompt,
  };
}

/** A node as the closed circuits see it: the work done for m of them, and what meets an arrival. */
function seenByCircuits(
  station: Loaded,
  circuits: readonly Circuit[],
  within: number | undefined,
): Pick<Loaded, "demands"> & { rate: (m: number) => number; given: (m: number) => Experience } {
  const { node, work, demands, speedUp } = station;
  if (work === 0) {
    return { demands, rate: (m) => rateOf(station, m), given: onFinding(station, within) };
  }
  if (speedUp) {
    throw new Obstacle(`nodes[${node}] has speedUp, with both endless arrivals and a population`);
  }
  const most = sum(circuits.map(({ population }, r) => (demands[r] > 0 ? population : 0)));
  const met = inMixedNetwork(station, work, most, within);
  const rate = (m: number): number => m / (met[m - 1].waiting + met[m - 1].serving);
  return { demands, rate, given: (m) => met[m] };
}

export function productForm(network: CheckedNetwork, within: number | undefined): Answer {
  allowOnly(network, ["speedUp", "patience"]);
  const visits = visitsOf(network);
  const traffic = trafficOf(network, visits);
  const { open, circuits } = traffic;
  const means = visits.map((visit) => serviceOf(visit).mean / serversOf(network, visit.node).speed);
  const stations = stationsOf(network, visits, means, traffic);

  const contested = stations.filter((station) => !isDelay(station) && sum(station.demands) > 0);
  const delays = circuits.map((circuit, r) => {
    const passing = sum(stations.filter(isDelay).map(({ demands }) => demands[r]));
    const delay = passing + (circuit.timeAway?.mean ?? 0);
    if (delay === 0 || contested.some(({ demands }) => demands[r] > 0)) checkMixes(circuit, visits);
    return delay;
  });
  const seen = contested.map((station) => seenByCircuits(station, circuits, within));
  const populations = circuits.map(({ population }) => population);
  const { throughputs, found } = solveClosed(populations, delays, seen);

  // In the order of `found`: the open streams come last, and see time averages.
  const streams = [
    ...circuits.map(({ visits: counts, timeAway }, r) => ({
      rates: counts.map((count) => count * throughputs[r]),
      leaving: timeAway ? throughputs[r] : 0,
    })),
    { rates: open, leaving: traffic.arrivalRate },
  ];
  const flows = visits.map((): PlainFlows[] => []);
  const willLeave: number[] = [];
  for (const station of stations) {
    const i = contested.indexOf(station);
    const alone = i < 0 ? inOpenNetwork(station, station.work, within) : undefined;
    streams.forEach(({ rates, leaving }, r) => {
      const made = station.indices.filter((k) => rates[k] > 0);
      if (made.length === 0) return;
      const met = alone ?? averaged(found[i][r], seen[i].given);
      for (const k of made) {
        const flow = flowsOf(rates[k], means[k], met);
        flows[k].push(flow);
        if (leaving > 0) willLeave.push(flow.waiting + flow.serving);
      }
    });
  }
  return {
    nodes: recordsOf(network, visits, flows, within),
    responseTime: timeInNetwork(sum(willLeave), sum(streams.map(({ leaving }) => leaving))),
  };
}
