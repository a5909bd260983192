import { countUpTo } from "../../random/discrete.js";
import type { Context } from "./context.js";
import type { Customer } from "./customer.js";
import type { Observer } from "./observer.js";
import type { Profile } from "./profile.js";
import { Tally, type Ending } from "./tally.js";

/** A tally at each node for the customers who arrive in each interval. */
export class IntervalTallies implements Observer {
  private readonly tallies: Tally[];

  constructor(
    private readonly edges: readonly number[],
    nodes: number,
    private readonly context: Context,
  ) {
    this.tallies = Array.from({ length: nodes * (edges.length - 1) }, () => new Tally());
  }

  arrived(customer: Customer<Profile>, outside: boolean): void {
    this.tallyOf(customer)?.arrive(outside);
  }

  ended(customer: Customer<Profile>, ending: Ending): void {
    this.tallyOf(customer)?.end(customer, ending, this.context.calendar.now, this.context.within);
  }

  /** Writes the tallies of one replication, node by node, and clears them. */
  flush(totals: Float64Array, at: number): number {
    for (const tally of this.tallies) {
      at = tally.write(totals, at);
      tally.clear();
    }
    return at;
  }

  private tallyOf({ arrivedAt, profile }: Customer<Profile>): Tally | undefined {
    const intervals = this.edges.length - 1;
    const interval = countUpTo(this.edges, arrivedAt * (1 + this.context.calendar.tolerance)) - 1;
    if (interval < 0 || interval === intervals) return undefined;
    return this.tallies[profile.station.index * intervals + interval];
  }
}
