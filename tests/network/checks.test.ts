import { describe, expect, test } from "vitest";
import {
  constant,
  LimitError,
  mergeParts,
  mixture,
  networkChain,
  simulate,
  simulatePart,
  weibull,
} from "../../lib/index.js";
import { rate } from "../simulation/helpers.js";

const RUN = { until: { time: 20 }, seed: 1, onWarning: () => {} };
const desk = { arrivals: rate(1), service: rate(2), capacity: 3 };
const ranked = {
  service: rate(2),
  capacity: 3,
  classes: { a: { arrivals: rate(1) }, b: { arrivals: rate(1), priority: 1 } },
};
const breakdowns = { uptime: rate(1), repair: rate(1) };
const shifts = { times: [0, 1], values: [1, 2], period: 2 };
const pass = [
  [0, 1],
  [0, 0],
];
const networkOf = (given) => (given.nodes ? given : { nodes: [given] });

test.each<[string, any]>([
  ["4 initialCustomers, but room for only 3", { ...desk, initialCustomers: 4 }],
  ["initialCustomers is 1.5", { ...desk, initialCustomers: 1.5 }],
  ['belong to no class; write {"a":2}', { ...ranked, initialCustomers: 2 }],
  ['initialCustomers has no option "c"', { ...ranked, initialCustomers: { c: 2 } }],
  [
    "are both given",
    { service: rate(1), initialCustomers: { a: 1 }, classes: { a: { initialCustomers: 2 } } },
  ],
  ["nodes[0].service is missing", { initialCustomers: 1 }],
  ["speedUp is 2; it must be a function", { ...desk, speedUp: 2 }],
  ["nodes[0].speedUp(1) is 0", { ...desk, speedUp: () => 0 }],
  ["breakdowns.repair is missing", { ...desk, breakdowns: { uptime: rate(1) } }],
  [
    "breakdowns.uptime is always 0",
    { ...desk, breakdowns: { ...breakdowns, uptime: constant(0) } },
  ],
  ["serviceBatch is 0", { ...desk, serviceBatch: 0 }],
  ['nextClass is "c"', { ...ranked, nextClass: "c" }],
  ["nextClass sums to 1.2", { ...ranked, nextClass: { a: 0.6, b: 0.6 } }],
  ["the network has no classes", { ...desk, nextClass: "a" }],
  ["the queue just left", { ...desk, patience: rate(1), renegeRouting: [1] }],
  ["Any row may be a function", { nodes: [desk], routing: () => [[0]] }],
  ["routing[0]([1])[0] is 2", { nodes: [{ ...desk, capacity: 1 }], routing: [() => [2]] }],
  [
    "leads to nodes[1], which has no service",
    { nodes: [desk, {}], routing: [() => [0, 1], [0, 0]] },
  ],
  ['"sharing" cannot go with patience', { ...desk, discipline: "sharing", patience: rate(1) }],
  ['"sharing" cannot go with classes of different priority', { ...ranked, discipline: "sharing" }],
  ['"sharing" cannot go with speeds', { ...desk, discipline: "sharing", speeds: [1, 2] }],
  ['"sharing" cannot go with serviceBatch', { ...desk, discipline: "sharing", serviceBatch: 2 }],
  [
    '"sharing" cannot go with shiftEnd',
    { ...desk, discipline: "sharing", servers: shifts, shiftEnd: "finish" },
  ],
  ["breakdowns cannot go with a schedule", { ...desk, breakdowns, servers: shifts }],
  ["queuePerServer cannot go with breakdowns", { ...desk, breakdowns, queuePerServer: {} }],
  ["queuePerServer cannot go with serviceBatch", { ...desk, serviceBatch: 2, queuePerServer: {} }],
  ["serviceBatch cannot go with breakdowns", { ...desk, breakdowns, serviceBatch: 2 }],
  ["serviceBatch cannot go with a schedule", { ...desk, servers: shifts, serviceBatch: 2 }],
  ["serviceBatch cannot go with preemptive", { ...ranked, preemptive: true, serviceBatch: 2 }],
  ["serviceBatch cannot go with pushOut", { ...ranked, pushOut: true, serviceBatch: 2 }],
])("both methods refuse: %s", (message, given) => {
  expect(() => simulate(networkOf(given), RUN)).toThrow(message);
  expect(() => networkChain(networkOf(given))).toThrow(message);
});

test("a closed network runs only to a time", () => {
  const closed = { nodes: [{ service: rate(1), initialCustomers: 2 }], routing: [[1]] };
  for (const change of [
    { until: { customers: 5 } },
    { warmUp: { customers: 5 } },
    { until: { time: 5, drain: true } },
  ]) {
    expect(() => simulate(closed, { ...RUN, ...change })).toThrow("Nobody leaves a closed network");
  }
});

test("the chain names a time that is not made of exponential phases, and a start too wide to list", () => {
  const uptime = weibull({ shape: 2, scale: 1 });
  expect(() =>
    networkChain({ nodes: [{ ...desk, breakdowns: { ...breakdowns, uptime } }] }),
  ).toThrow('breakdowns.uptime is "weibull"');
  const mixed = (part) =>
    mixture([
      [0.5, rate(1)],
      [0.5, part],
    ]);
  expect(() => networkChain({ nodes: [{ ...desk, service: mixed(constant(1)) }] })).toThrow(
    'service has a part that is "constant"',
  );
  const crowd = { service: mixed(rate(2)), servers: Infinity, initialCustomers: 1e6 };
  expect(() => networkChain({ nodes: [crowd] }, { maxStates: 100 })).toThrow(LimitError);
});

describe("an option with no effect", () => {
  const later = { service: rate(3), capacity: 2 };
  const warningsOf = (given) => {
    const network = networkOf(given);
    const [simulated, solved]: string[][] = [[], []];
    simulate(network, { ...RUN, onWarning: (warning) => simulated.push(warning) });
    networkChain(network, { onWarning: (warning) => solved.push(warning) });
    expect(simulated.filter((warning) => warning.includes("no effect"))).toEqual(solved);
    return solved;
  };

  test.each<[string, any]>([
    [
      "nodes[1].baulking has no effect",
      { nodes: [desk, { ...later, baulking: () => 1 }], routing: pass },
    ],
    [
      "nodes[1].batchSize has no effect",
      { nodes: [desk, { ...later, batchSize: 2 }], routing: pass },
    ],
    [
      "nodes[1].classes.a.baulking has no effect",
      {
        nodes: [ranked, { ...later, classes: { a: { baulking: () => 1, priority: 0 } } }],
        routing: pass,
      },
    ],
    [
      "priorities at nodes[0] have no effect at nodes[1]",
      { nodes: [ranked, later], routing: pass },
    ],
    ["add pushOut: true", { ...ranked, servers: 3, preemptive: true }],
    ["preemptive has no effect: all who come here", { ...desk, preemptive: true }],
    ["pushOut has no effect: all who come here", { ...desk, pushOut: true }],
    ["patience has no effect", { ...desk, servers: 3, patience: rate(1) }],
    ["discipline has no effect", { ...desk, servers: 3, discipline: "lifo" }],
    ["shiftEnd has no effect", { ...desk, shiftEnd: "finish" }],
    ["maxRate has no effect", { ...desk, arrivals: { rate: 1, maxRate: 2 } }],
    ["renegeRouting has no effect", { nodes: [{ ...desk, renegeRouting: [0, 1] }, later] }],
  ])("draws one warning from both methods: %s", (message, given) => {
    expect(warningsOf(given)).toEqual([expect.stringContaining(message)]);
  });

  test.each<[string, any]>([
    [
      "equal priority that is stated",
      { nodes: [ranked, { ...later, classes: { a: { priority: 0 } } }], routing: pass },
    ],
    [
      "priorities before a node with no queue",
      { nodes: [ranked, { ...later, servers: 2 }], routing: pass },
    ],
    [
      "baulking that one class has a use for",
      { ...ranked, baulking: () => 0.5, classes: { a: { arrivals: rate(1) }, b: {} } },
    ],
    ["pre-emption with push-out", { ...ranked, servers: 3, preemptive: true, pushOut: true }],
    [
      "patience while a server is repaired",
      { ...desk, capacity: 1, patience: rate(1), breakdowns },
    ],
  ])("is not seen in %s", (_, given) => {
    expect(warningsOf(given)).toEqual([]);
  });

  test("is told when parts are merged", () => {
    const part = simulatePart({ nodes: [{ ...desk, preemptive: true }] }, RUN, {
      index: 0,
      count: 1,
    });
    expect(mergeParts([part], { onWarning: () => {} }).warnings.join()).toContain(
      "preemptive has no effect",
    );
  });
});
