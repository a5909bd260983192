/**
 * One step of the forward equations p′ = pQ(t) of a queue whose rates are polynomials in time.
 *
 * With s the fraction of the step gone, hQ(t) = Σⱼ Gⱼsʲ, and m above every state's h × total rate,
 * the power series of e^{ms}p gives p = Σₖ Poisson(k; ms) zₖ, where z₀ is the starting law and
 *
 *     zₖ₊₁ = zₖ + (1/m) Σⱼ k(k − 1)…(k − j + 1)/mʲ · zₖ₋ⱼ Gⱼ.
 *
 * With constant rates only j = 0 remains, and this is Jensen's uniformisation.
 */
import { DEGREE, majorant } from "./polynomial.js";
import { lastState, type Window } from "./window.js";

/** The rates during a step, as polynomials on [0, 1], each multiplied by the step's length. */
export interface StepRates {
  readonly arrival: readonly number[];
  readonly service: readonly number[];
  readonly patience: readonly number[];
  readonly servers: number;
  readonly capacity: number;
}

export interface Step {
  readonly rates: StepRates;
  /** How far the law may spread beyond its present window. */
  readonly margin: number;
  /** The fractions of the step at which the law is wanted. */
  readonly fractions: readonly number[];
  /** How much probability may be left out. */
  readonly allowance: number;
  /** Whether the law averaged over the step is wanted too. */
  readonly averaged: boolean;
}

/** The laws asked for; or word that the step needs a wider margin, or must be shorter. */
export type Outcome =
  { laws: Window[]; average: Window; lost: number; work: number } | "wider" | "shorter";

/** The largest m: e^−m must not underflow. */
export const MOST_EVENTS = 700;
/** Terms may cancel when rates vary. A step whose terms grow beyond this is too long. */
const MOST_GROWTH = 4;

/** A bound on the total rate out of any state up to `top`. */
export function eventBound(rates: StepRates, top: number): number {
  const busy = Math.min(top, rates.servers);
  const leaving = busy * majorant(rates.service) + (top - busy) * majorant(rates.patience);
  return majorant(rates.arrival) + leaving;
}

export function varies({ arrival, service, patience }: StepRates): boolean {
  return arrival.length + service.length + patience.length > 3;
}

export function seriesStep(law: Window, step: Step): Outcome {
  const { rates, margin, fractions, allowance, averaged } = step;
  const series = new Series(law, rates, margin);
  const { events } = series;
  const sums = fractions.map(() => new Float64Array(series.size));
  const weights = fractions.map((fraction) => Math.exp(-events * fraction));
  const negligible = allowance / (4 * (events + 50));
  // A term depends on the DEGREE before it, so the series has ended only when all those are small.
  const quietNeeded = series.varying ? DEGREE + 1 : 1;
  let weight = Math.exp(-events);
  // The Poisson weight of zₖ, averaged over the step, is P(N > k)/m.
  const average = { first: series.base, mass: new Float64Array(averaged ? series.size : 0) };
  let beyond = -Math.expm1(-events);
  let [lost, work, quiet] = [0, 0, 0];
  for (let k = 0; ; k++) {
    const norm = series.varying && (k > events || k % 16 === 0) ? series.norm() : 1;
    if (!((k > events ? norm * weight : norm) <= MOST_GROWTH)) return "shorter";
    for (let i = 0; i < sums.length; i++) {
      if (weights[i] * norm > negligible / 16) series.addTo(sums[i], weights[i]);
      weights[i] *= (events * fractions[i]) / (k + 1);
    }
    if (averaged) series.addTo(average.mass, Math.max(0, beyond) / events);
    // Past the mode the Poisson weights fall faster than a geometric series.
    const tail = k > events ? (weight * norm * events) / (k + 1 - events) : Infinity;
    quiet = tail <= allowance / 4 ? quiet + 1 : 0;
    if (quiet === quietNeeded) {
      const laws = sums.map((mass) => ({ first: series.base, mass }));
      return { laws, average, lost: lost + tail + (k * negligible) / 16, work };
    }
    weight *= events / (k + 1);
    beyond -= weight;
    series.advance(k);
    // A term past the mode counts only by the Poisson weight still to come.
    const share = k > events ? Math.min(1, weight * events) : 1;
    const spilt = series.spread(negligible / share);
    if (spilt === Infinity) return "wider";
    lost += spilt * share;
    work += series.high - series.low + 10;
  }
}

/** A rate that varies in the step: its polynomial, its multiplier in each state, and which way it moves. */
interface Variation {
  readonly coefficients: readonly number[];
  readonly multiplier: Float64Array;
  readonly direction: 1 | -1;
}

/** The terms zₖ. Index i is the state base + i; only low…high are in use, and the rest are 0. */
class Series {
  readonly base: number;
  readonly size: number;
  readonly events: number;
  readonly varying: boolean;
  low: number;
  high: number;
  private term: Float64Array;
  private next: Float64Array;
  private readonly up: number;
  private readonly down: Float64Array;
  private readonly stay: Float64Array;
  /** The index of the full state, or one beyond the arrays. */
  private readonly full: number;
  private readonly variations: Variation[] = [];
  /** The last DEGREE terms, state by state; zₖ is in slot k mod DEGREE. */
  private readonly history: Float64Array;
  private readonly factors = new Float64Array(DEGREE);

  constructor(law: Window, rates: StepRates, margin: number) {
    const { arrival, service, patience, servers, capacity } = rates;
    const top = Math.min(capacity, lastState(law) + margin);
    // One spare entry at each end receives what spills out of the window.
    this.base = Math.max(0, law.first - margin) - 1;
    this.size = top - this.base + 2;
    this.full = Math.min(capacity - this.base, this.size);
    this.varying = varies(rates);
    this.events = Math.max(eventBound(rates, top), this.varying ? 1 : 1e-300);
    this.low = law.first - this.base;
    this.high = lastState(law) - this.base;
    const array = (): Float64Array => new Float64Array(this.size);
    [this.term, this.next, this.down, this.stay] = [array(), array(), array(), array()];
    this.history = new Float64Array(this.varying ? this.size * DEGREE : 0);
    this.term.set(law.mass, this.low);
    this.up = arrival[0] / this.events;
    for (let i = 1; i < this.size - 1; i++) {
      const busy = Math.min(this.base + i, servers);
      this.down[i] = (busy * service[0] + (this.base + i - busy) * patience[0]) / this.events;
      this.stay[i] = Math.max(0, 1 - this.down[i] - (i < this.full ? this.up : 0));
    }
    this.addVariation(arrival, 1, (state) => (state < capacity ? 1 : 0));
    this.addVariation(service, -1, (state) => Math.min(state, servers));
    this.addVariation(patience, -1, (state) => Math.max(0, state - servers));
  }

  private addVariation(
    coefficients: readonly number[],
    direction: 1 | -1,
    multiplierAt: (state: number) => number,
  ): void {
    if (coefficients.length === 1) return;
    const multiplier = new Float64Array(this.size);
    for (let i = 1; i < this.size - 1; i++) multiplier[i] = multiplierAt(this.base + i);
    this.variations.push({ coefficients, multiplier, direction });
  }

  norm(): number {
    const { term, high } = this;
    let sum = 0;
    for (let i = this.low; i <= high; i++) sum += Math.abs(term[i]);
    return sum;
  }

  addTo(sum: Float64Array, weight: number): void {
    const { term, high } = this;
    for (let i = this.low; i <= high; i++) sum[i] += weight * term[i];
  }

  /** Replaces zₖ by zₖ₊₁, which reaches one state further each way. */
  advance(k: number): void {
    const { term, next, up, down, stay, low, high } = this;
    let before = 0;
    let here = term[low];
    next[low - 1] = down[low] * here;
    for (let i = low; i <= high; i++) {
      const after = term[i + 1];
      next[i] = up * before + stay[i] * here + down[i + 1] * after;
      before = here;
      here = after;
    }
    next[high + 1] = high < this.full ? up * before : 0;
    if (this.varying) {
      for (const variation of this.variations) this.addFlow(variation, k);
      const { history } = this;
      const slot = k % DEGREE;
      for (let i = low; i <= high; i++) history[i * DEGREE + slot] = term[i];
    }
    this.term = next;
    this.next = term;
  }

  /** Adds the part j ≥ 1 of the recurrence for one rate. */
  private addFlow({ coefficients, multiplier, direction }: Variation, k: number): void {
    const { history, next, factors, events, low, high } = this;
    let falling = 1 / events;
    for (let j = 1; j <= DEGREE; j++) {
      falling *= (k - j + 1) / events;
      factors[(k - j + DEGREE) % DEGREE] = coefficients[j] * falling;
    }
    const [a, b, c, d, e, f, g, h] = factors;
    let carried = 0;
    let i = direction === 1 ? low : high;
    for (let left = high - low; left >= 0; left--, i += direction) {
      const at = i * DEGREE;
      const flow =
        multiplier[i] *
        (a * history[at] +
          b * history[at + 1] +
          (c * history[at + 2] + d * history[at + 3]) +
          (e * history[at + 4] +
            f * history[at + 5] +
            (g * history[at + 6] + h * history[at + 7])));
      next[i] += carried - flow;
      carried = flow;
    }
    next[i] += carried;
  }

  /**
   * Takes the two new edge states into the window unless they are negligible. Returns what was
   * left out, or Infinity if the window has outgrown its margin.
   */
  spread(negligible: number): number {
    const { term } = this;
    const below = Math.abs(term[this.low - 1]);
    const above = Math.abs(term[this.high + 1]);
    if (below > negligible) this.low--;
    else term[this.low - 1] = 0;
    if (above > negligible) this.high++;
    else term[this.high + 1] = 0;
    if (this.low === 0 || this.high === this.size - 1) return Infinity;
    return (below > negligible ? 0 : below) + (above > negligible ? 0 : above);
  }
}
