import { expect } from "vitest";
import { exponential, mergeParts, simulate, simulatePart } from "../../lib/index.js";
import { recordColumns } from "../../lib/simulation/records-frame.js";

export const rate = (value) => exponential({ rate: value });

/** Within four standard errors, from a run precise enough for that to mean something. */
export function expectNear(estimate, exact, precision = 0.02) {
  expect(estimate.standardError).toBeLessThan(precision * exact);
  expect(Math.abs(estimate.mean - exact)).toBeLessThan(4 * estimate.standardError);
}

export const LONG_RUN = { until: { customers: 10_000 }, warmUp: 200, replications: 30, seed: 1 };

export const longRun = (node, options = {}) =>
  simulate({ nodes: [node] }, { ...LONG_RUN, ...options }).nodes[0];

/** A run to a time, with its records as plain rows. Building a frame would cost more than the run. */
export function trace(network, time = 100, options = {}) {
  const all = { until: { time }, seed: 1, records: true, ...options };
  const part = simulatePart(network.nodes ? network : { nodes: [network] }, all, {
    index: 0,
    count: 1,
  });
  const columns = recordColumns(part.study.classNames, part.totals.records);
  const rows: any[] = columns.node.map((_, i) =>
    Object.fromEntries(Object.keys(columns).map((name) => [name, columns[name][i]])),
  );
  return {
    result: mergeParts([part], { onWarning: () => {} }),
    rows,
    column: (name): any[] => columns[name],
  };
}

/** The stationary law of a small chain by Gauss–Seidel sweeps, as a function that takes means. */
export function stationaryMean(start, transitions) {
  const states = new Map([
    [JSON.stringify(start), { state: start, p: 1, out: 0, inflow: [] as any[] }],
  ]);
  for (const from of states.values()) {
    for (const [state, speed] of transitions(from.state)) {
      if (speed === 0) continue;
      const key = JSON.stringify(state);
      if (!states.has(key)) states.set(key, { state, p: 1, out: 0, inflow: [] });
      states.get(key)!.inflow.push([from, speed]);
      from.out += speed;
    }
  }
  const all = [...states.values()];
  for (let sweep = 0; sweep < 1000; sweep++) {
    for (const to of all) {
      to.p =
        (to.p + to.inflow.reduce((sum, [from, speed]) => sum + from.p * speed, 0) / to.out) / 2;
    }
  }
  const total = all.reduce((sum, { p }) => sum + p, 0);
  return (f) => all.reduce((sum, { state, p }) => sum + Number(f(state)) * p, 0) / total;
}

/** The same for a birth-and-death chain on 0…most. */
export const birthDeathMean = (birth, death, most) => (f) => {
  let [weight, total, sum] = [1, 0, 0];
  for (let n = 0; n <= most; n++) {
    total += weight;
    sum += weight * Number(f(n));
    weight *= birth(n) / death(n + 1);
  }
  return sum / total;
};
