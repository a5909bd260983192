import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { deadlockNode, exponential, minimise, simulate } from "../../lib/index.js";
import { integrate } from "../../lib/numerics/quadrature.js";
import { expectRelative } from "./relative.js";

const base = { arrivalRate: 3, serviceRate: 3, queueCapacity: 2, rejoinProbability: 0.6 };
const shifts = {
  arrivalRate: 2,
  serviceRate: 4,
  queueCapacity: 6,
  rejoinProbability: 0.2,
  schedule: { onDuty: 10, vacation: 5 },
};
const reluctant = { ...base, willingness: 0.1, queueCapacity: 60 };
const meanOf = (options) => deadlockNode(options).meanTimeToDeadlock();

describe("without vacations", () => {
  test.each([
    [{}, 20 / 9],
    [{ willingness: 0.1 }, 710 / 9],
    [{ willingness: 0.25, queueCapacity: 0 }, 10 / 9],
    [{ willingness: 0.75, serviceRate: 0.1 }, 1727597 / 91125],
    [{ willingness: 0.1, queueCapacity: 15 }, 3.3175332641242287e21],
    [reluctant, 2.5934594669575537e118],
  ])("the mean for %j is that of exact arithmetic", (change, mean) => {
    expectRelative(meanOf({ ...base, ...change }), mean, 1e-13);
  });

  test("the threshold service rate", () => {
    const { x } = minimise(
      (serviceRate) => meanOf({ ...base, willingness: 0.5, serviceRate }),
      0.1,
      5,
    );
    expect(x).toBeCloseTo(1.363179, 6);
  });

  test("with no room and no exit the time is a sum of two exponentials, in both tails", () => {
    const node = deadlockNode({
      arrivalRate: 1,
      serviceRate: 2,
      queueCapacity: 0,
      rejoinProbability: 1,
    });
    for (const t of [1e-20, 0.3, 200]) {
      expectRelative(node.cdf(t), Math.expm1(-t) ** 2, 1e-12);
      expectRelative(node.survival(t), 2 * Math.exp(-t) - Math.exp(-2 * t), 1e-12);
      expectRelative(node.density(t), -2 * Math.exp(-t) * Math.expm1(-t), 1e-12);
    }
  });

  test("a very rare deadlock comes after an exponential time", () => {
    const node = deadlockNode(reluctant);
    const mean = node.meanTimeToDeadlock();
    expectRelative(node.cdf(mean), 1 - Math.exp(-1), 1e-11);
    expectRelative(node.density(1000), 1 / mean, 1e-11);
  });

  test("a large room needs no dense matrix", () => {
    const node = deadlockNode({
      ...base,
      serviceRate: 1,
      rejoinProbability: 1,
      queueCapacity: 9999,
    });
    expectRelative(node.meanTimeToDeadlock(), 10000 / 3 + 1, 1e-12);
    expectRelative(node.transient(10).mean(), 30, 1e-10);
  });
});

describe("with vacations", () => {
  test.each([
    [shifts, 38.08390768407415, 40, 0.6472449963648803],
    [
      { ...shifts, schedule: { onDuty: 10, vacation: 10 } },
      48.40828988815089,
      25,
      0.4092342486994144,
    ],
    [
      { ...shifts, arrivalRate: 5, serviceRate: 2, rejoinProbability: 0.5 },
      2.9483976197084116,
      2,
      0.2954050081341406,
    ],
  ])("%j agrees with 120-digit matrix exponentials", (options, mean, time, cdf) => {
    expectRelative(meanOf(options), mean, 1e-12);
    expectRelative(deadlockNode(options).cdf(time), cdf, 1e-12);
  });

  test("the mean is the integral of the survival function, for any real lengths", () => {
    const length = fc.double({ min: 0.3, max: 3, noNaN: true });
    fc.assert(
      fc.property(length, length, (onDuty, vacation) => {
        const node = deadlockNode({ ...base, willingness: 0.9, schedule: { onDuty, vacation } });
        let area = 0;
        for (let start = 0; node.survival(start) > 1e-11; start += onDuty + vacation) {
          area += integrate((t) => node.survival(t), start, start + onDuty);
          area += vacation * node.survival(start + onDuty);
        }
        expectRelative(node.meanTimeToDeadlock(), area, 1e-9);
      }),
      { seed: 1, numRuns: 3 },
    );
  });

  test("the density is 0 on vacation, and integrates to the CDF on duty", () => {
    const node = deadlockNode(shifts);
    expect([10, 12, 14.999].map((t) => node.density(t))).toEqual([0, 0, 0]);
    expect(node.density(15)).toBeGreaterThan(0.6);
    expectRelative(
      integrate((t) => node.density(t), 15, 24),
      node.cdf(24) - node.cdf(10),
      1e-10,
    );
  });

  test("a mean near 1e118 keeps its digits", () => {
    const mean = (onDuty, vacation) => meanOf({ ...reluctant, schedule: { onDuty, vacation } });
    expectRelative(mean(Math.PI, 0), 2.5934594669575537e118, 1e-13);
    expectRelative(mean(Math.PI, 1e-30), 2.5934594669575537e118, 1e-12);
    // Switching very fast is the same as serving at the average rate.
    expectRelative(mean(1e-20, 2e-20), meanOf({ ...reluctant, serviceRate: 1 }), 1e-12);
  });

  test("a huge mean on an irrational timetable agrees with 150-digit arithmetic", () => {
    const schedule = { onDuty: Math.PI, vacation: Math.SQRT2 };
    const mean = meanOf({ ...base, queueCapacity: 25, willingness: 0.02, schedule });
    expectRelative(mean, 1.1707234193244622e54, 1e-13);
  });

  test("with baulking as well, it agrees with the simulator", () => {
    const node = {
      arrivals: { rate: 3 },
      service: exponential({ rate: 3 }),
      queueCapacity: 2,
      baulking: (present) => (present === 0 ? 0 : 1 - 0.5 / present),
      servers: { times: [0, Math.SQRT2], values: [1, 0], period: Math.SQRT2 + 0.7 },
    };
    const { mean, standardError } = simulate(
      { nodes: [node], routing: [[0.6]] },
      { until: "deadlock", replications: 20000, seed: 1 },
    ).timeToDeadlock;
    const exact = meanOf({
      ...base,
      willingness: 0.5,
      schedule: { onDuty: Math.SQRT2, vacation: 0.7 },
    });
    expect(Math.abs(mean - exact)).toBeLessThan(4 * standardError);
  });
});

describe("discretised", () => {
  test("the default step is Theorem 1's, and gives the stepped mean", () => {
    const stepped = deadlockNode(shifts).discretise();
    expect(stepped.timeStep).toBe(5 / 26);
    expectRelative(stepped.meanTimeToDeadlock(), 37.38315670640719, 1e-12);
  });

  test("the error falls in proportion to the step", () => {
    const node = deadlockNode(shifts);
    const error = (step) => node.discretise(step).cdf(17) - node.cdf(17);
    expectRelative(error(1e-3) / error(1e-4), 10, 0.01);
  });

  test("the step of Theorem 2 as printed is refused", () => {
    expect(() => deadlockNode(shifts).discretise(5 / 19)).toThrow(/probability -0.368.*1 \/ 5.2/);
  });
});

test.each([
  { willingness: 0 },
  { arrivalRate: 0 },
  { serviceRate: 0 },
  { rejoinProbability: 0 },
  { willingness: 0, rejoinProbability: 1 },
  { schedule: { onDuty: 0, vacation: 1 } },
  { willingness: 0, schedule: { onDuty: 1, vacation: 1 } },
])("%j never deadlocks", (change) => {
  const node = deadlockNode({ ...base, ...change });
  expect([node.meanTimeToDeadlock(), node.cdf(50), node.density(50), node.survival(50)]).toEqual([
    Infinity,
    0,
    0,
    1,
  ]);
});

test.each([
  [{ arrivalRate: -1 }, /arrivalRate is -1/],
  [{ queueCapacity: 1.5 }, /queueCapacity is 1.5/],
  [{ willingness: 2 }, /willingness is 2/],
  [{ rejoinProbability: undefined }, /rejoinProbability is missing/],
  [{ wilingness: 1 }, /Did you mean "willingness"/],
  [{ schedule: { onDuty: 1 } }, /schedule.vacation is missing/],
  [{ schedule: { onDuty: 0, vacation: 0 } }, /both 0/],
  [{ ...shifts, queueCapacity: 2000 }, /2,003 states.*limited to 1,000/],
  [{ ...reluctant, queueCapacity: 140 }, /finite.*too large/],
  [
    { ...reluctant, queueCapacity: 140, schedule: { onDuty: 1, vacation: 0.01 } },
    /finite.*too large/,
  ],
])("%j is refused", (change, message) => {
  expect(() => meanOf({ ...base, ...change })).toThrow(message);
});
