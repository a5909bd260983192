/**
 * The rates between different states, by rows: row i is entries `rowStart[i]` up to
 * `rowStart[i + 1]` of `target` and `rate`. Every rate is above 0, no row names a target twice, and
 * there is no diagonal: solvers work from the rates out of a state, never from a difference.
 */
export interface SparseRates {
  readonly size: number;
  readonly rowStart: Int32Array;
  readonly target: Int32Array;
  readonly rate: Float64Array;
}

/** A copy of `array` with room for `length` entries at least. */
export function grown<Typed extends Int32Array | Float64Array>(
  array: Typed,
  length: number,
): Typed {
  const Kind = array.constructor as new (length: number) => Typed;
  const larger = new Kind(Math.max(length, 2 * array.length));
  larger.set(array);
  return larger;
}

/** Collects rates a row at a time. Adds up repeated targets; drops zeros and the diagonal. */
export class RatesBuilder {
  #rowStart: Int32Array = new Int32Array(16);
  #target: Int32Array = new Int32Array(16);
  #rate: Float64Array = new Float64Array(8);
  /** For each target, one more than the last entry that named it. */
  #lastEntry: Int32Array = new Int32Array(16);
  #row = 0;
  #entries = 0;

  add(target: number, rate: number): void {
    if (rate === 0 || target === this.#row) return;
    if (target >= this.#lastEntry.length) this.#lastEntry = grown(this.#lastEntry, target + 1);
    if (this.#lastEntry[target] > this.#rowStart[this.#row]) {
      this.#rate[this.#lastEntry[target] - 1] += rate;
      return;
    }
    if (this.#entries === this.#target.length) this.#target = grown(this.#target, 0);
    if (this.#entries === this.#rate.length) this.#rate = grown(this.#rate, 0);
    this.#target[this.#entries] = target;
    this.#rate[this.#entries] = rate;
    this.#lastEntry[target] = ++this.#entries;
  }

  endRow(): void {
    if (++this.#row === this.#rowStart.length) this.#rowStart = grown(this.#rowStart, 0);
    this.#rowStart[this.#row] = this.#entries;
  }

  finish(): SparseRates {
    return {
      size: this.#row,
      rowStart: this.#rowStart.subarray(0, this.#row + 1),
      target: this.#target.subarray(0, this.#entries),
      rate: this.#rate.subarray(0, this.#entries),
    };
  }
}

/** The off-diagonal part of a square matrix, which the caller knows to be 0 or more. */
export function ratesOfRows(rows: readonly ArrayLike<number>[]): SparseRates {
  const builder = new RatesBuilder();
  for (const row of rows) {
    for (let j = 0; j < row.length; j++) builder.add(j, row[j]);
    builder.endRow();
  }
  return builder.finish();
}

/** The total rate out of each state. */
export function rowTotals({ size, rowStart, rate }: SparseRates): Float64Array {
  const totals = new Float64Array(size);
  for (let i = 0; i < size; i++) {
    for (let entry = rowStart[i]; entry < rowStart[i + 1]; entry++) totals[i] += rate[entry];
  }
  return totals;
}

/** The same rates by columns: row j lists the states that lead to j. */
export function transpose({ size, rowStart, target, rate }: SparseRates): SparseRates {
  const columnStart = new Int32Array(size + 1);
  for (let entry = 0; entry < target.length; entry++) columnStart[target[entry] + 1]++;
  for (let j = 0; j < size; j++) columnStart[j + 1] += columnStart[j];
  const next = columnStart.slice();
  const source = new Int32Array(target.length);
  const moved = new Float64Array(target.length);
  for (let i = 0; i < size; i++) {
    for (let entry = rowStart[i]; entry < rowStart[i + 1]; entry++) {
      const slot = next[target[entry]]++;
      source[slot] = i;
      moved[slot] = rate[entry];
    }
  }
  return { size, rowStart: columnStart, target: source, rate: moved };
}

/** The rates among `members`, renumbered in that order, and each one's rate to other states. */
export function restrict(
  rates: SparseRates,
  members: ArrayLike<number>,
): { rates: SparseRates; exit: Float64Array } {
  const { rowStart, target, rate } = rates;
  const position = new Int32Array(rates.size).fill(-1);
  for (let k = 0; k < members.length; k++) position[members[k]] = k;
  const builder = new RatesBuilder();
  const exit = new Float64Array(members.length);
  for (let k = 0; k < members.length; k++) {
    for (let entry = rowStart[members[k]]; entry < rowStart[members[k] + 1]; entry++) {
      if (position[target[entry]] < 0) exit[k] += rate[entry];
      else builder.add(position[target[entry]], rate[entry]);
    }
    builder.endRow();
  }
  return { rates: builder.finish(), exit };
}

/** The numbers below `size` for which `holds` is true. */
export function indicesWhere(size: number, holds: (index: number) => boolean): Int32Array {
  const found = new Int32Array(size);
  let count = 0;
  for (let i = 0; i < size; i++) if (holds(i)) found[count++] = i;
  return found.subarray(0, count);
}
