/** Reads a network as exponential clocks, or says which of its features is not one. */
import { quote } from "../../support/checks.js";
import type { StepTable } from "../../numerics/step-table.js";
import type { RandomVariable } from "../../random/variable.js";
import type { CheckedNetwork, CheckedNode, CheckedTraits } from "../../network/description.js";
import { refuseOptions } from "../../network/check.js";
import { erlangClock, type Clock } from "../erlang-clock.js";

/** Arrivals from outside, of one class at one node. */
export interface Source {
  readonly clock: Clock;
  readonly population?: number;
  readonly batchSize?: RandomVariable;
  readonly baulking?: (present: number) => number;
}

export interface ClassRules extends Pick<CheckedTraits, "priority" | "routing" | "exit"> {
  readonly source?: Source;
  readonly service: Clock;
  readonly patience?: Clock;
}

export interface NodeRules extends Pick<
  CheckedNode,
  "capacity" | "speeds" | "discipline" | "queuePerServer" | "preemptive"
> {
  readonly servers: number;
  /** Set while the waits are being measured. */
  readonly tagsNewcomers?: boolean;
  /** The classes that can come here, by name. A network without classes has one, unnamed. */
  readonly classes: ReadonlyMap<string | undefined, ClassRules>;
}

export function obstacle(feature: string, remedy: string): RangeError {
  return new RangeError(
    `This network has no finite Markov chain: ${feature}. ${remedy}, or use simulate.`,
  );
}

export function rulesOf(node: NodeRules, customer: { class?: string }): ClassRules {
  return node.classes.get(customer.class) as ClassRules;
}

function clockOf(name: string, time: RandomVariable): Clock {
  const clock = erlangClock(time);
  if (clock) return clock;
  throw obstacle(`${name} is ${quote(time.kind)}, not exponential`, "Use exponential or erlang");
}

/** The value of a table that never changes, else undefined. */
function steadyValue({ values }: StepTable): number | undefined {
  return values.every((value) => value === values[0]) ? values[0] : undefined;
}

function sourceOf(name: (trait: string) => string, traits: CheckedTraits): Source | undefined {
  const { arrivals, batchSize, baulking } = traits;
  if (arrivals === undefined) return undefined;
  if (
    batchSize?.kind === "sequence" ||
    batchSize?.kind === "mixture" ||
    batchSize?.kind === "custom"
  ) {
    throw obstacle(
      `${name("batchSize")} is ${quote(batchSize.kind)}, so sizes may depend on each other`,
      "Use a whole number, geometric or empirical",
    );
  }
  if ("sample" in arrivals) {
    return { clock: clockOf(name("arrivals"), arrivals), batchSize, baulking };
  }
  if ("population" in arrivals) {
    const clock = clockOf(name("arrivals.timeAway"), arrivals.timeAway);
    return { clock, population: arrivals.population, baulking };
  }
  if ("times" in arrivals) {
    throw obstacle(`${name("arrivals")} replays fixed times`, "Give an arrival rate");
  }
  const rate = typeof arrivals.rate === "object" ? steadyValue(arrivals.rate) : undefined;
  if (rate === undefined) {
    throw obstacle(`${name("arrivals.rate")} varies in time`, "Give a constant rate");
  }
  return rate === 0 ? undefined : { clock: { phases: 1, rate }, batchSize, baulking };
}

function classRules(name: (trait: string) => string, traits: CheckedTraits): ClassRules {
  const { priority, routing, exit, service, patience } = traits;
  return {
    priority,
    routing,
    exit,
    source: sourceOf(name, traits),
    service: clockOf(name("service"), service as RandomVariable),
    patience: patience && clockOf(name("patience"), patience),
  };
}

function nodeRules(name: string, node: CheckedNode, classNames: readonly string[]): NodeRules {
  const { capacity, speeds, discipline, queuePerServer, preemptive } = node;
  const servers = typeof node.servers === "number" ? node.servers : steadyValue(node.servers);
  if (servers === undefined) {
    throw obstacle(`${name}.servers follows a schedule`, "Give a fixed number of servers");
  }
  if (discipline === "shortest-job" && capacity > servers) {
    throw obstacle(
      `${name}.discipline is "shortest-job", which looks at the work that each customer brings`,
      'Use "fifo", "lifo" or "random"',
    );
  }
  const classes = new Map<string | undefined, ClassRules>();
  node.classes.forEach((traits, c) => {
    const whose = c < classNames.length ? ` for the class ${quote(classNames[c])}` : "";
    const named = (trait: string): string => `${name}.${trait}${whose}`;
    if (traits.visits) classes.set(classNames[c], classRules(named, traits));
  });
  return { servers, capacity, speeds, discipline, queuePerServer, preemptive, classes };
}

export function markovianRules({ nodes, classNames }: CheckedNetwork): NodeRules[] {
  refuseOptions("networkChain", { nodes });
  return nodes.map((node, i) => nodeRules(`nodes[${i}]`, node, classNames));
}
