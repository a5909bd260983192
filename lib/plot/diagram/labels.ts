/** Finds a clear place for the label of each arrow. */
import { textWidth } from "../text.js";
import { LINE_HEIGHT } from "../theme.js";
import {
  between,
  cheapest,
  distance,
  heading,
  headingOn,
  inBox,
  leftOf,
  moved,
  overlap,
  pointOn,
  trace,
} from "./geometry.js";
import type { Box, Curve, Point } from "./geometry.js";

export function textBox(text: string): { rx: number; ry: number } {
  const lines = text.split("\n");
  return {
    rx: Math.max(...lines.map((line) => textWidth(line))) / 2,
    ry: (lines.length * LINE_HEIGHT) / 2,
  };
}

/** The box of a label that just touches the curve at `t`, on its left (1) or right (−1). */
export function beside(curve: Curve, label: string, t: number, side: number, gap = 2.5): Box {
  const size = textBox(label);
  const normal = leftOf(headingOn(curve, t));
  const clearance = size.rx * Math.abs(normal.x) + size.ry * Math.abs(normal.y) + gap;
  return { ...moved(pointOn(curve, t), normal, side * clearance), ...size };
}

/** How much a box covers of other boxes, and of the points along arrows. */
export function clutter(box: Box, boxes: Box[], ink: Point[]): number {
  const padded = { ...box, rx: box.rx + 2 };
  const covered = boxes.reduce((sum, other) => sum + overlap(padded, other), 0);
  return covered + 12 * ink.reduce((count, point) => count + Number(inBox(point, box, 0.5)), 0);
}

export function placeLabels(arrows: { label: string }[], nodes: Box[], curves: Curve[]): Box[] {
  const ink = curves.flatMap(trace);
  const candidates = arrows.map(({ label }, index) => {
    const curve = curves[index];
    const left = leftOf(heading(curve[0], curve[3]));
    const [top, chord] = [pointOn(curve, 0.5), between(curve[0], curve[3], 0.5)];
    const bulge = (top.x - chord.x) * left.x + (top.y - chord.y) * left.y;
    // Outside the bend; and above or to the right of a straight arrow.
    const outer =
      Math.abs(bulge) > 0.5
        ? Math.sign(bulge)
        : left.y < -0.01 || (left.y <= 0.01 && left.x > 0)
          ? 1
          : -1;
    const near = ink.filter(
      (point) => distance(point, top) < distance(curve[0], curve[3]) + 2 * textBox(label).rx + 40,
    );
    return [2.5, 7, 12, 17].flatMap((gap) =>
      [outer, -outer].flatMap((side) =>
        [0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8].map((t) => {
          const box = beside(curve, label, t, side, gap);
          const strain =
            40 * Math.abs(t - 0.5) +
            (side === outer ? 0 : Math.abs(bulge) > 0.5 ? 14 : 2) +
            (gap - 2.5);
          return { box, cost: strain + clutter(box, nodes, near) };
        }),
      ),
    );
  });
  const labels: Box[] = [];
  // The second pass lets an early label make way for a later one.
  for (let pass = 0; pass < 2; pass++) {
    candidates.forEach((places, index) => {
      const others = labels.filter((_, other) => other !== index);
      labels[index] = cheapest(places, ({ box, cost }) => cost + 2 * clutter(box, others, [])).box;
    });
  }
  return labels;
}
