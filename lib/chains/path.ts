/** Sample paths of a chain. */
import { bisectRight, range } from "d3-array";
import { checkOptions, checkWholeUpTo } from "../support/checks.js";
import { randomStream } from "../random/stream.js";
import { type From, startOf } from "./from.js";
import type { Structure } from "./structure.js";

/** What a chain's `path` takes. */
export interface PathOptions<State> {
  /** The same seed gives the same path. */
  readonly seed: number;
  /** The first state, or its distribution. The chain's start by default. */
  readonly from?: From<State>;
}

/**
 * The states of a sample path, in order. `times[k]` is when state k of the list was entered. JSON
 * keeps the states alone.
 */
export type Path<State> = State[] & { readonly times: number[] };

const MOST_STEPS = 10_000_000;

/** Draws paths by inversion, with a binary search in each row's running totals. */
export class PathSampler<State> {
  readonly #structure: Structure<State>;
  readonly #totals: Float64Array;

  constructor(structure: Structure<State>) {
    const { size, rowStart, rate } = structure.rates;
    this.#structure = structure;
    this.#totals = rate.slice();
    for (let i = 0; i < size; i++) {
      for (let k = rowStart[i] + 1; k < rowStart[i + 1]; k++)
        this.#totals[k] += this.#totals[k - 1];
    }
  }

  path(steps: number, options: PathOptions<State>): Path<State> {
    checkWholeUpTo("steps", steps, 0, MOST_STEPS);
    checkOptions("path", options, ["seed", "from"]);
    const { space, rates, stay } = this.#structure;
    const [totals, { states }] = [this.#totals, space];
    const stream = randomStream(options.seed);
    const start = startOf(space, options.from);
    let first = 0;
    for (let u = stream.next(); first + 1 < start.states.length; first++) {
      if ((u -= start.weights[first]) < 0) break;
    }
    let i = start.states[first];
    const path = [states[i]];
    const times = [0];
    for (let step = 0; step < steps; step++) {
      const [low, end] = [rates.rowStart[i], rates.rowStart[i + 1]];
      const leaving = low === end ? 0 : totals[end - 1];
      if (!stay) {
        if (leaving === 0) break;
        times.push(times[step] - Math.log1p(-stream.next()) / leaving);
      }
      const draw = stream.next() * (leaving + (stay?.[i] ?? 0));
      if (draw < leaving || !stay) i = rates.target[bisectRight(totals, draw, low, end - 1)];
      path.push(states[i]);
    }
    if (!stay) return Object.assign(path, { times });
    // In discrete time the times say nothing new, so they are hidden and the list stays plain.
    let counted: number[] | undefined;
    const get = (): number[] => (counted ??= range(steps + 1));
    return Object.defineProperty(path, "times", { get }) as Path<State>;
  }
}
