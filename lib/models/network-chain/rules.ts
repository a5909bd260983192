/** Reads a network as exponential clocks, or says which of its features is not one. */
import { quote } from "../../support/checks.js";
import type { StepTable } from "../../numerics/step-table.js";
import type { RandomVariable } from "../../random/variable.js";
import type { CheckedNetwork, CheckedNode, CheckedTraits } from "../../network/description.js";
import { prioritiesAt } from "../../network/conflicts.js";
import { inSeries, type Phases, phasesOf } from "./phases.js";

/** Arrivals from outside, of one class at one node. */
export interface Source {
  readonly clock: Phases;
  readonly population?: number;
  readonly batchSize?: RandomVariable;
  readonly baulking?: (present: number) => number;
}

/** A class that a customer may have after service, with its probability and its route. */
export interface Onward extends Pick<CheckedTraits, "routing" | "exit" | "routeBy"> {
  readonly name: string | undefined;
  readonly probability: number;
}

export interface ClassRules extends Pick<
  CheckedTraits,
  "priority" | "initialCustomers" | "renegeRouting"
> {
  readonly source?: Source;
  readonly service: Phases;
  readonly patience?: Phases;
  readonly onward: readonly Onward[];
  readonly mayBePushed: boolean;
}

export interface NodeRules extends Omit<CheckedNode, "servers" | "classes" | "breakdowns"> {
  readonly servers: number;
  readonly breakdowns?: { readonly uptime: Phases; readonly repair: Phases };
  /** Whether a customer in service can be pushed out. */
  readonly pushesOutOfService: boolean;
  /** Set while measures are being taken: newcomers are given tags, or one tag is kept track of. */
  readonly tags?: "given" | "kept";
  /** The classes that can come here, by name. A network without classes has one, unnamed. */
  readonly classes: ReadonlyMap<string | undefined, ClassRules>;
}

export type Rules = readonly NodeRules[];

export class NoFiniteChain extends RangeError {
  /** The feature in the way and its remedy, for a caller that gives its own opening and advice. */
  readonly reason: string;

  constructor(feature: string, remedy: string) {
    const reason = `${feature}. ${remedy}`;
    super(`This network has no finite Markov chain: ${reason}, or use simulate.`);
    this.reason = reason;
  }
}

export function rulesOf(node: NodeRules, customer: { class?: string }): ClassRules {
  return node.classes.get(customer.class) as ClassRules;
}

function clockOf(name: string, time: RandomVariable): Phases {
  return phasesOf(time, (part) => {
    const what = `${part === time ? "is" : "has a part that is"} ${quote(part.kind)}`;
    throw new NoFiniteChain(
      `${name} ${what}, not exponential`,
      "Use exponential or erlang, a mixture of them or phaseType",
    );
  });
}

/** The parts of a mixture, however it is nested, or else the variable itself. */
export function partsOf(variable: RandomVariable): RandomVariable[] {
  return variable.kind === "mixture" ? variable.components.flatMap(partsOf) : [variable];
}

/** The value of a table that never changes, else undefined. */
function steadyValue({ values }: StepTable): number | undefined {
  return values.every((value) => value === values[0]) ? values[0] : undefined;
}

function sourceOf(name: (trait: string) => string, traits: CheckedTraits): Source | undefined {
  const { arrivals, batchSize, baulking } = traits;
  if (arrivals === undefined) return undefined;
  const opaque =
    batchSize && partsOf(batchSize).find(({ kind }) => kind === "sequence" || kind === "custom");
  if (opaque) {
    throw new NoFiniteChain(
      `${name("batchSize")} is ${quote(opaque.kind)}, so sizes may depend on each other`,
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
    throw new NoFiniteChain(`${name("arrivals")} replays fixed times`, "Give an arrival rate");
  }
  const rate = typeof arrivals.rate === "object" ? steadyValue(arrivals.rate) : undefined;
  if (rate === undefined) {
    throw new NoFiniteChain(`${name("arrivals.rate")} varies in time`, "Give a constant rate");
  }
  return rate === 0 ? undefined : { clock: inSeries({ phases: 1, rate }), batchSize, baulking };
}

function classRules(
  name: (trait: string) => string,
  node: CheckedNode,
  c: number,
  classNames: readonly string[],
): ClassRules {
  const traits = node.classes[c];
  const { priority, initialCustomers, renegeRouting, service, patience, nextClass } = traits;
  const chances = nextClass
    ? [...nextClass.entries()].filter(([, chance]) => chance > 0)
    : [[c, 1]];
  return {
    priority,
    initialCustomers,
    renegeRouting,
    source: sourceOf(name, traits),
    service: clockOf(name("service"), service as RandomVariable),
    patience: patience && clockOf(name("patience"), patience),
    onward: chances.map(([next, probability]) => {
      const { routing, exit, routeBy } = node.classes[next];
      return { name: classNames[next], probability, routing, exit, routeBy };
    }),
    mayBePushed: node.pushOut === true && priority > prioritiesAt(node)[0],
  };
}

function nodeRules(name: string, node: CheckedNode, classNames: readonly string[]): NodeRules {
  const { capacity, discipline, breakdowns, preemptive } = node;
  const servers = typeof node.servers === "number" ? node.servers : steadyValue(node.servers);
  if (servers === undefined) {
    throw new NoFiniteChain(`${name}.servers follows a schedule`, "Give a fixed number of servers");
  }
  if (discipline === "shortest-job" && (capacity > servers || breakdowns || node.serviceBatch)) {
    throw new NoFiniteChain(
      `${name}.discipline is "shortest-job", which looks at the work that each customer brings`,
      'Use "fifo", "lifo" or "random"',
    );
  }
  const classes = new Map<string | undefined, ClassRules>();
  node.classes.forEach((traits, c) => {
    const whose = c < classNames.length ? ` for the class ${quote(classNames[c])}` : "";
    const named = (trait: string): string => `${name}.${trait}${whose}`;
    if (traits.visits) classes.set(classNames[c], classRules(named, node, c, classNames));
  });
  const pushes = [...classes.values()].some(({ mayBePushed }) => mayBePushed);
  return {
    ...node,
    servers,
    classes,
    breakdowns: breakdowns && {
      uptime: clockOf(`${name}.breakdowns.uptime`, breakdowns.uptime),
      repair: clockOf(`${name}.breakdowns.repair`, breakdowns.repair),
    },
    pushesOutOfService: pushes && (preemptive || capacity === servers),
  };
}

export function markovianRules({ nodes, classNames }: CheckedNetwork): NodeRules[] {
  return nodes.map((node, i) => nodeRules(`nodes[${i}]`, node, classNames));
}
