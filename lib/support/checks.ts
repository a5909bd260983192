/** Checks on arguments. Each names the parameter and quotes the value, and returns it when valid. */
import { LimitError } from "./limit-error.js";

/** A value as an error message quotes it, cut short if it is long. */
export function quote(value: unknown): string {
  if (typeof value === "function") return "a function";
  if (typeof value !== "string" && (typeof value !== "object" || value === null)) {
    return String(value);
  }
  let text: string;
  try {
    text = JSON.stringify(value);
  } catch {
    return "an object";
  }
  return text.length > 80 ? `${text.slice(0, 79)}…` : text;
}

/** Whether `value` is an object other than an array. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The message of anything thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

function numberWhere(
  name: string,
  value: unknown,
  wanted: string,
  holds: (value: number) => boolean,
): number {
  if (typeof value === "number" && holds(value)) return value;
  if (value === undefined) throw new TypeError(`${name} is missing; it must be ${wanted}.`);
  const Fault = typeof value === "number" ? RangeError : TypeError;
  throw new Fault(`${name} is ${quote(value)}; it must be ${wanted}.`);
}

export function checkFinite(name: string, value: unknown): number {
  return numberWhere(name, value, "a finite number", Number.isFinite);
}

export function checkPositive(name: string, value: unknown): number {
  return numberWhere(name, value, "a finite number above 0", (x) => x > 0 && x < Infinity);
}

export function checkNonNegative(name: string, value: unknown): number {
  return numberWhere(name, value, "a finite number, 0 or more", (x) => x >= 0 && x < Infinity);
}

export function checkProbability(name: string, value: unknown): number {
  return numberWhere(name, value, "a probability, from 0 to 1", (x) => x >= 0 && x <= 1);
}

export function checkWhole(name: string, value: unknown, least = 0, most = Infinity): number {
  const range = most === Infinity ? `${least} or more` : `from ${least} to ${most}`;
  const holds = (x: number): boolean => Number.isSafeInteger(x) && x >= least && x <= most;
  return numberWhere(name, value, `a whole number, ${range}`, holds);
}

/** As `checkWhole`, where `limit` bounds time or memory and not meaning: past it is a `LimitError`. */
export function checkWholeUpTo(name: string, value: unknown, least: number, limit: number): number {
  if (Number.isInteger(value) && (value as number) > limit) {
    throw new LimitError(
      `${name} is ${value}; it must be a whole number, from ${least} to ${limit}.`,
    );
  }
  return checkWhole(name, value, least, limit);
}

/** A capacity or another count that may be unlimited. Leaving it out means Infinity. */
export function checkLimit(name: string, value: unknown, least = 0): number {
  if (value === undefined) return Infinity;
  const holds = (x: number): boolean => x === Infinity || (Number.isSafeInteger(x) && x >= least);
  return numberWhere(name, value, `a whole number, ${least} or more, or Infinity`, holds);
}

export function checkChoice<Choice extends string>(
  name: string,
  value: unknown,
  choices: readonly Choice[],
): Choice {
  if (choices.includes(value as Choice)) return value as Choice;
  throw new RangeError(
    `${name} is ${quote(value)}; it must be one of ${choices.map(quote).join(", ")}.` +
      suggestion(String(value), choices),
  );
}

/** Refuses anything but an object whose keys are all known. `owner` is the function or part. */
export function checkOptions(owner: string, options: unknown, known: readonly string[]): void {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw new TypeError(
      `${owner} takes an object with the options ${known.join(", ")}; it was given ${quote(options)}.`,
    );
  }
  for (const key of Object.keys(options)) {
    if (known.includes(key)) continue;
    throw new TypeError(
      `${owner} has no option ${quote(key)}.${suggestion(key, known)} Its options are ${known.join(", ")}.`,
    );
  }
}

/** ` Did you mean "x"?` for the known word nearest to `word`, or "" when none is near. */
export function suggestion(word: string, known: readonly string[]): string {
  const typed = word.slice(0, 100).toLowerCase();
  let nearest: string | undefined;
  let least = Math.max(2, typed.length / 2) + 0.5;
  for (const candidate of known) {
    const lower = candidate.toLowerCase();
    const contained = typed.length > 3 && (lower.includes(typed) || typed.includes(lower));
    const distance = Math.min(editDistance(typed, lower), contained ? 2 : Infinity);
    if (distance < least) [nearest, least] = [candidate, distance];
  }
  return nearest === undefined ? "" : ` Did you mean ${quote(nearest)}?`;
}

function editDistance(a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const replace = above[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      row.push(Math.min(replace, above[j] + 1, row[j - 1] + 1));
    }
    above = row;
  }
  return above[b.length];
}
