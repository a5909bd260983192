import { expect, test } from "vitest";
import { exponential, solve } from "../../../lib/index.js";
import { expectRelative } from "../relative.js";

function ring(jobs, nodes) {
  return {
    nodes: nodes.map(({ mean, servers }, i) => ({
      service: exponential({ mean }),
      servers,
      initialCustomers: i === 0 ? jobs : 0,
    })),
    routing: nodes.map((_, i) => nodes.map((_, j) => (j === (i + 1) % nodes.length ? 1 : 0))),
  };
}

function quotient(top: bigint, bottom: bigint): number {
  const shift = 80 + 4 * (bottom.toString(16).length - top.toString(16).length);
  const scaled = shift < 0 ? top / (bottom << BigInt(-shift)) : (top << BigInt(shift)) / bottom;
  return Number(scaled) * 2 ** -shift;
}

/**
 * In a unit of time in which every mean / min(n, servers) is whole, so are all the weights. Each
 * node's series is P(z) / (1 − ρz) for a polynomial P, so it is put into the constants and taken
 * out again by long multiplication and division, with subtractions that cost integers nothing.
 */
function inIntegers(jobs, nodes) {
  const UNIT = 840;
  const series = nodes.map(({ mean, servers }) => {
    const weights = [1n];
    for (let n = 1; n <= jobs; n++)
      weights.push(weights[n - 1] * BigInt((UNIT * mean) / Math.min(n, servers)));
    const ratio = BigInt((UNIT * mean) / servers);
    const polynomial = weights
      .slice(0, servers)
      .map((w, n) => (n === 0 ? w : w - ratio * weights[n - 1]));
    return { weights, ratio, polynomial };
  });
  const lagged = (polynomial, values, n, from) =>
    polynomial.reduce((sum, p, k) => (k >= from && k <= n ? sum + p * values[n - k] : sum), 0n);
  let constants = Array.from({ length: jobs + 1 }, (_, n) => (n === 0 ? 1n : 0n));
  for (const { ratio, polynomial } of series) {
    let last = 0n;
    constants = constants.map(
      (_, n) => (last = ratio * last + lagged(polynomial, constants, n, 0)),
    );
  }
  const throughput = UNIT * quotient(constants[jobs - 1], constants[jobs]);
  return series.map(({ weights, ratio, polynomial }, i) => {
    const others: bigint[] = [];
    constants.forEach((g, n) =>
      others.push(g - ratio * (constants[n - 1] ?? 0n) - lagged(polynomial, others, n, 1)),
    );
    const mean = (present, value) =>
      quotient(
        weights
          .slice(0, present + 1)
          .reduce((sum, w, n) => sum + BigInt(value(n)) * w * others[present - n], 0n),
        constants[present],
      );
    const { servers } = nodes[i];
    return {
      throughput,
      length: mean(jobs, (n) => n),
      queueLength: mean(jobs, (n) => Math.max(0, n - servers)),
      waitProbability: mean(jobs - 1, (n) => n >= servers),
    };
  });
}

test("1,000 jobs at 20 nodes with several servers agree with exact arithmetic to 12 digits", () => {
  const nodes = Array.from({ length: 20 }, (_, i) => ({
    servers: 2 + (i % 7),
    mean: 1 + ((i * i * 37) % 101),
  }));
  const solution = solve(ring(1000, nodes));
  expect(solution.method).toBe("product form");
  const exact = inIntegers(1000, nodes);
  expect(Math.min(...exact.map(({ queueLength }) => queueLength))).toBeLessThan(1e-6);
  exact.forEach((record, i) => {
    for (const [name, value] of Object.entries<number>(record))
      expectRelative(solution.nodes[i][name], value, 1e-12);
  });
});

test.each([1e-200, 1e200])("the unit of time may be %d", (unit) => {
  const nodes = (scale) => [3, 5, 8].map((mean, i) => ({ mean: mean * scale, servers: 1 + i }));
  const [plain, scaled] = [1, unit].map((scale) => solve(ring(500, nodes(scale))).nodes);
  plain.forEach(({ wait }, i) => expectRelative(scaled[i].wait, wait * unit, 1e-12));
});

test("a million customers keep one server busy, by the law of the bottleneck", () => {
  const arrivals = { population: 1e6, timeAway: exponential({ mean: 1e5 }) };
  const { responseTime } = solve({ nodes: [{ arrivals, service: exponential({ mean: 1 }) }] });
  expectRelative(responseTime, 1e6 - 1e5, 1e-9);
});
