import { describe, expect, test } from "vitest";
import {
  bernoulliQueue,
  constant,
  deadlockNode,
  doorControl,
  erlang,
  exponential,
  geometric,
  LimitError,
  lognormal,
  mg1k,
  mmc,
  networkChain,
  simulate,
  solve,
  timeVaryingQueue,
} from "../../lib/index.js";

const at = (rate) => exponential({ rate });
const NAMES = [
  ...["length", "queueLength", "throughput", "wait", "responseTime", "waitProbability"],
  ...["serviceLevel", "abandonProbability", "lossProbability", "baulkProbability"],
  ...["utilisation", "blocked"],
];
const within = 1.3;
const run = { until: { time: 8000 }, warmUp: 100, replications: 30, seed: 1, within };

/** A t with 29 degrees passes 5 once in 40,000 times, and this file makes some 300 comparisons. */
function expectSimulated(exact, simulated, names = NAMES) {
  for (const name of names) {
    const { mean, standardError } = simulated[name];
    expect(standardError, name).toBeLessThan(0.03 * Math.max(1, mean));
    expect(Math.abs(exact[name] - mean), name).toBeLessThanOrEqual(5 * standardError + 1e-12);
  }
}

const impatient = { arrivalRate: 3, serviceRate: 1, servers: 2, queueCapacity: 2, patienceRate: 1 };
const phased = erlang({ phases: 3, mean: 1 });

/** Each queue as a node, whether `networkChain` takes it, and the ready-made models of it. */
const QUEUES: [string, any, boolean, any[]][] = [
  [
    "M/M/2/4 with impatience",
    { arrivals: at(3), service: at(1), servers: 2, capacity: 4, patience: at(1) },
    true,
    [mmc(impatient)],
  ],
  [
    "M/M/1/5",
    { arrivals: at(1.2), service: at(1), queueCapacity: 4 },
    true,
    [
      mmc({ arrivalRate: 1.2, serviceRate: 1, servers: 1, capacity: 5 }),
      mg1k({ arrivalRate: 1.2, service: at(1), queueCapacity: 4 }),
    ],
  ],
  [
    "Erlang B",
    { arrivals: at(2), service: at(1), servers: 3, queueCapacity: 0 },
    true,
    [mmc({ arrivalRate: 2, serviceRate: 1, servers: 3, queueCapacity: 0 })],
  ],
  [
    "Erlang C",
    { arrivals: at(2), service: at(1), servers: 3 },
    false,
    [mmc({ arrivalRate: 2, serviceRate: 1, servers: 3 })],
  ],
  [
    "M/E3/1/4",
    { arrivals: at(0.9), service: phased, capacity: 4 },
    true,
    [mg1k({ arrivalRate: 0.9, service: phased, capacity: 4 })],
  ],
  ...[2, 0.8, 0.65, 0.4].map((duration): any => [
    `M/D/1/4 with a service time of ${duration}`,
    { arrivals: at(1), service: constant(duration), capacity: 4 },
    false,
    [mg1k({ arrivalRate: 1, service: constant(duration), capacity: 4 })],
  ]),
  ...[0, 2, Infinity].map((queueCapacity): any => [
    `a Bernoulli queue with ${queueCapacity} waiting places`,
    { arrivals: geometric({ mean: 4 }), service: geometric({ mean: 2.5 }), queueCapacity },
    false,
    [bernoulliQueue({ arrivalProbability: 0.25, serviceProbability: 0.4, queueCapacity })],
  ]),
];

describe("every solver and the simulator give one record", () => {
  test.each(QUEUES)("%s", (_, node, markovian, models) => {
    const network = { nodes: [node] };
    const records = models.map((model) => model.measures({ within }));
    if (markovian) records.push(networkChain(network).measures({ within })[0]);
    if (node.arrivals.kind === "exponential") records.push(solve(network, { within }).nodes[0]);
    const [simulated] = simulate(network, run).nodes;
    for (const record of records) {
      expect(Object.keys(record).sort()).toEqual([...NAMES, "classes"].sort());
      expect(record.classes).toEqual({});
      for (const name of NAMES) expect(record[name], name).toBeCloseTo(records[0][name], 11);
      expectSimulated(record, simulated);
    }
  });

  const desk = { arrivals: at(1.2), service: at(0.7), servers: 2, queueCapacity: 3 };
  const classes = { urgent: { arrivals: at(0.5) }, other: { arrivals: at(0.7), priority: 1 } };
  test.each<[string, any]>([
    ["last in, first out", { nodes: [{ ...desk, discipline: "lifo", patience: phased }] }],
    ["batches in random order", { nodes: [{ ...desk, discipline: "random", batchSize: 3 }] }],
    ["batches that baulk", { nodes: [{ ...desk, batchSize: 3, baulking: (n) => n / 6 }] }],
    ["jockeying", { nodes: [{ ...desk, queuePerServer: { join: "random", jockeying: true } }] }],
    ["a population", { nodes: [{ ...desk, arrivals: { population: 6, timeAway: at(0.4) } }] }],
    ["pre-emption", { nodes: [{ service: at(1), capacity: 4, classes, preemptive: true }] }],
    [
      "blocking both ways",
      {
        nodes: [
          { ...desk, servers: 1, queueCapacity: 2, patience: at(0.2) },
          { service: at(1), queueCapacity: 1 },
        ],
        routing: [
          [0, 0.8],
          [0.5, 0],
        ],
      },
    ],
  ])("a network with %s", (_, network) => {
    const { nodes, responseTime } = simulate(network, run);
    const solution = solve(network, { within });
    expectSimulated(solution, { responseTime }, ["responseTime"]);
    [networkChain(network).measures({ within }), solution.nodes].forEach((records) =>
      records.forEach((record, i) => {
        expectSimulated(record, nodes[i]);
        for (const [name, own] of Object.entries(record.classes)) {
          expectSimulated(own, nodes[i].classes[name], NAMES.slice(0, -2));
        }
      }),
    );
  });

  test("abandonment is out of those who join, and the released method keeps its meaning", () => {
    // The weights of 0 to 4 present are 8, 24, 36, 36 and 27.
    const queue = mmc(impatient);
    expect(queue.measures().abandonProbability).toBeCloseTo(30 / 104, 14);
    expect(queue.abandonProbability()).toBeCloseTo(30 / 131, 14);
    expect(queue.measures({ within: 0 }).serviceLevel).toBeCloseTo(32 / 104, 14);
    expect(queue.serviceLevel(0)).toBeCloseTo(32 / 131, 14);
  });

  test("a model leaves out what it was not asked for, or cannot give", () => {
    expect(mmc(impatient).measures()).not.toHaveProperty("serviceLevel");
    const general = mg1k({
      arrivalRate: 1,
      service: lognormal({ mean: 1, standardDeviation: 1 }),
      capacity: 3,
    });
    expect(general.measures({ within })).not.toHaveProperty("serviceLevel");
    const { serviceLevel, waitProbability } = general.measures({ within: 0 });
    expect(serviceLevel).toBeCloseTo(1 - waitProbability, 14);
    expect(() => general.measures({ within: -1 })).toThrow("within is -1");
    expect(() => general.measures(2 as any)).toThrow("measures takes an object");
  });

  test("when nobody comes, every measure is 0", () => {
    const records = [
      mmc({ ...impatient, arrivalRate: 0 }).measures({ within }),
      mg1k({ arrivalRate: 0, service: phased, capacity: 3 }).measures({ within }),
      bernoulliQueue({ arrivalProbability: 0, serviceProbability: 1 }).measures({ within }),
      networkChain({ nodes: [{ arrivals: { rate: 0 }, service: at(1) }] }).measures({ within })[0],
      solve({ nodes: [{ arrivals: { rate: 0 }, service: at(1) }] }, { within }).nodes[0],
    ];
    for (const record of records) for (const name of NAMES) expect(record[name], name).toBe(0);
  });

  test.each([3, 500, Infinity])("a Bernoulli queue for %d counts waits in frames", (capacity) => {
    const model = { arrivalProbability: 0.2, serviceProbability: 0.5, capacity };
    const [whole, tenths] = [1, 0.1].map((frame) => bernoulliQueue({ ...model, frame }));
    const level = (within) => whole.measures({ within }).serviceLevel;
    expect(tenths.measures({ within: 0.3 }).serviceLevel).toBeCloseTo(level(3), 14);
    expect(tenths.measures().wait).toBeCloseTo(tenths.meanWait(), 14);
    expect(tenths.measures().throughput).toBeCloseTo(10 * whole.measures().throughput, 13);
    let tail = 0;
    for (let frames = 0; frames < 100; frames++) tail += 1 - level(frames);
    expect(tail).toBeCloseTo(whole.meanWait(), 11);
    expect(level(1e15)).toBeCloseTo(1, 14);
  });
});

describe("every model takes the same options", () => {
  const rates = { arrivalRate: 3, serviceRate: 1 };
  const frames = { arrivalProbability: 0.3, serviceProbability: 0.4 };
  const shifts = { times: [0, 1], values: [1, 3] };
  const dynamic: [string, number, (room) => any][] = [
    ["bernoulliQueue", 1, (room) => bernoulliQueue({ ...frames, ...room })],
    ["deadlockNode", 1, (room) => deadlockNode({ ...rates, rejoinProbability: 0.5, ...room })],
    ["timeVaryingQueue", 3, (room) => timeVaryingQueue({ ...rates, servers: shifts, ...room })],
  ];
  const steady: typeof dynamic = [
    ["mmc", 2, (room) => mmc({ ...rates, servers: 2, ...room })],
    ["mg1k", 1, (room) => mg1k({ arrivalRate: 1, service: phased, ...room })],
  ];

  test.each([...dynamic, ...steady])("%s: capacity or queueCapacity", (_, servers, make) => {
    const law = (model) => (model.stationary?.() ?? model.transient(4)).probabilities;
    expect(law(make({ queueCapacity: 3 }))).toEqual(law(make({ capacity: servers + 3 })));
    expect(law(make({ queueCapacity: 3 }))).not.toEqual(law(make({ capacity: 3 })));
    expect(() => make({ capacity: 5, queueCapacity: 3 })).toThrow("give one");
    expect(() => make({ queueCapacity: -1 })).toThrow("queueCapacity is -1");
  });

  test.each(dynamic)("%s: transient takes a time or a list", (_, __, make) => {
    const model = make({ capacity: 5 });
    const laws = model.transient([6, 0, 2]);
    [6, 0, 2].forEach((time, i) =>
      expect(laws[i].mean()).toBeCloseTo(model.transient(time).mean(), 7),
    );
    expect(model.transient([])).toHaveLength(0);
    expect(() => model.transient([1, -1])).toThrow("[1] is -1");
  });

  test("timeVaryingQueue's tolerance has the shape of any other", () => {
    const queue = (change) => timeVaryingQueue({ ...rates, servers: () => 2, ...change });
    const mean = (tolerance) => queue({ tolerance }).transient(3).mean();
    expect(mean({ absolute: 1e-3 })).toBe(mean(1e-3));
    expect(mean({ relative: 1e-3 })).toBe(mean(1e-3));
    expect(mean(1e-3)).not.toBe(mean(undefined));
    expect(() => queue({ queueCapacity: 2 })).toThrow("servers as a step table");
  });
});

describe("LimitError", () => {
  const node = { arrivals: at(1), service: at(2) };
  const door = { arrivalProbability: 0.5, serviceProbability: 0.5, chairs: 1, reward: 1 };
  const varying = { arrivalRate: (t) => t, serviceRate: 1, servers: 1 };
  const long = { nodes: [{ ...node, capacity: 30 }] };
  test.each<[string, () => unknown]>([
    ["servers", () => mmc({ ...impatient, servers: 1e8 })],
    ["queueCapacity", () => mg1k({ arrivalRate: 1, service: phased, queueCapacity: 1e6 })],
    ["periods", () => doorControl({ ...door, standingCost: 1, periods: 1e7 })],
    ["states × periods", () => doorControl({ ...door, standingCost: 0, periods: 1e5 }).solve()],
    ["resolution", () => timeVaryingQueue({ ...varying, resolution: 1e-9 }).transient(1)],
    ["number of nodes", () => simulate({ nodes: new Array(1001).fill(node) }, run)],
    ["maxEvents", () => simulate({ nodes: [node] }, { ...run, maxEvents: 10 })],
    ["not ended", () => simulate({ nodes: [node] }, { ...run, maxEvents: 10_000 })],
    ["replications", () => simulate({ nodes: [node] }, { ...run, replications: 1e9 })],
    ["within", () => networkChain(long, { maxStates: 100 }).measures({ within })],
  ])("is thrown past a limit, and is a RangeError: %s", (words, call) => {
    expect(call).toThrow(words);
    expect(call).toThrow(LimitError);
    expect(call).toThrow(RangeError);
  });

  test("is not thrown for bad input", () => {
    expect(() => mmc({ ...impatient, servers: 0 })).toThrow(
      expect.toSatisfy((error) => error instanceof RangeError && !(error instanceof LimitError)),
    );
  });
});
