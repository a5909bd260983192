import { tiled } from "../tiles.js";
import { LEAST_PLAIN, WideArray } from "../wide.js";
import { type Factors, Front } from "./front.js";
import type { Plan } from "./plan.js";

export interface FactorOptions {
  /** Each state's rate of leaving the system. Without it, only `inflow` and `pivot` are kept. */
  readonly exit?: ArrayLike<number>;
  /** Drop rates and probabilities below this, for callers that need only absolute accuracy. */
  readonly negligible?: number;
}

/** Eliminates every state. A rate into another class counts as an exit from its own. */
export function factorise(plan: Plan, options: FactorOptions): Factors {
  const elimination = new Elimination(plan, options);
  for (let f = 0; f < plan.fronts; f++) elimination.eliminate(f);
  return elimination.front.factors;
}

/**
 * Works through the fronts. Each is tried in doubles, and done again with unlimited range if a rate
 * would underflow: a rate of 1e-400 may be all that joins two halves of a chain.
 */
class Elimination {
  readonly front: Front;
  /** Each place's row in the current front. */
  readonly #rowOf: Int32Array;
  readonly #childRows: Int32Array;
  /** What finished fronts left among their borders, exits last in each row, until a parent takes it. */
  readonly #stack: WideArray;
  #height = 0;
  /** The fronts on the stack: f if its rates are doubles, and ~f if they are wide. */
  readonly #waiting: Int32Array;
  #count = 0;

  constructor(
    readonly plan: Plan,
    readonly options: FactorOptions,
  ) {
    const { size, packed, height } = roomNeeded(plan);
    const entries = plan.entryStart[plan.fronts];
    const factors = {
      pivot: new WideArray(plan.order.length),
      inflow: new WideArray(entries),
      outflow: options.exit && new WideArray(entries),
    };
    this.front = new Front(size, packed, factors, options.negligible ?? 0);
    this.#rowOf = new Int32Array(plan.order.length);
    this.#childRows = new Int32Array(size + 1);
    this.#stack = new WideArray(height);
    this.#waiting = new Int32Array(plan.fronts);
  }

  eliminate(f: number): void {
    const { pivotStart, entryStart, children } = this.plan;
    const firstChild = this.#count - children[f];
    let wide = false;
    for (let c = firstChild; c < this.#count; c++) wide ||= this.#waiting[c] < 0;
    if (!wide) {
      this.#assemble(f, false);
      wide = !this.front.eliminate(pivotStart[f], entryStart[f]);
    }
    if (wide) {
      this.#assemble(f, true);
      this.front.eliminateWide(pivotStart[f], entryStart[f]);
    }
    while (this.#count > firstChild) {
      const child = this.#waiting[--this.#count];
      this.#height -= blockSize(this.plan, child < 0 ? ~child : child);
    }
    if (blockSize(this.plan, f) > 0) this.#push(f, wide);
  }

  #assemble(f: number, wide: boolean): void {
    const { pivotStart, borderStart, border, children } = this.plan;
    let size = 0;
    for (let k = pivotStart[f]; k < pivotStart[f + 1]; k++) this.#rowOf[k] = size++;
    for (let k = borderStart[f]; k < borderStart[f + 1]; k++) this.#rowOf[border[k]] = size++;
    this.front.clear(size, pivotStart[f + 1] - pivotStart[f]);
    for (let k = pivotStart[f]; k < pivotStart[f + 1]; k++) this.#addOwnRates(k, wide);
    let from = this.#height;
    for (let c = this.#count - 1; c >= this.#count - children[f]; c--) {
      const child = this.#waiting[c];
      from -= blockSize(this.plan, child < 0 ? ~child : child);
      this.#addChild(child, from, wide);
    }
  }

  #add(at: number, rate: number, wide: boolean): void {
    if (wide) this.front.cells.add(at, rate, 0);
    else this.front.cells.mantissa[at] += rate;
  }

  /** The given rates between place k and later places. */
  #addOwnRates(k: number, wide: boolean): void {
    const { rates, incoming, order, position, classOf } = this.plan;
    const { size, stride } = this.front;
    const rowOf = this.#rowOf;
    const state = order[k];
    const row = rowOf[k];
    if (this.options.exit) this.#add(row * stride + size, this.options.exit[state], wide);
    for (let entry = rates.rowStart[state]; entry < rates.rowStart[state + 1]; entry++) {
      const to = rates.target[entry];
      if (classOf[to] !== classOf[state]) this.#add(row * stride + size, rates.rate[entry], wide);
      else if (position[to] > k)
        this.#add(row * stride + rowOf[position[to]], rates.rate[entry], wide);
    }
    for (let entry = incoming.rowStart[state]; entry < incoming.rowStart[state + 1]; entry++) {
      const from = incoming.target[entry];
      if (classOf[from] !== classOf[state] || position[from] < k) continue;
      this.#add(rowOf[position[from]] * stride + row, incoming.rate[entry], wide);
    }
  }

  #addChild(waiting: number, from: number, wide: boolean): void {
    const { borderStart, border } = this.plan;
    const { cells, size, stride } = this.front;
    const { mantissa, exponent } = this.#stack;
    const child = waiting < 0 ? ~waiting : waiting;
    const count = borderStart[child + 1] - borderStart[child];
    const rows = this.#childRows;
    for (let i = 0; i < count; i++) rows[i] = this.#rowOf[border[borderStart[child] + i]];
    rows[count] = size;
    const plain = cells.mantissa;
    for (let i = 0; i < count; i++, from += count + 1) {
      const at = rows[i] * stride;
      if (!wide) for (let j = 0; j <= count; j++) plain[at + rows[j]] += mantissa[from + j];
      else {
        for (let j = 0; j <= count; j++) {
          cells.add(at + rows[j], mantissa[from + j], waiting < 0 ? exponent[from + j] : 0);
        }
      }
    }
  }

  /** Puts the rates among the border on the stack, as doubles if they all fit. */
  #push(f: number, wide: boolean): void {
    const { cells, size, stride } = this.front;
    const pivots = this.plan.pivotStart[f + 1] - this.plan.pivotStart[f];
    const { mantissa, exponent } = this.#stack;
    const plain = cells.mantissa;
    const bottom = this.#height;
    let top = bottom;
    let fits = true;
    for (let i = pivots; i < size; i++) {
      const end = i * stride + size;
      plain[i * stride + i] = 0;
      if (!wide) for (let at = i * stride + pivots; at <= end; at++) mantissa[top++] = plain[at];
      else {
        for (let at = i * stride + pivots; at <= end; at++) {
          fits &&= plain[at] === 0 || cells.toNumber(at) >= LEAST_PLAIN;
          mantissa[top] = plain[at];
          exponent[top++] = cells.exponent[at];
        }
      }
    }
    if (wide && fits) for (let at = bottom; at < top; at++) mantissa[at] = this.#stack.toNumber(at);
    this.#height = top;
    this.#waiting[this.#count++] = fits ? f : ~f;
  }
}

/** The entries that front f leaves on the stack. */
function blockSize({ borderStart }: Plan, f: number): number {
  const count = borderStart[f + 1] - borderStart[f];
  return count * (count + 1);
}

/** The largest front, the most that one packs, and the greatest height of the stack. */
function roomNeeded(plan: Plan): { size: number; packed: number; height: number } {
  const room = { size: 0, packed: 0, height: 0 };
  const heights = [0];
  for (let f = 0; f < plan.fronts; f++) {
    const pivots = plan.pivotStart[f + 1] - plan.pivotStart[f];
    const size = pivots + plan.borderStart[f + 1] - plan.borderStart[f];
    for (let c = 0; c < plan.children[f]; c++) heights.pop();
    if (size > pivots) heights.push(heights[heights.length - 1] + blockSize(plan, f));
    room.size = Math.max(room.size, size);
    room.packed = Math.max(room.packed, pivots * tiled(size + 1));
    room.height = Math.max(room.height, heights[heights.length - 1]);
  }
  return room;
}
