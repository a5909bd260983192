import { deepStrictEqual } from "node:assert";
import { inspect } from "node:util";
import { Matrix } from "ml-matrix";
import pl from "nodejs-polars";
import { afterEach, expect, it } from "vitest";
import * as q from "../../lib/index.js";
import { receiveOutputs } from "../../lib/notebook/index.js";
import { outputOf } from "../../lib/notebook/show/index.js";
import { lineChart } from "../../lib/plot/index.js";
import { networkSummary } from "../../lib/support/result-summary.js";
import { showsItself } from "../../lib/support/summary.js";

const textOf = async (value) => (await outputOf(value))["text/plain"];
const counts = (length) => [...Array(length).keys()];
const rates = { arrivalRate: 1, serviceRate: 2 };
const queue = q.mmc({ ...rates, servers: 1 });
const node = { arrivals: { rate: 1 }, service: q.exponential({ rate: 2 }), queueCapacity: 1 };
const deadlock = { arrivalRate: 3, serviceRate: 3, queueCapacity: 2, rejoinProbability: 0.6 };
const choice = {
  states: ["only"],
  periods: Infinity,
  actions: [1, 2],
  reward: (_, a) => a,
  transitions: (s) => [[s, 1]],
};
const line = (top) => q.ctmc({ start: 0, transitions: (n) => (n < top ? [[n + 1, 1]] : []) });
afterEach(() => receiveOutputs(undefined));

it.each([
  [queue, /^M\/M\/1 queue\n.*arrivalRate +1\n.*wait +0.5\n/s],
  [
    q.mg1k({ arrivalRate: 1, service: q.constant(0.5), capacity: 1 }),
    /constant, with mean 0.5.*lossProbability +0.33333/s,
  ],
  [q.bernoulliQueue({ arrivalProbability: 0.2, serviceProbability: 0.5 }), /utilisation +0.4/],
  [
    q.bernoulliQueue({ arrivalProbability: 0.6, serviceProbability: 0.5 }),
    /0.6.*No measures.*unstable/s,
  ],
  [
    q.bernoulliQueue({ arrivalProbability: 0.2, serviceProbability: 0.5, capacity: 1e6 }),
    /only when asked/,
  ],
  [q.deadlockNode(deadlock), /meanTimeToDeadlock +2.2222/],
  [q.deadlockNode(deadlock).discretise(0.1), /timeStep +0.1/],
  [
    q.timeVaryingQueue({ arrivalRate: (t) => t, serviceRate: 1, servers: 2 }),
    /a function.*transient/s,
  ],
  [
    q.lossSystem({ ...rates, blockedStates: [], afterService: Matrix.eye(1), environment: [[0]] }),
    /afterService +\[\[1\]\].*responseTime +1\n/s,
  ],
  [
    q.doorControl({
      arrivalProbability: 1,
      serviceProbability: 0.5,
      chairs: 1,
      standingCost: 1,
      reward: 2,
      periods: 2,
    }),
    /best policy +1$/,
  ],
  [
    q.quasiBirthDeath({
      boundary: [{ local: [[-1]], up: [[1]] }],
      repeating: { down: [[2]], local: [[-3]], up: [[1]] },
    }),
    /meanLevel +1$/,
  ],
  [q.cyclicChain({ phases: [{ duration: 8, generator: [[0]] }] }), /durations +\[8\]/],
  [q.decisionProcess(choice).solve(), /gain of 2 per period.*only +2 +0/s],
  [q.networkChain({ nodes: [node] }), /3 states.*lossProbability +0.14286/s],
  [q.networkChain({ nodes: [node], routing: [[0.5]] }), /No measures.*can deadlock/],
  [
    q.dtmc(
      [
        [0.5, 0.5],
        [0, 1],
      ],
      { states: ["on", "off"] },
    ),
    /2 states.*absorbing +1 +off.*on +0.5 +0.5/s,
  ],
  [line(99_999), /100,000 states.*100,000 communicating.*first 12 transitions/s],
  [q.fitChain([0, 0, 1, 0]), /fitted to 3 steps.*low +high/s],
  [queue.stationary(), /0, 1, 2, …, with mean 1\n.*12 likeliest/s],
])("shows the same short text in a cell and in the console (%#)", async (value, pattern) => {
  const text = await textOf(value);
  expect(text).toMatch(pattern);
  expect(inspect(value)).toBe(text);
  expect(text.length).toBeLessThan(1500);
});

it("shows a result by node, with its warnings, and leaves it as it was", async () => {
  const plain = () => ({
    method: "product form",
    nodes: [queue.measures()],
    responseTime: 7,
    warnings: ["<b>Beware"],
  });
  const result = showsItself(plain(), () => networkSummary(plain()));
  deepStrictEqual(result, plain());
  expect(Reflect.ownKeys({ ...result })).toEqual(Reflect.ownKeys(plain()));
  expect(inspect(result)).toMatch(/product form\nWarning: <b>Beware.*node 0.*responseTime +7$/s);
  expect(await outputOf(plain())).toEqual(await outputOf(result));
  expect((await outputOf(result))["text/html"]).toContain("&lt;b&gt;Beware");
  expect(inspect([result])).toContain("[Exact solution: product form; 1 warning]");
  expect(await textOf({ ...plain(), nodes: Array(50).fill(queue.measures()) })).toContain(
    "8 of 50 nodes",
  );
  const run = q.simulate(
    { nodes: [node] },
    { until: { time: 50 }, replications: 3, seed: 1, onWarning() {} },
  );
  expect(await textOf(run)).toMatch(/3 replications.*wait +[\d.]+ ± [\d.]+/s);
});

it("shows no time in a closed network, and no utilisation of unlimited servers", async () => {
  const ward = { servers: Infinity, service: q.exponential({ mean: 10 }), initialCustomers: 5 };
  const desk = { service: q.exponential({ rate: 1 }) };
  const routing = [
    [0, 1],
    [1, 0],
  ];
  const closed = { nodes: [ward, desk], routing };
  const run = { until: { time: 100 }, replications: 3, seed: 1, onWarning() {} };
  const [solved, simulated] = [q.solve(closed), q.simulate(closed, run)];
  const compared = q.compare({ nodes: [{ ...ward, servers: 2 }, desk], routing }, closed, run);
  for (const value of [solved, simulated, compared, { ...solved }, simulated.nodes]) {
    const { "text/plain": text, "text/html": html } = await outputOf(value);
    expect(text).toMatch(/utilisation +– +\S?0\.\d/);
    expect(html).toMatch(/utilisation(\s*<[^>]+>)+–</);
    expect(text + html).not.toContain("whole network");
  }
  expect(await textOf(solved.nodes[0])).not.toContain("utilisation");
  expect(await textOf(q.networkChain(closed))).toMatch(/utilisation +– +0\.\d/);
  expect(await textOf(q.solve({ nodes: [{ ...desk, arrivals: { rate: 0 } }] }))).toMatch(
    /utilisation +0\n/,
  );
});

it.each([
  [queue.measures(), /^measure +value\nwait +0.5/],
  [[queue.measures(), queue.measures()], /^measure +node 0 +node 1/],
  [q.estimate([9, 10, 11]), /^10.0 ± 2.5 \(95%/],
  [[{ a: 1 }, { a: 2, b: q.estimate([9, 10, 11]) }], /^a +b\n1\n2 +10.0 ± 2.5$/],
  [counts(1e5).map((n) => ({ n })), /⋮.*99999\n\n20 of 100,000 rows/s],
  [pl.DataFrame({ a: counts(50) }), /50 rows and 1 column.*49\n\n20 of 50 rows/s],
  [Matrix.eye(100), /20 of 100 rows and 12 of 100 columns/],
])("knows plain data and other packages' tables by their shape (%#)", async (value, pattern) => {
  expect(await textOf(value)).toMatch(pattern);
});

it("leaves other values to be inspected, and never throws", async () => {
  const ring = { layer: [] };
  ring.layer.push(ring);
  const trap = new Proxy(
    {},
    {
      get() {
        throw new Error("no");
      },
    },
  );
  const nested = [{ a: { b: { c: 1 } } }];
  for (const value of [1, "a", null, [], [1], [{}], { mark: 70 }, new Map(), nested, ring, trap]) {
    expect(await outputOf(value)).toBeUndefined();
  }
});

it("draws distributions and charts, alike each time, and with no image if none is wanted", async () => {
  const chart = lineChart(
    [
      { x: 1, y: 2 },
      { x: 2, y: 3 },
    ],
    { x: "x", y: "y" },
  );
  const named = new q.Distribution(["<idle>", "busy"], [0.25, 0.75]);
  for (const [value, words] of [
    [queue.stationary(), "with mean 1"],
    [named, "&lt;idle&gt;"],
    [chart, "<path"],
  ]) {
    const output = await outputOf(value);
    expect(output["image/svg+xml"]).toContain(words);
    expect(await outputOf(value)).toEqual(output);
  }
  expect(
    await textOf({ ...chart, data: { values: counts(30_000).map((x) => ({ x })) } }),
  ).toContain("figure(");
  receiveOutputs(() => {}, { images: false });
  expect(Object.keys(await outputOf(chart))).toEqual([
    "application/vnd.vegalite.v5+json",
    "text/plain",
  ]);
});
