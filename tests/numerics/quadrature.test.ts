import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { integrate } from "../../lib/numerics/quadrature.js";
import { expectRelative } from "../models/relative.js";

test.each([
  ["a polynomial", (x) => x ** 7, 0, 2, 32],
  ["an infinite slope", Math.sqrt, 0, 1, 2 / 3],
  ["a kink", Math.abs, -1, 2, 2.5],
  ["oscillation", (x) => Math.sin(50 * x) ** 2, 0, Math.PI, Math.PI / 2],
  ["a gamma integral", (x) => x ** 10 * Math.exp(-x), 0, Infinity, 3628800],
  ["a slow tail", (x) => 1 / (1 + x * x), 1, Infinity, Math.PI / 4],
  ["a tiny value", (x) => Math.exp(-x), 500, Infinity, Math.exp(-500)],
])("integrates %s", (_, f, low, high, exact) => {
  expectRelative(integrate(f, low, high), exact, 1e-12);
});

test("an integral that cancels is 0 to within the size of its parts", () => {
  expect(integrate(Math.sin, -3, 3)).toBeCloseTo(0, 13);
});

test("a jump is found wherever it is", () => {
  const property = fc.property(fc.double({ min: 1e-9, max: 1, noNaN: true }), (jump) => {
    expectRelative(
      integrate((x) => (x < jump ? 1 : 0), 0, 1),
      jump,
      1e-11,
    );
  });
  fc.assert(property, { seed: 1 });
});

test("breakpoints point to a narrow peak far away", () => {
  const peak = (x) => Math.exp(-((x - 1000) ** 2) / 2) / Math.sqrt(2 * Math.PI);
  expectRelative(integrate(peak, 0, Infinity, { breakpoints: [1010, 990, -5] }), 1, 1e-12);
});

test("a tolerance is a relative number, or has relative and absolute parts", () => {
  const run = (tolerance) => {
    let calls = 0;
    const value = integrate((x) => (calls++, 1e6 * Math.sqrt(x)), 0, 1, { tolerance });
    return { calls, error: Math.abs(value - 2e6 / 3) };
  };
  expect(run({ relative: 1e-6 })).toEqual(run(1e-6));
  expect(run({})).toEqual(run(undefined));
  const loose = run({ absolute: 1e-2 });
  expect(loose.error).toBeLessThan(1e-2);
  expect(loose.calls).toBeLessThan(run(undefined).calls);
  expect(loose.calls).toBeGreaterThan(run(1e-2).calls);
  expect(run({ relative: 0, absolute: 1e-2 })).toEqual(loose);
  expect(() => run(0)).toThrow("tolerance is 0");
  expect(() => run("1e-6")).toThrow('tolerance is "1e-6"');
  expect(() => run({ absolute: -1 })).toThrow("tolerance.absolute is -1");
  expect(() => run({ relatve: 1 })).toThrow('mean "relative"');
});

test("what cannot be integrated is refused", () => {
  expect(() => integrate((x) => 1 / x, 0, 1)).toThrow("The integrand at 0 is Infinity");
  expect(() => integrate((x) => 1 / x, 1, Infinity)).toThrow("did not settle");
  expect(() => integrate(Math.sin, 1, 0)).toThrow("high is 0");
  expect(() => integrate(Math.sin, 0, 1, { tolerence: 1 })).toThrow('mean "tolerance"');
});

const normal = (mean, deviation) => (x) =>
  Math.exp(-(((x - mean) / deviation) ** 2) / 2) / (deviation * Math.sqrt(2 * Math.PI));

test.each([
  ["far out", normal(1000, 10), 0, Infinity, 1],
  ["farther and narrower", normal(123456, 10), 0, Infinity, 1],
  ["close in", normal(1e-4, 1e-6), 0, Infinity, 1],
  ["near the start of a long range", normal(1000, 10), 0, 1e9, 1],
  ["in the middle of a long range", normal(612345, 100), 0, 1e6, 1],
  ["near 0 in a range about it", normal(3, 1), -1e7, 2e7, 1],
  ["beside a wide one", (x) => Math.exp(-x) + normal(1000, 10)(x), 0, Infinity, 2],
  ["on a level", (x) => 1 + normal(321, 1)(x), 0, 1000, 1001],
  ["below the axis", (x) => normal(50, 1)(x) - 3 * normal(5000, 20)(x), 0, Infinity, -2],
  ["with square sides", (x) => Number(x > 500 && x < 501), 0, Infinity, 1],
  [
    "of a formula that fails far away",
    (x) => x ** 30 * Math.exp(-x),
    0,
    Infinity,
    2.6525285981219107e32,
  ],
])("finds a peak %s", (_, f, low, high, exact) => {
  expectRelative(integrate(f, low, high), exact, 1e-11);
});

test("finds a normal density at any scale", () => {
  const between = (min, max) =>
    fc.integer({ min: 100 * min, max: 100 * max }).map((k) => 10 ** (k / 100));
  const property = fc.property(between(-4, 10), between(-4, -1), (mean, spread) => {
    expectRelative(integrate(normal(mean, mean * spread), 0, Infinity), 1, 1e-11);
  });
  fc.assert(property, { seed: 1 });
});

test("warns when it sees nothing but zeros", () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  expect([integrate(() => 0, 0, 1, { breakpoints: [] }), integrate(() => 0, 1, 1)]).toEqual([0, 0]);
  expect(warn).not.toHaveBeenCalled();
  integrate(normal(1234567, 1e-3), 0, Infinity);
  expect(warn.mock.calls).toEqual([[expect.stringContaining("name it in breakpoints")]]);
  warn.mockRestore();
});

test("does not take rounding in f for peaks", () => {
  // Si(1) − 1 + cos 1
  const f = (x) => (x === 0 ? 0.5 : (1 - Math.cos(x)) / x ** 2);
  expectRelative(integrate(f, 0, 1), 0.946083070367183 - 1 + Math.cos(1), 1e-11);
});

test("an empty list of breakpoints spares the search", () => {
  const f = vi.fn(Math.exp);
  expectRelative(integrate(f, 0, 1, { breakpoints: [] }), Math.E - 1, 1e-12);
  expect(f).toHaveBeenCalledTimes(33);
});
