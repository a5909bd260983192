import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { LimitError } from "../../lib/support/limit-error.js";
import { pointMass } from "../../lib/chains/time-varying/window.js";
import {
  erlangPlan,
  erlangStaff,
  evaluatePlan,
  mmc,
  simulatePlan,
  timeVaryingPlan,
  timeVaryingQueue,
} from "../../lib/index.js";
import { chanceInTime } from "../../lib/staffing/plans/in-time.js";
import { averageLaw, lawAfter } from "../../lib/staffing/plans/interval-law.js";
import { chebyshevStep } from "../../lib/staffing/plans/chebyshev-step.js";

const intervalsOf = (rates, length, opening = 0) =>
  rates.map((arrivalRate, i) => ({
    start: opening + i * length,
    end: opening + (i + 1) * length,
    arrivalRate,
  }));
const rush = { intervals: intervalsOf([0.5, 3, 2, 0.4, 0.6], 30, 480), serviceRate: 1 / 12 };

describe("Erlang staffing", () => {
  // The cases are from the tests of pyworkforce.
  const calls = { arrivalRate: 100 / 30, serviceRate: 1 / 3, target: 0.8, within: 0.33 };

  test("Erlang C with an occupancy cap and shrinkage", () => {
    const staff = erlangStaff({ ...calls, maxOccupancy: 0.85, shrinkage: 0.3 });
    expect([staff.servers, staff.rostered]).toEqual([14, 20]);
    expect(staff.serviceLevel).toBeCloseTo(0.888, 3);
    expect(staff.occupancy).toBeCloseTo(0.714, 3);
    expect(staff.waitProbability).toBeCloseTo(0.174, 3);
    expect(erlangStaff({ ...calls, maxOccupancy: 0.7, shrinkage: 0.3 })).toMatchObject({
      servers: 15,
      rostered: 22,
    });
  });

  test("Erlang A", () => {
    const staff = erlangStaff({ ...calls, patienceRate: 1 / 5, target: 0.9 });
    expect(staff.servers).toBe(14);
    expect(staff.waitProbability).toBeCloseTo(0.14526, 5);
    expect(staff.abandonProbability).toBeCloseTo(0.013984, 5);
    expect(staff.occupancy).toBeCloseTo(0.704297, 5);
  });

  test("impatient customers may be met with fewer servers than erlangs", () => {
    const rates = { arrivalRate: 100, serviceRate: 0.25, patienceRate: 0.5 };
    const { servers } = erlangStaff({ ...rates, target: 0.7, within: 0.5 });
    expect(servers).toBeLessThan(400);
    expect(mmc({ ...rates, servers: servers - 1 }).serviceLevel(0.5)).toBeLessThan(0.7);
  });

  test("bad goals and days are refused by name", () => {
    expect(() => erlangStaff({ ...calls, target: 80 })).toThrow(/target is 80/);
    expect(() => erlangStaff({ ...calls, shrinkage: 1 })).toThrow(/shrinkage is 1/);
    expect(() => erlangStaff({ ...calls, arrivalRate: 1e6 })).toThrow(/limit is 5,000/);
    expect(() => erlangStaff({ ...calls, arrivalRate: 1e6 })).toThrow(LimitError);
    expect(() => timeVaryingPlan(rush, { target: 0.8, withn: 1 })).toThrow(/Did you mean "within"/);
    expect(() => evaluatePlan(rush, [1, 2], { within: 1 })).toThrow(/each of the 5 intervals/);
    const overlapping = { ...rush, intervals: [...rush.intervals, rush.intervals[0]] };
    expect(() => erlangPlan(overlapping, { target: 0.8, within: 1 })).toThrow(/intervals\[5\]/);
    const flat = { intervals: intervalsOf([1], 1440), serviceRate: 0.5 };
    expect(() => evaluatePlan(flat, [2], { within: 1 })).toThrow(/grows from day to day/);
  });
});

describe("the law through an interval", () => {
  const gap = (window, law) => {
    const size = Math.max(window.first + window.mass.length, law.probabilities.length);
    return Array.from({ length: size }, (_, n) =>
      Math.abs((window.mass[n - window.first] ?? 0) - law.at(n)),
    ).reduce((a, b) => a + b);
  };

  test("Chebyshev steps agree with timeVaryingQueue, whether the queue fills, drains or hovers", () => {
    const cases = fc.record({
      servers: fc.integer({ min: 20, max: 300 }),
      load: fc.integer({ min: 0, max: 130 }),
      patienceRate: fc.constantFrom(0, 0.1, 1),
      from: fc.integer({ min: 0, max: 500 }),
    });
    fc.assert(
      fc.property(cases, ({ servers, load, patienceRate, from }) => {
        const rates = {
          arrivalRate: (servers * load) / 400,
          serviceRate: 0.25,
          patienceRate,
          servers,
        };
        const [exact] = timeVaryingQueue(rates).solve([20], { from });
        expect(gap(lawAfter(pointMass(from), rates, 20, 1e-6), exact)).toBeLessThan(2e-6);
      }),
      { seed: 1, numRuns: 15 },
    );
  });

  test("one Chebyshev step serves near a balance, and is refused when the law travels far", () => {
    const rates = { arrivalRate: 60, serviceRate: 0.25, patienceRate: 0, servers: 250 };
    expect(chebyshevStep(pointMass(245), rates, 30, 1e-6)).toBeDefined();
    expect(chebyshevStep(pointMass(3000), { ...rates, arrivalRate: 10 }, 30, 1e-6)).toBeUndefined();
  });

  test("with servers to spare, the averaged law has the mean of m′ = λ − μm", () => {
    const rates = { arrivalRate: 5, serviceRate: 0.1, patienceRate: 0, servers: 500 };
    const { first, mass } = averageLaw(
      pointMass(90),
      lawAfter(pointMass(90), rates, 30, 1e-8),
      rates,
      30,
    );
    expect(mass.reduce((sum, p, i) => sum + p * (first + i), 0)).toBeCloseTo(
      50 + (40 * (1 - Math.exp(-3))) / 3,
      5,
    );
  });
});

test("a change of shift during the wait hastens or delays service", () => {
  const shifts = (...servers) => servers.map((count) => ({ servers: count, duration: 1 }));
  const service = { serviceRate: 0.5 };
  expect(chanceInTime(pointMass(2), shifts(2, 3), service)).toBe(1);
  expect(chanceInTime(pointMass(2), shifts(2, 3), { ...service, patienceRate: 1 })).toBeCloseTo(
    0.5 + 0.5 * Math.exp(-2),
    7,
  );
  // Either of two finishes in the first minute, or else the one left finishes two in the second.
  const twoInAMinute = 1 - 1.5 * Math.exp(-0.5);
  expect(chanceInTime(pointMass(2), shifts(2, 1), service)).toBeCloseTo(
    1 - Math.exp(-1) * (1 - twoInAMinute),
    7,
  );
});

describe("evaluating a plan", () => {
  test.each([0, 0.2])(
    "a day that never changes is in steady state (patience rate %d)",
    (patienceRate) => {
      const day = { intervals: intervalsOf([2, 2, 2], 480), serviceRate: 0.25, patienceRate };
      const steady = mmc({ arrivalRate: 2, serviceRate: 0.25, patienceRate, servers: 9 });
      const plan = evaluatePlan(day, [9, 9, 9], { within: 3 });
      expect(plan.serviceLevel).toBeCloseTo(steady.serviceLevel(3), 5);
      expect(plan.abandonProbability).toBeCloseTo(steady.abandonProbability(), 5);
      expect(plan.intervals[1].occupancy).toBeCloseTo(steady.utilisation(), 5);
      expect(plan.serverHours).toBe(216);
    },
  );

  test("it agrees with a fine sum over timeVaryingQueue's laws, when waits span a fall in staff", () => {
    const [servers, within] = [[9, 36, 20, 6, 10], 4];
    const table = (values) => ({ times: [0, 30, 60, 90, 120], values });
    const times = Array.from({ length: 600 }, (_, k) => 60 + (k + 0.5) / 20);
    const laws = timeVaryingQueue({
      arrivalRate: table([0.5, 3, 2, 0.4, 0.6]),
      servers: table(servers),
      serviceRate: 1 / 12,
    }).solve(times);
    const chances = laws.map((law, k) => {
      const left = Math.min(within, 90 - times[k]);
      const shifts = [
        { servers: 20, duration: left },
        { servers: 6, duration: within - left },
      ];
      return chanceInTime({ first: 0, mass: Float64Array.from(law.probabilities) }, shifts, rush);
    });
    expect(evaluatePlan(rush, servers, { within }).intervals[2].serviceLevel).toBeCloseTo(
      chances.reduce((a, b) => a + b) / 600,
      5,
    );
  });

  const split = [...intervalsOf([1, 2], 20, 540), ...intervalsOf([2, 0.5], 20, 590)];
  test.each([
    ["a rush", rush, [8, 30, 22, 7, 9], 2],
    [
      "a short closure, with impatience",
      { intervals: split, serviceRate: 0.1, patienceRate: 0.2 },
      [8, 14, 20, 6],
      5,
    ],
    ["a wait longer than an interval", { intervals: split, serviceRate: 0.1 }, [3, 9, 4, 7], 45],
    [
      "a queue carried past midnight",
      { intervals: intervalsOf([0.02, 0.05, 0.1], 480), serviceRate: 1 / 60 },
      [3, 5, 5],
      20,
    ],
  ])("simulation agrees: %s", (_, day, servers, within) => {
    const exact = evaluatePlan(day, servers, { within });
    const simulated = simulatePlan(day, servers, { within, days: 3000, seed: 1 });
    const pairs = [
      [simulated.serviceLevel, exact],
      ...simulated.intervals.map((each, i) => [each, exact.intervals[i]]),
    ];
    for (const [{ mean, standardError }, { serviceLevel }] of pairs) {
      expect(standardError).toBeLessThan(0.01);
      expect(Math.abs(mean - serviceLevel)).toBeLessThan(4 * standardError);
    }
  });
});

describe("the time-varying plan", () => {
  test("it meets a target that the Erlang plan misses after a rush", () => {
    const goal = { target: 0.8, within: 1 / 3 };
    const [usual, plan] = [erlangPlan(rush, goal), timeVaryingPlan(rush, goal)];
    expect(usual.intervals[3].serviceLevel).toBeLessThan(0.5);
    expect(plan.intervals[3].serviceLevel).toBeGreaterThanOrEqual(0.8);
    expect(plan.servers[1]).toBeLessThan(usual.servers[1]);
  });

  test("on any day it meets the goal everywhere, and no server can be spared", () => {
    const cases = fc.record({
      loads: fc.array(fc.integer({ min: 0, max: 25 }), { minLength: 1, maxLength: 6 }),
      allDay: fc.boolean(),
      serviceTime: fc.constantFrom(5, 30, 240),
      patienceRate: fc.constantFrom(0, 0.01, 0.5),
      target: fc.constantFrom(0.5, 0.8, 0.99),
      within: fc.constantFrom(0, 1, 50),
      maxOccupancy: fc.constantFrom(1, 0.7),
    });
    fc.assert(
      fc.property(cases, ({ loads, allDay, serviceTime, patienceRate, ...goal }) => {
        const intervals = intervalsOf(
          loads.map((load) => load / serviceTime),
          allDay ? 1440 / loads.length : 30,
        );
        const day = { intervals, serviceRate: 1 / serviceTime, patienceRate };
        const meets = (servers) => {
          const capacity = servers.reduce((a, b) => a + b);
          if (allDay && patienceRate === 0 && capacity <= loads.reduce((a, b) => a + b))
            return false;
          const rows = evaluatePlan(day, servers, { within: goal.within }).intervals;
          return rows.every(
            (row) => row.serviceLevel >= goal.target && row.occupancy <= goal.maxOccupancy,
          );
        };
        const { servers } = timeVaryingPlan(day, goal);
        expect(meets(servers)).toBe(true);
        servers.forEach((count, i) =>
          expect(count > 1 && meets(servers.with(i, count - 1))).toBe(false),
        );
      }),
      { seed: 1, numRuns: 20 },
    );
  }, 60_000);
});
