import { greatest } from "d3-array";
import { MOST_PRESENT } from "../../network/limits.js";
import { LimitError } from "../../support/limit-error.js";
import { Customer, type Origin } from "./customer.js";
import type { Profile } from "./profile.js";

/** Customers are reused, so that memory depends on how many are present and not on how many come. */
export class CustomerPool {
  readonly customers: Customer<Profile>[] = [];
  /** How many of `customers` this replication has used. */
  used = 0;
  private spare: Customer<Profile> | undefined = undefined;

  clear(): void {
    this.used = 0;
    this.spare = undefined;
  }

  take(source: Origin<Profile>): Customer<Profile> {
    const customer = this.spare ?? this.unused(source);
    this.spare = customer.behind;
    customer.source = source;
    return customer;
  }

  give(customer: Customer<Profile>): void {
    customer.state = "outside";
    customer.behind = this.spare;
    this.spare = customer;
  }

  private unused(source: Origin<Profile>): Customer<Profile> {
    if (this.used === MOST_PRESENT + 1) this.refuse();
    if (this.used === this.customers.length) {
      this.customers.push(new Customer(source.profile, source));
    }
    const customer = this.customers[this.used++];
    customer.behind = undefined;
    return customer;
  }

  private refuse(): never {
    const stations = this.customers.map(({ profile }) => profile.station);
    const fullest = greatest(stations, ({ present }) => present) ?? stations[0];
    throw new LimitError(
      `More than ${MOST_PRESENT} customers are present at once, ${fullest.present} of them at ` +
        `nodes[${fullest.index}], whose queue is probably unstable. Add servers or a capacity, or shorten the run.`,
    );
  }
}
