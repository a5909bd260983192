import fc from "fast-check";
import { expect, test } from "vitest";
import { planShifts } from "../../lib/index.js";
import { planShiftsForWeek } from "../../lib/staffing/shifts/shifts.js";

const planOf = (needs, { first = 480, step = 60, shrinkage = 0 } = {}) => ({
  shrinkage,
  intervals: needs.map((rostered, i) => ({
    start: first + step * i,
    end: first + step * (i + 1),
    rostered,
  })),
});
const working = (shifts, time) =>
  shifts
    .filter((s) => time >= s.start && time < s.end && !(time >= s.breakStart && time < s.breakEnd))
    .reduce((total, { people }) => total + people, 0);

/** The least hours, by trying each shift that covers the first hour still short. */
function bruteForce(needs, lengths) {
  const short = needs.findIndex((need) => need > 0);
  if (short < 0) return 0;
  return Math.min(
    ...lengths.map((length) => {
      const left = needs.map((need, i) => need - Number(i >= short && i < short + length));
      return length + bruteForce(left, lengths);
    }),
  );
}

test("no roster is cheaper", async () => {
  const needs = fc.array(fc.integer({ min: 1, max: 4 }), { minLength: 2, maxLength: 8 });
  const property = fc.asyncProperty(needs, async (hours) => {
    const roster = await planShifts(planOf(hours), { lengths: [180, 300] });
    expect([roster.paidHours, roster.gap]).toEqual([bruteForce(hours, [3, 5]), 0]);
    expect(roster.onShift).toEqual(hours.map((_, i) => working(roster.shifts, 480 + 60 * i)));
  });
  await fc.assert(property, { seed: 1, numRuns: 15 });
});

test("one long shift is preferred to two short ones, and shrinkage is taken off", async () => {
  const roster = await planShifts(planOf(Array(8).fill(10), { shrinkage: 0.3 }), {
    lengths: [240, 480],
  });
  expect(roster.shifts).toEqual([{ start: 480, end: 960, people: 10, paidHours: 80 }]);
  expect(roster.servers).toEqual(Array(8).fill(7));
});

test("breaks are unpaid, staggered and covered at every minute", async () => {
  const { shifts, paidHours } = await planShifts(planOf(Array(8).fill(4)), {
    lengths: [480],
    unpaidBreak: 30,
  });
  expect(paidHours).toBe(5 * 7.5);
  for (let time = 480; time < 960; time++) expect(working(shifts, time)).toBeGreaterThanOrEqual(4);
});

test("starts are kept to, or refused with the time that they leave bare", async () => {
  const plan = planOf([1, 2, 2, 2, 2, 1]);
  const starts = async (allowed) =>
    (await planShifts(plan, { lengths: [240], starts: allowed })).shifts.map((s) => [
      s.start,
      s.people,
    ]);
  expect(await starts([480, 720])).toEqual([
    [480, 2],
    [720, 2],
  ]);
  const early = await starts([{ start: 480, end: 600 }]);
  expect(Math.max(...early.map(([start]) => start))).toBe(600);
  await expect(starts([540])).rejects.toThrow(/working at 08:00/);
  await expect(planShifts(plan, { lengths: [8] })).rejects.toThrow(/lengths\[0\] is 8/);
});

test("a night shift covers the next morning, of the same plan or of the next", async () => {
  const rules = { lengths: [480], starts: [360, 840, 1320] };
  const night = (early) =>
    planOf([early, early, early, ...Array(9).fill(1)], { first: 0, step: 120 });
  expect((await planShifts(night(3), rules)).shifts.map(({ people }) => people)).toEqual([1, 1, 3]);
  const week = await planShiftsForWeek([night(2), night(5)], rules);
  expect(week.map(({ shifts }) => shifts[2].people)).toEqual([5, 2]);
});
