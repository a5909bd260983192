/**
 * Everything about an elimination that depends only on which rates are non-zero. States go in
 * groups. A group's front is the dense block of rates among the group and its border, the later
 * states joined to it (the multifrontal method of Duff and Reid).
 */
import { componentsOf } from "../components.js";
import { LimitError } from "../../support/limit-error.js";
import { grouped } from "../../support/number-text.js";
import { type SparseRates, transpose } from "../sparse.js";
import { type Graph, graphOf } from "./graph.js";
import { bandOrder, dissectionOrder } from "./ordering.js";
import { type Tree, treeOf } from "./tree.js";

/** About a minute of multiplications, and a gigabyte for each triangle of the factors. */
const MAX_WORK = 1e11;
const MAX_ENTRIES = 1.25e8;

/** A band that costs less than this for each state and rate is not worth trying to improve. */
const CHEAP_WORK = 200;

export interface Plan extends Pick<Tree, "order" | "position" | "work"> {
  readonly rates: SparseRates;
  readonly incoming: SparseRates;
  readonly classOf: Int32Array;
  readonly fronts: number;
  /** Front f eliminates the places from `pivotStart[f]` up to `pivotStart[f + 1]`. */
  readonly pivotStart: Int32Array;
  /** Its border is `border` from `borderStart[f]` up to `borderStart[f + 1]`, in rising order. */
  readonly borderStart: Int32Array;
  readonly border: Int32Array;
  /** Where its entries start in each triangle of the factors. */
  readonly entryStart: Int32Array;
  /** How many earlier fronts hand their borders to it. */
  readonly children: Int32Array;
  /** Class c is the fronts from `classStart[c]` up to `classStart[c + 1]`. */
  readonly classStart: Int32Array;
}

export function planElimination(rates: SparseRates): Plan {
  const { classOf, count } = componentsOf(rates);
  const incoming = transpose(rates);
  const graph = graphOf(rates, incoming, classOf);
  let tree = treeOf(graph, bandOrder(graph), classOf, count);
  if (tree.work > CHEAP_WORK * (graph.size + graph.neighbour.length)) {
    const order = dissectionOrder(graph, Math.cbrt(3 * Math.min(tree.work, MAX_WORK)));
    const dissected = order && treeOf(graph, order, classOf, count);
    if (dissected && dissected.work < tree.work) tree = dissected;
  }
  const pivotStart = groupPivots(tree);
  const { order, position, work } = tree;
  const layout = layOut(tree, pivotStart, count);
  const borders = findBorders(graph, tree, pivotStart, layout.borderStart);
  const fronts = pivotStart.length - 1;
  return {
    rates,
    incoming,
    classOf,
    order,
    position,
    work,
    fronts,
    pivotStart,
    ...layout,
    ...borders,
  };
}

/** The entries in one triangle of a front's factors. */
function entriesOf(pivots: number, border: number): number {
  return (pivots * (pivots - 1)) / 2 + pivots * border;
}

/** Merges a place with the groups just below it in the tree, while that stores few needless zeros. */
function groupPivots({ parent, degree }: Tree): Int32Array {
  const size = parent.length;
  const pivotStart = new Int32Array(size + 1);
  const needed = new Float64Array(size);
  let groups = 0;
  for (let k = 0; k < size; k++) {
    let first = k;
    let entries = degree[k];
    while (groups > 0 && parent[first - 1] >= 0 && parent[first - 1] <= k) {
      const pivots = k + 1 - pivotStart[groups - 1];
      const merged = entries + needed[groups - 1];
      const allowed = pivots <= 8 ? 1.5 * merged + 12 : 1.15 * merged;
      if (entriesOf(pivots, degree[k]) > allowed) break;
      first = pivotStart[--groups];
      entries = merged;
    }
    pivotStart[groups] = first;
    needed[groups++] = entries;
  }
  pivotStart[groups] = size;
  return pivotStart.slice(0, groups + 1);
}

function layOut(
  { degree, work }: Tree,
  pivotStart: Int32Array,
  classes: number,
): Pick<Plan, "borderStart" | "entryStart" | "classStart"> {
  const borderStart = new Int32Array(pivotStart.length);
  const entryStart = new Int32Array(pivotStart.length);
  const classStart = new Int32Array(classes + 1);
  let entries = 0;
  for (let f = 1, c = 1; f < pivotStart.length; f++) {
    const border = degree[pivotStart[f] - 1];
    borderStart[f] = borderStart[f - 1] + border;
    entryStart[f] = entries += entriesOf(pivotStart[f] - pivotStart[f - 1], border);
    if (border === 0) classStart[c++] = f;
  }
  if (work > MAX_WORK || entries > MAX_ENTRIES) {
    throw new LimitError(
      `These ${grouped(degree.length)} states are too closely linked to solve exactly: elimination ` +
        `would take ${work.toExponential(1)} multiplications and store ${entries.toExponential(1)} rates, ` +
        `and the limits are ${MAX_WORK.toExponential()} and ${MAX_ENTRIES.toExponential()}. ` +
        `Use smaller capacities, or simulate.`,
    );
  }
  return { borderStart, entryStart, classStart };
}

/** A border is made of the later neighbours of the group, and of its children's borders. */
function findBorders(
  { size, start, neighbour }: Graph,
  { order, position }: Tree,
  pivotStart: Int32Array,
  borderStart: Int32Array,
): Pick<Plan, "border" | "children"> {
  const fronts = pivotStart.length - 1;
  const border = new Int32Array(borderStart[fronts]);
  const children = new Int32Array(fronts);
  const listedFor = new Int32Array(size).fill(-1);
  const waiting: number[] = [];
  let [front, end, count] = [0, 0, 0];
  const list = (place: number): void => {
    if (place < end || listedFor[place] === front) return;
    listedFor[place] = front;
    border[count++] = place;
  };
  for (; front < fronts; front++) {
    end = pivotStart[front + 1];
    while (waiting.length > 0 && border[borderStart[waiting[waiting.length - 1]]] < end) {
      const child = waiting.pop() as number;
      for (let k = borderStart[child]; k < borderStart[child + 1]; k++) list(border[k]);
      children[front]++;
    }
    for (let k = pivotStart[front]; k < end; k++) {
      for (let entry = start[order[k]]; entry < start[order[k] + 1]; entry++) {
        list(position[neighbour[entry]]);
      }
    }
    if (count > borderStart[front] + 1) border.subarray(borderStart[front], count).sort();
    if (count > borderStart[front]) waiting.push(front);
  }
  return { border, children };
}
