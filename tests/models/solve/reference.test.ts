import { describe, expect, test } from "vitest";
import { constant, exponential, mixture, solve } from "../../../lib/index.js";

const at = (rate) => exponential({ rate });

/** Each value comes from a Markov chain written and solved apart from this library, good to 1e-9. */
describe("independently computed values", () => {
  test("an open network", () => {
    const nodes = [{ arrivals: { rate: 1 }, service: at(3) }, { service: at(4) }];
    const solution = solve({
      nodes,
      routing: [
        [0, 1],
        [0.5, 0],
      ],
    });
    expect(solution.method).toBe("product form");
    expect(solution.nodes[0].length).toBeCloseTo(2, 13);
    expect(solution.nodes[1].length).toBeCloseTo(1, 13);
    expect(solution.responseTime).toBeCloseTo(3, 13);
  });

  test("a closed network", () => {
    const solution = solve({
      nodes: [{ service: at(1), initialCustomers: 5 }, { service: at(2) }, { service: at(1.25) }],
      routing: [
        [0, 1, 0],
        [0, 0, 1],
        [1, 0, 0],
      ],
    });
    expect(solution.method).toBe("product form");
    [2.6494662817245533, 0.7134621455794953, 1.6370715726959524].forEach((length, i) =>
      expect(solution.nodes[i].length).toBeCloseTo(length, 9),
    );
    expect(solution.nodes[0].throughput).toBeCloseTo(0.8746757198219262, 9);
    expect(solution.responseTime).toBe(0);
  });

  const mixed = mixture([
    [0.8, at(2)],
    [0.2, at(0.4)],
  ]);
  const speedUp = (present) => (present >= 3 ? 2.5 : 1);
  const breakdowns = { uptime: at(0.1), repair: at(0.5) };
  test.each<[string, any, string, object]>([
    [
      "a mixture",
      { arrivals: at(1.5), service: mixed, servers: 2, capacity: 8 },
      "finite chain",
      { length: 2.309419802252451, lossProbability: 0.04121922472093385 },
    ],
    [
      "speed",
      { arrivals: at(1), service: at(0.8), speedUp, capacity: 30 },
      "finite chain",
      { length: 1.9767441535333674 },
    ],
    [
      "breakdowns",
      { arrivals: at(0.5), service: at(1), breakdowns, capacity: 40 },
      "finite chain",
      { length: 1.9166610247906668 },
    ],
    [
      "batch service",
      { arrivals: at(2), service: at(1), serviceBatch: 3, queueCapacity: 140 },
      "finite chain",
      { wait: 1.953920690875517 },
    ],
    [
      "M/D/1, by hand",
      { arrivals: at(0.8), service: constant(1) },
      "Pollaczek–Khinchine",
      { wait: 2, waitProbability: 0.8 },
    ],
  ])("%s", (_, node, method, values) => {
    const solution = solve({ nodes: [node] });
    expect(solution.method).toBe(method);
    for (const [name, value] of Object.entries(values)) {
      expect(solution.nodes[0][name], name).toBeCloseTo(value, 9);
    }
    expect(solution.responseTime).toBeCloseTo(solution.nodes[0].responseTime, 11);
  });

  test("a quantile of the wait", () => {
    const nodes = [{ arrivals: at(10 / 3), service: at(1 / 3), servers: 14 }];
    expect(solve({ nodes }, { within: 0.935842684140466 }).nodes[0].serviceLevel).toBeCloseTo(
      0.95,
      9,
    );
  });
});
