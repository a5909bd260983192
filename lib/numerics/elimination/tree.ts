/**
 * The elimination tree of an ordered graph (Liu). Eliminating a state joins all its remaining
 * neighbours; its parent is the first of them to go. The tree gives the cost of an order in time
 * almost linear in the graph, so a chain that is too large is refused before any work is done.
 */
import type { Graph } from "./graph.js";

/** Places are numbered in postorder, one class after another. */
export interface Tree {
  /** The state eliminated at each place. */
  readonly order: Int32Array;
  /** The place of each state. */
  readonly position: Int32Array;
  /** The parent of each place, or −1 for the last of a class. */
  readonly parent: Int32Array;
  /** How many neighbours each place has when its turn comes. */
  readonly degree: Int32Array;
  /** The multiplications that elimination takes. */
  readonly work: number;
}

export function treeOf(
  graph: Graph,
  given: Int32Array,
  classOf: Int32Array,
  classes: number,
): Tree {
  const { size } = graph;
  const position = new Int32Array(size);
  for (let k = 0; k < size; k++) position[given[k]] = k;
  const givenParent = parents(graph, given, position);
  const place = postorder(givenParent, given, classOf, classes);
  const order = new Int32Array(size);
  const parent = new Int32Array(size);
  for (let k = 0; k < size; k++) {
    order[place[k]] = given[k];
    position[given[k]] = place[k];
    parent[place[k]] = givenParent[k] < 0 ? -1 : place[givenParent[k]];
  }
  const degree = degrees(graph, order, position, parent);
  let work = 0;
  for (let k = 0; k < size; k++) work += degree[k] ** 2;
  return { order, position, parent, degree, work };
}

function parents(
  { size, start, neighbour }: Graph,
  order: Int32Array,
  position: Int32Array,
): Int32Array {
  const parent = new Int32Array(size).fill(-1);
  const shortcut = new Int32Array(size).fill(-1);
  for (let k = 0; k < size; k++) {
    for (let entry = start[order[k]]; entry < start[order[k] + 1]; entry++) {
      let below = position[neighbour[entry]];
      while (below >= 0 && below < k) {
        const above = shortcut[below];
        shortcut[below] = k;
        if (above < 0) parent[below] = k;
        below = above;
      }
    }
  }
  return parent;
}

/** New places that make every subtree a run ending at its root, with the classes in order. */
function postorder(
  parent: Int32Array,
  order: Int32Array,
  classOf: Int32Array,
  classes: number,
): Int32Array {
  const size = parent.length;
  const subtree = new Int32Array(size).fill(1);
  const classEnd = new Int32Array(classes);
  for (let k = 0; k < size; k++) {
    if (parent[k] >= 0) subtree[parent[k]] += subtree[k];
    else classEnd[classOf[order[k]]] = subtree[k];
  }
  for (let c = 1; c < classes; c++) classEnd[c] += classEnd[c - 1];
  const place = new Int32Array(size);
  const freeEnd = new Int32Array(size);
  for (let k = size - 1; k >= 0; k--) {
    const above = parent[k];
    place[k] = freeEnd[k] = (above < 0 ? classEnd[classOf[order[k]]] : freeEnd[above]) - 1;
    if (above >= 0) freeEnd[above] -= subtree[k];
  }
  return place;
}

/**
 * Place i is a neighbour, at their turn, of all the places on the paths up to i from its own earlier
 * neighbours. Mark +1 where each path starts and −1 where it meets the one before, or i; a degree
 * is then the sum of the marks in a subtree (Gilbert, Ng and Peyton).
 */
function degrees(
  graph: Graph,
  order: Int32Array,
  position: Int32Array,
  parent: Int32Array,
): Int32Array {
  const { size, start, neighbour } = graph;
  const degree = new Int32Array(size);
  const lastStart = new Int32Array(size).fill(-1);
  const shortcut = parent.slice();
  for (let k = 0; k < size; k++) {
    for (let entry = start[order[k]]; entry < start[order[k] + 1]; entry++) {
      const i = position[neighbour[entry]];
      if (i < k) continue;
      degree[k]++;
      degree[lastStart[i] < 0 ? i : firstAncestorFrom(k, lastStart[i], shortcut)]--;
      lastStart[i] = k;
    }
    if (parent[k] >= 0) degree[parent[k]] += degree[k];
  }
  return degree;
}

/** The lowest ancestor of `place` that is `least` or later. Halves the path as it climbs. */
function firstAncestorFrom(least: number, place: number, shortcut: Int32Array): number {
  while (place < least) {
    const above = shortcut[place];
    if (above < least) shortcut[place] = shortcut[above];
    place = shortcut[place];
  }
  return place;
}
