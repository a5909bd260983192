/** Adds replications until the intervals are as narrow as `precision` asks. */
import { range, sum } from "d3-array";
import { counted, plainNumber } from "../support/number-text.js";
import type { Ratio } from "./estimate.js";
import type { Precision } from "./plan.js";
import type { NodeMeasure } from "./measure-names.js";
import { Table } from "./ratios.js";
import type { Runner } from "./runner.js";
import { studentQuantile } from "./student.js";

/** A ratio, or the difference of two, whose interval is kept up to date as replications are added. */
class Goal {
  private rows = 0;
  /** Of the total and the count of each ratio in turn, and of their products in pairs. */
  private readonly sums = new Float64Array(4);
  private readonly products = new Float64Array(16);

  constructor(
    readonly measure: string,
    readonly name: string,
    readonly wanted: number,
    private readonly ratioOf: (table: Table) => Ratio,
  ) {}

  /** Takes the one row of each table. */
  add(tables: readonly Table[]): void {
    const values = tables.flatMap((table) => this.ratioOf(table).map((column) => column[0]));
    this.rows++;
    values.forEach((value, i) => {
      this.sums[i] += value;
      values.forEach((other, j) => (this.products[4 * i + j] += value * other));
    });
  }

  get isAlwaysZero(): boolean {
    return this.sums[0] === 0 && this.sums[2] === 0;
  }

  /** The half-width over the mean, as `estimateRatio` and `estimateDifference` give them. */
  reached(): number {
    const { rows, sums, products } = this;
    const [first, second] = [0, 2].map((i) => (sums[i + 1] > 0 ? 1 / sums[i + 1] : 0));
    const weights = [first, -sums[0] * first ** 2, -second, sums[2] * second ** 2];
    const terms = products.map((product, k) => product * weights[k >> 2] * weights[k & 3]);
    const squares = sum(terms);
    // What is left when the terms cancel is rounding.
    if (squares <= 1e-14 * sum(terms, Math.abs)) return 0;
    const halfWidth = studentQuantile(rows - 1) * Math.sqrt((squares * rows) / (rows - 1));
    return halfWidth / Math.abs(sums[0] * first - sums[2] * second);
  }
}

function goalsOf({ targets }: Precision, nodes: number): Goal[] {
  return Object.entries(targets).flatMap(([measure, wanted]) =>
    measure === "timeToDeadlock"
      ? new Goal(measure, measure, wanted, (table) => [table.timesToDeadlock(), Float64Array.of(1)])
      : range(nodes).map(
          (node) =>
            new Goal(measure, `nodes[${node}].${measure}`, wanted, (table) =>
              table.ratio(measure as NodeMeasure, node),
            ),
        ),
  );
}

function percent(share: number): string {
  return `${plainNumber(100 * share, 2)}%`;
}

function shortfall(goal: Goal, replications: number, paired: boolean): string {
  const reached = goal.reached();
  const needed = Number((replications * (reached / goal.wanted) ** 2).toPrecision(2));
  const subject = paired ? `the difference in ${goal.name}` : goal.name;
  const remedy =
    paired && reached >= 1
      ? "There may be no difference."
      : `It would take about ${counted(Math.ceil(needed), "replication")}: raise maxReplications, or lengthen each run.`;
  return (
    `The precision was not reached: at the limit of ${counted(replications, "replication")}, ${subject} is ` +
    `known to ±${percent(reached)}, not ±${percent(goal.wanted)}. ${remedy}`
  );
}

/**
 * The rule of Hoad, Robinson and Davies (2010): stop once the precision has been met and has then
 * held for a look-ahead of 5 more replications, or 5% more past 100. Those are kept too. With two
 * runners, it is the precision of their difference.
 */
export function replicateToPrecision(
  runners: readonly Runner[],
  precision: Precision,
  fewest: number,
): { replications: number; warnings: string[] } {
  const goals = goalsOf(precision, Math.min(...runners.map(({ ledger }) => ledger.layout.nodes)));
  const isShort = (goal: Goal): boolean => goal.reached() > goal.wanted;
  let [replications, events, metAt] = [0, 0, Infinity];
  while (replications < metAt + Math.ceil(Math.max(metAt, 100) / 20)) {
    const isSpent = replications >= fewest && events >= (precision.events ?? Infinity);
    if (isSpent || replications === precision.replications) break;
    for (const runner of runners) events += runner.replicate(replications);
    const tables = runners.map(({ ledger }) => new Table(ledger.layout, ledger.latest()));
    for (const goal of goals) goal.add(tables);
    replications++;
    const isMet = replications >= fewest && !goals.some(isShort);
    metAt = isMet ? Math.min(metAt, replications) : Infinity;
  }
  const unseen = Object.keys(precision.targets).filter((measure) =>
    goals.every((goal) => goal.measure !== measure || goal.isAlwaysZero),
  );
  const warnings = [
    ...goals.filter(isShort).map((goal) => shortfall(goal, replications, runners.length > 1)),
    ...unseen.map(
      (measure) =>
        `The precision of ${measure} cannot be judged: it was 0 at every node in all ${replications} ` +
        `replications. If it is only rare, lengthen each run; if not, give precision another measure.`,
    ),
  ];
  return { replications, warnings };
}
