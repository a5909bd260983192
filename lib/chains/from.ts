/** Reads the `from` argument of a chain's methods. */
import { quote } from "../support/checks.js";
import { indicesWhere } from "../numerics/sparse.js";
import { normalise } from "../numerics/sum.js";
import { Distribution } from "./distribution.js";
import type { Start } from "./passage.js";
import type { StateSpace } from "./state-space.js";

/** A state, a distribution, or, unless states are arrays, a probability for each state in order. */
export type From<State> = State | Distribution<State> | readonly number[];

/** The number of a state that the caller passed as the argument `name`. */
export function indexIn<State>(space: StateSpace<State>, name: string, state: State): number {
  const index = state === undefined ? -1 : space.indexOf(state);
  if (index >= 0) return index;
  throw new RangeError(
    `${name} is ${quote(state)}, which is not a state of the chain. Its states are those reachable from the start, such as ${quote(space.at(0))} and ${quote(space.at(space.size - 1))}.`,
  );
}

export function startOf<State>(space: StateSpace<State>, from: From<State> | undefined): Start {
  if (from === undefined) return { states: [0], weights: [1] };
  const listed =
    ArrayBuffer.isView(from) || (Array.isArray(from) && !space.states.some(Array.isArray));
  const law = listed ? new Distribution(space, from as readonly number[]) : from;
  if (!(law instanceof Distribution)) {
    return { states: [indexIn(space, "from", from as State)], weights: [1] };
  }
  const { states, probabilities } = law as Distribution<State>;
  const support = indicesWhere(states.length, (k) => probabilities[k] > 0);
  return {
    states:
      states === space.states
        ? support
        : support.map((k) => indexIn(space, "A state of from", states[k])),
    weights: normalise(Float64Array.from(support, (k) => probabilities[k])),
  };
}

/** `from` as a probability for every state. */
export function vectorOf<State>(
  space: StateSpace<State>,
  from: From<State> | undefined,
): Float64Array {
  const { states, weights } = startOf(space, from);
  const law = new Float64Array(space.size);
  for (let k = 0; k < states.length; k++) law[states[k]] = weights[k];
  return law;
}
