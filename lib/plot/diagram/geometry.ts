/** Plane geometry for diagrams, in pixels, with y downwards. */

export interface Point {
  x: number;
  y: number;
}

/** A centre, and half the width and height. */
export interface Box extends Point {
  rx: number;
  ry: number;
}

/** The four control points of a cubic Bézier curve. */
export type Curve = [Point, Point, Point, Point];

export function between(a: Point, b: Point, t: number): Point {
  return { x: a.x + t * (b.x - a.x), y: a.y + t * (b.y - a.y) };
}

export function moved(point: Point, direction: Point, distance: number): Point {
  return { x: point.x + distance * direction.x, y: point.y + distance * direction.y };
}

export function distance(a: Point, b: Point): number {
  return Math.hypot(b.x - a.x, b.y - a.y);
}

/** The unit vector from `a` towards `b`. */
export function heading(a: Point, b: Point): Point {
  const length = distance(a, b) || 1;
  return { x: (b.x - a.x) / length, y: (b.y - a.y) / length };
}

/** The direction to the left of one who travels along `direction`. */
export function leftOf(direction: Point): Point {
  return { x: direction.y, y: -direction.x };
}

/** The curve's polar form, by de Casteljau's steps: a point of it when all three agree. */
function blossom(curve: Curve, r: number, s: number, t: number): Point {
  const [a, b, c] = [0, 1, 2].map((index) => between(curve[index], curve[index + 1], r));
  return between(between(a, b, s), between(b, c, s), t);
}

export function pointOn(curve: Curve, t: number): Point {
  return blossom(curve, t, t, t);
}

export function headingOn(curve: Curve, t: number): Point {
  return heading(blossom(curve, t, t, 0), blossom(curve, t, t, 1));
}

/** The stretch of a curve from parameter `s` to `t`. */
export function stretch(curve: Curve, s: number, t: number): Curve {
  return [
    blossom(curve, s, s, s),
    blossom(curve, s, s, t),
    blossom(curve, s, t, t),
    blossom(curve, t, t, t),
  ];
}

/** Points along a curve, about three pixels apart. */
export function trace(curve: Curve): Point[] {
  const length =
    distance(curve[0], curve[1]) + distance(curve[1], curve[2]) + distance(curve[2], curve[3]);
  const steps = Math.min(200, Math.ceil(length / 3) + 1);
  return Array.from({ length: steps + 1 }, (_, index) => pointOn(curve, index / steps));
}

/** The parameter between `inside` and `outside` at which a curve leaves a shape, by bisection. */
export function exit(
  curve: Curve,
  contains: (point: Point) => boolean,
  inside: number,
  outside: number,
): number {
  for (let step = 0; step < 16; step++) {
    const middle = (inside + outside) / 2;
    if (contains(pointOn(curve, middle))) inside = middle;
    else outside = middle;
  }
  return outside;
}

export function inBox(point: Point, box: Box, margin = 0): boolean {
  return Math.abs(point.x - box.x) < box.rx + margin && Math.abs(point.y - box.y) < box.ry + margin;
}

/** The area that two boxes share. */
export function overlap(a: Box, b: Box): number {
  const across = Math.min(a.x + a.rx, b.x + b.rx) - Math.max(a.x - a.rx, b.x - b.rx);
  const down = Math.min(a.y + a.ry, b.y + b.ry) - Math.max(a.y - a.ry, b.y - b.ry);
  return Math.max(0, across) * Math.max(0, down);
}

/** The first of `options` whose cost is least. */
export function cheapest<Option>(options: Option[], cost: (option: Option) => number): Option {
  let [best, least] = [options[0], Infinity];
  for (const option of options) {
    const price = cost(option);
    if (price < least - 1e-6) [best, least] = [option, price];
    if (least === 0) break;
  }
  return best;
}
