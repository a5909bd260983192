/**
 * Long horizons on large chains. The law is stepped until it is smooth, then moved in leaps that
 * grow with the time gone by, and left alone once it is provably at its limit.
 */
import { type Plan, planElimination } from "../../numerics/elimination/plan.js";
import { Resolvent } from "../../numerics/elimination/resolvent.js";
import { LimitError } from "../../support/limit-error.js";
import { cycles, leastCommonMultiple } from "../classes.js";
import type { Dynamics } from "../structure.js";
import { leap, LEAP_SPAN, MAX_TERMS } from "./leap.js";
import { Limit } from "./limit.js";
import { powerOf } from "./power.js";
import { CONSERVING_COST, type Uniformised } from "./uniformisation.js";

/** A law this near its limit is taken to be there. */
const SETTLED = 5e-13;

/** The most that the errors of all leaps may add up to. */
const LEAP_ERROR = 1e-9;

/** A law is smooth on about this fraction of the time gone by. */
const SMOOTH_SHARE = 1 / 12;

const FIRST_STEPS = 128;

/** What leaps are made from. A periodic chain is never smooth, so it is watched once a `unit`. */
interface Leaping {
  readonly plan: Plan;
  readonly unit: number;
  readonly solveWork: number;
  readonly factorWork: number;
}

export class LongRun {
  readonly #limit: Limit;
  readonly #period: number;
  readonly #leaping: Leaping | undefined;
  #resolvent: Resolvent | undefined;
  #law: Float64Array;
  #now = 0;
  #settled = false;
  /** The h of the next leap, in units. */
  #h = 0;
  /** Leaps to take before h may grow again after one has failed. */
  #holdOff = 0;
  #error = 0;

  /** Throws a LimitError, here or later, if the run takes more than `budget` multiplications. */
  constructor(
    dynamics: Dynamics,
    readonly steps: Uniformised,
    law: Float64Array,
    private budget: number,
  ) {
    this.#law = law;
    this.#period = cycles(dynamics).period.reduce(leastCommonMultiple, 1);
    this.#leaping = prepareLeaps(dynamics, this.#period);
    this.#spend(this.#leaping?.factorWork ?? 0);
    this.#limit = new Limit(dynamics);
  }

  /** The law at `time`, which must not be before the last one asked for. */
  lawAt(time: number): Float64Array {
    while (!this.#settled && this.#now < time) {
      if (this.#leapIsCheaper(time - this.#now)) this.#leap(this.#leaping as Leaping, time);
      else this.#step(time);
      this.#settled = this.#limit.distanceFrom(this.#law) <= SETTLED;
      if (this.#period > 1 && this.#now > Number.MAX_SAFE_INTEGER) this.#spend(Infinity);
    }
    return this.#settled ? this.#limit.at(this.#law, this.#now, time) : this.#law;
  }

  #leapIsCheaper(remaining: number): boolean {
    if (this.#leaping === undefined || this.#error > LEAP_ERROR * 0.99) return false;
    const { unit, solveWork, factorWork } = this.#leaping;
    const { rate, stepWork, discrete } = this.steps;
    const h = this.#h;
    if (!(h >= (discrete ? 32 : 1e-80) && Math.max(h, rate, h * rate) < 1e80)) return false;
    const span = Math.min(remaining, LEAP_SPAN * h * unit);
    const leapWork = (MAX_TERMS / 2) * solveWork + (this.#resolvent?.h === h ? 0 : factorWork / 3);
    return span >= unit * Number(discrete) && leapWork < CONSERVING_COST * rate * span * stepWork;
  }

  /** Doubles the time gone by, or reaches `time`. */
  #step(time: number): void {
    const { rate, stepWork } = this.steps;
    const end = Math.min(time, this.#now + Math.max(this.#now, FIRST_STEPS / rate));
    this.#spend(CONSERVING_COST * rate * (end - this.#now) * stepWork);
    this.#law = this.steps.advance(this.#law, end - this.#now, undefined, true);
    if (end < time || this.#resolvent === undefined) this.#h = (SMOOTH_SHARE * end) / this.#period;
    this.#now = end;
  }

  #leap({ plan, unit, solveWork, factorWork }: Leaping, time: number): void {
    const { rate, discrete } = this.steps;
    if (this.#resolvent?.h !== this.#h) {
      this.#spend(factorWork);
      this.#resolvent = new Resolvent(plan, this.#h, rate);
    }
    const remaining = (time - this.#now) / unit;
    const span = Math.min(remaining, LEAP_SPAN * this.#h);
    const end = discrete
      ? this.#now + Math.floor(span) * unit
      : span < remaining
        ? this.#now + span
        : time;
    if (end === this.#now) this.#spend(Infinity);
    const result = leap(this.#resolvent, this.#law, (end - this.#now) / unit, discrete);
    this.#spend((result?.terms ?? MAX_TERMS) * solveWork);
    if (result === undefined) {
      this.#h /= 2;
      this.#holdOff = 8;
      return;
    }
    this.#law = result.law;
    this.#now = end;
    this.#error += result.errorBound;
    if (span === remaining || this.#holdOff-- > 0) return;
    // The number of terms grows about in proportion to h.
    if (result.terms <= MAX_TERMS / 2) this.#h *= (0.8 * MAX_TERMS) / result.terms;
  }

  #spend(work: number): void {
    if ((this.budget -= work) < 0) throw new LimitError("The chain settles too slowly.");
  }
}

/** Undefined if the chain, watched once a period, is too closely linked to factorise. */
function prepareLeaps({ rates, stay }: Dynamics, unit: number): Leaping | undefined {
  if (!Number.isSafeInteger(unit)) return undefined;
  const watched = stay ? powerOf({ rates, stay }, unit)?.rates : rates;
  try {
    const plan = watched && planElimination(watched);
    if (plan === undefined) return undefined;
    const solveWork = 2 * plan.entryStart[plan.fronts] + plan.rates.target.length + 8 * rates.size;
    return { plan, unit, solveWork, factorWork: plan.work / 5 + 12 * solveWork };
  } catch (error) {
    if (error instanceof LimitError) return undefined;
    throw error;
  }
}
