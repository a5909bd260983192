import { inspect } from "node:util";
import { expect, it } from "vitest";
import { Distribution } from "../../lib/index.js";

const law = new Distribution([5, 1, 3, 9, 0], [0.2, 0.7, 0.1, 0, 0]);
const pairs = new Distribution(
  [
    { n: 2, up: true },
    { up: false, n: 0 },
    { n: 2, up: false },
  ],
  [0.5, 0.25, 0.25],
);

it("gives probabilities and moments", () => {
  expect([law.at(3), law.at(4), pairs.at({ up: true, n: 2 })]).toEqual([0.1, 0, 0.5]);
  expect(law.probabilityOf((n) => n > 2)).toBeCloseTo(0.3, 15);
  expect(law.mean()).toBeCloseTo(2, 15);
  expect(law.variance()).toBeCloseTo(2.6, 14);
  expect(law.variance((n) => n + 1e9)).toBeCloseTo(2.6, 9);
  expect(pairs.mean(({ up }) => up)).toBe(0.5);
  expect(law.mean((n) => n / n)).toBe(1);
});

it("takes quantiles in order of value, on the states that can occur", () => {
  expect([0, 0.5, 0.7, 0.7001, 0.8, 0.8001, 1].map((p) => law.quantile(p))).toEqual([
    1, 1, 1, 3, 3, 5, 5,
  ]);
  expect(pairs.quantile(0.25, ({ n }) => n)).toBe(0);
  const rare = Distribution.ofCounts([1 - 1e-14, 1e-14, 1e-40]);
  expect([1 - 1e-13, 1 - 1e-15, 1].map((p) => rare.quantile(p))).toEqual([0, 1, 2]);
});

it("shows its states in the console", () => {
  expect(inspect(new Distribution(["idle"], [1]))).toBe(
    "Distribution on 1 state\nstate  probability\nidle             1",
  );
});

it("gives the law of a part of the state", () => {
  expect(pairs.marginal(({ n }) => n).toJSON()).toEqual({
    states: [0, 2],
    probabilities: [0.25, 0.75],
  });
  expect(pairs.marginal(({ up }) => up).at(false)).toBe(0.5);
});

it("makes a frame with a column for each part of the state", () => {
  expect(law.toFrame().toRecords()[0]).toEqual({ state: 5, probability: 0.2 });
  expect(pairs.toFrame().toRecords()[1]).toEqual({ n: 0, up: false, probability: 0.25 });
  expect(new Distribution([[1, [2]], "dead"], [0.5, 0.5]).toFrame().toRecords()).toEqual([
    { state0: 1, state1: "[2]", state: null, probability: 0.5 },
    { state0: null, state1: null, state: "dead", probability: 0.5 },
  ]);
  expect(new Distribution([0, "dead"], [1, 0]).toFrame().getColumn("state").toArray()).toEqual([
    "0",
    "dead",
  ]);
});

it.each([
  [() => new Distribution([0, 1], [0.5, 0.4]), "sum to 0.9"],
  [() => new Distribution([0, 1], [1.5, -0.5]), "state 0 is 1.5"],
  [() => new Distribution([0], [NaN]), "state 0 is NaN"],
  [() => new Distribution(["a", "a"], [0.5, 0.5]), '"a" is listed twice'],
  [() => new Distribution([], []), "needs a list of states"],
  [() => pairs.mean(), "is not a number; pass a function"],
  [() => pairs.mean((state: any) => state.m), "gives undefined for the state"],
  [() => law.quantile(90), "p is 90"],
])("refuses what makes no sense (%#)", (call, message) => expect(call).toThrow(message));
