import { inspect } from "node:util";
import { group } from "d3-array";
import { describe, expect, test } from "vitest";
import { compare, estimate, simulate, solve } from "../../lib/index.js";
import { expectNear, LONG_RUN, rate, trace } from "./helpers.js";

const desk = (serviceRate) => ({ nodes: [{ arrivals: rate(0.5), service: rate(serviceRate) }] });
const options = { until: { time: 2000 }, warmUp: 100, replications: 10, seed: 1, onWarning() {} };
/** M/M/1 waits λ / (μ (μ − λ)). */
const GAIN = 1 - 0.5 / (1.1 * 0.6);

describe("compare", () => {
  test("gives the first less the second, far more precisely than two separate runs", () => {
    const comparison = compare(desk(1), desk(1.1), LONG_RUN);
    const { first, second, difference } = comparison;
    expectNear(difference.nodes[0].wait, GAIN);
    expectNear(difference.responseTime, 2 - 1 / 0.6);
    const unpaired = Math.hypot(first.nodes[0].wait.halfWidth, second.nodes[0].wait.halfWidth);
    expect(difference.nodes[0].wait.halfWidth).toBeLessThan(unpaired / 3);
    expect(second.nodes).toEqual(simulate(desk(1.1), LONG_RUN).nodes);
    expect(inspect(comparison)).toMatch(/first network less the second.*wait +0\.24/s);
  });

  test.each([
    ["replications", {}],
    ["batches", { until: { time: 20_000 }, replications: 1 }],
  ])("its interval from %s covers about 95% of the time", (_, changes) => {
    let covered = 0;
    for (let seed = 0; seed < 100; seed++) {
      const { wait } = compare(desk(1), desk(1.1), { ...options, ...changes, seed }).difference
        .nodes[0];
      covered += +(Math.abs(wait.mean - GAIN) <= wait.halfWidth);
    }
    expect(covered).toBeGreaterThanOrEqual(89);
    expect(covered).toBeLessThan(100);
  });

  test("pairs classes by name, and finds no difference between a network and itself", () => {
    const [a, b] = [{ arrivals: rate(0.1) }, { arrivals: rate(0.4) }];
    const network = (classes) => ({ nodes: [{ service: rate(1), classes }] });
    const same = compare(network({ a, b }), network({ a, b }), options).difference.nodes[0];
    expect(same.classes.b.wait).toEqual({ mean: 0, halfWidth: 0, standardError: 0 });
    const { first, second, difference } = compare(network({ a, b }), network({ b }), options);
    expect(Object.keys(difference.nodes[0].classes)).toEqual(["b"]);
    expect(difference.nodes[0].classes.b.length.mean).toBe(
      first.nodes[0].classes.b.length.mean - second.nodes[0].classes.b.length.mean,
    );
  });

  test("precision is that of the difference, and both networks get one warm-up", () => {
    const { first, second, difference } = compare(desk(1), desk(1.1), {
      ...options,
      warmUp: "auto",
      precision: 0.03,
    });
    const { mean, halfWidth } = difference.nodes[0].wait;
    expect(halfWidth / mean).toBeLessThanOrEqual(0.03);
    expect(halfWidth / mean).toBeGreaterThan(0.026);
    expect([first.warmUp, first.replications]).toEqual([second.warmUp, second.replications]);
  });

  test("pairs times to deadlock", () => {
    const loop = (queueCapacity) => ({
      nodes: [{ ...desk(1).nodes[0], queueCapacity }],
      routing: [[0.5]],
    });
    const { first, second, difference } = compare(loop(2), loop(1), {
      until: "deadlock",
      replications: 50,
      seed: 1,
    });
    const gaps = first.timesToDeadlock.map((time, i) => time - second.timesToDeadlock[i]);
    expect(difference.timeToDeadlock).toEqual(estimate(gaps));
  });

  test("a warning says which network it is about", () => {
    const heard: string[] = [];
    compare(desk(1), desk(0.4), { ...options, onWarning: (message) => heard.push(message) });
    expect(heard).toEqual([expect.stringMatching(/^Second network: nodes\[0\] is unstable/)]);
  });
});

describe("the time in the whole network", () => {
  const routing = [
    [0, 0.8],
    [0.25, 0],
  ];

  test("is Jackson's, with feedback", () => {
    const nodes = [{ arrivals: rate(1), service: rate(2) }, { service: rate(2) }];
    // The nodes see rates of 1.25 and 1, and so hold 5/3 and 1.
    expectNear(simulate({ nodes, routing }, LONG_RUN).responseTime, 8 / 3);
  });

  const swap = [
    [0, 1],
    [1, 0],
  ];
  const mixed = (staff, room = {}): any => ({
    nodes: [
      {
        service: rate(3),
        ...room,
        classes: { guest: { arrivals: rate(1) }, staff: { initialCustomers: 2 } },
      },
      { service: rate(1) },
    ],
    routing: {
      guest: [
        [0, 0],
        [0, 0],
      ],
      staff,
    },
  });

  test.each([
    ["product form", mixed(swap)],
    ["finite chain", mixed([[0, 1], () => [1, 0]], { capacity: 4 })],
  ])("leaves out those who never leave, as the %s does", (method, network) => {
    const exact = solve(network);
    const { responseTime, nodes } = simulate(network, LONG_RUN);
    expect(exact.method).toBe(method);
    expectNear(responseTime, exact.responseTime);
    expect(responseTime).toEqual(nodes[0].classes.guest.responseTime);
  });

  test("counts initial customers who do leave", () => {
    const network = mixed([
      [0, 1],
      [0.5, 0],
    ]);
    const { result, rows } = trace(network, 20, { until: { time: 20, drain: true } });
    const stays = [...group(rows, (row) => row.customer).values()].map(
      (own) => own.at(-1).departure - own[0].arrival,
    );
    expect(result.responseTime.mean).toBeCloseTo(estimate(stays).mean, 10);
  });

  test("leaves out the earlier visits of those who are pushed out", () => {
    const first = {
      service: rate(1),
      servers: 3,
      classes: { urgent: { arrivals: rate(1) }, routine: { arrivals: rate(1) } },
    };
    const second = {
      service: rate(1),
      capacity: 2,
      pushOut: true,
      classes: { routine: { priority: 1 } },
    };
    const network = {
      nodes: [first, second],
      routing: [
        [0, 0.5],
        [0, 0],
      ],
    };
    const { result, rows } = trace(network, 300, { until: { time: 300, drain: true }, warmUp: 50 });
    const visits = [...group(rows, (row) => row.customer).values()];
    const kept = visits.filter((own) => own[0].arrival > 50 && own.at(-1).outcome !== "lost");
    const times = kept.map((own) => own.at(-1).departure - own[0].arrival);
    expect(result.nodes[1].counts.lost).toBeGreaterThan(10);
    expect(result.responseTime.mean).toBeCloseTo(estimate(times).mean, 10);
  });

  test("is the records' own, with losses, reneging and blocking", () => {
    const nodes = [
      { arrivals: rate(1), service: rate(2), queueCapacity: 3 },
      { service: rate(1), queueCapacity: 1, patience: rate(1) },
    ];
    const { result, rows } = trace({ nodes, routing }, 300, { until: { time: 300, drain: true } });
    const stays = new Map();
    for (const { customer, arrival, departure, outcome } of rows) {
      if (outcome !== "lost") stays.set(customer, [stays.get(customer)?.[0] ?? arrival, departure]);
    }
    const times = [...stays.values()].map(([start, end]) => end - start);
    expect(result.nodes[0].counts.lost * result.nodes[1].counts.reneged).toBeGreaterThan(0);
    expect(result.responseTime.mean).toBeCloseTo(estimate(times).mean, 10);
  });
});
