import { inlineRows } from "../spec-data.js";
import { children, hasStyle } from "../spec.js";
import type { Spec } from "../spec.js";
import { COLOURS, INK } from "../theme.js";
import { arrange } from "./arrange.js";
import type { Graph, Node } from "./graph.js";
import { distance, exit, heading, stretch } from "./geometry.js";
import type { Curve, Point } from "./geometry.js";
import { arrowhead, HEAD, pair, PALE_BLUE, pathLayer, round, textLayer } from "./marks.js";

/** The styles of the two text layers whose rows also hold the graph, for drawing it again. */
const STATES = "queuebook-states";
const ARROWS = "queuebook-arrows";

function outline({ x, y, rx, ry, shape }: Node, inset = 0): string {
  const [left, right, top, bottom] = [
    x - rx + inset,
    x + rx - inset,
    y - ry + inset,
    y + ry - inset,
  ];
  if (shape === "box")
    return `M${round(left)},${round(top)}H${round(right)}V${round(bottom)}H${round(left)}Z`;
  const radius = ry - inset;
  const turn = (to: Point): string => `A${round(radius)},${round(radius)},0,0,1,${pair(to)}`;
  return (
    `M${pair({ x: left + radius, y: top })}H${round(right - radius)}${turn({ x: right - radius, y: bottom })}` +
    `H${round(left + radius)}${turn({ x: left + radius, y: top })}Z`
  );
}

function arrow(curve: Curve): { shaft: string; head: string } {
  const tip = curve[3];
  const shaft = stretch(
    curve,
    0,
    exit(curve, (point) => distance(point, tip) < HEAD - 1, 1, 0.5),
  );
  return {
    shaft: `M${pair(shaft[0])}C${shaft.slice(1).map(pair).join(",")}`,
    head: arrowhead(tip, heading(shaft[3], tip)),
  };
}

/** The size and layers of a diagram, centred in `width` pixels. */
export function drawGraph(graph: Graph, width: number): Spec {
  const { nodes, curves, labels, bounds } = arrange(graph, width);
  const full = Math.max(width, Math.ceil(2 * bounds.rx));
  const origin = { x: full / 2 - bounds.x, y: bounds.ry - bounds.y };
  const outlined = (absorbing: boolean): Node[] =>
    nodes.filter(
      ({ shape }, index) => shape !== "none" && graph.states[index].absorbing === absorbing,
    );
  const arrows = curves.map(arrow);
  const layer = [
    ...pathLayer(
      arrows.map(({ shaft }) => shaft),
      origin,
      { stroke: INK },
    ),
    ...pathLayer(
      arrows.map(({ head }) => head),
      origin,
      { filled: true, fill: INK },
    ),
    ...pathLayer(
      outlined(false).map((node) => outline(node)),
      origin,
      { fill: PALE_BLUE, stroke: COLOURS[0] },
    ),
    ...pathLayer(
      outlined(true).map((node) => outline(node) + outline(node, 2.5)),
      origin,
      { fill: "#FBE9DD", stroke: COLOURS[3] },
    ),
    textLayer(STATES, graph.states, nodes, origin),
    textLayer(ARROWS, graph.arrows, labels, origin),
  ];
  return { width: full, height: Math.ceil(2 * bounds.ry), layer };
}

/** The graph that `view` draws, if it is a state diagram within the spec `root`. */
export function graphOf(view: Spec, root: Spec): Graph | undefined {
  const [states, arrows] = [STATES, ARROWS].map((style) =>
    inlineRows(children(view).find((child) => hasStyle(child, style))?.data, root),
  );
  return states && arrows && ({ states, arrows } as Graph);
}
