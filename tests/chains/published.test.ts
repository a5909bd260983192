// Published examples, and faults that users have met in other tools.
import { describe, expect, it } from "vitest";
import { ctmc, dtmc } from "../../lib/index.js";
import { range, worstError } from "./reference.js";

const closeTo = (values: number[], digits: number) => values.map((x) => expect.closeTo(x, digits));

describe("examples from Octave's queueing package (Marzolla)", () => {
  it("has the stationary law of a generator", () => {
    const chain = ctmc([
      [-1, 1, 0, 0, 0, 0, 0],
      [0, -3, 1, 0, 2, 0, 0],
      [0, 0, -3, 1, 0, 2, 0],
      [0, 0, 0, -2, 0, 0, 2],
      [2, 0, 0, 0, -3, 1, 0],
      [0, 2, 0, 0, 0, -3, 1],
      [0, 0, 2, 0, 0, 0, -2],
    ]);
    const published = closeTo([0.2192, 0.1644, 0.1507, 0.0753, 0.1096, 0.137, 0.1438], 4);
    expect(chain.stationary().probabilities).toEqual(published);
    expect(chain.exactStationary().map(Number)).toEqual(published);
  });

  it("has the law and passage times of the Ehrenfest urn", () => {
    const urn = dtmc([
      [0, 1, 0, 0, 0],
      [0.25, 0, 0.75, 0, 0],
      [0, 0.5, 0, 0.5, 0],
      [0, 0, 0.75, 0, 0.25],
      [0, 0, 0, 1, 0],
    ]);
    expect(urn.period()).toBe(2);
    expect(urn.stationary().probabilities).toEqual(
      closeTo([0.0625, 0.25, 0.375, 0.25, 0.0625], 15),
    );
    const times = range(5).map((i) =>
      range(5).map((j) => (i === j ? urn.meanReturnTime(i) : urn.meanFirstPassage(i, j))),
    );
    expect(times).toEqual(
      [
        [16, 1, 2.6667, 6.3333, 21.3333],
        [15, 4, 1.6667, 5.3333, 20.3333],
        [18.6667, 3.6667, 2.6667, 3.6667, 18.6667],
        [20.3333, 5.3333, 1.6667, 4, 15],
        [21.3333, 6.3333, 2.6667, 1, 16],
      ].map((row) => closeTo(row, 4)),
    );
  });

  it("absorbs a fair walk", () => {
    const walk = dtmc([
      [1, 0, 0, 0, 0],
      [0.5, 0, 0.5, 0, 0],
      [0, 0.5, 0, 0.5, 0],
      [0, 0, 0.5, 0, 0.5],
      [0, 0, 0, 0, 1],
    ]);
    expect(range(5).map((i) => walk.meanTimeToAbsorption(i))).toEqual(closeTo([0, 3, 4, 3, 0], 13));
    expect(range(5).map((i) => walk.absorptionProbabilities(i).at(0))).toEqual(
      closeTo([1, 0.75, 0.5, 0.25, 0], 14),
    );
  });
});

it("finds the classes and period of QuantEcon's reducible example", () => {
  const chain = dtmc([
    [0, 1, 0, 0, 0, 0],
    [1, 0, 0, 0, 0, 0],
    [0.5, 0, 0, 0.5, 0, 0],
    [0, 0, 0, 0, 1, 0],
    [0, 0, 0, 0, 0, 1],
    [0, 0, 0, 1, 0, 0],
  ]);
  expect(chain.classes()).toEqual([
    { states: [0, 1], recurrent: true },
    { states: [2], recurrent: false },
    { states: [3, 4, 5], recurrent: true },
  ]);
  expect(chain.period()).toBe(6);
  expect(chain.stationaryLaws().map((law) => law.probabilities)).toEqual([
    closeTo([0.5, 0.5, 0, 0, 0, 0], 15),
    closeTo([0, 0, 0, 1 / 3, 1 / 3, 1 / 3], 15),
  ]);
  expect(() => chain.stationary()).toThrow("2 recurrent classes, {0, 1}, {3, 4, 5}");
  expect(() => chain.exactStationary()).toThrow("not unique");
  expect(chain.absorptionProbabilities(2).probabilityOf((state) => state >= 3)).toBe(0.5);
  expect(chain.meanTimeToAbsorption(2)).toBe(Infinity);
});

it("has Norris's mean hitting times", () => {
  const chain = ctmc([
    [-1, 0.5, 0.5, 0],
    [0.25, -0.5, 0, 0.25],
    [1 / 6, 0, -1 / 3, 1 / 6],
    [0, 0, 0, 0],
  ]);
  expect([chain.meanFirstPassage(0, 3), chain.meanTimeToAbsorption(1)]).toEqual(
    closeTo([7, 5.5], 13),
  );
});

describe("faults seen in other tools", () => {
  it("solves a chain whose diagonal rounds to 1", () => {
    const chain = dtmc([
      [1 - 1e-17, 1e-17],
      [2e-17, 1 - 2e-17],
    ]);
    expect(chain.stationary().probabilities).toEqual(closeTo([2 / 3, 1 / 3], 15));
    expect(chain.exactStationary().map((p) => p.toFraction())).toEqual(["2/3", "1/3"]);
    expect(chain.transient(1e17).at(1)).toBeCloseTo(-Math.expm1(-3) / 3, 13);
  });

  it("splits between exits of 1e-20 and 3e-20", () => {
    const chain = dtmc({
      start: "wait",
      transitions: (s) =>
        s === "wait"
          ? [
              ["A", 1e-20],
              ["B", 3e-20],
              ["wait", 1],
            ]
          : [],
    });
    const ends = chain.absorptionProbabilities();
    expect(
      worstError([ends.at("A"), ends.at("B"), chain.meanTimeToAbsorption()], [0.25, 0.75, 2.5e19]),
    ).toBeLessThan(1e-15);
  });

  it("calls a class that leaks transient", () => {
    const chain = dtmc([
      [0, 1, 0],
      [0.9, 0, 0.1],
      [0, 0, 1],
    ]);
    expect(chain.classes()).toEqual([
      { states: [0, 1], recurrent: false },
      { states: [2], recurrent: true },
    ]);
    expect(chain.meanTimeToAbsorption()).toBeCloseTo(20, 13);
    expect(chain.stationary().probabilities).toEqual([0, 0, 1]);
    expect(chain.period()).toBe(1);
  });
});
