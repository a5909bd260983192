import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ctmc, Distribution, mmc, timeVaryingQueue } from "../../lib/index.js";

const daily = (t) => 1 + 0.5 * Math.sin((2 * Math.PI * t) / 720);

/** The sum of |difference| between a law and a function of the state. */
function gap(law, exact) {
  let total = 0;
  for (let n = 0; n < law.states.length + 200; n++) total += Math.abs(law.at(n) - exact(n));
  return total;
}

function poisson(mean) {
  const logs = [-mean];
  return (n) => {
    while (logs.length <= n) logs.push(logs.at(-1)! + Math.log(mean / logs.length));
    return Math.exp(logs[n]);
  };
}

function birthDeath({ arrivalRate, serviceRate, servers, patienceRate, capacity }) {
  const rows = Array.from({ length: capacity + 1 }, (_, n) => {
    const row = new Array(capacity + 1).fill(0);
    const up = n < capacity ? arrivalRate : 0;
    const down = Math.min(n, servers) * serviceRate + Math.max(0, n - servers) * patienceRate;
    if (n < capacity) row[n + 1] = up;
    if (n > 0) row[n - 1] = down;
    row[n] = -up - down;
    return row;
  });
  return ctmc(rows);
}

describe("smooth rates", () => {
  // From SciPy's DOP853 at a tolerance of 1e-11.
  test.each([
    [3, [9.025214522745518, 63.307027308541436, 4.340638044750152], [18, 95, 9]],
    [4, [4.512440723697084, 7.863838941851872, 2.900355972990537], [9, 18, 6]],
    [5, [3.4822246930828746, 3.690148497927553, 2.5838360966470173], [6, 7, 5]],
  ])("a sinusoid with %i servers", (servers, means, quantiles) => {
    const queue = timeVaryingQueue({ arrivalRate: daily, serviceRate: 0.4, servers });
    const laws = queue.solve([60, 300, 720]);
    laws.forEach((law, i) => expect(Math.abs(law.mean() / means[i] - 1)).toBeLessThan(1e-8));
    expect(laws.map((law) => law.quantile(0.9))).toEqual(quantiles);
  });

  test("decaying arrivals, with times out of order and repeated", () => {
    const arrivalRate = (t) => 10 * Math.exp(-t);
    const laws = timeVaryingQueue({ arrivalRate, serviceRate: 2.5, servers: 3 }).solve([
      5, 0, 1, 5,
    ]);
    const means = [0.045234473176639776, 0, 2.2839488000618995, 0.045234473176639776];
    laws.forEach((law, i) => expect(law.mean()).toBeCloseTo(means[i], 8));
  });

  test.each([1e-3, 1e-6, 1e-8, 1e-11])("the estimate covers the true error at %f", (tolerance) => {
    // With unlimited servers the law is Poisson, and its mean solves m′ = λ(t) − m.
    const arrivalRate = (t) => 20 + 20 * Math.sin(t);
    const mean = (t) => 20 + 10 * (Math.sin(t) - Math.cos(t)) - 10 * Math.exp(-t);
    const times = [0.3, 2, 7.7, 20];
    const queue = timeVaryingQueue({ arrivalRate, serviceRate: 1, servers: Infinity, tolerance });
    const laws = queue.solve(times);
    expect(laws.errorEstimate).toBeLessThanOrEqual(tolerance);
    laws.forEach((law, i) => {
      expect(gap(law, poisson(mean(times[i])))).toBeLessThan(laws.errorEstimate + 1e-13);
    });
  });

  test("service and patience that vary alike make every customer independent", () => {
    const rate = (t) => 1 / (1 + t);
    const queue = timeVaryingQueue({
      arrivalRate: 30,
      serviceRate: rate,
      patienceRate: rate,
      servers: 50,
    });
    expect(gap(queue.solve([9])[0], poisson((30 * (9 + 81 / 2)) / 10))).toBeLessThan(1e-8);
  });

  test("rates that all scale together only change the clock, with a capacity too", () => {
    const speed = (t) => 1 + Math.cos(3 * t);
    const fixed = { arrivalRate: 7, serviceRate: 2, patienceRate: 0.5, servers: 2, capacity: 6 };
    const [law] = timeVaryingQueue({
      ...fixed,
      arrivalRate: (t) => 7 * speed(t),
      serviceRate: (t) => 2 * speed(t),
      patienceRate: (t) => 0.5 * speed(t),
    }).solve([1.5], { from: 6 });
    const exact = birthDeath(fixed).transient(1.5 + Math.sin(4.5) / 3, 6);
    expect(gap(law, (n) => exact.at(n))).toBeLessThan(1e-8);
  });
});

describe("jumps, kinks and bursts", () => {
  // With no server, the number present is Poisson with mean ∫λ.
  const count = (arrivalRate, time, more = {}) =>
    timeVaryingQueue({ arrivalRate, serviceRate: 1, servers: 0, ...more }).solve([time])[0];

  test.each([
    ["a kink", (t) => Math.abs(Math.sin(t)), 3 * Math.PI, 6],
    ["an infinite slope", Math.sqrt, 9, 18],
    ["a steep ramp", (t) => t, 40, 800],
    ["a staircase", Math.floor, 10.5, 50],
    ["a narrow bell", (t) => 100 * Math.exp(-(((t - 77.7) / 0.01) ** 2)), 500, Math.sqrt(Math.PI)],
    ["a small jump on a slope", (t) => t + (t > 2.345 ? 1e-6 : 0), 5, 12.5 + 2.655e-6],
    ["nothing", () => 0, 5, 0],
  ])("%s", (_, rate, time, mean) => {
    const exact = mean === 0 ? (n) => Number(n === 0) : poisson(mean);
    expect(gap(count(rate, time), exact)).toBeLessThan(1e-8);
  });

  test("a burst as short as the resolution is found wherever it hides", () => {
    const property = fc.property(fc.double({ min: 0, max: 999, noNaN: true }), (start) => {
      const rate = (t) => (t >= start && t < start + 0.01 ? 500 : 0.001);
      expect(count(rate, 1000).mean()).toBeCloseTo(6 - 0.00001, 7);
    });
    fc.assert(property, { seed: 1, numRuns: 25 });
  });

  test("a shorter one needs a finer resolution, breakpoints or a table", () => {
    const [start, end] = [400.001, 400.002];
    const rate = (t) => (t >= start && t < end ? 3000 : 0);
    expect(count(rate, 1000, { resolution: 0.001 }).mean()).toBeCloseTo(3, 7);
    expect(count(rate, 1000, { breakpoints: [start, end] }).mean()).toBeCloseTo(3, 7);
    expect(count({ times: [0, start, end], values: [0, 3000, 0] }, 1000).mean()).toBeCloseTo(3, 7);
  });

  test("a table changes exactly on time, and one that ends in zero does not restart early", () => {
    const morning = { times: [0, 7], values: [0.09, 0.3] };
    expect(count(morning, 8).mean() - count(morning, 7).mean()).toBeCloseTo(0.3, 8);
    const onOff = { times: [0, 1], values: [10, 0], period: 2 };
    const means = [1, 2, 3, 4].map((time) => count(onOff, time).mean());
    means.forEach((mean, i) => expect(mean).toBeCloseTo([10, 10, 20, 20][i], 7));
  });

  test("tables, the same steps as functions, and a chain for each step all agree", () => {
    const rate = fc.integer({ min: 0, max: 30 }).map((x) => x / 5);
    const step = fc.record({
      arrivalRate: rate,
      serviceRate: rate,
      patienceRate: rate,
      servers: fc.nat(4),
    });
    const steps = fc.array(step, { minLength: 1, maxLength: 4 });
    const property = fc.property(steps, fc.nat(12), (parts, capacity) => {
      const times = parts.map((_, i) => 0.7 * i);
      const names = ["arrivalRate", "serviceRate", "patienceRate", "servers"];
      let exact = new Distribution([capacity], [1]);
      for (const part of parts) exact = birthDeath({ ...part, capacity }).transient(0.7, exact);
      for (const form of [
        (name) => ({ times, values: parts.map((part) => part[name]) }),
        (name) => (t) => parts[times.findLastIndex((time) => time <= t)][name],
      ]) {
        const rates: any = Object.fromEntries(names.map((name) => [name, form(name)]));
        const queue = timeVaryingQueue({ ...rates, capacity, resolution: 0.01 });
        const [law] = queue.solve([0.7 * parts.length], { from: capacity });
        expect(gap(law, (n) => exact.at(n))).toBeLessThan(1e-8);
      }
    });
    fc.assert(property, { seed: 2, numRuns: 60 });
  });
});

describe("starts and long horizons", () => {
  test("restarting from a law changes nothing", () => {
    const queue = timeVaryingQueue({ arrivalRate: daily, serviceRate: 0.4, servers: 3 });
    const [middle, end] = queue.solve([100, 200]);
    const [again] = queue.solve([200], { from: middle, startTime: 100 });
    expect(gap(again, (n) => end.at(n))).toBeLessThan(2e-8);
    expect(queue.solve([])).toHaveLength(0);
    expect(queue.solve([0], { from: 4 })[0].at(4)).toBe(1);
  });

  test.each([
    { arrivalRate: 0.9, serviceRate: 1, servers: 1 },
    { arrivalRate: 90, serviceRate: 1, servers: 80, patienceRate: 0.3 },
    { arrivalRate: 5, serviceRate: 1, servers: 2, capacity: 30 },
  ])("constant rates reach the stationary law at time 1e12: %o", (options) => {
    const exact = mmc(options).stationary();
    const [law] = timeVaryingQueue(options).solve([1e12]);
    expect(gap(law, (n) => exact.at(n))).toBeLessThan(1e-8);
  });
});

describe("the periodic steady state", () => {
  test.each([1, 0.002])("is Poisson with unlimited servers of rate %f", (mu) => {
    const arrivalRate = (t) => 10 * mu * (1 + Math.sin(t));
    const mean = (t) => 10 + (10 * mu * (mu * Math.sin(t) - Math.cos(t))) / (1 + mu ** 2);
    const times = [0, 4, 1, 100];
    const queue = timeVaryingQueue({ arrivalRate, serviceRate: mu, servers: Infinity });
    const laws = queue.periodicSteadyState(2 * Math.PI, times);
    laws.forEach((law, i) => {
      expect(gap(law, poisson(mean(times[i])))).toBeLessThan(laws.errorEstimate + 1e-13);
    });
  });

  test.each([
    [0.98, 1],
    [0.8, 10],
    [0.8, 40],
    [0.5, 1e-6],
  ])("is geometric for M/M/1 at load %f, with period %f", (load, period) => {
    const queue = timeVaryingQueue({ arrivalRate: load, serviceRate: 1, servers: 1 });
    const laws = queue.periodicSteadyState(period, [0]);
    expect(gap(laws[0], (n) => (1 - load) * load ** n)).toBeLessThan(laws.errorEstimate + 1e-13);
  });

  test("is where a queue with shifts ends up", () => {
    const servers = { times: [0, 3], values: [3, 0], period: 5 };
    const queue = timeVaryingQueue({ arrivalRate: 1, serviceRate: 1, servers });
    const [late] = queue.solve([1004]);
    expect(gap(queue.periodicSteadyState(10, [4])[0], (n) => late.at(n))).toBeLessThan(2e-8);
  });
});

test("bad input is refused, and the cause is named", () => {
  const good = { arrivalRate: 1, serviceRate: 2, servers: 1 };
  const queue = (change) => timeVaryingQueue({ ...good, ...change });
  const cases: [() => unknown, RegExp][] = [
    [() => queue({ server: 1 }), /Did you mean "servers"/],
    [() => queue({ arrivalRate: -1 }), /arrivalRate is -1/],
    [() => queue({ serviceRate: undefined }), /serviceRate is missing/],
    [() => queue({ servers: { times: [0], values: [1.5] } }), /servers.values\[0\] is 1.5/],
    [() => queue({ tolerance: 1e-20 }), /tolerance is 1e-20/],
    [() => queue({ arrivalRate: Math.sin }).solve([4]), /arrivalRate at time 3.14\d+ is -/],
    [() => queue({ arrivalRate: () => NaN }).solve([4]), /is NaN/],
    [() => queue({ servers: (t) => t }).solve([4]), /servers at time .* whole number/],
    [() => queue({ arrivalRate: Math.random }).solve([4]), /too rough/],
    [() => queue({ arrivalRate: daily, resolution: 1e-9 }).solve([4]), /Name breakpoints/],
    [() => queue({}).solve(4 as any), /times is 4/],
    [() => queue({}).solve([Infinity]), /times\[0\] is Infinity/],
    [() => queue({}).solve([1], { startTime: 2 }), /before startTime/],
    [() => queue({ capacity: 3 }).solve([1], { from: 4 }), /from is 4/],
    [() => queue({ arrivalRate: 3 }).solve([1e12]), /limit/],
    [
      () =>
        queue({ servers: { times: [0, 1], values: [1, 2], period: 2 } }).periodicSteadyState(
          1e9,
          [0],
        ),
      /change more than/,
    ],
    [() => queue({ arrivalRate: 2 }).periodicSteadyState(1, [0]), /unstable/],
    [() => queue({ arrivalRate: daily }).periodicSteadyState(700, [0]), /does not repeat/],
    [
      () => queue({ servers: { times: [0, 1], values: [1, 2] } }).periodicSteadyState(2, [0]),
      /has no period/,
    ],
  ];
  for (const [call, message] of cases) expect(call).toThrow(message);
});
