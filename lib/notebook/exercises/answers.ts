/** Answers as plain data, and what it means for two of them to agree. */

import { checkNonNegative, checkOptions } from "../../support/checks.js";
import { isDecimal } from "../../support/decimal.js";

/** What survives JSON. Infinities and NaN are carried as the strings that name them. */
export type Plain = null | boolean | number | string | Plain[] | { [key: string]: Plain };

/**
 * How close a number must be to count as right. An answer may also be an exact fraction, or text
 * such as "2/75".
 */
export interface Tolerances {
  /** Relative to the expected value, or absolute where that is 0. Default 1e-6. */
  tolerance?: number;
  /** A difference this small always passes. Default 0. */
  absoluteTolerance?: number;
}

/** The message that an unwritten function throws in a student's copy. */
export const NOT_ANSWERED = "not answered yet";

const MOST_VALUES = 100_000;
const DEEPEST = 50;

export function checkTolerances(owner: string, options: Tolerances): Required<Tolerances> {
  checkOptions(owner, options, ["tolerance", "absoluteTolerance"]);
  return {
    tolerance: checkNonNegative("tolerance", options.tolerance ?? 1e-6),
    absoluteTolerance: checkNonNegative("absoluteTolerance", options.absoluteTolerance ?? 0),
  };
}

/** A copy of `answer` as plain data. Exact fractions become numbers, and typed arrays lists. */
export function toPlain(answer: unknown): Plain {
  let count = 0;
  function copy(value: unknown, depth: number): Plain {
    if (++count > MOST_VALUES || depth > DEEPEST) {
      throw new RangeError(`An answer may hold ${MOST_VALUES} values, nested ${DEEPEST} deep.`);
    }
    if (value === undefined || value === null) return null;
    if (typeof value === "boolean" || typeof value === "string") return value;
    if (typeof value === "number") return Number.isFinite(value) ? value : String(value);
    if (typeof value === "bigint") return copy(Number(value), depth);
    if (typeof value !== "object") throw new TypeError(`An answer cannot be a ${typeof value}.`);
    if (Symbol.iterator in value) {
      return Array.from(value as Iterable<unknown>, (item) => copy(item, depth + 1));
    }
    const primitive: unknown = value.valueOf?.();
    if (typeof primitive === "number") return copy(primitive, depth);
    return Object.fromEntries(Object.entries(value).map(([k, v]) => [k, copy(v, depth + 1)]));
  }
  return copy(answer, 0);
}

/** Whether nothing has been filled in: no value, or a list or record of no values. */
export function isBlank(answer: Plain): boolean {
  if (answer === null || typeof answer !== "object") return answer === null;
  const parts = Object.values(answer);
  return parts.length > 0 && parts.every(isBlank);
}

/** The number that an answer stands for: itself, or text such as "0.25" or "2/75". */
export function toNumber(answer: unknown): number | undefined {
  if (typeof answer === "number") return answer;
  if (typeof answer !== "string") return undefined;
  const parts = answer.replaceAll("−", "-").split("/");
  if (parts.length > 2 || !parts.every((part) => isDecimal(part.trim()))) return undefined;
  return Number(parts[0]) / Number(parts[1] ?? 1);
}

/** Numbers agree within the tolerances, words whatever their case, and the rest part by part. */
export function agrees(answer: Plain, expected: Plain, within: Required<Tolerances>): boolean {
  const target = toNumber(expected);
  if (target !== undefined) {
    const value = toNumber(answer) ?? NaN;
    if (!Number.isFinite(target)) return value === target;
    const allowed = within.tolerance * (Math.abs(target) || 1);
    return Math.abs(value - target) <= Math.max(allowed, within.absoluteTolerance);
  }
  if (typeof expected === "string" && typeof answer === "string") {
    return expected !== "NaN" && answer.trim().toLowerCase() === expected.trim().toLowerCase();
  }
  if (typeof expected !== "object" || expected === null) return answer === expected;
  if (typeof answer !== "object" || answer === null) return false;
  const parts = new Map(Object.entries(answer));
  return (
    Array.isArray(answer) === Array.isArray(expected) &&
    parts.size === Object.keys(expected).length &&
    Object.entries(expected).every(([key, part]) => {
      const given = parts.get(key);
      return given !== undefined && agrees(given, part, within);
    })
  );
}

/** An answer as a reader sees it: eight digits, and no longer than a line or two. */
export function describe(answer: Plain, longest = 200): string {
  const text = JSON.stringify(answer, (_, value: unknown) =>
    typeof value === "number" ? Number(value.toPrecision(8)) : value,
  ).replace(/"(-?Infinity|NaN)"/g, "$1");
  return text.length > longest ? `${text.slice(0, longest)}…` : text;
}
