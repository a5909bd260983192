import { expect, it } from "vitest";
import { poissonWeights } from "../../lib/numerics/poisson.js";
import { sum } from "../../lib/numerics/sum.js";

it.each([1e-9, 0.5, 1, 30, 746, 1e7 + 0.5])("has mean and variance %d", (mean) => {
  const { first, weights } = poissonWeights(mean, 1e-30);
  expect(sum(weights.map((w, k) => w * (first + k))) / mean).toBeCloseTo(1, 14);
  expect(sum(weights.map((w, k) => w * (first + k - mean) ** 2)) / mean).toBeCloseTo(1, 12);
  expect(weights.length).toBeLessThan(40 + 25 * Math.sqrt(mean));
});

it.each([0.1, 7, 1e5])("leaves out no more than it may at mean %d", (mean) => {
  const all = poissonWeights(mean, 1e-40);
  const kept = poissonWeights(mean, 1e-6);
  const from = kept.first - all.first;
  expect(1 - sum(all.weights, from, from + kept.weights.length)).toBeLessThan(1e-6);
});

it("puts everything on 0 at mean 0, and refuses a mean that is not one", () => {
  expect(poissonWeights(0)).toEqual({ first: 0, weights: Float64Array.of(1) });
  expect(() => poissonWeights(NaN)).toThrow("it is NaN");
});
