import { describe, expect, test } from "vitest";
import {
  constant,
  empirical,
  erlang,
  exponential,
  gamma,
  geometric,
  lognormal,
  mixture,
  phaseType,
  randomStream,
  sequence,
  triangular,
  uniform,
  weibull,
} from "../../lib/index.js";
import { Xoshiro } from "../../lib/random/stream.js";
import { ziggurat } from "../../lib/random/ziggurat.js";

const draws = (variable, count, stream = randomStream(1)) =>
  Float64Array.from({ length: count }, () => variable.sample(stream));
const meanOf = (values) => values.reduce((a, b) => a + b) / values.length;

describe("streams", () => {
  test("follow the xoshiro128++ recurrence, written here on unsigned big integers", () => {
    const word = (x) => BigInt.asUintN(32, x);
    const turn = (x, k) => word(x << k) | (x >> (32n - k));
    const stream: any = new Xoshiro().restart(7, 3, 0);
    const s = [stream.a, stream.b, stream.c, stream.d].map((x) => word(BigInt(x)));
    const step = () => {
      const result = word(turn(word(s[0] + s[3]), 7n) + s[0]);
      const shifted = word(s[1] << 9n);
      for (const [to, from] of [
        [2, 0],
        [3, 1],
        [1, 2],
        [0, 3],
      ])
        s[to] ^= s[from];
      s[2] ^= shifted;
      s[3] = turn(s[3], 11n);
      return result;
    };
    for (let i = 0; i < 100; i++) {
      expect(stream.next()).toBe(Number(((step() >> 11n) << 32n) | step()) / 2 ** 53);
    }
  });

  test("of neighbouring seeds and indices start uniform and uncorrelated", () => {
    const count = 20_000;
    for (const make of [
      (k) => randomStream(k),
      (k) => randomStream(1, k),
      (k) => randomStream(k * 2 ** 32),
    ]) {
      const firsts = Array.from({ length: count }, (_, k) => make(k).next() - 0.5);
      expect(new Set(firsts).size).toBe(count);
      expect(Math.abs(meanOf(firsts))).toBeLessThan(4 / Math.sqrt(12 * count));
      const products = firsts.slice(1).map((x, k) => x * firsts[k]);
      expect(Math.abs(meanOf(products))).toBeLessThan(4 / 12 / Math.sqrt(count));
    }
  });

  test("refuse a seed that is not a whole number", () => {
    expect(() => randomStream(0.5)).toThrow("seed is 0.5");
    expect(() => randomStream(1, -1)).toThrow("index is -1");
  });
});

describe("the ziggurat", () => {
  test("closes at height 1", () => {
    expect(ziggurat().HEIGHTS.at(-1)).toBeCloseTo(1, 11);
  });

  test("is exponential from the first layer to the far tail", () => {
    const count = 2_000_000;
    const block = new Float64Array(count);
    new Xoshiro().restart(1, 0, 0).fillExponential(block, count, 1);
    const bins = new Float64Array(500);
    for (const x of block) bins[Math.floor(bins.length * Math.exp(-x))]++;
    const expected = count / bins.length;
    const chiSquare = bins.reduce((sum, seen) => sum + (seen - expected) ** 2 / expected, 0);
    expect(Math.abs(chiSquare - 499)).toBeLessThan(4 * Math.sqrt(2 * 499));
    const beyond = count * Math.exp(-9);
    expect(Math.abs(block.filter((x) => x > 9).length - beyond)).toBeLessThan(
      4 * Math.sqrt(beyond),
    );
    expect(draws(exponential({ mean: 1 }), 1000)).toEqual(block.slice(0, 1000));
  });
});

describe.each([
  exponential({ rate: 4 }),
  uniform(1, 4),
  erlang({ phases: 3, mean: 2 }),
  gamma({ shape: 0.4, rate: 2 }),
  gamma({ shape: 250.5, mean: 1 }),
  lognormal({ mean: 3, standardDeviation: 2 }),
  geometric({ mean: 2.5 }),
  empirical([4, 1, 2, 1, 9], [2, 1, 3, 4, 0]),
  weibull({ shape: 0.8, scale: 2 }),
  weibull({ shape: 3, scale: 2 }),
  triangular(1, 2, 6),
  triangular(1, 1, 3),
  triangular(0, 4, 4),
  mixture([
    [0.8, exponential({ rate: 2 })],
    [0, constant(9)],
    [0.2, constant(3)],
  ]),
  phaseType({
    start: [0.3, 0, 0.7],
    generator: [
      [-3, 1, 1],
      [2, -2, 0],
      [0, 0.5, -4],
    ],
  }),
])("$kind of mean $mean", (variable) => {
  const sample = draws(variable, 50_000).sort();

  test("has the mean and variance that it states", () => {
    const squares = sample.map((x) => (x - variable.mean) ** 2);
    const spread = Math.sqrt(
      meanOf(squares.map((x) => (x - variable.variance) ** 2)) / sample.length,
    );
    expect(Math.abs(meanOf(sample) - variable.mean)).toBeLessThan(
      4 * Math.sqrt(variable.variance / sample.length),
    );
    expect(Math.abs(meanOf(squares) - variable.variance)).toBeLessThan(4 * spread);
  });

  test("has the CDF that it states", () => {
    for (let rank = 1000; rank < sample.length; rank += 4000) {
      const x = sample[rank];
      const share = (sample.findLastIndex((y) => y <= x) + 1) / sample.length;
      expect(Math.abs(variable.cdf(x) - share)).toBeLessThan(2 / Math.sqrt(sample.length));
      expect(variable.cdf(x) + variable.survival(x)).toBeCloseTo(1, 14);
    }
    expect([-1, Infinity].flatMap((x) => [variable.cdf(x), variable.survival(x)])).toEqual([
      0, 1, 1, 0,
    ]);
  });
});

test("far tails keep their digits", () => {
  expect(erlang({ phases: 3, rate: 1 }).survival(200) / (20201 * Math.exp(-200))).toBeCloseTo(
    1,
    12,
  );
  // The logarithm is standard normal, and Φ(−10) = 7.6198530241605e-24.
  const standard = lognormal({
    mean: Math.exp(0.5),
    standardDeviation: Math.sqrt(Math.E * (Math.E - 1)),
  });
  expect(standard.survival(Math.exp(10)) / 7.6198530241605e-24).toBeCloseTo(1, 11);
});

test("a stream with next alone gives exponentials by inversion", () => {
  expect(exponential({ mean: 2 }).sample({ next: () => 0.5 })).toBe(2 * Math.LN2);
});

test("a sequence repeats, from the start for each stream", () => {
  const variable = sequence([3, 1]);
  expect([...draws(variable, 3), ...draws(variable, 2)]).toEqual([3, 1, 3, 3, 1]);
  expect(variable.mean).toBe(2);
});

test("a geometric of mean 1 and a constant never vary", () => {
  expect([...draws(geometric({ mean: 1 }), 2), ...draws(constant(5), 2)]).toEqual([1, 1, 5, 5]);
});

test.each<[() => unknown, string]>([
  [() => exponential({ rate: -1 }), "rate is -1"],
  [() => exponential({ rate: 1, mean: 1 } as any), "given both"],
  [() => exponential({ rat: 1 } as any), 'Did you mean "rate"?'],
  [() => exponential(2 as any), "takes an object"],
  [() => uniform(2, 1), "must be above low"],
  [() => constant(-1), "is -1"],
  [() => erlang({ phases: 1.5, rate: 1 }), "phases is 1.5"],
  [() => geometric({ mean: 0.5 }), "1 or more"],
  [() => empirical([]), "empty"],
  [() => empirical([1, NaN]), "values[1] is NaN"],
  [() => empirical([1, 2], [1]), "one weight for each value"],
  [() => empirical([1], [0]), "Every weight is 0"],
])("bad parameters are refused (%#)", (make, message) => {
  expect(make).toThrow(message);
});

describe("phaseType", () => {
  test("is the Erlang time that it spells out, in both far tails", () => {
    const spelt = phaseType({
      start: [1, 0, 0],
      generator: [
        [-2, 2, 0],
        [0, -2, 2],
        [0, 0, -2],
      ],
    });
    const known = erlang({ phases: 3, rate: 2 });
    expect([spelt.mean, spelt.variance]).toEqual([1.5, 0.75]);
    for (const x of [1e-30, 1e-3, 0.5, 7, 300]) {
      expect(spelt.cdf(x) / known.cdf(x)).toBeCloseTo(1, 11);
      expect(spelt.survival(x) / known.survival(x)).toBeCloseTo(1, 11);
    }
    expect(spelt.survival(1e300)).toBe(0);
  });

  test("keeps its digits when its rates are a trillion times apart", () => {
    const stiff = phaseType({
      start: [0.5, 0.5],
      generator: [
        [-1e6, 0],
        [0, -1e-6],
      ],
    });
    expect(stiff.survival(3e7) / (0.5 * Math.exp(-30))).toBeCloseTo(1, 10);
  });
});

test("a variable that cannot be is refused, with the cause", () => {
  const one = exponential({ rate: 1 });
  const refusals: [() => unknown, string][] = [
    [
      () =>
        mixture([
          [0.8, one],
          [0.3, one],
        ]),
      "sum to 1.1",
    ],
    [() => mixture([[one, 1]]), "mixture[0]'s probability"],
    [() => mixture([[1, sequence([1, 2])]]), "fixed sequence"],
    [() => mixture([]), "a list of pairs"],
    [() => phaseType({ start: [0.5], generator: [[-1]] }), "start sum to 0.5"],
    [() => phaseType({ start: [1], generator: [[1]] }), "Row 0 of generator sums to 1"],
    [
      () =>
        phaseType({
          start: [1, 0],
          generator: [
            [-1, 1],
            [0, 0],
          ],
        }),
      "Leave the absorbing state out",
    ],
    [
      () =>
        phaseType({
          start: [1, 0],
          generator: [
            [-0.3, 0.1 + 0.2],
            [1, -1],
          ],
        }),
      "never ends",
    ],
    [
      () =>
        phaseType({
          start: [1, 0],
          generator: [
            [-1, -1],
            [0, -1],
          ],
        }),
      "generator[0][1] is -1",
    ],
    [() => triangular(1, 6, 2), "low, mode and high in that order"],
    [() => weibull({ shape: 0.001, scale: 1 }), "more than a number can hold"],
  ];
  for (const [make, message] of refusals) expect(make).toThrow(message);
});

test("a narrow Weibull time keeps its variance, which tends to π² / (6 shape²)", () => {
  const scaled = (shape) => (weibull({ shape, scale: 1 }).variance * 6 * shape ** 2) / Math.PI ** 2;
  expect(scaled(1e9)).toBeCloseTo(1, 8);
  // On each side of the change of method.
  expect(scaled(333.333334)).toBeCloseTo(scaled(333.333333), 8);
});
