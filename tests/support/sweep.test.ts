import fc from "fast-check";
import { afterEach, describe, expect, expectTypeOf, it, vi } from "vitest";
import { receiveOutputs } from "../../lib/notebook/index.js";
import { PROGRESS_MIME } from "../../lib/notebook/records.js";
import { LimitError, mean, range, sum, sweep } from "../../lib/index.js";

describe("range", () => {
  it.each([
    [
      [1, 3],
      [1, 2, 3],
    ],
    [
      [0.1, 0.4, 0.1],
      [0.1, 0.2, 0.3, 0.4],
    ],
    [
      [0.3, -0.1, -0.1],
      [0.3, 0.2, 0.1, 0, -0.1],
    ],
    [
      [0, 1, 0.4],
      [0, 0.4, 0.8],
    ],
    [
      [0, 0.9, 0.1 * 3],
      [0, 0.3, 0.6, 0.9],
    ],
    [
      [0, 1, 1 / 3],
      [0, 1 / 3, 2 / 3, 1],
    ],
    [
      [0, 2e-20, 1e-20],
      [0, 1e-20, 2e-20],
    ],
    [
      [1e15, 1e15 + 3, 2],
      [1e15, 1e15 + 2],
    ],
    [[2, 2], [2]],
    [[1, 0], []],
  ])("of %j is %j", ([from, to, step], values) => {
    expect(range(from, to, step)).toEqual(values);
  });

  it("gives the decimals that a person would type", () => {
    const [start, stride] = [fc.integer({ min: -1e6, max: 1e6 }), fc.integer({ min: 1, max: 999 })];
    const property = fc.property(
      start,
      stride,
      fc.nat(50),
      fc.nat(12),
      (from, step, count, places) => {
        const typed = (index: number) => Number(`${from + index * step}e-${places}`);
        const wanted = Array.from({ length: count + 1 }, (_, index) => typed(index));
        expect(range(typed(0), typed(count), Number(`${step}e-${places}`))).toEqual(wanted);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  it("refuses what has no end", () => {
    expect(() => range(0, 1, 0)).toThrow(/step is 0/);
    expect(() => range(0, Infinity)).toThrow(/to is Infinity/);
    expect(() => range(0, 1, 1e-12)).toThrow(LimitError);
  });
});

describe("sweep", () => {
  afterEach(() => {
    receiveOutputs(undefined);
    vi.restoreAllMocks();
  });

  it("gives a row for each combination, or for each record", () => {
    const rows = sweep({ a: [1, 2], rule: ["x", "y"] }, ({ a, rule }) => ({
      text: rule.repeat(a),
    }));
    expect(rows.map(Object.values)).toEqual([
      [1, "x", "x"],
      [1, "y", "y"],
      [2, "x", "xx"],
      [2, "y", "yy"],
    ]);
    expectTypeOf(rows[0].rule).toEqualTypeOf<"x" | "y">();
    expect(sweep({ n: Float64Array.of(0, 2) }, ({ n }) => range(1, n).map((k) => ({ k })))).toEqual(
      [
        { n: 2, k: 1 },
        { n: 2, k: 2 },
      ],
    );
  });

  it.each([
    [{ a: 1 }, () => ({}), /a is 1 in sweep's grid/],
    [{ a: "abc" }, () => ({}), /a is "abc"/],
    [[1, 2], () => ({}), /record of lists/],
    [{ a: [1] }, () => 3, /gave 3; it must return a record/],
    [{ a: [1] }, async () => ({}), /a promise/],
    [{ a: [1] }, () => ({ a: 2 }), /would hide the grid's value/],
    [{ a: range(0, 1e3), b: range(0, 1e3) }, () => ({}), LimitError],
  ])("refuses bad input %#", (grid, compute, error) => {
    expect(() => sweep(grid as any, compute as any)).toThrow(error as any);
  });

  it("shows one bar if it is slow, and takes it away even after an error", () => {
    let now = 0;
    vi.spyOn(performance, "now").mockImplementation(() => now);
    const outputs: any[] = [];
    receiveOutputs((output) => outputs.push(output));
    sweep({ a: range(1, 100) }, () => ({ now: now++ }));
    expect(outputs).toEqual([]);
    const slow = ({ a }: { a: number }) => {
      if (a === 900) throw new Error("Stop");
      return sweep({ b: [1, 2] }, () => ({ now: (now += 1000) }));
    };
    expect(() => sweep({ a: range(1, 1000) }, slow)).toThrow("Stop");
    expect(outputs.length).toBeGreaterThan(10);
    expect(outputs.length).toBeLessThan(55);
    expect(new Set(outputs.map(({ displayId }) => displayId)).size).toBe(1);
    expect(outputs.map(({ update }) => update).lastIndexOf(false)).toBe(0);
    expect(outputs.every(({ data }) => data[PROGRESS_MIME].total === 1000)).toBe(true);
    expect(outputs.at(-1).data).toEqual({ [PROGRESS_MIME]: expect.anything(), "text/plain": "" });
  });
});

describe("sum and mean", () => {
  it("round once, and take any list or an accessor", () => {
    expect(sum([1e100, 1, -1e100])).toBe(1);
    // Terms of two hundred different sizes, as in the tail of a distribution.
    expect(sum(Array.from({ length: 400 }, (_, i) => 3 ** (i - 400)))).toBeCloseTo(0.5, 15);
    expect(sum(Array(10).fill(0.1))).toBe(1);
    expect(sum(Float64Array.of(0.5, 0.25, 0.25), (p, n) => n * p)).toBe(0.75);
    expect([sum([]), sum([1, Infinity])]).toEqual([0, Infinity]);
    expect(mean([{ wait: 1 }, { wait: 4 }], ({ wait }) => wait)).toBe(2.5);
  });

  it("never skip a value in silence", () => {
    expect(() => sum([1, null] as any)).toThrow(/Value 1 of the sum is null/);
    expect(() => mean([NaN])).toThrow(/is NaN/);
    expect(() => mean([])).toThrow(/empty/);
    expect(() => sum([{ a: 1 }], "a" as any)).toThrow(/must be a function/);
  });
});
