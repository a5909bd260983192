/** One node of a product-form network: whether it qualifies, and what an arrival meets there. */
import type { CheckedNetwork } from "../../network/description.js";
import { stepsAfterService } from "../../network/paths.js";
import { sum } from "../../numerics/sum.js";
import { WideArray } from "../../numerics/wide.js";
import { gammaTails } from "../../random/incomplete-gamma.js";
import { grouped, LimitError } from "../../support/limit-error.js";
import { mmc } from "../mmc/mmc.js";
import {
  checkBlindOrder,
  isExponential,
  notExponential,
  Obstacle,
  serversOf,
  serviceOf,
  type Visit,
} from "./fields.js";
import { checkStable } from "./solution.js";

/** How far `speedUp` is followed at a node with no bound on the number present. */
const FURTHEST = 100_000;

/** A tail of less than this power of ten changes no mean. */
const NEGLIGIBLE_POWER = -30;

export interface Station {
  readonly node: number;
  /** Infinity if there is a server for all who can come. */
  readonly servers: number;
  readonly speedUp?: (present: number) => number;
  /** Whether some cannot start service at once. */
  readonly queues: boolean;
  /** The rate at which each server finishes, if a wait is simply so many services at that rate. */
  readonly fifoRate?: number;
}

/** What an arrival meets. The times are for each unit of its mean service time. */
export interface Experience {
  readonly waiting: number;
  readonly serving: number;
  /** Probabilities: of not starting at once, and of starting in time. */
  readonly delayed: number;
  readonly prompt?: number;
}

export const UNHINDERED: Experience = { waiting: 0, serving: 1, delayed: 0, prompt: 1 };

/**
 * The conditions of Baskett, Chandy, Muntz and Palacios, and of Kelly: nobody is blocked, lost or
 * reneges, and either all present are served alike or all have one exponential service time.
 * `most` is the greatest number who can be here.
 */
export function stationOf(
  network: CheckedNetwork,
  node: number,
  visits: readonly Visit[],
  most: number,
): Station {
  const { capacity, discipline, speedUp } = network.nodes[node];
  const name = `nodes[${node}]`;
  const { servers, speed } = serversOf(network, node);
  // One who is sent back to its own node counts itself.
  const returns = (visit: Visit): boolean =>
    stepsAfterService(network.nodes, visit).some((step) => step.node === node);
  if (capacity < most + (visits.some(returns) ? 1 : 0)) {
    throw new Obstacle(`${name} has room for only ${grouped(capacity)}`);
  }
  if (servers >= most) return { node, servers: Infinity, speedUp, queues: false };
  if (discipline === "sharing") return { node, servers, speedUp, queues: false };
  checkBlindOrder(network, node);
  const { mean } = serviceOf(visits[0]);
  for (const visit of visits) {
    const service = serviceOf(visit);
    if (visit.traits.patience) throw new Obstacle(`${name} has patience`);
    if (visit.traits.priority !== visits[0].traits.priority) {
      throw new Obstacle(`${name} has classes of different priority`);
    }
    if (!isExponential(service)) throw notExponential(visit.name("service"), service);
    if (Math.abs(service.mean - mean) > 4 * Number.EPSILON * mean) {
      throw new Obstacle(`${name} has a queue of classes with different mean service times`);
    }
  }
  const fifoRate = discipline === "fifo" && !speedUp ? speed / mean : undefined;
  return { node, servers, speedUp, queues: true, fifoRate };
}

/** Work done per unit of time. */
export function rateOf({ servers, speedUp }: Station, present: number): number {
  return Math.min(present, servers) * (speedUp?.(present) ?? 1);
}

/**
 * For an arrival who finds n present with probability `found[n]`. In product form, the time-average
 * number of its kind, counted while n + 1 are present, is its load × found[n] × (n + 1) / μ(n + 1),
 * and each of them is as likely as any other to hold a server.
 */
export function experienceOf(
  station: Station,
  found: Float64Array,
  within: number | undefined,
): Experience {
  const { servers, queues, fifoRate } = station;
  const mean = (value: (n: number) => number): number =>
    sum(found.map((chance, n) => chance && chance * value(n)));
  const times = {
    waiting: mean((n) => Math.max(0, n + 1 - servers) / rateOf(station, n + 1)),
    serving: mean((n) => Math.min(n + 1, servers) / rateOf(station, n + 1)),
  };
  if (!queues) return { ...UNHINDERED, ...times };
  const delayed = mean((n) => (n < servers ? 0 : 1));
  if (within === 0) return { ...times, delayed, prompt: mean((n) => (n < servers ? 1 : 0)) };
  if (within === undefined || fifoRate === undefined) return { ...times, delayed };
  const finishes = servers * fifoRate * within;
  const prompt = mean((n) => (n < servers ? 1 : gammaTails(n + 1 - servers, finishes).below));
  return { ...times, delayed, prompt };
}

/** The distribution of the number present at an open node with `speedUp`: birth and death. */
function presentWithSpeedUp(station: Station, work: number): Float64Array {
  const weights = new WideArray(FURTHEST + 2);
  const total = FURTHEST + 1;
  weights.set(0, 1, 0);
  weights.set(total, 1, 0);
  const isNegligible = (n: number): boolean =>
    weights.log10(n) - weights.log10(total) < NEGLIGIBLE_POWER;
  let [last, load] = [0, 0];
  for (; last < FURTHEST; last++) {
    try {
      load = work / rateOf(station, last + 1);
    } catch (error) {
      // A function such as 2 ** n leaves the range of numbers long after it has ceased to matter.
      if (load < 1 && isNegligible(last)) break;
      throw error;
    }
    if (load === Infinity) break;
    weights.addProduct(last + 1, load, weights, last);
    weights.add(total, weights.mantissa[last + 1], weights.exponent[last + 1]);
  }
  checkStable(station.node, load, ` with ${grouped(last)} present`);
  if (!isNegligible(last)) {
    throw new LimitError(
      `nodes[${station.node}] can hold more than ${grouped(FURTHEST)}, which is as far as speedUp is followed`,
    );
  }
  for (let n = 0; n < last; n++) weights.divide(n, weights, total);
  return weights.toNumbers().subarray(0, last);
}

/** In an open network each node behaves as if alone with Poisson arrivals (Jackson). */
export function openExperience(
  station: Station,
  work: number,
  within: number | undefined,
): Experience {
  const { node, servers, speedUp, queues, fifoRate } = station;
  if (work === 0) return UNHINDERED;
  if (speedUp) return experienceOf(station, presentWithSpeedUp(station, work), within);
  if (servers === Infinity) return UNHINDERED;
  checkStable(node, work / servers);
  // With the mean service time as the unit of time.
  const inServices = within && fifoRate && Math.min(within * fifoRate, Number.MAX_VALUE);
  const queue = mmc({ arrivalRate: work, serviceRate: 1, servers });
  const { wait, waitProbability, serviceLevel } = queue.measures({ within: inServices });
  const met = { ...UNHINDERED, waiting: wait };
  return queues ? { ...met, delayed: waitProbability, prompt: serviceLevel } : met;
}
