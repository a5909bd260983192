/** The closed classes of a chain: their periods and their stationary laws. */
import { componentsOf } from "../numerics/components.js";
import { stationaryVector } from "../numerics/elimination/solve.js";
import { indicesWhere, restrict, type SparseRates } from "../numerics/sparse.js";
import type { Dynamics } from "./structure.js";

/** The states of each class, with the classes in the order of their first states. */
export function classMembers(rates: SparseRates): { members: number[]; closed: boolean }[] {
  const { classOf, closed, count } = componentsOf(rates);
  const byClass = new Array<number[] | undefined>(count);
  const classes = [];
  for (let i = 0; i < rates.size; i++) {
    const members = byClass[classOf[i]];
    if (members) members.push(i);
    else classes.push({ members: (byClass[classOf[i]] = [i]), closed: closed[classOf[i]] === 1 });
  }
  return classes;
}

/** The states of the closed classes. */
export function recurrentStates(rates: SparseRates): Int32Array {
  const { classOf, closed } = componentsOf(rates);
  return indicesWhere(rates.size, (i) => closed[classOf[i]] === 1);
}

/** The stationary law of every closed class, side by side in one vector, with 0 elsewhere. */
export function classLaws(rates: SparseRates): Float64Array {
  if (!componentsOf(rates).closed.includes(0)) return stationaryVector(rates);
  const recurrent = recurrentStates(rates);
  const laws = new Float64Array(rates.size);
  stationaryVector(restrict(rates, recurrent).rates).forEach((p, k) => (laws[recurrent[k]] = p));
  return laws;
}

function greatestCommonDivisor(a: number, b: number): number {
  while (b !== 0) [a, b] = [b, a % b];
  return a;
}

export function leastCommonMultiple(a: number, b: number): number {
  return a === Infinity ? a : (a / greatestCommonDivisor(a, b)) * b;
}

/**
 * The period of each class, and each state's distance from the first of its class. A step always
 * adds 1 to the distance, modulo the period, so the period is the greatest common divisor of what
 * the steps miss that by (Denardo). Continuous time, and a class with no cycle, give period 1.
 */
export function cycles({ rates, stay }: Dynamics): { period: Int32Array; distance: Int32Array } {
  const { classOf, count } = componentsOf(rates);
  const period = new Int32Array(count);
  const distance = new Int32Array(rates.size);
  if (stay === undefined) return { period: period.fill(1), distance };
  distance.fill(-1);
  const queue = new Int32Array(rates.size);
  for (let root = 0, head = 0, tail = 0; root < rates.size; root++) {
    if (distance[root] >= 0) continue;
    const c = classOf[root];
    distance[(queue[tail++] = root)] = 0;
    while (head < tail) {
      const i = queue[head++];
      if (stay[i] > 0) period[c] = 1;
      for (let entry = rates.rowStart[i]; entry < rates.rowStart[i + 1]; entry++) {
        const j = rates.target[entry];
        if (classOf[j] !== c) continue;
        if (distance[j] < 0) distance[(queue[tail++] = j)] = distance[i] + 1;
        else period[c] = greatestCommonDivisor(period[c], distance[i] + 1 - distance[j]);
      }
    }
    period[c] ||= 1;
  }
  return { period, distance };
}
