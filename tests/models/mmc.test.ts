import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { mmc } from "../../lib/models/mmc/mmc.js";
import { expectRelative } from "./relative.js";

describe("published and high-precision values", () => {
  test("M/M/c/K, as in Octave's queueing package", () => {
    const three = mmc({ arrivalRate: 40, serviceRate: 30, servers: 3, capacity: 7 });
    expect(three.stationary().at(0)).toBeCloseTo(0.255037, 6);
    expect(three.meanWait() + 1 / 30).toBeCloseTo(0.036517, 6);
    const two = mmc({ arrivalRate: 3, serviceRate: 2, servers: 2, capacity: 5 });
    expect(two.stationary().at(0)).toBeCloseTo(0.179334, 5);
    expect(two.lossProbability()).toBeCloseTo(0.085113, 5);
    expect(two.meanLength()).toBeCloseTo(2.00595, 5);
    expect(two.meanWait()).toBeCloseTo(0.230857, 5);
  });

  test("Erlang C and A, as in pyworkforce", () => {
    const centre = { arrivalRate: 100 / 30, serviceRate: 1 / 3, servers: 14 };
    expect(mmc(centre).serviceLevel(0.33)).toBeCloseTo(0.888, 3);
    expect(mmc(centre).utilisation()).toBeCloseTo(0.714, 3);
    expect(mmc(centre).waitProbability()).toBeCloseTo(0.174, 3);
    const impatient = mmc({ ...centre, patienceRate: 1 / 5 });
    expect(impatient.waitProbability()).toBeCloseTo(0.14526, 5);
    expect(impatient.abandonProbability()).toBeCloseTo(0.013984, 5);
    expect(impatient.utilisation()).toBeCloseTo(0.704297, 5);
    expect(impatient.meanWait()).toBeCloseTo(0.069919, 5);
  });

  test.each([
    [
      { arrivalRate: 1, serviceRate: 1.2, servers: 1, capacity: 5 },
      1.9788276239889142,
      0.10070574586703619,
    ],
    [
      { arrivalRate: 48, serviceRate: 1, servers: 50, capacity: 80, patienceRate: 0.5 },
      49.465915733295425,
      0.0002053064804442358,
    ],
    [
      { arrivalRate: 950, serviceRate: 1, servers: 1000, capacity: 1000 },
      946.5331709955047,
      0.0036492936889424097,
    ],
  ])("120-digit arithmetic: %o", (model, meanLength, loss) => {
    expectRelative(mmc(model).meanLength(), meanLength, 1e-13);
    expectRelative(mmc(model).stationary().mean(), meanLength, 1e-13);
    expectRelative(mmc(model).lossProbability(), loss, 1e-13);
  });

  test("10,000 servers do not overflow", () => {
    const centre = { arrivalRate: 9900, serviceRate: 1, servers: 10_000 };
    expectRelative(mmc(centre).waitProbability(), 0.22277692886414824, 1e-13);
    expectRelative(mmc(centre).stationary().mean(), mmc(centre).meanLength(), 1e-12);
    // A room that never fills, and endless patience, take the general route to the same law.
    for (const time of [0, 0.01, 0.1, 1]) {
      const level = mmc(centre).serviceLevel(time);
      expect(mmc({ ...centre, capacity: 1e12 }).waitCdf(time)).toBeCloseTo(level, 11);
      expect(mmc({ ...centre, patienceRate: 1e-12 }).serviceLevel(time)).toBeCloseTo(level, 11);
    }
  });
});

describe("extremes", () => {
  test("a load a hair below 1 keeps its digits", () => {
    // The double nearest 0.1 is 7205759403792794 / 2^56, so the spare rate is known exactly.
    const arrivalRate = 0.3 - 1e-13;
    const spare = Number(3n * 7205759403792794n - BigInt(arrivalRate * 2 ** 56)) / 2 ** 56;
    const queue = mmc({ arrivalRate, serviceRate: 0.1, servers: 3 });
    expectRelative(queue.meanWait(), 1 / spare, 1e-11);
    expect(() => queue.stationary()).toThrow("10,000,000");
  });

  test("a finite room at load 1 is uniform, and under overload stays nearly full", () => {
    const even = mmc({ arrivalRate: 2, serviceRate: 2, servers: 1, capacity: 9999 });
    expectRelative(even.lossProbability(), 1e-4, 1e-13);
    const swamped = mmc({ arrivalRate: 1e9, serviceRate: 1, servers: 1, capacity: 5000 });
    expectRelative(swamped.meanWait(), 4999, 1e-12);
    expect(swamped.waitCdf(4999)).toBeCloseTo(0.5, 2);
    expect(swamped.stationary().probabilities).toHaveLength(5001);
  });

  test("tiny losses keep their digits", () => {
    const queue = mmc({ arrivalRate: 1, serviceRate: 2, servers: 1, capacity: 900 });
    expectRelative(queue.lossProbability(), 2 ** -901, 1e-13);
  });

  test.each([{}, { capacity: 4 }, { patienceRate: 1 }])("nobody comes: %o", (variant) => {
    const queue = mmc({ arrivalRate: 0, serviceRate: 1, servers: 2, ...variant });
    expect(queue.stationary().at(0)).toBe(1);
    expect([queue.meanWait(), queue.abandonProbability(), queue.utilisation()]).toEqual([0, 0, 0]);
    expect([queue.serviceLevel(1), queue.waitCdf(1e300)]).toEqual([1, 1]);
  });
});

describe("random queues", () => {
  const rate = fc.integer({ min: 1, max: 40 }).map((n) => n / 10);
  const models = fc
    .tuple(rate, rate, fc.integer({ min: 1, max: 5 }), fc.nat(8), fc.oneof(fc.constant(0), rate))
    .map(([arrivalRate, serviceRate, servers, places, patienceRate]) => {
      return { arrivalRate, serviceRate, servers, capacity: servers + places, patienceRate };
    });

  /** Follows one newcomer forward by a Taylor series: is she still waiting, or served, at `time`? */
  function follow(model, time) {
    const { serviceRate, servers, capacity, patienceRate } = model;
    const found = mmc(model).stationary().probabilities;
    const advance = (j) => servers * serviceRate + j * patienceRate;
    let state = [
      found.slice(0, servers).reduce((a, b) => a + b),
      ...found.slice(servers, capacity),
    ];
    for (let step = 0; step < 100; step++) {
      let term = state;
      for (let order = 1; order <= 14; order++) {
        term = term.map((p, i, all) => {
          const out = i === 0 ? 0 : p * (advance(i - 1) + patienceRate);
          return (((all[i + 1] ?? 0) * advance(i) - out) * time) / 100 / order;
        });
        state = state.map((p, i) => p + term[i]);
      }
    }
    return { served: state[0], waiting: state.slice(1).reduce((a, b) => a + b, 0) };
  }

  test("the law of the wait agrees with the newcomer's own forward equations", () => {
    const property = fc.property(models, (model) => {
      const queue = mmc(model);
      const { served, waiting } = follow(model, 0.7);
      expect(queue.serviceLevel(0.7)).toBeCloseTo(served, 11);
      expect(queue.waitCdf(0.7)).toBeCloseTo(1 - waiting / (1 - queue.lossProbability()), 11);
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  test("every arrival is lost, gives up or is served", () => {
    const property = fc.property(models, (model) => {
      const queue = mmc(model);
      const served = (queue.utilisation() * model.servers * model.serviceRate) / model.arrivalRate;
      expect(served + queue.lossProbability() + queue.abandonProbability()).toBeCloseTo(1, 12);
      expect(queue.serviceLevel(1e6)).toBeCloseTo(served, 12);
      expect(queue.waitCdf(0)).toBeCloseTo(1 - queue.waitProbability(), 12);
    });
    fc.assert(property, { seed: 1 });
  });
});

test.each([
  [
    { arrivalRate: 15.91, servers: 14 },
    "unstable: arrivalRate 15.91 is not below servers × serviceRate = 14",
  ],
  [{ arrivalRate: 0.3, serviceRate: 0.1, servers: 3 }, "unstable"],
  [{ arrivalRate: -1 }, "arrivalRate is -1"],
  [{ serviceRate: 0 }, "serviceRate is 0"],
  [{ servers: 1.5 }, "servers is 1.5"],
  [{ capacity: 2.5 }, "capacity is 2.5"],
  [{ capacity: 1 }, "at least servers"],
  [{ patienceRate: -2 }, "patienceRate is -2"],
  [{ patience: 2 }, 'Did you mean "patienceRate"'],
  [{ arrivalRate: 3, patienceRate: 1e-12 }, "10,000,000"],
])("refuses %o", (change, message) => {
  expect(() => mmc({ arrivalRate: 1, serviceRate: 1, servers: 2, ...change })).toThrow(message);
});
