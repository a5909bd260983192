import { sum } from "d3-array";
import { Cohort } from "./engine/cohort.js";
import { EarlierVisits } from "./engine/earlier-visits.js";
import type { Engine } from "./engine/engine.js";
import { IntervalTallies } from "./engine/interval-tallies.js";
import { LengthHistogram } from "./engine/length-histogram.js";
import type { Profile } from "./engine/profile.js";
import { MISSING, Recorder } from "./engine/records.js";
import { GROUPS, WaitHistogram } from "./engine/wait-histogram.js";
import { MOST_TOTALS } from "./limits.js";
import { Layout, type Setup, type Totals } from "./totals.js";
import { LimitError } from "../support/limit-error.js";

function checkKept(numbers: number): number {
  if (numbers <= MOST_TOTALS) return numbers;
  throw new LimitError(
    `The replications would keep ${numbers} numbers, past the limit of ${MOST_TOTALS}. ` +
      `Ask for fewer replications or measurements.`,
  );
}

/** Attaches the measurements that were asked for to an engine, and writes down their totals. */
export class Ledger {
  readonly layout: Layout;
  /** How many numbers the totals hold, records and waits aside. */
  kept = 0;
  private endings: Float64Array = new Float64Array(0);
  private batches: Float64Array = new Float64Array(0);
  private samples: Float64Array = new Float64Array(0);
  private intervals: Float64Array = new Float64Array(0);
  private readonly lengths: number[][] = [];
  /** How much of each list is written. */
  private readonly at = { endings: 0, batches: 0, samples: 0, intervals: 0 };
  private readonly profiles: Profile[];
  private readonly duties: Float64Array;
  private readonly recorder: Recorder | undefined;
  private readonly intervalTallies: IntervalTallies | undefined;
  private readonly cohort: Cohort | undefined;
  private readonly waits: WaitHistogram | undefined;
  private readonly earlierVisits: EarlierVisits | undefined;
  private readonly warmsUp: boolean;
  /** The number of the present batch, counted through all the replications. */
  private row = 0;
  private batchStart = NaN;
  private duration = NaN;

  constructor(
    private readonly engine: Engine,
    setup: Setup,
    replications: number,
  ) {
    const { plan, nodes } = setup;
    const { context, flow, stations } = engine;
    this.layout = new Layout(setup);
    this.reserve(replications);
    this.warmsUp = plan.warmUp !== null;
    this.profiles = engine.profiles.flat();
    this.duties = new Float64Array(nodes);
    if (plan.records) flow.observers.push((this.recorder = new Recorder(context.calendar)));
    if (plan.intervals.length > 0) {
      this.intervalTallies = new IntervalTallies(plan.intervals, nodes, context);
      flow.observers.push(this.intervalTallies);
    }
    if (plan.drain && plan.warmUp !== null) {
      flow.observers.push((this.cohort = new Cohort(this.profiles, context)));
    }
    if (setup.pushing) flow.observers.push((this.earlierVisits = new EarlierVisits(this.cohort)));
    if (plan.quantiles !== undefined) {
      flow.observers.push((this.waits = new WaitHistogram(this.profiles, this.cohort)));
    }
    for (const station of plan.lengthDistribution ? stations : []) {
      station.histogram = new LengthHistogram(station, context.calendar);
    }
  }

  beginReplication(replication: number): void {
    const { length } = this.endings;
    if (this.at.endings === length)
      this.reserve(Math.ceil(length / this.layout.widths.endings / 2));
    this.recorder?.restart(replication);
    this.engine.populate();
    this.row = replication * this.layout.batches;
    this.beginBatch();
    if (this.waits !== undefined && this.warmsUp) this.waits.group = undefined;
  }

  endWarmUp(): void {
    this.cohort?.open(this.engine.flow.pool);
    this.beginBatch();
  }

  /** Starts measuring afresh from now. */
  beginBatch(): void {
    const { context, stations, schedules } = this.engine;
    const { now } = context.calendar;
    this.batchStart = now;
    if (this.waits !== undefined) this.waits.group = this.row % GROUPS;
    this.cohort?.clearTallies();
    this.earlierVisits?.take();
    this.countPresent();
    for (const { tally, occupancy } of this.profiles) {
      tally.clear();
      occupancy.begin();
    }
    for (const { index, histogram } of stations) {
      histogram?.begin();
      schedules[index]?.takeDuty(now);
      stations[index].takeUtilisation?.();
    }
  }

  /** Ends the time averages of the batch. Visits are tallied until `endBatch`. */
  stopClock(): void {
    const { context, stations, schedules } = this.engine;
    const { now } = context.calendar;
    this.duration = now - this.batchStart;
    this.countPresent();
    for (const { tally, occupancy } of this.profiles) occupancy.integrate(tally);
    for (const { index, histogram, node } of stations) {
      const fixedDuty = node.mostServers < Infinity ? node.mostServers * this.duration : 0;
      this.duties[index] =
        schedules[index]?.takeDuty(now) ?? stations[index].takeUtilisation?.() ?? fixedDuty;
      if (histogram === undefined) continue;
      const times = histogram.close();
      this.kept = checkKept(this.kept + times.length);
      this.lengths.push(times);
    }
  }

  countPresent(): void {
    const { now } = this.engine.context.calendar;
    const { customers, used } = this.engine.flow.pool;
    for (const station of this.engine.stations) station.updateWaits?.();
    for (const { occupancy } of this.profiles) occupancy.recount();
    for (let i = 0; i < used; i++) {
      const customer = customers[i];
      if (customer.state === "outside") continue;
      customer.profile.occupancy.add(customer, now, this.cohort?.includes(customer) ?? true);
    }
  }

  endBatch(): void {
    const { batches } = this;
    let at = this.at.batches;
    batches[at++] = this.duration;
    for (const profile of this.profiles) {
      const tally = this.cohort?.tallyOf(profile) ?? profile.tally;
      if (profile.classIndex === 0) batches[at++] = this.duties[profile.station.index];
      at = profile.occupancy.write(batches, tally.write(batches, at));
    }
    if (this.earlierVisits !== undefined) batches[at++] = this.earlierVisits.take();
    this.at.batches = at;
    this.row++;
    if (this.waits !== undefined) checkKept(this.kept + this.waits.size);
  }

  sample(): void {
    for (const { present } of this.engine.stations) this.samples[this.at.samples++] = present;
  }

  endReplication(): void {
    const { events, flow } = this.engine;
    const { at } = this;
    this.endings[at.endings++] = events;
    this.endings[at.endings++] = flow.deadlockedAt < Infinity ? flow.deadlockedAt : MISSING;
    at.intervals = this.intervalTallies?.flush(this.intervals, at.intervals) ?? 0;
    this.recorder?.close(flow.pool);
  }

  /** The totals of the last replication alone. */
  latest(): Pick<Totals, "endings" | "batches"> {
    const { at, layout } = this;
    return {
      endings: this.endings.subarray(at.endings - layout.widths.endings, at.endings),
      batches: this.batches.subarray(at.batches - layout.widths.batches, at.batches),
    };
  }

  totals(): Totals {
    const { at } = this;
    return {
      endings: this.endings.subarray(0, at.endings),
      batches: this.batches.subarray(0, at.batches),
      lengths: this.lengths,
      samples: this.samples.subarray(0, at.samples),
      intervals: this.intervals.subarray(0, at.intervals),
      records: this.recorder?.written() ?? [],
      waits: this.waits?.written() ?? [],
    };
  }

  /** Makes room for that many more replications. */
  private reserve(replications: number): void {
    const { widths } = this.layout;
    this.kept = checkKept(this.kept + replications * sum(Object.values(widths)));
    for (const name of ["endings", "batches", "samples", "intervals"] as const) {
      const longer = new Float64Array(this[name].length + replications * widths[name]);
      longer.set(this[name]);
      this[name] = longer;
    }
  }
}
