import { RatesBuilder } from "../../numerics/sparse.js";
import type { Dynamics } from "../structure.js";

/** A product that takes more multiplications than this is not formed. */
const MAX_WORK = 3e7;

type Steps = Required<Dynamics>;

/** The chain watched every `count` steps, or undefined if it is no longer sparse. */
export function powerOf(chain: Steps, count: number): Steps | undefined {
  if (count === 1) return chain;
  const half = powerOf(chain, Math.floor(count / 2));
  const even = half && product(half, half);
  return count % 2 === 0 ? even : even && product(even, chain);
}

function product(first: Steps, second: Steps): Steps | undefined {
  const { size, rowStart, target, rate } = second.rates;
  const lengths = first.rates.target.reduce((total, k) => total + rowStart[k + 1] - rowStart[k], 0);
  if (lengths > MAX_WORK) return undefined;
  const builder = new RatesBuilder();
  const stay = new Float64Array(size);
  const addRow = (i: number, k: number, weight: number): void => {
    if (k === i) stay[i] += weight * second.stay[k];
    builder.add(k, weight * second.stay[k]);
    for (let entry = rowStart[k]; entry < rowStart[k + 1]; entry++) {
      if (target[entry] === i) stay[i] += weight * rate[entry];
      builder.add(target[entry], weight * rate[entry]);
    }
  };
  for (let i = 0; i < size; i++) {
    addRow(i, i, first.stay[i]);
    for (let entry = first.rates.rowStart[i]; entry < first.rates.rowStart[i + 1]; entry++) {
      addRow(i, first.rates.target[entry], first.rates.rate[entry]);
    }
    builder.endRow();
  }
  return { rates: builder.finish(), stay };
}
