/**
 * Long horizons on small chains: the matrix for a short time is squared again and again, so cost
 * grows with the logarithm of the horizon. Entries are sums of positive products, and rows are
 * scaled back to 1 each time, so rounding perturbs each probability slightly and does not compound.
 */
import { normalise } from "../../numerics/sum.js";
import { addTile, packedAt, TILE, tiled } from "../../numerics/tiles.js";
import { addMultiple, type Uniformised } from "./uniformisation.js";

/** Rows that are this close have all but reached one law, and no further squaring can move them. */
const SAME_ROWS = 1e-14;

/** The laws at `times`, starting from `law`. */
export function lawsBySquaring(
  steps: Uniformised,
  law: Float64Array,
  times: readonly number[],
): Float64Array[] {
  const horizon = times.reduce((a, b) => Math.max(a, b), 0);
  // A power of two, so that it divides every time exactly.
  let span = steps.discrete ? 1 : 2 ** Math.min(1023, Math.floor(-Math.log2(steps.rate)));
  // What the first matrix leaves out is repeated once for each span in the horizon.
  const negligible = Math.max(1e-300, 1e-20 * Math.min(1, span / horizon));
  const laws = times.map((time) => steps.advance(law, time % span));
  const matrix = new TransitionMatrix(steps, span, negligible);
  for (; span <= horizon; span *= 2) {
    const mixed = matrix.hasSameRows();
    times.forEach((time, k) => {
      if (mixed ? time >= span : time % (2 * span) >= span) laws[k] = matrix.applyTo(laws[k]);
    });
    if (mixed) break;
    if (2 * span <= horizon) matrix.square();
  }
  return laws;
}

class TransitionMatrix {
  readonly #rows: Float64Array[];
  readonly #cells: Float64Array;
  readonly #left: Float64Array;
  readonly #right: Float64Array;
  /** Entries below this are dropped, so that products are rarely subnormal. */
  readonly #least: number;

  constructor(steps: Uniformised, span: number, negligible: number) {
    const { size } = steps;
    const stride = tiled(size);
    this.#least = Math.min(1e-150, negligible / size);
    this.#cells = new Float64Array(stride * stride);
    this.#left = new Float64Array(stride * size);
    this.#right = new Float64Array(stride * size);
    this.#rows = Array.from({ length: size }, (_, i) => {
      const row = this.#cells.subarray(i * stride, i * stride + size);
      row[i] = 1;
      row.set(steps.advance(row, span, negligible));
      return row;
    });
  }

  applyTo(law: Float64Array): Float64Array {
    const next = new Float64Array(law.length);
    this.#rows.forEach((row, i) => law[i] > 0 && addMultiple(next, law[i], row));
    return normalise(next);
  }

  hasSameRows(): boolean {
    const [first] = this.#rows;
    return this.#rows.every((row) =>
      row.every((p, j) => Math.abs(p - first[j]) <= SAME_ROWS * p + this.#least),
    );
  }

  square(): void {
    const size = this.#rows.length;
    const stride = tiled(size);
    this.#rows.forEach((row, i) => {
      for (let j = 0; j < size; j++) {
        const entry = row[j] < this.#least ? 0 : row[j];
        this.#left[packedAt(i, j, size)] = this.#right[packedAt(j, i, size)] = entry;
      }
    });
    this.#cells.fill(0);
    for (let i = 0; i < size; i += TILE) {
      for (let j = 0; j < size; j += TILE) {
        addTile(
          this.#cells,
          i * stride + j,
          stride,
          this.#left,
          i * size,
          this.#right,
          j * size,
          size,
        );
      }
    }
    this.#rows.forEach(normalise);
  }
}
