import type { Calendar } from "./calendar.js";
import type { Customer } from "./customer.js";
import { Heap } from "./heap.js";
import { Timer } from "./timer.js";

/**
 * The services of a node whose speed changes while they run. All advance at the same rate, so they
 * end in the order of a clock that runs at that rate (the virtual time of fair queueing). Each is
 * due on that clock, and only the first is in the calendar: a change of speed moves one timer.
 */
export class Pace {
  private readonly services = new Heap<Customer>();
  private readonly timer = new Timer<Customer | undefined>(undefined);
  private rate = NaN;
  /** The clock's reading at the time `since`. */
  private reading = NaN;
  private since = NaN;
  private tickets = 0;

  constructor(private readonly calendar: Calendar) {}

  clear(): void {
    this.services.clear();
    this.timer.owner = undefined;
    this.rate = this.reading = this.since = this.tickets = 0;
  }

  setRate(rate: number): void {
    if (rate === this.rate) return;
    this.advance();
    this.rate = rate;
    this.book();
  }

  /** Starts a service that would take `duration` at a rate of 1. */
  add({ timer }: Customer, duration: number): void {
    this.advance();
    // Starting again from 0 keeps the clock's digits.
    if (this.services.size === 0) this.reading = 0;
    timer.due = this.reading + duration;
    timer.ticket = this.tickets++;
    this.services.add(timer);
    if (this.services.first() === timer) this.book();
  }

  /** Takes off the service that the calendar has just reached. */
  finish(customer: Customer): void {
    this.timer.owner = undefined;
    this.reading = customer.timer.due;
    this.since = this.calendar.now;
    this.services.remove(customer.timer);
    this.book();
  }

  /** Stops a service early, and gives what is left of its duration. */
  stop({ timer }: Customer): number {
    this.advance();
    this.services.remove(timer);
    this.book();
    return Math.max(0, timer.due - this.reading);
  }

  endsNow({ timer }: Customer): boolean {
    const { now, tolerance } = this.calendar;
    this.advance();
    return timer.due - this.reading <= tolerance * now * this.rate;
  }

  private advance(): void {
    const { now } = this.calendar;
    this.reading += this.rate * (now - this.since);
    this.since = now;
  }

  private book(): void {
    const { calendar, timer } = this;
    const first = this.services.first();
    if (timer.owner !== undefined) {
      if (timer.owner === first?.owner && timer.due === calendar.now) return;
      calendar.cancel(timer);
      timer.owner = undefined;
    }
    if (first === undefined) return;
    const left = first.due - this.reading;
    if (left > 0 && this.rate === 0) return;
    timer.owner = first.owner;
    timer.due = calendar.now + (left > 0 ? left / this.rate : 0);
    calendar.add(timer);
  }
}
