/** One node of a product-form network, and whether it qualifies. */
import type { CheckedNetwork } from "../../network/description.js";
import { stepsAfterService } from "../../network/paths.js";
import { grouped } from "../../support/number-text.js";
import {
  checkBlindOrder,
  isExponential,
  notExponential,
  Obstacle,
  serversOf,
  serviceOf,
  type Visit,
} from "./fields.js";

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

/** Whether customers pass through without affecting each other. */
export function isDelay({ servers, speedUp }: Station): boolean {
  return servers === Infinity && !speedUp;
}

/** Work done per unit of time. */
export function rateOf({ servers, speedUp }: Station, present: number): number {
  return Math.min(present, servers) * (speedUp?.(present) ?? 1);
}
