/** Picks an index with probability in proportion to its weight. */
export type Choose = (weights: readonly number[]) => number;

/**
 * Every outcome of a procedure that makes random choices, with its probability. The procedure is
 * run once for each sequence of choices, in the order of an odometer, so it can be written as if
 * the choices were simply made.
 */
export function branches<Outcome>(procedure: (choose: Choose) => Outcome): [Outcome, number][] {
  const outcomes: [Outcome, number][] = [];
  const path: { taken: number; of: number }[] = [];
  do {
    let depth = 0;
    let probability = 1;
    const outcome = procedure((weights) => {
      const { taken } = (path[depth++] ??= { taken: 0, of: weights.length });
      probability *= weights[taken] / weights.reduce((a, b) => a + b);
      return taken;
    });
    outcomes.push([outcome, probability]);
    while (path.length > 0 && ++path[path.length - 1].taken === path[path.length - 1].of) {
      path.pop();
    }
  } while (path.length > 0);
  return outcomes;
}

export function anyOf<Item>(items: readonly Item[], choose: Choose): Item {
  return items[choose(items.map(() => 1))];
}
