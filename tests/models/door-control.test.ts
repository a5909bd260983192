import fc from "fast-check";
import { expect, test } from "vitest";
import { doorControl } from "../../lib/index.js";

const report = {
  arrivalProbability: (t) => 0.4 * (1 + 0.75 * Math.sin((2 * Math.PI * t) / 720)),
  serviceProbability: 1 / 2.4,
  chairs: 3,
  standingCost: 1,
  reward: 20,
  periods: 3600,
};

// From backward induction on 100 states in NumPy.
test.each([
  ["printed", 19892.97891345517, [4, 4, 3, 3, 3, 4, 5, 7, 8, 9, 8, 6]],
  ["capped", 19769.57068249595, [4, 4, 4, 4, 4, 4, 5, 7, 8, 9, 8, 6]],
  [undefined, 21257.47895227316, [4, 4, 3, 3, 3, 4, 5, 7, 9, 9, 8, 6]],
] as const)("the report's door, read as %s", (reading, value, hourly) => {
  const door = doorControl({ ...report, reading });
  const best = door.solve();
  expect(best.value).toBeCloseTo(value, 7);
  expect(hourly.map((_, hour) => best.thresholds[60 * hour])).toEqual(hourly);
  expect(door.evaluate(best.thresholds).value).toBeCloseTo(value, 7);
  // Nobody admitted in the last period can be served, and a tie shuts the door.
  expect(best.thresholds.at(-1)).toBe(0);
});

test("the best threshold policy is the best of all policies, with no limit on the queue", () => {
  const tenths = fc.nat(10).map((x) => x / 10);
  const model = fc.record({
    arrivals: fc.array(tenths, { minLength: 1, maxLength: 40 }),
    mu: tenths,
    chairs: fc.nat(3),
    standingCost: fc.nat(4),
    reward: fc.nat(20),
  });
  const property = fc.property(model, ({ arrivals, mu, ...prices }) => {
    let later = new Array(arrivals.length + 2).fill(0);
    for (const lambda of arrivals.toReversed()) {
      const served = later.map((v, n) => (n > 0 ? mu * later[n - 1] + (1 - mu) * v : v));
      later = later.slice(0, -1).map((_, n) => {
        const joined = n === 0 ? later[1] : served[n + 1];
        const now =
          (n > 0 ? mu * prices.reward : 0) - prices.standingCost * Math.max(0, n - prices.chairs);
        return now + served[n] + lambda * Math.max(0, joined - served[n]);
      });
    }
    const door = doorControl({
      ...prices,
      arrivalProbability: (t) => arrivals[t],
      serviceProbability: mu,
      periods: arrivals.length,
    });
    const { value, thresholds } = door.solve();
    expect(value).toBeCloseTo(later[0], 9);
    expect(door.evaluate(thresholds).value).toBeCloseTo(later[0], 9);
    expect(door.evaluate(Infinity).value).toBeLessThanOrEqual(value + 1e-9);
  });
  fc.assert(property, { seed: 3, numRuns: 300 });
});

test("a door that is never open earns nothing, and a table gives the arrivals", () => {
  const arrivalProbability = { times: [0, 1], values: [1, 0] };
  const door = doorControl({ ...report, arrivalProbability, serviceProbability: 0.5, periods: 3 });
  expect(door.evaluate(0).value).toBe(0);
  expect(door.evaluate(Infinity).income).toEqual([0, 10, 5]);
});

test("bad input is refused", () => {
  const door = (change) => () => doorControl({ ...report, ...change }).solve();
  expect(door({ arrivalProbability: (t) => t / 10 })).toThrow(/in period 11 is 1.1/);
  expect(door({ reading: "print" })).toThrow(/Did you mean "printed"/);
  expect(door({ chairs: undefined })).toThrow(/chairs is missing/);
  expect(door({ chairs: 2.5 })).toThrow(/chairs is 2.5/);
  expect(door({ standingCost: 0, periods: 100_000 })).toThrow(/limit/);
  expect(() => doorControl(report).evaluate([1, 2])).toThrow(/each of the 3600 periods/);
});
