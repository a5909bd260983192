import type { Breakdowns } from "../../network/description.js";
import type { Calendar } from "./calendar.js";
import type { Context } from "./context.js";
import type { Customer, Standing } from "./customer.js";
import type { Sampler } from "./sampler.js";
import type { ServerPool } from "./servers.js";
import { Station } from "./station.js";
import { BREAKDOWN, Timer } from "./timer.js";

/** A node whose servers can fail. */
export interface Repairable extends Station {
  fail(server: number): void;
  repair(server: number): void;
}

/** Takes one server through its uptimes and repairs, whatever it is doing. */
export class FailureClock {
  private readonly timer: Timer<FailureClock> = new Timer(this);
  private working = true;

  constructor(
    private readonly station: Repairable,
    private readonly server: number,
    private readonly times: Record<keyof Breakdowns, Sampler>,
    private readonly calendar: Calendar,
  ) {
    this.timer.kind = BREAKDOWN;
  }

  start(): void {
    this.working = true;
    this.book();
  }

  ring(): void {
    this.working = !this.working;
    this.book();
    if (this.working) this.station.repair(this.server);
    else this.station.fail(this.server);
  }

  private book(): void {
    this.timer.due = this.calendar.now + this.times[this.working ? "uptime" : "repair"].draw();
    this.calendar.add(this.timer);
  }
}

/** A clock for each server of a node, if it has breakdowns. */
export function failureClocks(station: Station, context: Context): FailureClock[] {
  const { breakdowns, mostServers } = station.node;
  if (breakdowns === undefined) return [];
  const times = {
    uptime: context.serverSampler(station.index, "uptime", breakdowns.uptime),
    repair: context.serverSampler(station.index, "repair", breakdowns.repair),
  };
  return Array.from(
    { length: mostServers },
    (_, server) => new FailureClock(station as Repairable, server, times, context.calendar),
  );
}

/** A shared queue with breakdowns. `onDuty` leaves out the failed servers who hold no customer. */
export class FailingStation<Class extends Standing> extends Station<Class> implements Repairable {
  private readonly failed = new Uint8Array(this.node.mostServers);
  private readonly held = new Array<Customer | undefined>(this.node.mostServers);
  private readonly pool = this.servers as ServerPool;

  override clear(): void {
    super.clear();
    this.failed.fill(0);
    this.held.fill(undefined);
    this.onDuty = this.node.mostServers;
    this.pool.open(this.onDuty);
  }

  /** A service that ends at this very time is left to end. */
  fail(server: number): void {
    const customer = this.held[server];
    this.failed[server] = 1;
    if (customer === undefined) {
      this.pool.remove(server);
      this.onDuty--;
    } else if (customer.state === "serving" && !this.endsNow(customer)) {
      this.stop(customer);
      this.seat(customer);
    }
  }

  repair(server: number): void {
    this.failed[server] = 0;
    if (this.held[server] !== undefined) return;
    this.pool.give(server);
    this.onDuty++;
    this.fill();
  }

  protected override takeServer(customer: Customer): void {
    super.takeServer(customer);
    this.held[customer.server] = customer;
  }

  protected override freeServer(server: number): void {
    this.held[server] = undefined;
    if (this.failed[server]) this.onDuty--;
    else super.freeServer(server);
  }
}
