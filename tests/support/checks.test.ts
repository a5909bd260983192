import { expect, test } from "vitest";
import * as checks from "../../lib/support/checks.js";
import { checkStepTable, stepAt } from "../../lib/numerics/step-table.js";

test("a refused value is named and quoted", () => {
  expect(() => checks.checkPositive("serviceRate", -1)).toThrow("serviceRate is -1; it must be");
  expect(() => checks.checkProbability("p", "0.5")).toThrow('p is "0.5"');
  expect(() => checks.checkLimit("capacity", 2.5)).toThrow("capacity is 2.5");
  expect(() => checks.checkNonNegative("rate", NaN)).toThrow("rate is NaN");
  expect(() => checks.checkWhole("servers", undefined, 1)).toThrow("servers is missing");
});

test("an unknown option suggests the nearest known one", () => {
  const known = ["arrivalRate", "serviceRate", "queueCapacity"];
  expect(() => checks.checkOptions("f", { arivalRate: 1 }, known)).toThrow('mean "arrivalRate"');
  expect(() => checks.checkOptions("f", { capacity: 1 }, known)).toThrow('mean "queueCapacity"');
});

test("walking a repeating step table visits every step once, despite rounding", () => {
  const table = checkStepTable("rate", { times: [0, 0.1], values: [10, 0], period: 0.3 });
  let time = 0;
  for (let i = 0; i < 2000; i++) {
    const { value, end } = stepAt(table, time);
    expect(value).toBe(i % 2 === 0 ? 10 : 0);
    time = end;
  }
  expect(time).toBeCloseTo(300, 9);
});

test("a step table out of order is refused", () => {
  expect(() => checkStepTable("rate", { times: [0, 2, 1], values: [1, 1, 1] })).toThrow(
    "rate.times[2] is 1; it must be after 2.",
  );
});
