import { prioritiesAt } from "../../network/conflicts.js";
import type { CheckedNode } from "../../network/description.js";
import type { Calendar } from "./calendar.js";
import type { Context } from "./context.js";
import type { Customer, Standing } from "./customer.js";
import { roomFor, type WaitingRoom } from "./disciplines.js";
import type { LengthHistogram } from "./length-histogram.js";
import { CustomerList } from "./list.js";
import { Pace } from "./pace.js";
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
  /** The most who may be present now. */
  capacity: number;
  /** Its own blocked customers. */
  readonly blocked: Customer<Class>[] = [];
  /** Customers blocked anywhere for want of a place here, in the order it happened. */
  readonly claimants = new CustomerList<Customer<Class>>();
  /** The distinct priorities, highest first. */
  readonly priorities: number[];
  histogram: LengthHistogram | undefined = undefined;
  protected readonly calendar: Calendar;
  readonly pushesOut: boolean;
  protected readonly room: WaitingRoom;
  protected readonly servers: ServerPool | undefined;
  protected readonly pace: Pace | undefined;
  private readonly speeds: readonly number[] | undefined;
  private readonly inService: InService | undefined;
  private readonly preemptive: boolean;
  private readonly pushesOutOfService: boolean;
  private readonly followsServices: boolean;

  constructor(
    readonly index: number,
    readonly node: CheckedNode,
    context: Context,
  ) {
    const { speeds, discipline, breakdowns } = node;
    this.calendar = context.calendar;
    this.onDuty = this.serversToCome = node.mostServers;
    this.capacity = node.capacity;
    this.speeds = speeds;
    this.priorities = prioritiesAt(node);
    const levels = this.priorities.length;
    this.preemptive = node.preemptive && levels > 1;
    this.pushesOut = node.pushOut === true && levels > 1;
    this.pushesOutOfService =
      this.pushesOut && (node.preemptive || node.capacity === node.mostServers);
    const interrupts =
      this.preemptive ||
      this.pushesOutOfService ||
      breakdowns !== undefined ||
      (typeof node.servers === "object" && node.shiftEnd === "interrupt");
    this.room =
      levels > 1 || interrupts
        ? new PriorityRoom(levels, discipline, context.choices)
        : roomFor(discipline, context.choices);
    const sharing = discipline === "sharing";
    this.inService = interrupts && !sharing ? new InService(levels) : undefined;
    const apart =
      (speeds ?? breakdowns ?? node.serviceBatch) !== undefined || context.numbersServers;
    const numbered = apart && !node.queuePerServer;
    this.servers = numbered ? new ServerPool(speeds) : undefined;
    this.pace = sharing || node.speedUp ? new Pace(this.calendar) : undefined;
    this.followsServices = interrupts || apart || this.pace !== undefined;
  }

  clear(): void {
    this.present = this.busy = this.impatient = 0;
    while (this.blocked.length > 0) this.blocked.pop();
    this.claimants.clear();
    this.room.clear();
    this.servers?.clear();
    this.inService?.clear();
    this.pace?.clear();
  }

  /** Takes in a customer for whom there is room. */
  join(customer: Customer): void {
    if (this.histogram !== undefined) this.histogram.note();
    this.present++;
    this.seat(customer);
    if (this.pace !== undefined) this.changePace();
  }

  /** Marks the end of a service. The customer keeps its server until it leaves. */
  finish(customer: Customer): void {
    if (!this.followsServices) return;
    this.inService?.remove(customer);
    this.pace?.finish(customer);
  }

  /** Lets a served customer go, and gives its server to the next. */
  leave(customer: Customer): void {
    if (this.histogram !== undefined) this.histogram.note();
    this.present--;
    this.busy--;
    this.handOver(customer.server);
    if (this.pace !== undefined) this.changePace();
  }

  /** Lets go a customer whose patience has run out. */
  renege(customer: Customer): void {
    if (this.histogram !== undefined) this.histogram.note();
    this.present--;
    this.impatient--;
    customer.waited += this.calendar.now - customer.since;
    this.withdraw(customer);
    if (this.pace !== undefined) this.changePace();
  }

  /** The customer, if any, whose place a newcomer of this level may take. Only if it `pushesOut`. */
  victimOf(level: number): Customer | undefined {
    const waiting = (this.room as PriorityRoom).hindmost(level);
    return waiting ?? (this.pushesOutOfService ? this.weakerThan(level) : undefined);
  }

  /** Lets go a customer who is pushed out. Its server, if it had one, is left for the newcomer. */
  evict(customer: Customer): void {
    this.histogram?.note();
    this.present--;
    if (customer.state === "serving") return this.stop(customer);
    this.endWait(customer);
    this.room.remove(customer);
  }

  /** Brings the `waited` of those in service up to now, at a node where it grows. */
  updateWaits?(): void;

  /**
   * The time that the average server has spent serving since this was last asked, at a node where
   * that does not follow from the customers' time in service.
   */
  takeUtilisation?(): number | undefined;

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
    if (this.servers !== undefined) this.freeServer(server);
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
    this.endWait(customer);
    this.start(customer);
  }

  protected start(customer: Customer): void {
    const { calendar } = this;
    const { timer } = customer;
    this.busy++;
    customer.state = "serving";
    if (customer.startedAt === Infinity) customer.startedAt = calendar.now;
    timer.kind = SERVICE_END;
    if (this.followsServices) return this.follow(customer);
    timer.due = calendar.now + customer.work;
    calendar.add(timer);
  }

  protected takeServer(customer: Customer): void {
    if (this.servers !== undefined) customer.server = this.servers.take();
  }

  protected freeServer(server: number): void {
    this.servers?.give(server);
  }

  protected speedFactor(): number {
    return this.present === 0 ? 1 : (this.node.speedUp?.(this.present) ?? 1);
  }

  protected changePace(): void {
    this.pace?.setRate(this.speedFactor());
  }

  protected endsNow(customer: Customer): boolean {
    return this.pace?.endsNow(customer) ?? customer.timer.due === this.calendar.now;
  }

  /** Takes a customer out of service before its end, with the work that remains. */
  protected stop(customer: Customer): void {
    const { calendar, pace } = this;
    const left = pace?.stop(customer) ?? customer.timer.due - calendar.now;
    if (pace === undefined) calendar.cancel(customer.timer);
    customer.work = left * (this.speeds?.[customer.server] ?? 1);
    this.inService?.remove(customer);
    this.busy--;
    this.freeServer(customer.server);
  }

  /** The part of starting a service that most nodes do without. */
  private follow(customer: Customer): void {
    const { calendar, pace } = this;
    this.inService?.add(customer);
    this.takeServer(customer);
    const duration = customer.work / (this.speeds?.[customer.server] ?? 1);
    if (pace !== undefined) return pace.add(customer, duration);
    customer.timer.due = calendar.now + duration;
    calendar.add(customer.timer);
  }

  private endWait(customer: Customer): void {
    customer.waited += this.calendar.now - customer.since;
    if (customer.profile.patience !== undefined) this.endPatience(customer.timer);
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

  /** The first to be interrupted for this level. A service that ends at this very time is left to end. */
  private weakerThan(level: number): Customer | undefined {
    const weakest = this.inService?.weakest();
    return weakest && weakest.profile.level > level && !this.endsNow(weakest) ? weakest : undefined;
  }

  private displaceFor(customer: Customer): void {
    const weakest = this.weakerThan(customer.profile.level);
    if (weakest !== undefined) this.interrupt(weakest);
  }

  private interrupt(customer: Customer): void {
    this.stop(customer);
    this.wait(customer);
    this.room.add(customer);
  }
}
