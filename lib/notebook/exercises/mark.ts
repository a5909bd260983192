/**
 * Hidden tests. In the teacher's notebook, and under nbgrader, they throw at a wrong answer.
 * `queuebook grade` evaluates only their first argument in the student's kernel, and compares
 * the result outside it with what was recorded when the assignment was made.
 */

import { quote } from "../../support/checks.js";
import { display } from "../display.js";
import { agrees, checkTolerances, describe, isBlank, toPlain } from "./answers.js";
import type { Plain, Tolerances } from "./answers.js";
import { toLiteral } from "./literal.js";
import { openRecording } from "./recording.js";
import type { Expectation } from "./recording.js";

function demand(
  subject: string,
  answer: Plain,
  expected: Plain,
  within: Required<Tolerances>,
): void {
  if (isBlank(expected)) throw new Error(`${subject} has no expected value to be marked against.`);
  if (agrees(answer, expected, within)) return;
  throw new Error(`${subject} is ${describe(answer)}, but ${describe(expected)} is expected.`);
}

function conclude(expectation: Expectation, message: string): void {
  const recording = openRecording();
  if (recording) recording.expectations.push(expectation);
  else display({ "text/plain": message });
}

/**
 * Marks a number, a word, a truth value, or lists and records of them, up to 100,000 values.
 * @example markValue(meanWait, mmc(given).meanWait(), { tolerance: 1e-3 });
 */
export function markValue(answer: unknown, expected: unknown, options: Tolerances = {}): void {
  const within = checkTolerances("markValue", options);
  const [value, target] = [toPlain(answer), toPlain(expected)];
  demand("The answer", value, target, within);
  conclude(
    { ...within, expected: target },
    `The answer ${describe(value)} passes the hidden test.`,
  );
}

/**
 * Marks a function, which must agree with `reference` on every list of arguments in `inputs`. The
 * arguments must be plain data.
 * @example markFunction(load, (a, s) => a / s, [[1, 3], [0, 2]]);
 */
export function markFunction<Arguments extends unknown[]>(
  answer: (...input: Arguments) => unknown,
  reference: (...input: Arguments) => unknown,
  inputs: readonly (Readonly<Arguments> | readonly unknown[])[],
  options: Tolerances = {},
): void {
  const within = checkTolerances("markFunction", options);
  if (!Array.isArray(inputs) || inputs.length === 0 || !inputs.every(Array.isArray)) {
    throw new TypeError(
      `markFunction's inputs are ${quote(inputs)}; give lists of arguments, such as [[1, 2], [3, 4]].`,
    );
  }
  const sources = inputs.map(toLiteral);
  const expected = inputs.map((input) => {
    const tried = (f: typeof answer): Plain => toPlain(f(...(structuredClone(input) as Arguments)));
    const result = tried(reference);
    demand(`The result for ${quote(input)}`, tried(answer), result, within);
    return result;
  });
  const count = inputs.length === 1 ? "its hidden input" : `all ${inputs.length} hidden inputs`;
  conclude({ ...within, inputs: sources, expected }, `The function is right on ${count}.`);
}
