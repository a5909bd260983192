import type { Customer, Standing } from "./customer.js";
import type { ServerPool } from "./servers.js";
import { Station } from "./station.js";
import { BATCH_START, Timer } from "./timer.js";

/**
 * A node whose servers take several customers together. Each member has a timer of its own, all
 * due at once, so they move on one by one like any others. `busy` counts members, not servers.
 */
export class BatchStation<Class extends Standing> extends Station<Class> {
  private readonly size = this.node.serviceBatch as number;
  private readonly timer = new Timer<BatchStation<Class>>(this);
  private booked = false;
  private idle = 0;
  /** For each server: how many of its batch are still here, and how many are in service. */
  private readonly members: number[] = [];
  private readonly unfinished: number[] = [];
  /** Servers who are serving, and their time so spent up to `since`. */
  private serving = 0;
  private servingTime = NaN;
  private since = NaN;

  override clear(): void {
    super.clear();
    this.booked = false;
    this.idle = this.node.mostServers;
    this.serving = this.servingTime = this.since = 0;
    this.resize();
  }

  override finish(customer: Customer): void {
    super.finish(customer);
    if (--this.unfinished[customer.server] > 0) return;
    this.accrue();
    this.serving--;
  }

  override expectsServer(): boolean {
    return this.idle > 0 && this.busy < this.present;
  }

  override takeUtilisation(): number | undefined {
    this.accrue();
    const { servingTime, onDuty } = this;
    this.servingTime = 0;
    return onDuty < Infinity ? servingTime / onDuty : undefined;
  }

  /** Called once everything else of this instant has happened. */
  startBatches(): void {
    this.booked = false;
    this.accrue();
    for (; this.expectsServer(); this.idle--, this.serving++) {
      const server = (this.servers as ServerPool).take();
      const count = Math.min(this.size, this.present - this.busy);
      this.members[server] = this.unfinished[server] = count;
      for (let member = 0, work = 0; member < count; member++) {
        const customer = this.room.take() as Customer;
        if (member === 0) work = customer.work;
        customer.work = work;
        customer.server = server;
        this.call(customer);
      }
    }
    this.resize();
  }

  protected override seat(customer: Customer): void {
    this.wait(customer);
    this.room.add(customer);
    this.book();
  }

  protected override handOver(server: number): void {
    if (--this.members[server] === 0) {
      this.freeServer(server);
      this.idle++;
      this.book();
    }
    this.resize();
  }

  protected override takeServer(): void {}

  private book(): void {
    if (this.booked || !this.expectsServer()) return;
    this.booked = true;
    this.timer.kind = BATCH_START;
    this.timer.due = this.calendar.now;
    this.calendar.add(this.timer);
  }

  /** The places that a part batch leaves empty are not waiting places. */
  private resize(): void {
    const { queueCapacity } = this.node;
    if (queueCapacity === undefined) return;
    this.capacity = this.busy + this.idle * this.size + queueCapacity;
  }

  private accrue(): void {
    const { now } = this.calendar;
    this.servingTime += this.serving * (now - this.since);
    this.since = now;
  }
}
