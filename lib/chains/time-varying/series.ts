/** The terms zₖ of the series that series-step.ts sums, computed in place one after another. */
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

/** A bound on the total rate out of any state up to `top`. */
export function eventBound(rates: StepRates, top: number): number {
  const busy = Math.min(top, rates.servers);
  const leaving = busy * majorant(rates.service) + (top - busy) * majorant(rates.patience);
  return majorant(rates.arrival) + leaving;
}

/** The rate of departures, served or not, from a state at the start of the step. */
export function leavingRate({ service, patience, servers }: StepRates, state: number): number {
  return Math.min(state, servers) * service[0] + Math.max(0, state - servers) * patience[0];
}

export function varies({ arrival, service, patience }: StepRates): boolean {
  return arrival.length + service.length + patience.length > 3;
}

/** A rate of leaving that varies in the step, and how many customers it acts on in each state. */
interface Leaving {
  readonly coefficients: readonly number[];
  readonly customers: Float64Array;
}

/** Index i is the state base + i. Only low…high are in use, and the other entries are 0. */
export class Series {
  readonly base: number;
  readonly size: number;
  /** The m of the series. */
  readonly events: number;
  readonly varying: boolean;
  low: number;
  high: number;
  private readonly term: Float64Array;
  private readonly arrival: readonly number[];
  private readonly down: Float64Array;
  /** The index of the full state, or one beyond the arrays. */
  private readonly full: number;
  private readonly leaving: Leaving[] = [];
  /** The last DEGREE terms, state by state; zₖ is in slot k mod DEGREE. */
  private readonly history: Float64Array;
  private readonly factors = new Float64Array(DEGREE);
  /** The flow down from each state that is due to the variation in `leaving`. */
  private readonly extra: Float64Array;

  constructor(law: Window, rates: StepRates, margin: number) {
    const { arrival, service, patience, servers, capacity } = rates;
    const top = Math.min(capacity, lastState(law) + margin);
    // One spare entry at each end receives what spills out of the window. "| 0" keeps an index
    // an integer for the compiler, which the inner loops' speed depends on.
    this.base = (Math.max(0, law.first - margin) - 1) | 0;
    this.size = (top - this.base + 2) | 0;
    this.full = Math.min(capacity - this.base, this.size) | 0;
    this.low = (law.first - this.base) | 0;
    this.high = (lastState(law) - this.base) | 0;
    this.varying = varies(rates);
    this.events = Math.max(eventBound(rates, top), this.varying ? 1 : 1e-300);
    this.arrival = arrival;
    this.term = new Float64Array(this.size);
    this.term.set(law.mass, this.low);
    this.down = this.byState((state) => leavingRate(rates, state) / this.events);
    this.history = new Float64Array(this.varying ? this.size * DEGREE : 0);
    if (service.length > 1) {
      const customers = this.byState((state) => Math.min(state, servers));
      this.leaving.push({ coefficients: service, customers });
    }
    if (patience.length > 1) {
      const customers = this.byState((state) => Math.max(0, state - servers));
      this.leaving.push({ coefficients: patience, customers });
    }
    this.extra = new Float64Array(this.leaving.length > 0 ? this.size : 0);
  }

  private byState(value: (state: number) => number): Float64Array {
    const values = new Float64Array(this.size);
    for (let i = 1; i < this.size - 1; i++) values[i] = value(this.base + i);
    return values;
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
    const { term, down, history, factors, extra, low, high } = this;
    const top = Math.min(high + 1, this.full);
    const up = this.arrival[0] / this.events;
    if (!this.varying) return exchange(term, down, up, low - 1, top);
    for (const { coefficients, customers } of this.leaving) {
      this.setFactors(coefficients, k);
      addLeavingFlow(extra, customers, history, factors, low, high);
    }
    this.setFactors(this.arrival, k);
    exchangeWithHistory(term, down, up, low - 1, top, history, factors, k % DEGREE);
    for (let i = low; i <= high && this.leaving.length > 0; i++) {
      term[i - 1] += extra[i];
      term[i] -= extra[i];
      extra[i] = 0;
    }
  }

  /** Puts the multiplier of zₖ₋ⱼ, for j = 1…DEGREE, in that term's slot. */
  private setFactors(coefficients: readonly number[], k: number): void {
    let falling = 1 / this.events;
    for (let j = 1; j <= DEGREE; j++) {
      falling *= (k - j + 1) / this.events;
      this.factors[(k - j + DEGREE) % DEGREE] =
        j < coefficients.length ? coefficients[j] * falling : 0;
    }
  }

  /**
   * Takes the two new edge states into the window unless they are negligible. Returns what was
   * left out, or Infinity if the window has outgrown its margin.
   */
  widen(negligible: number): number {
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

  /** How many states the window has gained on its faster side. */
  spreadBeyond(law: Window): number {
    return Math.max(law.first - this.base - this.low, this.base + this.high - lastState(law));
  }
}

/** Moves the net flow across each boundary between neighbouring states from `first` to `last`. */
function exchange(
  term: Float64Array,
  down: Float64Array,
  up: number,
  first: number,
  last: number,
): void {
  let here = term[first];
  let received = 0;
  for (let i = first; i < last; i++) {
    const above = term[i + 1];
    const flow = up * here - down[i + 1] * above;
    term[i] = here + received - flow;
    received = flow;
    here = above;
  }
  term[last] = here + received;
}

/** `exchange`, with the arrivals that earlier terms add. It also files the term in its slot. */
function exchangeWithHistory(
  term: Float64Array,
  down: Float64Array,
  up: number,
  first: number,
  last: number,
  history: Float64Array,
  factors: Float64Array,
  slot: number,
): void {
  // Nearly all the time goes here, so the sum over slots is written out.
  const a = factors[0],
    b = factors[1],
    c = factors[2],
    d = factors[3];
  const e = factors[4],
    f = factors[5],
    g = factors[6],
    h = factors[7];
  let here = term[first];
  let received = 0;
  for (let i = first; i < last; i++) {
    const at = i << 3;
    const above = term[i + 1];
    const early = a * history[at] + b * history[at | 1] + c * history[at | 2] + d * history[at | 3];
    const late =
      e * history[at | 4] + f * history[at | 5] + g * history[at | 6] + h * history[at | 7];
    const flow = up * here - down[i + 1] * above + (early + late);
    history[at | slot] = here;
    term[i] = here + received - flow;
    received = flow;
    here = above;
  }
  history[last * DEGREE + slot] = here;
  term[last] = here + received;
}

function addLeavingFlow(
  flows: Float64Array,
  customers: Float64Array,
  history: Float64Array,
  factors: Float64Array,
  first: number,
  last: number,
): void {
  for (let i = first; i <= last; i++) {
    let sum = 0;
    for (let slot = 0; slot < DEGREE; slot++) sum += factors[slot] * history[i * DEGREE + slot];
    flows[i] += customers[i] * sum;
  }
}
