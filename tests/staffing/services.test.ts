import { expect, test } from "vitest";
import {
  erlangPlan,
  erlangStaff,
  estimateDemand,
  evaluatePlan,
  holdOut,
  lognormal,
  readArrivals,
  replayPlan,
  simulatePlan,
  staffingDays,
  timeVaryingPlan,
} from "../../lib/index.js";
import { offeredLoad } from "../../lib/staffing/plans/offered-load.js";
import { arrivalsFile, logOf, stamp } from "./logs.js";

const goal = { target: 0.8, within: 1 / 3 };
const halfHours = (rates) =>
  rates.map((arrivalRate, i) => ({ start: 540 + 30 * i, end: 570 + 30 * i, arrivalRate }));
const daysOf = (log, options = {}) => staffingDays(log, estimateDemand(log), options);

test("the offered load of equal services is the arrivals of the last service time", () => {
  const services = [40, 10].map((mean) => ({ mean, times: [1] }));
  const load = offeredLoad({ intervals: halfHours([2, 3]), serviceRate: 1, services });
  const expected = { 540: 0, 555: 30, 575: 60 + 15, 590: 40 + 30, 605: 10 + 15 };
  for (const [minute, present] of Object.entries(expected))
    expect(load(Number(minute)).present).toBeCloseTo(present, 9);
  expect(load(540).ahead - load(700).ahead).toBeCloseTo(60 * 40 + 90 * 10, 7);
});

test("one exponential mean, given for each interval, is the plain model", () => {
  const day = { intervals: halfHours([0.5, 3, 0, 0.4]), serviceRate: 1 / 12, patienceRate: 0.2 };
  const services = day.intervals.map(() => ({ mean: 12 }));
  const [plain, listed] = [day, { ...day, services }].map((each) => timeVaryingPlan(each, goal));
  expect(listed.servers).toEqual(plain.servers);
  expect(listed.serviceLevel).toBeCloseTo(plain.serviceLevel, 5);
});

test.each([
  ["means that change", [2, 2, 8, 8].map((mean) => ({ mean }))],
  ["equal services", [12, 12, 12, 12].map((mean) => ({ mean, times: [1] }))],
  ["a long tail", [6, 6, 6, 6].map((mean) => ({ mean, times: [1, 1, 1, 1, 2, 2, 3, 30] }))],
])("with %s, the simulator finds the promised service to within 0.03", (_, services) => {
  const day = { intervals: halfHours([2, 2, 2, 2]), serviceRate: 0.2, services };
  const plan = timeVaryingPlan(day, goal);
  const { intervals } = simulatePlan(day, plan.servers, { within: 1 / 3, days: 2000, seed: 1 });
  plan.intervals.forEach(({ serviceLevel }, i) =>
    expect(Math.abs(intervals[i].mean - serviceLevel)).toBeLessThan(0.03),
  );
});

test("after a sharp fall in the mean, where the solver is hopeful, the plan still meets its target", () => {
  const services = [8, 8, 2, 2].map((mean) => ({ mean }));
  const day = { intervals: halfHours([2, 2, 2, 2]), serviceRate: 0.2, services };
  const { servers } = timeVaryingPlan(day, goal);
  const { intervals } = simulatePlan(day, servers, { within: 1 / 3, days: 2000, seed: 1 });
  for (const { mean } of intervals) expect(mean).toBeGreaterThan(0.8);
});

test("each interval of a report keeps its own mean, unless one is given", () => {
  const rows = [0, 1, 2].flatMap((d) =>
    [2, 2, 8, 8].map((m, i) => `${stamp(d, 540 + 30 * i)},60,${m}`),
  );
  const log = logOf(`interval,offered,AHT (min)\n${rows.join("\n")}`);
  const [day] = daysOf(log);
  expect(day.services.map(({ mean }) => mean)).toEqual([2, 2, 8, 8]);
  expect(erlangPlan(day, goal).servers[3]).toBe(
    erlangStaff({ ...goal, arrivalRate: 2, serviceRate: 1 / 8 }).servers,
  );
  const [averaged] = daysOf(log, { serviceTime: 5 });
  expect(averaged.services).toBeUndefined();
  const { servers } = timeVaryingPlan(averaged, goal);
  expect(evaluatePlan(day, servers, { within: 1 / 3 }).intervals[3].serviceLevel).toBeLessThan(0.2);
});

test("the file's own times are used only if they are not exponential", () => {
  const rate = (_, hour) => (hour === 9 || hour === 10 ? 8 : 0);
  expect(daysOf(logOf(arrivalsFile(5, rate)))[0].services).toBeUndefined();
  const log = logOf(arrivalsFile(5, rate, lognormal({ mean: 4, standardDeviation: 2 })));
  const [{ services, serviceRate }] = daysOf(log);
  const { mean, variation, times } = services[0];
  expect(mean).toBeCloseTo(1 / serviceRate, 9);
  expect(times.reduce((a, b) => a + b) / times.length).toBeCloseTo(mean, 9);
  expect(variation).toBeCloseTo(0.5, 1);
});

test("on the bike trips' held-out days the plan meets its target, and beats a dearer Erlang plan", () => {
  const log = readArrivals("data/inputs/bike-trips.csv");
  const { earlier, heldOut } = holdOut(estimateDemand(log, { by: "workweek" }));
  const [day] = staffingDays(log, earlier);
  const replayed = ({ servers }) =>
    replayPlan(log, day, servers, { days: heldOut[0], within: 1 / 3, seed: 1 }).serviceLevel;
  const [plan, erlang] = [timeVaryingPlan(day, goal), erlangPlan(day, { ...goal, target: 0.9 })];
  expect(replayed(plan)).toBeGreaterThan(Math.max(0.8, replayed(erlang)));
  expect(plan.serverHours).toBeLessThan(erlang.serverHours);
});

test("services that do not fit the day are refused", () => {
  const day = { intervals: halfHours([1, 1]), serviceRate: 1 };
  const plan = (services) => () => timeVaryingPlan({ ...day, services }, goal);
  expect(plan([{ mean: 1 }])).toThrow(/one entry for each of the 2/);
  expect(plan([{ mean: 1 }, { mean: 0 }])).toThrow(/services\[1\].mean is 0/);
  expect(plan([{ mean: 1 }, { mean: 1, times: [] }])).toThrow(/services\[1\].times/);
});
