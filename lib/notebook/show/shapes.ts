/** Summaries of values that are known by their shape: plain data, and other packages' objects. */
import { range } from "d3-array";
import { isPlainObject } from "../../chains/state.js";
import { cellText, gridOf, isNumeric } from "../../support/cell-text.js";
import { isEstimate } from "../../support/estimate-text.js";
import { type DataFrame, isFrame } from "../../support/frame.js";
import { counted, grouped } from "../../support/number-text.js";
import {
  measuresByNode,
  measuresOfQueue,
  type NetworkResult,
  networkSummary,
} from "../../support/result-summary.js";
import type { Summary } from "../../support/summary.js";
import { columnsOf } from "../../plot/spec.js";

const MOST_ROWS = 20;
const MOST_COLUMNS = 12;

/** The part of an ml-matrix `Matrix` that is read. */
interface Matrix {
  readonly rows: number;
  readonly columns: number;
  get(row: number, column: number): number;
}

export function summaryByShape(value: object): Summary | undefined {
  if (isFrame(value)) return frameSummary(value);
  if (isMatrix(value)) return matrixSummary(value);
  if (Array.isArray(value)) return listSummary(value);
  if (!isPlainObject(value)) return undefined;
  if (isNetworkResult(value)) return networkSummary(value);
  if (isMeasures(value)) return { title: "", parts: measuresOfQueue(value) };
  if (isEstimate(value) && Object.keys(value).sort().join() === "halfWidth,mean,standardError") {
    const interval = value.halfWidth < Infinity ? "95% confidence interval" : "no interval";
    return { title: "", parts: [`${cellText(value)} (${interval})`] };
  }
  return undefined;
}

function isMatrix(value: object): value is Matrix {
  const { to2DArray, get } = value as Record<string, unknown>;
  return typeof to2DArray === "function" && typeof get === "function";
}

/** Whether `value` is the record of a node, with nothing of the user's that a table would hide. */
function isMeasures(value: unknown): boolean {
  if (!isPlainObject(value) || !isPlainObject(value.classes)) return false;
  const plain = Object.values(value).every(
    (field) => isNumeric(field) || typeof field !== "string",
  );
  return plain && isNumeric(value.wait) && isNumeric(value.throughput);
}

/** A result that has lost its hidden method, by being copied or stored. */
function isNetworkResult(value: object): value is NetworkResult {
  const { nodes, method, replications } = value as Record<string, unknown>;
  const named = typeof method === "string" || typeof replications === "number";
  return named && Array.isArray(nodes) && isMeasures(nodes[0]);
}

/** The indices to show of `count`: all, or the first and the last with undefined between them. */
function ends(count: number, most: number): (number | undefined)[] {
  if (count <= most) return range(count);
  return [...range(most / 2), undefined, ...range(count - most / 2, count)];
}

function tableParts(
  rowCount: number,
  columns: number | readonly string[],
  cellsOf: (row: number) => (column: number) => unknown,
): Summary["parts"] {
  const numbered = typeof columns === "number";
  const columnCount = numbered ? columns : columns.length;
  const across = ends(columnCount, MOST_COLUMNS);
  const rows = ends(rowCount, MOST_ROWS).map((row) => {
    const cell = row === undefined ? () => "⋮" : cellsOf(row);
    const cells = across.map((column) => (column === undefined ? "⋯" : cell(column)));
    return numbered ? [row, ...cells] : cells;
  });
  const headings = across.map((at) => (at === undefined ? "⋯" : numbered ? at : columns[at]));
  const cuts = [
    ...(rowCount > MOST_ROWS ? [`${MOST_ROWS} of ${grouped(rowCount)} rows`] : []),
    ...(columnCount > MOST_COLUMNS ? [`${MOST_COLUMNS} of ${grouped(columnCount)} columns`] : []),
  ];
  const grid = gridOf(numbered ? ["", ...headings] : headings, rows);
  return cuts.length > 0 ? [grid, `${cuts.join(" and ")} are shown.`] : [grid];
}

function frameSummary(frame: DataFrame): Summary {
  const { height, columns } = frame;
  return {
    title: `Frame of ${counted(height, "row")} and ${counted(columns.length, "column")}`,
    parts: tableParts(height, columns, (row) => {
      const [record] = frame.slice(row, 1).toRecords();
      return (column) => record[columns[column]];
    }),
  };
}

function matrixSummary(matrix: Matrix): Summary {
  const { rows, columns } = matrix;
  return {
    title: `Matrix of ${counted(rows, "row")} and ${counted(columns, "column")}`,
    parts: tableParts(rows, columns, (row) => (column) => matrix.get(row, column)),
  };
}

/** Whether a cell of a table can hold `value`. What it cannot hold is better inspected. */
function fitsCell(value: unknown, depth = 0): boolean {
  if (typeof value === "function") return false;
  if (typeof value !== "object" || value === null || isNumeric(value)) return true;
  if (Object.prototype.toString.call(value) === "[object Date]") return true;
  if (depth > 0 || !(Array.isArray(value) || isPlainObject(value))) return false;
  const items = Array.isArray(value) ? value.slice(0, MOST_ROWS) : Object.values(value);
  return items.every((item) => fitsCell(item, 1));
}

function listSummary(list: readonly unknown[]): Summary | undefined {
  const shown = ends(list.length, MOST_ROWS).flatMap((row) =>
    row === undefined ? [] : [list[row]],
  );
  if (!shown.every(isPlainObject)) return undefined;
  const columns = columnsOf(shown);
  if (columns.length === 0) return undefined;
  if (shown.every(isMeasures)) return { title: "", parts: measuresByNode(list as object[]) };
  if (!shown.every((row) => Object.values(row).every((cell) => fitsCell(cell)))) return undefined;
  const records = list as readonly Record<string, unknown>[];
  return {
    title: "",
    parts: tableParts(list.length, columns, (row) => (column) => records[row][columns[column]]),
  };
}
