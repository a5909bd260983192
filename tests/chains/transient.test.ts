import { describe, expect, it } from "vitest";
import { Chain } from "../../lib/chains/chain.js";
import { LongRun } from "../../lib/chains/transient/long-run.js";
import { lawsBySquaring, transitionMatrix } from "../../lib/chains/transient/squaring.js";
import { Uniformised } from "../../lib/chains/transient/uniformisation.js";
import { ctmc, Distribution, dtmc } from "../../lib/index.js";
import { birthDeath, distance, range, relativeError } from "./reference.js";

const one = () => 1;

/** Each of the three methods on its own, from the start. The long run may do only so much work. */
function methodsOf<State>(chain: Chain<State>, budget = 1e9) {
  const structure = Chain.structureOf(chain);
  const steps = new Uniformised(structure);
  const start = new Float64Array(steps.size).fill(1, 0, 1);
  const law = (values: Float64Array) => new Distribution(structure.space, values);
  return {
    stepping: (time: number) => law(steps.advance(start, time)),
    squaring: (time: number) => law(lawsBySquaring(steps, start, [time])[0]),
    longRun: (time: number) => law(new LongRun(structure, steps, start, budget).lawAt(time)),
  };
}

/** A walk at rate 1 each way between reflecting ends, from 0, by its cosine series. */
const reflectedWalk = (size: number, time: number) => (j: number) =>
  range(Math.min(size, 300)).reduce((total, k) => {
    const angle = (Math.PI * k) / size;
    const mode = Math.cos(angle / 2) * Math.cos(angle * (j + 0.5));
    return total + ((k ? 2 : 1) / size) * mode * Math.exp(-4 * time * Math.sin(angle / 2) ** 2);
  }, 0);

/** A queue at rates near `fast`, beside an independent switch at rates near `slow`. */
function stiffChain(size: number, fast: number, slow: number) {
  const chain = ctmc({
    start: [0, 0],
    transitions: ([n, on]) => [
      [[n + 1, on], n < size - 1 ? fast : 0],
      [[n - 1, on], n > 0 ? 3 * fast : 0],
      [[n, 1 - on], on ? 2 * slow : slow],
    ],
  });
  const exact =
    (time: number) =>
    ([n, on]: number[]) => {
      const switched = -Math.expm1(-3 * slow * time) / 3;
      return ((on ? switched : 1 - switched) * 2 * 3 ** -(n + 1)) / (1 - 3 ** -size);
    };
  return { chain, exact };
}

describe("each method", () => {
  it.each(["stepping", "squaring", "longRun"] as const)(
    "%s follows a walk's cosine series",
    (name) => {
      const method = methodsOf(birthDeath(40, one, one))[name];
      for (const time of [0, 0.3, 70, 900.5])
        expect(distance(method(time), reflectedWalk(40, time))).toBeLessThan(1e-12);
    },
  );

  it("holds its bound over 1e7 steps of a nearly decomposable chain", () => {
    const { chain, exact } = stiffChain(2, 1, 1e-7 / 3);
    for (const method of Object.values(methodsOf(chain)))
      expect(distance(method(3.3e6), exact(3.3e6))).toBeLessThan(1e-12);
  });

  it("agrees with the others on a chain that turns as it spreads", () => {
    const ring = dtmc({
      start: 0,
      transitions: (n) => [
        [(n + 1) % 90, 0.55],
        [(n + 89) % 90, 0.45],
      ],
    });
    const { stepping, squaring, longRun } = methodsOf(ring);
    const law = stepping(4001);
    expect(law.probabilityOf((n) => n % 2 === 0)).toBe(0);
    for (const other of [squaring(4001), longRun(4001)])
      expect(distance(other, (n) => law.at(n))).toBeLessThan(1e-12);
  });
});

describe("very long horizons", () => {
  it.each([3, 1000])("does not take a plateau for the limit (%i places)", (size) => {
    const { chain, exact } = stiffChain(size, 1e12, 1e-12);
    const times = [1e12, 1, 1e6, 1e15, 1e300];
    chain
      .transient(times)
      .forEach((law, k) => expect(distance(law, exact(times[k]))).toBeLessThan(1e-12));
  });

  it("leaps over 2e6 steps of 2,000 states for a hundredth of the work", () => {
    const { longRun } = methodsOf(birthDeath(2000, one, one), 1.2e8);
    expect(distance(longRun(1e6), reflectedWalk(2000, 1e6))).toBeLessThan(1e-12);
  });

  it("follows a periodic walk to its absorbing ends", () => {
    const [size, start, steps] = [1000, 250, 100_001];
    const ruin = dtmc({
      start,
      transitions: (n) =>
        n % size === 0
          ? []
          : [
              [n + 1, 0.5],
              [n - 1, 0.5],
            ],
    });
    const [midway, end] = ruin.transient([steps, 1e12]);
    const inside = (j: number) =>
      range(40).reduce((total, k) => {
        const angle = (Math.PI * k) / size;
        const decay = Math.exp(steps * Math.log1p(-2 * Math.sin(angle / 2) ** 2));
        return total + (4 / size) * decay * Math.sin(angle * start) * Math.sin(angle * j);
      }, 0);
    expect(
      distance(midway, (j) => (j % size === 0 ? midway.at(j) : (j % 2) * inside(j))),
    ).toBeLessThan(1e-12);
    expect(midway.mean()).toBeCloseTo(start, 9);
    expect(distance(end, (j) => (j === 0 ? 0.75 : j === size ? 0.25 : 0))).toBeLessThan(1e-12);
  });

  it.each([7, 5003])("keeps the phase of a cycle of %i states", (size) => {
    const cycle = dtmc({ start: 0, transitions: (n) => [[(n + 1) % size, 1]] });
    const times = [1e12 + 1, 3, 1e30];
    cycle
      .transient(times)
      .forEach((law, k) => expect(law.at(Number(BigInt(times[k]) % BigInt(size)))).toBe(1));
  });

  it("refuses rather than lose a rate 1e400 times slower than the fastest", () => {
    expect(() => stiffChain(2, 1e200, 1e-200).chain.transient(1e200)).toThrow("has not settled");
  });

  it("follows a chain that is periodic but for 1e-12", () => {
    const law = dtmc([
      [1e-12, 1 - 1e-12],
      [1 - 1e-12, 1e-12],
    ]).transient(1e12 + 1);
    expect(law.at(1)).toBeCloseTo((1 + Math.exp((1e12 + 1) * Math.log1p(-2e-12))) / 2, 13);
  });
});

describe("small probabilities", () => {
  it("keep their digits in a small chain", () => {
    const death = ctmc([
      [-1, 1],
      [0, 0],
    ]);
    for (const time of [100, 600])
      expect(relativeError(death.transient(time).at(0), Math.exp(-time))).toBeLessThan(1e-11);
    const poisson = range(30).reduce((p, k) => (p * 0.01) / (k + 1), Math.exp(-0.01));
    const births = birthDeath(40, one, () => 0);
    expect(relativeError(births.transient(0.01).at(30), poisson)).toBeLessThan(1e-13);
    const { rows } = transitionMatrix(new Uniformised(Chain.structureOf(births)), 0.01);
    expect(relativeError(rows[2][32], poisson)).toBeLessThan(1e-13);
  });
});

describe("arguments", () => {
  const chain = dtmc([
    [0.9, 0.1],
    [0.2, 0.8],
  ]);

  it("start from a state, a distribution or a list of probabilities", () => {
    expect(chain.transient(2).at(0)).toBeCloseTo(0.83, 15);
    expect(chain.transient(1, 1).at(0)).toBeCloseTo(0.2, 15);
    expect(chain.transient(1, chain.transient(1)).at(0)).toBeCloseTo(0.83, 15);
    expect(chain.transient(1, [0.5, 0.5]).at(0)).toBeCloseTo(0.55, 15);
    expect(chain.transient(0, new Distribution([1, 7], [1, 0])).probabilities).toEqual([0, 1]);
    expect(chain.transient([])).toEqual([]);
  });

  it.each([
    [() => chain.transient(1.5), "time is 1.5; in discrete time it must be a whole number"],
    [() => chain.transient(-1), "time is -1"],
    [() => chain.transient(Infinity), "time is Infinity"],
    [() => chain.transient([1, NaN]), "times[1] is NaN"],
    [() => chain.transient(1, 2), "from is 2, which is not a state"],
    [() => chain.transient(1, "0" as any), 'from is "0", which is not a state'],
    [() => chain.transient(1, [0.5, 0.4]), "sum to 0.9"],
    [() => chain.transient(1, [1]), "2 states and 1 probabilities"],
    [() => chain.transient(1, new Distribution([7], [1])), "A state of from is 7"],
    [() => chain.meanFirstPassage(0, 5), "to is 5, which is not a state"],
  ])("are refused when wrong (%#)", (call, message) => expect(call).toThrow(message));
});
