/**
 * Reads the checked description for a formula. A method names the fields that it allows for, and
 * any other field in use rules it out, so a new option can never be ignored by an old formula.
 */
import type { StepTable } from "../../numerics/step-table.js";
import type { CheckedNetwork, CheckedNode, CheckedTraits } from "../../network/description.js";
import type { Place } from "../../network/paths.js";
import type { RandomVariable } from "../../random/variable.js";
import { quote } from "../../support/checks.js";
import { partsOf } from "../network-chain/rules.js";

/** Why one method does not apply, as a clause. The next method may. */
export class Obstacle extends Error {}

export type Field = keyof CheckedNetwork | keyof CheckedNode | keyof CheckedTraits;

const READ_BY_ALL: readonly Field[] = [
  ...(["classNames", "nodes", "warnings", "classes", "visits", "routing", "exit"] as const),
  ...(["servers", "mostServers", "speeds", "capacity", "discipline", "priority"] as const),
  ...(["arrivals", "service", "nextClass", "initialCustomers"] as const),
  // These act only with a schedule, priorities or patience, which each method looks for.
  ...(["shiftEnd", "preemptive", "pushOut", "renegeRouting"] as const),
];

/** For the fields whose names a user would not know. */
const WORDS: Readonly<Record<string, string>> = {
  routeBy: "routing that depends on the numbers present",
};

/** Rules out a method if the network uses a field that is neither read by all nor in `allowed`. */
export function allowOnly(network: CheckedNetwork, allowed: readonly Field[]): void {
  const known = new Set<string>([...READ_BY_ALL, ...allowed]);
  const inspect = (owner: string, fields: object): void => {
    for (const [field, value] of Object.entries(fields)) {
      if (value === undefined || known.has(field)) continue;
      throw new Obstacle(`${owner} has ${WORDS[field] ?? field}`);
    }
  };
  inspect("the network", network);
  network.nodes.forEach((node, i) => {
    const visitors = node.classes.filter(({ visits }) => visits);
    if (visitors.length > 0) inspect(`nodes[${i}]`, node);
    for (const traits of visitors) {
      const unused = traits.arrivals ? {} : { baulking: undefined, batchSize: undefined };
      inspect(`nodes[${i}]`, { ...traits, ...unused });
    }
  });
}

/** A class that can come to a node. */
export interface Visit extends Place {
  readonly traits: CheckedTraits;
  /** One of its traits, as a message names it. */
  readonly name: (trait: string) => string;
}

/** Every class at every node that it can come to, in the order of the nodes. */
export function visitsOf({ nodes, classNames }: CheckedNetwork): Visit[] {
  return nodes.flatMap(({ classes }, node) =>
    classes.flatMap((traits, classIndex) => {
      const whose = classNames.length > 0 ? ` for the class ${quote(classNames[classIndex])}` : "";
      const name = (trait: string): string => `nodes[${node}].${trait}${whose}`;
      return traits.visits ? [{ node, classIndex, traits, name }] : [];
    }),
  );
}

function steadyValue(name: string, value: number | StepTable): number {
  if (typeof value === "number") return value;
  if (value.values.every((each) => each === value.values[0])) return value.values[0];
  throw new Obstacle(`${name} varies in time`);
}

/** The servers of a node, which must be alike and always on duty. */
export function serversOf(
  { nodes }: CheckedNetwork,
  node: number,
): { servers: number; speed: number } {
  const { servers, speeds = [1] } = nodes[node];
  if (speeds.some((speed) => speed !== speeds[0])) {
    throw new Obstacle(`nodes[${node}] has servers of different speeds`);
  }
  return { servers: steadyValue(`nodes[${node}].servers`, servers), speed: speeds[0] };
}

export function isExponential(time: RandomVariable): boolean {
  if (time.kind === "erlang") return time.phases === 1;
  if (time.kind === "gamma" || time.kind === "weibull") return time.shape === 1;
  return time.kind === "exponential";
}

export function notExponential(name: string, time: RandomVariable): Obstacle {
  return new Obstacle(`${name} is ${quote(time.kind)}, not exponential`);
}

/** A time whose draws are independent and have a finite mean. */
export function independent(name: string, time: RandomVariable): RandomVariable {
  if (partsOf(time).some(({ kind }) => kind === "sequence")) {
    throw new Obstacle(`${name} is a fixed sequence`);
  }
  if (time.mean >= 0 && time.mean < Infinity) return time;
  throw new Obstacle(`${name} has the mean ${quote(time.mean)}`);
}

export function serviceOf({ traits, name }: Visit): RandomVariable {
  if (traits.service === undefined) throw new Obstacle(`${name("arrivals")} replays fixed times`);
  return independent(name("service"), traits.service);
}

/** The rate of arrivals from outside, which must be a steady Poisson process. 0 if there are none. */
export function poissonRate({ traits: { arrivals }, name }: Visit): number {
  if (arrivals === undefined) return 0;
  if ("sample" in arrivals) {
    if (!isExponential(arrivals)) throw notExponential(name("arrivals"), arrivals);
    return arrivals.kind === "exponential" ? arrivals.rate : 1 / arrivals.mean;
  }
  if ("population" in arrivals) throw new Obstacle(`${name("arrivals")} is a finite population`);
  if ("times" in arrivals) throw new Obstacle(`${name("arrivals")} replays fixed times`);
  if (typeof arrivals.rate !== "function") return steadyValue(name("arrivals.rate"), arrivals.rate);
  throw new Obstacle(`${name("arrivals.rate")} varies in time`);
}

/** Rules out a discipline that looks at the work, or that does not serve one customer at a time. */
export function checkBlindOrder({ nodes }: CheckedNetwork, node: number): void {
  const { discipline } = nodes[node];
  if (["fifo", "lifo", "random"].includes(discipline)) return;
  throw new Obstacle(`nodes[${node}].discipline is ${quote(discipline)}`);
}
