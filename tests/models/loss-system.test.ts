import fc from "fast-check";
import { expect, test } from "vitest";
import {
  breakEnvironment,
  bufferEnvironment,
  ctmc,
  dtmc,
  lossSystem,
  maintenanceEnvironment,
  mmc,
  stockEnvironment,
} from "../../lib/index.js";

const vending = stockEnvironment({ reorderPoint: 1, maximum: 3, replenishmentRate: 0.5 });
const system = (change) => lossSystem({ arrivalRate: 1, serviceRate: 2, ...vending, ...change });

function expectLaw(law, expected, digits = 12) {
  expected.forEach((p, k) => expect(law.at(k)).toBeCloseTo(p, digits));
}

test("the vending machine", () => {
  const machine = system({ arrivalRate: 1.5 });
  expectLaw(machine.environmentDistribution(), [0.45, 0.15, 0.2, 0.2]);
  expectLaw(machine.environmentAtDepartures(), [3 / 11, 4 / 11, 4 / 11, 0]);
  const exact = machine.environmentChain().exactStationary();
  expect(exact.map((p) => p.toFraction())).toEqual(["9/20", "3/20", "1/5", "1/5"]);
  expect(machine.lossProbability()).toBeCloseTo(0.45, 14);
  expect(machine.meanResponseTime()).toBeCloseTo(3 / (1.5 * 0.55), 12);
});

test("the ready-made environments", () => {
  const law = (environment) =>
    system({ arrivalRate: 2, serviceRate: 3, ...environment }).environmentDistribution();
  expectLaw(law(stockEnvironment({ reorderPoint: 2, maximum: 5, replenishmentRate: 0.7 })), [
    0.2676569975576297,
    0.09367994914517043,
    0.12646793134598014,
    7 / 41,
    7 / 41,
    7 / 41,
  ]);
  expectLaw(law(breakEnvironment({ breakRate: 0.1, returnRate: 0.5 })), [5 / 6, 1 / 6]);
  expectLaw(law(bufferEnvironment({ size: 2, drainRate: 4 })), [4 / 7, 2 / 7, 1 / 7]);
  // A cycle spends 1/2 as new and 1/4 worn; half the time it ends in each way.
  const machine = {
    interval: 2,
    maintenanceRate: 4,
    repairRate: 0.5,
    failureRate: (wear) => 2 * wear,
  };
  expectLaw(law(maintenanceEnvironment(machine)), [4 / 15, 2 / 15, 1 / 15, 8 / 15]);
});

const models = fc.integer({ min: 1, max: 4 }).chain((size) => {
  const list = (item) => fc.array<any>(item, { minLength: size, maxLength: size });
  const total = (row) => row.reduce((a, b) => a + b);
  return fc.record({
    arrivalRate: fc.constantFrom(0.4, 1, 1.7),
    serviceRate: list(fc.integer({ min: 6, max: 12 })).map(
      (rates) => (n) => rates[n % size] / (n < 3 ? 5 : 1),
    ),
    blockedStates: fc.subarray(Array.from({ length: size - 1 }, (_, k) => k + 1)),
    afterService: list(
      list(fc.nat(3))
        .filter((row) => total(row) > 0)
        .map((row) => row.map((x) => x / total(row))),
    ),
    environment: list(list(fc.integer({ min: 1, max: 5 }))).map((rows) =>
      rows.map((row, k) => row.with(k, row[k] - total(row))),
    ),
  });
});

test("the product form solves the joint chain, and the embedded chain at departures", () => {
  const capacity = 28;
  const property = fc.property(models, (model) => {
    const solved = lossSystem(model);
    const joint = ctmc({
      start: { present: 0, environment: 0 },
      transitions: ({ present, environment: k }) => {
        const to = (n, rates) =>
          rates.map((rate, m) => [{ present: n, environment: m }, Math.max(0, rate)]);
        const moves = to(present, model.environment[k]);
        if (model.blockedStates.includes(k)) return moves;
        if (present < capacity)
          moves.push([{ present: present + 1, environment: k }, model.arrivalRate]);
        if (present === 0) return moves;
        return [
          ...moves,
          ...to(
            present - 1,
            model.afterService[k].map((p) => p * model.serviceRate(present)),
          ),
        ];
      },
    }).stationary();
    const product = solved.stationary();
    for (const state of joint.states) expect(product.at(state)).toBeCloseTo(joint.at(state), 12);

    const embedded = solved.embeddedChain();
    const [overTime, atDepartures] = [
      solved.environmentDistribution(),
      solved.environmentAtDepartures(),
    ];
    const { probabilities } = atDepartures;
    const matrix = embedded.transitionMatrix(capacity);
    expectLaw(
      dtmc(matrix).stationary(),
      solved.lengthDistribution().probabilities.flatMap((xi) => probabilities.map((p) => xi * p)),
    );
    expectLaw(embedded.toDepartures(overTime), probabilities);
    expectLaw(embedded.fromDepartures(atDepartures), overTime.probabilities);
    const size = probabilities.length;
    const block = (row, column) =>
      matrix
        .slice(row * size, (row + 1) * size)
        .map((r) => r.slice(column * size, (column + 1) * size));
    expect(embedded.afterDeparture(0, 2)).toEqual(block(0, 2));
    expect(embedded.afterDeparture(3, 1)).toEqual(block(3, 3));
  });
  fc.assert(property, { seed: 8, numRuns: 30 });
});

test("W and U for a server who takes breaks", () => {
  const embedded = system(breakEnvironment({ breakRate: 3, returnRate: 1 })).embeddedChain();
  const check = (matrix, p) =>
    matrix.flat().forEach((x, i) => expect(x).toBeCloseTo(i % 2 ? 0 : p, 14));
  check(embedded.firstArrival(), 1);
  check(embedded.beforeDeparture(4, 2), 2 / 27);
});

test("μ(n) may stand for many servers, grow without bound, or dip below λ", () => {
  const many = system({ arrivalRate: 900, serviceRate: (n) => Math.min(n, 1000) });
  const queue = mmc({ arrivalRate: 900, serviceRate: 1, servers: 1000 });
  expect(many.lengthDistribution().mean()).toBeCloseTo(queue.meanLength(), 8);
  expect(
    system({ serviceRate: (n) => 2 ** n })
      .lengthDistribution()
      .at(0),
  ).toBeCloseTo(1 / 1.6416325606551538, 13);
  expect(
    system({ serviceRate: (n) => (n % 2 ? 0.5 : 8) })
      .lengthDistribution()
      .at(0),
  ).toBeCloseTo(1 / 4, 13);
});

test("a system that is not ergodic, or is malformed, is refused", () => {
  const zeros = [
    [0, 0],
    [0, 0],
  ];
  const frozen = {
    afterService: [
      [1, 0],
      [0, 1],
    ],
    environment: zeros,
  };
  const cases: [object, RegExp][] = [
    [{ serviceRate: 1 }, /not ergodic: arrivalRate 1 is not below serviceRate 1/],
    [{ serviceRate: (n) => (n < 5000 ? 10 : 0.9) }, /not ergodic/],
    [{ serviceRate: (n) => 1 + 1 / n }, /unstable/],
    [{ serviceRate: (n) => (n === 7 ? 0 : 2) }, /serviceRate\(7\) is 0/],
    [{ ...frozen, blockedStates: [1] }, /never leaves the blocked states \{1\}/],
    [{ ...frozen, blockedStates: [] }, /any one of \{0\}, \{1\}/],
    [{ blockedStates: [4] }, /blockedStates\[0\] is 4/],
    [{ environment: zeros }, /afterService has 4 rows; it must have 2/],
    [
      { afterService: vending.afterService.with(2, [0.333, 0.333, 0.333, 0]) },
      /Row 2 of afterService sums to 0.999/,
    ],
    [
      { environment: vending.environment.with(2, [0.3, 0, 0, 0]) },
      /Row 2 of environment sums to 0.3/,
    ],
    [{ environment: vending.environment.with(2, [-1, 0, 1, 0]) }, /column 0 of environment is -1/],
  ];
  for (const [change, message] of cases) expect(() => system(change)).toThrow(message);
  expect(() => stockEnvironment({ reorderPoint: 3, maximum: 3, replenishmentRate: 1 })).toThrow(
    /reorderPoint is 3/,
  );
});
