import { expect, test } from "vitest";
import { decisionProcess } from "../../lib/index.js";

test("Puterman's inventory problem (section 4.6.1)", () => {
  // Demand is 0, 1 or 2. An order costs 4 plus 2 a unit, holding costs 1, and a sale earns 8.
  const demand = [0.25, 0.5, 0.25];
  const states = [0, 1, 2, 3];
  const policy = decisionProcess({
    states,
    periods: 3,
    actions: (stock) => states.slice(0, 4 - stock),
    reward: (stock, order) =>
      demand.reduce((total, p, d) => total + 8 * p * Math.min(d, stock + order), 0) -
      (order > 0 ? 4 + 2 * order : 0) -
      (stock + order),
    transitions: (stock, order) => demand.map((p, d) => [Math.max(0, stock + order - d), p]),
  }).solve();
  const byPeriod = (read) => [0, 1, 2].map((t) => states.map((stock) => read(stock, t)));
  expect(byPeriod(policy.value)).toEqual([
    [4.1875, 8.0625, 12.125, 14.1875],
    [2, 6.25, 10, 10.5],
    [0, 5, 6, 5],
  ]);
  expect(byPeriod(policy.action)).toEqual([
    [3, 0, 0, 0],
    [2, 0, 0, 0],
    [0, 0, 0, 0],
  ]);
});

const still = {
  states: [{ room: "a" }],
  periods: 3,
  actions: ["first", "second"],
  reward: () => 1,
  transitions: (state) => [[state, 1] as const],
};

test("discounting and the terminal reward", () => {
  const policy = decisionProcess({ ...still, discount: 0.5, terminalReward: () => 80 }).solve();
  expect(policy.value({ room: "a" })).toBe(1 + 0.5 + 0.25 + 10);
  expect(policy.value({ room: "a" }, 3)).toBe(80);
});

test("a tie goes to the first action, even if rounding favours the second", () => {
  const reward = (_, action) => (action === "first" ? 0.3 : 0.1 + 0.2);
  expect(
    decisionProcess({ ...still, reward })
      .solve()
      .action({ room: "a" }, 2),
  ).toBe("first");
});

test("a faulty model is refused, with the state, action and period", () => {
  const solve = (change) => () => decisionProcess({ ...still, ...change }).solve();
  const negative = (state) => [
    [state, 1.5],
    [state, -0.5],
  ];
  expect(solve({ transitions: (s) => [[s, 0.9]] })).toThrow(
    /"first" in state {"room":"a"} in period 2 sums to 0.9/,
  );
  expect(solve({ transitions: negative })).toThrow(/probability -0.5/);
  expect(
    solve({ transitions: negative, allowNegativeProbabilities: true })().value({ room: "a" }),
  ).toBe(3);
  expect(solve({ transitions: () => [["b", 1]] })).toThrow(/leads to "b"/);
  expect(solve({ transitions: () => [1] })).toThrow(/not \[next, probability\]/);
  expect(solve({ reward: () => NaN })).toThrow(/reward .* is NaN/);
  expect(solve({ actions: [] })).toThrow(/at least one/);
  expect(solve({ periods: 1e9 })).toThrow(/limit/);
  expect(() => solve({})().action({ room: "a" }, 3)).toThrow(/period is 3/);
});
