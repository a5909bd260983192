import type { SparseRates } from "./sparse.js";

/** The communicating classes of a chain, numbered so that no rate leads to a later class. */
export interface Components {
  readonly count: number;
  readonly classOf: Int32Array;
  /** 1 for each class that no rate leaves. */
  readonly closed: Uint8Array;
}

const known = new WeakMap<SparseRates, Components>();

/** The strongly connected components of the graph of `rates`. Found once, then remembered. */
export function componentsOf(rates: SparseRates): Components {
  let components = known.get(rates);
  if (components === undefined) {
    const { count, classOf } = search(rates);
    components = { count, classOf, closed: closedClasses(rates, classOf, count) };
    known.set(rates, components);
  }
  return components;
}

/** Tarjan's depth-first search, with its own stack: a path may be millions of states long. */
function search({ size, rowStart, target }: SparseRates): { count: number; classOf: Int32Array } {
  const classOf = new Int32Array(size).fill(-1);
  const nextEntry = rowStart.slice();
  const path = new Int32Array(size);
  // States seen but not yet in a class. `low` is the least height in `open` that a state reaches.
  const open = new Int32Array(size);
  const low = new Int32Array(size);
  let [count, depth, height] = [0, 0, 0];
  for (let root = 0; root < size; root++) {
    if (low[root] !== 0) continue;
    path[depth++] = open[height++] = root;
    low[root] = height;
    while (depth > 0) {
      const state = path[depth - 1];
      if (nextEntry[state] === rowStart[state + 1]) {
        depth--;
        if (open[low[state] - 1] !== state) continue;
        while (height >= low[state]) classOf[open[--height]] = count;
        count++;
        continue;
      }
      const next = target[nextEntry[state]];
      if (low[next] === 0) {
        path[depth++] = open[height++] = next;
        low[next] = height;
      } else {
        if (classOf[next] < 0 && low[next] < low[state]) low[state] = low[next];
        nextEntry[state]++;
      }
    }
  }
  return { count, classOf };
}

function closedClasses(rates: SparseRates, classOf: Int32Array, count: number): Uint8Array {
  const closed = new Uint8Array(count).fill(1);
  if (count === 1) return closed;
  for (let i = 0; i < rates.size; i++) {
    for (let entry = rates.rowStart[i]; entry < rates.rowStart[i + 1]; entry++) {
      if (classOf[rates.target[entry]] !== classOf[i]) closed[classOf[i]] = 0;
    }
  }
  return closed;
}
