import type { RandomStream } from "../../random/stream.js";
import type { Discipline } from "../../network/description.js";
import type { Customer } from "./customer.js";
import { roomFor, type WaitingRoom } from "./disciplines.js";
import { CustomerList } from "./list.js";

/** Two rooms for each level of priority: first those who were interrupted, then the rest. */
export class PriorityRoom implements WaitingRoom {
  private readonly rooms: WaitingRoom[] = [];

  constructor(levels: number, discipline: Discipline, stream: RandomStream) {
    for (let level = 0; level < levels; level++) {
      this.rooms.push(roomFor("lifo", stream), roomFor(discipline, stream));
    }
  }

  private roomOf(customer: Customer): WaitingRoom {
    return this.rooms[2 * customer.profile.level + (customer.startedAt === Infinity ? 1 : 0)];
  }

  add(customer: Customer): void {
    this.roomOf(customer).add(customer);
  }

  take(): Customer | undefined {
    for (const room of this.rooms) {
      const customer = room.take();
      if (customer !== undefined) return customer;
    }
    return undefined;
  }

  /** Looks only among the priorities lower than `level`. */
  hindmost(level = -1): Customer | undefined {
    for (let room = this.rooms.length - 1; room >= 2 * (level + 1); room--) {
      const customer = this.rooms[room].hindmost();
      if (customer !== undefined) return customer;
    }
    return undefined;
  }

  remove(customer: Customer): void {
    this.roomOf(customer).remove(customer);
  }

  clear(): void {
    for (const room of this.rooms) room.clear();
  }
}

/** Those in service, by level and order of starting. Only a node that interrupts keeps this. */
export class InService {
  private readonly levels: CustomerList[];

  constructor(levels: number) {
    this.levels = Array.from({ length: levels }, () => new CustomerList());
  }

  add(customer: Customer): void {
    this.levels[customer.profile.level].add(customer);
  }

  remove(customer: Customer): void {
    this.levels[customer.profile.level].remove(customer);
  }

  /** The first to be interrupted: of the lowest priority, the last to have started. */
  weakest(): Customer | undefined {
    for (let level = this.levels.length - 1; level >= 0; level--) {
      const { last } = this.levels[level];
      if (last !== undefined) return last;
    }
    return undefined;
  }

  clear(): void {
    for (const level of this.levels) level.clear();
  }
}
