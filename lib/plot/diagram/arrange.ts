import { extent } from "d3-array";
import {
  between,
  cheapest,
  distance,
  exit,
  heading,
  inBox,
  leftOf,
  moved,
  pointOn,
  stretch,
  trace,
} from "./geometry.js";
import type { Box, Curve, Point } from "./geometry.js";
import type { Graph, Node } from "./graph.js";
import { beside, clutter, placeLabels, textBox } from "./labels.js";

/** A diagram in pixels. `curves` and `labels` have an entry for each arrow. */
export interface Arrangement {
  nodes: Node[];
  curves: Curve[];
  labels: Box[];
  /** The box that holds it all. */
  bounds: Box;
}

const LEAST_ARROW = 16;

/** A "circle" is drawn out sideways, with round ends, to hold a long label. */
function contains(node: Node, point: Point, margin: number): boolean {
  if (node.shape !== "circle") return inBox(point, node, margin);
  const across = Math.max(0, Math.abs(point.x - node.x) - (node.rx - node.ry));
  return Math.hypot(across, point.y - node.y) < node.ry + margin;
}

function nodeSizes({ states }: Graph): { rx: number; ry: number }[] {
  return states.map(({ label, shape, absorbing }) => {
    const text = textBox(label);
    if (shape === "none") return { rx: text.rx + 3, ry: text.ry + 1 };
    const ry = Math.max(14, text.ry + 6);
    return { rx: Math.max(ry, text.rx + (absorbing ? 8 : 5)), ry };
  });
}

/** The least distance between columns at which states in one row leave room for an arrow. */
function leastPitch(graph: Graph): number {
  const sizes = nodeSizes(graph);
  let pitch = 1;
  graph.states.forEach((a, i) =>
    graph.states.forEach((b, j) => {
      if (Math.abs(a.row - b.row) >= 0.4 || b.column <= a.column) return;
      pitch = Math.max(pitch, (sizes[i].rx + sizes[j].rx + LEAST_ARROW) / (b.column - a.column));
    }),
  );
  return pitch;
}

/** The curve between two states whose middle lies `bulge` pixels to the left of the straight line. */
function arc(from: Node, to: Node, bulge: number): Curve {
  const left = leftOf(heading(from, to));
  const [first, second] = [0.25, 0.75].map((t) => moved(between(from, to, t), left, bulge / 0.75));
  const whole: Curve = [from, first, second, to];
  const start = exit(whole, (point) => contains(from, point, 0), 0, 0.7);
  return stretch(
    whole,
    start,
    exit(whole, (point) => contains(to, point, 1), 1, start),
  );
}

function route(graph: Graph, nodes: Node[], { from, to, bend }: Graph["arrows"][number]): Curve {
  const [start, end] = [nodes[from], nodes[to]];
  const length = distance(start, end);
  if (bend !== null) return arc(start, end, bend * length);
  const paired = graph.arrows.some((other) => other.from === to && other.to === from);
  const others = nodes.filter((node) => node !== start && node !== end);
  const blocked = (bulge: number): number =>
    trace(arc(start, end, bulge)).filter((point) => others.some((node) => contains(node, point, 4)))
      .length;
  const slight = paired ? Math.min(14, Math.max(10, 0.14 * length)) : 0;
  if (blocked(slight) === 0) return arc(start, end, slight);
  // An arrow that passes over states rises with its length, clear of the labels of shorter ones.
  // Down a column it keeps closer, out of the way of the next column.
  const upright = Math.abs(end.x - start.x) < 1;
  const high = upright ? Math.max(start.rx, end.rx) + 0.065 * length : 26 + 0.14 * length;
  // Two such arrows into one state come round opposite sides of the column.
  const skips = (other: Graph["arrows"][number]): number => Math.abs(nodes[other.from].y - end.y);
  const outer = graph.arrows.filter(
    (other) => other.to === to && nodes[other.from].x === start.x && skips(other) > length + 1,
  );
  const side = upright && outer.length % 2 === 1 ? -1 : 1;
  const bulges = [1, 1.15, 1.3, 0.6, 1.7].flatMap((scale) =>
    paired ? [scale * high] : [side * scale * high, -side * scale * high],
  );
  return arc(start, end, cheapest(bulges, blocked));
}

function loop(node: Node, angle: number): Curve {
  const towards = (turn: number): Point => ({
    x: Math.cos(angle + turn),
    y: -Math.sin(angle + turn),
  });
  const reach = 2 * (node.rx + node.ry);
  const [start, end] = [0.42, -0.42].map((turn) => {
    const ray = straight(node, moved(node, towards(turn), reach));
    return pointOn(
      ray,
      exit(ray, (point) => contains(node, point, turn > 0 ? 0 : 1), 0, 1),
    );
  });
  return [start, moved(start, towards(0.5), 30), moved(end, towards(-0.5), 30), end];
}

function straight(from: Point, to: Point): Curve {
  return [from, between(from, to, 1 / 3), between(from, to, 2 / 3), to];
}

function placeLoop(
  node: Node,
  label: string,
  obstacles: Box[],
  ink: Point[],
  middle: Point,
): Curve {
  // Loops point away from the middle of the diagram where they can, and upwards in a single row.
  const turns = node.y > middle.y + 1 ? [-2, 2, -3, -1, 4, 0, 3, 1] : [2, -2, 3, 1, 4, 0, -3, -1];
  const loops = turns.map((turn) => loop(node, (turn * Math.PI) / 4));
  return cheapest(loops, (curve) => {
    const body = { ...pointOn(curve, 0.5), rx: 11, ry: 11 };
    return clutter(body, obstacles, ink) + clutter(beside(curve, label, 0.5, 1), obstacles, ink);
  });
}

function arrangeAt(graph: Graph, pitch: number): Arrangement {
  const sizes = nodeSizes(graph);
  const rowPitch = Math.min(96, Math.max(78, 0.85 * pitch));
  const nodes = graph.states.map(({ column, row, shape }, index) => ({
    x: column * pitch,
    y: row * rowPitch,
    shape,
    ...sizes[index],
  }));
  const routed = graph.arrows.map((arrow) =>
    arrow.from === arrow.to ? undefined : route(graph, nodes, arrow),
  );
  const ink = routed.flatMap((curve) => (curve ? trace(curve) : []));
  const middle = enclose(nodes);
  const obstacles: Box[] = [...nodes];
  const curves = graph.arrows.map(({ from, label }, index) => {
    const node = nodes[from];
    const curve =
      routed[index] ??
      placeLoop(
        node,
        label,
        obstacles.filter((box) => box !== node),
        ink,
        middle,
      );
    if (!routed[index]) obstacles.push(beside(curve, label, 0.5, 1));
    return curve;
  });
  const labels = placeLabels(graph.arrows, nodes, curves);
  const strokes = curves.flatMap(trace).map((point) => ({ ...point, rx: 2, ry: 2 }));
  return {
    nodes,
    curves,
    labels,
    bounds: enclose([...nodes, ...labels.filter(({ rx }) => rx > 0), ...strokes]),
  };
}

function enclose(boxes: Box[]): Box {
  const [left = 0, right = 0] = extent(boxes.flatMap(({ x, rx }) => [x - rx, x + rx]));
  const [top = 0, bottom = 0] = extent(boxes.flatMap(({ y, ry }) => [y - ry, y + ry]));
  return {
    x: (left + right) / 2,
    y: (top + bottom) / 2,
    rx: (right - left) / 2 + 1,
    ry: (bottom - top) / 2 + 1,
  };
}

/** Spreads a diagram over `width` pixels, or over more if its states cannot fit in that. */
export function arrange(graph: Graph, width: number): Arrangement {
  const [first = 0, last = 0] = extent(graph.states.map(({ column }) => column));
  const least = leastPitch(graph);
  const longest = Math.max(0, ...graph.arrows.map(({ label }) => 2 * textBox(label).rx));
  const span = last - first || 1;
  let pitch = Math.max(least, Math.min((width - 30) / span, Math.max(130, least + longest)));
  for (let attempt = 0; ; attempt++) {
    const arrangement = arrangeAt(graph, pitch);
    const excess = 2 * arrangement.bounds.rx - width;
    if (excess <= 0 || pitch === least || attempt === 3) return arrangement;
    pitch = Math.max(least, pitch - (excess + 1) / span);
  }
}
