/** Finds, from the description alone, the queues that must grow without end. */
import { sum } from "d3-array";
import { roundSignificant } from "../support/rounding.js";
import { isRandomVariable } from "../random/variable.js";
import type {
  Arrivals,
  CheckedNetwork,
  CheckedNode,
  CheckedTraits,
} from "../network/description.js";
import { stepsAfterService } from "../network/paths.js";
import { meanOverPeriod } from "./variation.js";

const ROUNDING = 1e-9;
/** Stopping early leaves a lower bound, so the effort can be capped. */
const MOST_SWEEPS = 2000;
const MOST_ROUTES_FOLLOWED = 5e6;

/** The long-run rate of arrivals or batches; 0 where the description does not fix one. */
export function arrivalRateOf(arrivals: Arrivals | undefined): number {
  if (isRandomVariable(arrivals)) return arrivals.mean > 0 ? 1 / arrivals.mean : 0;
  if (arrivals === undefined || !("rate" in arrivals) || typeof arrivals.rate !== "object")
    return 0;
  return arrivals.rate.period === undefined ? 0 : meanOverPeriod(arrivals.rate);
}

/** The servers' total speed, on average. Overtime may use every server throughout. */
function staffOf({ servers, speeds, shiftEnd, mostServers }: CheckedNode): number {
  if (speeds !== undefined) return sum(speeds);
  const averaged = typeof servers === "object" && servers.period && shiftEnd === "interrupt";
  return averaged ? meanOverPeriod(servers) : mostServers;
}

/** The most work that a node can do in a unit of time; NaN where the description does not tell. */
function powerOf(node: CheckedNode): number {
  const { breakdowns, serviceBatch = 1, speedUp, discipline, classes } = node;
  // A batch takes the time of its first member, who may not be a typical one.
  const means = new Set(classes.filter((c) => c.visits).map((c) => c.service?.mean));
  const uneven = serviceBatch > 1 && (means.size > 1 || discipline === "shortest-job");
  if (speedUp !== undefined || uneven) return NaN;
  const working = breakdowns ? 1 / (1 + breakdowns.repair.mean / breakdowns.uptime.mean) : 1;
  return staffOf(node) * serviceBatch * working;
}

/** The rate at which a class certainly joins a node from outside. */
function certainEntries({ capacity }: CheckedNode, traits: CheckedTraits): number {
  if (capacity < Infinity || traits.baulking !== undefined) return 0;
  return arrivalRateOf(traits.arrivals) * (traits.batchSize?.mean ?? 1);
}

/**
 * A lower bound on the work offered to each node, by iterating the traffic equations. Customers who
 * may be lost, baulk or renege are left out, as are those whose route depends on the numbers
 * present, and an overloaded node passes on only what it serves.
 */
function offeredWork({ nodes }: CheckedNetwork): number[] {
  const entries = nodes.map((node) => node.classes.map((traits) => certainEntries(node, traits)));
  const powers = nodes.map(powerOf);
  const routes = nodes.map(({ classes, pushOut }, node) =>
    classes.map((_, classIndex) =>
      pushOut || Number.isNaN(powers[node])
        ? []
        : stepsAfterService(nodes, { node, classIndex }).filter(({ varies }) => !varies),
    ),
  );
  const size = sum(routes.flat(), ({ length }) => length + 1);
  const sweeps = Math.min(MOST_SWEEPS, MOST_ROUTES_FOLLOWED / size);
  let rates = entries;
  let work: number[] = [];
  for (let sweep = 0; sweep < sweeps; sweep++) {
    const staying = rates.map((byClass, i) =>
      byClass.map((rate, c) => (nodes[i].classes[c].patience ? 0 : rate)),
    );
    work = staying.map((byClass, i) =>
      byClass.reduce((sum, rate, c) => sum + rate * (nodes[i].classes[c].service?.mean ?? 0), 0),
    );
    const next = entries.map((byClass) => [...byClass]);
    staying.forEach((byClass, i) =>
      byClass.forEach((rate, c) => {
        const served = work[i] > powers[i] ? (rate * powers[i]) / work[i] : rate;
        for (const to of routes[i][c]) next[to.node][to.classIndex] += served * to.probability;
      }),
    );
    const settled = next.every((byClass, i) =>
      byClass.every((rate, c) => Math.abs(rate - rates[i][c]) <= 1e-13 * rate),
    );
    if (settled) break;
    rates = next;
  }
  return work;
}

/** Clockwork can run at a load of exactly 1; any randomness cannot. */
function isClockwork({ nodes }: CheckedNetwork): boolean {
  const isFixed = (law: Arrivals | undefined): boolean =>
    law === undefined || (isRandomVariable(law) && (law.variance === 0 || law.kind === "sequence"));
  return nodes.every(
    ({ classes, breakdowns }) =>
      [breakdowns?.uptime, breakdowns?.repair].every(isFixed) &&
      classes.every(
        ({ arrivals, service, batchSize, routing, nextClass = [] }) =>
          [...routing, ...nextClass].every(Number.isInteger) &&
          [arrivals, service, batchSize].every(isFixed),
      ),
  );
}

function mayGrow({ capacity, mostServers, classes, speedUp }: CheckedNode): boolean {
  const patient = classes.some(({ visits, patience }) => visits && patience === undefined);
  return patient && capacity === Infinity && (mostServers < Infinity || speedUp !== undefined);
}

/** For each node: a warning if it is certainly unstable, or else whether it might be. */
export function instabilityOf(network: CheckedNetwork): (string | boolean)[] {
  const critical = isClockwork(network) ? 1 + ROUNDING : 1 - ROUNDING;
  const work = offeredWork(network);
  const closed = network.nodes.every(({ classes }) =>
    classes.every(({ arrivals }) => arrivals === undefined || "population" in arrivals),
  );
  return network.nodes.map((node, i) => {
    const load = work[i] / powerOf(node);
    if (closed || !mayGrow(node)) return false;
    if (!(load >= critical)) return true;
    return (
      `nodes[${i}] is unstable: its load is ${roundSignificant(load, 4)}, not below 1, so its queue grows ` +
      `without end and its averages mean nothing beyond this run. Add servers or a capacity.`
    );
  });
}
