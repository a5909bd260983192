import fc from "fast-check";
import { expect, test } from "vitest";
import { ctmc, mmc, quasiBirthDeath } from "../../lib/index.js";

const scalar = (up, down) => ({ down: [[down]], local: [[-up - down]], up: [[up]] });
const single = (up, down) => ({
  boundary: [{ local: [[-up]], up: [[up]] }],
  repeating: scalar(up, down),
});

test("M/M/3, whose first levels differ", () => {
  const boundary = [{ local: [[-2.5]], up: [[2.5]] }, scalar(2.5, 1), scalar(2.5, 2)];
  const chain = quasiBirthDeath({ boundary, repeating: scalar(2.5, 3) });
  const queue = mmc({ arrivalRate: 2.5, serviceRate: 1, servers: 3 });
  expect(chain.meanLevel()).toBeCloseTo(queue.meanLength(), 12);
  for (const n of [0, 1, 2, 3, 50])
    expect(chain.level(n)[0] / queue.stationary().at(n)).toBeCloseTo(1, 12);
  expect(chain.stationary().mean(({ level }) => level)).toBeCloseTo(queue.meanLength(), 11);
});

test("M/E₂/1, whose level 0 has fewer phases, against Pollaczek and Khinchine", () => {
  const [local, up] = [
    [
      [-2.8, 2],
      [0, -2.8],
    ],
    [
      [0.8, 0],
      [0, 0.8],
    ],
  ];
  const chain = quasiBirthDeath({
    boundary: [
      { local: [[-0.8]], up: [[0.8, 0]] },
      { down: [[0], [2]], local, up },
    ],
    repeating: {
      down: [
        [0, 0],
        [2, 0],
      ],
      local,
      up,
    },
  });
  expect(chain.meanLevel()).toBeCloseTo(0.8 + (0.64 * 1.5) / 0.4, 12);
});

test("the last boundary level may rise at its own rate", () => {
  // π ∝ 1, 5/2, 5/4, 5/8, …
  const chain = quasiBirthDeath({ ...single(5, 2), repeating: scalar(1, 2) });
  expect(chain.level(3)[0]).toBeCloseTo(5 / 48, 14);
  expect(chain.meanLevel()).toBeCloseTo(10 / 6, 14);
  expect(chain.rateMatrix()[0][0]).toBeCloseTo(0.5, 14);
});

test("a load within 1e-9 of 1", () => {
  const chain = quasiBirthDeath(single(1 - 2 ** -30, 1));
  expect(chain.meanLevel() / (2 ** 30 - 1)).toBeCloseTo(1, 5);
  expect(() => chain.stationary()).toThrow(/Use level\(n\)/);
});

test("random blocks agree with a long truncated chain", () => {
  const block = (min, max) =>
    fc.array(fc.array(fc.integer({ min, max }), { minLength: 3, maxLength: 3 }), {
      minLength: 3,
      maxLength: 3,
    });
  const property = fc.property(block(0, 2), block(1, 9), block(3, 9), (up, moves, down) => {
    const total = (row) => row.reduce((a, b) => a + b);
    const local = (level) =>
      moves.map((row, i) =>
        row.with(i, row[i] - total(row) - total(up[i]) - level * total(down[i])),
      );
    const chain = quasiBirthDeath({
      boundary: [{ local: local(0), up }],
      repeating: { down, local: local(1), up },
    });
    const truncated = ctmc({
      start: { level: 0, phase: 0 },
      transitions: ({ level, phase }) =>
        [down, moves, up].flatMap((rates, k) => {
          const to = level + k - 1;
          return to < 0 || to > 90
            ? []
            : rates[phase].map((rate, j) => [{ level: to, phase: j }, rate] as const);
        }),
    }).stationary();
    const law = chain.stationary();
    for (const state of law.states) expect(law.at(state)).toBeCloseTo(truncated.at(state), 13);
    expect(chain.meanLevel()).toBeCloseTo(
      truncated.mean(({ level }) => level),
      12,
    );
  });
  fc.assert(property, { seed: 4, numRuns: 25 });
});

test("unstable and malformed chains are refused", () => {
  const good = single(1, 2);
  const build = (change) => () => quasiBirthDeath({ ...good, ...change });
  expect(build(single(2, 2))).toThrow(/unstable.*up, 2,.*down, 2/);
  expect(build({ repeating: { ...scalar(1, 2), local: [[-2]] } })).toThrow(
    /Row 0 of the blocks of repeating sums to 1/,
  );
  expect(build({ repeating: scalar(-1, 2) })).toThrow(/repeating.up is -1/);
  expect(build({ repeating: { ...scalar(1, 2), up: [[1, 0]] } })).toThrow(/must have 1 numbers/);
  expect(build({ boundary: [...good.boundary, scalar(1, 0)] })).toThrow(/never reaches level 0/);
  expect(build({ boundary: [] })).toThrow(/level 0 at least/);
});
