/**
 * Elimination without subtraction on a dense block (Grassmann, Taksar and Heyman). Removing state
 * k adds r(i,k) p(k,j) to each rate r(i,j), where p(k,j) = r(k,j) / d(k). The pivot d(k) is the sum
 * of the rates that remain out of k, where ordinary elimination would find it as a difference.
 */
import { packedAt, TILE, tiled, Tiles } from "../tiles.js";
import { GREATEST_PLAIN, LEAST_PLAIN, WideArray } from "../wide.js";

/** For each state in its turn: d(k), then r(i,k) and p(k,j) for the later states of its front. */
export interface Factors {
  readonly pivot: WideArray;
  readonly inflow: WideArray;
  /** Left out when only a stationary law is wanted. */
  readonly outflow: WideArray | undefined;
}

/** A square block of rates, by rows. Column `size` holds exits; the diagonal is never read. */
export class Front {
  readonly cells: WideArray;
  size = 0;
  stride = 0;
  #pivots = 0;
  /** Its operands are the columns r(·,k) and the rows p(k,·) of the pivots so far. */
  readonly #tiles: Tiles;
  /** For each strip of those, the first pivot with a non-zero entry in it. */
  readonly #columnsFrom: Int32Array;
  readonly #rowsFrom: Int32Array;

  /** Has room for `size` states, and `packed` pivots × stride. Entries below `negligible` are dropped. */
  constructor(
    size: number,
    packed: number,
    readonly factors: Factors,
    readonly negligible: number,
  ) {
    const stride = tiled(size + 1);
    this.#tiles = new Tiles(stride * stride, packed);
    this.cells = new WideArray(stride * stride, this.#tiles.out);
    this.#columnsFrom = new Int32Array(stride / TILE);
    this.#rowsFrom = new Int32Array(stride / TILE);
  }

  /** Starts a block of `size` states, of which the first `pivots` are to go. */
  clear(size: number, pivots: number): void {
    this.size = size;
    this.stride = tiled(size + 1);
    this.#pivots = pivots;
    this.cells.mantissa.fill(0, 0, this.stride ** 2);
  }

  /**
   * Eliminates in doubles, storing the factors from `place` and `entry` on. Gives false, with the
   * block spoilt, if any product would leave their range. Rows and columns are brought up to date
   * only when their turn comes (Crout's order), so nearly all the work is in whole tiles.
   */
  eliminate(place: number, entry: number): boolean {
    const { stride, size } = this;
    const pivots = this.#pivots;
    for (let strip = 0; strip < stride / TILE; strip++) {
      this.#columnsFrom[strip] = this.#rowsFrom[strip] = pivots;
    }
    for (let corner = 0; corner < pivots; corner += TILE) {
      for (let j = corner; j < stride; j += TILE) this.#update(corner, j, corner);
      for (let i = corner + TILE; i < size; i += TILE) this.#update(i, corner, corner);
      if (this.#eliminatePanel(corner, place, entry) < LEAST_PLAIN && this.negligible === 0)
        return false;
      entry += TILE * (size - corner) - (1 + 2 + 3 + 4);
    }
    for (let i = tiled(pivots); i < size; i += TILE) {
      for (let j = tiled(pivots); j < stride; j += TILE) this.#update(i, j, pivots);
    }
    return true;
  }

  /** The same elimination with unlimited range, several times slower. */
  eliminateWide(place: number, entry: number): void {
    const { stride, size, cells } = this;
    const { mantissa, exponent } = cells;
    const { pivot, inflow, outflow } = this.factors;
    for (let k = 0; k < this.#pivots; k++, place++) {
      const row = k * stride;
      pivot.set(place, 0, 0);
      for (let j = k + 1; j <= size; j++) pivot.add(place, mantissa[row + j], exponent[row + j]);
      if (pivot.mantissa[place] === 0) continue;
      for (let j = k + 1; j <= size; j++) cells.divide(row + j, pivot, place);
      for (let i = k + 1; i < size; i++, entry++) {
        const rate = mantissa[i * stride + k];
        const scale = exponent[i * stride + k];
        inflow.set(entry, rate, scale);
        outflow?.set(entry, mantissa[row + i], exponent[row + i]);
        if (rate === 0) continue;
        for (let j = k + 1; j <= size; j++) {
          cells.add(i * stride + j, rate * mantissa[row + j], scale + exponent[row + j]);
        }
      }
    }
  }

  /** Eliminates up to four pivots from `corner`. Gives a lower bound on the products they make. */
  #eliminatePanel(corner: number, place: number, entry: number): number {
    const edge = corner + TILE;
    const full = edge <= this.#pivots;
    let leastProbability = 1;
    let leastRate = 1;
    for (let k = corner, at = entry; k < Math.min(edge, this.#pivots); at += this.size - ++k) {
      leastProbability = Math.min(leastProbability, this.#divideRow(k, place + k, at));
      leastRate = Math.min(leastRate, this.#spreadColumn(k, full ? edge : this.stride, at));
    }
    if (full) leastRate = Math.min(leastRate, this.#spreadFourColumns(corner, entry));
    return leastRate * leastProbability;
  }

  /** Applies the first `done` pivots to the tile whose corner is (i, j). */
  #update(i: number, j: number, done: number): void {
    const from = Math.max(this.#columnsFrom[i >> 2], this.#rowsFrom[j >> 2]);
    if (from >= done) return;
    const left = packedAt(i, from, this.#pivots);
    const right = packedAt(j, from, this.#pivots);
    this.#tiles.add(i * this.stride + j, this.stride, left, right, done - from);
  }

  /** Turns row k into probabilities and stores them. Gives the least that should not be 0. */
  #divideRow(k: number, place: number, entry: number): number {
    const { size, stride, negligible } = this;
    const cells = this.cells.mantissa;
    const outflow = this.factors.outflow?.mantissa;
    const rows = this.#tiles.right;
    const rowsFrom = this.#rowsFrom;
    const row = k * stride;
    let total = 0;
    for (let j = k + 1; j <= size; j++) total += cells[row + j];
    this.factors.pivot.set(place, total, 0);
    const pivots = this.#pivots;
    let least = 1;
    for (let j = k + 1; j < stride; j++) {
      let probability = cells[row + j];
      if (probability > 0) {
        probability /= total;
        if (probability < least) least = probability;
        if (probability < negligible) probability = 0;
        else if (rowsFrom[j >> 2] > k) rowsFrom[j >> 2] = k;
        cells[row + j] = probability;
      }
      rows[packedAt(j, k, pivots)] = probability;
      if (outflow !== undefined && j < size) outflow[entry++] = probability;
    }
    return least;
  }

  /**
   * Stores column k down to row `end`, and applies pivot k to the rest of its panel's rows and
   * columns. Gives the least rate above 0, but no more than 1, or 0 if a rate is too large to store.
   */
  #spreadColumn(k: number, end: number, entry: number): number {
    const { size, stride, negligible } = this;
    const cells = this.cells.mantissa;
    const inflow = this.factors.inflow.mantissa;
    const edge = tiled(k + 1);
    const row = k * stride;
    let least = 1;
    for (let i = k + 1; i < end; i++) {
      const at = i * stride;
      const rate = cells[at + k] < negligible ? 0 : cells[at + k];
      this.#tiles.left[packedAt(i, k, this.#pivots)] = rate;
      if (i < size) inflow[entry++] = rate;
      if (rate === 0) continue;
      if (rate < least) least = rate;
      if (rate > GREATEST_PLAIN) least = 0;
      if (this.#columnsFrom[i >> 2] > k) this.#columnsFrom[i >> 2] = k;
      const last = i < edge ? size : edge - 1;
      for (let j = k + 1; j <= last; j++) cells[at + j] += rate * cells[row + j];
    }
    return least;
  }

  /** The same for all four columns of a panel, below it, in one pass. */
  #spreadFourColumns(corner: number, entry: number): number {
    const { size, stride, negligible } = this;
    const cells = this.cells.mantissa;
    const inflow = this.factors.inflow.mantissa;
    const columns = this.#tiles.left;
    const top = corner * stride + corner;
    const [p01, p02, p03] = [cells[top + 1], cells[top + 2], cells[top + 3]];
    const [p12, p13, p23] = [
      cells[top + stride + 2],
      cells[top + stride + 3],
      cells[top + 2 * stride + 3],
    ];
    const length = size - corner;
    let least = 1;
    for (let i = corner + TILE; i < stride; i++) {
      const at = i * stride + corner;
      const r0 = cells[at];
      const r1 = cells[at + 1] + r0 * p01;
      const r2 = cells[at + 2] + r0 * p02 + r1 * p12;
      const r3 = cells[at + 3] + r0 * p03 + r1 * p13 + r2 * p23;
      const total = r0 + r1 + r2 + r3;
      const kept = total > negligible ? 1 : 0;
      const packed = packedAt(i, corner, this.#pivots);
      columns[packed] = kept * r0;
      columns[packed + 4] = kept * r1;
      columns[packed + 8] = kept * r2;
      columns[packed + 12] = kept * r3;
      if (i >= size) continue;
      const stored = entry + i - corner;
      inflow[stored - 1] = kept * r0;
      inflow[stored + length - 3] = kept * r1;
      inflow[stored + 2 * length - 6] = kept * r2;
      inflow[stored + 3 * length - 10] = kept * r3;
      if (kept === 0) continue;
      if (r0 < least && r0 > 0) least = r0;
      if (r1 < least && r1 > 0) least = r1;
      if (r2 < least && r2 > 0) least = r2;
      if (r3 < least && r3 > 0) least = r3;
      if (total > GREATEST_PLAIN) least = 0;
      if (this.#columnsFrom[i >> 2] > corner) this.#columnsFrom[i >> 2] = corner;
    }
    return least;
  }
}
