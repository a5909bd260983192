/** Every simulated average is a ratio of two sums. This is where each one's two sums are chosen. */
import { cross, difference, range } from "d3-array";
import type { VisitMeasures } from "../network/measures.js";
import type { Place } from "../network/paths.js";
import { CLASS_FIELDS, columnAt, columnsOf, sum, type Columns } from "./columns.js";
import { MISSING } from "./engine/records.js";
import type { Ratio } from "./estimate.js";
import type { NodeMeasure } from "./measure-names.js";
import type { Layout, Totals } from "./totals.js";

function perVisit(field: Parameters<Columns>[0]): (column: Columns) => Ratio {
  return (column) => [column(field), column("served", "reneged")];
}

function perOffer(field: Parameters<Columns>[0]): (column: Columns) => Ratio {
  return (column) => {
    const entered = column("entered");
    // A node that is fed only by other nodes turns nobody away: that is known exactly.
    return [column(field), sum(entered) > 0 ? entered : column("served", "reneged")];
  };
}

/** A node that is `pushing` can lose those who came from other nodes too. */
export const VISIT_RATIOS: Record<
  keyof VisitMeasures,
  (column: Columns, pushing: boolean) => Ratio
> = {
  wait: perVisit("wait"),
  responseTime: perVisit("response"),
  waitProbability: perVisit("delayed"),
  serviceLevel: perVisit("prompt"),
  abandonProbability: perVisit("reneged"),
  lossProbability: (column, pushing) =>
    pushing ? [column("lost"), column("entered", "routed")] : perOffer("lost")(column),
  baulkProbability: perOffer("baulked"),
};

const TIME_AVERAGED = {
  throughput: "served",
  length: "presentTime",
  queueLength: "waitingTime",
  blocked: "blockedTime",
} as const;

/** The totals as a table, with a row for each replication, or for each batch of a lone one. */
export class Table {
  readonly durations: Float64Array;

  constructor(
    readonly layout: Layout,
    private readonly totals: Pick<Totals, "batches" | "endings">,
  ) {
    this.durations = columnAt(totals.batches, layout.batchWidth, 0);
  }

  /** The columns of one class at a node, or of all its classes together. */
  columns(node: number, classIndex?: number): Columns {
    const chosen = classIndex === undefined ? range(this.layout.classes) : [classIndex];
    return this.columnsAt(chosen.map((c) => this.startOf({ node, classIndex: c })));
  }

  /** The columns of all the nodes together, less the places in `except`. */
  networkColumns(except: readonly Place[] = []): Columns {
    const { nodes, classes } = this.layout;
    const all = cross(range(nodes), range(classes), (node, classIndex) =>
      this.startOf({ node, classIndex }),
    );
    return this.columnsAt([
      ...difference(
        all,
        except.map((place) => this.startOf(place)),
      ),
    ]);
  }

  ratio(measure: NodeMeasure, node: number, classIndex?: number): Ratio {
    const column = this.columns(node, classIndex);
    if (measure === "utilisation") {
      const { batchWidth, nodeWidth } = this.layout;
      const idle = column("waitingTime", "blockedTime");
      const serving = column("presentTime").map((time, row) => Math.max(0, time - idle[row]));
      const duty = columnAt(this.totals.batches, batchWidth, 1 + node * nodeWidth);
      return this.layout.batching.includes(node) ? [duty, this.durations] : [serving, duty];
    }
    return measure in TIME_AVERAGED
      ? [column(TIME_AVERAGED[measure as keyof typeof TIME_AVERAGED]), this.durations]
      : VISIT_RATIOS[measure as keyof VisitMeasures](column, this.layout.pushing.includes(node));
  }

  /**
   * The time in the whole network: that of all visits, over the customers who left. A visit that
   * ends is followed by another or by leaving, so no customer need be followed from node to node.
   * Those who go round for ever are left out.
   */
  responseTime(): Ratio {
    const { batchWidth, pushing, permanent } = this.layout;
    const column = this.networkColumns(permanent);
    const routed = column("routed");
    const left = column("served", "reneged").map((ended, i) => ended - routed[i]);
    if (pushing.length === 0) return [column("response"), left];
    const earlier = columnAt(this.totals.batches, batchWidth, batchWidth - 1);
    return [column("response").map((time, i) => time - earlier[i]), left];
  }

  /** For each replication; Infinity where it ended without a deadlock. */
  timesToDeadlock(): Float64Array {
    return columnAt(this.totals.endings, 2, 1).map((time) => (time === MISSING ? Infinity : time));
  }

  private startOf({ node, classIndex }: Place): number {
    return 2 + node * this.layout.nodeWidth + classIndex * CLASS_FIELDS.length;
  }

  private columnsAt(starts: readonly number[]): Columns {
    return columnsOf(this.totals.batches, this.layout.batchWidth, starts);
  }
}
