import { describe, expect, it } from "vitest";
import { findRoot, minimise } from "../../lib/index.js";

describe("minimise", () => {
  it("finds a smooth minimum, a corner, and one on a tiny scale", () => {
    const { x, value } = minimise((x) => x + 2 / x, 0, 50);
    expect(x).toBeCloseTo(Math.SQRT2, 7);
    expect(value).toBeCloseTo(2 * Math.SQRT2, 14);
    expect(minimise(Math.abs, -1, 2).x).toBeCloseTo(0, 20);
    expect(minimise((x) => (x - 3e-12) ** 2, 0, 1).x / 3e-12).toBeCloseTo(1, 8);
  });

  it("returns an end exactly when the least value is there", () => {
    expect(minimise(Math.exp, 0.1, 3).x).toBe(0.1);
    expect(minimise((x) => -x, 0.1, 3).x).toBe(3);
    expect(minimise(Math.exp, 2, 2).x).toBe(2);
  });

  it("passes over a shallower dip", () => {
    expect(minimise((x) => Math.cos(x) - x / 100, 0, 17).x).toBeCloseTo(
      5 * Math.PI + Math.asin(0.01),
      6,
    );
  });
});

describe("findRoot", () => {
  it.each([
    [(x: number) => x * x - 2, 0, 2, Math.SQRT2, 12],
    [(x: number) => Math.log(x) - 1, 0, 1e6, Math.E, 40],
    [(x: number) => (x - 1) ** 9, 0, 3, 1, 70],
    [(x: number) => (x < 0.3 ? -1 : 1), 0, 1, 0.3, 70],
    [(x: number) => x - 1e-200, -1, 1, 1e-200, 40],
    [(x: number) => x - 2, -1.7e308, 1.7e308, 2, 60],
    [(x: number) => x - 2, 2, 5, 2, 2],
  ])("finds every digit in few steps (%#)", (f, low, high, root, steps) => {
    let calls = 0;
    expect(Math.abs(findRoot((x) => (calls++, f(x)), low, high) / root - 1)).toBeLessThan(1e-15);
    expect(calls).toBeLessThanOrEqual(steps);
  });
});

it("refuses a bad interval or function", () => {
  expect(() => findRoot(Math.exp, 0, 1)).toThrow("needs it to change sign");
  expect(() => minimise(Math.sqrt, -1, 1)).toThrow("gives NaN at -1");
  expect(() => minimise(Math.exp, 1, 0)).toThrow("low must not be above high");
  expect(() => findRoot(Math.sin, 1, Infinity)).toThrow("high is Infinity");
  expect(() => minimise(3 as any, 0, 1)).toThrow("takes a function");
});
