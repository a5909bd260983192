import { expect } from "vitest";

/** Expects `actual` to be within `tolerance` of `expected`, relative to its size. */
export function expectRelative(actual: number, expected: number, tolerance: number): void {
  const message = `${actual} against ${expected}`;
  expect(Math.abs(actual - expected), message).toBeLessThanOrEqual(tolerance * Math.abs(expected));
}
