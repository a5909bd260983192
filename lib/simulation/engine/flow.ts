import type { Calendar } from "./calendar.js";
import type { Context } from "./context.js";
import type { Customer, Origin } from "./customer.js";
import { isDeadlocked } from "./knot.js";
import type { Observer } from "./observer.js";
import { CustomerPool } from "./pool.js";
import type { Profile } from "./profile.js";
import type { Station } from "./station.js";
import type { Ending } from "./tally.js";

/** Moves customers into the network, between its nodes and out, and blocks those who cannot move. */
export class Flow {
  readonly pool = new CustomerPool();
  readonly observers: Observer[] = [];
  /** Customers who have left the network, served or not. */
  departures = 0;
  deadlockedAt = Infinity;
  private readonly calendar: Calendar;

  constructor(private readonly context: Context) {
    this.calendar = context.calendar;
  }

  clear(): void {
    this.pool.clear();
    this.departures = 0;
    this.deadlockedAt = Infinity;
  }

  /** One arrival from outside. Its `work` is drawn unless the source gives it. */
  enter(source: Origin<Profile>, work?: number): void {
    const { profile } = source;
    const { station, baulking } = profile;
    const customer = this.pool.take(source);
    this.beginVisit(customer, profile, true);
    if (station.present >= station.capacity) return this.exit(customer, "lost");
    if (baulking !== undefined && this.happens(baulking(station.present))) {
      return this.exit(customer, "baulked");
    }
    customer.work = work ?? profile.service.draw();
    station.join(customer);
  }

  endService(customer: Customer<Profile>): void {
    const { station } = customer.profile;
    const destination = customer.profile.route(this.context.choices);
    station.finish(customer);
    if (destination === undefined) {
      station.leave(customer);
      this.exit(customer, "served");
    } else if (!this.sendOn(customer, destination)) return;
    if (station.claimants.size > 0) this.offerPlace(station);
  }

  renege(customer: Customer<Profile>): void {
    const { station } = customer.profile;
    station.renege(customer);
    this.exit(customer, "reneged");
    this.offerPlace(station);
  }

  /** A new knot must pass through a node that has just changed. */
  lookForDeadlock(station: Station<Profile>): void {
    if (this.deadlockedAt === Infinity && isDeadlocked(station)) {
      this.deadlockedAt = this.calendar.now;
    }
  }

  private happens(probability: number): boolean {
    return probability > 0 && this.context.choices.next() < probability;
  }

  /** Moves a served customer to its next node, or blocks it and returns false. */
  private sendOn(customer: Customer<Profile>, destination: Profile): boolean {
    const hasRoom = destination.station.present < destination.station.capacity;
    customer.destination = destination;
    customer.since = this.calendar.now;
    if (hasRoom) this.move(customer);
    else this.block(customer);
    return hasRoom;
  }

  private beginVisit(customer: Customer<Profile>, profile: Profile, outside: boolean): void {
    customer.profile = profile;
    customer.destination = undefined;
    customer.arrivedAt = this.calendar.now;
    customer.startedAt = Infinity;
    customer.waited = 0;
    profile.tally.arrive(outside);
    if (this.observers.length > 0) this.tellArrival(customer, outside);
  }

  private endVisit(customer: Customer<Profile>, ending: Ending): void {
    customer.profile.tally.end(customer, ending, this.calendar.now, this.context.within);
    if (this.observers.length > 0) this.tellEnding(customer, ending);
  }

  private tellArrival(customer: Customer<Profile>, outside: boolean): void {
    for (const observer of this.observers) observer.arrived(customer, outside);
  }

  private tellEnding(customer: Customer<Profile>, ending: Ending): void {
    for (const observer of this.observers) observer.ended(customer, ending);
  }

  private exit(customer: Customer<Profile>, ending: Ending): void {
    this.endVisit(customer, ending);
    this.departures++;
    customer.source.population?.sendAway();
    this.pool.give(customer);
  }

  private move(customer: Customer<Profile>): void {
    const destination = customer.destination as Profile;
    customer.profile.station.leave(customer);
    this.endVisit(customer, "served");
    this.beginVisit(customer, destination, false);
    customer.work = destination.service.draw();
    destination.station.join(customer);
  }

  private block(customer: Customer<Profile>): void {
    const { station } = customer.profile;
    customer.state = "blocked";
    customer.place = station.blocked.push(customer) - 1;
    (customer.destination as Profile).station.claimants.add(customer);
    this.lookForDeadlock(station);
  }

  /** Each customer who takes a free place leaves one behind, and that is offered in turn. */
  private offerPlace(station: Station<Profile>): void {
    for (let next = station.claimants.take(); next !== undefined; next = station.claimants.take()) {
      const { station: origin, occupancy } = next.profile;
      const last = origin.blocked.pop() as Customer<Profile>;
      if (last !== next) origin.blocked[(last.place = next.place)] = last;
      occupancy.blocked += this.calendar.now - next.since;
      this.move(next);
      this.lookForDeadlock(station);
      station = origin;
    }
  }
}
