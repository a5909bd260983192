/** Listing the law of a queue's length, state by state. */

/** The most customers that a listed law may reach. */
export const MOST_STATES = 10_000_000;

/** An unlimited queue's law is listed until less than this much probability is left. */
const UNLISTED = 1e-20;

export function tooManyStates(advice: string): RangeError {
  return new RangeError(
    `The queue's law reaches past ${MOST_STATES.toLocaleString("en-GB")} customers, the most that can be listed. ${advice}`,
  );
}

/** `head`, continued from its last entry by the factor `ratio`, which is below 1. */
export function withGeometricTail(head: readonly number[], ratio: number): number[] {
  const last = head[head.length - 1];
  const more = Math.max(0, Math.ceil(Math.log((UNLISTED * (1 - ratio)) / last) / Math.log(ratio)));
  if (ratio >= 1 || head.length + more > MOST_STATES) {
    throw tooManyStates("Its load is very near 1: ask for its means instead, or add a capacity.");
  }
  return head.concat(Array.from({ length: more }, (_, i) => last * ratio ** (i + 1)));
}
