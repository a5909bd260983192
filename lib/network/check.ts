import { max, sum } from "d3-array";
import {
  checkChoice,
  checkLimit,
  checkOptions,
  checkPositive,
  checkWhole,
  quote,
  checkWholeUpTo,
} from "../support/checks.js";
import { checkStepTable } from "../numerics/step-table.js";
import { checkRandomVariable } from "../random/variable.js";
import { checkGap } from "./arrivals-check.js";
import { checkOneRoom } from "./capacity.js";
import { checkConflicts } from "./conflicts.js";
import { MOST_FAILING_SERVERS, MOST_NODES, MOST_PRESENT } from "./limits.js";
import type {
  CheckedNetwork,
  CheckedNode,
  CheckedTraits,
  Network,
  NetworkNode,
} from "./description.js";
import { checkClasses, checkClassNames, TRAITS } from "./traits-check.js";
import { unusedOptions } from "./unused.js";

const NODE_OPTIONS = [
  ...TRAITS,
  ...["servers", "shiftEnd", "queueCapacity", "capacity", "speeds", "speedUp", "discipline"],
  ...["queuePerServer", "classes", "preemptive", "pushOut", "breakdowns", "serviceBatch"],
];
const DISCIPLINES = ["fifo", "lifo", "random", "shortest-job", "sharing"] as const;

export function checkFlag(name: string, value: unknown = false): boolean {
  if (typeof value === "boolean") return value;
  throw new TypeError(`${name} is ${quote(value)}; it must be true or false.`);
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

function checkCapacity(
  name: string,
  node: NetworkNode,
  mostServers: number,
  serviceBatch: number,
): Pick<CheckedNode, "capacity" | "queueCapacity"> {
  checkOneRoom(name, node);
  if (node.capacity !== undefined) {
    const least = node.discipline === "sharing" ? 1 : mostServers;
    return { capacity: checkLimit(`${name}.capacity`, node.capacity, least) };
  }
  const places = checkLimit(`${name}.queueCapacity`, node.queueCapacity);
  const capacity = mostServers * serviceBatch + places;
  return { capacity, queueCapacity: serviceBatch > 1 && capacity < Infinity ? places : undefined };
}

function checkLines(
  name: string,
  lines: NetworkNode["queuePerServer"],
): CheckedNode["queuePerServer"] {
  if (lines === undefined) return undefined;
  checkOptions(name, lines, ["join", "jockeying"]);
  const { join = "shortest", jockeying } = lines;
  return {
    join: checkChoice(`${name}.join`, join, ["shortest", "random"]),
    jockeying: checkFlag(`${name}.jockeying`, jockeying),
  };
}

function checkSpeedUp(name: string, speedUp: NetworkNode["speedUp"]): CheckedNode["speedUp"] {
  if (speedUp === undefined) return undefined;
  if (typeof speedUp !== "function") {
    throw new TypeError(
      `${name} is ${quote(speedUp)}; it must be a function from the number present to a factor of speed.`,
    );
  }
  return (present) => {
    const factor = speedUp(present);
    const valid = typeof factor === "number" && factor > 0 && factor < Infinity;
    return valid ? factor : checkPositive(`${name}(${present})`, factor);
  };
}

function checkBreakdowns(
  name: string,
  { breakdowns, servers }: NetworkNode,
): CheckedNode["breakdowns"] {
  if (breakdowns === undefined) return undefined;
  checkOptions(`${name}.breakdowns`, breakdowns, ["uptime", "repair"]);
  if (Number.isFinite(servers)) {
    checkWholeUpTo(`${name}.servers, with breakdowns,`, servers, 1, MOST_FAILING_SERVERS);
  }
  return {
    uptime: checkGap(`${name}.breakdowns.uptime`, breakdowns.uptime),
    repair: checkRandomVariable(`${name}.breakdowns.repair`, breakdowns.repair),
  };
}

/** No service has begun when they are placed, so a batch's places are all there for them. */
function checkInitialRoom(name: string, { classes, capacity }: CheckedNode): void {
  const initial = sum(classes, (traits) => traits.initialCustomers);
  if (initial <= capacity) return;
  throw new RangeError(`${name} has ${initial} initialCustomers, but room for only ${capacity}.`);
}

function checkNode(name: string, node: NetworkNode, classes: CheckedTraits[]): CheckedNode {
  const { shiftEnd = "interrupt", discipline = "fifo", serviceBatch = 1 } = node;
  const staff = checkServers(name, node);
  checkWholeUpTo(`${name}.serviceBatch`, serviceBatch, 1, MOST_PRESENT);
  // The fingerprint of stored parts depends on this order, and on an unused option being undefined.
  const checked: CheckedNode = {
    ...staff,
    shiftEnd: checkChoice(`${name}.shiftEnd`, shiftEnd, ["interrupt", "finish"]),
    ...checkCapacity(name, node, staff.mostServers, serviceBatch),
    discipline: checkChoice(`${name}.discipline`, discipline, DISCIPLINES),
    preemptive: checkFlag(`${name}.preemptive`, node.preemptive),
    classes,
    queuePerServer: checkLines(`${name}.queuePerServer`, node.queuePerServer),
    speedUp: checkSpeedUp(`${name}.speedUp`, node.speedUp),
    breakdowns: checkBreakdowns(name, node),
    serviceBatch: serviceBatch > 1 ? serviceBatch : undefined,
    pushOut: checkFlag(`${name}.pushOut`, node.pushOut) || undefined,
  };
  checkConflicts(name, checked);
  checkInitialRoom(name, checked);
  return checked;
}

/** Refuses a faulty description, naming the place, and fills in the defaults of a sound one. */
export function checkNetwork(network: Network): CheckedNetwork {
  checkOptions("A network", network, ["nodes", "routing"]);
  const { nodes } = network;
  if (!Array.isArray(nodes)) throw new TypeError(`nodes is ${quote(nodes)}; it must be a list.`);
  checkWholeUpTo("The number of nodes", nodes.length, 1, MOST_NODES);
  for (const [i, node] of nodes.entries()) checkOptions(`nodes[${i}]`, node, NODE_OPTIONS);
  const classNames = checkClassNames(nodes);
  const classes = checkClasses(network, classNames);
  const checked = nodes.map((node, i) => checkNode(`nodes[${i}]`, node, classes[i]));
  return { classNames, nodes: checked, warnings: unusedOptions(nodes, checked, classNames) };
}
