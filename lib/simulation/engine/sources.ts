import { checkWholeUpTo } from "../../support/checks.js";
import type { RandomVariable } from "../../random/variable.js";
import { MOST_PRESENT } from "../../network/limits.js";
import type { FinitePopulation, ReplayedArrivals } from "../../network/description.js";
import type { Calendar } from "./calendar.js";
import type { Context } from "./context.js";
import type { Origin } from "./customer.js";
import type { Flow } from "./flow.js";
import type { Profile } from "./profile.js";
import type { Sampler } from "./sampler.js";
import { ARRIVAL, Timer } from "./timer.js";

/** Where the customers of one class at one node come from. */
export abstract class Source implements Origin<Profile> {
  population: Population | undefined = undefined;
  protected readonly calendar: Calendar;
  protected readonly timer: Timer<Source> = new Timer(this);
  private readonly horizon: number;
  private readonly batchSize: Sampler | undefined;

  constructor(
    readonly profile: Profile,
    context: Context,
    protected readonly flow: Flow,
  ) {
    const { batchSize } = profile.traits;
    this.calendar = context.calendar;
    this.horizon = context.horizon * (1 + context.calendar.tolerance);
    this.batchSize = batchSize && context.sampler(profile, "batchSize", batchSize);
  }

  /** Books the first arrivals of a replication. */
  abstract start(): void;

  /** Handles one of its timers, which is now due. */
  abstract arrive(timer: Timer<Source>): void;

  protected book(timer: Timer<Source>, due: number): void {
    if (due > this.horizon || due === Infinity) return;
    timer.kind = ARRIVAL;
    timer.due = due;
    this.calendar.add(timer);
  }

  protected sendBatch(): void {
    if (this.batchSize === undefined) this.flow.enter(this);
    else this.sendSeveral(this.batchSize);
  }

  private sendSeveral(batchSize: Sampler): void {
    const size = batchSize.draw();
    if (!(Number.isInteger(size) && size <= MOST_PRESENT)) {
      checkWholeUpTo(`A draw from ${batchSize.name}`, size, 0, MOST_PRESENT);
    }
    for (let member = 0; member < size; member++) this.flow.enter(this);
  }
}

/** Independent times between arrivals. */
export class Renewal extends Source {
  protected readonly gap: Sampler;

  constructor(gap: RandomVariable, profile: Profile, context: Context, flow: Flow) {
    super(profile, context, flow);
    this.gap = context.sampler(profile, "arrivals", gap);
  }

  start(): void {
    this.bookNext();
  }

  arrive(): void {
    this.bookNext();
    this.sendBatch();
  }

  protected bookNext(): void {
    this.book(this.timer, this.calendar.now + this.gap.draw());
  }
}

/** Fixed gaps, added by Kahan's method so that the millionth arrival is as punctual as the first. */
export class PunctualRenewal extends Renewal {
  private time = NaN;
  private excess = NaN;

  override start(): void {
    this.time = this.excess = 0;
    this.bookNext();
  }

  protected override bookNext(): void {
    const gap = this.gap.draw() - this.excess;
    const time = this.time + gap;
    this.excess = time - this.time - gap;
    this.time = time;
    this.book(this.timer, Math.max(time, this.calendar.now));
  }
}

export class Replay extends Source {
  private next = 0;

  constructor(
    private readonly log: ReplayedArrivals,
    profile: Profile,
    context: Context,
    flow: Flow,
  ) {
    super(profile, context, flow);
  }

  start(): void {
    this.next = 0;
    this.bookNext();
  }

  arrive(): void {
    const work = this.log.serviceTimes?.[this.next];
    this.next++;
    this.bookNext();
    this.flow.enter(this, work);
  }

  private bookNext(): void {
    if (this.next < this.log.times.length) this.book(this.timer, this.log.times[this.next]);
  }
}

/** A timer for each member; those of members in the network lie spare. */
export class Population extends Source {
  private readonly timers: Timer<Source>[];
  private readonly timeAway: Sampler;
  private spare: Timer<Source>[] = [];

  constructor(members: FinitePopulation, profile: Profile, context: Context, flow: Flow) {
    super(profile, context, flow);
    this.timers = Array.from({ length: members.population }, () => new Timer<Source>(this));
    this.timeAway = context.sampler(profile, "arrivals", members.timeAway);
    this.population = this;
  }

  start(): void {
    this.spare = [...this.timers];
    while (this.spare.length > 0) this.sendAway();
  }

  arrive(timer: Timer<Source>): void {
    this.spare.push(timer);
    this.flow.enter(this);
  }

  sendAway(): void {
    this.book(this.spare.pop() as Timer<Source>, this.calendar.now + this.timeAway.draw());
  }
}
