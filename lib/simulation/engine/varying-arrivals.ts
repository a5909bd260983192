import { checkNonNegative } from "../../support/checks.js";
import { stepAt, type StepTable } from "../../numerics/step-table.js";
import { exponential, uniform } from "../../random/continuous.js";
import { meanOverPeriod } from "../variation.js";
import type { Context } from "./context.js";
import type { Flow } from "./flow.js";
import type { Profile } from "./profile.js";
import { RateBound } from "./rate-bound.js";
import type { Sampler } from "./sampler.js";
import { Source } from "./sources.js";

/**
 * A Poisson process whose rate changes in steps. The next arrival is where the integral of the rate
 * reaches an exponential draw, so a change takes effect at once and no step is passed over.
 */
abstract class SteppedPoisson extends Source {
  private readonly area: Sampler;
  /** The step that holds the arrival now booked. */
  protected step = { value: 0, end: 0 };

  constructor(profile: Profile, context: Context, flow: Flow) {
    super(profile, context, flow);
    this.area = context.sampler(profile, "arrivals", exponential({ mean: 1 }));
  }

  protected abstract stepAt(time: number): { value: number; end: number };

  start(): void {
    this.step = this.stepAt(0);
    this.bookNext();
  }

  protected bookNext(): void {
    this.bookAfter(this.calendar.now, this.area.draw());
  }

  /** Books the time at which the integral of the rate from `time` reaches `area`. */
  protected bookAfter(time: number, area: number): void {
    for (;;) {
      const { value, end } = this.step;
      if (value > 0 && time + area / value < end) return this.book(this.timer, time + area / value);
      if (end === Infinity) return;
      area = Math.max(0, area - value * (end - time));
      time = end;
      this.step = this.stepAt(time);
    }
  }
}

export class TabledPoisson extends SteppedPoisson {
  private readonly areaPerPeriod: number;

  constructor(
    private readonly table: StepTable,
    profile: Profile,
    context: Context,
    flow: Flow,
  ) {
    super(profile, context, flow);
    this.areaPerPeriod =
      table.period === undefined ? Infinity : meanOverPeriod(table) * table.period;
  }

  protected stepAt(time: number): { value: number; end: number } {
    return stepAt(this.table, time);
  }

  /** Whole periods without an arrival are passed in one stride. */
  protected override bookAfter(time: number, area: number): void {
    if (area >= this.areaPerPeriod) {
      const periods = Math.floor(area / this.areaPerPeriod);
      // So far off, the clock can no longer tell one step from the next.
      if (!(periods < 2 ** 48)) return;
      time += periods * (this.table.period as number);
      area %= this.areaPerPeriod;
      this.step = this.stepAt(time);
    }
    super.bookAfter(time, area);
  }

  arrive(): void {
    this.bookNext();
    this.sendBatch();
  }
}

/** Lewis and Shedler's thinning: candidates come at a bounding rate, and some are kept. */
export class ThinnedPoisson extends SteppedPoisson {
  private readonly height: Sampler;
  private readonly bound: RateBound | undefined;

  constructor(
    private readonly rate: (time: number) => number,
    private readonly maxRate: number | undefined,
    profile: Profile,
    context: Context,
    flow: Flow,
  ) {
    super(profile, context, flow);
    this.height = context.sampler(profile, "thinning", uniform(0, 1));
    this.bound =
      maxRate === undefined
        ? new RateBound((time) => this.rateAt(time), context.horizon)
        : undefined;
  }

  protected stepAt(time: number): { value: number; end: number } {
    return this.bound?.stepAt(time) ?? { value: this.maxRate as number, end: Infinity };
  }

  arrive(): void {
    const rate = this.rateAt(this.calendar.now);
    if (rate > this.step.value * (1 + 1e-12)) this.refuse(rate);
    const kept = this.height.draw() * this.step.value < rate;
    this.bookNext();
    if (kept) this.sendBatch();
  }

  private rateAt(time: number): number {
    const rate = this.rate(time);
    if (Number.isFinite(rate) && rate >= 0) return rate;
    return checkNonNegative(`${this.profile.name}.arrivals.rate(${time})`, rate);
  }

  private refuse(rate: number): never {
    const cause =
      this.maxRate === undefined
        ? "in a burst too short for a scan to find. Give maxRate, or a step table"
        : `above its maxRate of ${this.maxRate}. Raise maxRate`;
    throw new RangeError(
      `${this.profile.name}.arrivals.rate(${this.calendar.now}) is ${rate}, ${cause}.`,
    );
  }
}
