import { build } from "../../chains/build.js";
import { StateSpace } from "../../chains/state-space.js";
import type { Structure } from "../../chains/structure.js";
import { indicesWhere, restrict } from "../../numerics/sparse.js";
import { LimitError } from "../../support/limit-error.js";
import { grouped } from "../../support/number-text.js";

export const DEFAULT_MAX_STATES = 100_000;

/** The time to build a chain goes with its transitions, so they have a limit too. */
const TRANSITIONS_PER_STATE = 10;

/** Only leads the search to several starts, and is then taken out. */
const ROOT = "root";

/** The chain of the states that `starts` lead to; they come first. `refuse` makes the error for one too large. */
export function explore<State>(
  starts: readonly State[],
  stepsFrom: (state: State) => [State, number][],
  maxStates: number,
  refuse: (why: string) => LimitError,
): Structure<State> {
  const mostTransitions = TRANSITIONS_PER_STATE * Math.max(maxStates, DEFAULT_MAX_STATES);
  let listed = 0;
  const transitions = (state: State): [State, number][] => {
    const steps =
      state === ROOT ? starts.map((start): [State, number] => [start, 1]) : stepsFrom(state);
    if ((listed += steps.length) > mostTransitions) throw new LimitError();
    return steps;
  };
  try {
    if (starts.length === 1) return build({ start: starts[0], transitions, maxStates }, false);
    const { space, rates } = build({ start: ROOT as State, transitions, maxStates }, false);
    const others = indicesWhere(space.size, (index) => index > 0);
    return { space: StateSpace.of(space.states.slice(1)), rates: restrict(rates, others).rates };
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    throw refuse(
      `it has more than ${grouped(maxStates)} states or ${grouped(mostTransitions)} transitions, or its states fill the memory allowed`,
    );
  }
}
