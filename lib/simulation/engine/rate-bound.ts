import { countUpTo } from "../../random/discrete.js";

const CELLS = 256;
const POINTS_PER_CELL = 1024;
const MARGIN = 1.25;
/** No cell's bound is below this share of the highest, so that a burst between points may be met. */
const FLOOR = 0.01;
/** Without a horizon, the scan goes no further than this. */
const END_OF_TIME = 2 ** 50;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/**
 * A step function above a rate, found by scanning. The scan covers the whole run if its length is
 * known, and otherwise [0, 1), [1, 2), [2, 4) and so on, as the run reaches them.
 */
export class RateBound {
  private readonly ends: number[] = [];
  private readonly values: number[] = [];

  constructor(
    private readonly rate: (time: number) => number,
    private readonly horizon: number,
  ) {}

  stepAt(time: number): { value: number; end: number } {
    const known = this.horizon < Infinity;
    if (time >= (known ? this.horizon : END_OF_TIME)) return { value: 0, end: Infinity };
    for (let start; (start = this.ends.at(-1) ?? 0) <= time;) {
      this.scan(start, known ? this.horizon : Math.max(1, 2 * start));
    }
    const cell = countUpTo(this.ends, time);
    return { value: this.values[cell], end: this.ends[cell] };
  }

  private scan(start: number, end: number): void {
    const width = (end - start) / CELLS;
    const peaks = Array.from({ length: CELLS }, (_, cell) =>
      this.peak(start + cell * width, width),
    );
    const floor = FLOOR * Math.max(...peaks);
    peaks.forEach((peak, cell) => {
      this.values.push(MARGIN * Math.max(floor, peak, peaks[cell - 1] ?? 0, peaks[cell + 1] ?? 0));
      this.ends.push(cell + 1 < CELLS ? start + (cell + 1) * width : end);
    });
  }

  /** The points are unevenly spaced, so that they cannot keep step with a periodic rate. */
  private peak(start: number, width: number): number {
    let peak = 0;
    for (let point = 0; point < POINTS_PER_CELL; point++) {
      const turns = point * point * GOLDEN;
      const offset = point + turns - Math.floor(turns);
      peak = Math.max(peak, this.rate(start + (width * offset) / POINTS_PER_CELL));
    }
    return peak;
  }
}
