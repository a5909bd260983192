/** Validates a cycle of phases, and puts them all on one numbering of the states. */
import { sum } from "d3-array";
import { checkNonNegative, checkOptions, messageOf, quote } from "../../support/checks.js";
import { RatesBuilder, type SparseRates } from "../../numerics/sparse.js";
import { build, type ChainDescription, type MatrixLike } from "../build.js";
import { StateSpace } from "../state-space.js";
import { copyState } from "../state.js";

/** A cycle of generators on the states 0, 1, … */
export interface GeneratorCycle {
  readonly phases: readonly { readonly duration: number; readonly generator: MatrixLike }[];
}

/** A cycle of transition functions. Its states are those that any mix of the phases can reach. */
export interface TransitionCycle<State> {
  readonly start: State;
  readonly phases: readonly {
    readonly duration: number;
    readonly transitions: ChainDescription<State>["transitions"];
  }[];
}

export interface Phase {
  readonly duration: number;
  readonly rates: SparseRates;
}

/** Phases of no duration have been dropped. */
export interface Cycle<State> {
  readonly space: StateSpace<State>;
  readonly phases: readonly Phase[];
}

export function lengthOf(phases: readonly { readonly duration: number }[]): number {
  return sum(phases, ({ duration }) => duration);
}

function fromGenerators({ phases }: GeneratorCycle): Cycle<number> {
  const built = phases.map(({ duration, generator }, k) => {
    try {
      return { duration, rates: build(generator, false).rates };
    } catch (error) {
      throw new RangeError(`phases[${k}].generator: ${messageOf(error)}`, { cause: error });
    }
  });
  const sizes = built.map(({ rates }) => rates.size);
  if (sizes.some((size) => size !== sizes[0])) {
    throw new RangeError(`The generators have ${sizes.join(", ")} rows; they must be of one size.`);
  }
  return {
    space: StateSpace.range(sizes[0]),
    phases: built.filter(({ duration }) => duration > 0),
  };
}

function fromTransitions<State>({ start, phases }: TransitionCycle<State>): Cycle<State> {
  phases.forEach(({ transitions }, k) => {
    if (typeof transitions === "function") return;
    throw new TypeError(
      `phases[${k}].transitions is ${quote(transitions)}; it must be a function from a state to a list of [next, rate].`,
    );
  });
  const lasting = phases.filter(({ duration }) => duration > 0);
  const anyMove = (state: State): (readonly [State, number])[] =>
    lasting.flatMap(({ transitions }, k) => {
      const moves = transitions(copyState(state));
      if (typeof moves?.[Symbol.iterator] === "function") return [...moves];
      throw new TypeError(
        `phases[${phases.indexOf(lasting[k])}].transitions(${quote(state)}) gives ${quote(moves)}; it must give a list of [next, rate].`,
      );
    });
  const { space } = build({ start, transitions: anyMove }, false);
  const numbered = lasting.map(({ duration, transitions }) => {
    const builder = new RatesBuilder();
    for (const state of space.states) {
      for (const [next, rate] of transitions(copyState(state))) {
        if (rate > 0) builder.add(space.indexOf(next), rate);
      }
      builder.endRow();
    }
    return { duration, rates: builder.finish() };
  });
  return { space, phases: numbered };
}

export function checkCycle<State>(source: GeneratorCycle | TransitionCycle<State>): Cycle<State> {
  checkOptions("cyclicChain", source, ["start", "phases"]);
  if (!Array.isArray(source.phases)) {
    throw new TypeError(`phases is ${quote(source.phases)}; it must be a list.`);
  }
  const byMatrix = !("start" in source) && !source.phases.some((phase) => phase?.transitions);
  source.phases.forEach((phase, k) => {
    checkOptions(`phases[${k}]`, phase, ["duration", byMatrix ? "generator" : "transitions"]);
    checkNonNegative(`phases[${k}].duration`, phase.duration);
  });
  const length = lengthOf(source.phases);
  if (length === 0 || length === Infinity) {
    throw new RangeError(
      `The phases last ${length} in all; a cycle needs a finite length above 0.`,
    );
  }
  return byMatrix
    ? (fromGenerators(source as GeneratorCycle) as Cycle<State>)
    : fromTransitions(source as TransitionCycle<State>);
}

/** Adds the rates out of state `row`, each times `factor`, to the row being built. */
export function copyRow(builder: RatesBuilder, rates: SparseRates, row: number, factor = 1): void {
  for (let entry = rates.rowStart[row]; entry < rates.rowStart[row + 1]; entry++) {
    builder.add(rates.target[entry], factor * rates.rate[entry]);
  }
}

/** The chain in which all the phases run at once. It can reach whatever the cycle can. */
export function allAtOnce(phases: readonly Phase[]): SparseRates {
  const builder = new RatesBuilder();
  for (let i = 0; i < phases[0].rates.size; i++) {
    for (const { rates } of phases) copyRow(builder, rates, i);
    builder.endRow();
  }
  return builder.finish();
}
