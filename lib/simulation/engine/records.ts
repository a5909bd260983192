import { MOST_RECORDS } from "../limits.js";
import type { Calendar } from "./calendar.js";
import type { Customer } from "./customer.js";
import type { Observer } from "./observer.js";
import type { CustomerPool } from "./pool.js";
import type { Profile } from "./profile.js";
import { ENDINGS, type Ending } from "./tally.js";
import { LimitError } from "../../support/limit-error.js";

/** The columns of a record, in order. They are part of the stored format of a part. */
export const RECORD_FIELDS = [
  ...["replication", "customer", "class", "node", "arrival", "serviceStart"],
  ...["serviceEnd", "departure", "wait", "server", "destination", "outcome"],
] as const;

export const OUTCOMES = [...ENDINGS, "present"] as const;

/** Stands for what has not happened. No true entry is negative. */
export const MISSING = -1;

const WIDTH = RECORD_FIELDS.length;
const CUSTOMER = RECORD_FIELDS.indexOf("customer");
const ON_ARRIVAL = RECORD_FIELDS.indexOf("serviceStart");

/** Keeps a row for each visit, in order of arrival. */
export class Recorder implements Observer {
  private cells: Float64Array = new Float64Array(1024 * WIDTH);
  private rows = 0;
  private replication = 0;
  private customers = 0;

  constructor(private readonly calendar: Calendar) {}

  restart(replication: number): void {
    this.replication = replication;
    this.customers = 0;
  }

  arrived(customer: Customer<Profile>, outside: boolean): void {
    if (this.rows * WIDTH === this.cells.length) this.grow();
    const { cells } = this;
    let at = this.rows * WIDTH;
    cells[at++] = this.replication;
    cells[at++] = outside ? this.customers++ : cells[customer.row * WIDTH + CUSTOMER];
    cells[at++] = customer.profile.classIndex;
    cells[at++] = customer.profile.station.index;
    cells[at] = customer.arrivedAt;
    customer.row = this.rows++;
  }

  ended(customer: Customer<Profile>, outcome: Ending | "present"): void {
    const { cells } = this;
    const { now } = this.calendar;
    const { destination, startedAt } = customer;
    const started = startedAt < Infinity;
    const waited =
      outcome === "served" || outcome === "reneged" || (started && customer.state !== "waiting");
    let at = customer.row * WIDTH + ON_ARRIVAL;
    cells[at++] = started ? startedAt : MISSING;
    cells[at++] =
      destination && outcome !== "reneged" ? customer.since : outcome === "served" ? now : MISSING;
    cells[at++] = outcome === "present" ? MISSING : now;
    cells[at++] = waited ? customer.waited : MISSING;
    cells[at++] = started ? customer.server : MISSING;
    cells[at++] = destination?.station.index ?? MISSING;
    cells[at] = OUTCOMES.indexOf(outcome);
  }

  /** Completes the rows of those still present at the end of a replication. */
  close({ customers, used }: CustomerPool): void {
    for (let i = 0; i < used; i++) {
      if (customers[i].state !== "outside") this.ended(customers[i], "present");
    }
  }

  written(): Float64Array {
    return this.cells.subarray(0, this.rows * WIDTH);
  }

  private grow(): void {
    if (this.rows === MOST_RECORDS) {
      throw new LimitError(
        `The run would keep more than ${MOST_RECORDS} records. Shorten it, or leave records out: ` +
          `the averages, intervals and samples do not need them.`,
      );
    }
    const larger = new Float64Array(Math.min(2 * this.rows, MOST_RECORDS) * WIDTH);
    larger.set(this.cells);
    this.cells = larger;
  }
}
