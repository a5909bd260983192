import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { mg1k } from "../../lib/models/mg1k/mg1k.js";
import { mmc } from "../../lib/models/mmc/mmc.js";
import { erlang, exponential, gamma, lognormal, uniform } from "../../lib/random/continuous.js";
import { constant, empirical, geometric, sequence } from "../../lib/random/discrete.js";
import { expectRelative } from "./relative.js";

/** The same law with its kind hidden, so that it goes through quadrature. */
const disguised = (service) => ({ ...service, kind: "custom" });

test.each([
  [1, exponential({ rate: 1.1 }), 10, 0.05396314202461464, 4.064054377292389],
  [1, exponential({ rate: 0.5 }), 15, 0.5000076295109483, 14.000244144350347],
  [1, uniform(0, 2 / 1.2), 5, 0.06481102422528644, 1.9232928454431963],
  [1, uniform(0, 2 / 1.2), 15, 0.003237476209313037, 3.3649243511093436],
  [1, constant(1 / 1.2), 5, 0.04378195808424244, 1.8425771719674182],
  [1, constant(1 / 1.2), 15, 0.0010454662834816961, 2.8387449129675573],
  [0.5, constant(1), 400, 6.315029620954443e-219, 0.75],
  [0.8, lognormal({ mean: 1, standardDeviation: 2 }), 12, 0.061723954416763684, 3.736947262708752],
  [
    0.25,
    lognormal({ mean: 1, standardDeviation: 0.25 }),
    20,
    1.3325211946743489e-19,
    0.2942708333333333,
  ],
  [3, lognormal({ mean: 1, standardDeviation: 1 }), 8, 0.666671702009732, 7.553293400428578],
])(
  "agrees with high-precision arithmetic, case %#",
  (arrivalRate, service, capacity, loss, mean) => {
    const queue = mg1k({ arrivalRate, service, capacity });
    expectRelative(queue.lossProbability(), loss, 1e-11);
    expectRelative(queue.meanLength(), mean, 1e-11);
  },
);

test.each([
  [0.9, 5000],
  [1, 5000],
  [2, 5000],
  [1e-6, 30],
  [1e6, 30],
  [0.7, 1],
])("exponential service at load %d and capacity %i is M/M/1/K", (arrivalRate, capacity) => {
  const queue = mg1k({ arrivalRate, service: exponential({ rate: 1 }), capacity });
  const markov = mmc({ arrivalRate, serviceRate: 1, servers: 1, capacity });
  const law = queue.stationary();
  markov.stationary().probabilities.forEach((p, n) => {
    if (p > 1e-250) expectRelative(law.at(n), p, 1e-9);
  });
  expectRelative(queue.meanWait(), markov.meanWait(), 1e-9);
});

describe.each([
  ["constant", constant(1)],
  ["uniform", uniform(0.5, 1.5)],
  ["narrow uniform", uniform(1, 1 + 1e-9)],
  ["erlang", erlang({ phases: 3, mean: 1 })],
  ["gamma", gamma({ shape: 0.3, mean: 1 })],
  ["empirical", empirical([0, 0.5, 2.5])],
  ["geometric", geometric({ mean: 1.2 })],
])("%s service", (_, service) => {
  test("a large room gives the Pollaczek–Khinchine mean", () => {
    const load = 0.7 * service.mean;
    const wait = (0.7 * (service.variance + service.mean ** 2)) / (2 * (1 - load));
    expectRelative(mg1k({ arrivalRate: 0.7, service, capacity: 3000 }).meanWait(), wait, 1e-11);
  });

  test("quadrature agrees with the closed form", () => {
    for (const arrivalRate of [0.1, 0.9, 4]) {
      const exact = mg1k({ arrivalRate, service, capacity: 12 });
      const integrated = mg1k({ arrivalRate, service: disguised(service), capacity: 12 });
      expectRelative(integrated.lossProbability(), exact.lossProbability(), 1e-8);
      expectRelative(integrated.stationary().at(0), exact.stationary().at(0), 1e-8);
    }
  });

  test("at any load, the work done is the work admitted", () => {
    const loads = fc.integer({ min: -30, max: 50 }).map((n) => 10 ** (n / 10));
    const property = fc.property(
      loads,
      fc.integer({ min: 1, max: 60 }),
      (arrivalRate, capacity) => {
        const law = mg1k({ arrivalRate, service, capacity }).stationary();
        const admitted = arrivalRate * service.mean * law.probabilityOf((n) => n < capacity);
        expectRelative(
          law.probabilityOf((n) => n > 0),
          admitted,
          1e-9,
        );
      },
    );
    fc.assert(property, { seed: 1, numRuns: 15 });
  });
});

test("a long geometric service is nearly exponential", () => {
  const loss = (service) => mg1k({ arrivalRate: 9e-9, service, capacity: 50 }).lossProbability();
  expectRelative(loss(geometric({ mean: 1e8 })), loss(exponential({ mean: 1e8 })), 1e-6);
});

test("a heavy tail of infinite variance is integrated", () => {
  const survival = (x) => (1 + x) ** -1.5;
  const pareto = {
    kind: "custom",
    mean: 2,
    variance: Infinity,
    survival,
    cdf: (x) => 1 - survival(x),
    sample: () => 1,
  };
  const queue = mg1k({ arrivalRate: 0.3, service: pareto, capacity: 200 });
  expectRelative(1 - queue.stationary().at(0), 0.6 * (1 - queue.lossProbability()), 1e-9);
  expect(() => mg1k({ arrivalRate: 0.3, service: { ...pareto, mean: 3 }, capacity: 5 })).toThrow(
    "service.mean is 3",
  );
});

test("with no arrivals or no work the system stays empty", () => {
  for (const [arrivalRate, time] of [
    [0, 1],
    [1, 0],
  ]) {
    const queue = mg1k({ arrivalRate, service: constant(time), capacity: 3 });
    expect(queue.stationary().probabilities).toEqual([1, 0, 0, 0]);
    expect(queue.meanWait()).toBe(0);
  }
});

test.each([
  [{ arrivalRate: -1 }, "arrivalRate is -1"],
  [{ capacity: 2.5 }, "capacity is 2.5"],
  [{ capacity: 1e9 }, "from 1 to 100000"],
  [{ capacity: undefined }, "capacity is missing"],
  [{ service: 2 }, "service is 2"],
  [{ service: sequence([1, 2]) }, "independent"],
  [{ serviceRate: 2 }, 'Did you mean "service"'],
])("refuses %o", (change, message) => {
  expect(() => mg1k({ arrivalRate: 1, service: constant(1), capacity: 3, ...change })).toThrow(
    message,
  );
});
