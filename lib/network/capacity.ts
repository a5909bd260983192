/** The two ways to give the size of a queue, which every model and every node takes. */
import { checkLimit, checkWholeUpTo } from "../support/checks.js";

/** Give one of these. */
export interface Room {
  /** The most who may be present, those in service included. */
  readonly capacity?: number;
  /** The waiting places alone. */
  readonly queueCapacity?: number;
}

/** Refuses a room that is given both ways. `owner` is the model or the node. */
export function checkOneRoom(owner: string, { capacity, queueCapacity }: Room): void {
  if (capacity === undefined || queueCapacity === undefined) return;
  throw new TypeError(
    `${owner} has both capacity (everyone present) and queueCapacity (waiting places); give one.`,
  );
}

/** The most who may be present in a model: Infinity if the room is left out. */
export function checkCapacity(owner: string, room: Room, servers: number, least = 1): number {
  checkOneRoom(owner, room);
  return room.queueCapacity === undefined
    ? checkLimit("capacity", room.capacity, least)
    : servers + checkLimit("queueCapacity", room.queueCapacity);
}

/** The most who may be present in a model with one server, which must be given and at most `limit`. */
export function checkFiniteCapacity(owner: string, room: Room, limit: number): number {
  checkOneRoom(owner, room);
  if (room.queueCapacity !== undefined) {
    return 1 + checkWholeUpTo("queueCapacity", room.queueCapacity, 0, limit - 1);
  }
  if (room.capacity !== undefined) return checkWholeUpTo("capacity", room.capacity, 1, limit);
  throw new TypeError(
    `${owner} needs a finite room, but its capacity is missing; give capacity (everyone present) or queueCapacity (waiting places).`,
  );
}
