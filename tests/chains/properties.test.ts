import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ctmc, Distribution, dtmc } from "../../lib/index.js";
import { birthDeath, distance, generatorOf, range, relativeError } from "./reference.js";

const seeded = { seed: 2, numRuns: 100 };

/** Sparse enough that most are reducible, and many have absorbing states or periodic classes. */
const anyRates = fc.integer({ min: 1, max: 9 }).chain((size) => {
  const rate = fc.oneof(
    { arbitrary: fc.constant(0), weight: 4 },
    { arbitrary: fc.integer({ min: 1, max: 9 }), weight: 1 },
  );
  const row = fc.array(rate, { minLength: size, maxLength: size });
  return fc.array(row, { minLength: size, maxLength: size });
});

const total = (values: number[]) => values.reduce((a, b) => a + b, 0);

const jumpMatrix = (rates: number[][]) =>
  rates.map((row, i) =>
    row.map((rate, j) => (total(row) > 0 ? rate / total(row) : Number(i === j))),
  );

/** Warshall's transitive closure. */
function reachability(rates: number[][]) {
  const reaches = rates.map((row, i) => row.map((rate, j) => i === j || rate > 0));
  for (const k of range(rates.length)) {
    for (const row of reaches) if (row[k]) reaches[k].forEach((yes, j) => (row[j] ||= yes));
  }
  return reaches;
}

describe("any chain", () => {
  it("has the classes that reachability gives", () => {
    fc.assert(
      fc.property(anyRates, (rates) => {
        const reaches = reachability(rates);
        const all = range(rates.length);
        const classes = ctmc(generatorOf(rates)).classes();
        expect(classes.flatMap(({ states }) => states).sort()).toEqual(all);
        for (const { states, recurrent } of classes) {
          const [i] = states;
          expect(states).toEqual(all.filter((j) => reaches[i][j] && reaches[j][i]));
          expect(recurrent).toBe(all.every((j) => !reaches[i][j] || reaches[j][i]));
        }
      }),
      seeded,
    );
  });

  it("balances the flow through every state, and returns as often as Kac says", () => {
    fc.assert(
      fc.property(anyRates, (rates) => {
        const generator = generatorOf(rates);
        const chain = ctmc(generator);
        for (const law of chain.stationaryLaws()) {
          law.probabilities.forEach((p, j) => {
            expect(law.mean((i) => generator[i][j])).toBeCloseTo(0, 13);
            const outflow = -p * generator[j][j];
            if (outflow > 0) expect(chain.meanReturnTime(j) * outflow).toBeCloseTo(1, 13);
          });
        }
      }),
      seeded,
    );
  });

  it("ends in the mixture of its stationary laws that absorption gives", () => {
    fc.assert(
      fc.property(anyRates, (rates) => {
        const chain = ctmc(generatorOf(rates));
        const entry = chain.absorptionProbabilities();
        const parts = chain
          .stationaryLaws()
          .map((law) => ({ law, weight: entry.probabilityOf((i) => law.at(i) > 0) }));
        const mixture = (i: number) => total(parts.map(({ law, weight }) => weight * law.at(i)));
        expect(distance(chain.transient(1e12), mixture)).toBeLessThan(1e-12);
      }),
      seeded,
    );
  });

  it("is absorbed in a time that obeys the first-step equations, or is infinite if it may never be", () => {
    fc.assert(
      fc.property(anyRates, (rates) => {
        const matrix = jumpMatrix(rates);
        const reaches = reachability(matrix);
        const chain = dtmc(matrix);
        const canEnd = reaches.map((row) => row.some((yes, j) => yes && matrix[j][j] === 1));
        matrix.forEach((row, i) => {
          const mean = chain.meanTimeToAbsorption(i);
          if (reaches[i].some((yes, j) => yes && !canEnd[j])) {
            expect([mean, chain.varianceOfTimeToAbsorption(i)]).toEqual([Infinity, Infinity]);
          } else if (row[i] === 1) expect(mean).toBe(0);
          else {
            expect(relativeError(mean, 1 + chain.meanTimeToAbsorption(row))).toBeLessThan(1e-13);
            expect(chain.varianceOfTimeToAbsorption(i)).toBeCloseTo(
              chain.varianceOfTimeToAbsorption(row),
              6,
            );
          }
        });
      }),
      seeded,
    );
  });

  it("has an exact law that rounds to the computed one", () => {
    fc.assert(
      fc.property(anyRates, (rates) => {
        const chain = dtmc(jumpMatrix(rates));
        fc.pre(chain.stationaryLaws().length === 1);
        const exact = chain.exactStationary();
        expect(exact.reduce((a, b) => a.add(b)).toFraction()).toBe("1");
        expect(distance(chain.stationary(), (i) => Number(exact[i]))).toBeLessThan(1e-14);
      }),
      seeded,
    );
  });
});

it("finds the period of a ring of groups, and goes round it for ever", () => {
  fc.assert(
    fc.property(
      fc.array(fc.integer({ min: 1, max: 4 }), { minLength: 1, maxLength: 8 }),
      fc.nat(50),
      (sizes, extra) => {
        const chain = dtmc({
          start: [0, 0],
          transitions: ([group]) => {
            const next = (group + 1) % sizes.length;
            return range(sizes[next]).map((k) => [[next, k], 1 / sizes[next]]);
          },
        });
        expect(chain.period()).toBe(sizes.length);
        expect(
          distance(chain.stationary(), ([group]) => 1 / sizes.length / sizes[group]),
        ).toBeLessThan(1e-14);
        const steps = 1e12 + extra;
        expect(
          chain.transient(steps).probabilityOf(([group]) => group !== steps % sizes.length),
        ).toBe(0);
      },
    ),
    seeded,
  );
});

it("obeys Little's law, with the time in the queue found by following one customer", () => {
  const rate = fc.integer({ min: 1, max: 50 }).map((k) => k / 10);
  fc.assert(
    fc.property(
      rate,
      rate,
      fc.integer({ min: 1, max: 4 }),
      fc.nat(20),
      (arrival, service, servers, room) => {
        const capacity = servers + room;
        const law = birthDeath(
          capacity + 1,
          () => arrival,
          (n) => Math.min(n, servers) * service,
        ).stationary();
        // The state is the customer's place in line: 0 in service, and −1 when gone.
        const customer = ctmc({
          start: room,
          transitions: (place) =>
            place < 0 ? [] : [[place - 1, place > 0 ? servers * service : service]],
        });
        const stay = law.mean((n) =>
          n < capacity ? customer.meanTimeToAbsorption(Math.max(0, n + 1 - servers)) : 0,
        );
        expect(relativeError(arrival * stay, law.mean())).toBeLessThan(1e-13);
      },
    ),
    seeded,
  );
});

it("refuses any row cut to three digits that does not sum to 1, naming the row and its sum", () => {
  fc.assert(
    fc.property(fc.constantFrom(3, 6, 7, 9, 11, 12), fc.nat(), (size, pick) => {
      const thousandths = Math.floor(1000 / size);
      const matrix = range(size).map((i) =>
        range(size).map(() => (i === pick % size ? thousandths / 1000 : 1 / size)),
      );
      expect(() => dtmc(matrix)).toThrow(
        `Row ${pick % size} of the transition matrix sums to ${(size * thousandths) / 1000};`,
      );
    }),
    seeded,
  );
});

it("answers every question about one state", () => {
  fc.assert(
    fc.property(fc.jsonValue({ maxDepth: 2 }), fc.nat(), fc.boolean(), (start, time, discrete) => {
      const chain = (discrete ? dtmc : ctmc)({ start, transitions: (state) => [[state, 1]] });
      expect(chain.toMatrix()).toEqual([[Number(discrete)]]);
      for (const law of [
        chain.stationary(),
        chain.transient(time),
        chain.absorptionProbabilities(),
      ]) {
        expect(law).toBeInstanceOf(Distribution);
        expect(law.at(start)).toBe(1);
      }
      expect([
        chain.meanTimeToAbsorption(),
        chain.varianceOfTimeToAbsorption(),
        chain.period(),
      ]).toEqual([0, 0, 1]);
      expect(chain.exactStationary().map(String)).toEqual(["1"]);
      expect(chain.meanReturnTime(start)).toBe(discrete ? 1 : Infinity);
    }),
    seeded,
  );
});
