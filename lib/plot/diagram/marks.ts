/** The marks that diagrams are made of, placed in pixels. */
import { DRAWING } from "../spec.js";
import type { Row, Spec } from "../spec.js";
import { LINE_HEIGHT } from "../theme.js";
import { leftOf, moved } from "./geometry.js";
import type { Point } from "./geometry.js";

export const PALE_BLUE = "#E3F0F8";
export const HEAD = 7;

export const round = (value: number): number => Number(value.toFixed(1)) + 0;
export const pair = ({ x, y }: Point): string => `${round(x)},${round(y)}`;

export function arrowhead(tip: Point, forward: Point): string {
  const barbs = [2.8, -2.8].map((side) => moved(moved(tip, forward, -HEAD), leftOf(forward), side));
  return `M${[tip, ...barbs].map(pair).join("L")}Z`;
}

/** A symbol of size 4 is drawn at the scale of its path, so the path can be given in pixels. */
export function pathLayer(paths: string[], origin: Point, look: Spec): Spec[] {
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

export function textLayer(style: string, rows: Row[], places: Point[], origin: Point): Spec {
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
