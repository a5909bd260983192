import { Matrix, solve } from "ml-matrix";
import { expect, it } from "vitest";
import { decisionProcess, LimitError, mmc, randomStream } from "../../lib/index.js";

/** `P[action][state]` is a row of probabilities, and `r[state][action]` a reward. */
const fromTables = (P, r, more = {}) =>
  decisionProcess({
    states: r.map((_, i) => i),
    periods: Infinity,
    actions: P.map((_, a) => a),
    reward: (i, a) => r[i][a],
    transitions: (i, a) => P[a][i].map((p, j) => [j, p]),
    ...more,
  });

it("agrees with values computed elsewhere", () => {
  const sixteenths = [
    [
      [4, 6, 2, 4],
      [7, 2, 3, 4],
      [5, 3, 4, 4],
      [1, 6, 5, 4],
    ],
    [
      [3, 6, 3, 4],
      [4, 2, 5, 5],
      [3, 3, 6, 4],
      [3, 4, 7, 2],
    ],
  ];
  const P = sixteenths.map((rows) => rows.map((row) => row.map((n) => n / 16)));
  const r = [
    [7, 9],
    [0, 7],
    [2, 5],
    [9, 2],
  ];
  const policy = fromTables(P, r, { discount: 0.95 }).solve();
  [147.04748104568307, 144.98206750738953, 142.62819804827902, 146.52269118974135].forEach(
    (value, i) => expect(policy.value(i)).toBeCloseTo(value, 10),
  );
  expect(fromTables(P, r).solve().gain).toBeCloseTo(7.250586579070858, 12);
  expect(() => policy.gain).toThrow("gain needs periods: Infinity and no discount");
});

it("matches the best of all policies on small processes, periodic and split ones among them", () => {
  const stream = randomStream(1);
  const pick = (n) => Math.floor(stream.next() * n);
  const seen = { one: 0, several: 0 };
  for (let trial = 0; trial < 300; trial++) {
    const n = 1 + pick(4);
    const states = [...Array(n).keys()];
    const row = () => {
      const [j, k, p] = [pick(n), pick(n), [1, 1, 0.5, 0.25][pick(4)]];
      return states.map((to) => (to === j ? p : 0) + (to === k ? 1 - p : 0));
    };
    const P = [0, 1].map(() => states.map(row));
    const r = states.map(() => [pick(7) - 3, pick(7) - 3]);
    const chainOf = (act) => new Matrix(states.map((i) => P[act(i)][i]));
    const rewardOf = (act) => Matrix.columnVector(states.map((i) => r[i][act(i)]));
    const discounted = (act) =>
      solve(Matrix.eye(n).sub(chainOf(act).mul(0.9)), rewardOf(act)).to1DArray();
    // A lazy chain has the same averages, and its powers converge.
    const limit = (act) =>
      chainOf(act)
        .add(Matrix.eye(n))
        .div(2)
        .mpow(2 ** 13);
    const gains = (act) => limit(act).mmul(rewardOf(act)).to1DArray();
    const bestOf = (worth) => {
      const all = [...Array(2 ** n).keys()].map((bits) => worth((i) => (bits >> i) & 1));
      return states.map((i) => Math.max(...all.map((values) => values[i])));
    };
    const near = (values) => values.map((value) => expect.closeTo(value, 9));

    const policy = fromTables(P, r, { discount: 0.9 }).solve();
    expect(states.map((i) => policy.value(i))).toEqual(near(bestOf(discounted)));
    expect(discounted(policy.action)).toEqual(near(bestOf(discounted)));

    const best = bestOf(gains);
    if (Math.max(...best) - Math.min(...best) > 1e-6) {
      seen.several++;
      expect(() => fromTables(P, r).solve()).toThrow("The gain is not one number");
      continue;
    }
    seen.one++;
    const { gain, action, value } = fromTables(P, r).solve();
    expect([gain, ...gains(action)]).toEqual(near([best[0], ...best]));
    const bias = solve(
      Matrix.eye(n).sub(chainOf(action)).add(limit(action)),
      rewardOf(action).sub(gain),
    );
    expect(states.map((i) => value(i))).toEqual(near(bias.to1DArray()));
  }
  expect(Math.min(seen.one, seen.several)).toBeGreaterThan(10);
});

it("prefers a gain that comes too late for any usual discount", () => {
  const policy = decisionProcess({
    states: ["poor", "rich"],
    periods: Infinity,
    actions: ["stay", "move"],
    reward: (state, action) => (state === "rich" ? 1.001 : action === "move" ? -1e5 : 1),
    transitions: (state, action) => [[action === "move" ? "rich" : state, 1]],
  }).solve();
  expect([policy.gain, policy.action("poor"), policy.action("rich")]).toEqual([
    1.001,
    "move",
    "stay",
  ]);
});

it.each([0.8, 1.5])("finds the best admission limit of a long queue at load %d", (load) => {
  const [up, down, top] = [load / (1 + load), 1 / (1 + load), 3000];
  const policy = decisionProcess({
    states: [...Array(top + 1).keys()],
    periods: Infinity,
    actions: (n) => (n < top ? ["admit", "refuse"] : ["refuse"]),
    reward: (n, action) => (action === "admit" ? 20 * load : 0) - n,
    transitions: (n, action) => [
      [action === "admit" ? n + 1 : n, up],
      [Math.max(0, n - 1), down],
    ],
  }).solve();
  const incomes = [...Array(30).keys()].map((k) => {
    const queue = mmc({ arrivalRate: load, serviceRate: 1, servers: 1, capacity: k + 1 });
    return 20 * queue.measures().throughput - queue.meanLength();
  });
  const limit = incomes.indexOf(Math.max(...incomes)) + 1;
  expect(policy.gain).toBeCloseTo(Math.max(...incomes), 10);
  expect([policy.action(limit - 1), policy.action(limit)]).toEqual(["admit", "refuse"]);
});

it("takes the first of equal actions, and refuses what has no meaning without an end", () => {
  const [P, r] = [[[[1]], [[1]]], [[0.3, 0.1 + 0.2]]];
  expect(fromTables(P, r).solve().action(0)).toBe(0);
  expect(fromTables(P, r, { discount: 0 }).solve().value(0)).toBe(0.3);
  expect(() => fromTables(P, r, { terminalReward: () => 1 })).toThrow(
    "terminalReward needs a finite",
  );
  expect(() => fromTables(P, r, { discount: 1 - 1e-12 })).toThrow(LimitError);
  expect(() => fromTables([[[0.999]]], [[1]]).solve()).toThrow(/in state 0 sums to 0.999.*1 \/ 3/);
});
