import { type Fraction, fraction, toFraction } from "../numerics/fractions.js";
import { planElimination } from "../numerics/elimination/plan.js";
import { LimitError } from "../support/limit-error.js";
import { grouped } from "../support/number-text.js";
import type { SparseRates } from "../numerics/sparse.js";

/** Fractions grow as states go. Reducing one costs about the square of its length; this is seconds. */
const MAX_COST = 3e7;

/** Counts the cost of the fractions that pass through it, and refuses when that is too great. */
function meter(states: number): (value: Fraction) => Fraction {
  let cost = 0;
  return (value) => {
    const words = (value.n.toString(16).length + value.d.toString(16).length) / 16;
    cost += 4 + 30 * words + words ** 2;
    if (cost <= MAX_COST) return value;
    throw new LimitError(
      `The exact law of these ${grouped(states)} states needs fractions too many or too long to find in a few seconds. Use stationary().`,
    );
  };
}

/** The stationary law of one closed class in rational arithmetic, by removing states in turn. */
export function exactStationaryVector(rates: SparseRates): Fraction[] {
  const { size, rowStart, target, rate } = rates;
  const { position } = planElimination(rates);
  const counted = meter(size);
  const zero = fraction(0n);
  // By place in the order of elimination: the rates out of each state, and the states that lead in.
  const out = Array.from({ length: size }, () => new Map<number, Fraction>());
  const sources = Array.from({ length: size }, (): number[] => []);
  const add = (i: number, j: number, value: Fraction): void => {
    if (!out[i].has(j)) sources[j].push(i);
    out[i].set(j, counted(value.add(out[i].get(j) ?? zero)));
  };
  for (let i = 0; i < size; i++) {
    for (let entry = rowStart[i]; entry < rowStart[i + 1]; entry++) {
      add(position[i], position[target[entry]], toFraction(rate[entry]));
    }
  }
  const total = (values: Fraction[]): Fraction => values.reduce((a, b) => counted(a.add(b)), zero);
  for (let k = 0; k < size - 1; k++) {
    const onward = [...out[k]].filter(([j]) => j > k);
    const pivot = total(onward.map(([, value]) => value));
    sources[k] = sources[k].filter((i) => i > k);
    for (const i of sources[k]) {
      const share = (out[i].get(k) as Fraction).div(pivot);
      out[i].set(k, share);
      for (const [j, value] of onward) if (j !== i) add(i, j, share.mul(value));
    }
  }
  const weights = new Array<Fraction>(size).fill(fraction(1n));
  for (let k = size - 2; k >= 0; k--) {
    weights[k] = total(sources[k].map((i) => weights[i].mul(out[i].get(k) as Fraction)));
  }
  const mass = total(weights);
  return Array.from(position, (k) => counted(weights[k].div(mass)));
}
