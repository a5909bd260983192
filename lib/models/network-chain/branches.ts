/** Picks an index with probability in proportion to its weight. `total` is their sum, if known. */
export type Choose = (weights: readonly number[], total?: number) => number;

/**
 * Every outcome of a procedure that makes random choices, with its probability. The procedure is
 * run once for each sequence of choices, in the order of an odometer, so it can be written as if
 * the choices were simply made.
 */
export function branches<Outcome>(procedure: (choose: Choose) => Outcome): [Outcome, number][] {
  const outcomes: [Outcome, number][] = [];
  /** For each choice so far, the options not yet done with. The last is the one being taken. */
  const path: number[][] = [];
  do {
    let depth = 0;
    let probability = 1;
    const outcome = procedure((weights, total = weights.reduce((a, b) => a + b)) => {
      if (weights.length === 1) return 0;
      const left = (path[depth++] ??= [...weights.keys()].filter((i) => weights[i] > 0).reverse());
      const taken = left[left.length - 1];
      probability *= weights[taken] / total;
      return taken;
    });
    outcomes.push([outcome, probability]);
    while (path.at(-1)?.length === 1) path.pop();
    path.at(-1)?.pop();
  } while (path.length > 0);
  return outcomes;
}

export function anyOf<Item>(items: readonly Item[], choose: Choose): Item {
  return items[choose(items.map(() => 1))];
}
