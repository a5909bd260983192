import fc from "fast-check";
import { expect, test } from "vitest";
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
