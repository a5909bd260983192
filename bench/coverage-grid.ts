/** Queues whose mean wait is known, and how often a simulation of each covers it or warns. */
import {
  exponential,
  gamma,
  lognormal,
  mixture,
  mmc,
  simulate,
  type NetworkNode,
  type RandomVariable,
  type SimulationOptions,
} from "queuebook";

export interface Queue {
  readonly name: string;
  readonly node: NetworkNode;
  readonly wait: number;
}

export type Design = Omit<SimulationOptions, "seed">;

/** Erlang C gives the wait. */
function markovian(servers: number, load: number, mean = 1): Queue {
  const arrivalRate = (servers * load) / mean;
  return {
    name: `M/M/${servers}, load ${load}`,
    node: { arrivals: exponential({ rate: arrivalRate }), service: exponential({ mean }), servers },
    wait: mmc({ arrivalRate, serviceRate: 1 / mean, servers }).meanWait(),
  };
}

/** A service of mean 1 at one server; the Pollaczek–Khinchine formula gives the wait. */
function general(law: string, service: RandomVariable, load: number): Queue {
  return {
    name: `${law}, deviation ${Math.round(Math.sqrt(service.variance))}, load ${load}`,
    node: { arrivals: exponential({ rate: load }), service },
    wait: (load * (1 + service.variance)) / (2 * (1 - load)),
  };
}

function skewed(standardDeviation: number, load: number): Queue {
  return general("lognormal", lognormal({ mean: 1, standardDeviation }), load);
}

/** Two exponentials, each of which brings half the work. */
function hyperexponential(deviation: number): RandomVariable {
  const p = (1 + Math.sqrt((deviation ** 2 - 1) / (deviation ** 2 + 1))) / 2;
  return mixture([p, 1 - p].map((share) => [share, exponential({ rate: 2 * share })] as const));
}

function runs(replications: number, customers: number, warmUp: number | "auto"): Design {
  return {
    replications,
    until: { customers },
    warmUp: warmUp === "auto" ? warmUp : { customers: warmUp },
  };
}

/** Three ordinary runs whose intervals, left to themselves, mislead. */
export const MISLEADING: readonly [Queue, Design][] = [
  [markovian(100, 0.95, 10), { until: { time: 120 }, warmUp: 20, replications: 500 }],
  [markovian(1, 0.9), { until: { time: 10_500 }, warmUp: 500 }],
  [skewed(5, 0.5), { until: { time: 2000 }, replications: 10 }],
];

export const HARD_QUEUES: readonly Queue[] = [
  ...[0.8, 0.9, 0.95].map((load) => markovian(1, load)),
  markovian(5, 0.9),
  markovian(50, 0.95),
  ...[skewed(2, 0.6), skewed(3, 0.8), skewed(5, 0.3), skewed(5, 0.95)],
  general("gamma", gamma({ shape: 1 / 25, mean: 1 }), 0.6),
  general("two exponentials", hyperexponential(5), 0.7),
];

export const HARD_DESIGNS: Readonly<Record<string, Design>> = {
  "1 × 5,000": runs(1, 5000, 500),
  "1 × 50,000": runs(1, 50_000, 0),
  "10 × 2,000": runs(10, 2000, 0),
  "100 × 300": runs(100, 300, 100),
  "10 × 3,000, auto": runs(10, 3000, "auto"),
};

export const EASY_QUEUES: readonly Queue[] = [
  ...[0.3, 0.7].map((load) => markovian(1, load)),
  markovian(3, 0.7),
  ...[0.5, 0.7].map((load) => markovian(10, load)),
];

export const LONG_DESIGNS: Readonly<Record<string, Design>> = {
  "1 × 50,000": runs(1, 50_000, 0),
  "3 × 20,000": runs(3, 20_000, 0),
  "20 × 3,000": runs(20, 3000, 300),
};

/** The limits in the warnings were not chosen on these seeds. */
const FIRST_SEED = 10_000;

/** The shares of runs whose interval covers the wait, that warn, and that do either. */
export function tally(
  { node, wait }: Queue,
  design: Design,
  seeds: number,
): { cover: number; warn: number; either: number } {
  let [cover, warn, either] = [0, 0, 0];
  for (let seed = FIRST_SEED; seed < FIRST_SEED + seeds; seed++) {
    const options = { ...design, seed, onWarning: (): void => undefined };
    const { nodes, warnings } = simulate({ nodes: [node] }, options);
    const covers = Math.abs(nodes[0].wait.mean - wait) <= nodes[0].wait.halfWidth;
    cover += +covers;
    warn += +(warnings.length > 0);
    either += +(covers || warnings.length > 0);
  }
  return { cover: cover / seeds, warn: warn / seeds, either: either / seeds };
}
