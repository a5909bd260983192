/** Carries a queue's law through time, step by step, keeping account of the error. */
import { LimitError } from "../../support/limit-error.js";
import { over, type Piece, type Pieces } from "./pieces.js";
import { MOST_EVENTS, seriesStep } from "./series-step.js";
import { eventBound, leavingRate, varies, type StepRates } from "./series.js";
import { distance, lastState, tidy, type Window } from "./window.js";

export interface QueueRates {
  readonly arrival: Pieces;
  readonly service: Pieces;
  readonly patience: Pieces;
  readonly servers: Pieces;
  readonly capacity: number;
}

/** A law, and an estimate of the sum over all states of its error. */
export interface Solved {
  readonly law: Window;
  readonly error: number;
}

/** The pieces that hold from some time until `end`, when the first of them changes. */
export interface Stretch {
  readonly arrival: Piece;
  readonly service: Piece;
  readonly patience: Piece;
  readonly servers: number;
  readonly capacity: number;
  readonly end: number;
}

export const MOST_PRESENT = 10_000_000;
/** Updates of one state's probability: a few minutes' work. */
export const MOST_WORK = 2e10;
/** What setting up a step costs, in the same unit. */
const STEP_WORK = 5000;
const LEAST_MARGIN = 24;

export function stretchAt(rates: QueueRates, time: number, horizon: number): Stretch {
  const pieces = [rates.arrival, rates.service, rates.patience, rates.servers].map((f) => f(time));
  const [arrival, service, patience, servers] = pieces;
  const end = Math.min(horizon, arrival.end, service.end, patience.end, servers.end);
  const { capacity } = rates;
  return { arrival, service, patience, servers: servers.coefficients[0], capacity, end };
}

export class ForwardSolver {
  /** Updates of one state's probability so far, over all calls. */
  work = 0;
  private margin = LEAST_MARGIN;
  private longest = Infinity;

  /** `allowance` is the probability that one call of `solve` may leave out. */
  constructor(
    private readonly rates: QueueRates,
    private readonly allowance: number,
  ) {}

  /** The laws at `times`, which ascend from `start`. */
  solve(from: Window, start: number, times: readonly number[]): Solved[] {
    const horizon = times[times.length - 1];
    const solved: Solved[] = [];
    let now: Solved = { law: from, error: 0 };
    let time = start;
    for (let steps = 1, workBefore = this.work; ; steps++) {
      while (times[solved.length] <= time) solved.push(now);
      if (solved.length === times.length) return solved;
      const stretch = stretchAt(this.rates, time, horizon);
      const share = (end: number): number => (this.allowance * (end - time)) / (horizon - start);
      const limit = limitingLaw(stretch, now.law, time);
      const gap = limit === undefined ? Infinity : distance(limit, now.law);
      if (limit !== undefined && gap <= 8 * share(stretch.end)) {
        // Two laws under the same rates never move apart, so the limit serves for the whole stretch.
        now = { law: limit, error: now.error + gap };
        time = stretch.end;
        continue;
      }
      // On the way to a limit the steps may be a tiny part of the horizon, but they are few.
      const least = (this.allowance * 1e-2) / (steps + 100);
      const step = this.step(now, stretch, time, times, solved, (end) => share(end) + least);
      [now, time] = [step.reached, step.end];
      const rest = limit === undefined ? (stretch.end - time) / step.length : 0;
      const pace = steps < 2000 || limit !== undefined ? 0 : (horizon - time) / (time - start);
      const toCome = Math.max(steps < 20 ? 0 : rest * step.work, pace * (this.work - workBefore));
      this.checkLimits(now.law, toCome, time, horizon);
    }
  }

  /** Takes one step, and adds to `solved` the laws wanted before its end. */
  private step(
    now: Solved,
    stretch: Stretch,
    time: number,
    times: readonly number[],
    solved: Solved[],
    allowanceUntil: (end: number) => number,
  ): { reached: Solved; end: number; length: number; work: number } {
    for (;;) {
      const top = Math.min(stretch.capacity, lastState(now.law) + this.margin);
      const { end, rates } = this.plan(stretch, time, top);
      const length = end - time;
      const fractions: number[] = [];
      for (let i = solved.length; times[i] < end; i++) fractions.push((times[i] - time) / length);
      fractions.push(1);
      const allowance = allowanceUntil(end) / 2;
      const { margin } = this;
      const outcome = seriesStep(now.law, { rates, margin, fractions, allowance });
      if (outcome === "wider") this.margin *= 2;
      else if (outcome === "shorter") this.longest = length / 2;
      else {
        const error = now.error + 2 * (outcome.lost + length * rateError(stretch, top));
        const laws = outcome.laws.map((rough) => {
          const { law, dropped } = tidy(rough, allowance);
          return { law, error: error + 2 * dropped };
        });
        const reached = laws[laws.length - 1];
        for (const law of laws.slice(0, -1)) solved.push(law);
        this.margin = Math.max(Math.ceil(0.9 * margin), 2 * outcome.spread + LEAST_MARGIN);
        this.longest = end === stretch.end ? Infinity : 1.1 * this.longest;
        const work = outcome.work + STEP_WORK;
        this.work += work;
        return { reached, end, length, work };
      }
    }
  }

  /** The longest step that the series can take, dividing what is left of the stretch evenly. */
  private plan(stretch: Stretch, time: number, top: number): { end: number; rates: StepRates } {
    const left = stretch.end - time;
    for (let parts = 1; ;) {
      const end = parts === 1 ? stretch.end : time + left / parts;
      if (!(end > time)) {
        throw new LimitError(
          `The rates at time ${time} are too high to follow: a step would be shorter than the spacing of floating-point times.`,
        );
      }
      const rates = ratesOver(stretch, time, end - time);
      const tooLong = varies(rates) ? (end - time) / this.longest : 0;
      const excess = Math.max(eventBound(rates, top) / MOST_EVENTS, tooLong);
      if (excess <= 1) return { end, rates };
      parts = Math.ceil(parts * Math.min(excess * 1.001, varies(rates) ? 2 : 1e6));
    }
  }

  private checkLimits(law: Window, workToCome: number, time: number, horizon: number): void {
    if (lastState(law) > MOST_PRESENT) {
      throw new LimitError(
        `By time ${time} the queue may hold more than ${MOST_PRESENT} customers, which is the limit. Add a capacity or shorten the horizon.`,
      );
    }
    if (this.work + workToCome > MOST_WORK) {
      throw new LimitError(
        `Reaching time ${horizon} would take more than the limit of ${MOST_WORK.toExponential()} updates (events × likely states). ` +
          "Shorten the horizon; for rates that repeat, periodicSteadyState gives the long run.",
      );
    }
  }
}

function ratesOver(stretch: Stretch, time: number, length: number): StepRates {
  const scaled = (piece: Piece): number[] => over(piece, time, length).map((c) => c * length);
  return {
    arrival: scaled(stretch.arrival),
    service: scaled(stretch.service),
    patience: scaled(stretch.patience),
    servers: stretch.servers,
    capacity: stretch.capacity,
  };
}

/** How far the fitted total rate out of any state up to `top` may be from the true one. */
function rateError({ arrival, service, patience, servers }: Stretch, top: number): number {
  const busy = Math.min(top, servers);
  return arrival.error + busy * service.error + (top - busy) * patience.error;
}

/** The stationary law under a stretch's rates, if they are constant, stable and last long. */
function limitingLaw(stretch: Stretch, law: Window, time: number): Window | undefined {
  const rates = ratesOver(stretch, time, stretch.end - time);
  const top = lastState(law);
  if (varies(rates) || eventBound(rates, top) < 20 * MOST_EVENTS) return undefined;
  if (rateError(stretch, top + 1) > 0) return undefined;
  const { arrival, capacity } = rates;
  const leaving = (state: number): number => leavingRate(rates, state);
  // Departure rates never fall with the state, so the law has one mode. Work outwards from it.
  const reach = Math.min(capacity, 4 * top + 10_000);
  let mode = 0;
  while (mode < reach && leaving(mode + 1) < arrival[0]) mode++;
  if (mode < capacity && !(leaving(mode + 1) > 0 && mode < reach)) return undefined;
  const [below, above] = [[1], [1]];
  for (let n = mode; n > 0 && below[mode - n] > 1e-25; n--) {
    below.push((below[mode - n] * leaving(n)) / arrival[0]);
  }
  for (let n = mode; n < capacity && above[n - mode] > 1e-25; n++) {
    if (n === reach) return undefined;
    above.push((above[n - mode] * arrival[0]) / leaving(n + 1));
  }
  const mass = Float64Array.from([...below.reverse(), ...above.slice(1)]);
  return tidy({ first: mode - below.length + 1, mass }, 0).law;
}
