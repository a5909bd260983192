import { describe, expect, test } from "vitest";
import {
  constant,
  exponential,
  lognormal,
  mergeParts,
  simulate,
  simulatePart,
} from "../../lib/index.js";
import { expectNear, rate } from "./helpers.js";

const run = (node, options) => simulate({ nodes: [node] }, { seed: 1, onWarning() {}, ...options });
const warnings = (node, options) => run(node, options).warnings.join("\n");
const queue = (load, service = rate(1)) => ({ arrivals: rate(load), service });
const ward = { arrivals: rate(9.5), service: exponential({ mean: 10 }), servers: 100 };

describe("customers left out", () => {
  const rush = {
    arrivals: { rate: { times: [0, 4], values: [5, 14] } },
    service: rate(1),
    servers: 8,
  };
  const day = { until: { time: 8 }, replications: 1000 };

  test("draw a warning, and draining gives the wait of all who came", () => {
    expect(warnings(rush, day)).toMatch(
      /^The averages at nodes\[0\] leave out .* \(4\d%\).*drain: true/,
    );
    const drained = run(rush, { ...day, until: { time: 8, drain: true } });
    expectNear(drained.nodes[0].wait, 1.057);
    expect(drained.warnings).toEqual([]);
  });

  test.each([
    ["one run", rush, { replications: 1 }],
    ["intervals", rush, { intervals: [0, 4, 8] }],
    ["a warm-up", rush, { warmUp: 2 }],
    ["a number of customers", rush, { until: { customers: 40 } }],
    ["long services and no queue", { ...rush, service: rate(0.2), servers: Infinity }, {}],
    [
      "a crowd at the last moment",
      { ...rush, arrivals: { rate: { times: [0, 7.99], values: [7, 4000] } } },
      {},
    ],
  ])("are noticed with %s", (_, node, changes) => {
    expect(warnings(node, { ...day, replications: 50, ...changes })).toContain("leave out");
  });

  test("draw none where they cannot change what was asked", () => {
    const ebb = { ...rush, arrivals: { rate: { times: [0, 2], values: [14, 0.1] } } };
    expect(run(ebb, day).nodes[0].counts.present).toBeGreaterThan(0);
    expect(warnings(ebb, day)).toBe("");
    expect(warnings(rush, { ...day, sampleTimes: [4, 8] })).toBe("");
    expect(warnings(rush, { ...day, until: { time: 20 }, intervals: [0, 1] })).not.toContain(
      "leave out",
    );
  });

  test("draining with no server on duty leaves some behind, and says so", () => {
    const closing = { ...rush, servers: { times: [0, 8], values: [8, 0] } };
    expect(warnings(closing, { ...day, until: { time: 8, drain: true } })).toMatch(
      /leave out .* no server was on duty/,
    );
  });
});

describe("a run that has not settled", () => {
  const short = { until: { time: 120 }, warmUp: 20, replications: 100 };

  test.each([
    ["many servers", ward, short],
    ["draining", ward, { ...short, until: { time: 120, drain: true } }],
    ["no queue", { ...ward, servers: Infinity }, short],
    [
      "no queue, and draining",
      { ...ward, servers: Infinity },
      { ...short, until: { time: 120, drain: true } },
    ],
    [
      "a drift too slow to see",
      queue(0.95),
      { until: { time: 200 }, warmUp: 100, replications: 100 },
    ],
    [
      "a finite population",
      { arrivals: { population: 50, timeAway: rate(0.02) }, service: rate(0.5) },
      short,
    ],
    ["one run", { ...ward, servers: Infinity }, { until: { time: 300 } }],
  ])("says so, with %s", (_, node, options) => {
    expect(warnings(node, options)).toMatch(/^nodes\[0\] has not settled/);
  });

  test("says what to do, given what was done", () => {
    expect(warnings(ward, { ...short, warmUp: 0 })).toContain('Give warmUp: "auto"');
    expect(warnings(ward, short)).toContain("Lengthen the warm-up");
    expect(warnings(ward, { ...short, until: { time: 40 }, warmUp: "auto" })).toContain(
      "Lengthen the run",
    );
  });

  test("a closed network, which cannot drain, is not told to", () => {
    const nodes = [{ service: rate(1.5), initialCustomers: 40 }, { service: rate(1) }];
    const options = { until: { time: 200 }, replications: 50, seed: 1, onWarning() {} };
    const closed = (changes) =>
      simulate(
        {
          nodes,
          routing: [
            [0, 1],
            [1, 0],
          ],
        },
        { ...options, ...changes },
      ).warnings.join();
    expect(closed({})).toMatch(/nodes\[0\] has not settled: it held 40 customers/);
    expect(closed({})).not.toContain("drain");
    expect(closed({ intervals: [0, 200] })).toMatch(/leave out .* Lengthen the run\.$/);
  });

  test("is no fault in a study of the transient", () => {
    const options = { until: { time: 120 }, replications: 20 };
    const drained = { ...options, until: { time: 120, drain: true } };
    expect(warnings(ward, { ...options, sampleTimes: [60, 120] })).toBe("");
    expect(warnings(ward, { ...drained, warmUp: 20, intervals: [20, 120] })).toBe("");
    expect(warnings(ward, { ...drained, replications: 200 })).toBe("");
    expect(warnings({ ...ward, arrivals: { rate: (t) => 9 + Math.sin(t) } }, drained)).toBe("");
    const loop = { nodes: [{ ...queue(0.9), queueCapacity: 9 }], routing: [[0.1]] };
    expect(simulate(loop, { until: "deadlock", replications: 3, seed: 1 }).warnings).toEqual([]);
  });

  test("is not confused with arrivals that come just as measuring starts", () => {
    const options = { until: { time: 150 }, warmUp: 50, replications: 3000 };
    expect(warnings({ arrivals: constant(1), service: rate(2) }, options)).toBe("");
  });
});

describe("over many seeds", () => {
  function shares(node, wait, options, seeds) {
    const results = Array.from({ length: seeds }, (_, seed) => run(node, { ...options, seed }));
    const covers = ({ nodes: [node] }: any) =>
      Math.abs(node.wait.mean - wait) <= node.wait.halfWidth;
    const share = (holds) => results.filter(holds).length / seeds;
    return {
      cover: share(covers),
      warn: share((result) => result.warnings.length > 0),
      either: share((result) => covers(result) || result.warnings.length > 0),
    };
  }
  const skewed = (standardDeviation) => lognormal({ mean: 1, standardDeviation });

  // The waits are Pollaczek and Khinchine's, but for Erlang C's at the ward.
  test.each([
    ["100 servers", ward, 1.0129, { until: { time: 120 }, warmUp: 20, replications: 10 }],
    ["a load of 0.9", queue(0.9), 9, { until: { time: 5500 }, warmUp: 500 }],
    ["a load of 0.95", queue(0.95), 19, { until: { time: 1000 }, warmUp: "auto", replications: 5 }],
    ["a deviation of 5", queue(0.5, skewed(5)), 13, { until: { time: 2000 }, replications: 10 }],
    ["a deviation of 3", queue(0.3, skewed(3)), 15 / 7, { until: { customers: 5000 } }],
  ])("intervals that miss too often at %s come with a warning", (_, node, wait, options) => {
    const { cover, either } = shares(node, wait, options, 60);
    expect(cover).toBeLessThan(0.9);
    expect(either).toBeGreaterThanOrEqual(0.9);
  });

  test.each([
    ["one server", queue(0.7), { until: { customers: 20_000 } }],
    [
      "three servers",
      { ...queue(2.1), servers: 3 },
      { until: { time: 1000 }, warmUp: 50, replications: 10 },
    ],
    [
      "a busy node with little room",
      { ...queue(2), queueCapacity: 3 },
      { until: { customers: 10_000 } },
    ],
    [
      "an overloaded node with much room",
      { ...queue(2), queueCapacity: 100 },
      { until: { customers: 10_000 }, warmUp: 500 },
    ],
    ["a node that speeds up", { ...queue(5), speedUp: (n) => n }, { until: { customers: 10_000 } }],
    [
      "a busy node where some baulk",
      { ...queue(3), baulking: (n) => n / (n + 1) },
      { until: { customers: 20_000 } },
    ],
  ])("long runs of %s seldom warn", (_, node, options) => {
    expect(shares(node, NaN, options, 40).warn).toBeLessThan(0.05);
  });
});

test("merged parts give the warnings of one run", () => {
  const network = { nodes: [queue(0.5, lognormal({ mean: 1, standardDeviation: 5 }))] };
  const options = { until: { time: 5000 }, warmUp: 1000, replications: 4, seed: 1, onWarning() {} };
  const parts = [1, 0].map((index) =>
    JSON.parse(JSON.stringify(simulatePart(network, options, { index, count: 2 }))),
  );
  const whole = simulate(network, options).warnings;
  expect(whole).toEqual([expect.stringContaining("may be too narrow")]);
  expect(mergeParts(parts, { onWarning() {} }).warnings).toEqual(whole);
});
