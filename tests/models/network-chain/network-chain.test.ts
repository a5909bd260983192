import { describe, expect, test } from "vitest";
import {
  constant,
  deadlockNode,
  empirical,
  erlang,
  exponential,
  gamma,
  geometric,
  mmc,
  networkChain,
  sequence,
  uniform,
} from "../../../lib/index.js";
import { expectRelative } from "../relative.js";

const at = (rate) => exponential({ rate });
const oneNode = (node, routing?) => networkChain({ nodes: [node], routing });
const measuresOf = (node) => oneNode(node).measures()[0];
const plain = { arrivals: at(1), service: at(2), queueCapacity: 2 };

describe("against formulas", () => {
  test("M/M/c/K with impatient customers, one state for each number present", () => {
    const node = { arrivals: at(5), service: at(1), servers: 4, capacity: 9, patience: at(0.3) };
    const queue = mmc({
      arrivalRate: 5,
      serviceRate: 1,
      servers: 4,
      capacity: 9,
      patienceRate: 0.3,
    });
    expect(oneNode(node).states).toHaveLength(10);
    const measures = measuresOf(node);
    expectRelative(measures.wait, queue.meanWait(), 1e-12);
    expectRelative(measures.lossProbability, queue.lossProbability(), 1e-12);
    expectRelative(measures.utilisation, queue.utilisation(), 1e-12);
  });

  test("Erlang service gives the Pollaczek–Khinchine wait", () => {
    const { wait } = measuresOf({
      arrivals: at(0.4),
      service: gamma({ shape: 3, mean: 1 }),
      queueCapacity: 40,
    });
    expectRelative(wait, (0.4 * (1 + 1 / 3)) / (2 * 0.6), 1e-12);
  });

  test("Erlang arrivals give the GI/M/1 wait", () => {
    // σ = (2 / (2 + 3(1 − σ)))² has the root (7 − √33) / 6.
    const sigma = (7 - Math.sqrt(33)) / 6;
    const { wait } = measuresOf({
      arrivals: erlang({ phases: 2, rate: 2 }),
      service: at(3),
      queueCapacity: 30,
    });
    expectRelative(wait, sigma / (3 * (1 - sigma)), 1e-12);
  });

  test.each([
    ["constant", constant(3), 9],
    ["geometric", geometric({ mean: 2 }), 6],
    ["empirical", empirical([0, 1, 4]), 17 / 3],
  ])("%s batches give the batch queue's mean length", (_, batchSize, meanSquare) => {
    const load = 0.05 * batchSize.mean;
    const { length } = measuresOf({ arrivals: at(0.05), batchSize, service: at(1), capacity: 70 });
    expectRelative(length, (load * (1 + meanSquare / batchSize.mean)) / (2 * (1 - load)), 1e-10);
  });

  test.each([constant(3), geometric({ mean: 3 })])(
    "each member of a batch is served, lost or baulks",
    (batchSize) => {
      const measures = measuresOf({ ...plain, batchSize, baulking: (present) => present / 4 });
      const { lossProbability, baulkProbability, throughput } = measures;
      expect(Math.min(lossProbability, baulkProbability)).toBeGreaterThan(0.05);
      expectRelative(throughput / 3 + lossProbability + baulkProbability, 1, 1e-13);
    },
  );

  test("a finite population needs no capacity: machine repair", () => {
    // The weights of 0 to 3 broken are 1, 3/2, 6/4 and 6/8.
    const { length } = measuresOf({ arrivals: { population: 3, timeAway: at(1) }, service: at(2) });
    expectRelative(length, (1.5 + 3 + 2.25) / 4.75, 1e-13);
  });

  test("priorities give Cobham's waits, and with pre-emption the first class sees no other", () => {
    const classes = { first: { arrivals: at(0.05) }, second: { arrivals: at(0.1), priority: 1 } };
    const node = { service: at(1), capacity: 18, classes };
    expectRelative(measuresOf(node).classes.first.wait, 0.15 / 0.95, 1e-10);
    expectRelative(measuresOf(node).classes.second.wait, 0.15 / 0.95 / 0.85, 1e-10);
    expectRelative(
      measuresOf({ ...node, preemptive: true }).classes.first.wait,
      0.05 / 0.95,
      1e-10,
    );
  });

  test("an arrival takes the faster idle server", () => {
    // Balance gives empty, fast alone, slow alone and both the weights 5, 2, 1 and 1.
    const { lossProbability } = measuresOf({
      arrivals: at(1),
      service: at(1),
      speeds: [1, 2],
      queueCapacity: 0,
    });
    expectRelative(lossProbability, 1 / 9, 1e-13);
  });

  test("two lines with jockeying hold as many as one shared line", () => {
    const node = { arrivals: at(1.5), service: at(1), servers: 2, capacity: 7 };
    const lengthWith = (queuePerServer) => measuresOf({ ...node, queuePerServer }).length;
    expectRelative(lengthWith({ jockeying: true }), lengthWith(undefined), 1e-13);
    expect(lengthWith({})).toBeGreaterThan(lengthWith(undefined));
    expect(lengthWith({ join: "random" })).toBeGreaterThan(lengthWith({}));
  });

  test("a closed cycle of two nodes has the product form", () => {
    const first = { arrivals: { population: 2, timeAway: at(1) }, service: at(2) };
    const chain = networkChain({
      nodes: [first, { service: at(4) }],
      routing: [
        [0, 1],
        [0, 0],
      ],
    });
    const weight = ({ nodes: [a, b] }: any) =>
      (a.present + b.present === 0 ? 1 / 2 : 1) * 2 ** -a.present * 4 ** -b.present;
    const total = chain.states.reduce((sum, state) => sum + weight(state), 0);
    const law = chain.stationary();
    for (const state of chain.states) expectRelative(law.at(state), weight(state) / total, 1e-13);
  });

  test("two servers in line with no room between pass 2/3 of a customer when never starved", () => {
    const nodes = [
      { arrivals: at(1e9), service: at(1), queueCapacity: 1 },
      { service: at(1), queueCapacity: 0 },
    ];
    const [first] = networkChain({
      nodes,
      routing: [
        [0, 1],
        [0, 0],
      ],
    }).measures();
    expectRelative(first.throughput, 2 / 3, 1e-12);
    expectRelative(first.blocked, 1 / 3, 1e-12);
  });
});

describe("deadlock", () => {
  const crossing = [
    [0, 1],
    [1, 0],
  ];

  test("one node with baulking is the chain of deadlockNode, even at 1e118", () => {
    const baulking = (present) => (present === 0 ? 0 : 1 - 0.1 / present);
    const chain = oneNode({ arrivals: at(3), service: at(3), queueCapacity: 60, baulking }, [
      [0.6],
    ]);
    const model = { arrivalRate: 3, serviceRate: 3, queueCapacity: 60, rejoinProbability: 0.6 };
    expect(chain.states).toHaveLength(63);
    expectRelative(
      chain.meanTimeToDeadlock(),
      deadlockNode({ ...model, willingness: 0.1 }).meanTimeToDeadlock(),
      1e-11,
    );
  });

  test("two nodes that feed each other end in one readable state", () => {
    const node = { arrivals: at(1), service: at(1), queueCapacity: 0 };
    const chain = networkChain({ nodes: [node, node], routing: crossing });
    const blockedFor = (destination) => ({
      present: 1,
      waiting: 0,
      serving: 0,
      blocked: 1,
      customers: [{ status: "blocked", count: 1, destination, behind: 0 }],
    });
    expect(chain.states.filter((state) => state.deadlocked)).toEqual([
      { deadlocked: true, nodes: [blockedFor(1), blockedFor(0)] },
    ]);
    // A first arrival, a second, then the later of two services.
    expectRelative(chain.meanTimeToDeadlock(), 1 / 2 + 1 + 3 / 2, 1e-14);
    expect(() => chain.measures()).toThrow(/can deadlock/);
  });

  test("a node is not deadlocked while one of its servers works, or someone can renege", () => {
    const two = oneNode({ ...plain, servers: 2 }, [[0.5]]);
    expect(two.states.filter((s) => s.deadlocked).map((s) => s.nodes[0].blocked)).toEqual([2]);
    expect(oneNode({ ...plain, patience: at(1) }, [[0.5]]).meanTimeToDeadlock()).toBe(Infinity);
  });

  test("a network that nobody enters never deadlocks", () => {
    expect(oneNode({ ...plain, baulking: () => 1 }, [[1]]).meanTimeToDeadlock()).toBe(Infinity);
  });

  test("a free place goes to the customer blocked longest", () => {
    const node = { arrivals: at(1), service: at(1), queueCapacity: 0 };
    const routing = [
      [0, 0, 1],
      [0, 0, 1],
      [0, 0, 0],
    ];
    const moves = networkChain({ nodes: [node, node, { ...node, arrivals: undefined }], routing })
      .transitions()
      .filter(({ from }) => from.nodes[0].blocked + from.nodes[1].blocked === 2);
    expect(moves).toHaveLength(2);
    for (const { from, to } of moves) {
      const first = from.nodes.findIndex(({ customers }) => customers[0].behind === 0);
      expect([to.nodes[first].present, to.nodes[1 - first].customers[0].behind]).toEqual([0, 0]);
    }
  });
});

describe("what stands in the way", () => {
  test.each([
    [{ service: constant(1) }, /nodes\[0\].service is "constant"/],
    [{ service: gamma({ shape: 1.5, mean: 1 }) }, /service is "gamma"/],
    [{ arrivals: uniform(0, 1) }, /arrivals is "uniform"/],
    [{ patience: constant(1) }, /patience is "constant"/],
    [{ arrivals: { rate: (t) => t } }, /arrivals.rate varies in time/],
    [{ arrivals: { times: [1] } }, /replays fixed times/],
    [{ arrivals: { population: 2, timeAway: constant(1) } }, /timeAway is "constant"/],
    [{ batchSize: sequence([1, 2]) }, /batchSize is "sequence"/],
    [{ servers: { times: [0, 1], values: [1, 0], period: 2 } }, /servers follows a schedule/],
    [{ discipline: "shortest-job" }, /discipline is "shortest-job"/],
    [{ queueCapacity: undefined }, /nodes\[0\] has unlimited room/],
    [{ queueCapacity: 1e9, batchSize: geometric({ mean: 2 }) }, /too large: nodes\[0\] alone/],
    [{ batchSize: 1e5 }, /batches of 100,000/],
    [
      { arrivals: undefined, classes: { a: { arrivals: at(1), service: constant(1) } } },
      /class "a"/,
    ],
    [{ queueCapacty: 1 }, /Did you mean "queueCapacity"/],
  ])("%j", (change, message) => {
    expect(() => oneNode({ ...plain, ...change })).toThrow(message);
  });

  test("unlimited room downstream, and too many states", () => {
    const inLine = (second, options?) => () =>
      networkChain(
        {
          nodes: [plain, second],
          routing: [
            [0, 1],
            [0, 0],
          ],
        },
        options,
      );
    expect(inLine({ service: at(1) })).toThrow(
      /nodes\[1\] has unlimited room and is fed by nodes\[0\]/,
    );
    expect(inLine(plain, { maxStates: 10 })).toThrow(/more than 10 states.*Raise maxStates/);
    expect(inLine(plain, { maxStates: 17 })).toThrow(/more than 17 states or .* transitions/);
  });

  test("features that make no difference are let through", () => {
    const steady = { times: [0, 1], values: [1, 1] };
    const same = [
      { arrivals: { rate: steady }, servers: steady },
      { queueCapacity: undefined, baulking: (present) => Number(present >= 3) },
    ];
    for (const change of same)
      expectRelative(measuresOf({ ...plain, ...change }).wait, measuresOf(plain).wait, 1e-14);
  });
});
