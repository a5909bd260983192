import type { Customer } from "./customer.js";

export const ENDINGS = ["served", "lost", "baulked", "reneged"] as const;
export type Ending = (typeof ENDINGS)[number];

/** The order in which a `Tally` is written out. It is part of the stored format of a part. */
export const TALLY_FIELDS = [
  ...["entered", "routed", "served", "lost", "baulked", "reneged"],
  ...["delayed", "prompt", "wait", "response"],
] as const;

/** Sums over visits. */
export class Tally {
  /** Arrivals from outside, and from nodes. */
  entered = 0;
  routed = 0;
  served = 0;
  lost = 0;
  baulked = 0;
  reneged = 0;
  /** Of the served and the reneged: how many had to wait, and how many started in time. */
  delayed = 0;
  prompt = 0;
  wait = NaN;
  response = NaN;

  constructor() {
    // A field that starts as a small integer would change its layout, and undo the compiled code.
    this.clear();
  }

  arrive(outside: boolean): void {
    if (outside) this.entered++;
    else this.routed++;
  }

  end(customer: Customer, ending: Ending, now: number, within: number): void {
    if (ending === "served") this.served++;
    else if (ending === "reneged") this.reneged++;
    else if (ending === "lost") return void this.lost++;
    else return void this.baulked++;
    const delay = customer.startedAt - customer.arrivedAt;
    this.delayed += +(delay > 0);
    this.prompt += +(delay <= within);
    this.wait += customer.waited;
    this.response += now - customer.arrivedAt;
  }

  /** Writes the sums in the order of `TALLY_FIELDS`, and returns the next position. */
  write(totals: Float64Array, at: number): number {
    totals[at++] = this.entered;
    totals[at++] = this.routed;
    totals[at++] = this.served;
    totals[at++] = this.lost;
    totals[at++] = this.baulked;
    totals[at++] = this.reneged;
    totals[at++] = this.delayed;
    totals[at++] = this.prompt;
    totals[at++] = this.wait;
    totals[at++] = this.response;
    return at;
  }

  clear(): void {
    this.entered = this.routed = this.served = this.lost = this.baulked = this.reneged = 0;
    this.delayed = this.prompt = this.wait = this.response = 0;
  }
}
