import { MOST_PRESENT } from "../../network/limits.js";
import { Timer } from "./timer.js";
import type { Profile } from "./profile.js";
import type { Source } from "./sources.js";

export class Customer {
  /** The end of its service, or of its patience. */
  readonly timer: Timer<Customer> = new Timer(this);
  state: "outside" | "waiting" | "serving" | "blocked" = "outside";
  /** Where it is bound while blocked. */
  destination: Profile | undefined = undefined;
  arrivedAt = NaN;
  /** When its service first began on this visit; Infinity until then. */
  startedAt = NaN;
  /** When it last began to wait, or was blocked. */
  since = NaN;
  /** The length of its finished spells of waiting on this visit. */
  waited = NaN;
  /** The work that remains, as of the last start of service. */
  work = NaN;
  server = -1;
  /** Its row of the records, if they are kept. */
  row = -1;
  /** Its place in a waiting room that is not a list. */
  place = 0;
  /** Its neighbours in the one list it is in. */
  ahead: Customer | undefined = undefined;
  behind: Customer | undefined = undefined;

  constructor(
    public profile: Profile,
    public source: Source,
  ) {}
}

/** Customers are reused, so that memory depends on how many are present and not on how many come. */
export class CustomerPool {
  readonly customers: Customer[] = [];
  /** How many of `customers` this replication has used. */
  used = 0;
  private spare: Customer | undefined = undefined;

  clear(): void {
    this.used = 0;
    this.spare = undefined;
  }

  take(source: Source): Customer {
    const customer = this.spare ?? this.unused(source);
    this.spare = customer.behind;
    customer.source = source;
    return customer;
  }

  give(customer: Customer): void {
    customer.state = "outside";
    customer.behind = this.spare;
    this.spare = customer;
  }

  private unused(source: Source): Customer {
    if (this.used === MOST_PRESENT + 1) this.refuse();
    if (this.used === this.customers.length) {
      this.customers.push(new Customer(source.profile, source));
    }
    const customer = this.customers[this.used++];
    customer.behind = undefined;
    return customer;
  }

  private refuse(): never {
    const fullest = this.customers.reduce((a, b) =>
      b.profile.station.present > a.profile.station.present ? b : a,
    ).profile.station;
    throw new RangeError(
      `More than ${MOST_PRESENT} customers are present at once, ${fullest.present} of them at ` +
        `nodes[${fullest.index}], whose queue is probably unstable. Add servers or a capacity, or shorten the run.`,
    );
  }
}
