import { expect, test } from "vitest";
import { exponential, uniform } from "../../lib/random/continuous.js";
import { numpyStream } from "../../lib/random/numpy-stream.js";

// From NumPy 1.24: random(), exponential(2), uniform(1, 4), randint(1, 2), randint(-3, 8, size=4),
// randint(0, 2**32), and the last of random(2000), in that order.
test.each([
  [
    0,
    0.5488135039273248,
    2.5118615259316757,
    2.8082901282149315,
    [0, 4, 6, 0],
    2774094101,
    0.0585674070038259,
  ],
  [
    3,
    0.5507979025745755,
    2.4630156934806897,
    1.8727142167388329,
    [-3, 2, 0, 7],
    80522091,
    0.7228552884415027,
  ],
  [
    2 ** 32 - 1,
    0.0976320289940138,
    4.869556940666425,
    3.36710590555492,
    [3, 7, 6, -3],
    4163996287,
    0.3849248815072355,
  ],
])("seed %i repeats NumPy's draws", (seed, first, gap, flat, small, large, late) => {
  const stream = numpyStream(seed);
  expect(stream.next()).toBe(first);
  expect(exponential({ mean: 2 }).sample(stream)).toBeCloseTo(gap, 14);
  expect(uniform(1, 4).sample(stream)).toBe(flat);
  expect(stream.integer(1, 2)).toBe(1);
  expect(small.map(() => stream.integer(-3, 8))).toEqual(small);
  expect(stream.integer(0, 2 ** 32)).toBe(large);
  expect(Array.from({ length: 2000 }, () => stream.next()).at(-1)).toBe(late);
});

test("bad seeds and empty ranges are refused", () => {
  expect(() => numpyStream(-1)).toThrow("seed is -1");
  expect(() => numpyStream(2 ** 32)).toThrow("seed is 4294967296");
  expect(() => numpyStream(1).integer(2, 2)).toThrow("high is 2");
});
