import { max } from "d3-array";
import { checkProbability } from "../support/checks.js";
import { showsItself } from "../support/summary.js";
import { resultSummary } from "./display.js";
import { columnAt, columnsOf, sum } from "./columns.js";
import { TALLY_FIELDS } from "./engine/tally.js";
import { GROUPS } from "./engine/wait-histogram.js";
import { estimate, estimateRatio, withoutInterval, type Estimate } from "./estimate.js";
import { waitQuantileOf } from "./quantiles.js";
import { CLASS_MEASURES, eachOf, VISIT_MEASURES } from "./measure-names.js";
import { Table, VISIT_RATIOS } from "./ratios.js";
import { recordsFrame } from "./records-frame.js";
import type {
  ClassResult,
  IntervalResult,
  LengthSample,
  NodeResult,
  SimulationResult,
} from "./result.js";
import { Layout, type Setup, type Totals } from "./totals.js";
import { warningsOf } from "./warnings/warnings.js";

/** With fewer visits than this, a lone run is given no interval. */
const FEWEST_VISITS = 100;

function lengthSample(time: number, lengths: Float64Array): LengthSample {
  const quantile = (p: number): number => {
    // The allowance keeps 0.07 × 100 from counting as more than 7.
    const rank = Math.ceil(checkProbability("p", p) * lengths.length * (1 - 1e-14));
    return lengths.slice().sort()[Math.max(0, rank - 1)];
  };
  return { time, length: estimate(lengths), lengths: Array.from(lengths), quantile };
}

/** The method is not listed among the fields, so that a result still compares and clones as data. */
function withQuantile<Result>(
  result: Result,
  value: ClassResult["waitQuantile"],
): Result & Pick<ClassResult, "waitQuantile"> {
  return Object.defineProperty(result, "waitQuantile", { value }) as Result &
    Pick<ClassResult, "waitQuantile">;
}

/** Turns the totals of all the replications into estimates. */
class Summary {
  readonly method: SimulationResult["intervalMethod"];
  readonly table: Table;
  private readonly layout: Layout;

  constructor(
    private readonly setup: Setup,
    private readonly totals: Totals,
  ) {
    this.layout = new Layout(setup);
    this.table = new Table(this.layout, totals);
    this.method =
      setup.plan.replications > 1
        ? "replications"
        : this.hasSoundBatches()
          ? "batch means"
          : "none";
  }

  node(node: number): NodeResult {
    const { setup, totals, layout, table } = this;
    return Object.assign(this.classResult(node), {
      ...eachOf(["utilisation", "blocked"], (name) => this.ratio(...table.ratio(name, node))),
      classes: Object.fromEntries(
        setup.classNames.map((name, c) => [name, this.classResult(node, c)]),
      ),
      lengthDistribution: this.lengthDistribution(node),
      samples: setup.plan.sampleTimes.map((time, i) =>
        lengthSample(time, columnAt(totals.samples, layout.widths.samples, i * setup.nodes + node)),
      ),
      intervals: Array.from({ length: layout.intervalCount }, (_, i) => this.interval(node, i)),
    });
  }

  ratio(totals: ArrayLike<number>, counts: ArrayLike<number>): Estimate {
    const ratio = estimateRatio(totals, counts);
    return this.method === "none" ? withoutInterval(ratio.mean) : ratio;
  }

  /** Batches stand in for replications only if each is like the others and holds some visits. */
  private hasSoundBatches(): boolean {
    const { cycle } = this.setup;
    const visits = sum(this.table.networkColumns()("served", "reneged"));
    const alike = cycle !== null && this.table.durations.every((duration) => duration >= cycle);
    return this.layout.batches > 1 && alike && visits >= FEWEST_VISITS;
  }

  private classResult(node: number, classIndex?: number): ClassResult {
    const { table } = this;
    const { replications, quantiles } = this.setup.plan;
    const column = table.columns(node, classIndex);
    const groups = Math.min(GROUPS, table.durations.length);
    const quantile = waitQuantileOf(quantiles && this.totals.waits, groups, node, classIndex);
    const result = {
      ...eachOf(CLASS_MEASURES, (name) => this.ratio(...table.ratio(name, node, classIndex))),
      counts: {
        presentAtStart: sum(column("presentAtStart").subarray(0, replications)),
        arrived: sum(column("entered", "routed")),
        served: sum(column("served")),
        lost: sum(column("lost")),
        baulked: sum(column("baulked")),
        reneged: sum(column("reneged")),
        present: sum(column("present").subarray(-replications)),
      },
    };
    const hasIntervals = this.method !== "none";
    return withQuantile(result, (p) =>
      hasIntervals ? quantile(p) : withoutInterval(quantile(p).mean),
    );
  }

  private lengthDistribution(node: number): Estimate[] {
    const rows = this.totals.lengths.filter((_, i) => i % this.setup.nodes === node);
    const longest = max(rows, (row) => row.length) ?? 0;
    return Array.from({ length: longest }, (_, present) =>
      this.ratio(
        rows.map((row) => row[present] ?? 0),
        this.table.durations,
      ),
    );
  }

  private interval(node: number, index: number): IntervalResult {
    const { intervalCount, widths } = this.layout;
    const start = (node * intervalCount + index) * TALLY_FIELDS.length;
    const column = columnsOf(this.totals.intervals, widths.intervals, [start]);
    const arrivals = column("entered", "routed");
    return {
      start: this.setup.plan.intervals[index],
      end: this.setup.plan.intervals[index + 1],
      ...eachOf(VISIT_MEASURES, (name) =>
        estimateRatio(...VISIT_RATIOS[name](column, this.layout.pushing.includes(node))),
      ),
      arrivals: estimate(arrivals),
      unfinished: sum(arrivals) - sum(column("served", "lost", "baulked", "reneged")),
    };
  }
}

/** `others` are warnings that the totals do not show. */
export function summarise(
  setup: Setup,
  totals: Totals,
  others: readonly string[] = [],
): SimulationResult {
  const summary = new Summary(setup, totals);
  const { table, method } = summary;
  const nodes = Array.from({ length: setup.nodes }, (_, node) => summary.node(node));
  const times = table.timesToDeadlock();
  const timesToDeadlock = Array.from(times);
  const warnings = warningsOf(setup, table, { nodes, intervalMethod: method, timesToDeadlock });
  const result: SimulationResult = {
    replications: setup.plan.replications,
    warmUp: setup.plan.warmUp?.amount ?? 0,
    intervalMethod: method,
    nodes,
    responseTime: summary.ratio(...table.responseTime()),
    timeToDeadlock: times.includes(Infinity) ? withoutInterval(Infinity) : estimate(times),
    timesToDeadlock,
    deadlockProbability: estimate(times.map((time) => +(time < Infinity))),
    events: sum(columnAt(totals.endings, 2, 0)),
    warnings: [...(setup.unused ?? []), ...warnings, ...others],
    records: recordsFrame.bind(undefined, setup, totals.records),
  };
  return showsItself(result, () => resultSummary(result, setup.plan));
}
