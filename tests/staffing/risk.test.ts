import { expect, test } from "vitest";
import {
  estimateDemand,
  evaluatePlan,
  missRisk,
  reliablePlan,
  staffingDays,
  timeVaryingPlan,
} from "../../lib/index.js";
import { runDays } from "../../lib/staffing/replay/run-days.js";
import { trialDays } from "../../lib/staffing/risk/trial-days.js";
import { dayLevel, dayMeets, serveDay } from "../../lib/staffing/replay/serve-day.js";
import { logOf, stamp } from "./logs.js";

const goal = { target: 0.8, within: 1 / 3 };
const intervals = [2, 5, 4, 1].map((arrivalRate, i) => ({
  start: 540 + 45 * i,
  end: 570 + 45 * i,
  arrivalRate,
}));
const day = { intervals, serviceRate: 1 / 6, variation: { days: 0.15, intervals: 0.05 } };

test("a day is served exactly as the simulator serves it", () => {
  const servers = [12, 30, 20, 5];
  for (const trial of trialDays(day, { seed: 1, days: 20 })) {
    const run = { days: 1, within: 1 / 3, seed: 1 };
    const [cells] = runDays(
      day,
      servers,
      { arrivals: { times: trial.times, serviceTimes: trial.serviceTimes }, shiftEnd: "finish" },
      run,
    );
    const { inTime } = serveDay(day, servers, trial, 1 / 3);
    expect([...inTime]).toEqual(cells.map((cell) => cell.inTime));
  }
});

test("with patience, and work carried past midnight, days average what the solver gives", () => {
  const steady = {
    intervals: [{ start: 0, end: 1440, arrivalRate: 0.2 }],
    serviceRate: 1 / 200,
    patienceRate: 1 / 5,
  };
  const { serviceLevels } = missRisk(steady, [46], goal, { seed: 1, days: 1000 });
  const mean = serviceLevels.reduce((a, b) => a + b) / 1000;
  expect(Math.abs(mean - evaluatePlan(steady, [46], { within: 1 / 3 }).serviceLevel)).toBeLessThan(
    0.01,
  );
});

test("a reliable plan meets the target on its share of fresh days", () => {
  const risk = ({ servers }) => missRisk(day, servers, goal, { seed: 2, days: 2000 });
  const usual = timeVaryingPlan(day, goal);
  const reliable = reliablePlan(day, goal, { shareOfDays: 0.9, seed: 1 });
  expect(risk(usual).missProbability).toBeGreaterThan(0.25);
  expect(Math.abs(risk(reliable).missProbability - 0.1)).toBeLessThan(0.035);
  reliable.servers.forEach((count, i) => expect(count).toBeGreaterThanOrEqual(usual.servers[i]));
  expect(() => reliablePlan(day, goal, { shareOfDays: 90, seed: 1 })).toThrow(/shareOfDays is 90/);
});

test("the variation that made a log is found again", () => {
  const made = {
    intervals: intervals.map((x) => ({ ...x, end: x.start + 45, arrivalRate: 10 })),
    serviceRate: 1,
    variation: { days: 0.1, intervals: 0.15 },
  };
  const rows = trialDays(made, { seed: 1, days: 400 }).flatMap(({ times }, d) =>
    [0, 1, 2, 3].map(
      (i) => `${stamp(d, 540 + 45 * i)},${times.filter((t) => Math.floor(t / 45) === i).length}`,
    ),
  );
  const log = logOf(`interval,calls\n${rows.join("\n")}`);
  const [{ variation }] = staffingDays(log, estimateDemand(log, { by: "all" }), { serviceTime: 1 });
  expect(Math.abs(variation.days - 0.1)).toBeLessThan(0.015);
  expect(Math.abs(variation.intervals - 0.15)).toBeLessThan(0.015);
});

test("stopping a day early never changes whether it meets the target", () => {
  const { servers } = timeVaryingPlan(day, goal);
  for (const trial of trialDays(day, { seed: 4, days: 20 })) {
    const level = dayLevel(day, servers, trial, goal.within);
    for (const target of [0.1, 0.5, level, level + 1e-9, 0.99])
      expect(dayMeets(day, servers, trial, { ...goal, target })).toBe(level >= target);
  }
});
