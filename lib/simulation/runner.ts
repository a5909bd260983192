import { Context } from "./engine/context.js";
import { Engine, Target } from "./engine/engine.js";
import { calendarFor } from "./engine/ties.js";
import { Ledger } from "./ledger.js";
import { MOST_EVENTS_AT_ONCE, MOST_EVENTS_WITHOUT_DEPARTURE } from "./limits.js";
import type { CheckedNetwork } from "../network/description.js";
import { horizonOf, type Milestone, type Plan } from "./plan.js";
import type { Setup, Totals } from "./totals.js";
import { LimitError } from "../support/limit-error.js";

/** Takes one replication through its warm-up, batches and sample times, and stops an endless one. */
export class Runner {
  readonly ledger: Ledger;
  private readonly engine: Engine;
  private readonly plan: Plan;
  private readonly target = new Target();
  private replication = 0;
  private sampled = 0;

  constructor(network: CheckedNetwork, setup: Setup, replications: number) {
    const { plan } = setup;
    this.plan = plan;
    const context = new Context(plan.within, horizonOf(plan), plan.records, calendarFor(network));
    this.engine = new Engine(network, context);
    this.ledger = new Ledger(this.engine, setup, replications);
    this.target.deadlock = plan.until === "deadlock";
  }

  /** Returns the number of events. */
  replicate(replication: number): number {
    const { ledger, plan } = this;
    this.replication = replication;
    this.sampled = 0;
    this.engine.restart(plan.seed, replication);
    ledger.beginReplication(replication);
    if (plan.until === "deadlock") {
      this.runTo(Infinity, Infinity);
      ledger.stopClock();
      ledger.endBatch();
    } else {
      if (plan.warmUp !== null) this.warmUp(plan.warmUp);
      this.runBatches(plan.until);
    }
    ledger.endReplication();
    return this.engine.events;
  }

  /** Whether it holds no more than a few megabytes. */
  isSmall(): boolean {
    const { customers } = this.engine.flow.pool;
    const { records, quantiles } = this.plan;
    return !records && !quantiles && this.ledger.kept < 1e6 && customers.length < 1e4;
  }

  private warmUp({ measure, amount }: Milestone): void {
    if (measure === "time") this.runToTime(amount, Infinity);
    else if (this.runToTime(horizonOf(this.plan), amount) === "time") {
      const { departures } = this.engine.flow;
      this.giveUp(
        `reached until.time when only ${departures} of the ${amount} customers of its warmUp had left. Lengthen the run.`,
      );
    }
    this.ledger.endWarmUp();
  }

  private runBatches({ measure, amount }: Milestone): void {
    const { ledger } = this;
    const { batches } = ledger.layout;
    const { departures } = this.engine.flow;
    const start = this.engine.context.calendar.now;
    for (let batch = 1; batch <= batches; batch++) {
      const last = batch === batches;
      if (measure === "customers")
        this.runTo(Infinity, departures + Math.ceil((amount * batch) / batches));
      else this.runToTime(last ? amount : start + ((amount - start) * batch) / batches, Infinity);
      ledger.stopClock();
      if (last && this.plan.drain) {
        this.runTo(Infinity, Infinity);
        ledger.countPresent();
      }
      ledger.endBatch();
      if (!last) ledger.beginBatch();
    }
  }

  /** As `runTo`, taking the samples on the way. */
  private runToTime(time: number, departures: number): "time" | "goal" {
    const { sampleTimes } = this.plan;
    for (; this.sampled < sampleTimes.length && sampleTimes[this.sampled] <= time; this.sampled++) {
      if (this.runTo(sampleTimes[this.sampled], departures) === "goal") return "goal";
      this.ledger.sample();
    }
    return this.runTo(time, departures);
  }

  private runTo(time: number, departures: number): "time" | "goal" {
    const { engine, target, plan } = this;
    const { flow } = engine;
    const { calendar } = engine.context;
    target.time = time;
    target.departures = departures;
    for (;;) {
      const { now } = calendar;
      const left = flow.departures;
      const stretch =
        time < Infinity ? MOST_EVENTS_AT_ONCE + 10 * flow.pool.used : MOST_EVENTS_WITHOUT_DEPARTURE;
      target.events = Math.min(plan.maxEvents + 1, engine.events + stretch);
      const stop = engine.advance(target);
      if (stop === "time" || stop === "goal") return stop;
      if (stop === "still") return this.standStill(departures);
      if (engine.events > plan.maxEvents) this.runOutOfEvents();
      if (target.deadlock || flow.departures > left) continue;
      if (calendar.now === now) this.goRoundInCircles("the clock has not moved", stretch);
      if (time === Infinity) this.goRoundInCircles("no customer has left", stretch);
    }
  }

  /** Draining ends when nothing more can happen; anything else has then failed. */
  private standStill(departures: number): "goal" {
    const { deadlock } = this.target;
    if (departures === Infinity && !deadlock) return "goal";
    const { flow } = this.engine;
    const state = deadlock ? "there is no deadlock" : `only ${flow.departures} customers have left`;
    const cause =
      flow.deadlockedAt < Infinity ? "the network is deadlocked" : "nothing more can happen";
    this.giveUp(`cannot end: ${cause}, and ${state}. Use until: { time }.`);
  }

  private runOutOfEvents(): never {
    const { maxEvents } = this.plan;
    this.giveUp(
      this.target.deadlock
        ? `has not deadlocked after ${maxEvents} events. Deadlock is impossible or too rare to simulate: ` +
            `solve the chain exactly, use until: { time }, or raise maxEvents.`
        : `has not ended after ${maxEvents} events. Shorten the run, or raise maxEvents.`,
      LimitError,
    );
  }

  private goRoundInCircles(symptom: string, events: number): never {
    this.giveUp(
      `cannot end: ${symptom} in ${events} events. Check the routing, rates and service times.`,
      LimitError,
    );
  }

  private giveUp(reason: string, Fault: new (message: string) => RangeError = RangeError): never {
    const { now } = this.engine.context.calendar;
    throw new Fault(
      `Replication ${this.replication}, at time ${Number(now.toPrecision(6))}, ${reason}`,
    );
  }
}

/**
 * V8 throws away the code it compiled for a class once no instance is left, and compiling the engine
 * again takes longer than many a simulation. So the last small run is kept.
 */
const keptAlive: Runner[] = [];

/** Runs the replications from `first` up to, but not including, `end`. */
export function runReplications(
  network: CheckedNetwork,
  setup: Setup,
  first: number,
  end: number,
): Totals {
  const runner = new Runner(network, setup, end - first);
  for (let replication = first; replication < end; replication++) runner.replicate(replication);
  if (runner.isSmall()) keptAlive[0] = runner;
  return runner.ledger.totals();
}
