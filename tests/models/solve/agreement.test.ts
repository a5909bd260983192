import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  constant,
  erlang,
  exponential,
  lognormal,
  mixture,
  networkChain,
  simulate,
  solve,
  uniform,
} from "../../../lib/index.js";
import { randomNetworks, richNetworks } from "../network-chain/random-networks.js";

const at = (rate) => exponential({ rate });
const quiet = { onWarning: () => {} };

/** Every number in `value`, by its path. */
function numbersOf(value, path = ""): [string, number][] {
  if (typeof value === "number") return [[path, value]];
  return Object.entries(value).flatMap(([key, part]) => numbersOf(part, `${path}.${key}`));
}

function expectSame(nodes, expected, label, digits = 9) {
  const found = new Map(numbersOf(nodes));
  expect([...found.keys()].sort()).toEqual(
    numbersOf(expected)
      .map(([path]) => path)
      .sort(),
  );
  for (const [path, value] of numbersOf(expected)) {
    expect(found.get(path), `${label} ${path}`).toBeCloseTo(value, digits);
  }
}

const phased = (mean) =>
  fc.constantFrom(
    exponential({ mean }),
    erlang({ phases: 2, mean }),
    mixture([
      [0.8, exponential({ mean: mean / 2 })],
      [0.2, exponential({ mean: 3 * mean })],
    ]),
  );
const rarely = (arbitrary, odds) =>
  fc.oneof({ arbitrary: fc.constant(undefined), weight: odds }, { arbitrary, weight: 1 });

/** Nodes that mostly have product form, and now and then one thing that breaks it. */
function anyNode(names: string[], customers) {
  const anyTime = fc.constantFrom(0.5, 1, 1.5).chain(phased);
  const kinds = fc.oneof(
    fc.record({
      servers: fc.constantFrom(1, 1, 2),
      discipline: fc.constantFrom("fifo", "fifo", "lifo", "random"),
      queueCapacity: rarely(fc.constantFrom(1, 2, 3), 6),
    }),
    fc.record({ speeds: fc.constantFrom([2], [0.7, 0.7], [0.7, 0.7], [0.5, 1]) }),
    fc.record({ servers: fc.constantFrom(1, 2), discipline: fc.constant("sharing") }),
    fc.record({ servers: fc.constant(Infinity) }),
  );
  return kinds.chain((kind: any) => {
    const queues = kind.servers !== Infinity && kind.discipline !== "sharing";
    const service = queues ? rarely(anyTime, 12) : anyTime;
    const traits = (name) =>
      fc
        .tuple(
          customers,
          fc.record({
            service,
            priority: queues ? rarely(fc.constant(1), 12) : fc.constant(undefined),
            nextClass: rarely(
              fc.constantFrom<any>(
                ...names
                  .filter((other) => other !== name)
                  .flatMap((other) => [other, { [other]: 0.3 }]),
              ),
              4,
            ),
          }),
        )
        .map((parts) => Object.assign({}, ...parts));
    const shared = fc.record({
      service: fc.constantFrom(at(1), at(1.7), at(0.6)),
      speedUp: rarely(
        fc.constantFrom(
          (n) => 1 + n / 2,
          (n) => (n > 1 ? 0.6 : 1),
        ),
        4,
      ),
    });
    const own =
      names.length > 0
        ? fc.record({
            classes: fc.record(Object.fromEntries(names.map((name) => [name, traits(name)]))),
          })
        : fc
            .tuple(customers, service)
            .map(([some, time]: any) => ({ ...some, ...(time && { service: time }) }));
    return fc.tuple(shared, own).map((parts) => Object.assign({ ...kind }, ...parts));
  });
}

function anyNetwork(size, names, customers, leaving) {
  const row = fc.array(fc.constantFrom(0, 0, 1, 3), { minLength: size, maxLength: size });
  const routing = fc.array(row, { minLength: size, maxLength: size }).map((rows) =>
    rows.map((weights, i) => {
      const onward = weights.map((weight, j) => weight + (j === (i + 1) % size ? 1 : 0));
      return onward.map((weight) => weight / onward.reduce((a, b) => a + b, leaving));
    }),
  );
  return fc.record({
    nodes: fc.array(anyNode(names, customers), { minLength: size, maxLength: size }),
    routing:
      names.length > 0
        ? fc.record(Object.fromEntries(names.map((name) => [name, routing])))
        : routing,
  });
}

const placed = (...counts) => fc.record({ initialCustomers: fc.constantFrom(...counts) });
const members = fc.record({
  arrivals: rarely(fc.record({ population: fc.constantFrom(1, 2), timeAway: phased(2) }), 1),
});
const streams = fc.record({ arrivals: fc.constantFrom({ rate: 0.05 }, { rate: 0.12 }) });
const sample = (arbitrary, numRuns): any[] =>
  fc.sample(arbitrary, { seed: 1, numRuns, unbiased: true });

const withAnyOptions = [...randomNetworks(2, 150, 60), ...richNetworks(2, 250, 60)];

/** The solution by a formula, if there is one. */
function byFormula(network, within?) {
  try {
    const solution = solve(network, { ...quiet, within, maxStates: 1 });
    return solution.method === "finite chain" ? undefined : solution;
  } catch (error) {
    if (/No exact method|room for only|unstable|deadlock/.test(String(error))) return undefined;
    throw error;
  }
}

describe("the formulas against the finite chain", () => {
  test.each<[string, any]>([
    ["closed networks", anyNetwork(3, [], placed(0, 1, 2), 0)],
    ["closed networks with classes", anyNetwork(2, ["red", "blue"], placed(0, 1, 1), 0)],
    ["finite populations", anyNetwork(2, [], members, 3)],
    ["finite populations with classes", anyNetwork(2, ["red", "blue"], members, 3)],
  ])("%s", (_, arbitrary) => {
    let compared = 0;
    sample(arbitrary, 60).forEach((network, index) => {
      const solution = byFormula(network, 0.7);
      if (solution === undefined) return;
      let chain;
      try {
        chain = networkChain(network, { ...quiet, maxStates: 300 });
      } catch (error) {
        return expect(String(error)).toMatch("too large");
      }
      const timed = networkChain(network, quiet).measures({ within: 0.7 });
      // A formula may leave out a service level, but any that it gives must be right.
      const given = new Map(numbersOf(timed));
      for (const [path, value] of numbersOf(solution.nodes)) {
        expect(value, `${index} ${path}`).toBeCloseTo(given.get(path) as number, 8);
      }
      expectSame(byFormula(network)?.nodes, chain.measures(), index);
      compared++;
    });
    expect(compared).toBeGreaterThan(20);
  });

  test("networks with any options, few of which a formula may take", () => {
    const methods = withAnyOptions.flatMap(({ network, chain }, index) => {
      const solution = byFormula(network);
      if (solution) expectSame(solution.nodes, chain.measures(), index);
      return solution?.method ?? [];
    });
    expect(new Set(methods).size).toBeGreaterThan(1);
  });

  const classes = {
    urgent: { arrivals: at(0.03), service: erlang({ phases: 2, mean: 1 }) },
    other: { arrivals: at(0.04), service: at(0.7), priority: 1 },
  };
  test.each<[string, any, string]>([
    [
      "M/E3/1",
      { arrivals: at(1), service: erlang({ phases: 3, mean: 1 }), speeds: [4] },
      "Pollaczek–Khinchine",
    ],
    ["priorities", { classes, speeds: [1.5] }, "Pollaczek–Khinchine"],
    ["pre-emption", { classes, preemptive: true, discipline: "lifo" }, "Pollaczek–Khinchine"],
    [
      "speedUp",
      { arrivals: at(1), service: at(0.8), servers: 2, speedUp: (n) => n },
      "product form",
    ],
    [
      "limited room",
      { arrivals: at(3), service: erlang({ phases: 2, mean: 1 }), speeds: [2], capacity: 4 },
      "embedded chain",
    ],
    ["impatience", { arrivals: at(1), service: at(0.5), patience: at(1) }, "birth–death chain"],
  ])("%s, where unlimited room is one that is all but never filled", (_, node, method) => {
    const within = node.classes || node.speedUp ? 0 : 0.4;
    const solution = solve({ nodes: [node] }, { within });
    expect(solution.method).toBe(method);
    const chain = networkChain({ nodes: [{ capacity: node.classes ? 11 : 20, ...node }] });
    expectSame(solution.nodes, chain.measures({ within }), method, 8);
  });

  test.each([{ servers: 1 }, { servers: 2 }, { servers: 2, discipline: "sharing" }])(
    "a node with %o that serves an open stream and a closed circuit",
    (kind: any) => {
      const network = (capacity) => ({
        nodes: [
          {
            ...kind,
            capacity,
            service: at(1),
            classes: { passing: { arrivals: at(0.05) }, staying: {} },
          },
          { service: at(0.5), initialCustomers: { staying: 2 } },
        ],
        routing: {
          passing: [
            [0, 0],
            [0, 0],
          ],
          staying: [
            [0, 1],
            [1, 0],
          ],
        },
      });
      const solution = solve(network(Infinity), { within: 0.5 });
      expect(solution.method).toBe("product form");
      const exact = solve(network(12), { within: 0.5 });
      expect(exact.method).toBe("finite chain");
      expectSame(solution.nodes, exact.nodes, "mixed", 8);
      for (const { responseTime } of [solution, exact]) {
        expect(responseTime).toBeCloseTo(exact.nodes[0].classes.passing.responseTime, 8);
      }
    },
  );
});

describe("solve against the simulator", () => {
  const run = { ...quiet, until: { time: 1500 }, warmUp: 100, replications: 25, within: 0.7 };
  /** How many standard errors each estimate is from its exact value. */
  function misses(network, solution, seed) {
    const result = simulate(network, { ...run, seed });
    const exact = {
      nodes: solution.nodes,
      ...("responseTime" in { ...solution } && { responseTime: solution.responseTime }),
    };
    return numbersOf(exact).flatMap(([path, value]) => {
      const { mean, standardError } = path
        .split(".")
        .slice(1)
        .reduce((part, key) => part[key], result);
      const rare = value < 0.02 || (path.endsWith("serviceLevel") && value > 0.98);
      return rare || Math.abs(mean - value) < 1e-9 ? [] : Math.abs(mean - value) / standardError;
    });
  }
  // A t with 24 degrees passes 2.064 once in 20 times, and 7 once in three million.
  function expectAgreement(errors, least) {
    expect(errors.length).toBeGreaterThan(least);
    expect(Math.max(...errors)).toBeLessThan(7);
    expect(errors.filter((error) => error < 2.064).length / errors.length).toBeGreaterThan(0.88);
  }

  test("random open networks", () => {
    const networks = [
      ...sample(anyNetwork(3, [], streams, 4), 20),
      ...sample(anyNetwork(2, ["red", "blue"], streams, 4), 30),
    ];
    const errors = networks.flatMap((network, seed) => {
      const solution = byFormula(network, run.within);
      const busy = solution?.nodes.some(({ length }) => length > 3);
      return solution && !busy ? misses(network, solution, seed) : [];
    });
    expectAgreement(errors, 500);
  });

  test("the time in the whole network, where customers are lost, renege or are pushed out", () => {
    const errors = withAnyOptions.flatMap(({ network, chain }, seed) => {
      if (chain.states.some((state) => state.deadlocked) || chain.stationaryLaws().length > 1)
        return [];
      const { responseTime } = { ...solve(network, quiet) };
      return responseTime ? misses(network, { nodes: [], responseTime }, seed) : [];
    });
    expectAgreement(errors, 25);
  });

  test("times that no chain can take", () => {
    const skewed = lognormal({ mean: 1, standardDeviation: 1.5 });
    const levels = {
      a: { arrivals: at(0.2), service: constant(1) },
      b: { arrivals: at(0.2), priority: 1 },
      c: { arrivals: at(0.1), service: constant(2), priority: 1 },
    };
    const spread = uniform(0, 2);
    const networks: any[] = [
      { nodes: [{ arrivals: at(0.6), service: constant(0.5), speeds: [0.5] }] },
      { nodes: [{ arrivals: at(0.6), service: spread, discipline: "random" }] },
      { nodes: [{ service: spread, classes: levels }] },
      { nodes: [{ service: spread, classes: levels, preemptive: true }] },
      { nodes: [{ arrivals: at(2), service: skewed, servers: 3, queueCapacity: 0 }] },
      { nodes: [{ arrivals: at(2), service: constant(1), speeds: [2], capacity: 4 }] },
      {
        nodes: [{ arrivals: { population: 5, timeAway: constant(4) }, service: at(1), servers: 2 }],
      },
      {
        nodes: [
          { arrivals: at(0.4), service: constant(1), discipline: "sharing" },
          { service: skewed, servers: Infinity },
        ],
        routing: [
          [0, 1],
          [0.3, 0],
        ],
      },
      {
        nodes: [
          { service: constant(1), discipline: "sharing", servers: 2, initialCustomers: 4 },
          { service: spread, servers: 4 },
        ],
        routing: [
          [0, 1],
          [1, 0],
        ],
      },
    ];
    const errors = networks.flatMap((network, seed) =>
      misses(network, solve(network, { within: run.within }), seed),
    );
    expectAgreement(errors, 90);
  });
});
