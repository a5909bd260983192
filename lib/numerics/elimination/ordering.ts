/**
 * Orders in which to eliminate states so that few new rates appear. Elimination without
 * subtraction is accurate in any order, so the choice is about cost alone.
 */
import type { Graph } from "./graph.js";

/** Regions this small are not worth dissecting. */
const LEAF_SIZE = 40;

/** The `level` of a vertex that no search may enter. */
const REMOVED = 0x7fffffff;

/** Breadth-first searches over the vertices of a graph that have not been removed. */
class Search {
  /** Levels only rise from one search to the next, so nothing is cleared between them. */
  readonly level: Int32Array;
  /** The first level that no search has used. */
  fresh = 1;

  constructor(readonly graph: Graph) {
    this.level = new Int32Array(graph.size);
  }

  /** Writes the vertices that `root` reaches into `queue` from `at`, nearest first. Gives the end. */
  from(root: number, queue: Int32Array, at: number): number {
    const { level, fresh } = this;
    const { start, neighbour } = this.graph;
    let end = at;
    queue[end++] = root;
    level[root] = fresh;
    for (; at < end; at++) {
      const v = queue[at];
      const next = level[v] + 1;
      for (let entry = start[v], stop = start[v + 1]; entry < stop; entry++) {
        const w = neighbour[entry];
        if (level[w] >= fresh) continue;
        level[w] = next;
        queue[end++] = w;
      }
    }
    this.fresh = level[queue[end - 1]] + 1;
    return end;
  }

  /**
   * Rewrites `order` from `low` to `high` as connected regions, each in breadth-first order from a
   * vertex at its rim, and calls `found` with each region's range.
   */
  regions(
    order: Int32Array,
    low: number,
    high: number,
    found?: (low: number, high: number) => void,
  ): void {
    const unseen = this.fresh;
    const vertices = order.slice(low, high);
    for (let k = 0; low < high; k++) {
      if (this.level[vertices[k]] >= unseen) continue;
      const end = this.from(vertices[k], order, low);
      this.from(order[end - 1], order, low);
      found?.(low, end);
      low = end;
    }
  }

  /** Lists all vertices, with those of more than `degree` neighbours last and removed. */
  withoutHubs(degree: number): { order: Int32Array; count: number } {
    const { size, start } = this.graph;
    const order = new Int32Array(size);
    let count = 0;
    let back = size;
    for (let v = 0; v < size; v++) {
      if (start[v + 1] - start[v] <= degree) order[count++] = v;
      else this.level[(order[--back] = v)] = REMOVED;
    }
    return { order, count };
  }
}

/**
 * Reverse breadth-first order (after Cuthill and McKee). It keeps a band narrow and makes no fill
 * in a tree. A state joined to very many others, as by a catastrophe or restart, goes last.
 */
export function bandOrder(graph: Graph): Int32Array {
  const search = new Search(graph);
  const { order, count } = search.withoutHubs(10 * Math.sqrt(graph.size));
  search.regions(order, 0, count);
  order.subarray(0, count).reverse();
  return order;
}

/**
 * Nested dissection (George; George and Liu): cut the graph in two along one level of a
 * breadth-first search, put the cut last, and treat each side alike. On an n × n lattice this
 * costs n³ where a band costs n⁴. Gives undefined as soon as a cut is wider than `widestCut`.
 */
export function dissectionOrder(graph: Graph, widestCut: number): Int32Array | undefined {
  const search = new Search(graph);
  const meanDegree = graph.neighbour.length / graph.size;
  const { order, count } = search.withoutHubs(Math.max(32, 10 * meanDegree));
  const pending = [0, count];
  let widest = 0;
  const dissect = (low: number, high: number): void => {
    const cut = high - low > LEAF_SIZE ? chooseLevel(search.level, order, low, high) : undefined;
    if (cut === undefined) return;
    const cutStart = moveCutLast(search, order, cut[0], cut[1], high);
    widest = Math.max(widest, high - cutStart);
    pending.push(low, cutStart);
  };
  while (pending.length > 0 && widest <= widestCut) {
    const [low, high] = pending.splice(-2);
    search.regions(order, low, high, dissect);
  }
  return widest <= widestCut ? order : undefined;
}

/** The range of the level that is narrowest for the balance it gives, if any level lies inside. */
function chooseLevel(
  level: Int32Array,
  order: Int32Array,
  low: number,
  high: number,
): [number, number] | undefined {
  let best: [number, number] | undefined;
  let least = Infinity;
  for (let first = low + 1, end = first; first < high; first = end) {
    while (end < high && level[order[end]] === level[order[first]]) end++;
    // A cut that leaves under a fifth on one side costs extra, which keeps the recursion shallow.
    const balance = Math.min(1, (5 * Math.min(first - low, high - end)) / (high - low));
    const cost = (end - first) / ((first - low) * (high - end) * balance);
    if (cost < least) [best, least] = [[first, end], cost];
  }
  return best;
}

/** Removes those of a level that touch the next, and moves them to end at `high`. Gives their start. */
function moveCutLast(
  search: Search,
  order: Int32Array,
  first: number,
  end: number,
  high: number,
): number {
  const { level, graph } = search;
  const nextLevel = level[order[first]] + 1;
  for (let k = end - 1; k >= first; k--) {
    const v = order[k];
    for (let entry = graph.start[v]; entry < graph.start[v + 1]; entry++) {
      if (level[graph.neighbour[entry]] !== nextLevel) continue;
      order[k] = order[--high];
      order[high] = v;
      level[v] = REMOVED;
      break;
    }
  }
  return high;
}
