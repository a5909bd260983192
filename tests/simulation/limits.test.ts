/** The limits are lowered here, so that reaching them is quick. */
import { expect, test, vi } from "vitest";
import { simulate } from "../../lib/index.js";
import { rate } from "./helpers.js";

vi.mock("../../lib/network/limits.js", async (original) => ({
  ...(await original<object>()),
  MOST_PRESENT: 500,
}));
vi.mock("../../lib/simulation/limits.js", async (original) => ({
  ...(await original<object>()),
  MOST_RECORDS: 3000,
  MOST_EVENTS_WITHOUT_DEPARTURE: 1000,
}));

const options = { until: { customers: 10_000 }, seed: 1 };
const node = { arrivals: rate(1), service: rate(2) };

test("too many customers at once name the node that holds them", () => {
  const network = {
    nodes: [node, { service: rate(0.5) }],
    routing: [
      [0, 1],
      [0, 0],
    ],
  };
  expect(() => simulate(network, options)).toThrow(/More than 500 customers .* at nodes\[1\]/);
});

test("too many records are refused, and the same run without them reuses its customers", () => {
  expect(() => simulate({ nodes: [node] }, { ...options, records: true })).toThrow(
    "more than 3000 records",
  );
  expect(simulate({ nodes: [node] }, options).nodes[0].counts.served).toBe(10_000);
});

test("a run that nobody leaves is given up", () => {
  const network = { nodes: [{ ...node, arrivals: { times: [0] } }], routing: [[1]] };
  expect(() => simulate(network, options)).toThrow("no customer has left in 1000 events");
});
