/** A Markov decision process, over a number of periods or for ever. */
import { gridOf } from "../support/cell-text.js";
import { checkOptions, checkProbability, checkWhole, quote } from "../support/checks.js";
import { LimitError } from "../support/limit-error.js";
import { counted, valueText } from "../support/number-text.js";
import { showsModel } from "../support/result-summary.js";
import { showsItself, type Summary } from "../support/summary.js";
import { backwardInduction } from "./decisions/induction.js";
import { policyIteration } from "./decisions/policy-iteration.js";
import { type DecisionProcessOptions, Process, type Solution } from "./decisions/process.js";
import { StateSpace } from "./state-space.js";

export type { DecisionProcessOptions };

/** The best action in each state and period, and what it is worth. */
export interface OptimalPolicy<State, Action> {
  /**
   * The greatest expected reward from `state`, from `period` (0 by default) to the end. With no end
   * and no discount it is the bias: the expected total by which the rewards exceed the `gain`.
   */
  value(state: State, period?: number): number;
  /** The action that earns it. */
  action(state: State, period?: number): Action;
  /** The greatest long-run reward per period. It needs `periods: Infinity` and no discount. */
  readonly gain: number;
}

/** A Markov decision process, ready to be solved. */
export interface DecisionProcess<State, Action> {
  /**
   * The best policy. With no end and no discount, it throws if the best reward per period depends
   * on where the process starts, and names two such states.
   */
  solve(): OptimalPolicy<State, Action>;
}

const OPTIONS = [
  "states",
  "periods",
  "actions",
  "reward",
  "transitions",
  "terminalReward",
  "discount",
  "allowNegativeProbabilities",
];
/** States × periods. A value and an action are kept for each. */
export const MOST_DECISIONS = 30_000_000;
/** Nearer 1 than this, rounding in the values hides the differences between actions. */
const MOST_DISCOUNT = 0.99999999;
const MOST_SHOWN = 20;

/**
 * A Markov decision process. `solve()` finds the policy with the greatest expected reward: in total
 * over `periods`, or with `periods: Infinity` either discounted or per period in the long run. To
 * value a policy of your own, offer only its action in each state.
 */
export function decisionProcess<State, Action>(
  options: DecisionProcessOptions<State, Action>,
): DecisionProcess<State, Action> {
  checkOptions("decisionProcess", options, OPTIONS);
  const { states, periods, discount = 1, terminalReward = () => 0 } = options;
  if (!Array.isArray(states) || states.length === 0) {
    throw new TypeError(`states is ${quote(states)}; it must be a list of at least one state.`);
  }
  if (periods !== Infinity) checkWhole("periods", periods, 1);
  checkProbability("discount", discount);
  const { reward, transitions } = options;
  for (const [name, value] of Object.entries({ reward, transitions, terminalReward })) {
    if (typeof value === "function") continue;
    throw new TypeError(`${name} is ${quote(value)}; it must be a function.`);
  }
  if (periods === Infinity) checkEndless(options);
  else if (states.length * periods > MOST_DECISIONS) {
    throw new LimitError(
      `${states.length} states over ${periods} periods is past the limit of ${MOST_DECISIONS} states × periods.`,
    );
  }
  const process = new Process({ ...options }, StateSpace.of<State>(states));
  const solver = periods === Infinity ? policyIteration : backwardInduction;
  const solve = (): OptimalPolicy<State, Action> => policyOf(process, solver(process));
  return showsModel(
    { solve },
    "Markov decision process",
    options,
    "solve() finds the best policy.",
  );
}

function checkEndless<State, Action>(options: DecisionProcessOptions<State, Action>): void {
  const { discount = 1, terminalReward, allowNegativeProbabilities } = options;
  if (terminalReward !== undefined || allowNegativeProbabilities === true) {
    const name = terminalReward === undefined ? "allowNegativeProbabilities" : "terminalReward";
    throw new TypeError(`${name} needs a finite number of periods, and periods is Infinity.`);
  }
  if (discount > MOST_DISCOUNT && discount < 1) {
    throw new LimitError(
      `discount is ${discount}; with periods: Infinity the limit is ${MOST_DISCOUNT}. Leave it out for the long-run average.`,
    );
  }
}

function policyOf<State, Action>(
  process: Process<State, Action>,
  solution: Solution<Action>,
): OptimalPolicy<State, Action> {
  const indexOf = (state: State): number => {
    const index = process.space.indexOf(state);
    if (index >= 0) return index;
    throw new RangeError(`${quote(state)} is not one of the states.`);
  };
  const policy = {
    value: (state: State, period = 0) => solution.value(indexOf(state), period),
    action: (state: State, period = 0) => solution.action(indexOf(state), period),
  };
  const get = (): number => {
    if (solution.gain !== undefined) return solution.gain;
    throw new RangeError("gain needs periods: Infinity and no discount. Ask for value(state).");
  };
  Object.defineProperty(policy, "gain", { get, enumerable: solution.gain !== undefined });
  return showsItself(policy as OptimalPolicy<State, Action>, () => summarise(process, solution));
}

function summarise<State, Action>(
  { space, options: { periods, discount = 1 } }: Process<State, Action>,
  { value, action, gain }: Solution<Action>,
): Summary {
  const horizon = periods < Infinity ? `in the first of ${counted(periods, "period")}` : "for ever";
  const discounted = discount < 1 ? `, at a discount of ${discount}` : "";
  const gaining = gain === undefined ? "" : `, with a gain of ${valueText(gain)} per period`;
  const rows = space.states
    .slice(0, MOST_SHOWN)
    .map((state, i) => [state, action(i, 0), value(i, 0)]);
  const cut = `The first ${MOST_SHOWN} of ${counted(space.size, "state")} are shown.`;
  return {
    title: `Best policy ${horizon}${discounted}${gaining}`,
    parts: [gridOf(["state", "action", "value"], rows), ...(space.size > MOST_SHOWN ? [cut] : [])],
  };
}
