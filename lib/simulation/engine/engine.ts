import { isRandomVariable } from "../../random/variable.js";
import type { CheckedNetwork, CheckedNode } from "../../network/description.js";
import { BatchStation } from "./batch-station.js";
import { FailingStation, failureClocks, type FailureClock } from "./breakdowns.js";
import type { Context } from "./context.js";
import type { Customer, Origin } from "./customer.js";
import { Flow } from "./flow.js";
import { Profile } from "./profile.js";
import { SeparateLines } from "./separate-lines.js";
import { SharingStation } from "./sharing-station.js";
import { Shifts } from "./shifts.js";
import { Population, PunctualRenewal, Renewal, Replay, type Source } from "./sources.js";
import { Station } from "./station.js";
import { hasAtoms } from "./ties.js";
import { SERVICE_END, type Timer } from "./timer.js";
import { TabledPoisson, ThinnedPoisson } from "./varying-arrivals.js";

function kindOf(node: CheckedNode): typeof Station<Profile> {
  if (node.queuePerServer) return SeparateLines;
  if (node.discipline === "sharing") return SharingStation;
  if (node.serviceBatch) return BatchStation;
  return node.breakdowns ? FailingStation : Station;
}

function sourcesOf(profile: Profile, context: Context, flow: Flow): Source[] {
  const { arrivals } = profile.traits;
  const parts = [profile, context, flow] as const;
  if (arrivals === undefined) return [];
  if (isRandomVariable(arrivals)) {
    const punctual = arrivals.kind !== "custom" && hasAtoms(arrivals);
    return [new (punctual ? PunctualRenewal : Renewal)(arrivals, ...parts)];
  }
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
  (timer) => (timer.owner as FailureClock).ring(),
  (timer, flow) => flow.endService(timer.owner as Customer<Profile>),
  (timer, flow) => flow.renege(timer.owner as Customer<Profile>),
  (timer) => (timer.owner as Source).arrive(timer as Timer<Source>),
  (timer) => (timer.owner as BatchStation<Profile>).startBatches(),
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
  private readonly failures: FailureClock[];
  /** The classes present at time 0, in the order in which they join. */
  private readonly initial: Origin<Profile>[];
  private nextShift = Infinity;

  constructor(
    { nodes, classNames }: CheckedNetwork,
    readonly context: Context,
  ) {
    this.flow = new Flow(context);
    this.stations = nodes.map((node, i) => new (kindOf(node))(i, node, context));
    this.profiles = this.stations.map((station, i) =>
      station.node.classes.map((_, c) => {
        const name = classNames.length > 0 ? `nodes[${i}].classes.${classNames[c]}` : `nodes[${i}]`;
        return new Profile(name, station, c, context);
      }),
    );
    const profiles = this.profiles.flat();
    for (const profile of profiles) profile.connect(this.profiles);
    this.initial = profiles
      .filter(({ traits }) => traits.initialCustomers)
      .sort((a, b) => a.level - b.level)
      .map((profile) => ({ profile, population: undefined }));
    this.failures = this.stations.flatMap((station) => failureClocks(station, context));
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
    for (const failure of this.failures) failure.start();
    this.findNextShift();
  }

  /** Brings in the initial customers, once the observers are ready for a new replication. */
  populate(): void {
    for (const origin of this.initial) {
      const { initialCustomers = 0 } = origin.profile.traits;
      for (let i = 0; i < initialCustomers; i++) this.flow.place(origin);
    }
  }

  /**
   * Handles events up to the target, and moves the clock to its time if that is what was reached.
   * "still" means that the target has no time and that nothing more can ever happen.
   */
  advance(target: Target): "time" | "goal" | "events" | "still" {
    const { flow } = this;
    const { calendar } = this.context;
    // Servers go on failing in an empty network, so each event may be the last that matters.
    const most = target.time === Infinity && this.failures.length > 0 ? 1 : 2 ** 24;
    for (;;) {
      if (flow.departures >= target.departures) return "goal";
      if (target.deadlock && flow.deadlockedAt < Infinity) return "goal";
      if (this.events >= target.events) return "events";
      if (most === 1 && calendar.size === this.failures.length && !this.awaitsServer()) {
        return "still";
      }
      calendar.aimAt?.(Math.min(this.nextShift, target.time));
      const { due } = calendar.first();
      if (due < this.nextShift && due <= target.time) {
        this.events += this.handleEvents(target, Math.min(target.events - this.events, most));
      } else if (this.nextShift > target.time) {
        calendar.now = target.time;
        return "time";
      } else if (target.time === Infinity && due === Infinity && !this.awaitsServer()) {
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
    for (let turns = this.flow.pool.used + this.failures.length; turns > 0; turns--) {
      const timer = calendar.first();
      if (timer.due > now || timer.kind > SERVICE_END) break;
      calendar.reach(timer);
      HANDLERS[timer.kind](timer, this.flow);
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

  private awaitsServer(): boolean {
    return this.stations.some((station) => station.expectsServer());
  }
}
