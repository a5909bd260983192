import { expect, test } from "vitest";
import { constant, mergeParts, simulate, simulatePart } from "../../lib/index.js";

const network = {
  nodes: [
    {
      classes: { urgent: { arrivals: { times: [0.5, 1, 1] } } },
      service: constant(2),
      queueCapacity: 1,
    },
    { service: constant(9) },
  ],
  routing: [
    [0, 1],
    [0, 0],
  ],
};
const options = { until: { time: 3 }, records: true, seed: 1 };

test("records come as a polars frame, with null for what has not happened", () => {
  const frame = simulate(network, options).records();
  expect(frame.columns.join()).toBe(
    "replication,customer,class,node,arrival,serviceStart,serviceEnd,departure,wait,server,destination,outcome",
  );
  expect(frame.rows()).toEqual([
    [0, 0, "urgent", 0, 0.5, 0.5, 2.5, 2.5, 0, 0, 1, "served"],
    [0, 1, "urgent", 0, 1, 2.5, null, null, 1.5, 0, null, "present"],
    [0, 2, "urgent", 0, 1, null, null, 1, null, null, null, "lost"],
    [0, 0, "urgent", 1, 2.5, 2.5, null, null, 0, 0, null, "present"],
  ]);
});

test("a frame with no rows has the same columns and types", () => {
  const empty = simulate(network, { ...options, until: { time: 0.1 } }).records();
  expect(empty.height).toBe(0);
  expect(empty.schema).toEqual(simulate(network, options).records().schema);
});

test("merged parts give the records of every replication, in order", () => {
  const twice = { ...options, replications: 2 };
  const parts = [1, 0].map((index) => simulatePart(network, twice, { index, count: 2 }));
  expect(mergeParts(parts).records().rows()).toEqual(simulate(network, twice).records().rows());
});
