import fc from "fast-check";
import { expect, test } from "vitest";
import { bernoulliQueue } from "../../lib/models/bernoulli-queue.js";
import { mmc } from "../../lib/models/mmc/mmc.js";
import { expectRelative } from "./relative.js";

const carWash = { meanInterarrivalTime: 10, meanServiceTime: 6, frame: 2 };

function expectLaw(law, expected, tolerance = 1e-13) {
  expect(law.probabilities).toHaveLength(expected.length);
  expected.forEach((p, n) => expectRelative(law.at(n), p, tolerance));
}

test("the two worked examples", () => {
  expectLaw(bernoulliQueue(carWash).transient(2, 0), [52 / 75, 7 / 25, 2 / 75]);
  const desk = bernoulliQueue({ arrivalProbability: 0.3, serviceProbability: 0.2, capacity: 2 });
  expectLaw(desk.stationary(), [49 / 334, 105 / 334, 180 / 334]);
  expectLaw(desk.transient(10), [0.19100054010562417, 0.33824438150385994, 0.4707550783905159]);
});

test("ten frames in a room for six, against exact fractions", () => {
  expectLaw(
    bernoulliQueue({ ...carWash, capacity: 6 }).transient(10, 0),
    [
      0.48310758049094144, 0.33237839291717725, 0.12983183292888278, 0.04158413534066961,
      0.010626492924696439, 0.002120050643987197, 0.0003515147536452777,
    ],
  );
});

test("an unlimited queue is a very large room, and is where its transient law ends", () => {
  const unlimited = bernoulliQueue(carWash);
  const large = bernoulliQueue({ ...carWash, capacity: 5000 });
  expectRelative(unlimited.meanWait(), large.meanWait(), 1e-13);
  expectRelative(unlimited.meanLength(), large.meanLength(), 1e-13);
  const laws = [
    large.stationary(),
    unlimited.transient(1e9, 40),
    unlimited.transient(7, unlimited.stationary()),
  ];
  for (const law of laws) {
    for (const n of [0, 1, 2, 20]) expectRelative(law.at(n), unlimited.stationary().at(n), 1e-9);
  }
});

test("short frames give the M/M/1 queue", () => {
  const markov = mmc({ arrivalRate: 1 / 10, serviceRate: 1 / 6, servers: 1, capacity: 4 });
  const framed = bernoulliQueue({ ...carWash, frame: 1e-9, capacity: 4 });
  expectRelative(framed.meanWait(), markov.meanWait(), 1e-8);
  expectRelative(framed.lossProbability(), markov.lossProbability(), 1e-8);
});

test("jobs are admitted as fast as they are served", () => {
  const chance = fc.integer({ min: 1, max: 20 }).map((n) => n / 20);
  const property = fc.property(
    chance,
    chance,
    fc.integer({ min: 1, max: 2000 }),
    (a, s, capacity) => {
      fc.pre(a < 1 || s < 1);
      const queue = bernoulliQueue({ arrivalProbability: a, serviceProbability: s, capacity });
      expectRelative(a * (1 - queue.lossProbability()), s * (1 - queue.stationary().at(0)), 1e-12);
    },
  );
  fc.assert(property, { seed: 1 });
});

test("probabilities of 0 and 1", () => {
  const queue = (arrivalProbability, serviceProbability, capacity?) =>
    bernoulliQueue({ arrivalProbability, serviceProbability, capacity });
  expect(queue(0, 0.5).stationary().at(0)).toBe(1);
  expect(queue(0.25, 1).stationary().probabilities).toEqual([0.75, 0.25]);
  expect(queue(0.5, 1).transient(1, 5).at(4)).toBe(0.5);
  expect(queue(1, 0).transient(3).at(3)).toBe(1);
  expect(queue(0.5, 0.6).transient(0).probabilities).toEqual([1]);
  expect([queue(0, 0.5, 3).meanWait(), queue(0.5, 0, 3).meanWait()]).toEqual([0, Infinity]);
  expect(() => queue(1, 1, 3).stationary()).toThrow("not unique");
});

test("an unstable queue has a transient law and no stationary one", () => {
  const queue = bernoulliQueue({ arrivalProbability: 0.3, serviceProbability: 0.2 });
  expect(queue.transient(100, 200).mean()).toBeCloseTo(210, 10);
  expect(() => queue.stationary()).toThrow("unstable: arrivalProbability 0.3");
  expect(() => queue.transient(1e9)).toThrow("Add a capacity");
  expect(() => queue.transient(1.5)).toThrow("frames is 1.5");
  expect(() => queue.transient(1, -1)).toThrow("from is -1");
});

test.each([
  [{ ...carWash, frame: 7 }, "The longest frame allowed is 6."],
  [{ ...carWash, frame: undefined }, "frame is missing"],
  [{ ...carWash, meanServiceTime: -6 }, "meanServiceTime is -6"],
  [{ ...carWash, capacity: 1.5 }, "capacity is 1.5"],
  [{ ...carWash, arrivalProbability: 0.2 }, "both meanInterarrivalTime and arrivalProbability"],
  [{ arrivalProbability: 1.2, serviceProbability: 0.5 }, "arrivalProbability is 1.2"],
  [{ arrivalProbability: 0.2, serviceProb: 0.5 }, 'Did you mean "serviceProbability"'],
])("refuses %o", (options, message) => {
  expect(() => bernoulliQueue(options)).toThrow(message);
});
