/** The summaries of measures: of one queue, of a model, and of a simulated or solved network. */
import { cellText, gridOf, isNumeric } from "./cell-text.js";
import { messageOf } from "./checks.js";
import { isEstimate } from "./estimate-text.js";
import { counted, grouped } from "./number-text.js";
import { shownNode } from "./shown-utilisation.js";
import { showsItself, type Summary } from "./summary.js";

/** What a simulation and an exact solution have in common. */
export interface NetworkResult {
  readonly nodes: readonly object[];
  readonly method?: string;
  readonly replications?: number;
  readonly intervalMethod?: string;
  readonly warnings?: readonly string[];
}

type Fields = Readonly<Record<string, unknown>>;
type Parts = Summary["parts"];

const MOST_COLUMNS = 8;
const MOST_WARNINGS = 20;

/** Stands in place of the measures of a large model. */
export const TOO_LARGE = "A model of this size may take a while, so it is solved only when asked.";

/** The order of the measures. Any others follow. */
const FIRST = ["wait", "responseTime", "queueLength", "length", "utilisation", "throughput"];

/** Most queues have none of these, so their rows are left out when they hold only zeros. */
const RARE = ["abandonProbability", "lossProbability", "baulkProbability", "blocked"];

/**
 * Every number or estimate of a node becomes a row, so a new measure needs no change here. Every
 * estimate at the top, such as `responseTime`, is shown too, and so are the `warnings`.
 */
export function networkSummary(result: NetworkResult): Summary {
  const { method, replications, intervalMethod, nodes, warnings = [] } = result;
  const intervals =
    intervalMethod === "none"
      ? "too short for confidence intervals"
      : `with 95% confidence intervals${intervalMethod === "batch means" ? " from batch means" : ""}`;
  const title =
    replications === undefined
      ? `Exact solution: ${cellText(method)}`
      : `Simulation of ${counted(replications, "replication")}, ${intervals}`;
  const unlisted = warnings.length - MOST_WARNINGS;
  const overall = overallMeasures(result as unknown as Fields);
  return {
    title,
    brief: warnings.length > 0 ? `${title}; ${counted(warnings.length, "warning")}` : title,
    parts: [
      ...warnings.slice(0, MOST_WARNINGS).map((warning) => `Warning: ${warning}`),
      ...(unlisted > 0 ? [`The list in warnings has ${grouped(unlisted)} more.`] : []),
      ...measuresByNode(nodes),
      ...(overall.length > 0 ? [gridOf(["whole network", "value"], overall)] : []),
    ],
  };
}

function isZero(value: unknown): boolean {
  return (isEstimate(value) ? value.mean : (value ?? 0)) === 0;
}

function overallMeasures(result: Fields): [string, unknown][] {
  const noDeadlock = isZero(result.deadlockProbability);
  return Object.entries(result).filter(
    ([name, value]) =>
      // Nobody leaves a closed network, so it has no time in the whole.
      (name === "responseTime" ? isNumeric(value) && !isZero(value) : isEstimate(value)) &&
      !(noDeadlock && /deadlock/i.test(name)),
  );
}

/** A row for each measure, and a column for each node and for each class at it. */
export function measuresByNode(nodes: readonly object[]): Parts {
  const columns = (nodes.slice(0, MOST_COLUMNS) as Fields[]).map(
    (node, index): [string, Fields] => [
      typeof node.name === "string" ? node.name : `node ${index}`,
      node,
    ],
  );
  const byClass = columns.flatMap(([heading, node]) => classColumns(node, `${heading}, `));
  return [
    ...measuresTable(columns, nodes.length, "nodes"),
    ...measuresTable(byClass, byClass.length, "columns for classes"),
  ];
}

/** The measures of one queue, with a column for each class. */
export function measuresOfQueue(measures: object): Parts {
  const byClass = classColumns(measures as Fields, "");
  const all: [string, Fields] = [byClass.length > 0 ? "all" : "value", measures as Fields];
  return measuresTable([all, ...byClass], byClass.length + 1, "columns");
}

function classColumns({ classes }: Fields, prefix: string): [string, Fields][] {
  return Object.entries(classes ?? {}).map(([name, measures]) => [prefix + name, measures]);
}

/**
 * With no `within`, a simulation's service level only repeats its `waitProbability`: the two add up
 * to 1, and their paired differences to 0.
 */
function repeatsWaitProbability({ serviceLevel, waitProbability }: Fields): boolean {
  if (!isEstimate(serviceLevel) || !isEstimate(waitProbability)) return false;
  const both = serviceLevel.mean + waitProbability.mean;
  return Math.min(Math.abs(both), Math.abs(both - 1)) < 1e-12;
}

function measuresTable(all: readonly [string, Fields][], count: number, what: string): Parts {
  if (count === 0) return [];
  const columns = all.slice(0, MOST_COLUMNS);
  const records = columns.map(([, record]) => shownNode(record) as Fields);
  const rows = [...new Set([...FIRST, ...records.flatMap(Object.keys)])]
    .filter((name) => !(name === "serviceLevel" && records.every(repeatsWaitProbability)))
    .map((name) => ({ name, values: records.map((record) => record[name]) }))
    .filter(
      ({ name, values }) =>
        values.some(isNumeric) && !(RARE.includes(name) && values.every(isZero)),
    )
    .map(({ name, values }) => [name, ...values]);
  const grid = gridOf(["measure", ...columns.map(([heading]) => heading)], rows);
  const cut = count > MOST_COLUMNS;
  return cut ? [grid, `The first ${MOST_COLUMNS} of ${grouped(count)} ${what} are shown.`] : [grid];
}

/** What `measure` gives, as tables, or the reason that it throws. A list has a record for each node. */
export function measuresOrReason(measure: () => object): Parts {
  try {
    const measures = measure();
    return Array.isArray(measures) ? measuresByNode(measures) : measuresOfQueue(measures);
  } catch (error) {
    return [`No measures are shown. ${messageOf(error)}`];
  }
}

/**
 * Makes a model show its parameters and its measures, and returns it. Where those would take long
 * to find, `measure` is a sentence that says how to ask for them.
 */
export function showsModel<Model extends object>(
  model: Model,
  title: string,
  parameters: object,
  measure: (() => object) | string,
): Model {
  const given = { ...parameters };
  return showsItself(model, () => {
    const rows = Object.entries(given).filter(([, value]) => value !== undefined);
    return {
      title,
      brief: `${title}, ${cellText(given)}`,
      parts: [
        gridOf(["parameter", "value"], rows),
        ...(typeof measure === "string" ? [measure] : measuresOrReason(measure)),
      ],
    };
  });
}
