import type { CheckedNode } from "../../network/description.js";
import type { Calendar } from "./calendar.js";
import type { Context } from "./context.js";
import type { Customer, Standing } from "./customer.js";
import { roomFor, type WaitingRoom } from "./disciplines.js";
import type { LengthHistogram } from "./length-histogram.js";
import { CustomerList } from "./list.js";
import { InService, PriorityRoom } from "./priorities.js";
import type { Sampler } from "./sampler.js";
import { ServerPool } from "./servers.js";
import { RENEGE, SERVICE_END, type Timer } from "./timer.js";

/**
 * A node with a shared queue: who is served, who waits, and who is next. A part that the node does
 * not need is left undefined.
 */
export class Station<Class extends Standing = Standing> {
  present = 0;
  /** Servers who are serving or hold a blocked customer. */
  busy = 0;
  onDuty = 0;
  /** The most servers who will be on duty from now on. */
  serversToCome = 0;
  /** Waiting customers who may renege. */
  impatient = 0;
  readonly capacity: number;
  /** Its own blocked customers. */
  readonly blocked: Customer<Class>[] = [];
  /** Customers blocked anywhere for want of a place here, in the order it happened. */
  readonly claimants = new CustomerList<Customer<Class>>();
  /** The distinct priorities, highest first. */
  readonly priorities: number[];
  histogram: LengthHistogram | undefined = undefined;
  protected readonly calendar: Calendar;
  private readonly room: WaitingRoom;
  private readonly speeds: readonly number[] | undefined;
  private readonly servers: ServerPool | undefined;
  private readonly inService: InService | undefined;
  private readonly preemptive: boolean;
  private readonly followsServices: boolean;

  constructor(
    readonly index: number,
    readonly node: CheckedNode,
    context: Context,
  ) {
    const { speeds, discipline } = node;
    this.calendar = context.calendar;
    this.onDuty = this.serversToCome = node.mostServers;
    this.capacity = node.capacity;
    this.speeds = speeds;
    const visitors = node.classes.filter((traits) => traits.visits);
    this.priorities = [...new Set(visitors.map((traits) => traits.priority))].sort((a, b) => a - b);
    const levels = this.priorities.length;
    this.preemptive = node.preemptive && levels > 1;
    const interrupts =
      this.preemptive || (typeof node.servers === "object" && node.shiftEnd === "interrupt");
    this.room =
      levels > 1 || interrupts
        ? new PriorityRoom(levels, discipline, context.choices)
        : roomFor(discipline, context.choices);
    this.inService = interrupts ? new InService(levels) : undefined;
    const numbered = (speeds !== undefined || context.numbersServers) && !node.queuePerServer;
    this.servers = numbered ? new ServerPool(speeds) : undefined;
    this.followsServices = interrupts || numbered || speeds !== undefined;
  }

  clear(): void {
    this.present = this.busy = this.impatient = 0;
    while (this.blocked.length > 0) this.blocked.pop();
    this.claimants.clear();
    this.room.clear();
    this.servers?.clear();
    this.inService?.clear();
  }

  /** Takes in a customer for whom there is room. */
  join(customer: Customer): void {
    if (this.histogram !== undefined) this.histogram.note();
    this.present++;
    this.seat(customer);
  }

  /** Marks the end of a service. The customer keeps its server until it leaves. */
  finish(customer: Customer): void {
    this.inService?.remove(customer);
  }

  /** Lets a served customer go, and gives its server to the next. */
  leave(customer: Customer): void {
    if (this.histogram !== undefined) this.histogram.note();
    this.present--;
    this.busy--;
    this.handOver(customer.server);
  }

  /** Lets go a customer whose patience has run out. */
  renege(customer: Customer): void {
    if (this.histogram !== undefined) this.histogram.note();
    this.present--;
    this.impatient--;
    customer.waited += this.calendar.now - customer.since;
    this.withdraw(customer);
  }

  /** Starts as many services as the servers on duty allow. */
  fill(): void {
    while (this.busy < this.onDuty && this.busy < this.present) {
      this.call(this.room.take() as Customer);
    }
  }

  /** Interrupts services until no more are busy than are on duty, or only the blocked remain. */
  shed(): void {
    while (this.busy > this.onDuty) {
      const weakest = this.inService?.weakest();
      if (weakest === undefined) return;
      this.interrupt(weakest);
    }
  }

  /** Whether someone now waiting will be served without anyone having to leave first. */
  expectsServer(): boolean {
    return this.busy < this.present && this.busy < this.serversToCome;
  }

  protected seat(customer: Customer): void {
    if (this.preemptive && this.busy === this.onDuty) this.displaceFor(customer);
    if (this.busy < this.onDuty) {
      this.start(customer);
    } else {
      this.wait(customer);
      this.room.add(customer);
    }
  }

  protected handOver(server: number): void {
    if (this.servers !== undefined) this.servers.give(server);
    if (this.busy < this.onDuty && this.busy < this.present)
      this.call(this.room.take() as Customer);
  }

  protected withdraw(customer: Customer): void {
    this.room.remove(customer);
  }

  protected wait(customer: Customer): void {
    const { patience } = customer.profile;
    customer.state = "waiting";
    customer.since = this.calendar.now;
    if (patience !== undefined) this.startPatience(customer.timer, patience);
  }

  /** Ends a customer's wait and starts its service. */
  protected call(customer: Customer): void {
    customer.waited += this.calendar.now - customer.since;
    if (customer.profile.patience !== undefined) this.endPatience(customer.timer);
    this.start(customer);
  }

  protected start(customer: Customer): void {
    const { calendar } = this;
    const { timer } = customer;
    this.busy++;
    customer.state = "serving";
    if (customer.startedAt === Infinity) customer.startedAt = calendar.now;
    timer.kind = SERVICE_END;
    timer.due = calendar.now + customer.work;
    if (this.followsServices) this.follow(customer);
    calendar.add(timer);
  }

  /** The part of starting a service that most nodes do without. */
  private follow(customer: Customer): void {
    const { servers, speeds } = this;
    this.inService?.add(customer);
    if (servers !== undefined) customer.server = servers.take();
    if (speeds === undefined) return;
    customer.timer.due = this.calendar.now + customer.work / speeds[customer.server];
  }

  private startPatience(timer: Timer, patience: Sampler): void {
    this.impatient++;
    timer.kind = RENEGE;
    timer.due = this.calendar.now + patience.draw();
    this.calendar.add(timer);
  }

  private endPatience(timer: Timer): void {
    this.impatient--;
    this.calendar.cancel(timer);
  }

  /** A service that ends at this very time is left to end. */
  private displaceFor(customer: Customer): void {
    const weakest = this.inService?.weakest();
    if (weakest === undefined || weakest.timer.due === this.calendar.now) return;
    if (weakest.profile.level > customer.profile.level) this.interrupt(weakest);
  }

  private interrupt(customer: Customer): void {
    const speed = this.speeds?.[customer.server] ?? 1;
    customer.work = (customer.timer.due - this.calendar.now) * speed;
    this.calendar.cancel(customer.timer);
    this.finish(customer);
    this.busy--;
    this.servers?.give(customer.server);
    this.wait(customer);
    this.room.add(customer);
  }
}
