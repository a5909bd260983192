/** Laws that hold on every path of every network, tried on random mixtures of all the features. */
import fc from "fast-check";
import { expect, test } from "vitest";
import {
  constant,
  empirical,
  mergeParts,
  simulate,
  simulatePart,
  uniform,
} from "../../lib/index.js";
import { checkNetwork } from "../../lib/network/check.js";
import { rate, trace } from "./helpers.js";

const HORIZON = 60;
const oneOf = (...choices: any[]) => fc.constantFrom(...choices);
const time = oneOf(rate(1), constant(1), uniform(0, 2), empirical([0, 1, 2]));
const table = { times: [0, 3, 5], values: [2, 0, 3], period: 8 };

const traits = (priority) =>
  fc
    .record({
      source: oneOf(
        {},
        { arrivals: rate(0.6) },
        { arrivals: constant(3), batchSize: 2 },
        { arrivals: { rate: table } },
        { arrivals: { population: 3, timeAway: rate(1) } },
      ),
      service: time,
      patience: fc.option(time, { nil: undefined, freq: 2 }),
      baulking: oneOf(undefined, (present) => present / (present + 3)),
      priority,
      nextClass: oneOf(undefined, undefined, { a: 0.3, b: 0.3 }),
    })
    .map(({ source, ...rest }) => ({ ...source, ...rest }));

const breakdowns = oneOf(
  undefined,
  undefined,
  { uptime: rate(0.2), repair: rate(1) },
  { uptime: constant(4), repair: empirical([0, 1]) },
);

const sharedQueue = fc.record({
  staff: oneOf(
    {},
    { servers: 2 },
    { servers: 15 },
    { speeds: [1, 2] },
    { servers: table },
    { servers: table, shiftEnd: "finish" },
  ),
  discipline: oneOf("fifo", "lifo", "random", "shortest-job"),
  preemptive: fc.boolean(),
  classes: fc.record({ a: traits(oneOf(0, 1)), b: traits(oneOf(0, 1)) }),
  breakdowns,
  serviceBatch: oneOf(1, 1, 3),
  pushOut: oneOf(false, false, true),
});

const patient = traits(oneOf(0)).map((own) => ({ ...own, patience: undefined }));
const sharing = fc.record({
  staff: oneOf({}, { servers: 2 }, { servers: table }),
  discipline: oneOf("sharing"),
  classes: fc.record({ a: patient, b: patient }),
  breakdowns,
});

const separateLines = fc.record({
  staff: oneOf({ servers: 3 }, { speeds: [1, 2] }),
  queuePerServer: fc.record({ join: oneOf("shortest", "random"), jockeying: fc.boolean() }),
  classes: fc.record({ a: traits(oneOf(0)), b: traits(oneOf(0)) }),
});

/** Whether the options go together when both classes come. */
function isSound(node) {
  try {
    const initialCustomers = { a: 1, b: 1 };
    return Boolean(checkNetwork({ nodes: [{ ...node, queueCapacity: 2, initialCustomers }] }));
  } catch (error) {
    if (String(error).includes("cannot go with")) return false;
    throw error;
  }
}

const extras = fc.record({
  queueCapacity: oneOf(0, 2, Infinity),
  speedUp: oneOf(undefined, undefined, (present) => 1 + (present % 3) / 2),
});

const node = fc
  .tuple(
    fc.oneof(sharedQueue, sharedQueue, sharedQueue, sharedQueue, sharing, separateLines),
    extras,
  )
  .map(([{ staff, ...rest }, more]) => ({ ...staff, ...rest, ...more }))
  .filter(isSound);

const network = fc.integer({ min: 1, max: 3 }).chain((size) => {
  const each = (item) => fc.array(item, { minLength: size, maxLength: size });
  const row = each(oneOf(0, 0.1, 0.3));
  const varying = row.map(
    (shares) => (present) => shares.map((p, to) => p / (1 + present[to] / 4)),
  );
  return fc
    .tuple(each(node), each(fc.oneof(row, row, varying)), each(row), each(oneOf(0, 0, 1)))
    .map(([nodes, routing, diversions, initial]) => ({
      nodes: nodes.map((own, i) => ({
        ...own,
        renegeRouting: diversions[i].with(i, 0),
        initialCustomers: { a: initial[i] },
      })),
      routing,
    }));
});

const holds = (check, numRuns) =>
  fc.assert(fc.property(network, fc.nat(), check), { seed: 1, numRuns });
const total = (rows, f) => rows.reduce((sum, row) => sum + f(row), 0);

test("flows balance, and time averages agree with the records and with the law of the length", () => {
  holds((description, seed) => {
    const warmUp = 7;
    const { result, rows } = trace(description, HORIZON, {
      seed,
      warmUp,
      lengthDistribution: true,
    });
    const overlap = (from, to) =>
      (from === null ? 0 : Math.max(0, (to ?? HORIZON) - Math.max(from, warmUp))) /
      (HORIZON - warmUp);
    result.nodes.forEach(({ counts, length, blocked, lengthDistribution }, i) => {
      const { presentAtStart, arrived, served, lost, baulked, reneged, present } = counts;
      const visits = rows.filter((row) => row.node === i);
      expect(presentAtStart + arrived).toBe(served + lost + baulked + reneged + present);
      expect(arrived).toBe(visits.filter((row) => row.arrival > warmUp).length);
      const sent = rows.filter((row) => row.destination === i && row.outcome !== "present");
      const returns = visits.filter(
        (row) => rows.find((first) => first.customer === row.customer) !== row,
      );
      expect(returns.length).toBe(sent.length);
      expect(length.mean).toBeCloseTo(
        total(visits, (row) => overlap(row.arrival, row.departure)),
        9,
      );
      expect(blocked.mean).toBeCloseTo(
        total(visits, (row) => overlap(row.serviceEnd, row.departure)),
        9,
      );
      expect(length.mean).toBeCloseTo(
        lengthDistribution.reduce((sum, p, n) => sum + n * p.mean, 0),
        9,
      );
      expect(total(lengthDistribution, (p) => p.mean)).toBeCloseTo(1, 12);
    });
    expect(
      JSON.stringify(result, (_, value) => (Number.isNaN(value) || value < 0 ? "bad" : value)),
    ).not.toContain('"bad"');
  }, 80);
});

test("Little's law holds exactly once a finite stream of customers has left", () => {
  holds((description, seed) => {
    const nodes = description.nodes.map((each) => {
      const closing = ([name, own]) => [
        name,
        { ...own, batchSize: 1, arrivals: { times: [0, 1, 1, 2, 4, 4.5] } },
      ];
      return {
        ...each,
        queueCapacity: Infinity,
        classes: Object.fromEntries(Object.entries(each.classes).map(closing)),
      };
    });
    const time = 5000;
    const result = simulate(
      { ...description, nodes },
      { until: { time }, seed, onWarning: () => {} },
    );
    for (const measures of result.nodes.flatMap((each) => [each, ...Object.values(each.classes)])) {
      const joining = (measures.counts.served + measures.counts.reneged) / time;
      expect(measures.counts.present).toBe(0);
      expect(measures.length.mean).toBeCloseTo(joining * measures.responseTime.mean, 12);
      expect(measures.queueLength.mean).toBeCloseTo(joining * measures.wait.mean, 12);
    }
  }, 60);
});

test("a deadlock is reported exactly when someone is blocked for ever", () => {
  let deadlocks = 0;
  holds((description, seed) => {
    const { result, rows } = trace(description, HORIZON, {
      seed,
      until: { time: HORIZON, drain: true },
    });
    const stranded = rows.filter((row) => row.outcome === "present" && row.serviceEnd !== null);
    const [deadlock] = result.timesToDeadlock;
    expect(deadlock < Infinity).toBe(stranded.length > 0);
    if (deadlock === Infinity) return;
    deadlocks++;
    // Some node takes nobody in, and lets nobody out, from then on.
    const moved = rows.filter(
      (row) => ["served", "reneged"].includes(row.outcome) && row.departure > deadlock,
    );
    expect(stranded.some(({ node: frozen }) => moved.every((row) => row.node !== frozen))).toBe(
      true,
    );
  }, 120);
  expect(deadlocks).toBeGreaterThan(20);
});

test("parts merged through JSON, in any order, are the whole to the last digit", () => {
  holds((description, seed) => {
    const measured = {
      records: true,
      lengthDistribution: true,
      sampleTimes: [1, 20],
      intervals: [0, 9, 30],
    };
    const quiet = { onWarning: () => {} };
    const options = {
      until: { time: 30 },
      warmUp: 3,
      replications: 7,
      seed,
      ...measured,
      ...quiet,
    };
    const whole = simulate(description, options);
    const parts = [2, 0, 1].map((index) =>
      JSON.parse(JSON.stringify(simulatePart(description, options, { index, count: 3 }))),
    );
    const merged = mergeParts(parts, quiet);
    expect(JSON.stringify(merged)).toBe(JSON.stringify(whole));
    const wholeRecords = simulatePart(description, options, { index: 0, count: 1 }).totals.records;
    expect([1, 2, 0].flatMap((i) => parts[i].totals.records).join()).toBe(wholeRecords.join());
  }, 30);
});

test("measuring does not disturb a run", () => {
  holds((description, seed) => {
    const options = { until: { time: 30 }, replications: 2, seed, onWarning: () => {} };
    const waits = (extra) =>
      simulate(description, { ...options, ...extra }).nodes.map((each) => each.wait);
    expect(
      waits({ records: true, sampleTimes: [2, 3], intervals: [0, 9], lengthDistribution: true }),
    ).toEqual(waits({}));
  }, 30);
});

test("two designs on one seed meet the same customers", () => {
  const customers = (design) =>
    trace({ arrivals: rate(1), service: rate(2), ...design }, 50, {
      until: { time: 50, drain: true },
    }).rows.map((row) => [row.arrival, (row.serviceEnd - row.serviceStart).toFixed(9)]);
  expect(customers({ servers: 2, discipline: "random" })).toEqual(customers({}));
});
