/** Each mechanism against a result known exactly. */
import { describe, expect, test } from "vitest";
import {
  constant,
  empirical,
  erlang,
  geometric,
  lognormal,
  simulate,
  uniform,
} from "../../lib/index.js";
import { birthDeathMean, expectNear, LONG_RUN, longRun, rate, stationaryMean } from "./helpers.js";

describe("one queue", () => {
  test("M/M/3: every measure, by Erlang C", () => {
    const node = longRun(
      { arrivals: rate(2), service: rate(1), servers: 3 },
      { within: 0.5, lengthDistribution: true },
    );
    expectNear(node.waitProbability, 4 / 9);
    expectNear(node.wait, 4 / 9);
    expectNear(node.responseTime, 13 / 9);
    expectNear(node.serviceLevel, 1 - (4 / 9) * Math.exp(-0.5));
    expectNear(node.queueLength, 8 / 9);
    expectNear(node.length, 26 / 9);
    expectNear(node.utilisation, 2 / 3);
    expectNear(node.throughput, 2);
    [1 / 9, 2 / 9, 2 / 9, 4 / 27].forEach((p, n) => expectNear(node.lengthDistribution[n], p));
  });

  test("M/M/2/5, as published with Marzolla's queueing package", () => {
    const node = longRun({ arrivals: rate(3), service: rate(2), servers: 2, capacity: 5 });
    expectNear(node.lossProbability, 0.085113);
    expectNear(node.length, 2.00595);
    expectNear(node.wait, 0.230857);
  });

  test("M/M/3/7, from the same source", () => {
    const node = longRun(
      { arrivals: rate(40), service: rate(30), servers: 3, queueCapacity: 4 },
      { lengthDistribution: true, warmUp: 5 },
    );
    expectNear(node.lengthDistribution[0], 0.255037);
    expectNear(node.responseTime, 0.036517);
  });

  test.each([
    constant(1),
    uniform(0, 2),
    erlang({ phases: 3, mean: 1 }),
    lognormal({ mean: 1, standardDeviation: 1 }),
  ])("M/G/1 with $kind service, by Pollaczek–Khinchine", (service) =>
    expectNear(longRun({ arrivals: rate(0.5), service }).wait, (service.variance + 1) / 2),
  );

  test("M/G/∞ holds a Poisson number", () => {
    const node = longRun(
      { arrivals: rate(40), service: uniform(0, 2), servers: Infinity },
      { warmUp: 2 },
    );
    expectNear(node.length, 40);
    expect(node.wait.mean).toBe(0);
  });

  test("baulking", () => {
    const node = longRun({ arrivals: rate(3), service: rate(1), baulking: (n) => n / (n + 1) });
    expectNear(node.length, 3);
    expectNear(node.baulkProbability, 1 - (1 - Math.exp(-3)) / 3);
  });

  test("reneging, by Erlang A as pyworkforce gives it", () => {
    const node = longRun({
      arrivals: rate(10 / 3),
      service: rate(1 / 3),
      servers: 14,
      patience: rate(0.2),
    });
    expectNear(node.waitProbability, 0.14526, 0.03);
    expectNear(node.abandonProbability, 0.013984, 0.05);
    expectNear(node.utilisation, 0.704297);
    expectNear(node.wait, 0.069919, 0.05);
  });

  test.each([2, geometric({ mean: 2 }), empirical([0, 4])])("batches (%#)", (batchSize) => {
    const { mean, variance } = typeof batchSize === "number" ? constant(batchSize) : batchSize;
    const node = longRun({ arrivals: rate(0.25), batchSize, service: rate(1) });
    expectNear(node.length, (mean + variance / mean + 1) / 2);
  });

  test("a finite population, by the machine-repair model", () => {
    const mean = birthDeathMean(
      (n) => (20 - n) * 0.1,
      (n) => Math.min(n, 2),
      20,
    );
    const node = longRun({
      arrivals: { population: 20, timeAway: rate(0.1) },
      service: rate(1),
      servers: 2,
    });
    expectNear(
      node.length,
      mean((n) => n),
    );
  });

  test("a finite population with losses, by Engset", () => {
    const seen = birthDeathMean(
      (n) => (5 - n) * 0.5,
      (n) => n,
      2,
    );
    const node = longRun({
      arrivals: { population: 6, timeAway: rate(0.5) },
      service: constant(1),
      servers: 2,
      capacity: 2,
    });
    expectNear(
      node.lossProbability,
      seen((n) => n === 2),
    );
  });

  test("servers of different speeds", () => {
    const mean = stationaryMean([0, 0, 0], ([slow, fast, waiting]) => [
      [!fast ? [slow, 1, 0] : !slow ? [1, 1, 0] : [1, 1, waiting + 1], waiting < 4 ? 2 : 0],
      [waiting ? [1, 1, waiting - 1] : [0, fast, 0], slow],
      [waiting ? [1, 1, waiting - 1] : [slow, 0, 0], 3 * fast],
    ]);
    const node = longRun({ arrivals: rate(2), service: rate(1), speeds: [1, 3], queueCapacity: 4 });
    expectNear(
      node.length,
      mean(([slow, fast, waiting]) => slow + fast + waiting),
    );
    expectNear(
      node.utilisation,
      mean(([slow, fast]) => (slow + fast) / 2),
    );
  });
});

describe("a queue for each server", () => {
  const base = { arrivals: rate(1.2), service: rate(1), servers: 2 };

  test("joined at random, they are separate M/M/1 queues", () => {
    expectNear(longRun({ ...base, queuePerServer: { join: "random" } }).wait, 1.5, 0.03);
  });

  test("joining the shortest, with reneging", () => {
    const mean = stationaryMean([0, 0], ([a, b]) => [
      [[a + 1, b], a + b < 8 && a <= b ? (a < b ? 1.2 : 0.6) : 0],
      [[a, b + 1], a + b < 8 && b <= a ? (b < a ? 1.2 : 0.6) : 0],
      [[a - 1, b], a && 0.5 + 0.1 * (a - 1)],
      [[a, b - 1], b && 1.5 + 0.1 * (b - 1)],
    ]);
    const node = longRun({
      ...base,
      speeds: [0.5, 1.5],
      capacity: 8,
      patience: rate(0.1),
      queuePerServer: {},
    });
    expectNear(
      node.length,
      mean(([a, b]) => a + b),
    );
  });

  test.each(["shortest", "random"])(
    "with jockeying (%s) no server idles, so the mean is M/M/2's",
    (join) => {
      expectNear(
        longRun({ ...base, queuePerServer: { join, jockeying: true } }).wait,
        0.5625,
        0.03,
      );
    },
  );
});

describe("order of service", () => {
  const base = { arrivals: rate(0.6), service: rate(1) };

  test.each(["lifo", "random"])("%s keeps the mean wait", (discipline) => {
    expectNear(longRun({ ...base, discipline }).wait, 1.5, 0.03);
  });

  // With room for two to wait, whoever finds one in service is passed over only by a later arrival.
  test.each([
    ["fifo", 0],
    ["random", 0.5],
    ["lifo", 1],
  ])("%s serves the later of two who wait with probability %d", (discipline, chance) => {
    const arrivals = { times: [0, 1, 2], serviceTimes: [3, 3, 3] };
    const options = {
      until: { time: 20 },
      warmUp: 0,
      replications: 4000,
      intervals: [2, 3],
      within: 1,
    };
    const { serviceLevel } = longRun({ arrivals, discipline }, options).intervals[0];
    expect(Math.abs(serviceLevel.mean - chance)).toBeLessThanOrEqual(
      4 * serviceLevel.standardError,
    );
  });

  test("shortest job first, by Cobham with a class for each size", () => {
    const node = longRun({
      arrivals: rate(0.3),
      service: empirical([1, 3]),
      discipline: "shortest-job",
    });
    const residual = (0.3 * 5) / 2;
    expectNear(node.wait, (residual / 0.85 + residual / (0.85 * 0.4)) / 2);
  });

  const classes = {
    routine: { arrivals: rate(0.2), service: uniform(1, 3), priority: 2 },
    urgent: { arrivals: rate(0.3), service: constant(1), priority: 1 },
  };
  const residual = (0.3 + 0.2 * (13 / 3)) / 2;

  test("priorities, by Cobham", () => {
    const { urgent, routine } = longRun({ classes }).classes;
    expectNear(urgent.wait, residual / 0.7);
    expectNear(routine.wait, residual / (0.7 * 0.3));
    expectNear(urgent.throughput, 0.3);
  });

  test("pre-emptive priorities", () => {
    const { urgent, routine } = longRun({ classes, preemptive: true }).classes;
    expectNear(urgent.wait, 0.15 / 0.7);
    expectNear(routine.responseTime, 2 / 0.7 + residual / (0.7 * 0.3));
    expectNear(routine.queueLength, 0.2 * (2 / 0.7 - 2 + residual / (0.7 * 0.3)));
  });

  test("pre-emption on two servers, where the interrupted may renege", () => {
    const mean = stationaryMean([0, 0], ([high, low]) => {
      const lowServed = Math.min(low, Math.max(0, 2 - high));
      return [
        [[high + 1, low], high + low < 6 ? 1 : 0],
        [[high, low + 1], high + low < 6 ? 1.5 : 0],
        [[high - 1, low], Math.min(high, 2)],
        [[high, low - 1], lowServed + 0.4 * (low - lowServed)],
      ];
    });
    const both = {
      high: { arrivals: rate(1) },
      low: { arrivals: rate(1.5), patience: rate(0.4), priority: 1 },
    };
    const { high, low } = longRun({
      classes: both,
      service: rate(1),
      servers: 2,
      capacity: 6,
      preemptive: true,
    }).classes;
    expectNear(
      high.length,
      mean((state) => state[0]),
    );
    expectNear(
      low.length,
      mean((state) => state[1]),
    );
  });
});

describe("networks", () => {
  test("an open Jackson network: example 7.4 of Bolch and others", () => {
    const nodes = [0.04, 0.03, 0.06, 0.05].map((mean, i) => ({
      service: rate(1 / mean),
      arrivals: i === 3 ? rate(4) : undefined,
    }));
    const routing = [
      [0, 0.5, 0.5, 0],
      [1, 0, 0, 0],
      [0.6, 0, 0, 0],
      [1, 0, 0, 0],
    ];
    const result = simulate({ nodes, routing }, { ...LONG_RUN, until: { time: 1000 }, warmUp: 50 });
    result.nodes.forEach((node, i) => {
      expectNear(node.throughput, [20, 10, 10, 4][i]);
      expectNear(node.length, [4, 3 / 7, 1.5, 0.25][i], 0.03);
      expectNear(node.responseTime, [0.2, 0.3 / 7, 0.15, 0.0625][i], 0.03);
    });
    expect(result.nodes[0].lossProbability).toEqual({ mean: 0, halfWidth: 0, standardError: 0 });
  });

  test("classes follow their own routes", () => {
    const nodes = [
      { service: rate(4), classes: { a: { arrivals: rate(1) }, b: { arrivals: rate(1) } } },
      { service: rate(2) },
    ];
    const routing = {
      a: [
        [0, 1],
        [0, 0],
      ],
      b: [
        [0, 0.25],
        [0, 0],
      ],
    };
    const [, second] = simulate({ nodes, routing }, LONG_RUN).nodes;
    expectNear(second.classes.a.throughput, 1);
    expectNear(second.classes.b.length, (0.2 * 0.625) / 0.375, 0.03);
  });

  test("blocking after service in a tandem", () => {
    const mean = stationaryMean([0, 0, 0], ([first, second, blocked]) => [
      [[first + 1, second, blocked], first < 3 ? 1 : 0],
      [second < 2 ? [first - 1, second + 1, 0] : [first, second, 1], first && !blocked ? 2 : 0],
      [blocked ? [first - 1, second, 0] : [first, second - 1, 0], second ? 1 : 0],
    ]);
    const nodes = [
      { arrivals: rate(1), service: rate(2), queueCapacity: 2 },
      { service: rate(1), queueCapacity: 1 },
    ];
    const [first, second] = simulate(
      {
        nodes,
        routing: [
          [0, 1],
          [0, 0],
        ],
      },
      LONG_RUN,
    ).nodes;
    expectNear(
      first.lossProbability,
      mean(([n]) => n === 3),
    );
    expectNear(
      first.blocked,
      mean((state) => state[2]),
    );
    expectNear(
      first.utilisation,
      mean(([n, , blocked]) => n > 0 && !blocked),
    );
    expectNear(
      second.length,
      mean((state) => state[1]),
    );
  });
});
