/** Runs without randomness, whose every time can be worked out on paper. */
import { describe, expect, test } from "vitest";
import { constant, sequence, simulate } from "../../lib/index.js";
import { trace } from "./helpers.js";

const departures = (node) => trace(node).column("departure");

describe("shifts", () => {
  const split = { times: [0, 5, 10, 15], values: [0, 1, 0, 1] };

  test.each(["finish", "interrupt"])(
    "a service that ends with the shift lets no other start (%s)",
    (shiftEnd) => {
      const { column } = trace({
        arrivals: { times: [0, 0, 0] },
        service: constant(5),
        servers: split,
        shiftEnd,
      });
      expect(column("departure")).toEqual([10, 20, 25]);
      expect(column("serviceStart")).toEqual([5, 15, 20]);
    },
  );

  test("an interrupted service resumes, and a finished one does not stop", () => {
    const node = { arrivals: { times: [0, 0] }, service: constant(7), servers: split };
    expect(departures(node)).toEqual([17, 24]);
    expect(trace(node).column("wait")).toEqual([10, 17]);
    expect(departures({ ...node, shiftEnd: "finish" })).toEqual([12, 22]);
  });

  test("the last to start is interrupted, and goes before those who wait under any discipline", () => {
    const servers = { times: [0, 3], values: [2, 1] };
    const node = { arrivals: { times: [0, 1, 4], serviceTimes: [5, 5, 1] }, servers };
    for (const discipline of ["fifo", "lifo", "random", "shortest-job"]) {
      expect(departures({ ...node, discipline })).toEqual([5, 8, 9]);
    }
  });

  test("pre-emptive priorities wait through a shift with no servers", () => {
    const classes = {
      low: { arrivals: { times: [1] }, priority: 1 },
      high: { arrivals: { times: [2] } },
    };
    const { rows } = trace({
      classes,
      service: constant(2),
      servers: { times: [0, 5], values: [0, 1] },
      preemptive: true,
    });
    expect(rows.map((row) => [row.class, row.departure])).toEqual([
      ["low", 9],
      ["high", 7],
    ]);
  });

  test("utilisation is over the time on duty", () => {
    const { result } = trace(
      { arrivals: { times: [0] }, service: constant(6), servers: split },
      20,
    );
    expect(result.nodes[0].utilisation.mean).toBeCloseTo(0.6, 14);
  });
});

describe("simultaneous events", () => {
  test("a departure makes room for an arrival", () => {
    const { result } = trace({ arrivals: constant(1), service: constant(1), queueCapacity: 0 });
    expect(result.nodes[0].counts.lost).toBe(0);
  });

  test("a customer is served just as patience ends, and one who reneges makes room", () => {
    const node = { service: constant(2), queueCapacity: 1 };
    expect(
      trace({ ...node, arrivals: { times: [0, 0] }, patience: constant(2) }).column("outcome"),
    ).toEqual(["served", "served"]);
    expect(
      trace({ ...node, arrivals: { times: [0, 0, 1] }, patience: constant(1) }).column("outcome"),
    ).toEqual(["served", "reneged", "served"]);
  });

  test("the order holds when the calendar overflows into its heap", () => {
    const times = [...Array(40).fill(0), ...Array(40).fill(1)];
    const { result, column } = trace({
      arrivals: { times },
      service: constant(1),
      servers: 40,
      queueCapacity: 0,
    });
    expect(result.nodes[0].counts.served).toBe(80);
    expect(column("server")).toEqual(times.map((_, i) => i % 40));
  });
});

describe("the horizon", () => {
  test("is included, and those still present are reported", () => {
    const { result, rows } = trace({ arrivals: constant(1), service: constant(1) }, 24);
    expect(result.nodes[0].counts).toEqual({
      presentAtStart: 0,
      arrived: 24,
      served: 23,
      lost: 0,
      baulked: 0,
      reneged: 0,
      present: 1,
    });
    expect(rows.at(-1)).toMatchObject({
      arrival: 24,
      serviceStart: 24,
      departure: null,
      outcome: "present",
    });
    expect(result.warnings).toEqual([]);
  });

  test("with drain, stops arrivals and follows the rest to the end", () => {
    const nodes = [{ arrivals: { times: [8, 9, 11] }, service: constant(4) }];
    const run = (drain) =>
      simulate({ nodes }, { until: { time: 10, drain }, intervals: [0, 9, 10], seed: 1 }).nodes[0];
    expect(run(true).counts).toMatchObject({ arrived: 2, served: 2, present: 0 });
    expect(run(true).intervals.map((interval) => interval.wait.mean)).toEqual([0, 3]);
    expect(run(true).length.mean).toBeCloseTo(0.3, 14);
    expect(run(false).intervals.map((interval) => interval.unfinished)).toEqual([1, 1]);
  });

  test("with drain and a warm-up, covers only those who enter between the two", () => {
    const nodes = [
      { arrivals: { times: [1, 4, 9] }, service: constant(6) },
      { service: constant(1) },
    ];
    const options = { until: { time: 10, drain: true }, warmUp: 2, replications: 2, seed: 1 };
    const [first, second] = simulate(
      {
        nodes,
        routing: [
          [0, 1],
          [0, 0],
        ],
      },
      options,
    ).nodes;
    const counts = { presentAtStart: 0, arrived: 4, served: 4, present: 0 };
    expect([first.counts, second.counts]).toMatchObject([counts, counts]);
    expect(first.wait.mean).toBe(3.5);
    expect(first.length.mean).toBe(12 / 8);
  });

  test("draining ends even if the last servers have gone", () => {
    const node = {
      arrivals: { times: [1] },
      service: constant(4),
      servers: { times: [0, 2], values: [1, 0] },
    };
    expect(trace(node, 3, { until: { time: 3, drain: true } }).column("outcome")).toEqual([
      "present",
    ]);
  });
});

test("a warm-up discards by time or by customers", () => {
  const nodes = [{ arrivals: constant(1), service: constant(2.5), servers: 3 }];
  const counts = (warmUp) =>
    simulate({ nodes }, { until: { customers: 5 }, warmUp, seed: 1 }).nodes[0].counts;
  expect(counts(10)).toMatchObject({ presentAtStart: 3, arrived: 4, served: 5, present: 2 });
  expect(counts({ customers: 10 })).toMatchObject({
    presentAtStart: 2,
    arrived: 5,
    served: 5,
    present: 2,
  });
});

test("a batch is admitted in part", () => {
  const { column } = trace({
    arrivals: constant(60),
    batchSize: 3,
    service: constant(1),
    capacity: 2,
  });
  expect(column("outcome")).toEqual(["served", "served", "lost"]);
});

test("replayed arrivals may be unsorted, and keep their service times", () => {
  expect(
    departures({ arrivals: { times: Float64Array.of(4, 0, 4), serviceTimes: [1, 5, 2] } }),
  ).toEqual([5, 6, 8]);
});

test("a sequence starts afresh in each replication", () => {
  const { column } = trace({ arrivals: sequence([1, 3]), service: sequence([0.5, 1, 2]) }, 7, {
    replications: 2,
  });
  expect(column("departure")).toEqual([1.5, 5, 7, 1.5, 5, 7]);
});

test("pre-empted work resumes at the speed of its new server", () => {
  const classes = {
    low: { arrivals: { times: [0, 0], serviceTimes: [8, 8] }, priority: 1 },
    high: { arrivals: { times: [2], serviceTimes: [10] } },
  };
  const { column } = trace({ classes, speeds: [1, 2], preemptive: true });
  expect(column("departure")).toEqual([4, 7, 12]);
  expect(column("server")).toEqual([1, 1, 0]);
});

test("a jockey leaves the back of the long line for the idle server", () => {
  const arrivals = { times: [0, 0, 0, 0], serviceTimes: [10, 1, 1, 1] };
  const last = (jockeying) =>
    Math.max(...departures({ arrivals, servers: 2, queuePerServer: { jockeying } }).slice(1));
  expect([last(false), last(true)]).toEqual([11, 3]);
});

test("samples follow the events at their time", () => {
  const { result } = trace({ arrivals: { times: [0, 1] }, service: constant(2) }, 4, {
    sampleTimes: [0, 1, 2, 4],
  });
  expect(result.nodes[0].samples.map((sample) => sample.lengths[0])).toEqual([1, 2, 1, 0]);
});
