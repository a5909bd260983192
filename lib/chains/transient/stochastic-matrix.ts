import { normalise } from "../../numerics/sum.js";
import { packedAt, TILE, tiled, Tiles } from "../../numerics/tiles.js";
import { addMultiple, type Uniformised } from "./uniformisation.js";

/** Rows this close, relatively, have reached one law, and no further product can move them. */
const SAME_ROWS = 1e-14;

/**
 * A dense transition matrix. Each entry of a product is a sum of positive terms, and its rows are
 * scaled back to 1, so rounding perturbs each probability slightly and does not compound.
 */
export class StochasticMatrix {
  /** Products ignore entries below `least`; entries far above it keep their relative accuracy. */
  constructor(
    readonly rows: readonly Float64Array[],
    readonly least = 0,
  ) {}

  /** The matrix for a `time` of a few steps, leaving out at most `tolerance` from each row. */
  static ofShortTime(
    steps: Uniformised,
    time: number,
    tolerance: number,
    least = 0,
  ): StochasticMatrix {
    const rows = Array.from({ length: steps.size }, (_, i) =>
      steps.advance(new Float64Array(steps.size).fill(1, i, i + 1), time, tolerance),
    );
    return new StochasticMatrix(rows, least);
  }

  /** `law` × this matrix. */
  applyTo(law: Float64Array): Float64Array {
    const next = new Float64Array(law.length);
    this.rows.forEach((row, i) => law[i] > 0 && addMultiple(next, law[i], row));
    return normalise(next);
  }

  /** This matrix × `other`. */
  times(other: StochasticMatrix): StochasticMatrix {
    const { least } = this;
    const size = this.rows.length;
    const stride = tiled(size);
    const tiles = new Tiles(stride * stride, stride * size);
    const { out, left, right } = tiles;
    for (let i = 0; i < size; i++) {
      const own = this.rows[i];
      const theirs = other.rows[i];
      for (let j = 0; j < size; j++) {
        if (own[j] >= least) left[packedAt(i, j, size)] = own[j];
        if (theirs[j] >= least) right[packedAt(j, i, size)] = theirs[j];
      }
    }
    for (let i = 0; i < size; i += TILE) {
      for (let j = 0; j < size; j += TILE) {
        tiles.add(i * stride + j, stride, i * size, j * size, size);
      }
    }
    // A copy, so that the operands can be freed.
    const cells = out.slice();
    const rows = this.rows.map((_, i) => normalise(cells.subarray(i * stride, i * stride + size)));
    return new StochasticMatrix(rows, least);
  }

  hasSameRows(): boolean {
    const [first] = this.rows;
    return this.rows.every((row) =>
      row.every((p, j) => Math.abs(p - first[j]) <= SAME_ROWS * p + this.least),
    );
  }
}
