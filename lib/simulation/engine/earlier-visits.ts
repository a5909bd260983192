import type { Cohort } from "./cohort.js";
import type { Customer } from "./customer.js";
import type { Observer } from "./observer.js";
import type { Profile } from "./profile.js";
import type { Ending } from "./tally.js";

/**
 * Adds up the time that customers spent on earlier visits before they were pushed out. The time in
 * the whole network is of those who were not, so this must come off the total of all visits.
 */
export class EarlierVisits implements Observer {
  private time = 0;
  private readonly entries = new Map<Customer<Profile>, number>();

  constructor(private readonly cohort: Cohort | undefined) {}

  arrived(customer: Customer<Profile>, outside: boolean): void {
    if (outside) this.entries.set(customer, customer.arrivedAt);
  }

  ended(customer: Customer<Profile>, ending: Ending): void {
    if (ending !== "lost" || this.cohort?.includes(customer) === false) return;
    this.time += customer.arrivedAt - (this.entries.get(customer) as number);
  }

  /** The time since it was last taken. */
  take(): number {
    const { time } = this;
    this.time = 0;
    return time;
  }
}
