/** Events that fall together on paper do so in any unit of time. */
import { describe, expect, test } from "vitest";
import { constant, empirical, sequence, simulate } from "../../lib/index.js";
import { rate } from "./helpers.js";

/** Each is written in a unit that makes its times whole, so that a unit of 1 has no rounding. */
const NETWORKS: Record<string, (unit: number) => any> = {
  "a server who comes free as the next arrives": (u) => ({
    nodes: [
      { arrivals: constant(10 * u), service: constant(30 * u), servers: 3, queueCapacity: 0 },
    ],
  }),
  "two streams, patience and pre-emption": (u) => ({
    nodes: [
      {
        classes: {
          urgent: { arrivals: constant(7 * u), service: constant(2 * u) },
          routine: {
            arrivals: sequence([u, 5 * u, 3 * u]),
            service: constant(3 * u),
            patience: constant(4 * u),
            priority: 1,
          },
        },
        preemptive: true,
        queueCapacity: 2,
      },
    ],
  }),
  "shifts and a blocking line": (u) => ({
    nodes: [
      {
        arrivals: empirical([u, 2 * u, 4 * u]),
        service: constant(3 * u),
        queueCapacity: 1,
        servers: { times: [0, 11 * u], values: [2, 1], period: 17 * u },
      },
      { service: empirical([u, 3 * u]), queueCapacity: 0 },
    ],
    routing: [
      [0, 1],
      [0, 0],
    ],
  }),
  "breakdowns and a population": (u) => ({
    nodes: [
      {
        arrivals: { population: 3, timeAway: constant(5 * u) },
        service: constant(2 * u),
        capacity: 2,
        breakdowns: { uptime: constant(9 * u), repair: constant(2 * u) },
      },
    ],
  }),
  "batch service": (u) => ({
    nodes: [{ arrivals: constant(u), service: constant(3 * u), serviceBatch: 3, queueCapacity: 2 }],
  }),
  sharing: (u) => ({
    nodes: [
      {
        arrivals: constant(6 * u),
        batchSize: 3,
        service: constant(2 * u),
        discipline: "sharing",
        capacity: 3,
      },
    ],
  }),
  "a replayed log": (u) => ({
    nodes: [
      {
        arrivals: { times: Array.from({ length: 5000 }, (_, i) => 3 * i * u) },
        service: constant(6 * u),
        servers: 2,
        queueCapacity: 0,
      },
    ],
  }),
};

function outcome(network, unit) {
  const times = [0, 2100, 21_000].map((time) => time * unit);
  const options = {
    until: { time: times[2] },
    sampleTimes: times,
    intervals: times,
    within: 2 * unit,
  };
  return simulate(network(unit), { ...options, seed: 1, onWarning: () => {} }).nodes.map(
    (node) => ({
      counts: node.counts,
      shares: [node.waitProbability.mean, node.serviceLevel.mean],
      wait: (node.wait.mean / unit).toFixed(6),
      lengths: node.samples.map(({ lengths }) => lengths),
      arrivals: node.intervals.map(({ arrivals }) => arrivals.mean),
    }),
  );
}

describe.each(Object.entries(NETWORKS))("%s", (_, network) => {
  test("goes the same way in hours, tenths and units of π", () => {
    const whole = outcome(network, 1);
    for (const unit of [1 / 60, 0.1, Math.PI, 1e-7]) expect(outcome(network, unit)).toEqual(whole);
  });
});

test("nobody is lost in a million arrivals, one every 1/6, at three servers who take 1/2", () => {
  const desk = {
    arrivals: constant(1 / 6),
    service: constant(1 / 2),
    servers: 3,
    queueCapacity: 0,
  };
  const { nodes } = simulate({ nodes: [desk] }, { until: { customers: 1e6 }, seed: 1 });
  expect(nodes[0].counts.lost).toBe(0);
});

test("a tie holds after a random arrival too", () => {
  // The fourth of a batch starts after three services, just as its patience ends.
  const burst = {
    service: constant(0.1),
    arrivals: rate(1e-3),
    batchSize: 4,
    patience: constant(0.3),
    capacity: 4,
  };
  const { nodes } = simulate(
    { nodes: [burst] },
    { until: { customers: 400 }, within: 0.3, seed: 1, onWarning: () => {} },
  );
  expect([nodes[0].counts.reneged, nodes[0].serviceLevel.mean]).toEqual([0, 1]);
});

test("times that differ by a billionth stay apart", () => {
  const desk = { arrivals: constant(1), service: constant(1 + 1e-9), queueCapacity: 0 };
  const { nodes } = simulate({ nodes: [desk] }, { until: { time: 1000 }, seed: 1 });
  expect(nodes[0].counts.lost).toBe(500);
});
