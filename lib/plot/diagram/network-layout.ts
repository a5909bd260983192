/**
 * Sets the nodes of a network on a grid. A route to the next column is a straight line, unless it
 * would slope across a track. Any other is a detour: along a lane beside each of its nodes, and a
 * track between two rows. Nothing else stands in a lane or a track, so no route crosses a symbol.
 */
import { max, range, sum } from "d3-array";
import { wrap } from "../text.js";
import { LINE_HEIGHT } from "../theme.js";
import { textBox } from "./labels.js";

/** A node as it is drawn. An arrow that it lacks has the label null. */
export type Station = {
  name: string;
  arrivals: string | null;
  baulking: string | null;
  queue: string;
  server: string;
  exit: string | null;
  count: string;
  /** Up to 3; 4 stands for more. */
  servers: number;
  slots: number;
  closed: boolean;
};

export type Route = { from: number; to: number; label: string };

export interface Plan {
  stations: Station[];
  routes: Route[];
}

export const SLOT = 8;
export const ROOM_HALF = 12;
/** How far an arrow to or from outside rises above a node's line. */
export const STUB = 26;
const LANE = 10;

const widthOf = (text: string | null): number => (text ? 2 * textBox(text).rx : 0);
export const heightOf = (text: string | null): number => (text ? 2 * textBox(text).ry : 0);
const most = <Item>(items: Item[], of: (item: Item) => number): number => max(items, of) ?? 0;

/** The sizes of a node's own symbols and text. */
export interface Parts {
  name: string;
  radius: number;
  /** The heights of the servers' centres, from the node's line. */
  seats: number[];
  /** Whether the server's label fits in its circle. */
  inside: boolean;
  /** What is written under the servers. */
  under: string;
  room: number;
  /** The widths kept for the waiting room and for the servers, labels included. */
  front: number;
  back: number;
  half: number;
}

function partsOf({ name, queue, server, count, servers, slots, closed }: Station): Parts {
  const radius = servers > 1 ? 9 : 14;
  const seats = servers > 3 ? [-21, 21] : range(servers).map((k) => 21 * (k - (servers - 1) / 2));
  const inside = widthOf(server) <= 2 * radius - 7 && heightOf(server) <= LINE_HEIGHT;
  const under = [inside ? "" : server, count, slots === 0 && queue].filter(Boolean).join("\n");
  const room = slots === 0 ? 0 : slots * SLOT + (closed ? 0 : 12);
  const front = room && Math.max(room, widthOf(queue) + 8);
  const back = Math.max(2 * radius + (servers > 1 ? 20 : 6), widthOf(under) + 6);
  const half = Math.max(ROOM_HALF, (seats.at(-1) ?? 0) + radius);
  const lines = name.split("\n").flatMap((line) => wrap(line, front + back + 16));
  return { name: lines.join("\n"), radius, seats, inside, under, room, front, back, half };
}

/** A column for each step from the entrance, breadth first; those past `columns` go underneath. */
function cellsOf({ stations, routes }: Plan, columns: number): { column: number; row: number }[] {
  const found = new Map<number, { depth: number; row: number }>();
  const filled: number[] = [];
  const place = (node: number, depth: number, row: number): void => {
    if (found.has(node)) return;
    found.set(node, { depth, row: Math.max(depth % columns ? row : 0, filled[depth] ?? 0) });
    filled[depth] = (found.get(node)?.row ?? 0) + 1;
  };
  const isFed = (node: number): boolean =>
    routes.some(({ from, to }) => to === node && from !== node);
  const rank = (node: number): number =>
    stations[node].arrivals === null ? 2 : Number(isFed(node));
  for (const start of range(stations.length).sort((a, b) => rank(a) - rank(b))) {
    place(start, 0, 0);
    for (const [node, { depth, row }] of found)
      for (const { from, to } of routes) if (from === node) place(to, depth + 1, row);
  }
  const bands = range(0, filled.length, columns).map((first) =>
    Math.max(...filled.slice(first, first + columns)),
  );
  return stations.map((_, node) => {
    const { depth = 0, row = 0 } = found.get(node) ?? {};
    return { column: depth % columns, row: row + sum(bands.slice(0, Math.floor(depth / columns))) };
  });
}

/** The routes that can be straight lines. Each one that cannot adds a track for the rest to avoid. */
function straightOf(routes: Route[], cells: { column: number; row: number }[]): Route[] {
  const rows = ({ from, to }: Route): number[] => [cells[from].row, cells[to].row];
  let straight = routes.filter(({ from, to }) => cells[to].column === cells[from].column + 1);
  for (;;) {
    const tracked = routes.flatMap((route) =>
      straight.includes(route) ? [] : Math.min(...rows(route)),
    );
    const clear = straight.filter((route) =>
      tracked.every((row) => row < Math.min(...rows(route)) || row >= Math.max(...rows(route))),
    );
    if (clear.length === straight.length) return clear;
    straight = clear;
  }
}

/** A level for each span, the shortest first, so that those that overlap within a group differ. */
function levelsOf(spans: ({ group: number; ends: number[] } | undefined)[]): number[] {
  const levels = spans.map(() => -1);
  const sorted = spans
    .flatMap((span, index) =>
      span
        ? { index, group: span.group, low: Math.min(...span.ends), high: Math.max(...span.ends) }
        : [],
    )
    .sort((a, b) => a.high - a.low - (b.high - b.low));
  for (const { index, group, low, high } of sorted) {
    const met = sorted.filter(
      (other) => other.group === group && other.low <= high && low <= other.high,
    );
    levels[index] = 1 + Math.max(...met.map((other) => levels[other.index]));
  }
  return levels;
}

/** Where a node's line runs, and the places along it from left to right. */
export interface Site extends Parts {
  y: number;
  start: number;
  inLane: number;
  /** Where the waiting room ends and the servers begin. */
  middle: number;
  outLane: number;
  exit: number;
  end: number;
  /** Whether a straight route comes in, or goes out. */
  fed: boolean;
  feeds: boolean;
}

export interface Layout {
  sites: Site[];
  /** The height of each route's track, unless it is straight. */
  tracks: (number | undefined)[];
  width: number;
  height: number;
}

/** The width that an arrow to or from outside needs along a node's line. */
export const slotFor = (label: string | null): number =>
  label === null ? 0 : Math.max(22, widthOf(label) + 10);

/** `slack` lengthens the lines into and out of each node. */
function layOutIn(plan: Plan, columns: number, slack: number): Layout {
  const { stations, routes } = plan;
  const cells = cellsOf(plan, columns);
  const nodes = range(stations.length);
  const parts = stations.map(partsOf);
  const straight = straightOf(routes, cells);
  const detours = routes.filter((route) => !straight.includes(route));
  const rowOver = ({ from, to }: Route): number => Math.min(cells[from].row, cells[to].row);
  const [inLanes, outLanes] = (["to", "from"] as const).map((end) =>
    levelsOf(
      cells.map(({ column, row }, node) => {
        const own = detours
          .filter((route) => route[end] === node)
          .map((route) => rowOver(route) + 0.5);
        return own.length > 0 ? { group: column, ends: [row, ...own] } : undefined;
      }),
    ),
  );
  const levels = levelsOf(
    routes.map((route) =>
      straight.includes(route)
        ? undefined
        : {
            group: rowOver(route),
            ends: [cells[route.from].column + 0.3, cells[route.to].column - 0.3],
          },
    ),
  );
  const sites = parts.map((own, node) => ({
    ...own,
    fed: straight.some(({ to }) => to === node),
    feeds: straight.some(({ from }) => from === node),
  })) as Site[];

  let x = 0;
  for (const column of range(1 + most(cells, (cell) => cell.column))) {
    const here = nodes.filter((node) => cells[node].column === column);
    const widest = (of: (node: number) => number): number => Math.max(0, most(here, of));
    const spill = widest((n) => (widthOf(parts[n].name) - parts[n].front - parts[n].back) / 2 - 6);
    const [ins, outs] = [inLanes, outLanes].map(
      (lanes) => LANE * widest((node) => lanes[node] + 1),
    );
    const start = x;
    const inner =
      slack +
      start +
      widest((n) => slotFor(stations[n].arrivals) + slotFor(stations[n].baulking)) +
      ins;
    const middle = inner + (ins > 0 ? 16 : 8) + spill + widest((node) => parts[node].front);
    const outer = middle + widest((node) => parts[node].back) + spill;
    const end = slack + outer + outs + widest((node) => slotFor(stations[node].exit));
    for (const node of here) {
      const [inLane, outLane] = [inner - LANE * inLanes[node], outer + LANE * (outLanes[node] + 1)];
      Object.assign(sites[node], {
        start,
        inLane,
        middle,
        outLane,
        exit: outer + outs + slack,
        end,
      });
    }
    const leaving = straight.filter(({ from }) => here.includes(from));
    const slopes = leaving.some(({ from, to }) => cells[from].row !== cells[to].row);
    x =
      end +
      (leaving.length > 0 ? most(leaving, ({ label }) => widthOf(label)) + (slopes ? 26 : 12) : 0);
  }

  const tracks: Layout["tracks"] = routes.map(() => undefined);
  let y = 0;
  for (const row of range(1 + most(cells, (cell) => cell.row))) {
    const here = nodes.filter((node) => cells[node].row === row);
    y += most(here, (node) => {
      const [{ arrivals, baulking, exit }, { half, name, fed, feeds }] = [
        stations[node],
        sites[node],
      ];
      const reach = (label: string | null, raised: boolean): number =>
        label === null ? 0 : heightOf(label) + (raised ? STUB : 0) + 4;
      return Math.max(
        half + heightOf(name) + 4,
        LINE_HEIGHT + 4,
        reach(arrivals, fed),
        reach(baulking, true),
        reach(exit, feeds),
      );
    });
    for (const node of here) sites[node].y = y;
    y +=
      4 +
      most(here, (n) =>
        Math.max(
          ROOM_HALF + (parts[n].room && heightOf(stations[n].queue)),
          parts[n].half + heightOf(parts[n].under),
        ),
      );
    const beneath = range(routes.length).filter(
      (k) => levels[k] >= 0 && rowOver(routes[k]) === row,
    );
    for (const level of range(most(beneath, (k) => levels[k] + 1))) {
      const abreast = beneath.filter((k) => levels[k] === level);
      for (const k of abreast) tracks[k] = y + 8;
      y += 10 + most(abreast, (k) => heightOf(routes[k].label));
    }
    y += 10;
  }
  return { sites, tracks, width: x, height: y - 8 };
}

/** The layout with the most columns that fits `width`, or else the narrowest. */
export function layOutNetwork(plan: Plan, width: number): Layout {
  const layouts = range(plan.stations.length, 0, -1).flatMap((columns) =>
    [18, 0].map((slack) => layOutIn(plan, columns, slack)),
  );
  return layouts.find((layout) => layout.width <= width) ?? layouts[layouts.length - 1];
}
