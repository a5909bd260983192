import type { Context } from "./context.js";
import type { Customer } from "./customer.js";
import type { Observer } from "./observer.js";
import type { CustomerPool } from "./pool.js";
import type { Profile } from "./profile.js";
import { Tally, type Ending } from "./tally.js";

/**
 * Tallies only the customers who enter after the warm-up. A run that drains follows those present
 * at its end, so to count those present at its start as well would favour long visits.
 */
export class Cohort implements Observer {
  private readonly earlier = new Set<Customer<Profile>>();
  private readonly tallies: Map<Profile, Tally>;

  constructor(
    profiles: readonly Profile[],
    private readonly context: Context,
  ) {
    this.tallies = new Map(profiles.map((profile) => [profile, new Tally()]));
  }

  /** Leaves out everyone so far. */
  open({ customers, used }: CustomerPool): void {
    this.earlier.clear();
    for (let i = 0; i < used; i++) this.earlier.add(customers[i]);
  }

  includes(customer: Customer<Profile>): boolean {
    return !this.earlier.has(customer);
  }

  tallyOf(profile: Profile): Tally {
    return this.tallies.get(profile) as Tally;
  }

  arrived(customer: Customer<Profile>, outside: boolean): void {
    // Customers are reused, so one who enters is new whatever it was before.
    if (outside) this.earlier.delete(customer);
    if (this.includes(customer)) this.tallyOf(customer.profile).arrive(outside);
  }

  ended(customer: Customer<Profile>, ending: Ending): void {
    const { calendar, within } = this.context;
    if (!this.includes(customer)) return;
    this.tallyOf(customer.profile).end(customer, ending, calendar.now, within);
  }

  clearTallies(): void {
    for (const tally of this.tallies.values()) tally.clear();
  }
}
