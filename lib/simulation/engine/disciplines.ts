import type { RandomStream } from "../../random/stream.js";
import type { Discipline } from "../../network/description.js";
import type { Customer } from "./customer.js";
import { Heap } from "./heap.js";
import { CustomerList } from "./list.js";
import { Timer } from "./timer.js";

/** Holds those who wait, and decides who is next. A plain list is first in, first out. */
export interface WaitingRoom {
  add(customer: Customer): void;
  take(): Customer | undefined;
  /** The one who would be served last. It stays in the room. */
  hindmost(): Customer | undefined;
  remove(customer: Customer): void;
  clear(): void;
}

class LastInFirstOut extends CustomerList {
  override add(customer: Customer): void {
    this.addFirst(customer);
  }
}

class RandomOrder implements WaitingRoom {
  private readonly customers: Customer[] = [];

  constructor(private readonly stream: RandomStream) {}

  add(customer: Customer): void {
    customer.place = this.customers.push(customer) - 1;
  }

  take(): Customer | undefined {
    const customer = this.hindmost();
    if (customer !== undefined) this.remove(customer);
    return customer;
  }

  hindmost(): Customer | undefined {
    if (this.customers.length === 0) return undefined;
    return this.customers[Math.floor(this.stream.next() * this.customers.length)];
  }

  remove(customer: Customer): void {
    const last = this.customers[this.customers.length - 1];
    last.place = customer.place;
    this.customers[last.place] = last;
    this.customers.pop();
  }

  clear(): void {
    this.customers.length = 0;
  }
}

/** A heap in which each customer is due at its amount of work. */
class ShortestJobFirst implements WaitingRoom {
  private readonly order = new Heap<Customer>();
  private tickets = 0;
  private readonly entries = new Map<Customer, Timer<Customer>>();

  add(customer: Customer): void {
    let entry = this.entries.get(customer);
    if (entry === undefined) this.entries.set(customer, (entry = new Timer(customer)));
    entry.due = customer.work;
    entry.ticket = this.tickets++;
    this.order.add(entry);
  }

  take(): Customer | undefined {
    return this.order.take()?.owner;
  }

  hindmost(): Customer | undefined {
    return this.order.last()?.owner;
  }

  remove(customer: Customer): void {
    this.order.remove(this.entries.get(customer) as Timer<Customer>);
  }

  clear(): void {
    this.order.clear();
  }
}

export function roomFor(discipline: Discipline, stream: RandomStream): WaitingRoom {
  switch (discipline) {
    case "fifo":
    case "sharing":
      return new CustomerList();
    case "lifo":
      return new LastInFirstOut();
    case "random":
      return new RandomOrder(stream);
    case "shortest-job":
      return new ShortestJobFirst();
  }
}
