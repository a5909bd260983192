/**
 * An endless horizon, by policy iteration (Howard): value a policy exactly, change it wherever
 * another action does better against those values, and repeat. With no discount this is the form
 * for several recurrent classes, which improves the gain first and then the bias.
 */
import { greatestIndex, leastIndex, max } from "d3-array";
import { RatesBuilder, type SparseRates } from "../../numerics/sparse.js";
import { quote } from "../../support/checks.js";
import { LimitError } from "../../support/limit-error.js";
import { grouped, plainNumber } from "../../support/number-text.js";
import { discountedValues, gainAndBias, type Values } from "./evaluation.js";
import { type Process, type Solution, TIE } from "./process.js";

const MOST_MOVES = 10_000_000;
/** Rounds × moves. */
const MOST_WORK = 2e8;

/**
 * The search for the best gain starts from the best policy at this discount, which is nearly always
 * the answer. A poor policy may take so long to settle that its bias cannot be computed.
 */
const PATIENT = 1 - 1e-6;

/** How near the best gain the answer must be shown to be, beside the largest reward that it earns. */
const GAIN_TOLERANCE = 1e-9;

/** One action in one state. The chance of staying put is what its moves leave over. */
interface Choice<Action> {
  readonly action: Action;
  readonly reward: number;
  readonly targets: readonly number[];
  readonly probabilities: readonly number[];
}

/** How good a choice is, and how much of that may be rounding. */
type Score = readonly [value: number, slack: number];

export function policyIteration<State, Action>(process: Process<State, Action>): Solution<Action> {
  const { discount = 1 } = process.options;
  const search = new Search(process);
  const action = (index: number): Action => search.policy[index].action;
  const { value } = search.discounted(discount < 1 ? discount : PATIENT);
  if (discount < 1) return { value: (index) => value[index], action };
  const { gain, bias } = search.average();
  const [low, high] = [leastIndex(gain.value), greatestIndex(gain.value)] as number[];
  if (gain.value[high] - gain.value[low] > 10 * TIE * (gain.scale[high] + gain.scale[low])) {
    const from = (i: number): string =>
      `${plainNumber(gain.value[i], 12)} from ${quote(process.space.at(i))}`;
    throw new RangeError(
      `The gain is not one number: the best long-run reward per period is ${from(high)}, but ${from(low)}. ` +
        "Give a discount below 1, or keep only states that can all reach each other.",
    );
  }
  search.certify(gain.value[low], bias);
  return { value: (index) => bias.value[index], action, gain: gain.value[low] };
}

/** The mean change in `values` over one step from state i. */
function drift({ targets, probabilities }: Choice<unknown>, i: number, values: Values): Score {
  const { value, scale } = values;
  let [change, size] = [0, 0];
  for (let k = 0; k < targets.length; k++) {
    change += probabilities[k] * (value[targets[k]] - value[i]);
    size += probabilities[k] * (scale[targets[k]] + scale[i]);
  }
  return [change, TIE * size];
}

function worth(choice: Choice<unknown>, i: number, values: Values, discount: number): Score {
  const [change, slack] = drift(choice, i, values);
  return [choice.reward + discount * change, TIE * Math.abs(choice.reward) + discount * slack];
}

function beats([value, slack]: Score, [other, otherSlack]: Score): boolean {
  return value - other > slack + otherSlack;
}

class Search<State, Action> {
  policy: Choice<Action>[];
  readonly #choices: Choice<Action>[][];
  #moves = 0;
  #rounds = 0;

  constructor(process: Process<State, Action>) {
    this.#choices = process.space.states.map((state, i) =>
      process.actions(state, 0).map((action) => {
        const [targets, chances]: number[][] = [[], []];
        const total = process.moves(state, action, 0, (next, probability) => {
          if (++this.#moves > MOST_MOVES) {
            throw new LimitError(
              `The actions have more than ${grouped(MOST_MOVES)} transitions in all, which is the limit.`,
            );
          }
          if (next === i || probability < 0) return;
          targets.push(next);
          chances.push(probability);
        });
        const probabilities = chances.map((p) => p / total);
        return { action, reward: process.reward(state, action, 0), targets, probabilities };
      }),
    );
    this.policy = this.#choices.map(([first]) => first);
  }

  discounted(discount: number): Values {
    for (;;) {
      const values = discountedValues(...this.#chain(), discount);
      const score = (choice: Choice<Action>, i: number): Score =>
        worth(choice, i, values, discount);
      if (this.#improve(score)) continue;
      this.policy = this.policy.map((kept, i) => {
        const best = score(kept, i);
        return this.#choices[i].find((choice) => !beats(best, score(choice, i))) ?? kept;
      });
      return values;
    }
  }

  average(): { gain: Values; bias: Values } {
    for (;;) {
      const { gain, bias } = gainAndBias(...this.#chain());
      if (this.#improve((choice, i) => drift(choice, i, gain))) continue;
      const keepingGain = (choice: Choice<Action>, i: number): Score =>
        beats([0, 0], drift(choice, i, gain)) ? [-Infinity, 0] : worth(choice, i, bias, 1);
      if (!this.#improve(keepingGain)) return { gain, bias };
    }
  }

  /** Whatever h is, no policy gains more than the greatest r + P h − h over states and actions. */
  certify(gain: number, bias: Values): void {
    const bound = max(this.#choices, (choices, i) =>
      max(choices, (choice) => worth(choice, i, bias, 1)[0]),
    ) as number;
    const scale = max(this.policy, ({ reward }) => Math.abs(reward)) as number;
    if (bound - gain <= GAIN_TOLERANCE * scale) return;
    throw new LimitError(
      `The best gain is from ${plainNumber(gain, 12)} to ${plainNumber(bound, 12)}, and rounding hides where: some states take too long to reach the others. Give a discount below 1.`,
    );
  }

  /** Whether any action changed. A tie keeps the present one, which stops the search from cycling. */
  #improve(score: (choice: Choice<Action>, i: number) => Score): boolean {
    let changed = false;
    this.#choices.forEach((choices, i) => {
      let best = score(this.policy[i], i);
      for (const choice of choices) {
        const other = score(choice, i);
        if (beats(other, best)) [this.policy[i], best, changed] = [choice, other, true];
      }
    });
    return changed;
  }

  /** The moves and the rewards under the present policy. */
  #chain(): [SparseRates, Float64Array] {
    if (++this.#rounds * Math.max(this.#moves, 10_000) > MOST_WORK) {
      throw new LimitError(
        `The policy was still changing after ${grouped(this.#rounds - 1)} rounds, the limit for a process of this size.`,
      );
    }
    const builder = new RatesBuilder();
    for (const { targets, probabilities } of this.policy) {
      targets.forEach((target, k) => builder.add(target, probabilities[k]));
      builder.endRow();
    }
    return [builder.finish(), Float64Array.from(this.policy, ({ reward }) => reward)];
  }
}
