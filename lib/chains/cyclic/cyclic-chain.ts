/** A chain that runs under one generator after another, for a fixed time each, over and over. */
import { checkNonNegative } from "../../support/checks.js";
import { LimitError } from "../../support/limit-error.js";
import {
  indicesWhere,
  RatesBuilder,
  ratesOfRows,
  restrict,
  rowTotals,
} from "../../numerics/sparse.js";
import { sum } from "../../numerics/sum.js";
import { atTimes, checkResultSize } from "../answers.js";
import { Chain } from "../chain.js";
import { Distribution } from "../distribution.js";
import { type From, startOf, vectorOf } from "../from.js";
import { Passage } from "../passage.js";
import { evolve } from "../transient/evolve.js";
import { Uniformised } from "../transient/uniformisation.js";
import { CycleMatrix } from "./cycle-matrix.js";
import { allAtOnce, checkCycle, type Cycle, lengthOf } from "./description.js";
import type { GeneratorCycle, TransitionCycle } from "./description.js";
import { checkTimeStep, dynamicsOf, longestStep, stepsIn } from "./time-step.js";
import { showsModel } from "../../support/result-summary.js";

/** Up to this much work, the whole Poisson tail is summed, so tiny probabilities keep their digits. */
const FULL_TAIL_WORK = 1e6;

/** Past this many cycles, the chance of absorption in one is too near underflow to be trusted. */
const MOST_MEAN_CYCLES = 1e260;

/** Where a time falls: after some whole cycles and whole phases, `elapsed` into the next phase. */
interface Moment {
  readonly cycles: number;
  readonly phase: number;
  readonly elapsed: number;
}

/** A chain whose generator changes on a fixed cycle, as `cyclicChain` gives it. */
export class CyclicChain<State = number> {
  /** The step Δt of a discretised chain. Undefined in continuous time. */
  readonly timeStep: number | undefined;
  readonly #cycle: Cycle<State>;
  /** Every phase at once, which tells what can be reached and what is never left. */
  readonly #merged: Chain<State>;
  readonly #absorbing: Uint8Array;
  readonly #steps: Uniformised[] = [];
  #matrix: CycleMatrix | undefined;
  #passage: Passage | undefined;

  constructor(cycle: Cycle<State>, timeStep?: number) {
    const rates = allAtOnce(cycle.phases);
    this.timeStep = timeStep;
    this.#cycle = cycle;
    this.#merged = new Chain({ space: cycle.space, rates });
    this.#absorbing = Uint8Array.from(rowTotals(rates), (total) => Number(total === 0));
    const { space, phases } = cycle;
    const shape = {
      states: space.states,
      durations: phases.map(({ duration }) => duration),
      timeStep,
    };
    showsModel(
      this,
      "Cyclic Markov chain",
      shape,
      "Its law changes with time: ask for transient(time) or stationary(time).",
    );
  }

  get states(): readonly State[] {
    return this.#cycle.space.states;
  }

  /**
   * The distribution at `time`, or at each of a list of times. The first phase begins at time 0, in
   * the start state unless `from` is given.
   */
  transient(time: number, from?: From<State>): Distribution<State>;
  transient(times: readonly number[], from?: From<State>): Distribution<State>[];
  transient(
    when: number | readonly number[],
    from?: From<State>,
  ): Distribution<State> | Distribution<State>[] {
    const { space } = this.#cycle;
    return atTimes(when, (times) => {
      checkResultSize(times.length, "laws", space.size);
      return times.map((time) => new Distribution(space, this.#lawAt(time, from)));
    });
  }

  /** The probability of being, by `time`, in a state that no phase leaves. */
  absorptionCdf(time: number, from?: From<State>): number {
    return Math.min(1, sum(this.#lawAt(time, from).map((p, i) => p * this.#absorbing[i])));
  }

  /** 1 − `absorptionCdf`, with its own digits where it is tiny. */
  survival(time: number, from?: From<State>): number {
    return Math.min(1, sum(this.#lawAt(time, from).map((p, i) => p * (1 - this.#absorbing[i]))));
  }

  /** The rate at which probability is absorbed just after `time`. */
  absorptionDensity(time: number, from?: From<State>): number {
    const law = this.#lawAt(time, from);
    const live = indicesWhere(law.length, (i) => this.#absorbing[i] === 0);
    const { exit } = restrict(this.#cycle.phases[this.#locate(time).phase].rates, live);
    return sum(exit.map((rate, k) => rate * law[live[k]]));
  }

  /** Infinity if absorption may never happen. */
  meanTimeToAbsorption(from?: From<State>): number {
    const { space, phases } = this.#cycle;
    // P = I + QΔt gives the same linear system as Q, so one phase has one mean for every step.
    if (phases.length === 1) return this.#merged.meanTimeToAbsorption(from);
    const { probabilities } = this.#merged.absorptionProbabilities(from);
    if (probabilities.some((p, i) => p > 0 && this.#absorbing[i] === 0)) return Infinity;
    const mean = (this.#passage ??= this.#cyclePassage()).mean(startOf(space, from));
    if (mean / lengthOf(phases) <= MOST_MEAN_CYCLES) return mean;
    throw new LimitError(
      `The mean time is finite, but at more than ${MOST_MEAN_CYCLES} cycles it is too large to compute.`,
    );
  }

  /** The long-run distribution at `time` into a cycle. Throws if there is more than one. */
  stationary(time = 0): Distribution<State> {
    const { space, phases } = this.#cycle;
    const atStart =
      phases.length === 1
        ? this.#merged
        : new Chain({ space, rates: ratesOfRows(this.#cycleMatrix().whole.rows) });
    return new Distribution(space, this.#lawAt(time, atStart.stationary()));
  }

  /**
   * The same cycle moving only at multiples of `timeStep`, by P = I + QΔt. The default is the
   * longest step that divides every duration and keeps every probability at 0 or more. A step that
   * breaks either condition is refused. Times stay in the model's unit, and the density is the
   * probability in the next step over Δt.
   */
  discretise(timeStep?: number): CyclicChain<State> {
    const { phases } = this.#cycle;
    const step = timeStep === undefined ? longestStep(phases) : checkTimeStep(phases, timeStep);
    return new CyclicChain(this.#cycle, step);
  }

  #cycleMatrix(): CycleMatrix {
    return (this.#matrix ??= new CycleMatrix(this.#cycle.phases, this.#absorbing, this.timeStep));
  }

  /**
   * The means solve m = g + Mm, where g is the time unabsorbed in one cycle. With row i divided by
   * gᵢ, that is the system for a chain in continuous time whose rates are Mᵢⱼ / gᵢ.
   */
  #cyclePassage(): Passage {
    const { whole, timeUnabsorbed } = this.#cycleMatrix();
    const builder = new RatesBuilder();
    whole.rows.forEach((row, i) => {
      if (this.#absorbing[i] === 0) row.forEach((p, j) => builder.add(j, p / timeUnabsorbed[i]));
      builder.endRow();
    });
    return new Passage({ rates: builder.finish() }, this.#absorbing);
  }

  /** In a discretised chain, `elapsed` counts steps. */
  #locate(time: number): Moment {
    const { timeStep } = this;
    const measure = (span: number): number => (timeStep ? stepsIn(span, timeStep) : span);
    const clock = checkNonNegative("time / timeStep", measure(time));
    if (this.#cycle.phases.length === 1) return { cycles: 0, phase: 0, elapsed: clock };
    const durations = this.#cycle.phases.map(({ duration }) => measure(duration));
    const length = sum(durations);
    // A time that misses a change of phase only by rounding, as 0.3 misses 0.1 + 0.2, reaches it.
    const slack = timeStep ? 0 : Math.min(4 * Number.EPSILON * clock, 1e-9 * length);
    let elapsed = clock % length;
    let cycles = Math.round((clock - elapsed) / length);
    for (let phase = 0; ; phase = (phase + 1) % durations.length) {
      if (elapsed + slack < durations[phase])
        return { cycles, phase, elapsed: Math.max(0, elapsed) };
      elapsed -= durations[phase];
      if (phase + 1 === durations.length) cycles++;
    }
  }

  #lawAt(time: number, from: From<State> | undefined): Float64Array {
    const { cycles, phase, elapsed } = this.#locate(checkNonNegative("time", time));
    let law = vectorOf(this.#cycle.space, from);
    if (cycles + phase > 0) law = this.#cycleMatrix().advance(law, cycles, phase);
    if (elapsed === 0) return law;
    const dynamics = dynamicsOf(this.#cycle.phases[phase].rates, this.timeStep);
    const steps = (this.#steps[phase] ??= new Uniformised(dynamics));
    return steps.rate * elapsed * steps.stepWork <= FULL_TAIL_WORK
      ? steps.advance(law, elapsed, 1e-300)
      : evolve(dynamics, law, [elapsed])[0];
  }
}

/**
 * A continuous-time chain that runs under one generator after another, each for a fixed time, over
 * and over. Durations are any real numbers, and a phase of duration 0 is ignored.
 * @example
 * cyclicChain({ phases: [
 *   { duration: 8, generator: [[-0.1, 0.1], [0, 0]] },
 *   { duration: 16, generator: [[0, 0], [0, 0]] },
 * ] }).meanTimeToAbsorption() // 23.06: a machine that wears only by day
 */
export function cyclicChain(cycle: GeneratorCycle): CyclicChain<number>;
export function cyclicChain<State>(cycle: TransitionCycle<State>): CyclicChain<State>;
export function cyclicChain<State>(
  cycle: GeneratorCycle | TransitionCycle<State>,
): CyclicChain<State> {
  return new CyclicChain(checkCycle(cycle));
}
