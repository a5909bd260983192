import { expect, test } from "vitest";
import { estimate, simulate } from "../../lib/index.js";
import { studentQuantile } from "../../lib/simulation/student.js";
import { expectNear, rate } from "./helpers.js";

test.each([
  [1, 12.706204736],
  [2, 4.30265273],
  [19, 2.093024054],
  [199, 1.971956544],
  [200, 1.971896224],
  [10_000, 1.96020124],
])("Student's 97.5%% point with %d degrees of freedom", (degrees, quantile) => {
  expect(studentQuantile(degrees)).toBeCloseTo(quantile, 8);
});

test("estimate gives Student's interval", () => {
  const { mean, standardError, halfWidth } = estimate([9, 10, 11]);
  expect([mean, standardError]).toEqual([10, Math.sqrt(3) / 3]);
  expect(halfWidth).toBeCloseTo(2.484138, 6);
});

test("one value has no interval, and no value or a NaN is refused", () => {
  expect(estimate([3])).toEqual({ mean: 3, halfWidth: Infinity, standardError: Infinity });
  expect(() => estimate([])).toThrow("one number or more");
  expect(() => estimate([1, NaN])).toThrow("samples[1] is NaN");
});

test("batch means from one run cover the true wait about 95% of the time", () => {
  const nodes = [{ arrivals: rate(0.5), service: rate(1) }];
  const runs = 200;
  const covering = Array.from({ length: runs }, (_, seed) => {
    const options = { until: { time: 16_000 }, warmUp: 50, seed, onWarning: () => {} };
    return simulate({ nodes }, options).nodes[0].wait;
  }).filter(({ mean, halfWidth }) => Math.abs(mean - 1) <= halfWidth);
  expect(Math.abs(covering.length / runs - 0.95)).toBeLessThan(3 * Math.sqrt((0.95 * 0.05) / runs));
});

test("after a warm-up, intervals cover the mean wait of 9 at load 0.9; from empty they do not", () => {
  const nodes = [{ arrivals: rate(0.9), service: rate(1) }];
  const options = { until: { customers: 500 }, replications: 600, seed: 1 };
  const wait = (warmUp) => simulate({ nodes }, { ...options, warmUp }).nodes[0].wait;
  expectNear(wait(1500), 9, 0.04);
  const biased = wait(0);
  expect(biased.mean + 4 * biased.standardError).toBeLessThan(9);
});

test("a lone run says so when it can give no interval", () => {
  const run = (arrivals, time) =>
    simulate({ nodes: [{ arrivals, service: rate(2) }] }, { until: { time }, seed: 1 });
  for (const result of [run(rate(1), 10), run({ rate: (t) => 1 / (1 + t / 1e4) }, 5000)]) {
    expect(result.intervalMethod).toBe("none");
    expect(result.nodes[0].wait.halfWidth).toBe(Infinity);
  }
  expect(run({ rate: { times: [0, 1], values: [2, 0], period: 2 } }, 5000).intervalMethod).toBe(
    "batch means",
  );
});

test("batches too short to be independent draw a warning", () => {
  const nodes = [{ arrivals: rate(0.99), service: rate(1) }];
  const warned = Array.from({ length: 20 }, (_, seed) =>
    simulate({ nodes }, { until: { time: 2000 }, seed, onWarning: () => {} }).warnings.join(),
  ).filter((text) => text.includes("too short for batch means"));
  expect(warned.length).toBeGreaterThan(10);
});
