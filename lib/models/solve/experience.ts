/** What an arrival meets at one node of a product-form network. */
import { normalise } from "../../numerics/sum.js";
import { WideArray } from "../../numerics/wide.js";
import { gammaTails } from "../../random/incomplete-gamma.js";
import { LimitError } from "../../support/limit-error.js";
import { grouped } from "../../support/number-text.js";
import { mmc } from "../mmc/mmc.js";
import { weightsFromMode } from "../queue-states.js";
import { checkWithinLimit } from "./convolution.js";
import { checkStable } from "./solution.js";
import { isDelay, rateOf, type Station } from "./station.js";

/** How far `speedUp` is followed at a node with no bound on the number present. */
const FURTHEST = 100_000;

/** A tail of less than this power of ten changes no mean. */
const NEGLIGIBLE_POWER = -30;

/** Pairs of numbers present, of the open and of the closed kind, at a node that serves both. */
const MOST_PAIRS = 30_000_000;

/** The times are for each unit of the arrival's own mean service time. */
export interface Experience {
  readonly waiting: number;
  readonly serving: number;
  /** Probabilities: of not starting at once, and of starting in time. */
  readonly delayed: number;
  readonly prompt?: number;
}

const UNHINDERED: Experience = { waiting: 0, serving: 1, delayed: 0, prompt: 1 };

/** The mean of `given(n)`, where n has the probability `chances[n]`. */
export function averaged(
  chances: Float64Array | number[],
  given: (n: number) => Experience,
): Experience {
  let [waiting, serving, delayed, prompt] = [0, 0, 0, 0];
  let timed = true;
  chances.forEach((chance, n) => {
    if (chance === 0) return;
    const met = given(n);
    waiting += chance * met.waiting;
    serving += chance * met.serving;
    delayed += chance * met.delayed;
    prompt += chance * (met.prompt ?? 0);
    timed &&= met.prompt !== undefined;
  });
  return { waiting, serving, delayed, prompt: timed ? prompt : undefined };
}

/**
 * The term for an arrival who finds n present. In product form, the mean number of its kind, counted
 * while n + 1 are present, is its load × P(it finds n) × (n + 1) / μ(n + 1), and each is as likely as
 * any other to hold a server. So the times are right once averaged over n, though not for each n.
 */
export function onFinding(station: Station, within: number | undefined): (n: number) => Experience {
  const { servers, queues, fifoRate } = station;
  const inTime = (departures: number): number | undefined => {
    if (!within) return within;
    return fifoRate && gammaTails(departures, servers * fifoRate * within).below;
  };
  return (n) => {
    const rate = rateOf(station, n + 1);
    const waits = queues && n >= servers;
    return {
      waiting: Math.max(0, n + 1 - servers) / rate,
      serving: Math.min(n + 1, servers) / rate,
      delayed: waits ? 1 : 0,
      prompt: waits ? inTime(n + 1 - servers) : 1,
    };
  };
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
export function inOpenNetwork(
  station: Station,
  work: number,
  within: number | undefined,
): Experience {
  const { node, servers, speedUp, queues, fifoRate } = station;
  if (work === 0 || isDelay(station)) return UNHINDERED;
  if (speedUp) return averaged(presentWithSpeedUp(station, work), onFinding(station, within));
  checkStable(node, work / servers);
  // With the mean service time as the unit of time.
  const inServices = within && fifoRate && Math.min(within * fifoRate, Number.MAX_VALUE);
  const queue = mmc({ arrivalRate: work, serviceRate: 1, servers });
  const { wait, waitProbability, serviceLevel } = queue.measures({ within: inServices });
  const met = { ...UNHINDERED, waiting: wait };
  return queues ? { ...met, delayed: waitProbability, prompt: serviceLevel } : met;
}

/**
 * Entry m is for an arrival who finds m from closed circuits, at a node with no `speedUp` to which
 * open streams also bring `work`. With k of theirs present, the weight is
 * C(m + k, k) × work^k / (μ(1) … μ(m + k)).
 */
export function inMixedNetwork(
  station: Station,
  work: number,
  most: number,
  within: number | undefined,
): Experience[] {
  checkStable(station.node, work / station.servers);
  const given = onFinding(station, within);
  const known = new Map<number, Experience>();
  const remembered = (n: number): Experience =>
    known.get(n) ?? (known.set(n, given(n)).get(n) as Experience);
  let [mode, pairs] = [0, 0];
  const count = (more: number): void =>
    checkWithinLimit(`terms at nodes[${station.node}]`, (pairs += more), MOST_PAIRS);
  return Array.from({ length: most + 1 }, (_, m) => {
    const ratio = (k: number): number => ((m + k) * work) / (k * rateOf(station, m + k));
    for (; ratio(mode + 1) > 1; mode++) count(1);
    const { first, weights } = weightsFromMode(mode, ratio);
    count(weights.length);
    return averaged(normalise(weights), (i) => remembered(m + first + i));
  });
}
