import { describe, expect, test } from "vitest";
import {
  estimateDemand,
  fitServiceTimes,
  holdOut,
  lognormal,
  replayPlan,
} from "../../lib/index.js";
import { arrivalsFile, logOf, stamp } from "./logs.js";

const office = (day, hour) =>
  day % 7 < 5 && hour >= 9 && hour < 17 && hour !== 13 ? hour / 10 : 0;
const poisson = logOf(arrivalsFile(28, office));

/** Counts from `count(day, k)` for intervals of `step` minutes from 09:00; undefined leaves the row out. */
function countsLog(days, intervals, step, count) {
  const rows = Array.from({ length: days * intervals }, (_, n) => [
    Math.floor(n / intervals),
    n % intervals,
  ])
    .filter(([day, k]) => count(day, k) !== undefined)
    .map(([day, k]) => `${stamp(day, 540 + k * step)},${count(day, k)}`);
  return logOf(`time,calls\n${rows.join("\n")}`);
}

describe("estimating demand", () => {
  test("each weekday gets its rates, and about 95% of the intervals cover the truth", () => {
    const { groups, notes } = estimateDemand(poisson, { interval: 15 });
    expect(groups.map(({ name, days }) => [name, days.length])).toEqual(
      ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday"].map((name) => [name, 4]),
    );
    expect(notes).toEqual([
      expect.stringContaining("Saturday or Sunday"),
      "Closed 13:00–14:00 and 17:00–09:00.",
    ]);
    const all = groups.flatMap(({ intervals }) => intervals);
    const covering = all.filter(
      ({ start, low, high }) =>
        low <= Math.floor(start / 60) / 10 && Math.floor(start / 60) / 10 <= high,
    );
    expect(all).toHaveLength(5 * 28);
    expect(covering.length / all.length).toBeGreaterThan(0.89);
  });

  test("the confidence interval is the exact Poisson one, to three digits", () => {
    const [first] = estimateDemand(countsLog(1, 2, 30, () => 20)).groups[0].intervals;
    // Half the χ² quantiles at 2.5% with 40 degrees of freedom and at 97.5% with 42.
    expect(first.low * 30).toBeCloseTo(12.22, 1);
    expect(first.high * 30).toBeCloseTo(30.89, 1);
  });

  test("a missing day, a missing interval and a short last interval do not lower the rate", () => {
    const log = countsLog(5, 7, 5, (day, k) =>
      day === 2 || (day === 0 && k === 1) ? undefined : 50,
    );
    const { groups, notes } = estimateDemand(log);
    expect(groups[0].name).toBe("Monday to Friday");
    expect(groups[0].intervals).toMatchObject([
      { start: 540, end: 570, arrivalRate: 10, counts: [null, 300, 300, 300] },
      { start: 570, end: 575, arrivalRate: 10 },
    ]);
    expect(notes[0]).toContain("2024-01-03");
    expect(() => estimateDemand(log, { interval: 12 })).toThrow(/file's own 5 minutes/);
  });

  test("a zero counts, whether it is written or left out of a sparse report", () => {
    for (const zero of [0, undefined]) {
      const log = countsLog(4, 8, 30, (day, k) => (k === 3 && day > 0 ? zero : 1));
      expect(estimateDemand(log).groups[0].intervals[3].arrivalRate).toBeCloseTo(1 / 120, 12);
    }
  });

  test("a holiday is left out aloud, unless all days are wanted", () => {
    const log = countsLog(5, 2, 30, (day) => (day === 3 ? 20 : 120));
    const rate = (options) => estimateDemand(log, options).groups[0].intervals[0].arrivalRate * 30;
    expect(estimateDemand(log).notes.join()).toMatch(/holiday.*2024-01-04/);
    expect([
      rate({}),
      rate({ allDays: true }),
      rate({ allDays: true, exclude: ["2024-01-01"] }),
    ]).toEqual([120, 100, 95]);
    expect(() => rate({ exclude: ["2023-01-01"] })).toThrow(/no day "2023-01-01"/);
  });

  test("the hours before a log starts are not quiet hours", () => {
    const demand = estimateDemand(
      logOf(arrivalsFile(3, (day, hour) => (day === 0 && hour < 12 ? 0 : office(day, hour)))),
    );
    expect(demand.notes[0]).toMatch(/starts at 12:0\d on 2024-01-01/);
    expect(demand.groups[0].intervals[0].counts[0]).toBeNull();
  });

  test("stated opening hours are kept, and what falls outside is counted", () => {
    const demand = estimateDemand(
      countsLog(2, 6, 10, () => 10),
      { open: { start: 550, end: 600 } },
    );
    expect(demand.groups[0].intervals.map(({ start, end }) => [start, end])).toEqual([
      [550, 570],
      [570, 600],
    ]);
    expect(demand.notes.at(-1)).toContain("20 arrivals outside");
  });
});

describe("testing the assumptions", () => {
  test("Poisson arrivals and exponential services pass", () => {
    const { poisson: tests, busyFactor } = estimateDemand(poisson);
    expect([tests.intervals, tests.days, tests.bunching].map((each) => each!.verdict)).toEqual(
      Array(3).fill("poisson"),
    );
    expect(busyFactor).toBe(1);
    const fit = fitServiceTimes(poisson)!;
    expect([fit.exponential.fits, fit.lognormal!.fits]).toEqual([true, false]);
    expect(Math.abs(fit.mean - 4)).toBeLessThan(16 / Math.sqrt(fit.count));
  });

  test("a rate that differs by day is measured, and lognormal services are recognised", () => {
    const service = lognormal({ mean: 4, standardDeviation: 3 });
    const log = logOf(
      arrivalsFile(28, (day, hour) => office(day, hour) * (day % 2 ? 1.2 : 0.8), service),
    );
    const { poisson: tests, busyFactor } = estimateDemand(log, { by: "workweek" });
    expect([tests.intervals, tests.days, tests.bunching].map((each) => each!.verdict)).toEqual([
      "overdispersed",
      "overdispersed",
      "poisson",
    ]);
    expect(tests.rateVariation).toBeCloseTo(0.2, 1);
    expect(busyFactor).toBeCloseTo(1 + 1.3 * tests.rateVariation, 1);
    const fit = fitServiceTimes(log)!;
    expect([fit.exponential.fits, fit.lognormal!.fits]).toEqual([false, true]);
  });

  test("people who come in pairs are bunched, appointments are too steady, and one day says nothing", () => {
    const [header, ...rows] = arrivalsFile(2, office).split("\n");
    expect(
      estimateDemand(logOf([header, ...rows, ...rows].join("\n"))).poisson.bunching!.verdict,
    ).toBe("overdispersed");
    expect(estimateDemand(countsLog(5, 8, 30, () => 6)).poisson.intervals!.verdict).toBe(
      "underdispersed",
    );
    expect(estimateDemand(countsLog(1, 8, 30, () => 6)).poisson.intervals).toBeUndefined();
  });
});

describe("replaying", () => {
  test("the days kept back are the last, and leave no trace in the earlier estimate", () => {
    const { earlier, heldOut } = holdOut(
      estimateDemand(countsLog(4, 2, 30, (day) => (day === 3 ? 90 : 60))),
    );
    expect(heldOut.map((days) => days.map(({ label }) => label))).toEqual([["2024-01-04"]]);
    expect(earlier.groups[0].intervals[0].arrivalRate).toBe(2);
  });

  test("a small day goes as it would on paper, in any order of rows", () => {
    // Minute and seconds of service. With one server the second waits 4 minutes. The third runs past the
    // half hour, so unless two are on duty then, the fourth waits until 09:35.
    const calls = [
      [540.1, 300],
      [541.1, 60],
      [565, 600],
      [571, 60],
      [590, 60],
    ];
    const rows = [
      `${stamp(0, 545.3)},60`,
      `${stamp(0, 575)},60`,
      ...calls.map(([minute, seconds]) => `${stamp(1, minute)},${seconds}`),
    ];
    const [forwards, backwards] = [rows, rows.toReversed()].map((lines) => {
      const log = logOf(`start,duration_s\n${lines.join("\n")}`);
      const { earlier, heldOut } = holdOut(estimateDemand(log));
      const day = { intervals: earlier.groups[0].intervals, serviceRate: 1 };
      return [
        [1, 1],
        [2, 1],
        [2, 2],
      ].map((servers) => replayPlan(log, day, servers, { days: heldOut[0], within: 2, seed: 1 }));
    });
    expect(forwards.map(({ serviceLevel }) => serviceLevel)).toEqual([3 / 5, 4 / 5, 1]);
    expect(forwards[1].intervals).toEqual([
      { arrivals: 3, serviceLevel: 1 },
      { arrivals: 2, serviceLevel: 0.5 },
    ]);
    expect(backwards).toEqual(forwards);
  });
});
