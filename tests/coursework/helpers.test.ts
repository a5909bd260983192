import fc from "fast-check";
import Fraction from "fraction.js";
import { expect, test, vi } from "vitest";
import { checkAnswer, markFunction, markValue, personalise } from "../../lib/notebook/index.js";
import { record } from "../../lib/notebook/exercises/recording.js";

const log = vi.spyOn(console, "log").mockImplementation(() => {});
const rates = {
  a: { value: 1, between: [0.5, 4], step: 0.1 },
  s: { value: 2, between: [1, 3], step: 0.25 },
} as const;
const drawn = async (seed, valid = (p) => p.a < p.s) =>
  (await record(seed, async () => void personalise(rates, { valid }))).given[0];

test("every draw is valid, in range and on the grid", async () => {
  const holds = async (seed) => {
    const { a, s } = await drawn(seed);
    return a < s && a >= 0.5 && s <= 3 && a === Math.round(a * 10) / 10 && (s * 4) % 1 === 0;
  };
  await fc.assert(fc.asyncProperty(fc.string(), holds), { seed: 1 });
  await expect(drawn("x", (p) => p.a > 9)).rejects.toThrow("None of 10000 draws");
});

test("a seed's draw never changes, since handed-out work depends on it", async () => {
  expect(await drawn("seed")).toEqual({ a: 1.4, s: 3.0 });
});

test("fractions and decimals pass within the tolerance, and not outside it", () => {
  for (const answer of [2 / 75, 0.02667, "2/75", " 0.02667", new Fraction(2, 75)]) {
    markValue(answer, 2 / 75, { tolerance: 1e-3 });
  }
  for (const answer of [0.0267, "", null, NaN, [2 / 75], true, "2/0", "0x1"]) {
    expect(() => markValue(answer, 2 / 75, { tolerance: 1e-3 })).toThrow("is expected");
  }
  expect(() => markValue(0, 1e-20)).toThrow("is expected");
  expect(() => markValue(1e308, Infinity)).toThrow("is expected");
  expect(() => markValue([1], [1, 2])).toThrow("is expected");
  expect(() => markValue(NaN, NaN)).toThrow("is expected");
  expect(() => markValue(undefined, undefined)).toThrow("no expected value");
});

test("a function that changes its input cannot change what is expected", () => {
  const emptying = (xs: number[]) => xs.splice(0).length * 0;
  expect(() => markFunction(emptying, (xs) => xs.length, [[[1, 2]]])).toThrow("but 2 is expected");
  expect(() => markFunction(emptying, emptying, [])).toThrow("give lists of arguments");
});

test("a visible check turns an error into a hint", () => {
  checkAnswer(() => JSON.parse("{"), 1, "Mind the brace.");
  expect(log.mock.lastCall![0]).toMatch(/^hint: Mind the brace\. \(The check met: /);
});
