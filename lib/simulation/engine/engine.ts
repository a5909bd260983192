import { isRandomVariable } from "../../random/variable.js";
import type { CheckedNetwork } from "../../network/description.js";
import type { Context } from "./context.js";
import type { Customer } from "./customer.js";
import { Flow } from "./flow.js";
import { Profile } from "./profile.js";
import { SeparateLines } from "./separate-lines.js";
import { Shifts } from "./shifts.js";
import { Population, Renewal, Replay, type Source } from "./sources.js";
import { Station } from "./station.js";
import { SERVICE_END, type Timer } from "./timer.js";
import { TabledPoisson, ThinnedPoisson } from "./varying-arrivals.js";

function sourcesOf(profile: Profile, context: Context, flow: Flow): Source[] {
  const { arrivals } = profile.traits;
  const parts = [profile, context, flow] as const;
  if (arrivals === undefined) return [];
  if (isRandomVariable(arrivals)) return [new Renewal(arrivals, ...parts)];
  if ("times" in arrivals) return [new Replay(arrivals, ...parts)];
  if ("population" in arrivals) return [new Population(arrivals, ...parts)];
  const { rate, maxRate } = arrivals;
  if (typeof rate === "function") return [new ThinnedPoisson(rate, maxRate, ...parts)];
  return [
    new TabledPoisson(typeof rate === "number" ? { times: [0], values: [rate] } : rate, ...parts),
  ];
}

/**
 * By kind of event. Called through a table, each is compiled apart from the loop, with its own
 * allowance of inlined code.
 */
const HANDLERS: ((timer: Timer, flow: Flow) => void)[] = [
  (timer, flow) => flow.endService(timer.owner as Customer<Profile>),
  (timer, flow) => flow.renege(timer.owner as Customer<Profile>),
  (timer) => (timer.owner as Source).arrive(timer as Timer<Source>),
];

/** Where `advance` stops: at whichever of these comes first. */
export class Target {
  time = Infinity;
  departures = Infinity;
  events = Infinity;
  deadlock = false;
}

/** A network in motion. It is built once, and restarted for each replication. */
export class Engine {
  readonly flow: Flow;
  readonly stations: Station<Profile>[];
  /** For each node, one for each class. */
  readonly profiles: Profile[][];
  /** For each node, its schedule if it has one. */
  readonly schedules: (Shifts | undefined)[];
  events = 0;
  private readonly shifts: Shifts[];
  private readonly sources: Source[];
  private nextShift = Infinity;

  constructor(
    { nodes, classNames }: CheckedNetwork,
    readonly context: Context,
  ) {
    this.flow = new Flow(context);
    this.stations = nodes.map(
      (node, i) => new (node.queuePerServer ? SeparateLines : Station<Profile>)(i, node, context),
    );
    this.profiles = this.stations.map((station, i) =>
      station.node.classes.map((_, c) => {
        const name = classNames.length > 0 ? `nodes[${i}].classes.${classNames[c]}` : `nodes[${i}]`;
        return new Profile(name, station, c, context);
      }),
    );
    const profiles = this.profiles.flat();
    for (const profile of profiles)
      profile.connect(this.profiles.map((all) => all[profile.classIndex]));
    this.sources = profiles.flatMap((profile) => sourcesOf(profile, context, this.flow));
    this.schedules = nodes.map(({ servers }, i) =>
      typeof servers === "object" ? new Shifts(this.stations[i], servers) : undefined,
    );
    this.shifts = this.schedules.filter((shifts) => shifts !== undefined);
  }

  restart(seed: number, replication: number): void {
    this.context.restart(seed, replication);
    this.flow.clear();
    this.events = 0;
    for (const station of this.stations) station.clear();
    for (const shifts of this.shifts) shifts.restart();
    for (const source of this.sources) source.start();
    this.findNextShift();
  }

  /**
   * Handles events up to the target, and moves the clock to its time if that is what was reached.
   * "still" means that the target has no time and that nothing more can ever happen.
   */
  advance(target: Target): "time" | "goal" | "events" | "still" {
    const { flow } = this;
    const { calendar } = this.context;
    for (;;) {
      if (flow.departures >= target.departures) return "goal";
      if (target.deadlock && flow.deadlockedAt < Infinity) return "goal";
      if (this.events >= target.events) return "events";
      const { due } = calendar.first();
      if (due < this.nextShift && due <= target.time) {
        this.events += this.handleEvents(target, Math.min(target.events - this.events, 2 ** 24));
      } else if (this.nextShift > target.time) {
        calendar.now = target.time;
        return "time";
      } else if (target.time === Infinity && due === Infinity && !this.awaitsShift()) {
        return "still";
      } else {
        this.changeShifts();
      }
    }
  }

  /** The inner loop: handles up to `most` events, short of the next shift, and says how many. */
  private handleEvents({ time, departures, deadlock }: Target, most: number): number {
    const { flow, nextShift } = this;
    const { calendar } = this.context;
    let handled = 0;
    while (handled < most && flow.departures < departures) {
      if (deadlock && flow.deadlockedAt < Infinity) break;
      const timer = calendar.first();
      if (timer.due >= nextShift || timer.due > time) break;
      calendar.reach(timer);
      HANDLERS[timer.kind](timer, flow);
      handled++;
    }
    return handled;
  }

  /**
   * Services that end just as the shift changes do so under the new number of servers, so no new
   * one starts on a server who is leaving; only then are others interrupted.
   */
  private changeShifts(): void {
    const { calendar } = this.context;
    const now = (calendar.now = this.nextShift);
    this.events++;
    for (const shifts of this.shifts) if (shifts.next === now) shifts.change(now);
    // Services of no length could follow one another for ever, so their number is bounded.
    for (let turns = this.flow.pool.used; turns > 0; turns--) {
      const timer = calendar.first();
      if (timer.due > now || timer.kind !== SERVICE_END) break;
      calendar.reach(timer);
      this.flow.endService(timer.owner as Customer<Profile>);
      this.events++;
    }
    for (const { station } of this.shifts) {
      if (station.node.shiftEnd === "interrupt") station.shed();
      this.flow.lookForDeadlock(station);
    }
    this.findNextShift();
  }

  private findNextShift(): void {
    this.nextShift = Infinity;
    for (const { next } of this.shifts) this.nextShift = Math.min(this.nextShift, next);
  }

  private awaitsShift(): boolean {
    return this.shifts.some(({ station }) => station.expectsServer());
  }
}
