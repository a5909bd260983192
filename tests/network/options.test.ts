/** Each of the rarer options, by both methods, against a value found without either. */
import { describe, expect, test } from "vitest";
import {
  constant,
  erlang,
  mg1k,
  mixture,
  networkChain,
  phaseType,
  simulate,
  simulatePart,
  triangular,
  uniform,
  weibull,
} from "../../lib/index.js";
import { birthDeathMean, expectNear, rate, stationaryMean, trace } from "../simulation/helpers.js";

const RUN = {
  until: { time: 16_000 },
  warmUp: 200,
  replications: 20,
  seed: 1,
  onWarning: () => {},
};
const single = (node) => ({ nodes: [node] });

/** `expected` pairs a way to a measure with its value. */
function both(network, ...expected: [(nodes) => any, number][]) {
  const exact = networkChain(network).measures();
  const { nodes } = simulate(network, RUN);
  for (const [pick, value] of expected) {
    expect(pick(exact)).toBeCloseTo(value, 8);
    expectNear(pick(nodes), value, 0.05);
  }
}

const cycle = [
  [0, 1, 0],
  [0, 0, 1],
  [1, 0, 0],
];
const twoSpeeds = mixture([
  [0.8, rate(2)],
  [0.2, rate(0.4)],
]);

describe("simulate and networkChain agree with a chain written by hand:", () => {
  test("a closed network", () => {
    const nodes = [
      { service: rate(1), initialCustomers: 5 },
      { service: rate(2) },
      { service: rate(1.25) },
    ];
    both(
      { nodes, routing: cycle },
      [(all) => all[0].length, 2.6494662817245533],
      [(all) => all[2].length, 1.6370715726959524],
      [(all) => all[0].throughput, 0.8746757198219262],
    );
  });

  test.each([
    twoSpeeds,
    phaseType({
      start: [0.8, 0.2],
      generator: [
        [-2, 0],
        [0, -0.4],
      ],
    }),
  ])("$kind service", (service) => {
    both(
      single({ arrivals: rate(1.5), service, servers: 2, capacity: 8 }),
      [([node]) => node.length, 2.309419802252451],
      [([node]) => node.lossProbability, 0.04121922472093385],
    );
  });

  test("a speed that depends on the number present", () => {
    const speedUp = (present) => (present >= 3 ? 2.5 : 1);
    both(single({ arrivals: rate(1), service: rate(0.8), speedUp, capacity: 30 }), [
      ([node]) => node.length,
      1.9767441535333674,
    ]);
  });

  const breakdowns = { uptime: rate(0.1), repair: rate(0.5) };

  test("breakdowns", () => {
    both(single({ arrivals: rate(0.5), service: rate(1), breakdowns, capacity: 40 }), [
      ([node]) => node.length,
      1.9166610247906668,
    ]);
  });

  test.each(["fifo", "sharing"])("breakdowns of several servers, under %s", (discipline) => {
    const node = {
      arrivals: rate(3),
      service: rate(1),
      servers: 4,
      breakdowns,
      capacity: 6,
      discipline,
    };
    const mean = stationaryMean([0, 4], ([n, up]) => [
      [[n + 1, up], n < 6 ? 3 : 0],
      [[n - 1, up], Math.min(n, up)],
      [[n, up - 1], 0.1 * up],
      [[n, up + 1], 0.5 * (4 - up)],
    ]);
    both(
      single(node),
      [([own]) => own.queueLength, mean(([n, up]) => Math.max(0, n - up))],
      [([own]) => own.utilisation, mean(([n, up]) => Math.min(n, up) / 4)],
    );
    expect(networkChain(single(node)).states).toHaveLength(7 * 5);
  });

  test("batch service", () => {
    const oven = { arrivals: rate(2), service: rate(1), serviceBatch: 3 };
    both(single({ ...oven, queueCapacity: 150 }), [([node]) => node.wait, 1.953920690875517]);
    // However few are in service, no more wait than there are waiting places.
    const mean = stationaryMean([0, 0], ([busy, waiting]) => [
      [busy ? [1, waiting + 1] : [1, 0], waiting < 2 ? 2 : 0],
      [[Math.sign(waiting), 0], busy],
    ]);
    both(
      single({ ...oven, queueCapacity: 2 }),
      [([node]) => node.lossProbability, mean(([, waiting]) => waiting === 2)],
      [([node]) => node.utilisation, mean(([busy]) => busy)],
    );
  });

  test.each([true, false])(
    "push-out with no waiting room, where preemptive is %s",
    (preemptive) => {
      const classes = {
        urgent: { arrivals: rate(1) },
        routine: { arrivals: rate(1), priority: 1 },
      };
      // Erlang's loss formula gives 1/326 for one erlang, and 4/109 for two.
      both(
        single({
          service: rate(1),
          servers: 5,
          queueCapacity: 0,
          classes,
          pushOut: true,
          preemptive,
        }),
        [([node]) => node.classes.urgent.lossProbability, 1 / 326],
        [([node]) => node.lossProbability, 4 / 109],
        [([node]) => node.classes.routine.lossProbability, 8 / 109 - 1 / 326],
      );
    },
  );

  test("the wait of those who are not pushed out", () => {
    const classes = { urgent: { arrivals: rate(2) }, routine: { arrivals: rate(1), priority: 1 } };
    // One who waits stays only if the service ends first, which takes 1/3 on average and has the
    // chance 1/3. Three times as many find the server busy and the place free as find it idle.
    both(single({ service: rate(1), queueCapacity: 1, classes, pushOut: true }), [
      ([node]) => node.classes.routine.wait,
      1 / 6,
    ]);
  });

  test("sharing, whose number present depends on the service time only through its mean", () => {
    const mean = birthDeathMean(
      () => 1.5,
      (n) => Math.min(n, 2) / 0.9,
      6,
    );
    const [length, joining] = [mean((n) => n), 1.5 * mean((n) => n < 6)];
    const node = { arrivals: rate(1.5), servers: 2, capacity: 6, discipline: "sharing" };
    both(
      single({ ...node, service: twoSpeeds }),
      [([own]) => own.length, length],
      [([own]) => own.wait, length / joining - 0.9],
    );
    expectNear(simulate(single({ ...node, service: constant(0.9) }), RUN).nodes[0].length, length);
  });

  test("routing to the shorter queue", () => {
    const shorter = ([, left, right]) => (left <= right ? [0, 1, 0] : [0, 0, 1]);
    const nodes = [
      { service: rate(0.6), servers: Infinity, initialCustomers: 4 },
      { service: rate(1) },
      { service: rate(0.5) },
    ];
    const mean = stationaryMean([0, 0], ([a, b]) => [
      [a <= b ? [a + 1, b] : [a, b + 1], 0.6 * (4 - a - b)],
      [[a - 1, b], a > 0 ? 1 : 0],
      [[a, b - 1], b > 0 ? 0.5 : 0],
    ]);
    both({ nodes, routing: [shorter, [1, 0, 0], [1, 0, 0]] }, [
      (all) => all[2].length,
      mean(([, b]) => b),
    ]);
  });

  test("a change of class, after which a member of a population returns as its first", () => {
    const classes = {
      fresh: {
        arrivals: { population: 2, timeAway: rate(0.5) },
        service: rate(1),
        nextClass: { again: 0.25 },
      },
      again: { service: rate(0.2), nextClass: "done" },
      done: {},
    };
    const routing = { fresh: [[0]], again: [[1]], done: [[0]] };
    // A cycle is 2 away, 1 in service, and a quarter of the time 5 more.
    both({ nodes: [{ servers: Infinity, classes }], routing }, [
      ([node]) => node.classes.again.length,
      (2 * 1.25) / 4.25,
    ]);
  });

  test("a route for those who renege, who leave if it is full", () => {
    const desk = {
      arrivals: rate(2),
      service: rate(1),
      patience: rate(1.5),
      queueCapacity: 2,
      renegeRouting: [0, 0.8],
    };
    const mean = stationaryMean([0, 0], ([n, other]) => [
      [[n + 1, other], n < 3 ? 2 : 0],
      [[n - 1, other], n > 0 ? 1 + 0.2 * 1.5 * (n - 1) : 0],
      [[n - 1, 1], n > 0 ? 0.8 * 1.5 * (n - 1) : 0],
      [[n, 0], other * 0.7],
    ]);
    both({ nodes: [desk, { service: rate(0.7), capacity: 1 }] }, [
      (all) => all[1].length,
      mean(([, other]) => other),
    ]);
  });
});

test("a chain starts from its initial customers, each in a first phase drawn at random", () => {
  const chain = networkChain(single({ service: twoSpeeds, servers: 2, initialCustomers: 2 }));
  const present = (state) => state.nodes[0].present;
  expect(chain.transient(1.3).mean(present)).toBeCloseTo(2 * twoSpeeds.survival(1.3), 10);
  // The greater of two times is their sum less the lesser.
  const lesser = 0.64 / 4 + 0.32 / 2.4 + 0.04 / 0.8;
  expect(chain.meanTimeToAbsorption()).toBeCloseTo(1.8 - lesser, 12);
  const entries = chain.meanVisits().filter((_, i) => present(chain.states[i]) === 2);
  expect(entries.toSorted().map((p) => +p.toFixed(9))).toEqual([0.04, 0.32, 0.64]);
  expect(
    new Set([1, 2, 3, 4, 5, 6, 7, 8].map((seed) => chain.path(0, { seed })[0])).size,
  ).toBeGreaterThan(1);
});

describe("on paper,", () => {
  const log = (times, serviceTimes) => ({ arrivals: { times, serviceTimes } });

  test("sharers slow each other, and their wait is the time lost", () => {
    const { column, result } = trace({ ...log([0, 1], [3, 1]), discipline: "sharing" }, 2.5);
    expect(column("departure")).toEqual([null, null]);
    expect(result.nodes[0].queueLength.mean).toBeCloseTo(1.5 / 2.5, 12);
    const whole = trace({ ...log([0, 1], [3, 1]), discipline: "sharing" });
    expect([whole.column("departure"), whole.column("wait")]).toEqual([
      [4, 3],
      [1, 1],
    ]);
  });

  test("a change of speed acts on a service under way", () => {
    expect(
      trace({ ...log([0, 1], [3, 1]), speedUp: (present) => present }).column("departure"),
    ).toEqual([2, 3]);
  });

  test("a service resumes after a repair, and one that ends as its server fails is done", () => {
    const breakdowns = { uptime: constant(2), repair: constant(1) };
    const { column } = trace({ ...log([1, 1], [3, 1]), breakdowns }, 20, {
      until: { time: 2, drain: true },
    });
    expect([column("departure"), column("wait")]).toEqual([
      [5, 7],
      [1, 5],
    ]);
  });

  test("those who come together are served together, in the time of the first", () => {
    const { column } = trace({ ...log([0, 0, 1, 1, 1, 1], [2, 9, 1, 9, 9, 4]), serviceBatch: 3 });
    expect(column("departure")).toEqual([2, 2, 3, 3, 3, 7]);
  });

  test("the one who would be served last is pushed out", () => {
    const classes = {
      urgent: log([5], [1]),
      routine: { ...log([0, 1, 2, 3], [9, 1, 3, 2]), priority: 1 },
    };
    const lost = (discipline) =>
      trace({ classes, queueCapacity: 3, pushOut: true, discipline }).rows.find(
        ({ outcome }) => outcome === "lost",
      ).arrival;
    expect(["fifo", "lifo", "shortest-job"].map(lost)).toEqual([3, 1, 2]);
  });

  test("initial customers are present at the start, the most urgent first", () => {
    const classes = { routine: { priority: 1, initialCustomers: 1 }, urgent: {} };
    const { column, result } = trace({
      service: constant(1),
      classes,
      initialCustomers: { urgent: 1 },
    });
    expect([column("class"), column("departure")]).toEqual([
      ["urgent", "routine"],
      [1, 2],
    ]);
    expect(result.nodes[0].counts).toMatchObject({ presentAtStart: 2, arrived: 0, served: 2 });
  });
});

describe("mg1k", () => {
  const loss = (service) => mg1k({ arrivalRate: 0.9, service, capacity: 6 }).lossProbability();

  test.each([
    mixture([
      [0.7, rate(2)],
      [0.3, erlang({ phases: 2, rate: 1 })],
    ]),
    phaseType({
      start: [0.6, 0.4],
      generator: [
        [-3, 2],
        [0.5, -1.5],
      ],
    }),
  ])("agrees with the chain for $kind service", (service) => {
    const [exact] = networkChain(single({ arrivals: rate(0.9), service, capacity: 6 })).measures();
    expect(loss(service)).toBeCloseTo(exact.lossProbability, 10);
  });

  test.each([
    weibull({ shape: 0.6, scale: 0.8 }),
    weibull({ shape: 8, scale: 1 }),
    triangular(0.2, 0.5, 3),
    mixture([
      [0.5, constant(2)],
      [0.5, uniform(0, 1)],
    ]),
  ])("agrees with simulation for $kind service", (service) => {
    const { nodes } = simulate(single({ arrivals: rate(0.9), service, capacity: 6 }), RUN);
    expectNear(nodes[0].lossProbability, loss(service), 0.05);
  });
});

test("the fingerprint of a part tells every one of these options from its absence", () => {
  const classes = { a: { arrivals: rate(1) }, b: { arrivals: rate(1) } };
  const base = { service: rate(3), capacity: 4, classes };
  const changes = [
    {},
    { initialCustomers: { a: 1 } },
    { speedUp: () => 2 },
    { speedUp: () => 3 },
    { breakdowns: { uptime: rate(1), repair: rate(9) } },
    { serviceBatch: 2 },
    { pushOut: true },
    { nextClass: "a" },
    { service: weibull({ shape: 2, scale: 1 }) },
  ];
  const networks = [
    ...changes.map((change) => single({ ...base, ...change })),
    ...[2, 3].map((most) => ({
      nodes: [base],
      routing: [([present]) => [present < most ? 0.1 : 0]],
    })),
  ];
  const prints = networks.map(
    (network) =>
      simulatePart(network, { until: { time: 1 }, seed: 1 }, { index: 0, count: 1 }).network,
  );
  expect(new Set(prints).size).toBe(networks.length);
});

test("the load allows for breakdowns, batches and a change of class", () => {
  const warnings = (network) => simulate(network, { ...RUN, until: { time: 300 } }).warnings.join();
  const desk = { arrivals: rate(0.9), service: rate(1) };
  expect(warnings(single({ ...desk, breakdowns: { uptime: rate(1), repair: rate(3) } }))).toContain(
    "load is 1.2",
  );
  expect(warnings(single({ ...desk, service: rate(0.25), serviceBatch: 3 }))).toContain(
    "load is 1.2",
  );
  expect(warnings(single({ ...desk, service: rate(0.5), serviceBatch: 3 }))).not.toContain(
    "unstable",
  );
  expect(warnings(single({ ...desk, service: rate(0.5), speedUp: (n) => n }))).not.toContain(
    "unstable",
  );
  const classes = { a: { ...desk, nextClass: "b" }, b: { service: rate(0.75) } };
  const routing = {
    a: [
      [0, 0],
      [0, 0],
    ],
    b: [
      [0, 1],
      [0, 0],
    ],
  };
  expect(
    warnings({ nodes: [{ classes: { a: classes.a } }, { classes: { b: classes.b } }], routing }),
  ).toContain("nodes[1] is unstable: its load is 1.2");
});
