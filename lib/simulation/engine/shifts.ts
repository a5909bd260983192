import { stepAt, type StepTable } from "../../numerics/step-table.js";
import { countUpTo } from "../../random/discrete.js";
import type { Station } from "./station.js";
import type { Profile } from "./profile.js";

/** Keeps a node's servers to its schedule, and sums their time on duty. */
export class Shifts {
  /** When the next shift starts. */
  next = Infinity;
  private duty = 0;
  private since = 0;
  /** For each step, the most servers then or later. */
  private readonly toCome: number[];

  constructor(
    readonly station: Station<Profile>,
    private readonly table: StepTable,
  ) {
    let most = table.period === undefined ? 0 : station.node.mostServers;
    this.toCome = table.values
      .toReversed()
      .map((servers) => (most = Math.max(most, servers)))
      .reverse();
  }

  restart(): void {
    this.duty = this.since = 0;
    this.change(0);
  }

  /** Brings on the shift that starts at `now`. */
  change(now: number): void {
    const { station } = this;
    const { value, end } = stepAt(this.table, now);
    this.accrue(now);
    this.next = end;
    station.onDuty = value;
    station.serversToCome = this.toCome[countUpTo(this.table.times, now) - 1];
    station.fill();
  }

  /** Server time on duty since this was last asked. */
  takeDuty(now: number): number {
    this.accrue(now);
    const { duty } = this;
    this.duty = 0;
    return duty;
  }

  private accrue(now: number): void {
    this.duty += this.station.onDuty * (now - this.since);
    this.since = now;
  }
}
