import { max } from "d3-array";
import {
  checkChoice,
  checkFinite,
  checkLimit,
  checkOptions,
  checkPositive,
  checkProbability,
  checkWhole,
  quote,
  checkWholeUpTo,
} from "../support/checks.js";
import { checkStepTable } from "../numerics/step-table.js";
import { checkRandomVariable } from "../random/variable.js";
import { checkArrivals, checkBatchSize } from "./arrivals-check.js";
import { MOST_NODES } from "./limits.js";
import type {
  CheckedNetwork,
  CheckedNode,
  CheckedTraits,
  ClassTraits,
  Network,
  NetworkNode,
} from "./description.js";
import { checkRouting, reachedFrom, type Route } from "./routing-check.js";
import { checkOneRoom } from "./capacity.js";

const TRAITS = ["arrivals", "batchSize", "service", "baulking", "patience"];
const NODE_OPTIONS = [
  ...TRAITS,
  ...["servers", "shiftEnd", "queueCapacity", "capacity", "speeds", "discipline"],
  ...["queuePerServer", "classes", "preemptive"],
];

export function checkFlag(name: string, value: unknown = false): boolean {
  if (typeof value === "boolean") return value;
  throw new TypeError(`${name} is ${quote(value)}; it must be true or false.`);
}

function checkBaulking(name: string, baulking: ClassTraits["baulking"]): ClassTraits["baulking"] {
  if (baulking === undefined) return undefined;
  if (typeof baulking !== "function") {
    throw new TypeError(
      `${name} is ${quote(baulking)}; it must be a function from the number present to the probability of baulking.`,
    );
  }
  return (present) => {
    const chance = baulking(present);
    const valid = typeof chance === "number" && chance >= 0 && chance <= 1;
    return valid ? chance : checkProbability(`${name}(${present})`, chance);
  };
}

function checkServers(
  name: string,
  { servers, speeds }: NetworkNode,
): Pick<CheckedNode, "servers" | "mostServers" | "speeds"> {
  if (speeds !== undefined) {
    if (
      !Array.isArray(speeds) ||
      speeds.length === 0 ||
      speeds.length !== (servers ?? speeds.length)
    ) {
      throw new RangeError(
        `${name}.speeds is ${quote(speeds)}; it must list one speed for each of a fixed number of servers.`,
      );
    }
    const checked = Array.from(speeds, (speed, i) => checkPositive(`${name}.speeds[${i}]`, speed));
    return { servers: speeds.length, mostServers: speeds.length, speeds: checked };
  }
  if (typeof servers !== "object") {
    const count = checkLimit(`${name}.servers`, servers ?? 1, 1);
    return { servers: count, mostServers: count };
  }
  const table = checkStepTable(`${name}.servers`, servers, checkWhole);
  const mostServers = max(table.values) ?? 0;
  if (mostServers === 0) throw new RangeError(`${name}.servers is always 0, so nobody is served.`);
  return { servers: table, mostServers };
}

function checkCapacity(name: string, node: NetworkNode, mostServers: number): number {
  checkOneRoom(name, node);
  if (node.capacity === undefined) {
    return mostServers + checkLimit(`${name}.queueCapacity`, node.queueCapacity);
  }
  return checkLimit(`${name}.capacity`, node.capacity, mostServers);
}

function checkLines(name: string, node: NetworkNode, checked: CheckedNode): CheckedNode {
  if (node.queuePerServer === undefined) return checked;
  const owner = `${name}.queuePerServer`;
  checkOptions(owner, node.queuePerServer, ["join", "jockeying"]);
  const priorities = new Set(checked.classes.filter((c) => c.visits).map((c) => c.priority));
  const conflicts: [boolean, string][] = [
    [!Number.isFinite(checked.servers), "a schedule or unlimited servers"],
    [checked.discipline !== "fifo", `the discipline ${quote(checked.discipline)}`],
    [priorities.size > 1, "classes of different priority"],
  ];
  for (const [holds, what] of conflicts) {
    if (holds) throw new RangeError(`${owner} cannot go with ${what}.`);
  }
  const { join = "shortest", jockeying } = node.queuePerServer;
  const queuePerServer = {
    join: checkChoice(`${owner}.join`, join, ["shortest", "random"]),
    jockeying: checkFlag(`${owner}.jockeying`, jockeying),
  };
  return { ...checked, queuePerServer };
}

function checkNode(name: string, node: NetworkNode, classes: CheckedTraits[]): CheckedNode {
  const { shiftEnd = "interrupt", discipline = "fifo" } = node;
  const staff = checkServers(name, node);
  return checkLines(name, node, {
    ...staff,
    shiftEnd: checkChoice(`${name}.shiftEnd`, shiftEnd, ["interrupt", "finish"]),
    capacity: checkCapacity(name, node, staff.mostServers),
    discipline: checkChoice(`${name}.discipline`, discipline, [
      "fifo",
      "lifo",
      "random",
      "shortest-job",
    ]),
    preemptive: checkFlag(`${name}.preemptive`, node.preemptive),
    classes,
  });
}

type Behaviour = Omit<CheckedTraits, "visits" | keyof Route>;

/** The traits of one class at one node, each named in errors by where it was written. */
function checkTraits(name: string, node: NetworkNode, className: string | undefined): Behaviour {
  const own = new Map(Object.entries(node.classes ?? {})).get(className as string) ?? {};
  const trait = <Key extends keyof ClassTraits>(key: Key): [string, ClassTraits[Key]] =>
    own[key] === undefined
      ? [`${name}.${key}`, (node as ClassTraits)[key]]
      : [`${name}.classes.${className}.${key}`, own[key]];
  const time = (key: "service" | "patience"): ClassTraits["service"] =>
    trait(key)[1] === undefined ? undefined : checkRandomVariable(...trait(key));
  const arrivals = checkArrivals(...trait("arrivals"));
  return {
    arrivals,
    batchSize: checkBatchSize(...trait("batchSize"), arrivals),
    service: time("service"),
    baulking: checkBaulking(...trait("baulking")),
    patience: time("patience"),
    priority: own.priority === undefined ? 0 : checkFinite(...trait("priority")),
  };
}

/** The traits of one class at every node. */
function checkClass(
  network: Network,
  className: string | undefined,
  routes: Route[],
): CheckedTraits[] {
  const traits = network.nodes.map((node, i) => checkTraits(`nodes[${i}]`, node, className));
  const routedTo = reachedFrom(
    traits.flatMap(({ arrivals }, i) => (arrivals ? [i] : [])),
    routes,
  );
  return traits.map((trait, i) => {
    const { arrivals, service } = trait;
    if (routedTo.has(i) || (arrivals !== undefined && !("serviceTimes" in arrivals))) {
      const whose = className === undefined ? "" : ` for the class ${quote(className)}`;
      checkRandomVariable(`nodes[${i}].service${whose}`, service);
    }
    return { ...trait, ...routes[i], visits: routedTo.has(i) || arrivals !== undefined };
  });
}

function checkClassNames(nodes: readonly NetworkNode[]): string[] {
  const names = new Set<string>();
  nodes.forEach(({ classes = {} }, i) => {
    if (typeof classes !== "object" || classes === null || Array.isArray(classes)) {
      throw new TypeError(
        `nodes[${i}].classes is ${quote(classes)}; it must name each class, as in { urgent: { priority: 1 } }.`,
      );
    }
    for (const [name, traits] of Object.entries(classes)) {
      checkOptions(`nodes[${i}].classes.${name}`, traits, [...TRAITS, "priority"]);
      names.add(name);
    }
  });
  const classless = nodes.findIndex((node) => node.arrivals !== undefined);
  if (names.size > 0 && classless >= 0) {
    throw new TypeError(
      `nodes[${classless}].arrivals belong to no class; move them inside nodes[${classless}].classes.`,
    );
  }
  return [...names];
}

/** Refuses a faulty description, naming the place, and fills in the defaults of a sound one. */
export function checkNetwork(network: Network): CheckedNetwork {
  checkOptions("A network", network, ["nodes", "routing"]);
  const { nodes } = network;
  if (!Array.isArray(nodes)) throw new TypeError(`nodes is ${quote(nodes)}; it must be a list.`);
  checkWholeUpTo("The number of nodes", nodes.length, 1, MOST_NODES);
  for (const [i, node] of nodes.entries()) checkOptions(`nodes[${i}]`, node, NODE_OPTIONS);
  const classNames = checkClassNames(nodes);
  const classes = checkRouting(network, classNames).map((routes, c) =>
    checkClass(network, classNames[c], routes),
  );
  return {
    classNames,
    nodes: nodes.map((node, i) =>
      checkNode(
        `nodes[${i}]`,
        node,
        classes.map((traits) => traits[i]),
      ),
    ),
  };
}
