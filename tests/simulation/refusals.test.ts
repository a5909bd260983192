import { describe, expect, test, vi } from "vitest";
import { constant, mergeParts, simulate, simulatePart, uniform } from "../../lib/index.js";
import { rate } from "./helpers.js";

const node = { arrivals: rate(1), service: rate(2) };
const options = { until: { time: 10 }, seed: 1 };
const run = (change, extra = {}, routing?) =>
  simulate({ nodes: [{ ...node, ...change }], routing }, { ...options, ...extra });

test.each<[object, string]>([
  [{ server: 2 }, 'nodes[0] has no option "server". Did you mean "servers"?'],
  [{ servers: 0 }, "nodes[0].servers is 0"],
  [{ servers: { times: [0], values: [1.5] } }, "nodes[0].servers.values[0] is 1.5"],
  [{ servers: { times: [0], values: [0] } }, "always 0"],
  [{ queueCapacity: 2.5 }, "nodes[0].queueCapacity is 2.5"],
  [{ capacity: 1, servers: 2 }, "nodes[0].capacity is 1"],
  [{ capacity: 2, queueCapacity: 1 }, "give one"],
  [{ service: 2 }, "nodes[0].service is 2; it must be a random variable"],
  [{ service: undefined }, "nodes[0].service is missing"],
  [
    { service: { ...uniform(0, 1), kind: "custom", sample: () => -1 } },
    "A draw from nodes[0].service is -1",
  ],
  [{ arrivals: 2 }, "nodes[0].arrivals is 2"],
  [{ arrivals: constant(0) }, "time would never pass"],
  [{ arrivals: { rate: -1 } }, "nodes[0].arrivals.rate is -1"],
  [{ arrivals: { times: [0, 1], values: [1, 2] } }, "write { rate: table }"],
  [{ arrivals: { times: [1, 2], serviceTimes: [1] } }, "one for each arrival"],
  [{ batchSize: rate(1) }, "can be a fraction"],
  [{ baulking: 0.5 }, "must be a function"],
  [{ baulking: (present) => 1 - 0.5 / present }, "nodes[0].baulking(0) is -Infinity"],
  [{ speeds: [1, 2], servers: 3 }, "one speed for each"],
  [{ discipline: "FIFO" }, 'Did you mean "fifo"?'],
  [{ queuePerServer: {}, discipline: "lifo" }, "cannot go with the discipline"],
  [{ classes: { a: {} } }, "belong to no class"],
  [{ arrivals: undefined, classes: { a: { priorty: 1 } } }, 'Did you mean "priority"?'],
])("a faulty node is refused (%#)", (change, message) => {
  expect(() => run(change)).toThrow(message);
});

test.each<[unknown, string]>([
  [[[1.2]], "routing[0][0] is 1.2"],
  [[[0.5, 0.5]], "a probability for each node"],
  [[], "a row for each node"],
])("faulty routing is refused (%#)", (routing, message) => {
  expect(() => run({}, {}, routing)).toThrow(message);
});

test("a row of routing that sums past 1 is named", () => {
  expect(() =>
    simulate(
      {
        nodes: [node, node],
        routing: [
          [0, 0],
          [0.6, 0.7],
        ],
      },
      options,
    ),
  ).toThrow("Row 1 of routing sums to 1.3");
});

test.each<[object, string]>([
  [{ seed: undefined }, "seed is missing"],
  [{ warmup: 1 }, 'Did you mean "warmUp"?'],
  [{ warmUp: 10 }, "must be less than until.time"],
  [{ warmUp: { customers: 500 } }, "Lengthen the run"],
  [{ until: 100 }, "until is 100"],
  [{ until: { time: 1, customers: 1 } }, "either time or customers"],
  [{ until: { time: Infinity } }, "until.time is Infinity"],
  [{ replications: 0 }, "replications is 0"],
  [{ sampleTimes: [2, 1] }, "sampleTimes[1] is 1"],
  [{ sampleTimes: [11] }, "sampleTimes runs to 11"],
  [{ intervals: [5] }, "at least two"],
  [{ until: { time: 1e15 } }, "past the limit"],
  [{ replications: 1e9 }, "past the limit"],
  [{ until: { customers: 100 }, maxEvents: 150 }, "has not ended after 150 events"],
])("faulty options are refused (%#)", (extra, message) => {
  expect(() => run({}, extra)).toThrow(message);
});

test("records must be asked for", () => {
  expect(() => run({}).records()).toThrow("pass records: true");
});

describe("a run that cannot end stops", () => {
  test("when the arrivals run out", () => {
    const servers = { times: [0, 1], values: [1, 0], period: 2 };
    expect(() =>
      run({ arrivals: { times: [1, 2] }, servers }, { until: { customers: 3 } }),
    ).toThrow("only 2 customers have left");
  });

  test("when the clock does not move", () => {
    expect(() => run({ service: constant(0) }, {}, [[1]])).toThrow("the clock has not moved");
  });
});

describe("warnings", () => {
  const warnings = (change, routing?) =>
    run(
      change,
      { until: { time: 2000 }, replications: 2, onWarning: () => {} },
      routing,
    ).warnings.join();

  test("go to console.warn by default", () => {
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    run({ arrivals: rate(3) });
    expect(warn.mock.calls).toEqual([
      [expect.stringMatching(/unstable: its load is 1\.5.*mean nothing/)],
    ]);
    warn.mockRestore();
  });

  test("count feedback, batches, vacations and a load of exactly 1", () => {
    expect(warnings({}, [[0.5]])).toContain("its load is 1,");
    expect(warnings({ batchSize: 3 })).toContain("its load is 1.5");
    expect(warnings({ servers: { times: [0, 1], values: [1, 0], period: 4 } })).toContain(
      "its load is 2",
    );
  });

  test("come from the run itself where the description cannot tell", () => {
    expect(warnings({ arrivals: rate(8), baulking: () => 0.5 })).toContain("looks unstable");
    expect(warnings({ arrivals: { rate: () => 3 } })).toContain("looks unstable");
  });

  test("do not call a queue unstable that is held in check", () => {
    for (const check of [
      { queueCapacity: 500 },
      { patience: rate(0.001) },
      { baulking: (n) => n / (n + 1) },
      { servers: 2 },
    ]) {
      expect(warnings({ arrivals: rate(3), ...check })).not.toContain("unstable");
    }
  });
});

describe("merging", () => {
  const part = (index, change = {}, extra = {}) =>
    simulatePart(
      { nodes: [{ ...node, ...change }] },
      { ...options, replications: 6, ...extra },
      { index, count: 3 },
    );
  const hesitant = (chance) => ({ baulking: () => chance });
  const cut = (whole) => ({
    ...whole,
    totals: { ...whole.totals, batches: whole.totals.batches.slice(1) },
  });

  test.each<[() => any[], string]>([
    [() => [part(0), part(2)], "run index 1"],
    [() => [part(0), part(1), part(1)], "index 1 is given twice"],
    [() => [part(0), part(1, {}, { seed: 2 })], "differ in seed"],
    [() => [part(0, hesitant(0.1)), part(1, hesitant(0.2))], "differ in network"],
    [() => [{ ...part(0), version: 2 }], "Update queuebook"],
    [() => [cut(part(0))], "damaged"],
    [() => [JSON.stringify(part(0))], "parsed from JSON"],
    [() => [part(3)], "index is 3"],
    [() => [], "one part or more"],
  ])("refuses parts that do not make a whole (%#)", (parts, message) => {
    expect(() => mergeParts(parts())).toThrow(message);
  });

  test("replication k is the same however many there are", () => {
    const network = { nodes: [{ ...node, queueCapacity: 1 }], routing: [[0.5]] };
    const times = (replications) =>
      simulate(network, { until: "deadlock", replications, seed: 3 }).timesToDeadlock;
    expect(times(5).slice(0, 1)).toEqual(times(1));
  });
});
