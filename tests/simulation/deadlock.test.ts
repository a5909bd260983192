import { describe, expect, test } from "vitest";
import { constant, simulate } from "../../lib/index.js";
import { expectNear, rate, trace } from "./helpers.js";

const toDeadlock = (network, options = {}) =>
  simulate(network, { until: "deadlock", replications: 10_000, seed: 1, ...options });

const baulker = (willingness) => ({
  nodes: [
    {
      arrivals: rate(3),
      service: rate(3),
      queueCapacity: 2,
      baulking: (m) => (m === 0 ? 0 : 1 - willingness / m),
    },
  ],
  routing: [[0.6]],
});

const at = (times, serviceTimes) => ({ times, serviceTimes });

test.each([0.25, 1])("the mean time to deadlock with willingness %d", (willingness) => {
  // Deadlock is the step up from the full state, and a step up from m takes (1 + down × the last) / up.
  let [step, exact] = [0, 0];
  for (const up of [3, 3 * willingness, (3 * willingness) / 2, 1.8])
    exact += step = (1 + 1.2 * step) / up;
  const result = toDeadlock(baulker(willingness));
  expectNear(result.timeToDeadlock, exact);
  expect(result.timesToDeadlock).toHaveLength(10_000);
});

test("with vacations the node still holds n + 1, giving the exact mean of 38.08", () => {
  const servers = { times: [0, 10], values: [1, 0], period: 15 };
  const result = toDeadlock({
    nodes: [{ arrivals: rate(2), service: rate(4), queueCapacity: 6, servers }],
    routing: [[0.2]],
  });
  expectNear(result.timeToDeadlock, 38.083907684);
  expect(result.timesToDeadlock.filter((time) => time % 15 > 10)).toEqual([]);
});

describe("a knot", () => {
  const timeOf = (network) => trace(network).result.timesToDeadlock[0];
  const swap = [
    [0, 1],
    [1, 0],
  ];

  test("needs every server of every node on the cycle", () => {
    const nodes = [
      { arrivals: at([0, 0], [1, 7]), service: constant(1), servers: 2, queueCapacity: 0 },
      { arrivals: at([0], [2]), service: constant(1), queueCapacity: 0 },
    ];
    expect(timeOf({ nodes, routing: swap })).toBe(7);
  });

  test("is not made by a cycle that has a way out", () => {
    const nodes = [
      {
        classes: { stays: { arrivals: at([0], [1]) }, leaves: { arrivals: at([0], [7]) } },
        service: constant(200),
        servers: 2,
        queueCapacity: 0,
      },
      { classes: { stays: { arrivals: at([0], [2]) } }, service: constant(200), queueCapacity: 0 },
    ];
    const { result, column } = trace({
      nodes,
      routing: {
        stays: swap,
        leaves: [
          [0, 0],
          [0, 0],
        ],
      },
    });
    expect(result.timeToDeadlock).toEqual({
      mean: Infinity,
      halfWidth: Infinity,
      standardError: Infinity,
    });
    expect(column("departure")).toEqual([7, 7, 7, null, null]);
  });

  test("is found while the rest of the network runs on, with a warning", () => {
    const nodes = [
      { arrivals: at([1], [2]), service: constant(1), queueCapacity: 0 },
      { arrivals: constant(1), service: constant(0.5) },
    ];
    const { result } = trace({
      nodes,
      routing: [
        [1, 0],
        [0, 0],
      ],
    });
    expect(result.timesToDeadlock).toEqual([3]);
    expect(result.nodes[1].counts.served).toBe(99);
    expect(result.warnings).toEqual([expect.stringContaining("1 of 1 replications deadlocked")]);
  });

  test("waits for a server who is yet to come, but not for one who has gone", () => {
    const node = { arrivals: at([5, 5], [1, 1]), service: constant(1), queueCapacity: 0 };
    const timeWith = (values) =>
      timeOf({ nodes: [{ ...node, servers: { times: [0, 2, 20], values } }], routing: [[1]] });
    expect(timeWith([1, 1, 2])).toBe(21);
    expect(timeWith([2, 1, 1])).toBe(6);
  });

  test("is undone by reneging", () => {
    const node = {
      arrivals: at([0, 0], [1, 1]),
      service: constant(200),
      queueCapacity: 1,
      patience: constant(5),
    };
    const { result, column } = trace({ nodes: [node], routing: [[1]] });
    expect(result.timesToDeadlock).toEqual([Infinity]);
    expect(column("outcome")).toEqual(["served", "reneged", "present"]);
  });
});

test("a place goes to whoever was blocked first, and the moves cascade at once", () => {
  const room = { service: constant(10), queueCapacity: 0 };
  const nodes = [at([0], [3]), at([0], [2]), at([0], [5]), at([0], [1])].map((arrivals) => ({
    ...room,
    arrivals,
  }));
  const routing = [
    [0, 0, 1, 0],
    [0, 0, 1, 0],
    [0, 0, 0, 0],
    [0, 1, 0, 0],
  ];
  const { rows } = trace({ nodes, routing });
  expect(rows.slice(0, 4).map((row) => [row.serviceEnd, row.departure, row.destination])).toEqual([
    [3, 15, 2],
    [2, 5, 2],
    [5, 5, null],
    [1, 5, 1],
  ]);
});

describe("a run that cannot deadlock is refused", () => {
  const node = { arrivals: rate(1), service: rate(1), queueCapacity: 1 };

  test.each<[unknown, string]>([
    [baulker(0), "everyone baulks with 1 present"],
    [{ nodes: [node] }, "no cycle of routes"],
    [
      {
        nodes: [node, node],
        routing: [
          [0, 1],
          [0, 0],
        ],
      },
      "no cycle of routes",
    ],
    [
      {
        nodes: [node, { service: rate(1) }],
        routing: [
          [0, 1],
          [0.5, 0],
        ],
      },
      "nodes[1] has unlimited room",
    ],
    [{ nodes: [{ ...node, patience: rate(1) }], routing: [[0.5]] }, "reneges"],
    [
      { nodes: [{ ...node, arrivals: { population: 1, timeAway: rate(1) } }], routing: [[0.5]] },
      "more customers than there are",
    ],
    [
      { nodes: [{ ...node, arrivals: { times: [0, 1000] } }], routing: [[0.5]] },
      "nothing more can happen",
    ],
  ])("at once (%#)", (network, reason) => {
    expect(() => toDeadlock(network)).toThrow(reason);
  });

  test("after maxEvents where only running it can tell", () => {
    const network = { nodes: [{ ...node, arrivals: constant(1000) }], routing: [[0.5]] };
    expect(() => toDeadlock(network, { maxEvents: 10_000 })).toThrow(
      "has not deadlocked after 10000 events",
    );
  });
});
