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
  /** The nodes that may yet have a place to offer, once the places left behind have been offered. */
  private readonly offering: Station<Profile>[] = [];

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
    if (station.present >= station.capacity) return this.meetFullNode(customer, work);
    if (baulking !== undefined && this.happens(baulking(station.present))) {
      return this.exit(customer, "baulked");
    }
    customer.work = work ?? profile.service.draw();
    station.join(customer);
  }

  /** One who is present at time 0. */
  place(source: Origin<Profile>): void {
    const customer = this.pool.take(source);
    this.beginVisit(customer, source.profile, true);
    this.join(customer);
  }

  endService(customer: Customer<Profile>): void {
    const { station } = customer.profile;
    const destination = customer.profile.afterService?.choose(this.context.choices);
    station.finish(customer);
    if (destination === undefined) {
      station.leave(customer);
      this.exit(customer, "served");
    } else if (!this.sendOn(customer, destination)) return;
    if (station.claimants.size > 0) this.offerPlace(station);
  }

  renege(customer: Customer<Profile>): void {
    const { station, afterReneging } = customer.profile;
    const destination = afterReneging?.choose(this.context.choices);
    station.renege(customer);
    if (destination === undefined) this.exit(customer, "reneged");
    else this.divert(customer, destination);
    if (station.claimants.size > 0) this.offerPlace(station);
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

  private meetFullNode(customer: Customer<Profile>, work: number | undefined): void {
    if (!this.pushOutFor(customer.profile)) return this.exit(customer, "lost");
    this.join(customer, work);
    this.lookForDeadlock(customer.profile.station);
  }

  /** Makes room at a full node, if it can, by losing a customer of lower priority. */
  private pushOutFor({ station, level }: Profile): boolean {
    const victim = station.pushesOut && (station.victimOf(level) as Customer<Profile> | undefined);
    if (!victim) return false;
    station.evict(victim);
    victim.profile.occupancy.addLost(victim, this.calendar.now);
    this.exit(victim, "lost");
    return true;
  }

  /** Moves a served customer to its next node, or blocks it and returns false. */
  private sendOn(customer: Customer<Profile>, destination: Profile): boolean {
    const { station } = destination;
    customer.destination = destination;
    customer.since = this.calendar.now;
    if (station.present < station.capacity) {
      this.move(customer);
    } else if (this.pushOutFor(destination)) {
      this.move(customer);
      this.lookForDeadlock(station);
    } else {
      this.block(customer);
      return false;
    }
    return true;
  }

  /** Takes a customer who has reneged to another node, or out of the network if that is full. */
  private divert(customer: Customer<Profile>, destination: Profile): void {
    const { station } = destination;
    if (station.present >= station.capacity && !this.pushOutFor(destination)) {
      return this.exit(customer, "reneged");
    }
    customer.destination = destination;
    this.endVisit(customer, "reneged");
    this.beginVisit(customer, destination, false);
    this.join(customer);
    this.lookForDeadlock(station);
  }

  private join(customer: Customer<Profile>, work = customer.profile.service.draw()): void {
    customer.work = work;
    customer.profile.station.join(customer);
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
    this.join(customer);
  }

  private block(customer: Customer<Profile>): void {
    const { station } = customer.profile;
    customer.state = "blocked";
    customer.place = station.blocked.push(customer) - 1;
    (customer.destination as Profile).station.claimants.add(customer);
    this.lookForDeadlock(station);
  }

  /**
   * Each customer who takes a free place leaves one behind, and that is offered in turn. A batch
   * frees no waiting place until its last member leaves, and then may free several.
   */
  private offerPlace(first: Station<Profile>): void {
    const { offering } = this;
    for (let station: Station<Profile> | undefined = first; station !== undefined;) {
      const next: Customer<Profile> | undefined =
        station.present < station.capacity ? station.claimants.take() : undefined;
      if (next === undefined) {
        this.lookForDeadlock(station);
        station = offering.pop();
        continue;
      }
      offering.push(station);
      station = next.profile.station;
      const last = station.blocked.pop() as Customer<Profile>;
      if (last !== next) station.blocked[(last.place = next.place)] = last;
      next.profile.occupancy.blocked += this.calendar.now - next.since;
      this.move(next);
    }
  }
}
