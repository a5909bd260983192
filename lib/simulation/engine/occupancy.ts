import type { Customer } from "./customer.js";
import type { Tally } from "./tally.js";

/** The order in which an `Occupancy` is written out. It is part of the stored format of a part. */
export const OCCUPANCY_FIELDS = [
  ...["presentTime", "waitingTime", "blockedTime"],
  ...["presentAtStart", "present", "waiting"],
] as const;

/** The time that the customers now present have spent, in all and in each state. */
class Ages {
  count = 0;
  present = NaN;
  waiting = NaN;
  blocked = NaN;

  clear(): void {
    this.count = this.present = this.waiting = this.blocked = 0;
  }
}

/**
 * Integrals over a stretch of time of the numbers present, waiting and blocked. Each is the time
 * spent by the visits that ended in the stretch, plus the ages of those present at its end, less
 * the ages of those present at its start. So events do no integrating.
 */
export class Occupancy {
  /** Time spent blocked by the visits that ended. */
  blocked = NaN;
  private before = new Ages();
  private after = new Ages();
  private waiting = 0;
  private presentTime = NaN;
  private waitingTime = NaN;
  private blockedTime = NaN;

  /** Adds a customer present at the end of the stretch. It is `counted` if its visit is tallied. */
  add(customer: Customer, now: number, counted: boolean): void {
    const { after } = this;
    if (counted) after.count++;
    after.present += now - customer.arrivedAt;
    after.waiting += customer.waited;
    if (customer.state === "blocked") after.blocked += now - customer.since;
    if (customer.state !== "waiting") return;
    after.waiting += now - customer.since;
    this.waiting++;
  }

  /** Adds the time of a customer who was pushed out, which no tally has. */
  addLost(customer: Customer, now: number): void {
    this.before.present -= now - customer.arrivedAt;
    this.before.waiting -= customer.waited;
  }

  /** Takes the integrals, once everyone present has been added. */
  integrate(tally: Tally): void {
    const { before, after } = this;
    this.presentTime = Math.max(0, tally.response + after.present - before.present);
    this.waitingTime = Math.max(0, tally.wait + after.waiting - before.waiting);
    this.blockedTime = Math.max(0, this.blocked + after.blocked - before.blocked);
  }

  /** Forgets who was added, so that they can be counted again later. */
  recount(): void {
    this.after.clear();
    this.waiting = 0;
  }

  /** Writes in the order of `OCCUPANCY_FIELDS`, and returns the next position. */
  write(totals: Float64Array, at: number): number {
    totals[at++] = this.presentTime;
    totals[at++] = this.waitingTime;
    totals[at++] = this.blockedTime;
    totals[at++] = this.before.count;
    totals[at++] = this.after.count;
    totals[at++] = this.waiting;
    return at;
  }

  /** Starts the next stretch with those last added. */
  begin(): void {
    const { before } = this;
    this.before = this.after;
    this.after = before;
    this.blocked = 0;
    this.recount();
  }
}
