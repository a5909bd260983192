import type { Repairable } from "./breakdowns.js";
import type { Customer, Standing } from "./customer.js";
import { CustomerList } from "./list.js";
import type { Pace } from "./pace.js";
import { Station } from "./station.js";

/**
 * Processor sharing. One who gets a share s of a server is counted as waiting for 1 − s of the
 * time. That lag is the same for all, so it is summed once: a customer's `since` is the sum when
 * its own wait was last brought up to date.
 */
export class SharingStation<Class extends Standing> extends Station<Class> implements Repairable {
  private readonly sharers = new CustomerList();
  private share = NaN;
  private lag = NaN;
  private lagAt = NaN;

  override clear(): void {
    super.clear();
    this.sharers.clear();
    this.onDuty = this.node.mostServers;
    this.share = 1;
    this.lag = this.lagAt = 0;
  }

  override finish(customer: Customer): void {
    super.finish(customer);
    this.addLag(customer);
    this.sharers.remove(customer);
    this.changePace();
  }

  override fill(): void {
    this.changePace();
  }

  override shed(): void {}

  override expectsServer(): boolean {
    return this.sharers.size > 0 && this.serversToCome > 0;
  }

  override updateWaits(): void {
    for (let next = this.sharers.first; next !== undefined; next = next.behind) this.addLag(next);
  }

  fail(): void {
    this.onDuty--;
    this.changePace();
  }

  repair(): void {
    this.onDuty++;
    this.changePace();
  }

  protected override seat(customer: Customer): void {
    this.busy++;
    customer.state = "serving";
    customer.server = -1;
    customer.startedAt = this.calendar.now;
    customer.since = this.lagNow();
    this.sharers.add(customer);
    (this.pace as Pace).add(customer, customer.work);
  }

  protected override handOver(): void {}

  protected override changePace(): void {
    const { size } = this.sharers;
    this.lagNow();
    this.share = size > this.onDuty ? this.onDuty / size : 1;
    (this.pace as Pace).setRate(this.share * this.speedFactor());
  }

  private lagNow(): number {
    const { now } = this.calendar;
    this.lag += (1 - this.share) * (now - this.lagAt);
    this.lagAt = now;
    return this.lag;
  }

  private addLag(customer: Customer): void {
    customer.waited += this.lagNow() - customer.since;
    customer.since = this.lag;
  }
}
