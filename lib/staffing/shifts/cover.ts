/** The covering problem behind a roster, solved as an integer program by HiGHS. */
import type { Highs } from "highs";
import { sum } from "../../numerics/sum.js";
import { messageOf } from "../../support/checks.js";
import { LimitError } from "../../support/limit-error.js";

/** The whole numbers in `columns` must add up to at least `least`. */
export interface Need {
  readonly columns: readonly number[];
  readonly least: number;
}

export interface Cover {
  readonly counts: number[];
  /** No cover costs less. It is the cost of `counts` unless the search was cut short. */
  readonly bound: number;
}

/** Nodes, not seconds, end the search, so that every machine gives the same roster. */
const MOST_NODES = 200;
const MOST_SECONDS = 60;
/** A variable, so that a bundler for a browser does not follow it into HiGHS's imports from Node. */
const PACKAGE: string = "highs";

let solver: Promise<Highs> | undefined;

async function load(): Promise<Highs> {
  try {
    const module = (await import(/* @vite-ignore */ PACKAGE)) as { default(): Promise<Highs> };
    return await module.default();
  } catch (cause) {
    throw new Error(
      `Shifts need the package "highs", which could not be loaded (${messageOf(cause)}). In a browser, name it in an import map.`,
      { cause },
    );
  }
}

const terms = (weights: readonly number[]): string =>
  weights.map((weight, column) => `${weight} x${column}`).join("\n + ");

/** Minimises `weights` · x over the rows, written in the CPLEX LP format. */
function minimise(
  highs: Highs,
  weights: readonly number[],
  rows: string[],
  start?: number[],
): Cover {
  const names = weights.map((_, column) => `x${column}`).join("\n");
  const data = `Minimize\n${terms(weights)}\nSubject To\n${rows.join("\n")}\nGenerals\n${names}\nEnd`;
  const model = highs.createModel();
  try {
    model.options.set({ output_flag: false, mip_rel_gap: 0 });
    model.options.set({ mip_max_nodes: start ? 1 : MOST_NODES, time_limit: MOST_SECONDS });
    model.readModel({ format: "lp", data });
    if (start) model.setSolution({ colValue: start });
    model.run();
    const counts = Array.from(model.getSolution().colValue, (count) => Math.round(count) + 0);
    return { counts, bound: Math.ceil(Number(model.info.get("mip_dual_bound")) - 1e-6) };
  } finally {
    model.dispose();
  }
}

/** The cheapest cover, and among those one with few people. `costs` are whole numbers. */
export async function leastCover(
  costs: readonly number[],
  people: readonly number[],
  needs: readonly Need[],
): Promise<Cover> {
  const highs = await (solver ??= load());
  const rows = needs.map(({ columns, least }) => `x${columns.join("\n + x")} >= ${least}`);
  const costOf = ({ counts }: Cover): number => sum(counts.map((count, k) => count * costs[k]));
  const covers = ({ counts }: Cover): boolean =>
    needs.every(({ columns, least }) => sum(columns.map((column) => counts[column])) >= least);
  const cheapest = minimise(highs, costs, rows);
  if (!covers(cheapest)) {
    throw new LimitError(
      `No roster was found in ${MOST_SECONDS} seconds. Allow fewer lengths or starts, or use longer intervals.`,
    );
  }
  const cost = costOf(cheapest);
  const bound = Math.min(cost, cheapest.bound);
  if (costs.every((each, k) => each * people[0] === costs[0] * people[k]))
    return { counts: cheapest.counts, bound };
  const fewest = minimise(highs, people, [...rows, `${terms(costs)} <= ${cost}`], cheapest.counts);
  return { counts: (covers(fewest) && costOf(fewest) <= cost ? fewest : cheapest).counts, bound };
}
