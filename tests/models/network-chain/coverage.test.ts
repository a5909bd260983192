import { describe, expect, test } from "vitest";
import { networkChain, simulate } from "../../../lib/index.js";
import { checkNetwork } from "../../../lib/network/check.js";
import { Flow } from "../../../lib/simulation/engine/flow.js";
import { randomNetworks, richNetworks } from "./random-networks.js";

/** Rarer things than this are seen too seldom in a short run for a normal interval to hold. */
const LEAST_VALUE = 0.02;

/** The exact measures, each with the way to its estimate in a result. */
function targets(exact, pick) {
  return Object.entries<any>(exact).flatMap(([name, value]) =>
    typeof value === "object"
      ? targets(value, (result) => pick(result)[name])
      : value < LEAST_VALUE || (name === "serviceLevel" && value > 1 - LEAST_VALUE)
        ? []
        : { value, pick: (result) => pick(result)[name] },
  );
}

function caseOf({ network, chain }, seed): any {
  // Where chance decides what the network settles into, no one long run can be compared.
  if (chain.meanTimeToDeadlock() === Infinity && chain.stationaryLaws().length > 1) return [];
  if (!chain.states.some((state) => state.deadlocked)) {
    const options = { until: { time: 220 }, warmUp: 20, replications: 25, seed, within: 0.5 };
    // Following one customer takes more states than the chain was allowed.
    const exact = networkChain(network, { onWarning: () => {} }).measures({
      within: chain.states.length < 60 ? 0.5 : undefined,
    });
    return { network, options, targets: targets(exact, (result) => result.nodes) };
  }
  const value = chain.meanTimeToDeadlock();
  const options = { until: "deadlock", replications: 400, seed };
  const pick = (result) => result.timeToDeadlock;
  return value < 30 ? { network, options, targets: [{ value, pick }] } : [];
}

const plain = randomNetworks(1, 160, 200).flatMap(caseOf);
const rich = richNetworks(1, 700, 150).flatMap(caseOf);

/** The share of 95% intervals that cover, and the worst miss in standard errors. */
function compare(cases) {
  const misses = cases.flatMap(({ network, options, targets }) => {
    const result = simulate(network, { ...options, onWarning: () => {} } as any);
    return targets.flatMap(({ value, pick }) => {
      const { mean, halfWidth, standardError } = pick(result);
      const miss = Math.abs(mean - value);
      // What is certain, such as a server who is never idle, has no interval to test.
      if (miss < 1e-9) return [];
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
function withFault(method, faulty, cases = plain) {
  const engine: any = Flow.prototype;
  const sound = engine[method];
  expect(sound).toBeTypeOf("function");
  engine[method] = faulty(sound);
  try {
    return compare(cases);
  } finally {
    engine[method] = sound;
  }
}

describe("the simulator against networkChain, on random networks", () => {
  test("has 95% intervals that cover the exact values about 95% of the time", () => {
    const result = compare(plain);
    expect(plain.filter(({ options }) => options.until === "deadlock").length).toBeGreaterThan(10);
    expect(result.intervals).toBeGreaterThan(1000);
    expect(result).toSatisfy(agrees);
  });

  test("has the same with the rarer options, alone and together", () => {
    const result = compare(rich);
    expect(result.intervals).toBeGreaterThan(1500);
    expect(result).toSatisfy(agrees);
  });

  test("meets every two of those options in one network", () => {
    const options = [
      "initialCustomers",
      "sharing",
      "speedUp",
      "routeBy",
      "nextClass",
      "renegeRouting",
      "breakdowns",
      "serviceBatch",
      "pushOut",
      "mixture",
      "phaseType",
    ];
    const texts = rich.map(({ network }) =>
      JSON.stringify(checkNetwork(network), (_, value) =>
        typeof value === "function" ? 1 : value,
      ),
    );
    const unmet = options.flatMap((a, i) =>
      options
        .slice(0, i)
        .flatMap((b) =>
          texts.some((text) => text.includes(a) && text.includes(b)) ? [] : `${a} and ${b}`,
        ),
    );
    expect(unmet).toEqual([]);
  });

  test("is caught if nobody is pushed out", () => {
    const pushing = rich.filter(({ network }) => network.nodes.some((node) => node.pushOut));
    expect(withFault("pushOutFor", () => () => false, pushing).worst).toBeGreaterThan(7);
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
