import { max, range } from "d3-array";
import { checkProbability } from "../support/checks.js";
import { columnAt, columnsOf, sum, type Columns } from "./columns.js";
import { MISSING } from "./engine/records.js";
import { TALLY_FIELDS } from "./engine/tally.js";
import { estimate, estimateRatio, withoutInterval, type Estimate } from "./estimate.js";
import { recordsFrame } from "./records-frame.js";
import type {
  ClassResult,
  IntervalResult,
  LengthSample,
  NodeResult,
  SimulationResult,
  VisitEstimates,
} from "./result.js";
import { CLASS_FIELDS, Layout, type Setup, type Totals } from "./totals.js";
import { deadlockWarning, nodeWarning } from "./warnings.js";

/** With fewer visits than this, a lone run is given no interval. */
const FEWEST_VISITS = 100;

type Ratio = typeof estimateRatio;

function visitMeasures(column: Columns, ratio: Ratio): VisitEstimates {
  const visits = column("served", "reneged");
  const entered = column("entered");
  // A node that is fed only by other nodes turns nobody away: that is known exactly.
  const fedWithin = sum(entered) === 0 && sum(visits) > 0;
  const offered = fedWithin ? visits : entered;
  return {
    wait: ratio(column("wait"), visits),
    responseTime: ratio(column("response"), visits),
    waitProbability: ratio(column("delayed"), visits),
    serviceLevel: ratio(column("prompt"), visits),
    abandonProbability: ratio(column("reneged"), visits),
    lossProbability: ratio(column("lost"), offered),
    baulkProbability: ratio(column("baulked"), offered),
  };
}

function lengthSample(time: number, lengths: Float64Array): LengthSample {
  const quantile = (p: number): number => {
    // The allowance keeps 0.07 × 100 from counting as more than 7.
    const rank = Math.ceil(checkProbability("p", p) * lengths.length * (1 - 1e-14));
    return lengths.slice().sort()[Math.max(0, rank - 1)];
  };
  return { time, length: estimate(lengths), lengths: Array.from(lengths), quantile };
}

/** Turns the totals of all the replications into estimates. */
class Summary {
  readonly method: SimulationResult["intervalMethod"];
  readonly durations: Float64Array;
  private readonly layout: Layout;

  constructor(
    private readonly setup: Setup,
    private readonly totals: Totals,
  ) {
    this.layout = new Layout(setup);
    this.durations = columnAt(totals.batches, this.layout.batchWidth, 0);
    this.method =
      setup.plan.replications > 1
        ? "replications"
        : this.hasSoundBatches()
          ? "batch means"
          : "none";
  }

  /** The columns of one class at a node, or of all its classes together. */
  columns(node: number, classIndex?: number): Columns {
    const { classes, nodeWidth, batchWidth } = this.layout;
    const chosen = classIndex === undefined ? range(classes) : [classIndex];
    const starts = chosen.map((c) => 2 + node * nodeWidth + c * CLASS_FIELDS.length);
    return columnsOf(this.totals.batches, batchWidth, starts);
  }

  node(node: number): NodeResult {
    const { setup, totals, layout } = this;
    const column = this.columns(node);
    const idle = column("waitingTime", "blockedTime");
    const serving = column("presentTime").map((time, row) => Math.max(0, time - idle[row]));
    const duty = columnAt(totals.batches, layout.batchWidth, 1 + node * layout.nodeWidth);
    return {
      ...this.classResult(column),
      utilisation: this.ratio(serving, duty),
      blocked: this.ratio(column("blockedTime"), this.durations),
      classes: Object.fromEntries(
        setup.classNames.map((name, c) => [name, this.classResult(this.columns(node, c))]),
      ),
      lengthDistribution: this.lengthDistribution(node),
      samples: setup.plan.sampleTimes.map((time, i) =>
        lengthSample(time, columnAt(totals.samples, layout.widths.samples, i * setup.nodes + node)),
      ),
      intervals: Array.from({ length: layout.intervalCount }, (_, i) => this.interval(node, i)),
    };
  }

  /** Batches stand in for replications only if each is like the others and holds some visits. */
  private hasSoundBatches(): boolean {
    const { cycle, nodes } = this.setup;
    let visits = 0;
    for (let node = 0; node < nodes; node++) visits += sum(this.columns(node)("served", "reneged"));
    const alike = cycle !== null && this.durations.every((duration) => duration >= cycle);
    return this.layout.batches > 1 && alike && visits >= FEWEST_VISITS;
  }

  private readonly ratio: Ratio = (totals, counts) => {
    const ratio = estimateRatio(totals, counts);
    return this.method === "none" ? withoutInterval(ratio.mean) : ratio;
  };

  private classResult(column: Columns): ClassResult {
    const { durations, ratio } = this;
    const { replications } = this.setup.plan;
    const served = column("served");
    return {
      ...visitMeasures(column, ratio),
      counts: {
        presentAtStart: sum(column("presentAtStart").subarray(0, replications)),
        arrived: sum(column("entered", "routed")),
        served: sum(served),
        lost: sum(column("lost")),
        baulked: sum(column("baulked")),
        reneged: sum(column("reneged")),
        present: sum(column("present").subarray(-replications)),
      },
      throughput: ratio(served, durations),
      length: ratio(column("presentTime"), durations),
      queueLength: ratio(column("waitingTime"), durations),
    };
  }

  private lengthDistribution(node: number): Estimate[] {
    const rows = this.totals.lengths.filter((_, i) => i % this.setup.nodes === node);
    const longest = max(rows, (row) => row.length) ?? 0;
    return Array.from({ length: longest }, (_, present) =>
      this.ratio(
        rows.map((row) => row[present] ?? 0),
        this.durations,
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
      ...visitMeasures(column, estimateRatio),
      arrivals: estimate(arrivals),
      unfinished: sum(arrivals) - sum(column("served", "lost", "baulked", "reneged")),
    };
  }
}

export function summarise(setup: Setup, totals: Totals): SimulationResult {
  const summary = new Summary(setup, totals);
  const nodes = Array.from({ length: setup.nodes }, (_, node) => summary.node(node));
  const times: number[] = [];
  const deadlocked = columnAt(totals.endings, 2, 1);
  for (let i = 0; i < deadlocked.length; i++) {
    times.push(deadlocked[i] === MISSING ? Infinity : deadlocked[i]);
    deadlocked[i] = +(times[i] < Infinity);
  }
  const batchDurations = summary.method === "batch means" ? summary.durations : undefined;
  const warnings = [
    deadlockWarning(setup, times),
    ...nodes.map((_, node) => nodeWarning(setup, node, summary.columns(node), batchDurations)),
  ];
  return {
    replications: setup.plan.replications,
    intervalMethod: summary.method,
    nodes,
    timeToDeadlock: times.includes(Infinity) ? withoutInterval(Infinity) : estimate(times),
    timesToDeadlock: times,
    deadlockProbability: estimate(deadlocked),
    events: sum(columnAt(totals.endings, 2, 0)),
    warnings: warnings.filter((warning) => warning !== undefined),
    records: recordsFrame.bind(undefined, setup, totals.records),
  };
}
