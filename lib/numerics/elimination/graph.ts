import type { SparseRates } from "../sparse.js";

/** An undirected graph: the neighbours of v are `neighbour[start[v]]` up to `start[v + 1]`. */
export interface Graph {
  readonly size: number;
  readonly start: Int32Array;
  readonly neighbour: Int32Array;
}

/** Joins two states of the same class when a rate leads from either to the other. */
export function graphOf(rates: SparseRates, incoming: SparseRates, classOf: Int32Array): Graph {
  const { size } = rates;
  const start = new Int32Array(size + 1);
  const neighbour = new Int32Array(2 * rates.target.length);
  const listedFor = new Int32Array(size).fill(-1);
  let count = 0;
  for (let v = 0; v < size; v++) {
    for (let side = 0; side < 2; side++) {
      const { rowStart, target } = side === 0 ? rates : incoming;
      for (let entry = rowStart[v]; entry < rowStart[v + 1]; entry++) {
        const w = target[entry];
        if (listedFor[w] === v || classOf[w] !== classOf[v]) continue;
        listedFor[w] = v;
        neighbour[count++] = w;
      }
    }
    start[v + 1] = count;
  }
  return { size, start, neighbour: neighbour.subarray(0, count) };
}
