import { build } from "../../chains/build.js";
import type { Structure } from "../../chains/structure.js";
import { grouped, LimitError } from "../../support/limit-error.js";

export const DEFAULT_MAX_STATES = 100_000;

/** The time to build a chain goes with its transitions, so they have a limit too. */
const TRANSITIONS_PER_STATE = 10;

/** The chain of the states that `start` leads to. `refuse` makes the error for one too large. */
export function explore<State>(
  start: State,
  stepsFrom: (state: State) => [State, number][],
  maxStates: number,
  refuse: (why: string) => LimitError,
): Structure<State> {
  const mostTransitions = TRANSITIONS_PER_STATE * Math.max(maxStates, DEFAULT_MAX_STATES);
  let listed = 0;
  const transitions = (state: State): [State, number][] => {
    const steps = stepsFrom(state);
    if ((listed += steps.length) > mostTransitions) throw new LimitError();
    return steps;
  };
  try {
    return build({ start, transitions, maxStates }, false);
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    throw refuse(
      `it has more than ${grouped(maxStates)} states or ${grouped(mostTransitions)} transitions, or its states fill the memory allowed`,
    );
  }
}
