import { Matrix } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { ctmc, dtmc } from "../../lib/index.js";
import { birthDeath, range } from "./reference.js";

describe("a matrix", () => {
  const generator = [
    [-1, 1],
    [2, -2],
  ];

  it("may be rows, typed rows or an ml-matrix", () => {
    for (const source of [
      generator,
      generator.map((row) => Float64Array.from(row)),
      new Matrix(generator),
    ]) {
      expect(ctmc(source).toMatrix()).toEqual(generator);
    }
  });

  it("is copied, and so is every answer", () => {
    const rows = structuredClone(generator);
    const chain = ctmc(rows);
    rows[0][1] = 9;
    chain.stationary().probabilities.fill(0.5);
    expect(chain.stationary().at(0)).toBeCloseTo(2 / 3, 15);
  });

  it("may miss its row sums by rounding", () => {
    const third = 0.3333333333;
    expect(
      dtmc(range(3).map(() => [third, third, third]))
        .exactStationary()
        .map((p) => p.toFraction()),
    ).toEqual(["1/3", "1/3", "1/3"]);
    expect(
      dtmc([
        [1 - 0.9 - 0.1, 0.9, 0.1],
        [1, 0, 0],
        [1, 0, 0],
      ]).period(),
    ).toBe(2);
  });

  it.each([
    [[], "no rows"],
    [[1, 2], "Row 0 of the generator is 1; it must be a list"],
    [[[-1, 1], [0]], "Row 1 of the generator has length 1"],
    [[[-1, 1]], "must be square"],
    [
      [
        [-1, 1],
        [1, -0.7],
      ],
      "Row 1 of the generator sums to 0.3; each row must sum to 0.",
    ],
    [
      [
        [-1e-12, 2e-12],
        [0, 0],
      ],
      "sums to 1e-12",
    ],
    [[[-1]], "sums to -1"],
    [
      [
        [1, -1],
        [0, 0],
      ],
      "Row 0, column 1 of the generator is -1",
    ],
    [
      [
        [NaN, 1],
        [0, 0],
      ],
      "Row 0, column 0 of the generator is NaN",
    ],
    [
      [
        [-1, "1"],
        [0, 0],
      ],
      'column 1 of the generator is "1"',
    ],
    [
      [
        [-Infinity, Infinity],
        [0, 0],
      ],
      "is -Infinity",
    ],
    [
      [
        [0, undefined],
        [0, 0],
      ],
      "is undefined",
    ],
    [undefined, "takes a square matrix or { start, transitions }"],
  ])("%j is refused", (matrix, message) => expect(() => ctmc(matrix as any)).toThrow(message));

  it("of the other kind is refused", () => {
    expect(() => dtmc(generator)).toThrow("is -1; it must be a probability");
    expect(() =>
      ctmc([
        [0.5, 0.5],
        [1, 0],
      ]),
    ).toThrow("sums to 1; each row must sum to 0");
  });
});

describe("a transition function", () => {
  it("adds repeated targets, and drops zero rates and loops", () => {
    const chain = ctmc({
      start: "a",
      transitions: (s) =>
        s === "a"
          ? [
              ["b", 1],
              ["a", 5],
              ["never", 0],
              ["b", 2],
            ]
          : [],
    });
    expect(chain.states).toEqual(["a", "b"]);
    expect(chain.transitions()).toEqual([{ from: "a", to: "b", rate: 3 }]);
  });

  it("keeps loops in discrete time, where an empty list stays put", () => {
    const chain = dtmc({
      start: 0,
      transitions: (n) =>
        n === 0
          ? [
              [0, 0.25],
              [1, 0.5],
              [0, 0.25],
            ]
          : [],
    });
    expect(chain.toMatrix()).toEqual([
      [0.5, 0.5],
      [0, 1],
    ]);
    expect(chain.transitions()).toHaveLength(3);
  });

  it("compares states by content", () => {
    const same = [
      { a: 0, b: [1, { c: 2, d: 3 }] },
      { b: [1, { d: 3, c: 2 }], a: -0, e: undefined },
    ];
    const different = [
      1,
      "1",
      [1],
      { 0: 1 },
      [[1]],
      "[1]",
      true,
      null,
      [],
      {},
      "",
      [1, 2],
      [2, 1],
      "1,2",
      0.5,
      Infinity,
      { a: 1, b: 2 },
      { a: 2, b: 1 },
    ];
    const chain = ctmc<unknown>({
      start: same[0],
      transitions: () => [...same, ...different].map((s) => [s, 1]),
    });
    expect(chain.states).toEqual([same[0], ...different]);
    expect(chain.stationary().at(same[1])).toBeCloseTo(2 / (different.length + 2), 15);
  });

  it("may change and reuse its argument", () => {
    const start = { queue: [0] };
    const chain = ctmc({
      start,
      *transitions(state) {
        while (state.queue.length < 3) {
          state.queue.push(0);
          yield [state, 1];
        }
      },
    });
    start.queue.push(7);
    expect(chain.states.map(({ queue }) => queue)).toEqual([[0], [0, 0], [0, 0, 0]]);
    expect(() => chain.states[0].queue.push(1)).toThrow(TypeError);
  });

  const cyclic: any = {};
  cyclic.self = cyclic;

  it.each([
    [undefined, "transitions(0) gives undefined"],
    [[1, 2], "transitions(0) lists 1; each entry must be a pair"],
    [[[1, -2]], "from 0 to 1 has -2"],
    [[[1, NaN]], "from 0 to 1 has NaN"],
    [[[1, Infinity]], "has Infinity"],
    [
      [
        [1, 1e308],
        [2, 1e308],
      ],
      "more than a number can hold",
    ],
    [[[[NaN], 1]], "A state contains NaN. It is listed by transitions(0)."],
    [[[undefined, 1]], "is or contains undefined"],
    [[[new Set(), 1]], "is or contains a Set"],
    [[[cyclic, 1]], "contains itself"],
  ])("is refused for a bad list (%#)", (moves, message) => {
    expect(() => ctmc({ start: 0, transitions: () => moves as any })).toThrow(message);
  });

  it("is refused for a bad description", () => {
    expect(() => ctmc({ start: 0, transition: () => [] } as any)).toThrow(
      'Did you mean "transitions"?',
    );
    expect(() => ctmc({ transitions: () => [] } as any)).toThrow("start is missing");
    expect(() => ctmc({ start: 0 } as any)).toThrow("transitions is undefined");
    expect(() => dtmc({ start: 0, transitions: () => range(3).map((n) => [n, 0.333]) })).toThrow(
      "out of state 0 sum to 0.999;",
    );
  });
});

describe("limits", () => {
  it("stop a transition function with no end", () => {
    expect(() => ctmc({ start: 0, transitions: (n) => [[n + 1, 1]] })).toThrow(
      "more than 2,500,000 states",
    );
    expect(() => ctmc({ start: 0, transitions: (n) => [[n + 1, 1]], maxStates: 10 })).toThrow(
      "more than 10 states",
    );
  });

  it("stop states that grow without end", () => {
    expect(() =>
      ctmc({ start: "", transitions: (text) => [[text + "x".repeat(50_000), 1]] }),
    ).toThrow(/MB of states/);
  });

  it("refuse a chain too closely linked to eliminate, but still step it", () => {
    const size = 60_000;
    const chain = ctmc({
      start: 0,
      transitions: (n) => [1, 7, 1201].map((k) => [(k * n + 1) % size, 1]),
    });
    expect(() => chain.stationary()).toThrow("60,000 states are too closely linked");
    expect(() => chain.transient(1e9)).toThrow("past the limit");
    expect(chain.transient(0.5).at(0)).toBeCloseTo(Math.exp(-1.5), 6);
  });

  it("refuse answers too large to hold, and fractions too long to find", () => {
    const chain = birthDeath(
      10_000,
      (n) => Math.sqrt(n + 2),
      () => Math.PI,
    );
    expect(() => chain.toMatrix()).toThrow("10,000 rows of 10,000 states");
    expect(() => chain.transient(range(10_000))).toThrow("numbers in one answer");
    expect(() => chain.exactStationary()).toThrow("Use stationary()");
  });
});
