/** What a distribution's list leaves out, where the model that made it knows. */

export interface Tail<State> {
  /** The greatest state that can occur, where states are counts. Infinity if there is none. */
  readonly greatest?: number;
  /** The probability of a state that is not listed. */
  at?(state: State): number;
  /** The states that are not listed, with their probabilities, until those underflow. */
  beyond?(): Iterable<readonly [State, number]>;
}

/** Below this a product loses digits, and with a factor above ½ it never reaches 0. */
export const UNDERFLOW = 2 ** -1022;

// Kept apart from the distribution, so that its public form and its constructor stay simple.
const tails = new WeakMap<object, Tail<never>>();

export function withTail<Law extends { readonly states: readonly unknown[] }>(
  law: Law,
  tail: Tail<Law["states"][number]>,
): Law {
  tails.set(law, tail as Tail<never>);
  return law;
}

export function tailOf<State>(law: { readonly states: readonly State[] }): Tail<State> {
  return tails.get(law) ?? {};
}

/** The endless tail of a law listed on 0, 1, …, which goes on as p(n) = p(n − 1) × ratio. */
export function countTail(
  listed: readonly number[],
  ratio: number | ((n: number) => number),
): Tail<number> {
  const [top, last] = [listed.length - 1, listed[listed.length - 1]];
  function* beyond(): Generator<[number, number]> {
    for (let n = top + 1, p = last; p >= UNDERFLOW; n++) {
      yield [n, (p *= typeof ratio === "number" ? ratio : ratio(n))];
    }
  }
  function at(state: number): number {
    if (!Number.isInteger(state) || state <= top) return 0;
    if (typeof ratio === "number") return last * ratio ** (state - top);
    for (const [n, p] of beyond()) if (n === state) return p;
    return 0;
  }
  return { greatest: Infinity, at, beyond };
}
