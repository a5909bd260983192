import { sum } from "../numerics/sum.js";
import { checkProbability, quote } from "../support/checks.js";
import { roundSignificant } from "../support/rounding.js";
import { countUpTo } from "./discrete.js";
import { checkRandomVariable, type RandomVariable } from "./variable.js";

/** How far probabilities may miss a sum of 1. It allows for rounding, but not for 0.333. */
export const SUM_TOLERANCE = 1e-9;

/** Probabilities that sum to 1 within rounding, scaled to do so. */
export function checkSumsToOne(name: string, probabilities: readonly number[]): number[] {
  const total = sum(probabilities);
  if (Math.abs(total - 1) <= SUM_TOLERANCE) return probabilities.map((p) => p / total);
  throw new RangeError(
    `The probabilities of ${name} sum to ${roundSignificant(total)}; they must sum to 1.`,
  );
}

/** The running sums of probabilities. The last above 0 is exactly 1, so every draw picks one. */
export function thresholdsOf(probabilities: readonly number[]): number[] {
  let total = 0;
  return probabilities.map((p) => (total += p)).map((part) => part / total);
}

function checkPart(name: string, part: unknown): [number, RandomVariable] {
  if (!Array.isArray(part) || part.length !== 2) {
    throw new TypeError(`${name} is ${quote(part)}; it must be a pair [probability, variable].`);
  }
  const probability = checkProbability(`${name}'s probability`, part[0]);
  const variable = checkRandomVariable(`${name}'s variable`, part[1]);
  if (variable.kind !== "sequence") return [probability, variable];
  throw new TypeError(`${name} is a fixed sequence, which cannot be mixed. Use empirical.`);
}

/**
 * Picks one of several random variables, each with its probability, and draws from it. A mixture
 * of exponentials is the hyperexponential distribution.
 *
 * @example mixture([[0.8, exponential({ rate: 2 })], [0.2, exponential({ rate: 0.4 })]]).mean // 0.9
 */
export function mixture(
  // TypeScript infers the second form for a list that is held in a variable.
  parts: readonly (readonly [number, RandomVariable] | readonly (number | RandomVariable)[])[],
): RandomVariable {
  if (!Array.isArray(parts) || parts.length === 0) {
    throw new TypeError(
      `mixture takes a list of pairs [probability, variable]; it was given ${quote(parts)}.`,
    );
  }
  const used = Array.from(parts, (part, i) => checkPart(`mixture[${i}]`, part)).filter(
    ([probability]) => probability > 0,
  );
  const components = used.map(([, variable]) => variable);
  const probabilities = checkSumsToOne(
    "mixture",
    used.map(([probability]) => probability),
  );
  const thresholds = thresholdsOf(probabilities);
  const average = (of: (variable: RandomVariable) => number): number =>
    components.reduce((total, variable, i) => total + probabilities[i] * of(variable), 0);
  const mean = average((variable) => variable.mean);
  return {
    kind: "mixture",
    components,
    probabilities,
    mean,
    variance: average((variable) => variable.variance + (variable.mean - mean) ** 2),
    cdf: (x) =>
      Math.min(
        1,
        average((variable) => variable.cdf(x)),
      ),
    survival: (x) =>
      Math.min(
        1,
        average((variable) => variable.survival(x)),
      ),
    sample: (stream) => components[countUpTo(thresholds, stream.next())].sample(stream),
  };
}
