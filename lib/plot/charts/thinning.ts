import { extent } from "d3-array";
import { groupRows } from "../rows.js";
import type { Row } from "../spec.js";
import type { LineChartOptions } from "./options.js";

/** A line with no more rows than this is kept whole. */
const SHORT = 120;
/** A thinned curve stays within this share of each axis: about a quarter of a pixel. */
const TOLERANCE = 1 / 1500;
/** A line that is still longer keeps only its extremes in each of `BINS` stretches of x. */
const LONG = 1600;
const BINS = 400;

/** A column as shares of its axis; NaN where the axis cannot show the value. */
function shares(
  rows: Row[],
  field: string,
  log: boolean,
  [low, high]: readonly number[],
): number[] {
  const scaled = (value: number): number => (log ? Math.log(value) : value);
  const [start, span] = [scaled(low), scaled(high) - scaled(low) || 1];
  return rows.map((row) => {
    const share = typeof row[field] === "number" ? (scaled(row[field]) - start) / span : NaN;
    return Number.isFinite(share) ? share : NaN;
  });
}

/** Ramer, Douglas and Peucker's method, by vertical error, so that interpolation stays true. */
function keepCorners(x: number[], ys: number[][], kept: boolean[]): void {
  const anchors = kept.flatMap((keep, index) => (keep ? index : []));
  const pending = anchors.slice(1).map((last, index) => [anchors[index], last]);
  // A jagged line would take quadratic time; once it is plainly long, binning takes over.
  for (let count = 0, next = pending.pop(); next; next = pending.pop()) {
    if (count > LONG) return void kept.fill(true);
    const [first, last] = next;
    let [worst, error] = [-1, TOLERANCE];
    for (const y of ys) {
      const slope = (y[last] - y[first]) / (x[last] - x[first] || 1);
      for (let index = first + 1; index < last; index++) {
        const gap = Math.abs(y[index] - y[first] - slope * (x[index] - x[first]));
        if (gap > error + 1e-9) [worst, error] = [index, gap];
      }
    }
    if (worst < 0) continue;
    kept[worst] = true;
    count++;
    pending.push([first, worst], [worst, last]);
  }
}

/** The first, last, lowest and highest row of each bin, which is all that its pixels can show. */
function binExtremes(x: number[], ys: number[][]): Set<number> {
  const extremes = new Set<number>();
  const bin = (index: number): number =>
    Math.floor(Math.min(1, Math.max(-1 / BINS, x[index])) * BINS);
  for (let first = 0, last = 0; first < x.length; first = ++last) {
    while (last + 1 < x.length && bin(last + 1) === bin(first)) last++;
    extremes.add(first).add(last);
    for (const y of ys) {
      let [lowest, highest] = [first, first];
      for (let index = first; index <= last; index++) {
        if (y[index] < y[lowest]) lowest = index;
        if (y[index] > y[highest]) highest = index;
      }
      extremes.add(lowest).add(highest);
    }
  }
  return extremes;
}

/** Drops the rows of each long line that make no visible difference. Peaks and gaps are kept. */
export function thinLines(rows: Row[], options: LineChartOptions): Row[] {
  const fields = [options.y, ...(options.band ?? [])];
  const [xLog, yLog] = [options.xScale === "log", options.yScale === "log"];
  const range = (some: Row[], names: string[], log: boolean): number[] =>
    extent(
      names
        .flatMap((name) => some.map((row) => row[name] as number))
        .filter((v) => Number.isFinite(v) && (!log || v > 0)),
    ) as number[];
  const xRange = options.xDomain ?? range(rows, [options.x], xLog);
  return groupRows(rows, [options.slider?.field, options.series, options.group]).flatMap((line) => {
    if (line.length <= SHORT) return line;
    line.sort((a, b) => (a[options.x] as number) - (b[options.x] as number));
    const x = shares(line, options.x, xLog, xRange);
    const yRange = options.yDomain ?? range(line, fields, yLog);
    const ys = fields.map((field) => shares(line, field, yLog, yRange));
    const shown = x.map(
      (share, index) => !Number.isNaN(ys.reduce((sum, y) => sum + y[index], share)),
    );
    const edges = shown.map((is, index) => is !== shown[index - 1] || is !== shown[index + 1]);
    const changes = (index: number): boolean => ys.some((y) => !Object.is(y[index], y[index - 1]));
    const kept = edges.map((edge, index) => edge || (options.step === true && changes(index)));
    if (!options.step) keepCorners(x, ys, kept);
    if (kept.filter(Boolean).length <= LONG) return line.filter((_, index) => kept[index]);
    const extremes = binExtremes(x, ys);
    return line.filter((_, index) => edges[index] || extremes.has(index));
  });
}
