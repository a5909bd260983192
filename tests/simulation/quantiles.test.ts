import { inspect } from "node:util";
import { expect, test } from "vitest";
import { constant, mergeParts, simulate, simulatePart } from "../../lib/index.js";
import { expectNear, LONG_RUN, longRun, rate, trace } from "./helpers.js";

const desk = { arrivals: rate(0.7), service: rate(1) };
/** In M/M/1, P(wait > t) = ρ exp(−(μ − λ) t). */
const exactQuantile = (p) => Math.max(0, Math.log(0.7 / (1 - p)) / 0.3);

test("quantiles of M/M/1's wait, and 0 for those who do not wait", () => {
  const node = longRun(desk, { quantiles: [0.95] });
  for (const p of [0.5, 0.95, 0.99]) expectNear(node.waitQuantile(p), exactQuantile(p), 0.04);
  expect(node.waitQuantile(0.2)).toEqual({ mean: 0, halfWidth: 0, standardError: 0 });
  expect(node.waitQuantile(1).halfWidth).toBe(Infinity);
});

test.each([
  ["replications", { until: { customers: 2000 }, replications: 10 }],
  ["more replications than groups", { until: { customers: 400 }, replications: 50 }],
  ["batches", { until: { customers: 20_000 } }],
])("the interval from %s covers the quantile about 95% of the time", (_, options) => {
  let covered = 0;
  for (let seed = 0; seed < 100; seed++) {
    const all = { ...options, warmUp: 100, quantiles: [0.9], seed, onWarning() {} };
    const { mean, halfWidth } = simulate({ nodes: [desk] }, all).nodes[0].waitQuantile(0.9);
    covered += +(Math.abs(mean - exactQuantile(0.9)) <= halfWidth);
    expect(halfWidth).toBeLessThan(0.5 * mean);
  }
  expect(covered).toBeGreaterThanOrEqual(89);
});

test("they are within a bin of the records' own, by class, over those who came after the warm-up", () => {
  const classes = {
    urgent: { arrivals: rate(0.4), priority: 0 },
    routine: { arrivals: rate(0.5), priority: 1, patience: rate(0.1) },
  };
  const options = { until: { time: 2000, drain: true }, warmUp: 1000, quantiles: [0.9] };
  const { result, rows } = trace({ service: rate(1), classes }, 2000, options);
  for (const name of ["urgent", "routine", undefined]) {
    const waits = rows
      .filter((row) => row.arrival > 1000 && (name ?? row.class) === row.class)
      .map((row) => row.wait)
      .sort((a, b) => a - b);
    const measures = name ? result.nodes[0].classes[name] : result.nodes[0];
    for (const p of [0.6, 0.9, 1]) {
      const exact = waits[Math.ceil(p * waits.length) - 1];
      expect(Math.abs(measures.waitQuantile(p).mean - exact)).toBeLessThanOrEqual(exact / 64);
    }
  }
});

test("a wait that many share is given exactly", () => {
  const node = { arrivals: constant(10), batchSize: 4, service: constant(1.25) };
  const { waitQuantile } = longRun(node, { quantiles: [0.6], replications: 2 });
  expect(waitQuantile(0.6)).toMatchObject({ mean: 2.5, halfWidth: 0 });
});

test("parts give the same quantiles, and ten times the replications need little more room", () => {
  const options = {
    until: { time: 500 },
    replications: 50,
    seed: 1,
    quantiles: [0.9],
    onWarning() {},
  };
  const part = (index, count, changes = {}) =>
    JSON.parse(
      JSON.stringify(simulatePart({ nodes: [desk] }, { ...options, ...changes }, { index, count })),
    );
  const merged = mergeParts([part(2, 3), part(0, 3), part(1, 3)], { onWarning() {} });
  const whole = simulate({ nodes: [desk] }, options);
  expect(merged.nodes[0].waitQuantile(0.9)).toEqual(whole.nodes[0].waitQuantile(0.9));
  expect(inspect(merged)).toContain("waitQuantile(0.9)");
  const size = (replications) => part(0, 1, { replications }).totals.waits.length;
  expect(size(500)).toBeLessThan(1.5 * size(50));
  const without = part(1, 2, { quantiles: undefined });
  expect(() => mergeParts([part(0, 2), without])).toThrow("differ in quantiles");
});

test("the option is needed, and takes shares", () => {
  expect(() => longRun(desk, { replications: 2 }).waitQuantile(0.95)).toThrow("quantiles: [0.95]");
  expect(() => simulate({ nodes: [desk] }, { ...LONG_RUN, quantiles: [95] })).toThrow(
    "quantiles[0] is 95; it must be between 0 and 1",
  );
});
