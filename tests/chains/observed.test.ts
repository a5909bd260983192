import { afterEach, describe, expect, it, vi } from "vitest";
import { ctmc, Distribution, dtmc, estimate, fitChain, LimitError } from "../../lib/index.js";

const P = [
  [0.9, 0.1],
  [0.2, 0.8],
];
const weather = dtmc(P, { states: ["dry", "wet"] });
const near = (values) => values.map((x) => (x === Infinity ? x : expect.closeTo(x, 12)));
afterEach(() => vi.restoreAllMocks());

describe("named states", () => {
  it("stand for the rows everywhere", () => {
    expect(weather.stationary().at("wet")).toBeCloseTo(1 / 3, 14);
    expect(weather.meanFirstPassage("wet", "dry")).toBeCloseTo(5, 13);
    expect(
      ctmc(
        [
          [-1, 1],
          [2, -2],
        ],
        { states: [1, 0] },
      )
        .stationary()
        .at(0),
    ).toBeCloseTo(1 / 3, 14);
    expect(() => dtmc(P, { states: ["dry"] })).toThrow("a list of 2 states");
    expect(() => dtmc(P, { states: ["dry", "dry"] })).toThrow("listed twice");
  });

  it("are all that a second argument may hold", () => {
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    [P, P].map(dtmc);
    dtmc(P, {});
    expect(warn).not.toHaveBeenCalled();
    expect(dtmc(P, ["dry", "wet"]).states).toEqual([0, 1]);
    dtmc(P, { state: ["dry", "wet"] });
    ctmc({ start: 0, transitions: () => [] }, { maxStates: 5 });
    expect(warn.mock.calls.flat()).toEqual([
      expect.stringContaining('dtmc ignores its second argument, ["dry","wet"]'),
      expect.stringContaining('Did you mean "states"?'),
      expect.stringContaining("ctmc ignores its second argument"),
    ]);
  });
});

it.each([
  [
    () =>
      dtmc([
        [0.9, 0.2],
        [0.1, 0.8],
      ]),
    "columns sum to 1",
  ],
  [
    () =>
      dtmc([
        [0.333, 0.9],
        [0.666, 0.1],
      ]),
    "columns sum to 1",
  ],
  [
    () =>
      ctmc([
        [-1, 2],
        [1, -2],
      ]),
    "columns sum to 0",
  ],
  [() => dtmc(Array(3).fill(Array(3).fill(0.33333333))), "divide each row by its sum"],
  [
    () =>
      dtmc([
        [3, 1],
        [2, 2],
      ]),
    "divide each row by its sum",
  ],
  [() => ctmc(P), "dtmc takes that"],
  [
    () =>
      ctmc([
        [0, 2],
        [3, 0],
      ]),
    "Set each diagonal entry",
  ],
  [() => dtmc({ start: 0, transitions: () => [[0, 0.99999999]] }), "such as 1 / 3"],
])("gives the remedy for rows that do not add up (%#)", (build, remedy) => {
  expect(build).toThrow(remedy);
});

describe("a path", () => {
  it("is a plain list that its seed decides", () => {
    expect(
      dtmc([
        [0, 1],
        [1, 0],
      ]).path(3, { seed: 1 }),
    ).toStrictEqual([0, 1, 0, 1]);
    expect(weather.path(0, { seed: 1, from: "wet" })).toStrictEqual(["wet"]);
    expect(weather.path(99, { seed: 1 })).toEqual(weather.path(99, { seed: 1 }));
    expect(weather.path(99, { seed: 1 })).not.toEqual(weather.path(99, { seed: 2 }));
    expect(weather.path(2, { seed: 1 }).times).toEqual([0, 1, 2]);
    expect(() => weather.path(2, {})).toThrow("seed is missing");
    expect(() => weather.path(1e9, { seed: 1 })).toThrow(LimitError);
  });

  it("has the chain's transient law, from a random start", () => {
    const chain = dtmc([
      [0.1, 0.5, 0.4],
      [0, 0.3, 0.7],
      [0.6, 0.4, 0],
    ]);
    const from = Distribution.ofCounts([0.2, 0.1, 0.7]);
    const ends = Array.from({ length: 10_000 }, (_, seed) => chain.path(2, { seed, from })[2]);
    for (const state of chain.states) {
      const { mean, standardError } = estimate(ends.map((end) => Number(end === state)));
      expect(Math.abs(mean - chain.transient(2, from).at(state))).toBeLessThan(4 * standardError);
    }
  });

  it("has the times of its jumps in continuous time, and ends when absorbed", () => {
    const chain = ctmc([
      [-3, 2, 1],
      [5, -5, 0],
      [0, 0, 0],
    ]);
    const paths = Array.from({ length: 5000 }, (_, seed) => chain.path(1000, { seed }));
    expect(paths.every((path) => path.indexOf(2) === path.times.length - 1)).toBe(true);
    const { mean, standardError } = estimate(paths.map(({ times }) => times.at(-1)));
    expect(Math.abs(mean - 1.4)).toBeLessThan(4 * standardError);
  });
});

it("counts mean visits", () => {
  const walk = [
    [1, 0, 0, 0, 0],
    [0.5, 0, 0.5, 0, 0],
    [0, 0.5, 0, 0.5, 0],
    [0, 0, 0.5, 0, 0.5],
    [0, 0, 0, 0, 1],
  ];
  // For a fair walk on 0, …, N, the visits to j from i ≤ j are 2i(N − j) / N.
  expect(dtmc(walk).meanVisits(1)).toEqual(near([Infinity, 1.5, 1, 0.5, Infinity]));
  expect(dtmc(walk).meanVisits(0)).toEqual([Infinity, 0, 0, 0, 0]);
  expect(
    dtmc([
      [0.75, 0.25],
      [0, 1],
    ]).meanVisits([0.5, 0.5]),
  ).toEqual(near([2, Infinity]));
  expect(
    ctmc([
      [-3, 2, 1],
      [5, -5, 0],
      [0, 0, 0],
    ]).meanVisits(),
  ).toEqual(near([3, 2, 1]));
  expect(weather.meanVisits("wet")).toEqual([Infinity, Infinity]);
});

describe("a fitted chain", () => {
  it("counts steps within each sequence", () => {
    expect(
      fitChain([
        ["a", "a", "b"],
        ["b", "a"],
      ]).toMatrix(),
    ).toEqual([
      [0.5, 0.5],
      [1, 0],
    ]);
    expect(fitChain([2, 1, 1, 2]).states).toEqual([1, 2]);
    expect(
      fitChain([
        [
          [0, 1],
          [1, 0],
          [0, 1],
        ],
      ]).states,
    ).toEqual([
      [0, 1],
      [1, 0],
    ]);
    expect(fitChain(["a", "b", "a"], { states: ["b", "a"] }).states).toEqual(["b", "a"]);
  });

  it("has intervals whose ends are 1.96 of their own standard errors away", () => {
    const rows = fitChain([0, 0, 0, 1, 0, 0, 1, 0]).estimates();
    expect(rows.map(({ count }) => count)).toEqual([3, 2, 2, 0]);
    const score = (p) => (0.6 - p) / Math.sqrt((p * (1 - p)) / 5);
    expect([score(rows[0].low), score(rows[0].high)]).toEqual(
      near([1.959963984540054, -1.959963984540054]),
    );
    expect(rows[3]).toMatchObject({ probability: 0, low: 0, high: expect.closeTo(0.6576, 4) });
  });

  it("covers the true probability about 95% of the time", () => {
    const covered = Array.from({ length: 1000 }, (_, seed) => {
      const { low, high } = fitChain(dtmc(P).path(300, { seed })).estimates()[2];
      return low <= 0.2 && 0.2 <= high;
    });
    expect(Math.abs(covered.filter(Boolean).length - 950)).toBeLessThan(4 * Math.sqrt(47.5));
  });

  it("says what it assumes, and refuses what it cannot read", () => {
    const onWarning = vi.fn();
    const chain = fitChain([["well", "ill", "gone"]], { onWarning });
    expect(onWarning.mock.calls).toEqual([[expect.stringContaining('No step out of "gone"')]]);
    expect(chain.estimates().at(-1)).toMatchObject({ probability: 1, low: 0, high: 1 });
    expect(() => fitChain([[1], [2]])).toThrow("at least one step");
    expect(() =>
      fitChain([
        [1, 2],
        [1, NaN],
      ]),
    ).toThrow("Entry 1 of sequence 1 is NaN");
    expect(() => fitChain([1, 3], { states: [1, 2] })).toThrow("is 3, which is not one of states");
    expect(() => fitChain(Array.from({ length: 3000 }, (_, k) => k / 7))).toThrow(LimitError);
  });
});
