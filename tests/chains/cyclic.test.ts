import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ctmc, cyclicChain, dtmc } from "../../lib/index.js";
import { expectRelative } from "../models/relative.js";

const wearing = (rate) => [
  [-rate, rate],
  [0, 0],
];
const cycleOf = (...phases) =>
  cyclicChain({ phases: phases.map(([duration, generator]) => ({ duration, generator })) });

const rate = fc.constantFrom(0, 0.1, 0.7, 2);
const generator = fc
  .array(fc.tuple(rate, rate), { minLength: 3, maxLength: 3 })
  .map((rows) => rows.map(([a, b], i) => [a, b].toSpliced(i, 0, -a - b)));

describe("in continuous time", () => {
  test.each([0.1, 1e-150])("a machine that wears at rate %s by day only", (wear) => {
    const chain = cycleOf([8, wearing(wear)], [16, wearing(0)]);
    expectRelative(chain.meanTimeToAbsorption(), 1 / wear + 16 / Math.expm1(8 * wear), 1e-13);
    expectRelative(chain.absorptionCdf(50), -Math.expm1(-18 * wear), 1e-13);
    expectRelative(chain.absorptionDensity(50), wear * Math.exp(-18 * wear), 1e-13);
    expect(chain.meanTimeToAbsorption(1)).toBe(0);
  });

  test("a list of times gives a law for each, in the order asked", () => {
    const chain = cycleOf([8, wearing(0.1)], [16, wearing(0)]);
    const laws = chain.transient([50, 0, 12], [0.5, 0.5]);
    [18, 0, 8].forEach((worked, k) =>
      expectRelative(laws[k].at(0), 0.5 * Math.exp(-0.1 * worked), 1e-13),
    );
    expect(chain.discretise(1).transient(Float64Array.of(2))[0].at(0)).toBeCloseTo(0.81, 14);
    expect(chain.transient([])).toEqual([]);
    expect(() => chain.transient([1, -2])).toThrow("times[1] is -2");
  });

  test("the law is that of running each phase in turn", () => {
    const phase = fc.tuple(fc.double({ min: 0.2, max: 3, noNaN: true }), generator);
    fc.assert(
      fc.property(fc.array(phase, { minLength: 1, maxLength: 4 }), fc.nat(20), (phases, time) => {
        let law = [0, 1, 0];
        for (let k = 0, left = time; left > 0; k++) {
          const [duration, rates] = phases[k % phases.length];
          law = ctmc(rates).transient(Math.min(left, duration), law).probabilities;
          left -= duration;
        }
        const { probabilities } = cycleOf(...phases).transient(time, 1);
        probabilities.forEach((p, i) => expect(p).toBeCloseTo(law[i], 12));
      }),
      { seed: 1, numRuns: 40 },
    );
  });

  test("the long-run law of a lamp switched on in one phase and off in the other", () => {
    const chain = cycleOf(
      [1, wearing(1)],
      [
        2,
        [
          [0, 0],
          [1, -1],
        ],
      ],
    );
    const brightest = Math.expm1(-1) / Math.expm1(-3);
    expectRelative(chain.stationary(1).at(1), brightest, 1e-13);
    expectRelative(chain.transient(3e12).at(1), brightest * Math.exp(-2), 1e-13);
    expect([chain.meanTimeToAbsorption(), chain.absorptionCdf(9)]).toEqual([Infinity, 0]);
  });

  test("states that only a mix of phases can reach are found", () => {
    const chain = cyclicChain({
      start: "raw",
      phases: [
        { duration: 1, transitions: (s) => (s === "cut" ? [["done", 1e6]] : []) },
        { duration: 2, transitions: (s) => (s === "raw" ? [["cut", 1e6]] : []) },
        { duration: 0, transitions: () => [["never", 1]] },
      ],
    });
    expect(chain.states).toEqual(["raw", "cut", "done"]);
    expectRelative(chain.meanTimeToAbsorption(), 3 + 1e-6, 1e-13);
  });

  test("a time that is a change of phase but for rounding counts as one", () => {
    const chain = cycleOf([0.1, wearing(1)], [0.2, wearing(0)]);
    expect([0.3, 0.6, 0.9, 3].every((t) => chain.absorptionDensity(t) > 0)).toBe(true);
    expect([0.1, 0.4, 0.7, 3.1].map((t) => chain.absorptionDensity(t))).toEqual([0, 0, 0, 0]);
  });
});

describe("discretised", () => {
  const chain = cycleOf([0.6, wearing(4)], [0.9, wearing(1)]);

  test("the step divides decimal durations, and the law moves only at its multiples", () => {
    const stepped = chain.discretise();
    expectRelative(stepped.timeStep!, 0.15, 1e-15);
    expectRelative(stepped.survival(0.44), 0.4 ** 2, 1e-14);
    expectRelative(stepped.survival(0.45), 0.4 ** 3, 1e-14);
    expectRelative(stepped.survival(2.25), 0.4 ** 8 * 0.85 ** 7, 1e-13);
  });

  test("one phase is an ordinary chain in discrete time", () => {
    const stepped = cycleOf([1, wearing(2)]).discretise(0.3);
    const plain = dtmc([
      [0.4, 0.6],
      [0, 1],
    ]);
    expectRelative(stepped.absorptionCdf(3), plain.transient(10).at(1), 1e-14);
    expectRelative(stepped.meanTimeToAbsorption(), 0.3 * plain.meanTimeToAbsorption(), 1e-14);
  });

  test("a step that does not fit is refused", () => {
    expect(() => chain.discretise(0.2)).toThrow(/does not divide the duration 0.9.*0.15/);
    expect(() => chain.discretise(0.3)).toThrow(/probability -0.2/);
    expect(() => chain.discretise(0)).toThrow(/timeStep is 0/);
  });
});

test.each([
  [() => cycleOf(), /last 0 in all/],
  [() => cycleOf([-1, wearing(1)]), /phases\[0\].duration is -1/],
  [() => cycleOf([1, wearing(1)], [1, [[0]]]), /2, 1 rows/],
  [
    () =>
      cycleOf(
        [1, wearing(1)],
        [
          1,
          [
            [1, 1],
            [0, 0],
          ],
        ],
      ),
    /phases\[1\].generator: Row 0/,
  ],
  [() => cycleOf([1, wearing(1)]).transient(-1), /time is -1/],
  [
    () => cyclicChain({ phases: [{ duration: 1, transitions: () => [] }] } as any),
    /start is missing/,
  ],
  [
    () => cyclicChain({ start: 0, phases: [{ duration: 1, transitions() {} }] } as any),
    /gives undefined/,
  ],
  [
    () => cyclicChain({ start: 0, phases: [{ duration: 1, transitions: () => [[1, -2]] }] }),
    /has -2/,
  ],
])("bad input %# is refused", (make, message) => {
  expect(make).toThrow(message);
});
