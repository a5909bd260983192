import { inspect } from "node:util";
import { describe, expect, test } from "vitest";
import { constant, mergeParts, simulate, simulatePart } from "../../lib/index.js";
import { truncationPoint } from "../../lib/simulation/warm-up.js";
import { expectNear, rate } from "./helpers.js";

const desk = { arrivals: rate(0.5), service: rate(1) };
const ward = { nodes: [{ arrivals: rate(8), service: rate(0.1), servers: 100 }] };
const quiet = { seed: 1, onWarning() {} };
const data = (result) => JSON.parse(JSON.stringify(result));

describe('warmUp: "auto"', () => {
  test("the truncation point is the least of MSER's statistic, worked out term by term", () => {
    const series = Array.from({ length: 60 }, (_, i) => 5 - 5 * 0.8 ** i + 0.2 * Math.sin(i * i));
    const statistics = Array.from({ length: 31 }, (_, dropped) => {
      const kept = series.slice(dropped);
      const mean = kept.reduce((a, b) => a + b) / kept.length;
      return kept.reduce((sum, x) => sum + (x - mean) ** 2, 0) / kept.length ** 2;
    });
    expect(truncationPoint(series)).toBe(statistics.indexOf(Math.min(...statistics)));
    expect(truncationPoint(series.map((_, i) => i))).toBe(30);
    expect(truncationPoint(series.map((_, i) => (0.1 * (i + 1)) / (i + 1)))).toBe(0);
  });

  test.each([{ time: 500 }, { customers: 4000 }])("removes the bias of a run to %o", (until) => {
    const options = { until, replications: 40, ...quiet };
    const result = simulate(ward, { ...options, warmUp: "auto" });
    // The ward fills as 1 − exp(−t / 10), and holds 80 and a queue of 0.079 in the long run.
    expect(result.warmUp).toBeGreaterThan(40);
    expectNear(result.nodes[0].length, 80.079);
    const cold = simulate(ward, options).nodes[0].length;
    expect(80.079 - cold.mean).toBeGreaterThan(2 * cold.halfWidth);
    expect(data(simulate(ward, { ...options, warmUp: result.warmUp })).nodes).toEqual(
      data(result).nodes,
    );
    expect(inspect(result)).toContain(`The warm-up chosen was ${result.warmUp}.`);
  });

  test("stops at half of a run that never settles", () => {
    const result = simulate(ward, {
      until: { time: 20 },
      warmUp: "auto",
      replications: 20,
      ...quiet,
    });
    expect(result.warmUp).toBe(10);
  });

  test("every part chooses the same", () => {
    const options = { until: { time: 200 }, warmUp: "auto", replications: 6, ...quiet } as const;
    const parts = [1, 0].map((index) => data(simulatePart(ward, options, { index, count: 2 })));
    expect(data(mergeParts(parts, { onWarning() {} }))).toEqual(data(simulate(ward, options)));
  });

  test("is refused where there is no long run", () => {
    const day = { nodes: [{ ...desk, arrivals: { rate: { times: [0, 4], values: [1, 2] } } }] };
    expect(() => simulate(day, { until: { time: 8 }, warmUp: "auto", seed: 1 })).toThrow(
      "no long run",
    );
    expect(() => simulate(ward, { until: "deadlock", warmUp: "auto", seed: 1 })).toThrow(
      "timed from empty",
    );
    expect(() => simulate(ward, { until: { time: 8 }, warmUp: "Auto" as any, seed: 1 })).toThrow(
      'or "auto"',
    );
  });
});

describe("precision", () => {
  const options = { until: { time: 500 }, warmUp: 50, ...quiet };
  const relative = ({ mean, halfWidth }) => halfWidth / mean;

  test("is met at every node, with little to spare, by an ordinary run of that many replications", () => {
    const network = {
      nodes: [desk, { service: rate(0.7) }, { service: rate(1), servers: Infinity }],
      routing: [
        [0, 1, 0],
        [0, 0, 1],
        [0, 0, 0],
      ],
    };
    const result = simulate(network, { ...options, precision: 0.05, lengthDistribution: true });
    const worst = Math.max(relative(result.nodes[0].wait), relative(result.nodes[1].wait));
    expect(worst).toBeLessThanOrEqual(0.05);
    expect(worst).toBeGreaterThan(0.045);
    const { replications } = result;
    expect(data(result)).toEqual(
      data(simulate(network, { ...options, replications, lengthDistribution: true })),
    );
  });

  test("stopping on the data leaves the coverage near 95%", () => {
    let covered = 0;
    for (let seed = 0; seed < 200; seed++) {
      const { wait } = simulate({ nodes: [desk] }, { ...options, precision: 0.1, seed }).nodes[0];
      covered += +(Math.abs(wait.mean - 1) <= wait.halfWidth);
    }
    expect(covered).toBeGreaterThanOrEqual(180);
  });

  test("takes a named measure, and means the time to deadlock in a run to deadlock", () => {
    const small = { ...desk, queueCapacity: 2 };
    const { nodes } = simulate(
      { nodes: [small] },
      { ...options, precision: { lossProbability: 0.03 } },
    );
    expect(relative(nodes[0].lossProbability)).toBeLessThanOrEqual(0.03);
    expectNear(nodes[0].lossProbability, 1 / 15);
    const stuck = simulate(
      { nodes: [small], routing: [[0.5]] },
      { until: "deadlock", precision: 0.05, seed: 1 },
    );
    expect(relative(stuck.timeToDeadlock)).toBeLessThanOrEqual(0.05);
    expect(relative(stuck.timeToDeadlock)).toBeGreaterThan(0.045);
  });

  test("stops at its limit, and says how much more it would take", () => {
    const result = simulate(
      { nodes: [desk] },
      { ...options, precision: 0.001, maxReplications: 30 },
    );
    expect(result.replications).toBe(30);
    expect(result.warnings.join()).toMatch(
      /limit of 30 replications, nodes\[0\].wait .* not ±0.1%. It would take about [\d,]{6,}/,
    );
  });

  test("says when there was nothing to measure", () => {
    const clockwork = { nodes: [{ arrivals: constant(2), service: constant(1) }] };
    const result = simulate(clockwork, { ...options, precision: 0.1 });
    expect(result.replications).toBe(15);
    expect(result.warnings).toEqual([expect.stringContaining("wait cannot be judged")]);
  });

  test.each([
    [{ precision: 2 }, "precision is 2; it must be between 0 and 1, such as 0.02"],
    [{ precision: { wiat: 0.1 } }, 'Did you mean "wait"?'],
    [{ precision: {} }, "names no measure"],
    [{ precision: null }, "it was given null"],
    [{ maxReplications: 10 }, "precision, which is not given"],
    [{ precision: 0.1, replications: 20, maxReplications: 5 }, "maxReplications is 5"],
  ])("refuses %o", (changes: any, message) => {
    expect(() => simulate({ nodes: [desk] }, { ...options, ...changes })).toThrow(message);
  });

  test("cannot be shared among parts", () => {
    expect(() =>
      simulatePart({ nodes: [desk] }, { ...options, precision: 0.1 }, { index: 0, count: 2 }),
    ).toThrow("no part sees the others");
  });
});
