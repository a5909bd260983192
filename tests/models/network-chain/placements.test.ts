import fc from "fast-check";
import { expect, test } from "vitest";
import { erlang, exponential, mixture, networkChain } from "../../../lib/index.js";
import { placements } from "../../../lib/models/network-chain/placements.js";
import { markovianRules } from "../../../lib/models/network-chain/rules.js";
import { checkNetwork } from "../../../lib/network/check.js";

const bound = (network, enough = 1e6) => placements(markovianRules(checkNetwork(network)), enough);
const spreads = ({ states }) =>
  new Set(states.map(({ nodes }) => nodes.map(({ present }) => present).join())).size;
const ring = (nodes) => ({
  nodes: nodes.map((node) => ({ service: exponential({ rate: 1 }), ...node })),
  routing: nodes.map((_, i) => nodes.map((_, j) => +(j === (i + 1) % nodes.length))),
});

test("counts every spread of the customers round a ring", () => {
  const node = fc
    .tuple(fc.constantFrom(1, 2, 3, Infinity), fc.nat(2))
    .map(([capacity, count]) => ({ capacity, initialCustomers: Math.min(capacity, count) }));
  const rings = fc.sample(fc.array(node, { minLength: 2, maxLength: 4 }), { seed: 1, numRuns: 40 });
  for (const network of rings.map((nodes) => ring([{ initialCustomers: 1 }, ...nodes.slice(1)])))
    expect(bound(network)).toBe(spreads(networkChain(network)));
  const tight = ring([2, 2, 1].map((initialCustomers) => ({ capacity: 2, initialCustomers })));
  expect(bound(tight)).toBe(spreads(networkChain(tight)));
});

test("counts the phases of each service", () => {
  const network = ring(
    [3, 2, 1].map((phases) => ({ service: erlang({ phases, mean: 1 }), initialCustomers: 2 })),
  );
  expect(bound(network)).toBe(networkChain(network).states.length);
});

const once = exponential({ rate: 1 });
const twice = erlang({ phases: 2, mean: 1 });
test.each<any>([
  { servers: 2, discipline: "lifo" },
  { discipline: "sharing" },
  {
    service: mixture([
      [0.5, once],
      [0.5, twice],
    ]),
  },
  { breakdowns: { uptime: once, repair: once } },
  { capacity: 2, patience: once },
  { serviceBatch: 2 },
  { servers: 2, queuePerServer: {} },
  {
    initialCustomers: { a: 1, b: 1 },
    classes: { a: {}, b: { priority: 1, service: once } },
    preemptive: true,
  },
])("never counts more than the chain has (%#)", (options) => {
  const network = ring([{ service: twice, initialCustomers: 2, ...options }, { capacity: 1 }, {}]);
  expect(bound(network)).toBeLessThanOrEqual(networkChain(network).states.length);
});

test("does not count on a route that is a function", () => {
  const { nodes } = ring([{ initialCustomers: 50 }, {}]);
  expect(bound({ nodes, routing: [() => [1, 0], [1, 0]] })).toBe(1);
});

test("stops counting at enough", () => {
  expect(bound(ring([{ initialCustomers: 5000 }, {}]), 100)).toBe(100);
});
