import { sha256 } from "#platform";
import { checkFinite, checkOptions, checkPositive, quote } from "../../support/checks.js";
import { roundSignificant } from "../../support/rounding.js";
import { openRecording } from "./recording.js";

/** A parameter that differs from student to student. */
export interface PersonalParameter {
  /** The value in the teacher's notebook, and in a copy made without a roster. */
  value: number;
  /** The least and greatest value that a student may get. */
  between: readonly [number, number];
  /** Students' values are the least plus a multiple of this. */
  step: number;
}

const MOST_DRAWS = 10_000;

function checkParameter(name: string, parameter: PersonalParameter): void {
  checkOptions(name, parameter, ["value", "between", "step"]);
  checkFinite(`${name}.value`, parameter.value);
  checkPositive(`${name}.step`, parameter.step);
  const { between } = parameter;
  const isRange = Array.isArray(between) && between.length === 2 && between.every(Number.isFinite);
  if (!isRange || between[0] > between[1]) {
    throw new RangeError(`${name}.between is ${quote(between)}; it must be [least, greatest].`);
  }
}

/** Handed-out assignments depend on this mapping from a label to a value: it must never change. */
function draw({ between: [least, greatest], step }: PersonalParameter, label: string): number {
  const fraction = parseInt(sha256(label).slice(0, 12), 16) / 2 ** 48;
  const choices = Math.floor(roundSignificant((greatest - least) / step)) + 1;
  return roundSignificant(least + Math.floor(fraction * choices) * step);
}

/**
 * The parameters of an assignment. In the teacher's notebook it returns each `value`; in a
 * student's copy the call is replaced by that student's own draw, which satisfies `valid`.
 *
 * @example
 * const given = personalise(
 *   { arrivalRate: { value: 3, between: [2, 6], step: 0.01 } },
 *   { valid: (p) => p.arrivalRate < 5 },
 * );
 */
export function personalise<Name extends string>(
  parameters: Record<Name, PersonalParameter>,
  options: { valid?: (values: Record<Name, number>) => boolean } = {},
): Record<Name, number> {
  checkOptions("personalise", options, ["valid"]);
  const entries = Object.entries<PersonalParameter>(parameters);
  for (const [name, parameter] of entries) checkParameter(name, parameter);
  const { valid = () => true } = options;
  const recording = openRecording();
  const seed = recording?.seed;

  for (let attempt = 0; attempt < (seed === undefined ? 1 : MOST_DRAWS); attempt++) {
    const values = Object.fromEntries(
      entries.map(([name, parameter]) => [
        name,
        seed === undefined ? parameter.value : draw(parameter, `${seed} ${attempt} ${name}`),
      ]),
    ) as Record<Name, number>;
    if (!valid(values)) continue;
    recording?.given.push({ ...values });
    return values;
  }
  throw new RangeError(
    seed === undefined
      ? "The values given to personalise fail its own test, valid."
      : `None of ${MOST_DRAWS} draws passed personalise's test, valid. Widen it or move the ranges.`,
  );
}
