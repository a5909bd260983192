import { checkOptions, checkProbability, quote } from "../support/checks.js";
import { roundSignificant } from "../support/rounding.js";
import type { CheckedTraits, Network, Route, Routing } from "./description.js";

export type CheckedRow = Pick<CheckedTraits, "routing" | "exit" | "routeBy">;

/** A row this near to 1 is taken to sum to 1. */
const ROUNDING = 1e-12;

/** What probabilities lack of 1. `whose` opens the error if they sum to more. */
export function checkRemainder(whose: string, probabilities: readonly number[]): number {
  const sum = probabilities.reduce((a, b) => a + b, 0);
  if (sum <= 1 + ROUNDING) return sum < 1 - ROUNDING ? 1 - sum : 0;
  throw new RangeError(
    `${whose} sums to ${roundSignificant(sum, 14)}; each row must sum to 1 or less.`,
  );
}

export function checkRoute(name: string, row: unknown, nodes: number, whose = name): Route {
  if (!Array.isArray(row) || row.length !== nodes) {
    throw new TypeError(
      `${name} is ${quote(row)}; it must list a probability for each node, ${nodes} in all.`,
    );
  }
  const routing = Array.from(row, (entry, j) => checkProbability(`${name}[${j}]`, entry));
  return { routing, exit: checkRemainder(whose, routing) };
}

/** A row that is a function may lead to any node at which the class can be served. */
function checkRouteBy(
  name: string,
  row: (present: number[]) => unknown,
  served: readonly boolean[],
): CheckedRow {
  const share = 1 / (served.filter(Boolean).length + 1);
  const routeBy = (present: readonly number[]): Route => {
    const call = `${name}([${present.join(", ")}])`;
    const route = checkRoute(call, row([...present]), served.length);
    const stray = route.routing.findIndex((chance, to) => chance > 0 && !served[to]);
    if (stray < 0) return route;
    throw new RangeError(
      `${call} leads to nodes[${stray}], which has no service for this customer.`,
    );
  };
  return { routing: served.map((can) => (can ? share : 0)), exit: share, routeBy };
}

function checkMatrix(
  name: string,
  matrix: Routing | undefined,
  served: readonly boolean[],
): CheckedRow[] {
  const nodes = served.length;
  if (!Array.isArray(matrix) || matrix.length !== nodes) {
    const hint =
      typeof matrix === "function" ? " Any row may be a function of the numbers present." : "";
    throw new TypeError(
      `${name} is ${quote(matrix)}; it must have a row for each node, ${nodes} in all.${hint}`,
    );
  }
  return Array.from(matrix, (row, i) =>
    typeof row === "function"
      ? checkRouteBy(`${name}[${i}]`, row, served)
      : checkRoute(`${name}[${i}]`, row, nodes, `Row ${i} of ${name}`),
  );
}

/** The route of each class from each node. `served[c][i]` is whether class c has a service at node i. */
export function checkRouting(
  { routing, nodes }: Network,
  classNames: readonly string[],
  served: readonly (readonly boolean[])[],
): CheckedRow[][] {
  const named = typeof routing === "object" && !Array.isArray(routing) && classNames.length > 0;
  if (named) {
    checkOptions("routing", routing, classNames);
    const byClass = routing as Record<string, Routing>;
    return classNames.map((name, c) => checkMatrix(`routing.${name}`, byClass[name], served[c]));
  }
  const shared =
    routing === undefined
      ? new Array<Route>(nodes.length).fill({ routing: nodes.map(() => 0), exit: 1 })
      : checkMatrix("routing", routing as Routing, served[0]);
  const varies = shared.some((row: CheckedRow) => row.routeBy);
  return served.map((own) => (varies ? checkMatrix("routing", routing as Routing, own) : shared));
}
