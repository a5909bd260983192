/** Checks the classes of a network, and how each behaves at each node. */
import { checkRandomVariable } from "../random/variable.js";
import {
  checkChoice,
  checkFinite,
  checkOptions,
  checkProbability,
  checkWholeUpTo,
  isRecord,
  quote,
} from "../support/checks.js";
import { checkArrivals, checkBatchSize } from "./arrivals-check.js";
import type { CheckedTraits, ClassTraits, Network, NetworkNode, Route } from "./description.js";
import { MOST_PRESENT } from "./limits.js";
import { reachedFrom } from "./paths.js";
import { checkRemainder, checkRoute, checkRouting, type CheckedRow } from "./routing-check.js";

export const TRAITS = [
  ...["arrivals", "batchSize", "service", "baulking", "patience"],
  ...["renegeRouting", "nextClass", "initialCustomers"],
];

/** The entry of a record of classes. A class may be called "constructor". */
function entryOf<Value>(
  record: Readonly<Record<string, Value>> | undefined,
  name: string | undefined,
): Value | undefined {
  return record && name !== undefined && Object.hasOwn(record, name) ? record[name] : undefined;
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

function checkRenegeRouting(
  name: string,
  row: unknown,
  node: number,
  nodes: number,
): Route | undefined {
  if (row === undefined) return undefined;
  const route = checkRoute(name, row, nodes);
  if (route.routing[node] === 0) return route.exit === 1 ? undefined : route;
  throw new RangeError(
    `${name} leads back to nodes[${node}], the queue just left. For customers who try again later, send them to a node with servers: Infinity, and from there back.`,
  );
}

function checkNextClass(
  name: string,
  next: ClassTraits["nextClass"],
  classNames: readonly string[],
  own: number,
): number[] | undefined {
  if (next === undefined) return undefined;
  if (classNames.length === 0) {
    throw new TypeError(
      `${name} is ${quote(next)}, but the network has no classes. Name them in a node's classes.`,
    );
  }
  const shares = typeof next === "object" ? next : { [checkChoice(name, next, classNames)]: 1 };
  checkOptions(name, shares, classNames);
  const row = classNames.map((to) => checkProbability(`${name}.${to}`, entryOf(shares, to) ?? 0));
  row[own] += checkRemainder(name, row);
  return row.some((share, c) => c !== own && share > 0) ? row : undefined;
}

function checkInitial(
  name: string,
  node: NetworkNode,
  className: string | undefined,
): number | undefined {
  const given = node.initialCustomers;
  const ofNode = isRecord(given) ? entryOf(given, className) : given;
  const ofClass = entryOf(node.classes, className)?.initialCustomers;
  const names = [
    `${name}.initialCustomers${isRecord(given) ? `.${className}` : ""}`,
    `${name}.classes.${className}.initialCustomers`,
  ];
  if (ofClass === undefined) {
    return ofNode === undefined
      ? undefined
      : checkWholeUpTo(names[0], ofNode, 0, MOST_PRESENT) || undefined;
  }
  if (isRecord(given) && ofNode !== undefined)
    throw new TypeError(`${names.join(" and ")} are both given; give one.`);
  return checkWholeUpTo(names[1], ofClass, 0, MOST_PRESENT) || undefined;
}

type Behaviour = Omit<CheckedTraits, "visits" | keyof CheckedRow>;

/** The traits of class `c` at node `i`, each named in errors by where it was written. */
function checkTraits(
  nodes: readonly NetworkNode[],
  i: number,
  classNames: readonly string[],
  c: number,
): Behaviour {
  const [name, node] = [`nodes[${i}]`, nodes[i]];
  const own = entryOf(node.classes, classNames[c]) ?? {};
  const trait = <Key extends keyof ClassTraits>(key: Key): [string, ClassTraits[Key]] =>
    own[key] === undefined
      ? [`${name}.${key}`, (node as ClassTraits)[key]]
      : [`${name}.classes.${classNames[c]}.${key}`, own[key]];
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
    initialCustomers: checkInitial(name, node, classNames[c]),
    renegeRouting: checkRenegeRouting(...trait("renegeRouting"), i, nodes.length),
    nextClass: checkNextClass(...trait("nextClass"), classNames, c),
  };
}

/** For each node, the traits of each class. */
export function checkClasses(network: Network, classNames: readonly string[]): CheckedTraits[][] {
  const byClass = Array.from({ length: Math.max(1, classNames.length) }, (_, c) =>
    network.nodes.map((_, i) => checkTraits(network.nodes, i, classNames, c)),
  );
  const served = byClass.map((all) => all.map(({ service }) => service !== undefined));
  const rows = checkRouting(network, classNames, served);
  const nodes = network.nodes.map((_, i) => ({
    classes: byClass.map((all, c) => ({ ...all[i], ...rows[c][i] })),
  }));
  const routedTo = reachedFrom(nodes, ({ node, classIndex }) => {
    const { arrivals, initialCustomers } = byClass[classIndex][node];
    return arrivals !== undefined || initialCustomers !== undefined;
  });
  return nodes.map(({ classes }, i) =>
    classes.map((traits, c) => {
      const { arrivals, service, initialCustomers } = traits;
      const within = routedTo[i][c] || initialCustomers !== undefined;
      if (within || (arrivals !== undefined && !("serviceTimes" in arrivals))) {
        const whose = c < classNames.length ? ` for the class ${quote(classNames[c])}` : "";
        checkRandomVariable(`nodes[${i}].service${whose}`, service);
      }
      return { ...traits, visits: within || arrivals !== undefined };
    }),
  );
}

/** The classes are those named in `classes` or, if there are none, in `initialCustomers`. */
export function checkClassNames(nodes: readonly NetworkNode[]): string[] {
  const listed = nodes.flatMap(({ classes = {} }, i) => {
    if (!isRecord(classes)) {
      throw new TypeError(
        `nodes[${i}].classes is ${quote(classes)}; it must name each class, as in { urgent: { priority: 1 } }.`,
      );
    }
    for (const [name, traits] of Object.entries(classes)) {
      checkOptions(`nodes[${i}].classes.${name}`, traits, [...TRAITS, "priority"]);
    }
    return Object.keys(classes);
  });
  const placed = nodes.flatMap(({ initialCustomers }) =>
    isRecord(initialCustomers) ? Object.keys(initialCustomers) : [],
  );
  const names = [...new Set(listed.length > 0 ? listed : placed)];
  if (names.length === 0) return names;
  nodes.forEach(({ arrivals, initialCustomers = {} }, i) => {
    if (arrivals !== undefined) {
      throw new TypeError(
        `nodes[${i}].arrivals belong to no class; move them inside nodes[${i}].classes.`,
      );
    }
    if (typeof initialCustomers === "number" && initialCustomers !== 0) {
      throw new TypeError(
        `nodes[${i}].initialCustomers belong to no class; write ${quote({ [names[0]]: initialCustomers })}.`,
      );
    }
    if (initialCustomers !== 0)
      checkOptions(`nodes[${i}].initialCustomers`, initialCustomers, names);
  });
  return names;
}
