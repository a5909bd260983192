/** Listing the law of a queue's length, state by state. */
import { LimitError } from "../support/limit-error.js";
import { grouped } from "../support/number-text.js";
import { Distribution } from "../chains/distribution.js";
import { countTail, withTail } from "../chains/tail.js";

/** The most customers that a listed law may reach. */
export const MOST_STATES = 10_000_000;

/** An unlimited queue's law is listed until less than this much probability is left. */
const UNLISTED = 1e-20;

/** Counts that are less likely than the mode by this factor are given probability 0. */
export const NEGLIGIBLE = 1e-300;

/** `weights[i]` belongs to the count `first + i`, and counts outside the list have none. */
export interface Weights {
  readonly first: number;
  readonly weights: number[];
}

export function tooManyStates(advice: string): LimitError {
  return new LimitError(
    `The queue's law reaches past ${grouped(MOST_STATES)} customers, the most that can be listed. ${advice}`,
  );
}

/**
 * The weights with w(n) = w(n − 1) × ratio(n) on 0, …, top. They are built outwards from 1 at the
 * mode, so they only fall and cannot overflow.
 */
export function weightsFromMode(
  mode: number,
  ratio: (n: number) => number,
  top = Infinity,
): Weights {
  const advice = "Lower arrivalRate or capacity.";
  if (mode > MOST_STATES) throw tooManyStates(advice);
  const weights = [1];
  let first = mode;
  for (let weight = 1; first > 0 && weight > NEGLIGIBLE; first--) {
    weight /= ratio(first);
    weights.push(weight);
  }
  weights.reverse();
  for (let n = mode + 1, weight = 1; n <= top && weight > NEGLIGIBLE; n++) {
    if (n > MOST_STATES) throw tooManyStates(advice);
    weight *= ratio(n);
    weights.push(weight);
  }
  return { first, weights };
}

/** The law that is `head`, continued from its last entry by the factor `ratio`, which is below 1. */
export function withGeometricTail(head: readonly number[], ratio: number): Distribution<number> {
  const last = head[head.length - 1];
  if (last === 0) return Distribution.ofCounts(head);
  const more = Math.max(0, Math.ceil(Math.log((UNLISTED * (1 - ratio)) / last) / Math.log(ratio)));
  if (ratio >= 1 || head.length + more > MOST_STATES) {
    throw tooManyStates("Its load is very near 1: ask for its means instead, or add a capacity.");
  }
  const listed = head.concat(Array.from({ length: more }, (_, i) => last * ratio ** (i + 1)));
  const law = Distribution.ofCounts(listed);
  return ratio > 0 ? withTail(law, countTail(listed, ratio)) : law;
}
