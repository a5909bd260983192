import { inlineRows } from "../spec-data.js";
import { children, DRAWING, hasStyle } from "../spec.js";
import type { Row, Spec } from "../spec.js";
import { COLOURS, INK, LINE_HEIGHT } from "../theme.js";
import { arrange } from "./arrange.js";
import type { Graph, Node } from "./graph.js";
import { distance, exit, heading, leftOf, moved, stretch } from "./geometry.js";
import type { Curve, Point } from "./geometry.js";

/** The styles of the two text layers whose rows also hold the graph, for drawing it again. */
const STATES = "queuebook-states";
const ARROWS = "queuebook-arrows";
const HEAD = 7;

const round = (value: number): number => Number(value.toFixed(1)) + 0;
const pair = ({ x, y }: Point): string => `${round(x)},${round(y)}`;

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
  const forward = heading(shaft[3], tip);
  const barbs = [2.8, -2.8].map((side) => moved(moved(tip, forward, -HEAD), leftOf(forward), side));
  return {
    shaft: `M${pair(shaft[0])}C${shaft.slice(1).map(pair).join(",")}`,
    head: `M${[tip, ...barbs].map(pair).join("L")}Z`,
  };
}

/** A symbol of size 4 is drawn at the scale of its path, so the path can be given in pixels. */
function pathLayer(paths: string[], origin: Point, look: Spec): Spec[] {
  if (paths.length === 0) return [];
  const mark = {
    type: "point",
    style: DRAWING,
    shape: paths.join(""),
    size: 4,
    opacity: 1,
    strokeWidth: 1,
    ...look,
  };
  return [
    {
      data: { values: [{}] },
      mark,
      encoding: { x: { value: round(origin.x) }, y: { value: round(origin.y) } },
    },
  ];
}

function textLayer(style: string, rows: Row[], places: Point[], origin: Point): Spec {
  const values = rows.map((row, index) => {
    const raised = ((String(row.label).split("\n").length - 1) * LINE_HEIGHT) / 2;
    return {
      ...row,
      x: round(places[index].x + origin.x),
      y: round(places[index].y + origin.y - raised),
    };
  });
  const pixels = (field: string): Spec => ({
    field,
    type: "quantitative",
    scale: null,
    axis: null,
  });
  return {
    data: { values },
    mark: { type: "text", style: [DRAWING, style], lineBreak: "\n" },
    encoding: { x: pixels("x"), y: pixels("y"), text: { field: "label", type: "nominal" } },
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
      { fill: "#E3F0F8", stroke: COLOURS[0] },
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
