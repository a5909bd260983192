import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ctmc, dtmc } from "../../lib/index.js";
import {
  birthDeath,
  generatorOf,
  range,
  rationalAbsorption,
  rationalStationary,
  relativeError,
  worstError,
} from "./reference.js";

const stiffRate = fc.integer({ min: -12_000, max: 12_000 }).map((k) => 10 ** (k / 1000));

/** Rates from 1e-12 to 1e12, half of them missing, with a cycle through every state. */
const stiffRates = fc
  .integer({ min: 3, max: 11 })
  .chain((size) =>
    fc.tuple(
      ...range(size).map((i) =>
        fc.tuple(
          ...range(size).map((j) =>
            j === (i + 1) % size ? stiffRate : fc.oneof(fc.constant(0), stiffRate),
          ),
        ),
      ),
    ),
  );

const withAbsorbingEnd = (rates: number[][]) =>
  rates.map((row, i) => (i < rates.length - 2 ? row : row.map(() => 0)));

/** Scaled by a power of two into probabilities, most of them far below rounding. */
function transitionMatrixOf(rates: number[][]) {
  return generatorOf(rates).map((row, i) => row.map((q, j) => q * 2 ** -44 + (i === j ? 1 : 0)));
}

const seeded = { seed: 1, numRuns: 60 };

describe("against exact rational arithmetic", () => {
  it("keeps 13 digits of every stationary probability", () => {
    fc.assert(
      fc.property(stiffRates, (rates) => {
        const exact = rationalStationary(rates);
        expect(worstError(ctmc(generatorOf(rates)).stationary().probabilities, exact)).toBeLessThan(
          1e-13,
        );
        expect(
          worstError(dtmc(transitionMatrixOf(rates)).stationary().probabilities, exact),
        ).toBeLessThan(1e-13);
      }),
      seeded,
    );
  });

  it.each([false, true])("keeps 13 digits of absorption (discrete: %s)", (discrete) => {
    fc.assert(
      fc.property(stiffRates.map(withAbsorbingEnd), (rates) => {
        const matrix = discrete ? transitionMatrixOf(rates) : generatorOf(rates);
        const chain = discrete ? dtmc(matrix) : ctmc(matrix);
        const count = rates.length - 2;
        rationalAbsorption(matrix, count, discrete).forEach((exact, i) => {
          const found = [
            chain.meanTimeToAbsorption(i),
            chain.varianceOfTimeToAbsorption(i),
            chain.absorptionProbabilities(i).at(count),
          ];
          expect(worstError(found, [exact.mean, exact.variance, exact.probability])).toBeLessThan(
            1e-13,
          );
        });
      }),
      { ...seeded, numRuns: 30 },
    );
  });

  it("solves blocks at rate 1e12 joined at rate 1e-12", () => {
    const rates = range(18).map((i) =>
      range(18).map(
        (j) => (1 + ((3 * i + j * j) % 7)) * (i % 3 === j % 3 ? 1e11 : 1e-12 * (1 + (i % 3))),
      ),
    );
    const { probabilities } = ctmc(generatorOf(rates)).stationary();
    expect(worstError(probabilities, rationalStationary(rates))).toBeLessThan(1e-13);
  });

  it("keeps the variance of a time that is almost certain", () => {
    const matrix = range(9).map((i) =>
      range(9).map((j) => (j === i + 1 ? 1 - 2 ** -40 : j === i ? (i < 8 ? 2 ** -40 : 1) : 0)),
    );
    const [exact] = rationalAbsorption(matrix, 8, true);
    expect(relativeError(dtmc(matrix).varianceOfTimeToAbsorption(), exact.variance)).toBeLessThan(
      1e-12,
    );
    expect(
      dtmc({
        start: 0,
        transitions: (n) => (n < 50 ? [[n + 1, 1]] : []),
      }).varianceOfTimeToAbsorption(),
    ).toBe(0);
  });
});

describe("laws wider than a double's range", () => {
  const size = 3001;
  const starts = [0, 1500, 3000];

  /** Checks every probability above 1e-300, and that the rest are as good as 0. */
  function expectLaw<State>(
    law: { states: readonly State[]; probabilities: number[] },
    exact: (state: State) => number,
  ) {
    const errors = law.states.map((state, i) =>
      exact(state) > 1e-300
        ? relativeError(law.probabilities[i], exact(state))
        : law.probabilities[i] * 1e287,
    );
    expect(Math.max(...errors)).toBeLessThan(1e-12);
    expect(law.probabilities).toContain(0);
  }

  it.each(starts)("has its mass at either end, starting from %i", (start) => {
    expectLaw(
      birthDeath(
        size,
        () => 1,
        () => 4,
        start,
      ).stationary(),
      (n) => 0.75 * 4 ** -n,
    );
    expectLaw(
      birthDeath(
        size,
        () => 4,
        () => 1,
        start,
      ).stationary(),
      (n) => 0.75 * 4 ** (n - 3000),
    );
  });

  it.each(starts)("weighs two modes across a valley of 1e-903, starting from %i", (start) => {
    const up = (n: number) => (n < 1500 ? 1 : n === 1500 ? 12 : 4);
    const law = birthDeath(size, up, (n) => (n <= 1500 ? 4 : 1), start).stationary();
    expectLaw(law, (n) => (3 / 16) * (n <= 1500 ? 4 ** -n : 3 * 4 ** (n - 3000)));
  });

  it("weighs four modes in the corners of a lattice", () => {
    const side = 61;
    const depth = (x: number) => 40 * Math.min(x, side - 1 - x);
    const lean = (a: number, b: number) => 1 + (a > 30 ? 1 : 0) + (b > 30 ? 2 : 0);
    const law = ctmc({
      start: [30, 30],
      transitions: ([a, b]) =>
        [
          [a + 1, b],
          [a - 1, b],
          [a, b + 1],
          [a, b - 1],
        ]
          .filter((next) => next.every((x) => x >= 0 && x < side))
          .map(([c, d]) => [
            [c, d],
            lean(c, d) * 2 ** ((depth(a) + depth(b) - depth(c) - depth(d)) / 2),
          ]),
    }).stationary();
    expectLaw(
      law,
      ([a, b]) => (lean(a, b) / 10) * 2 ** -(depth(a) + depth(b)) * (1 - 2 ** -40) ** 2,
    );
  });

  it("takes rates at both ends of a double's range", () => {
    const chain = ctmc(
      generatorOf([
        [0, 1e-300, 0],
        [1e300, 0, 1e300],
        [0, 3e-300, 0],
      ]),
    );
    expect(worstError(chain.stationary().probabilities, [0.75, 0, 0.25])).toBeLessThan(1e-15);
  });

  it("splits between two exits that each take 1e900 to reach, and will not call that never", () => {
    const inside = (n: number) => n > 0 && n < 3000;
    const up = (n: number) => (!inside(n) ? 0 : n < 1500 ? 4 : n === 1500 ? 3 : 1);
    const chain = birthDeath(size, up, (n) => (!inside(n) ? 0 : n <= 1500 ? 1 : 4), 1500);
    expect(chain.absorptionProbabilities().at(0)).toBeCloseTo(0.25, 13);
    expect(() => chain.meanTimeToAbsorption()).toThrow(/finite, but at about 1e90\d/);
  });

  it("finds a mean time of 1e240 against the drift", () => {
    // From n, the mean time to reach n + 1 is (4^(n+1) − 1) / 3.
    const chain = birthDeath(
      401,
      () => 1,
      (n) => (n < 400 ? 4 : 0),
    );
    expect(relativeError(chain.meanTimeToAbsorption(), 4 ** 401 / 9)).toBeLessThan(1e-13);
    expect(() => chain.varianceOfTimeToAbsorption()).toThrow(/variance of the time is finite/);
  });
});
