import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { planElimination } from "../../lib/numerics/elimination/plan.js";
import { LeakySystem, stationaryVector } from "../../lib/numerics/elimination/solve.js";
import {
  RatesBuilder,
  ratesOfRows,
  rowTotals,
  transpose,
  type SparseRates,
} from "../../lib/numerics/sparse.js";

function ratesOf(size: number, moves: (i: number) => number[][]) {
  const builder = new RatesBuilder();
  for (let i = 0; i < size; i++) {
    for (const [j, rate] of moves(i)) if (j >= 0 && j < size) builder.add(j, rate);
    builder.endRow();
  }
  return builder.finish();
}

/** The worst relative miss in diagonal × x = b + links × x, whose two sides are sums of positive terms. */
function residual(links: SparseRates, diagonal: Float64Array, x: Float64Array, b: number) {
  return x.reduce((worst, value, i) => {
    let right = b;
    for (let k = links.rowStart[i]; k < links.rowStart[i + 1]; k++)
      right += links.rate[k] * x[links.target[k]];
    return Math.max(worst, Math.abs((diagonal[i] * value) / right - 1));
  }, 0);
}

const tandem = (side: number) => (i: number) => [
  [i + side, 0.8],
  [i - side + 1, i % side < side - 1 ? 1 : 0],
  [i - 1, i % side > 0 ? 1.1 : 0],
];

describe("an order of elimination", () => {
  const side = 100;
  const size = side * side;

  it.each([
    [
      "a band",
      (i: number) => [
        [i + 2, 1],
        [i - 1, 2.001],
      ],
      5,
    ],
    [
      "a band with restarts",
      (i: number) => [
        [i + 1, 1],
        [i - 1, 1],
        [0, 1e-4],
      ],
      5,
    ],
    [
      "a tree",
      (i: number) => [
        [2 * i + 1, 1],
        [2 * i + 2, 1],
        [(i - 1) >> 1, 3],
      ],
      1,
    ],
    ["a lattice", tandem(side), 20 * side],
    [
      "a lattice whose second queue is flushed",
      (i: number) => [...tandem(side)(i), [i - (i % side), 0.1]],
      50 * side,
    ],
  ])("is cheap for %s", (_, moves, workPerState) => {
    const rates = ratesOf(size, moves);
    expect(planElimination(rates).work / size).toBeLessThanOrEqual(workPerState);
    expect(residual(transpose(rates), rowTotals(rates), stationaryVector(rates), 0)).toBeLessThan(
      1e-13,
    );
  });

  it("costs nothing where no state is visited twice", () => {
    expect(
      planElimination(
        ratesOf(size, (i) => [
          [i + 1, 1],
          [i + side, 1],
          [2 * i, 1],
        ]),
      ).work,
    ).toBe(0);
  });
});

describe("a leaky system", () => {
  it("is solved from either side, whatever its pattern", () => {
    const link = fc.tuple(fc.nat(), fc.nat(), fc.integer({ min: -12, max: 12 }));
    fc.assert(
      fc.property(
        fc.integer({ min: 1, max: 150 }),
        fc.array(link, { maxLength: 600, size: "max" }),
        (size, links) => {
          const rates = ratesOf(size, (i) =>
            links
              .filter(([from]) => from % size === i)
              .map(([, to, power]) => [to % size, 10 ** power]),
          );
          const exit = new Float64Array(size).fill(1e-9);
          const diagonal = rowTotals(rates).map((total) => total + 1e-9);
          const system = new LeakySystem(rates, exit);
          const ones = new Float64Array(size).fill(1);
          expect(system.solve(ones).every((time) => Math.abs(time / 1e9 - 1) < 1e-13)).toBe(true);
          expect(residual(transpose(rates), diagonal, system.solveLeft(ones), 1)).toBeLessThan(
            1e-13,
          );
        },
      ),
      { seed: 3, numRuns: 100 },
    );
  });

  it("refuses a trap, and terms that would break its promise", () => {
    const rates = ratesOfRows([
      [0, 1],
      [0, 0],
    ]);
    expect(() => new LeakySystem(rates, [1, 0])).toThrow("state 1 reaches no exit");
    expect(() => new LeakySystem(rates, [1, NaN])).toThrow("one is NaN");
    expect(() => new LeakySystem(rates, [0, 1]).solve([1, -1])).toThrow("one is -1");
  });
});
