import { inspect } from "node:util";
import { describe, expect, test } from "vitest";
import {
  compare,
  constant,
  erlang,
  exponential,
  LimitError,
  networkChain,
  sequence,
  simulate,
  solve,
} from "../../../lib/index.js";
import { Obstacle } from "../../../lib/models/solve/fields.js";
import { finiteChain } from "../../../lib/models/solve/finite-chain.js";
import {
  birthAndDeath,
  embeddedChain,
  pollaczekKhinchine,
} from "../../../lib/models/solve/one-queue.js";
import { productForm } from "../../../lib/models/solve/product-form.js";
import { checkNetwork } from "../../../lib/network/check.js";

const at = (rate) => exponential({ rate });
const desk = { arrivals: at(1), service: at(2) };
const one = (change): any => ({ nodes: [{ ...desk, ...change }] });
const line = (first, second): any => ({
  nodes: [
    { ...desk, ...first },
    { service: at(2), ...second },
  ],
  routing: [
    [0, 1],
    [0, 0],
  ],
});
const loop = (first, second = {}): any => ({
  nodes: [
    { service: at(1), initialCustomers: 3, ...first },
    { service: at(2), ...second },
  ],
  routing: [
    [0, 1],
    [1, 0],
  ],
});
const ranked = { a: { arrivals: at(0.3) }, b: { arrivals: at(0.3), priority: 1 } };

describe("the method", () => {
  test.each<[string, any, string]>([
    [
      "a table that never changes",
      one({ arrivals: { rate: { times: [0, 1], values: [1, 1] } } }),
      "product form",
    ],
    ["room for the whole population", loop({ capacity: 3 }), "product form"],
    ["room for less", loop({}, { capacity: 2 }), "finite chain"],
    [
      "one customer, who never waits",
      loop({ initialCustomers: 1, service: constant(1) }),
      "product form",
    ],
    ["limited room", one({ capacity: 3, servers: 2 }), "birth–death chain"],
    [
      "limited room and constant service",
      one({ capacity: 3, service: constant(1) }),
      "embedded chain",
    ],
    ["baulking", one({ baulking: (n) => Math.min(1, n / 3) }), "finite chain"],
  ])("for %s", (_, network, method) => expect(solve(network).method).toBe(method));

  test("is a later one if only that gives the service level", () => {
    const network = loop({ discipline: "lifo" });
    expect(solve(network).method).toBe("product form");
    expect(solve(network, { within: 0 }).method).toBe("product form");
    expect(solve(network, { within: 1 }).method).toBe("finite chain");
    const { method, nodes } = solve(line({ discipline: "lifo" }, {}), { within: 1 });
    expect([method, ...nodes.map((node) => "serviceLevel" in node)]).toEqual([
      "product form",
      false,
      true,
    ]);
  });

  test("initial customers who leave change nothing, and those who settle are counted", () => {
    expect(solve(one({ initialCustomers: 9 })).nodes).toEqual(solve(one({})).nodes);
    const { nodes } = loop({ initialCustomers: 1 });
    const settled = solve({
      nodes: [...nodes, { service: at(1), initialCustomers: 2 }],
      routing: [
        [0, 1, 0],
        [1, 0, 0],
        [1, 0, 0],
      ],
    });
    expect(settled.nodes.slice(0, 2)).toEqual(solve(loop({})).nodes);
    expect(settled.nodes[2].length).toBe(0);
  });
});

describe("a network that no method solves", () => {
  test.each<[string, any]>([
    ['nodes[0].arrivals is "constant", not exponential', one({ arrivals: constant(1) })],
    ["nodes[0].arrivals.rate varies in time", one({ arrivals: { rate: () => 1 } })],
    ["nodes[0].arrivals replays fixed times", one({ arrivals: { times: [1] } })],
    ["nodes[0] has batchSize", one({ batchSize: 2 })],
    ["nodes[0] has baulking", one({ baulking: () => 0.5 })],
    [
      "nodes[0].service is a fixed sequence",
      one({ service: sequence([0.1, 0.5]), servers: Infinity }),
    ],
    ['nodes[0].service is "constant", not exponential', one({ service: constant(1), servers: 2 })],
    ['nodes[0].patience is "constant", not exponential', one({ patience: constant(1) })],
    ["nodes[0].servers varies in time", one({ servers: { times: [0, 1], values: [1, 2] } })],
    ["nodes[0] has servers of different speeds", one({ speeds: [1, 2] })],
    ["nodes[0] has breakdowns", one({ breakdowns: { uptime: at(1), repair: at(9) } })],
    ["nodes[0] has serviceBatch", one({ serviceBatch: 2 })],
    ["nodes[0] has queuePerServer", one({ servers: 2, queuePerServer: {} })],
    ['nodes[0].discipline is "shortest-job"', one({ discipline: "shortest-job" })],
    [
      "nodes[0] has classes of different priority",
      one({ arrivals: undefined, classes: ranked, servers: 2 }),
    ],
    [
      "different mean service times",
      one({
        arrivals: undefined,
        servers: 2,
        classes: { a: desk, b: { ...desk, service: at(3) } },
      }),
    ],
    ["nodes[0] has speedUp", one({ service: constant(0.5), speedUp: () => 2 })],
    [
      "nodes[0] sends customers back to itself",
      { ...one({ service: constant(0.1) }), routing: [[0.5]] },
    ],
    ["routing that depends on the numbers present", { ...one({}), routing: [() => [0.1]] }],
    ["arrivals who reach nodes[0] can never leave", { ...one({}), routing: [[1]] }],
    ["nodes[1] has room for only 2", line({}, { capacity: 2 })],
    ["nodes[1] has patience", line({}, { patience: at(1) })],
    [
      "may keep in step",
      loop(
        { service: constant(1), discipline: "sharing" },
        { service: constant(1), servers: Infinity },
      ),
    ],
  ])("is refused: %s", (words, network) => {
    expect(() => solve(network)).toThrow("No exact method");
    expect(() => solve(network)).toThrow(words);
    expect(() => solve(network)).toThrow(/product form.*Pollaczek.*finite chain/s);
  });

  test.each<[string, any]>([
    ["nodes[1] is unstable: its load is 1.25", line({}, { service: at(0.4), servers: 2 })],
    [
      "nodes[1] is unstable: its load is 2,",
      line({ service: constant(0.5) }, { service: constant(2) }),
    ],
    [
      "nodes[0] is unstable: its load is 1,",
      one({ arrivals: at(0.3), service: at(0.1), servers: 3 }),
    ],
    ["its load is 2 with 100,000 present", one({ speedUp: (n) => (n < 5000 ? 1 : 0.25) })],
    ["can deadlock", { ...one({ capacity: 2 }), routing: [[0.5]] }],
    [
      "can deadlock",
      { nodes: [{ service: at(1), initialCustomers: 2, capacity: 2 }], routing: [[1]] },
    ],
    ["speedUp(3) is -1", one({ speedUp: (n) => (n < 3 ? 1 : -1) })],
  ])("has no long run: %s", (words, network) => expect(() => solve(network)).toThrow(words));

  test("is not one whose speedUp overflows where nobody ever is", () => {
    const speedUp = (n) => 2 ** n;
    const [open, finite] = [Infinity, 20].map((capacity) => solve(one({ speedUp, capacity })));
    expect(open.responseTime).toBeCloseTo(finite.responseTime, 13);
  });

  test("past a limit is a LimitError", () => {
    const crowd = loop({
      initialCustomers: { a: 300, b: 300, c: 300 },
      service: constant(1),
      discipline: "sharing",
    });
    expect(() => solve(crowd)).toThrow(LimitError);
    expect(() => solve(crowd)).toThrow("more than 4,000,000 combinations");
    expect(() => solve(line({ capacity: 9 }, { capacity: 9 }), { maxStates: 20 })).toThrow(
      LimitError,
    );
    expect(() => solve(one({}), { maxStates: 0 })).toThrow("maxStates is 0");
    expect(() => solve(one({}), { within: -1 })).toThrow("within is -1");
  });

  test("a closed network with too many states is refused before any is explored", () => {
    let asked = 0;
    const speedUp = () => ++asked && 1;
    const nodes = [0, 1, 2, 3, 4].map(() => ({
      service: erlang({ phases: 2, mean: 1 }),
      speedUp,
      initialCustomers: 20,
    }));
    const routing = nodes.map((_, i) => nodes.map((_, j) => +(j === (i + 1) % 5)));
    expect(() => networkChain({ nodes, routing })).toThrow("more than 100,000 states. Raise");
    expect(asked).toBe(0);
    expect(() => solve({ nodes, routing })).toThrow("more than 100,000 states. Raise");
  });

  test("gives the chain's reason without its opening or its advice", () => {
    expect(() => solve(line({ service: constant(0.5) }, {}))).toThrow(
      /finite chain: nodes\[0\].service is "constant", not exponential. Use .* phaseType.$/,
    );
  });

  test("a field that a method does not know rules it out", () => {
    const described = one({ capacity: 3 });
    const checked = checkNetwork(described);
    const [node] = checked.nodes;
    const chain = (network) => finiteChain(described, network, undefined, undefined);
    for (const network of [
      { ...checked, vacations: 1 },
      { ...checked, nodes: [{ ...node, vacations: 0 }] },
      { ...checked, nodes: [{ ...node, classes: [{ ...node.classes[0], vacations: false }] }] },
    ]) {
      for (const method of [productForm, pollaczekKhinchine, birthAndDeath, embeddedChain, chain]) {
        expect(() => method(network, undefined)).toThrow(Obstacle);
        expect(() => method(network, undefined)).toThrow("has vacations");
      }
    }
  });
});

describe("a solution", () => {
  test("passes on each warning once", () => {
    const told: string[] = [];
    const network = line({ capacity: 2, preemptive: true }, { capacity: 2 });
    const { warnings } = solve(network, { onWarning: (message) => told.push(message) });
    expect(warnings).toEqual([expect.stringContaining("preemptive has no effect")]);
    expect(told).toEqual(warnings);
  });

  test("has no time in the whole network if a later visit can end in push-out", () => {
    const second = { capacity: 2, pushOut: true, classes: { b: { priority: 1 } } };
    const solution = solve(line({ arrivals: undefined, classes: ranked, capacity: 1 }, second));
    expect(() => solution.responseTime).toThrow("use simulate");
    expect(inspect(solution)).toMatch(/finite chain.*lossProbability/s);
    expect(inspect(solution)).not.toMatch("whole network");
  });

  test("shows itself, with a time in the whole network only if someone leaves", () => {
    expect(inspect(solve(line({}, {})))).toMatch(
      /^Exact solution: product form.*responseTime +2$/s,
    );
    expect(inspect(solve(loop({})))).not.toMatch("whole network");
  });

  test("and a simulation show a service level only if it was asked for", () => {
    const network = one({ patience: at(1) });
    const run = { until: { time: 200 }, replications: 3, seed: 1, onWarning() {} };
    const shown = (options) =>
      [
        solve(network, options),
        simulate(network, { ...run, ...options }),
        compare(network, one({}), { ...run, ...options }),
      ].map((result) => inspect(result).includes("\nserviceLevel"));
    expect(shown({})).toEqual([false, false, false]);
    expect(shown({ within: 0.5 })).toEqual([true, true, true]);
  });
});
