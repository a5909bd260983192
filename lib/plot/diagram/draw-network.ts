import { range } from "d3-array";
import { inlineRows } from "../spec-data.js";
import { children, hasStyle } from "../spec.js";
import type { Spec } from "../spec.js";
import { COLOURS, INK } from "../theme.js";
import { between, distance, heading, moved } from "./geometry.js";
import type { Curve, Point } from "./geometry.js";
import { placeLabels } from "./labels.js";
import { arrowhead, HEAD, pair, pathLayer, PALE_BLUE, textLayer } from "./marks.js";
import { heightOf, layOutNetwork, ROOM_HALF, SLOT, slotFor, STUB } from "./network-layout.js";
import type { Plan, Site, Station } from "./network-layout.js";

/** The styles of the two text layers whose rows also hold the plan, for drawing it again. */
const STATIONS = "queuebook-stations";
const ROUTES = "queuebook-routes";
const NOTES = "queuebook-notes";
const CORNER = 6;

/** What has been drawn so far. */
interface Sheet {
  lines: string[];
  solids: string[];
  rooms: string[];
  servers: string[];
  notes: { label: string; x: number; y: number }[];
}

const at = (x: number, y: number): Point => ({ x, y });

function circle({ x, y }: Point, radius: number): string {
  const turn = `a${radius},${radius},0,1,0,`;
  return `M${pair(at(x - radius, y))}${turn}${2 * radius},0${turn}${-2 * radius},0Z`;
}

/** A line through `points`, whose rounded corners show which way the traffic turns. */
function line(points: Point[]): string {
  const steps = points.map((point, index) => {
    const [before, after] = [points[index - 1], points[index + 1]];
    if (!before || !after) return `${before ? "L" : "M"}${pair(point)}`;
    const [from, to] = [before, after].map((other) =>
      moved(point, heading(point, other), Math.min(CORNER, distance(point, other))),
    );
    return `L${pair(from)}Q${pair(point)},${pair(to)}`;
  });
  return steps.join("");
}

function arrow(sheet: Sheet, ...points: Point[]): void {
  const [before, tip] = points.slice(-2);
  const forward = heading(before, tip);
  sheet.lines.push(line([...points.slice(0, -1), moved(tip, forward, 1 - HEAD)]));
  sheet.solids.push(arrowhead(tip, forward));
}

/** Writes a label above (−1) or below (1) a point, or on it (0). */
function note(sheet: Sheet, label: string, { x, y }: Point, side: number): void {
  if (label) sheet.notes.push({ label, x, y: y + side * (heightOf(label) / 2 + 3) });
}

/** Draws the waiting room and the servers. Returns where the node's line enters and leaves them. */
function drawSymbols(sheet: Sheet, station: Station, site: Site): [Point, Point] {
  const { y, middle, room, radius, seats } = site;
  const [left, top, bottom] = [middle - room, y - ROOM_HALF, y + ROOM_HALF];
  if (room > 0) {
    const walls = [at(left, top), at(middle, top), at(middle, bottom), at(left, bottom)];
    const bars = range(1, station.slots + 1).map(
      (slot) => `M${pair(at(middle - slot * SLOT, top))}v${2 * ROOM_HALF}`,
    );
    sheet.rooms.push(`M${walls.map(pair).join("L")}${bars.join("")}`);
  }
  const centre = middle + site.back / 2;
  const reach = radius + (seats.length > 1 ? 10 : 0);
  const [fork, join] = [at(centre - reach, y), at(centre + reach, y)];
  for (const seat of seats) {
    sheet.servers.push(circle(at(centre, y + seat), radius));
    if (site.inside) note(sheet, station.server, at(centre, y + seat), 0);
    if (seats.length === 1) continue;
    sheet.lines.push(
      line([fork, at(centre - radius, y + seat)]),
      line([at(centre + radius, y + seat), join]),
    );
  }
  if (station.servers > 3)
    sheet.solids.push(...[-5, 0, 5].map((dy) => circle(at(centre, y + dy), 1.1)));
  if (room > 0) sheet.lines.push(line([at(middle, y), fork]));
  if (room > 0) note(sheet, station.queue, at(middle - site.front / 2, bottom), 1);
  note(sheet, site.under, at(centre, y + site.half), 1);
  return [room > 0 ? at(left + (station.closed ? 0 : 4), y) : fork, join];
}

/** Draws a node with its arrivals, baulking and exit. Those who are routed to it never baulk. */
function drawStation(sheet: Sheet, station: Station, site: Site, entered: boolean): Point {
  const { arrivals, baulking, exit } = station;
  const { y, start, fed, feeds } = site;
  const [door, join] = drawSymbols(sheet, station, site);
  const top = y - STUB;
  const source = start + slotFor(arrivals) / 2 + (fed ? slotFor(baulking) : 0);
  if (fed || arrivals !== null) arrow(sheet, at(start, y), door);
  else if (entered) arrow(sheet, at(site.inLane + CORNER, y), door);
  if (arrivals !== null) {
    if (fed) arrow(sheet, at(source, top), at(source, y));
    note(sheet, arrivals, at(source, fed ? top : y), -1);
  }
  if (baulking !== null) {
    const x = start + slotFor(baulking) / 2 + (fed ? 0 : slotFor(arrivals));
    const branch = fed ? at(source, y - 11) : at(x - CORNER, y);
    arrow(sheet, branch, at(x, branch.y), at(x, top));
    note(sheet, baulking, at(x, top), -1);
  }
  if (feeds) sheet.lines.push(line([join, at(site.end, y)]));
  if (exit !== null) {
    const x = site.exit + slotFor(exit) / 2;
    if (feeds) arrow(sheet, at(x - CORNER, y), at(x, y), at(x, top));
    else arrow(sheet, join, at(site.exit + slotFor(exit), y));
    note(sheet, exit, at(x, feeds ? top : y - 1), -1);
  }
  return join;
}

/** The size and layers of a network's diagram, centred in `width` pixels. */
export function drawNetwork(plan: Plan, width: number): Spec {
  const { stations, routes } = plan;
  const { sites, tracks, ...size } = layOutNetwork(plan, width);
  const sheet: Sheet = { lines: [], solids: [], rooms: [], servers: [], notes: [] };
  const joins = stations.map((station, node) =>
    drawStation(
      sheet,
      station,
      sites[node],
      routes.some(({ to }) => to === node),
    ),
  );
  const straight = routes.filter((_, index) => tracks[index] === undefined);
  const curves = straight.map(({ from, to }) => {
    const ends = [at(sites[from].end, sites[from].y), at(sites[to].start, sites[to].y)];
    sheet.lines.push(line(ends));
    return [0, 1 / 3, 2 / 3, 1].map((t) => between(ends[0], ends[1], t)) as Curve;
  });
  // The lines on either side of the gap are in a label's way too.
  const beside = sites.map(({ start, end, y }) => ({
    x: (start + end) / 2,
    y,
    rx: (end - start) / 2,
    ry: 2,
  }));
  const boxes = placeLabels(straight, beside, curves);
  const places = routes.map((route, index) => {
    const track = tracks[index];
    if (track === undefined) return boxes[straight.indexOf(route)];
    const [{ outLane, y }, { inLane, y: target }] = [sites[route.from], sites[route.to]];
    const [out, back] = [at(outLane, track), at(inLane, track)];
    sheet.lines.push(
      line([
        joins[route.from],
        at(outLane, y),
        out,
        back,
        at(inLane, target),
        at(inLane + CORNER, target),
      ]),
    );
    const [middle, forward] = [between(out, back, 0.5), heading(out, back)];
    sheet.solids.push(arrowhead(moved(middle, forward, HEAD / 2), forward));
    return at(middle.x, track + 4 + heightOf(route.label) / 2);
  });
  const full = Math.max(width, Math.ceil(size.width));
  const origin = at((full - size.width) / 2, 0);
  const names = sites.map(({ middle, front, back, y, half, name }) =>
    at(middle + (back - front) / 2, y - half - 4 - heightOf(name) / 2),
  );
  const named = stations.map((station, node) => ({ ...station, label: sites[node].name }));
  const layer = [
    ...pathLayer(sheet.rooms, origin, { stroke: COLOURS[0], strokeWidth: 1.2 }),
    ...pathLayer(sheet.lines, origin, { stroke: INK }),
    ...pathLayer(sheet.solids, origin, { filled: true, fill: INK }),
    ...pathLayer(sheet.servers, origin, { fill: PALE_BLUE, stroke: COLOURS[0], strokeWidth: 1.2 }),
    textLayer(STATIONS, named, names, origin),
    textLayer(ROUTES, routes, places, origin),
    textLayer(NOTES, sheet.notes, sheet.notes, origin),
  ];
  return { width: full, height: Math.ceil(size.height), layer };
}

/** The plan that `view` draws, if it is a network's diagram within the spec `root`. */
export function planOf(view: Spec, root: Spec): Plan | undefined {
  const [stations, routes] = [STATIONS, ROUTES].map((style) =>
    inlineRows(children(view).find((child) => hasStyle(child, style))?.data, root),
  );
  return stations && routes && ({ stations, routes } as Plan);
}
