import { quote } from "../../support/checks.js";
import { roundSignificant } from "../../support/rounding.js";
import { numberText } from "../../support/number-text.js";
import { distinct, extent, groupRows } from "../rows.js";
import type { Row, Spec } from "../spec.js";
import { within } from "./axis.js";
import { isText, readChart, valuesOf } from "./input.js";
import { entryExpression } from "./key.js";
import type { AnyOptions } from "./options.js";
import { at, calculate, column, tooltip } from "./part.js";
import type { Canvas, Channel, Part } from "./part.js";
import { logTicks, tickProperties } from "./ticks.js";
import type { Domain } from "./ticks.js";

/** The styles of a heat map's cells, and of cells that stay square at any width. */
export const CELLS = "queuebook-cells";
export const SQUARE = "queuebook-square";

interface Grid {
  centres: number[];
  edges: number[];
}

/** Cells meet halfway between their centres. A matrix's cells are one unit wide, even if sparse. */
function gridOf(rows: Row[], options: AnyOptions, channel: Channel): Grid | undefined {
  if (isText(rows, options[channel])) return undefined;
  const log = options[`${channel}Scale`] === "log";
  const centres = distinct(valuesOf(rows, [options[channel]]) as number[]).sort((a, b) => a - b);
  const bad = centres.find((centre) => !Number.isFinite(centre) || (log && centre <= 0));
  if (bad !== undefined)
    throw new RangeError(`heatMap cannot place a cell at ${options[channel]} = ${bad}.`);
  if (options.matrix && centres.every(Number.isInteger)) {
    return { centres: [], edges: [centres[0] - 0.5, centres[centres.length - 1] + 0.5] };
  }
  const scaled = log ? centres.map(Math.log) : centres;
  const last = scaled.length - 1;
  const [before, after] =
    last === 0 ? [1, 1] : [scaled[1] - scaled[0], scaled[last] - scaled[last - 1]];
  const padded = [scaled[0] - before, ...scaled, scaled[last] + after];
  const edges = padded.slice(1).map((next, index) => (padded[index] + next) / 2);
  return { centres, edges: edges.map((edge) => roundSignificant(log ? Math.exp(edge) : edge, 9)) };
}

function edgeExpressions(
  channel: Channel,
  part: Part,
  canvas: Canvas,
  grid?: Grid,
): Record<string, string> {
  const centre = canvas[channel].position(part.options[channel]);
  const clamp = (edge: string): string => `clamp(${edge}, ${canvas[channel].domain.join(", ")})`;
  const edge = (side: number): string =>
    grid?.centres.length
      ? `${JSON.stringify(grid.edges)}[indexof(${JSON.stringify(grid.centres)}, ${centre}) + ${side}]`
      : `${centre} + ${side - 0.5}`;
  return {
    [`__${channel}`]: centre,
    [`__${channel}0`]: clamp(edge(0)),
    [`__${channel}1`]: clamp(edge(1)),
  };
}

/** The colour channel, and an expression for whether a cell is dark enough to need white text. */
function colouring({ rows, options }: Part, field: string): { color: Spec; dark: string } {
  const log = options.valueScale === "log";
  const values = (valuesOf(rows, [field]) as number[]).filter(
    (value) => Number.isFinite(value) && (!log || value > 0),
  );
  if (values.length === 0)
    throw new RangeError(`heatMap has no value of ${field} that it can colour.`);
  const [low, high] = (options.valueDomain ?? extent(values)) as Domain;
  const size = Math.max(-low, high);
  const signed = low < 0 && high > 0;
  const scale = {
    domain: [low, high],
    clamp: true,
    nice: false,
    ...(log && { type: "log" }),
    ...(signed ? { scheme: "blueorange", domainMid: 0 } : { scheme: "viridis" }),
  };
  const legend = {
    title: options.valueTitle ?? field,
    titleOrient: "right",
    gradientThickness: 10,
    offset: 10,
    ...(log && low < high ? tickProperties(logTicks([low, high])) : { tickCount: 5 }),
    ...(!log && (size >= 1e7 || size < 1e-4) && { format: "~e" }),
  };
  const middle = log ? Math.sqrt(low) * Math.sqrt(high) : (low + high) / 2;
  const dark = signed
    ? `datum.__value < ${0.6 * low} || datum.__value > ${0.6 * high}`
    : `datum.__value < ${middle}`;
  return { color: { ...at("__value"), scale, legend }, dark };
}

function draw(part: Part, canvas: Canvas, grids: Record<Channel, Grid | undefined>): Spec[] {
  const { value = "", series, matrix, labels, valueScale } = part.options;
  const { color, dark } =
    series === undefined
      ? colouring(part, value)
      : { color: canvas.key.colour(part), dark: "false" };
  const transform = [
    ...canvas.select(part),
    { filter: valueScale === "log" ? `${column(value)} > 0` : `isValid(${column(value)})` },
    ...calculate({
      ...(series === undefined
        ? { __value: `clamp(${column(value)}, -MAX_VALUE, MAX_VALUE)` }
        : { __entry: entryExpression(part) }),
      ...edgeExpressions("x", part, canvas, grids.x),
      ...edgeExpressions("y", part, canvas, grids.y),
    }),
    { filter: "datum.__x0 < datum.__x1 && datum.__y0 < datum.__y1" },
  ];
  // Neighbours overlap slightly, or a pale seam would show between them.
  const downwards = matrix || canvas.y.categories !== undefined;
  const seams = labels
    ? { stroke: "white", strokeWidth: 0.5 }
    : { x2Offset: 0.7, y2Offset: downwards ? 0.7 : -0.7 };
  const pale = series !== undefined && labels && { fillOpacity: 0.6 };
  const layer: Spec[] = [
    {
      mark: {
        type: "rect",
        style: matrix ? [CELLS, SQUARE] : CELLS,
        ...seams,
        ...pale,
        tooltip: tooltip(part, canvas),
      },
      encoding: {
        x: at("__x0"),
        x2: { field: "__x1" },
        y: at("__y0"),
        y2: { field: "__y1" },
        color,
      },
    },
  ];
  if (labels) {
    layer.push({
      transform: [
        { filter: `${within(canvas.x, "datum.__x")} && ${within(canvas.y, "datum.__y")}` },
      ],
      mark: { type: "text", color: { expr: `${dark} ? 'white' : 'black'` } },
      encoding: { x: at("__x"), y: at("__y"), text: { field: "__label", type: "nominal" } },
    });
  }
  return [{ data: { values: part.rows }, transform, layer }];
}

/** The part for a heat map. */
export function cellPart(data: unknown, given: AnyOptions): Part {
  const extra = ["value", "valueTitle", "valueScale", "valueDomain", "matrix", "labels"];
  const { x, y, value = "", labels, slider } = given ?? {};
  const rows = readChart("heatMap", data, given, extra).filter((row) => row[value] !== null);
  if (rows.length === 0)
    throw new RangeError(`heatMap has no cell to draw: every ${value} is null.`);
  const options = isText(rows, value)
    ? { ...given, series: value, seriesTitle: given.valueTitle }
    : given;
  const hidden = groupRows(rows, [slider?.field, x, y]).find((group) => group.length > 1);
  if (hidden) {
    throw new RangeError(
      `heatMap has ${hidden.length} rows for the cell at ${x} = ${quote(hidden[0][x])}, ${y} = ${quote(hidden[0][y])}; it needs one.`,
    );
  }
  if (labels) {
    for (const row of rows) {
      const label = row[labels === true ? value : labels] ?? "";
      row.__label = typeof label === "number" ? numberText(label, 3) : String(label);
    }
  }
  const grids = { x: gridOf(rows, options, "x"), y: gridOf(rows, options, "y") };
  const reach = {
    x: grids.x?.edges ?? valuesOf(rows, [x]),
    y: grids.y?.edges ?? valuesOf(rows, [y]),
  };
  const part: Part = {
    kind: "cell",
    options,
    rows,
    reach,
    draw: (canvas) => draw(part, canvas, grids),
  };
  return part;
}
