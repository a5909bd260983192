/** Comparing stored results with fresh ones, allowing for the last digits of each number. */
import { isRecord, quote } from "../../lib/support/checks.js";

/** A residual of 1e-16 here may be 3e-16 elsewhere: numbers this small all count as zero. */
const NEGLIGIBLE = 1e-12;
const NUMBER = /(-?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)/i;

function close(a: number, b: number, tolerance: number): boolean {
  const size = Math.max(Math.abs(a), Math.abs(b));
  return a === b || size < NEGLIGIBLE || (size < Infinity && Math.abs(a - b) <= tolerance * size);
}

/** The first real difference between two texts, or undefined. Numbers in them may differ a little. */
function textDifference(stored: string, fresh: string, tolerance: number): string | undefined {
  if (stored === fresh) return undefined;
  // Split on a captured pattern, the odd parts are the numbers.
  const [old, now] = [stored.split(NUMBER), fresh.split(NUMBER)];
  const differs = (index: number): boolean =>
    old[index] !== now[index] &&
    (index % 2 === 0 || !close(Number(old[index]), Number(now[index]), tolerance));
  const place = (old.length > now.length ? old : now).findIndex((_, index) => differs(index));
  if (place < 0) return undefined;
  const [oldRest, newRest] = [old, now].map((parts) => parts.slice(place).join(""));
  let shared = 0;
  while (shared < oldRest.length && oldRest[shared] === newRest[shared]) shared++;
  const before = (old.slice(0, place).join("") + oldRest.slice(0, shared)).slice(-25);
  const excerpt = (rest: string): string => quote(before + rest.slice(shared, shared + 25));
  return `stored ${excerpt(oldRest)}, now ${excerpt(newRest)}`;
}

/** The first real difference between two JSON values, or undefined. `tolerance` is relative. */
export function difference(stored: unknown, fresh: unknown, tolerance: number): string | undefined {
  if (typeof stored === "string" && typeof fresh === "string") {
    return textDifference(stored, fresh, tolerance);
  }
  if (typeof stored === "number" && typeof fresh === "number" && close(stored, fresh, tolerance)) {
    return undefined;
  }
  if ([stored, fresh].every(Array.isArray) || [stored, fresh].every(isRecord)) {
    const [old, now] = [stored, fresh] as Record<string, unknown>[];
    for (const key of new Set([...Object.keys(old), ...Object.keys(now)])) {
      const found = difference(old[key], now[key], tolerance);
      if (found) return found;
    }
    return undefined;
  }
  const show = (value: unknown): string => (value === undefined ? "nothing" : quote(value));
  return stored === fresh ? undefined : `stored ${show(stored)}, now ${show(fresh)}`;
}
