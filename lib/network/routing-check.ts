import { checkOptions, checkProbability, quote } from "../support/checks.js";
import { roundSignificant } from "../support/rounding.js";
import type { Network, Routing } from "./description.js";

export interface Route {
  readonly routing: readonly number[];
  readonly exit: number;
}

/** A row this near to 1 is taken to sum to 1. */
const ROUNDING = 1e-12;

function checkMatrix(name: string, matrix: Routing | undefined, nodes: number): Route[] {
  if (!Array.isArray(matrix) || matrix.length !== nodes) {
    throw new TypeError(
      `${name} is ${quote(matrix)}; it must have a row for each node, ${nodes} in all.`,
    );
  }
  return Array.from(matrix, (row: unknown, i) => {
    if (!Array.isArray(row) || row.length !== nodes) {
      throw new TypeError(
        `${name}[${i}] is ${quote(row)}; it must list a probability for each node, ${nodes} in all.`,
      );
    }
    const routing = Array.from(row, (entry, j) => checkProbability(`${name}[${i}][${j}]`, entry));
    const sum = routing.reduce((a, b) => a + b);
    if (sum > 1 + ROUNDING) {
      throw new RangeError(
        `Row ${i} of ${name} sums to ${roundSignificant(sum, 14)}; each row must sum to 1 or less.`,
      );
    }
    return { routing, exit: sum < 1 - ROUNDING ? 1 - sum : 0 };
  });
}

/** The route of each class from each node. */
export function checkRouting(
  { routing, nodes }: Network,
  classNames: readonly string[],
): Route[][] {
  const count = nodes.length;
  const named = typeof routing === "object" && !Array.isArray(routing) && classNames.length > 0;
  if (named) {
    checkOptions("routing", routing, classNames);
    const byClass = routing as Record<string, Routing>;
    return classNames.map((name) => checkMatrix(`routing.${name}`, byClass[name], count));
  }
  const routes =
    routing === undefined
      ? new Array<Route>(count).fill({ routing: new Array<number>(count).fill(0), exit: 1 })
      : checkMatrix("routing", routing as Routing, count);
  return new Array<Route[]>(Math.max(1, classNames.length)).fill(routes);
}

/** The nodes that routing can lead to from `origins`, in one step or more. */
export function reachedFrom(origins: readonly number[], routes: readonly Route[]): Set<number> {
  const reached = new Set<number>();
  const follow = (from: number): void =>
    routes[from].routing.forEach((probability, to) => probability > 0 && reached.add(to));
  origins.forEach(follow);
  // A set's iteration takes in what is added meanwhile.
  reached.forEach(follow);
  return reached;
}
