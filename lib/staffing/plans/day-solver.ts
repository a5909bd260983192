/**
 * Follows the law of the number present through a day, interval by interval, with the time-varying
 * solver. When servers leave, a service under way goes back to the head of the queue.
 */
import { range, sort } from "d3-array";
import { addScaled, distance, pointMass, type Window } from "../../chains/time-varying/window.js";
import { LimitError } from "../../support/limit-error.js";
import { gapAfter, serviceIn, type StaffingDay } from "../day.js";
import type { Rates } from "./chebyshev-step.js";
import { chanceInTime, type Shift } from "./in-time.js";
import { averageLaw, lawAfter, lawsAt } from "./interval-law.js";
import { paces, type Pace } from "./offered-load.js";

/** For each call of the solver, and the distance at which two laws count as the same. */
const TOLERANCE = 1e-6;
const MOST_DAYS = 2000;

/** The five-point Gauss–Legendre rule on [0, 1]. */
const GAUSS = [-1, -1, 0, 1, 1].map((side, k) => {
  const outer = k % 4 === 0 ? 1 : -1;
  const node = (side * Math.sqrt(5 + outer * 2 * Math.sqrt(10 / 7))) / 3;
  const weight = side === 0 ? 128 / 225 : (322 - outer * 13 * Math.sqrt(70)) / 900;
  return { at: (1 + node) / 2, weight: weight / 2 };
});

/** One interval, solved from one starting law with one number of servers. */
export interface Stage {
  readonly from: Window;
  /** The law when the next interval starts. */
  readonly next: Window;
  /** The law averaged over the interval. */
  readonly average: Window;
  /** The interval's service level, so far as it comes from waits that are decided within it. */
  readonly early: number;
  /** The later arrivals, as quadrature nodes: what they find, and how long the interval has left. */
  readonly late: readonly { law: Window; left: number; weight: number }[];
  /** The service levels found so far, by the servers of the later intervals that a wait can reach. */
  readonly levels: Map<string, number>;
}

export function meanOf({ first, mass }: Window, f: (present: number) => number): number {
  return mass.reduce((sum, probability, i) => sum + probability * f(first + i), 0);
}

export class DaySolver {
  /** The intervals in the order solved: from the longest closure, or else the quietest time. */
  readonly order: number[];
  /** The law as the first of them starts. */
  start: Window = pointMass(0);
  /** A search asks for the same stage again and again, and a queue soon forgets a change. */
  readonly #solved: Map<number, Stage[]>[];
  readonly #paces: Pace[];

  constructor(
    readonly day: StaffingDay,
    readonly within: number,
  ) {
    const { intervals } = day;
    const all = range(intervals.length);
    const [last] = sort(
      all,
      (i) => -gapAfter(day, i),
      (i) => intervals[i].arrivalRate,
    );
    this.order = all.map((i) => (last + 1 + i) % all.length);
    this.#solved = all.map(() => new Map());
    this.#paces = paces(
      day,
      all.map((i) => this.#span(i)),
    );
  }

  stage(i: number, from: Window, servers: number): Stage {
    const known = this.#solved[i].get(servers) ?? [];
    const same = known.find((stage) => distance(stage.from, from) <= TOLERANCE);
    if (same) return same;
    const stage = this.#solve(i, from, servers);
    this.#solved[i].set(servers, [stage, ...known.slice(0, 3)]);
    return stage;
  }

  /** The share of interval i's arrivals who are served in time. Poisson arrivals see time averages. */
  serviceLevel(i: number, stage: Stage, servers: readonly number[]): number {
    const later = this.#changes(i)
      .map((_, k) => servers[(i + 1 + k) % servers.length])
      .join();
    const known = stage.levels.get(later);
    if (known !== undefined) return known;
    let level = stage.early;
    const service = { serviceRate: this.#paces[i].late, patienceRate: this.day.patienceRate };
    for (const { law, left, weight } of stage.late) {
      level += weight * chanceInTime(law, this.#shifts(i, left, servers), service);
    }
    level = Math.min(1, level);
    stage.levels.set(later, level);
    return level;
  }

  /** One day from `start`; the stages are listed by interval. */
  pass(servers: readonly number[]): Stage[] {
    const stages = new Array<Stage>(servers.length);
    let law = this.start;
    for (const i of this.order) law = (stages[i] = this.stage(i, law, servers[i])).next;
    return stages;
  }

  /**
   * Repeats the day until it ends as it began, and leaves `start` at that law. It stops sooner at
   * a day that is `hopeless`, since a plan that fails may never settle.
   */
  settle(servers: readonly number[], hopeless?: (stages: Stage[]) => boolean): Stage[] {
    for (let days = 0; days < MOST_DAYS; days++) {
      const stages = this.pass(servers);
      if (hopeless?.(stages)) return stages;
      const { next } = stages[this.order[servers.length - 1]];
      if (distance(next, this.start) <= TOLERANCE) return stages;
      this.start = next;
    }
    throw new LimitError(
      `The queue has not settled after ${MOST_DAYS} days: the servers barely keep up with the day's work.`,
    );
  }

  /** How many later intervals can start during the wait of one who arrives in interval i. */
  reach(i: number): number {
    return this.#changes(i).length;
  }

  /** When those intervals start, measured from the end of interval i. */
  #changes(i: number): number[] {
    const { intervals } = this.day;
    const starts: number[] = [];
    for (let j = i, time = gapAfter(this.day, i); time < this.within;) {
      starts.push(time);
      j = (j + 1) % intervals.length;
      time += intervals[j].end - intervals[j].start + gapAfter(this.day, j);
    }
    return starts;
  }

  /** The servers during the allowed wait of one who arrives `left` before the end of interval i. */
  #shifts(i: number, left: number, servers: readonly number[]): Shift[] {
    const changes = this.#changes(i).map((time) => left + time);
    const edges = [0, ...changes.filter((time) => time < this.within), this.within];
    return edges
      .slice(1)
      .map((end, k) => ({ servers: servers[(i + k) % servers.length], duration: end - edges[k] }));
  }

  /** Nodes over the last `span` of interval i, in panels that end where the integrand has a kink. */
  #nodes(i: number, span: number, eventRate: number): { left: number; weight: number }[] {
    const kinks = this.#changes(i).map((time) => this.within - time);
    const edges = [span, ...kinks.filter((left) => left < span), 0];
    return edges.slice(1).flatMap((low, k) => {
      // The chance changes over a number of places like the square root of the events in a wait.
      const events = eventRate * (edges[k] - low);
      const panels = Math.ceil(events / Math.sqrt(eventRate * this.within) / 5);
      const width = (edges[k] - low) / panels;
      return Array.from({ length: panels }, (_, panel) =>
        GAUSS.map(({ at, weight }) => ({
          left: edges[k] - (panel + at) * width,
          weight: weight * width,
        })),
      ).flat();
    });
  }

  /** The end of interval i in which a wait can outlast it. */
  #span(i: number): number {
    const { start, end } = this.day.intervals[i];
    return Math.min(end - start, Math.max(0, this.within - gapAfter(this.day, i)));
  }

  #solve(i: number, from: Window, servers: number): Stage {
    const { patienceRate = 0, intervals } = this.day;
    const { start, end, arrivalRate } = intervals[i];
    const [length, gap, span] = [end - start, gapAfter(this.day, i), this.#span(i)];
    const pace = this.#paces[i];
    const ratesAt = (serviceRate: number): Rates => ({
      arrivalRate,
      serviceRate,
      patienceRate,
      servers,
    });
    // When services are long little moves in one interval, and the average magnifies any error.
    const tolerance = TOLERANCE * Math.min(1, serviceIn(this.day, i).serviceRate * length);

    let [law, early] = [from, 0];
    let average: Window = { first: from.first, mass: new Float64Array(1) };
    const steady = [{ servers, duration: this.within }];
    for (const { duration, serviceRate } of pace.early) {
      const rates = ratesAt(serviceRate);
      const after = lawAfter(law, rates, duration, tolerance / 2 / pace.early.length);
      const mean = averageLaw(law, after, rates, duration);
      early += (chanceInTime(mean, steady, rates) * duration) / length;
      average = addScaled(average, duration / length, mean);
      law = after;
    }
    const rates = ratesAt(pace.late);
    const nodes = this.#nodes(i, span, arrivalRate + servers * pace.late + patienceRate);
    const times = [...nodes.map(({ left }) => span - left), span];
    const laws = span > 0 ? lawsAt(law, rates, times, tolerance / 2) : [law];
    const last = laws[laws.length - 1];
    if (span > 0) average = addScaled(average, span / length, averageLaw(law, last, rates, span));
    const closed = { ...ratesAt(pace.closed), arrivalRate: 0 };
    return {
      from,
      next: gap > 0 ? lawAfter(last, closed, gap, tolerance) : last,
      average,
      levels: new Map(),
      early,
      late: nodes.map(({ left, weight }, k) => ({ law: laws[k], left, weight: weight / length })),
    };
  }
}
