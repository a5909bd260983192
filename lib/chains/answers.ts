/** The shape and size of what a chain answers. */
import { checkNonNegative } from "../support/checks.js";
import { LimitError } from "../support/limit-error.js";
import { grouped } from "../support/number-text.js";

/** The most numbers that one answer may hold. */
const MAX_RESULT = 50_000_000;

/** Checks each time, and answers in kind: one result for a time, and a list for a list. */
export function atTimes<Result>(
  when: number | readonly number[],
  solve: (times: number[]) => Result[],
  check: (name: string, time: number) => void = checkNonNegative,
): Result | Result[] {
  const many = Array.isArray(when) || ArrayBuffer.isView(when);
  const times = many ? Array.from(when as readonly number[]) : [when as number];
  times.forEach((time, k) => check(many ? `times[${k}]` : "time", time));
  const results = solve(times);
  return many ? results : results[0];
}

/** Refuses an answer of `count` laws or rows, each of `size` numbers, if it is too large to hold. */
export function checkResultSize(count: number, what: string, size: number): void {
  if (count * size <= MAX_RESULT) return;
  throw new LimitError(
    `${grouped(count)} ${what} of ${grouped(size)} states are more than the limit of ${grouped(MAX_RESULT)} numbers in one answer.`,
  );
}
