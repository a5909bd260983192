import { describe, expect, test } from "vitest";
import { simulate } from "../../../lib/index.js";
import { Flow } from "../../../lib/simulation/engine/flow.js";
import { randomNetworks } from "./random-networks.js";

/** Rarer things than this are seen too seldom in a short run for a normal interval to hold. */
const LEAST_VALUE = 0.02;

/** The exact measures, each with the way to its estimate in a result. */
function targets(exact, pick) {
  return Object.entries<any>(exact).flatMap(([name, value]) =>
    typeof value === "object"
      ? targets(value, (result) => pick(result)[name])
      : value < LEAST_VALUE
        ? []
        : { value, pick: (result) => pick(result)[name] },
  );
}

const cases = randomNetworks(1, 160, 200).flatMap(({ network, chain }, seed) => {
  if (!chain.states.some((state) => state.deadlocked)) {
    const options = { until: { time: 220 }, warmUp: 20, replications: 25, seed };
    return { network, options, targets: targets(chain.measures(), (result) => result.nodes) };
  }
  const value = chain.meanTimeToDeadlock();
  const options = { until: "deadlock", replications: 400, seed };
  const pick = (result) => result.timeToDeadlock;
  return value < 30 ? { network, options, targets: [{ value, pick }] } : [];
});

/** The share of 95% intervals that cover, and the worst miss in standard errors. */
function compare() {
  const misses = cases.flatMap(({ network, options, targets }) => {
    const result = simulate(network, { ...options, onWarning: () => {} } as any);
    return targets.map(({ value, pick }) => {
      const { mean, halfWidth, standardError } = pick(result);
      const miss = Math.abs(mean - value);
      return { covered: miss <= halfWidth, errors: miss / standardError };
    });
  });
  return {
    intervals: misses.length,
    coverage: misses.filter(({ covered }) => covered).length / misses.length,
    worst: Math.max(...misses.map(({ errors }) => errors)),
  };
}

// A network's intervals move together, so there are only a few hundred independent ones, and the
// coverage has a standard error near 0.01. A t with 24 degrees passes 7 once in three million.
const agrees = ({ coverage, worst }) => Math.abs(coverage - 0.95) < 0.03 && worst < 7;

/** Compares with one method of the engine replaced. */
function withFault(method, faulty) {
  const engine: any = Flow.prototype;
  const sound = engine[method];
  expect(sound).toBeTypeOf("function");
  engine[method] = faulty(sound);
  try {
    return compare();
  } finally {
    engine[method] = sound;
  }
}

describe("the simulator against networkChain, on random networks", () => {
  test("has 95% intervals that cover the exact values about 95% of the time", () => {
    const result = compare();
    expect(cases.filter(({ options }) => options.until === "deadlock").length).toBeGreaterThan(10);
    expect(result.intervals).toBeGreaterThan(1000);
    expect(result).toSatisfy(agrees);
  });

  test("is caught if it loses one arrival in twenty", () => {
    let arrivals = 0;
    const result = withFault(
      "enter",
      (enter) =>
        function (source, ...rest) {
          if (++arrivals % 20 > 0 || source.population) enter.call(this, source, ...rest);
        },
    );
    expect(result.coverage).toBeLessThan(0.9);
  });

  test("is caught if blocked customers move in the order of their nodes, not of their blocking", () => {
    const result = withFault(
      "block",
      (block) =>
        function (customer) {
          const { claimants } = customer.destination.station;
          block.call(this, customer);
          const all = Array.from({ length: claimants.size }, () => claimants.take());
          all.sort((a, b) => a.profile.station.index - b.profile.station.index);
          for (const claimant of all) claimants.add(claimant);
        },
    );
    expect(result).not.toSatisfy(agrees);
  });
});
