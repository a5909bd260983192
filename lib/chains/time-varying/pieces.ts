/**
 * Turns a constant, a step table or a function of time into polynomial pieces. A function is
 * scanned on a fixed grid, and a piece is accepted only if it matches every scanned value inside
 * it. So nothing longer than the grid's spacing can be missed, however long the pieces are.
 */
import { bisectRight } from "d3-array";
import { LimitError } from "../../support/limit-error.js";
import { stepAt, type TimeVarying } from "../../numerics/step-table.js";
import { evaluate, interpolate, NODES, restrict } from "./polynomial.js";

/** On [start, end) the quantity is within `error` of a polynomial in (t − start)/(end − start). */
export interface Piece {
  readonly start: number;
  readonly end: number;
  readonly coefficients: readonly number[];
  readonly error: number;
}

/** The piece that holds at a time. */
export type Pieces = (time: number) => Piece;

export interface Scan {
  readonly start: number;
  readonly end: number;
  /** How many equal cells the grid has. */
  readonly cells: number;
  /** Times that always end one piece and start another. */
  readonly breakpoints: readonly number[];
}

export interface Quantity {
  readonly name: string;
  readonly value: TimeVarying;
  /** Returns a value that the quantity may take, and throws on any other. */
  readonly check: (name: string, value: unknown) => number;
  /** How large the integral of the fit's error may be; 0 asks for constant pieces. */
  readonly allowance: number;
}

const MOST_PIECES = 200_000;
/** This many pieces between two points of the grid are the mark of noise. */
const MOST_IN_CELL = 2000;
/** Each piece is also tried at this many even steps, since a short one holds no grid point. */
const PROBES = 16;

export function constantPiece(value: number): Pieces {
  const piece = { start: 0, end: Infinity, coefficients: [value], error: 0 };
  return () => piece;
}

export function piecesOf(quantity: Quantity, scan: Scan): Pieces {
  const { value } = quantity;
  if (typeof value === "number") return constantPiece(value);
  if (typeof value !== "function") {
    return (time) => {
      const step = stepAt(value, time);
      return { start: time, end: step.end, coefficients: [step.value], error: 0 };
    };
  }
  const pieces = new Fitter(quantity, value, scan).fitAll();
  const ends = pieces.map((piece) => piece.end);
  return (time) => pieces[bisectRight(ends, time, 0, ends.length - 1)];
}

/** A piece over [time, time + length], as a polynomial on [0, 1]. */
export function over(piece: Piece, time: number, length: number): readonly number[] {
  if (piece.coefficients.length === 1) return piece.coefficients;
  const width = piece.end - piece.start;
  return restrict(piece.coefficients, (time - piece.start) / width, length / width);
}

class Fitter {
  private readonly spacing: number;
  private readonly scanned: Float64Array;

  constructor(
    private readonly quantity: Quantity,
    private readonly formula: (time: number) => number,
    private readonly scan: Scan,
  ) {
    this.spacing = (scan.end - scan.start) / scan.cells;
    this.scanned = new Float64Array(scan.cells);
    for (let i = 0; i < scan.cells; i++) this.scanned[i] = this.read(this.gridTime(i));
  }

  /** Splits the horizon, at jumps where there are any, until every part has a fit. */
  fitAll(): Piece[] {
    const { end, breakpoints } = this.scan;
    let { start } = this.scan;
    const inside = new Set(breakpoints.filter((time) => time > start && time < end));
    const ends = [end, ...inside].sort((a, b) => b - a);
    const pieces: Piece[] = [];
    while (ends.length > 0) {
      const next = ends[ends.length - 1];
      const piece = this.fit(start, next);
      if (piece === undefined) {
        ends.push(this.splitPoint(start, next));
        continue;
      }
      const count = pieces.push(piece) - inside.size;
      const crowded =
        count > MOST_IN_CELL && next - pieces[count - MOST_IN_CELL].start < this.spacing;
      if (count > MOST_PIECES || crowded) {
        throw new LimitError(
          `${this.quantity.name} is too rough to follow: ${pieces.length} smooth pieces reach only time ${next}. ` +
            "It must give the same value whenever it is asked for the same time. Give a step table if it has very many jumps.",
        );
      }
      start = next;
      ends.pop();
    }
    return pieces;
  }

  private gridTime(index: number): number {
    return this.scan.start + (index + 0.5) * this.spacing;
  }

  /** The first grid point at or after `time`. */
  private gridIndex(time: number): number {
    return Math.max(0, Math.ceil((time - this.scan.start) / this.spacing - 0.5));
  }

  private read(time: number): number {
    const value = this.formula(time);
    const plain = this.quantity.allowance > 0 ? Number.isFinite(value) : Number.isInteger(value);
    // The name is built only when it may be needed: this runs for every point of the grid.
    if (plain && value >= 0) return value;
    return this.quantity.check(`${this.quantity.name} at time ${time}`, value);
  }

  private fit(start: number, end: number): Piece | undefined {
    const width = end - start;
    // Times this close cannot be told apart, and the value at an end may belong to the neighbour.
    const blur = 4 * Number.EPSILON * Math.max(end, this.spacing);
    const middle = this.read(start + width / 2);
    if (width <= 8 * blur) return { start, end, coefficients: [middle], error: 0 };

    const [first, last] = [start + blur, end - blur];
    const values = NODES.map((s) => this.read(Math.min(last, Math.max(first, start + s * width))));
    const [least, most] = [Math.min(...values), Math.max(...values)];
    const { allowance } = this.quantity;
    // A kink is never fitted well, so a short enough piece gets a fixed share of the allowance.
    const allowed = (allowance / 2) * Math.max(1 / (this.scan.end - this.scan.start), 1e-5 / width);
    const constant = least === most || most - least <= allowed / 2;
    if (!constant && allowance === 0) return undefined;
    const coefficients = constant ? [middle] : interpolate(values);
    // The function's own rounding, in its value and in its argument, is no fault of the fit.
    const noise = constant ? 0 : 32 * Number.EPSILON * most + (4 * blur * (most - least)) / width;

    let worst = 0;
    for (let i = 0; i <= PROBES && worst <= allowed + noise; i++) {
      const time = first + ((last - first) * i) / PROBES;
      const fitted = evaluate(coefficients, (time - start) / width);
      worst = Math.max(worst, Math.abs(this.read(time) - fitted));
    }
    const stop = Math.min(this.gridIndex(last), this.scan.cells);
    for (let i = this.gridIndex(first); i < stop && worst <= allowed + noise; i++) {
      const fitted = evaluate(coefficients, (this.gridTime(i) - start) / width);
      worst = Math.max(worst, Math.abs(this.scanned[i] - fitted));
    }
    if (!(worst <= allowed + noise)) return undefined;
    return { start, end, coefficients, error: Math.max(0, worst - noise) };
  }

  /** A jump in the middle three quarters of the interval, to the last bit; else the midpoint. */
  private splitPoint(start: number, end: number): number {
    const inset = (end - start) / 8;
    let [low, high] = this.steepestCell(start + inset, end - inset);
    let [before, after] = [this.read(low), this.read(high)];
    const rise = Math.abs(after - before);
    for (let time = (low + high) / 2; time > low && time < high; time = (low + high) / 2) {
      const value = this.read(time);
      if (Math.abs(value - before) >= Math.abs(after - value)) [high, after] = [time, value];
      else [low, before] = [time, value];
      // Across a jump the rise stays as the cell shrinks; on a slope it fades.
      if (!(Math.abs(after - before) > rise / 8)) return start + (end - start) / 2;
    }
    return high;
  }

  private steepestCell(start: number, end: number): [number, number] {
    const [first, stop] = [this.gridIndex(start), this.gridIndex(end)];
    const onGrid = stop - first > PROBES;
    const timeOf = (i: number): number =>
      onGrid ? this.gridTime(first + i) : start + ((end - start) * i) / PROBES;
    const values = onGrid
      ? this.scanned.subarray(first, stop)
      : Float64Array.from({ length: PROBES + 1 }, (_, i) => this.read(timeOf(i)));
    const steepest = largestRise(values);
    return [timeOf(steepest - 1), timeOf(steepest)];
  }
}

/** The index i at which |values[i] − values[i − 1]| is largest. */
function largestRise(values: Float64Array): number {
  let steepest = 1;
  let largest = 0;
  for (let i = 1; i < values.length; i++) {
    const rise = Math.abs(values[i] - values[i - 1]);
    if (rise > largest) {
      steepest = i;
      largest = rise;
    }
  }
  return steepest;
}
