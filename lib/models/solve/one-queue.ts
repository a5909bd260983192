/** The formulas for a network that is one queue, with Poisson arrivals who are served once. */
import type { CheckedNetwork } from "../../network/description.js";
import type { NodeMeasures } from "../../network/measures.js";
import { stepsAfterService } from "../../network/paths.js";
import { sum } from "../../numerics/sum.js";
import { quote } from "../../support/checks.js";
import { LimitError } from "../../support/limit-error.js";
import { grouped } from "../../support/number-text.js";
import { mg1k, type Mg1kQueue } from "../mg1k/mg1k.js";
import { mmc } from "../mmc/mmc.js";
import {
  allowOnly,
  checkBlindOrder,
  type Field,
  isExponential,
  notExponential,
  Obstacle,
  poissonRate,
  serversOf,
  serviceOf,
  type Visit,
  visitsOf,
} from "./fields.js";
import { type Answer, checkStable, type PlainFlows, recordsOf, timeInNetwork } from "./solution.js";

const ROOMS = [100, 1000, 10_000, 100_000];

function visitsToOneQueue(network: CheckedNetwork, allowed: readonly Field[]): Visit[] {
  const { length } = network.nodes;
  if (length > 1) throw new Obstacle(`the network has ${grouped(length)} nodes, not one`);
  allowOnly(network, allowed);
  const visits = visitsOf(network);
  if (visits.some((visit) => stepsAfterService(network.nodes, visit).length > 0)) {
    throw new Obstacle("nodes[0] sends customers back to itself");
  }
  checkBlindOrder(network, 0);
  return visits;
}

function onlyVisit(network: CheckedNetwork, allowed: readonly Field[]): Visit {
  const visits = visitsToOneQueue(network, allowed);
  if (visits.length === 1) return visits[0];
  throw new Obstacle(`nodes[0] has ${visits.length} classes, not one`);
}

function speedOfOneServer(network: CheckedNetwork): number {
  const { servers, speed } = serversOf(network, 0);
  if (servers === 1) return speed;
  throw new Obstacle(`nodes[0] has ${quote(servers)} servers, not one`);
}

/** The order of service changes no mean, but it does change who starts in time. */
function withinIfKnown({ nodes: [node] }: CheckedNetwork, within?: number): number | undefined {
  const inOrder = node.discipline === "fifo" || node.capacity === node.mostServers;
  return inOrder || within === 0 ? within : undefined;
}

function answerOf({ classNames }: CheckedNetwork, visit: Visit, record: NodeMeasures): Answer {
  const { utilisation, blocked, classes, ...own } = record;
  const named = classNames.length > 0 ? { [classNames[visit.classIndex]]: own } : classes;
  return {
    nodes: [{ ...own, utilisation, blocked, classes: named }],
    responseTime: record.responseTime,
  };
}

/** The service level of M/G/1 is that of M/G/1/K, to rounding, once K is so large that none is lost. */
function serviceLevelOf(visit: Visit, speed: number, within: number): number | undefined {
  const [arrivalRate, service] = [poissonRate(visit) / speed, serviceOf(visit)];
  const withRoom = (capacity: number): Mg1kQueue => mg1k({ arrivalRate, service, capacity });
  if (service.kind !== "erlang" && service.kind !== "constant") return undefined;
  const capacity = ROOMS.find((room) => withRoom(room).lossProbability() < 1e-20);
  try {
    return capacity && withRoom(capacity).measures({ within: within * speed }).serviceLevel;
  } catch (error) {
    if (error instanceof LimitError) return undefined;
    throw error;
  }
}

/**
 * M/G/1. An arrival waits for the work that remains of the service under way, whose mean is the sum
 * of λ E[S²] / 2. With priorities this is Cobham's formula, and with pre-emption the lower
 * priorities leave no such work, but higher ones interrupt the service too.
 */
export function pollaczekKhinchine(network: CheckedNetwork, within: number | undefined): Answer {
  const visits = visitsToOneQueue(network, []);
  const speed = speedOfOneServer(network);
  const { capacity, preemptive } = network.nodes[0];
  if (capacity < Infinity) throw new Obstacle(`nodes[0] has room for only ${grouped(capacity)}`);
  const classes = visits.map((visit) => {
    const [rate, { mean, variance }] = [poissonRate(visit), serviceOf(visit)];
    if (!(variance >= 0 && variance < Infinity)) {
      throw new Obstacle(`${visit.name("service")} has the variance ${quote(variance)}`);
    }
    const remaining = (rate * (variance + mean ** 2)) / (2 * speed ** 2);
    return { rate, load: (rate * mean) / speed, remaining, priority: visit.traits.priority };
  });
  const loadOf = (some: typeof classes): number => sum(some.map(({ load }) => load));
  checkStable(0, loadOf(classes));
  const limit = visits.length === 1 ? withinIfKnown(network, within) : undefined;
  const level = limit ? serviceLevelOf(visits[0], speed, limit) : undefined;
  const flows = classes.map(({ rate, load, priority }): PlainFlows => {
    const higher = loadOf(classes.filter((other) => other.priority < priority));
    const noLower = classes.filter((other) => other.priority <= priority);
    const ahead = preemptive ? noLower : classes;
    const wait =
      sum(ahead.map(({ remaining }) => remaining)) / ((1 - higher) * (1 - loadOf(noLower)));
    return {
      served: rate,
      serving: load,
      waiting: rate * wait + (preemptive ? (load * higher) / (1 - higher) : 0),
      delayed: rate * loadOf(ahead),
      prompt: within === 0 ? rate * (1 - loadOf(ahead)) : level && rate * level,
    };
  });
  const nodes = recordsOf(
    network,
    visits,
    flows.map((flow) => [flow]),
    within,
  );
  return { nodes, responseTime: timeInNetwork(nodes[0].length, nodes[0].throughput) };
}

/** M/M/c with limited room or impatience, and Erlang's loss system, which takes any service time. */
export function birthAndDeath(network: CheckedNetwork, within: number | undefined): Answer {
  const visit = onlyVisit(network, ["patience"]);
  const { servers, speed } = serversOf(network, 0);
  const { capacity } = network.nodes[0];
  const [arrivalRate, service] = [poissonRate(visit), serviceOf(visit)];
  const patience = capacity > servers ? visit.traits.patience : undefined;
  if ((capacity > servers || service.mean === 0) && !isExponential(service)) {
    throw notExponential(visit.name("service"), service);
  }
  if (patience && !isExponential(patience)) throw notExponential(visit.name("patience"), patience);
  if (servers === Infinity) throw new Obstacle("nodes[0] has unlimited servers");
  const serviceRate = speed / service.mean;
  const patienceRate = patience ? 1 / patience.mean : 0;
  const queue = mmc({ arrivalRate, serviceRate, servers, capacity, patienceRate });
  return answerOf(network, visit, queue.measures({ within: withinIfKnown(network, within) }));
}

/** M/G/1/K, from the chain of the numbers that departures leave behind. */
export function embeddedChain(network: CheckedNetwork, within: number | undefined): Answer {
  const visit = onlyVisit(network, []);
  const speed = speedOfOneServer(network);
  const { capacity } = network.nodes[0];
  if (capacity === Infinity) throw new Obstacle("nodes[0] has unlimited room");
  // The queue is solved on a clock that runs `speed` times as fast, on which work is time.
  const arrivalRate = poissonRate(visit) / speed;
  const limit = withinIfKnown(network, within);
  const queue = mg1k({ arrivalRate, service: serviceOf(visit), capacity });
  const record = queue.measures({ within: limit && limit * speed });
  return answerOf(network, visit, {
    ...record,
    throughput: record.throughput * speed,
    wait: record.wait / speed,
    responseTime: record.responseTime / speed,
  });
}
