import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { exponential } from "../../lib/random/continuous.js";
import { numpyStream } from "../../lib/random/numpy-stream.js";
import { dPolicy } from "../../lib/simulation/recursions/d-policy.js";
import { estimate } from "../../lib/simulation/estimate.js";
import { lengthsAtArrivals } from "../../lib/simulation/recursions/lengths-at-arrivals.js";
import { waitingTimes } from "../../lib/simulation/recursions/waiting-times.js";

const mean = (values) => values.reduce((total, x) => total + Number(x), 0) / values.length;
const draw = (rate, length, stream) =>
  Array.from({ length }, () => exponential({ rate }).sample(stream));

/** Whole numbers, so that ties are frequent and the arithmetic exact. Frozen, so a write throws. */
const samples = fc.array(fc.tuple(fc.nat(5), fc.nat(5)), { maxLength: 30 }).map((jobs) => ({
  gaps: Object.freeze(jobs.map(([gap]) => gap)),
  work: Object.freeze(jobs.map(([, work]) => work)),
}));

describe("the same samples in NumPy, seed 3", () => {
  test.each([
    [undefined, 11.253377107581652, 1, 0],
    ["wait", 2.2879655428725245, 0.8967, 0.0932367907639744],
    ["sojourn", 1.4189292990435283, 0.9384, 0.1594212521625562],
    ["partial", 1.8493684310960183, 1, 0.11451226361914835],
  ])("blocking rule %s", (rule, wait, accepted, lost) => {
    const stream = numpyStream(3);
    const gaps = draw(1, 10_000, stream);
    const work = draw(1.1, 10_000, stream).with(0, 0);
    const run = waitingTimes({ gaps, work }, rule && { rule, threshold: 5 });
    expect(mean(run.waits)).toBeCloseTo(wait, 10);
    expect(mean(run.accepted)).toBe(accepted);
    expect(mean(work) - mean(run.acceptedWork)).toBeCloseTo(lost, 10);
  });

  test("blocking on length", () => {
    const stream = numpyStream(3);
    const gaps = [0, ...draw(1, 10_000, stream)];
    const found = lengthsAtArrivals(
      { gaps, work: draw(1.2, 10_001, stream).with(0, 0) },
      { capacity: 5 },
    );
    const counts = [0, 1, 2, 3, 4, 5].map((n) => found.filter((x) => x === n).length);
    expect(counts).toEqual([2426, 2039, 1756, 1494, 1230, 1056]);
  });
});

test("the lengths are those that the waits imply", () => {
  const property = fc.property(samples, (jobs) => {
    let now = 0;
    const arrivals = jobs.gaps.map((gap) => (now += gap));
    const departures = waitingTimes(jobs).waits.map((wait, k) => arrivals[k] + wait + jobs.work[k]);
    const present = arrivals.map(
      (time, k) => departures.slice(0, k).filter((d) => d > time).length,
    );
    expect(lengthsAtArrivals(jobs)).toEqual(present);
  });
  fc.assert(property, { seed: 1 });
});

describe("the D-policy", () => {
  test("the usual trigger counts the newcomer's work, and the other waits one arrival more", () => {
    const jobs = { gaps: [1, 1, 1, 9], work: [2, 2, 2, 2] };
    const switchOn = (trigger) =>
      dPolicy(jobs, { threshold: 3, trigger })
        .path()
        .find(({ on }) => on);
    expect(switchOn(undefined)).toEqual({ time: 2, work: 4, on: true });
    expect(switchOn("found")).toEqual({ time: 3, work: 6, on: true });
    expect(dPolicy(jobs, { threshold: 3 })).toMatchObject({
      duration: 12,
      workArea: 18,
      switchOns: 1,
    });
  });

  test("the area is that under the path, and threshold 0 is the plain queue", () => {
    const property = fc.property(samples, fc.nat(8), (jobs, threshold) => {
      const run = dPolicy(jobs, { threshold });
      const path = run.path();
      const strips = path
        .slice(1)
        .map((b, i) => ((b.time - path[i].time) * (b.work + path[i].work)) / 2);
      expect(run.workArea).toBe(strips.reduce((a, b) => a + b, 0));
      const end = dPolicy(jobs, { threshold: 0 }).path().at(-2);
      expect(end?.work).toBe(waitingTimes(jobs).waits.at(-1));
    });
    fc.assert(property, { seed: 1 });
  });

  test("with constant service the cost is that of switching on at the Nth job", () => {
    const stream = numpyStream(1);
    const costs = Array.from({ length: 20 }, () => {
      const jobs = { gaps: draw(1, 10_000, stream), work: new Array(10_000).fill(0.5) };
      const { workArea, switchOns, duration } = dPolicy(jobs, { threshold: 1.75 });
      return (workArea + 10 * switchOns) / duration;
    });
    const { mean, standardError } = estimate(costs);
    const exact = 0.25 / (2 * 0.5) + (3 * 0.5) / 2 + (10 * 0.5) / 4;
    expect(Math.abs(mean - exact)).toBeLessThan(4 * standardError);
  });
});

test("bad samples and options are refused by name", () => {
  const jobs = { gaps: [1, 2], work: [1, 1] };
  expect(() => waitingTimes({ ...jobs, work: [1, -1] })).toThrow("work[1] is -1");
  expect(() => waitingTimes({ ...jobs, work: [1] })).toThrow("gaps has 2 entries and work has 1");
  expect(() => waitingTimes(jobs, { rule: "sojurn", threshold: 1 })).toThrow('mean "sojourn"');
  expect(() => lengthsAtArrivals(jobs, { capacity: 1.5 })).toThrow("capacity is 1.5");
  expect(() => dPolicy(jobs, { threshold: -1 })).toThrow("threshold is -1");
});
