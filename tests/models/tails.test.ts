import { expect, it } from "vitest";
import {
  bernoulliQueue,
  ctmc,
  exponential,
  lossSystem,
  mg1k,
  mmc,
  quasiBirthDeath,
} from "../../lib/index.js";
import { expectRelative } from "./relative.js";

const half = { arrivalRate: 1, serviceRate: 2 };
const system = lossSystem({ ...half, blockedStates: [], afterService: [[1]], environment: [[0]] });
const levels = quasiBirthDeath({
  boundary: [{ local: [[-1]], up: [[1]] }],
  repeating: { down: [[2]], local: [[-3]], up: [[1]] },
});

it.each([
  ["mmc", mmc({ ...half, servers: 1 }).stationary(), (n) => n, (n) => n],
  ["a length", system.lengthDistribution(), (n) => n, (n) => n],
  ["a product", system.stationary(), (present) => ({ present, environment: 0 }), (s) => s.present],
  ["levels", levels.stationary(), (level) => ({ level, phase: 0 }), (s) => s.level],
])("M/M/1 as %s keeps its far tail", (_, law, state, count) => {
  for (const n of [60, 80, 900]) {
    expectRelative(law.at(state(n)), 2 ** -(n + 1), 1e-12);
    expectRelative(
      law.probabilityOf((s) => count(s) >= n),
      2 ** -n,
      1e-12,
    );
  }
  expect([-1, 80.5, 1e15].map((n) => law.at(state(n)))).toEqual([0, 0, 0]);
  expect(() => law.quantile(1, count)).toThrow("may have no greatest value");
  expect(law.quantile(1, (s) => Math.min(count(s), 100))).toBe(100);
});

it("gives as the top quantile the most that can be present", () => {
  const top = (more) =>
    mmc({ ...half, servers: 1, ...more })
      .stationary()
      .quantile(1);
  const cases = [{}, { patienceRate: 1 }, { servers: 500 }, { capacity: 5000 }, { arrivalRate: 0 }];
  expect(cases.map(top)).toEqual([Infinity, Infinity, Infinity, 5000, 0]);
  const service = exponential({ rate: 2 });
  expect(mg1k({ arrivalRate: 1, service, capacity: 3000 }).stationary().quantile(1)).toBe(3000);
});

it("does the same for a Bernoulli queue, which can still start from its stationary law", () => {
  const options = { arrivalProbability: 0.2, serviceProbability: 0.5 };
  const queue = bernoulliQueue(options);
  const finite = bernoulliQueue({ ...options, capacity: 2000 }).stationary();
  expectRelative(queue.stationary().at(100), finite.at(100), 1e-12);
  expect([queue.stationary().quantile(1), finite.quantile(1)]).toEqual([Infinity, 2000]);
  expectRelative(queue.transient(5, queue.stationary()).mean(), queue.meanLength(), 1e-11);
});

it("gives quantiles of the wait", () => {
  const centre = mmc({ arrivalRate: 10 / 3, serviceRate: 1 / 3, servers: 14 });
  expectRelative(centre.waitQuantile(0.95), 0.935842684140466, 1e-12);
  expect([0, 0.5, 1].map((p) => centre.waitQuantile(p))).toEqual([0, 0, Infinity]);
  expect(mmc({ ...half, servers: 2, queueCapacity: 0 }).waitQuantile(1)).toBe(0);
  expect(() => centre.waitQuantile(95)).toThrow("p is 95");

  // The wait as a chain of its own: the state is the place in the line, and 0 once it is over.
  const queue = mmc({ arrivalRate: 3, serviceRate: 1, servers: 2, capacity: 6, patienceRate: 0.5 });
  const wait = ctmc({
    start: 4,
    transitions: (place) =>
      place === 0
        ? []
        : [
            [place - 1, 2 + 0.5 * (place - 1)],
            [0, 0.5],
          ],
  });
  for (const p of [0.5, 0.95, 0.9999]) {
    const longer = [1, 2, 3, 4].map(
      (place) =>
        queue.stationary().at(place + 1) * (1 - wait.transient(queue.waitQuantile(p), place).at(0)),
    );
    expectRelative(longer.reduce((a, b) => a + b) / (1 - queue.lossProbability()), 1 - p, 1e-8);
  }
});
