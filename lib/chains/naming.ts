/** Reads the second argument of `ctmc` and `dtmc`. */
import { quote, suggestion } from "../support/checks.js";
import { counted } from "../support/number-text.js";
import { StateSpace } from "./state-space.js";
import { isPlainObject } from "./state.js";
import type { Structure } from "./structure.js";

/** What `ctmc` and `dtmc` take after a matrix. Anything else there is ignored, with a warning. */
export interface MatrixOptions<State> {
  /** A state for each row of the matrix, in order. They are 0, 1, … if left out. */
  readonly states?: readonly State[];
}

/**
 * The chain with the states that `rest` gives it. Whatever else is there draws a warning and not an
 * error, since programs that pass it have always run.
 */
export function named<State>(
  structure: Structure<State>,
  source: object,
  rest: readonly unknown[],
): Structure<State> {
  const [options, list] = rest;
  const calledByMap =
    typeof options === "number" && Array.isArray(list) && list[options] === source;
  if (options === undefined || calledByMap) return structure;
  const name = structure.stay ? "dtmc" : "ctmc";
  const ignore = (what: string, advice: string): Structure<State> => {
    console.warn(`${name} ignores ${what}.${advice}`);
    return structure;
  };
  const whole = `its second argument, ${quote(options)}`;
  if ("transitions" in source)
    return ignore(whole, " Put maxStates beside start and transitions, which find the states.");
  const advice = " With a matrix it takes only { states }; give a start as the from of a method.";
  if (!isPlainObject(options)) return ignore(whole, advice);
  for (const key of Object.keys(options)) {
    if (key !== "states") ignore(`the option ${quote(key)}`, suggestion(key, ["states"]) + advice);
  }
  const { states } = options;
  if (states === undefined) return structure;
  const { size } = structure.space;
  if (Array.isArray(states) && states.length === size) {
    return { ...structure, space: StateSpace.of<State>(states) };
  }
  throw new RangeError(
    `states is ${quote(states)}; it must be a list of ${counted(size, "state")}, one for each row of the matrix.`,
  );
}
