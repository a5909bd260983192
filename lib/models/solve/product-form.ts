/** Open and closed networks whose stationary distribution is a product of a factor for each node. */
import { group } from "d3-array";
import type { CheckedNetwork } from "../../network/description.js";
import { sum } from "../../numerics/sum.js";
import type { RandomVariable } from "../../random/variable.js";
import { partsOf } from "../network-chain/rules.js";
import { solveClosed } from "./convolution.js";
import { allowOnly, Obstacle, serversOf, serviceOf, type Visit, visitsOf } from "./fields.js";
import { type Answer, type PlainFlows, recordsOf, timeInNetwork } from "./solution.js";
import {
  type Experience,
  experienceOf,
  openExperience,
  rateOf,
  type Station,
  stationOf,
  UNHINDERED,
} from "./station.js";
import { type Circuit, type Traffic, trafficOf } from "./traffic.js";

const CONTINUOUS: readonly RandomVariable["kind"][] = [
  ...(["exponential", "erlang", "gamma", "phaseType"] as const),
  ...(["uniform", "triangular", "lognormal", "weibull"] as const),
];

/** The nodes that are in use in the long run, each with the indices of the visits made to it. */
function stationsOf(
  network: CheckedNetwork,
  visits: readonly Visit[],
  { open, circuits, strays }: Traffic,
): (Station & { readonly indices: number[] })[] {
  return [...group(visits.keys(), (k) => visits[k].node)].flatMap(([node, all]) => {
    const isOpen = all.some((k) => open[k] > 0);
    const passing = circuits.filter((circuit) => all.some((k) => circuit.visits[k] > 0));
    const most = isOpen ? Infinity : sum(passing.map(({ population }) => population));
    // Strays count here, because a deadlock that they cause would outlast them.
    const station = stationOf(
      network,
      node,
      all.map((k) => visits[k]),
      most + strays,
    );
    if (isOpen && passing.length > 0 && !isDelay(station)) {
      throw new Obstacle(`nodes[${node}] serves both an endless stream and a fixed population`);
    }
    return most > 0 ? [{ ...station, indices: all }] : [];
  });
}

function isDelay({ servers, speedUp }: Station): boolean {
  return servers === Infinity && !speedUp;
}

/** Customers whose times are all fixed can keep in step for ever, and never reach product form. */
function checkMixes(circuit: Circuit, visits: readonly Visit[]): void {
  const made = visits.filter((_, k) => circuit.visits[k] > 0);
  const times = [...made.map(serviceOf), ...(circuit.timeAway ? [circuit.timeAway] : [])];
  const varies = ({ kind, variance }: RandomVariable): boolean =>
    CONTINUOUS.includes(kind) && variance > 0;
  if (times.flatMap(partsOf).some(varies)) return;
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

export function productForm(network: CheckedNetwork, within: number | undefined): Answer {
  allowOnly(network, ["speedUp", "patience"]);
  const visits = visitsOf(network);
  const traffic = trafficOf(network, visits);
  const { open, circuits } = traffic;
  const stations = stationsOf(network, visits, traffic);
  const means = visits.map((visit) => serviceOf(visit).mean / serversOf(network, visit.node).speed);
  const workAt = (indices: readonly number[], counts: Float64Array): number =>
    sum(indices.map((k) => counts[k] * means[k]));

  const delays = stations.filter(isDelay).flatMap(({ indices }) => indices);
  const shared = stations.filter(
    (station) => !isDelay(station) && station.indices.every((k) => open[k] === 0),
  );
  for (const circuit of circuits) {
    const work = workAt([...visits.keys()], circuit.visits);
    const meets = shared.some(({ indices }) => workAt(indices, circuit.visits) > 0);
    if (meets || (work === 0 && !circuit.timeAway)) checkMixes(circuit, visits);
  }
  const { throughputs, found } = solveClosed(
    circuits.map(({ population }) => population),
    circuits.map((circuit) => workAt(delays, circuit.visits) + (circuit.timeAway?.mean ?? 0)),
    shared.map((station) => ({
      demands: circuits.map((circuit) => workAt(station.indices, circuit.visits)),
      rate: (present) => rateOf(station, present),
    })),
  );

  const flows = visits.map((): PlainFlows[] => []);
  /** The mean numbers at each visit of those who came from outside, and so will leave. */
  const passing: number[] = [];
  const add = (
    station: Station & { indices: number[] },
    r: number | undefined,
    met: Experience,
  ): void => {
    for (const k of station.indices) {
      const served = r === undefined ? open[k] : throughputs[r] * circuits[r].visits[k];
      if (served === 0) continue;
      const flow = flowsOf(served, means[k], met);
      flows[k].push(flow);
      if (r === undefined || circuits[r].timeAway) passing.push(flow.waiting + flow.serving);
    }
  };
  for (const station of stations) {
    add(station, undefined, openExperience(station, workAt(station.indices, open), within));
    const foundHere = found[shared.indexOf(station)];
    for (const r of circuits.keys()) {
      add(station, r, foundHere ? experienceOf(station, foundHere[r], within) : UNHINDERED);
    }
  }
  const leaving = traffic.arrivalRate + sum(throughputs.filter((_, r) => circuits[r].timeAway));
  return {
    nodes: recordsOf(network, visits, flows, within),
    responseTime: timeInNetwork(sum(passing), leaving),
  };
}
