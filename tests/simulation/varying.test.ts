import { expect, test } from "vitest";
import { constant, simulate } from "../../lib/index.js";
import { expectNear, rate, trace } from "./helpers.js";

const unlimited = { service: rate(1), servers: Infinity };

function arrivalsIn(arrivals, intervals, replications) {
  const options = { until: { time: intervals.at(-1) }, intervals, replications, seed: 1 };
  return simulate({ nodes: [{ ...unlimited, arrivals }] }, options).nodes[0].intervals.map(
    (interval) => interval.arrivals,
  );
}

test.each([{ times: [0, 7], values: [0.09, 0.3] }, (t) => (t < 7 ? 0.09 : 0.3)])(
  "a change of rate takes effect at once (%#)",
  (changing) => {
    const [before, after] = arrivalsIn({ rate: changing }, [6, 7, 8], 10_000);
    expectNear(before, 0.09, 0.04);
    expectNear(after, 0.3);
  },
);

test("a repeating table that ends in zero keeps to its period", () => {
  const times = trace(
    { ...unlimited, arrivals: { rate: { times: [0, 1], values: [10, 0], period: 2 } } },
    400,
  ).column("arrival");
  expect(times.filter((time) => Math.floor(time) % 2 === 1)).toEqual([]);
  expect(Math.abs(times.length - 2000)).toBeLessThan(4 * Math.sqrt(2000));
});

test("rare arrivals skip whole periods", () => {
  const table = { times: [0, 1], values: [0, 2e-9], period: 2 };
  expectNear(arrivalsIn({ rate: table }, [0, 1e11], 100)[0], 100);
});

test("a rate of zero brings nobody, and leaves no NaN", () => {
  for (const none of [0, () => 0, { times: [0], values: [0], period: 1 }]) {
    const { result } = trace({ ...unlimited, arrivals: { rate: none } });
    expect(result.nodes[0].counts.arrived).toBe(0);
    expect(result.nodes[0].wait).toEqual({ mean: 0, halfWidth: Infinity, standardError: Infinity });
  }
});

test("a short burst is not missed", () => {
  const burst = (width) => (t) => (t >= 500.3 && t < 500.3 + width ? 0.05 / width : 0);
  expectNear(arrivalsIn({ rate: (t) => 100 * burst(0.01)(t) }, [0, 1000], 100)[0], 5, 0.06);
  expectNear(
    arrivalsIn({ rate: { times: [0, 500, 500 + 1e-6], values: [0, 5e6, 0] } }, [0, 1000], 2000)[0],
    5,
  );
});

test("maxRate is used and enforced", () => {
  expectNear(arrivalsIn({ rate: (t) => t, maxRate: 10 }, [0, 10], 200)[0], 50);
  expect(() => arrivalsIn({ rate: (t) => t, maxRate: 5 }, [0, 10], 2)).toThrow(
    "above its maxRate of 5",
  );
  expect(() => arrivalsIn({ rate: (t) => 5 - t }, [0, 10], 2)).toThrow(
    /arrivals\.rate\(5\.\d+\) is -/,
  );
});

test("a rate function needs no horizon", () => {
  const nodes = [{ arrivals: { rate: (t) => 2 * t }, service: constant(0) }];
  const { throughput } = simulate(
    { nodes },
    { until: { customers: 400 }, replications: 100, seed: 1 },
  ).nodes[0];
  expectNear(throughput, 20);
});

test("samples of M(t)/M/∞ follow its Poisson law", () => {
  const nodes = [{ ...unlimited, arrivals: { rate: (t) => 10 + 10 * Math.sin(t) } }];
  const { samples } = simulate(
    { nodes },
    { until: { time: 6 }, sampleTimes: [0, 1, 3, 6], replications: 4000, seed: 1 },
  ).nodes[0];
  const exact = (t) => 10 + 5 * (Math.sin(t) - Math.cos(t) - Math.exp(-t));
  for (const { time, length } of samples.slice(1)) expectNear(length, exact(time));
  expect(samples[0].quantile(1)).toBe(0);
  // A Poisson law of mean 15.41 has 0.43 up to 14 and 0.53 up to 15.
  expect(samples[2].quantile(0.48)).toBe(15);
});

test("hundreds of servers by step table give Erlang C's service level in each long shift", () => {
  const times = [0, 150];
  const nodes = [
    {
      arrivals: { rate: { times, values: [300, 100] } },
      service: rate(1),
      servers: { times, values: [320, 111] },
    },
  ];
  const options = {
    until: { time: 400, drain: true },
    // The second shift needs some 20 units to clear what the first leaves behind.
    intervals: [10, 150, 200, 400],
    within: 0.02,
    replications: 20,
    seed: 1,
  };
  const [busy, , quiet] = simulate({ nodes }, options).nodes[0].intervals;
  const erlangC = (load, servers) => {
    let loss = 1;
    for (let n = 1; n <= servers; n++) loss = (load * loss) / (n + load * loss);
    return (
      1 - ((servers * loss) / (servers - load + load * loss)) * Math.exp((load - servers) * 0.02)
    );
  };
  expectNear(busy.serviceLevel, erlangC(300, 320));
  expectNear(quiet.serviceLevel, erlangC(100, 111));
});
