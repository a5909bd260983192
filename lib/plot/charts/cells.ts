import { extent, pairs } from "d3-array";
import { quote } from "../../support/checks.js";
import { numberText } from "../../support/number-text.js";
import { roundSignificant } from "../../support/rounding.js";
import { datum, isNumber } from "../plots.js";
import type { Channel } from "../plots.js";
import { distinct, groupRows } from "../rows.js";
import type { Row, Spec } from "../spec.js";
import { WIDTH } from "../theme.js";
import { colour, field, plot, position, stated } from "./encoding.js";
import { isText, valuesOf } from "./input.js";
import type { AnyOptions } from "./options.js";

/** The styles of a heat map's cells, and of cells that stay square at any width. */
export const CELLS = "queuebook-cells";
export const SQUARE = "queuebook-square";

interface Grid {
  /** How many cells the axis has room for. */
  count: number;
  transform: Spec[];
  encoding: Spec;
}

/** Cells meet halfway between their centres. A matrix's cells are one unit wide, even if sparse. */
function gridOf(rows: Row[], options: AnyOptions, channel: Channel): Grid {
  const column = options[channel];
  const values = distinct(valuesOf(rows, [column]));
  if (isText(rows, column)) return { count: values.length, transform: [], encoding: {} };
  const log = options[`${channel}Scale`] === "log";
  const centres = (values as number[]).sort((a, b) => a - b);
  const bad = centres.find((centre) => !Number.isFinite(centre) || (log && centre <= 0));
  if (bad !== undefined) throw new RangeError(`heatMap cannot place a cell at ${column} = ${bad}.`);
  const scaled = log ? centres.map(Math.log) : centres;
  const whole = options.matrix && centres.every(Number.isInteger);
  const steps =
    whole || scaled.length === 1 ? [1] : pairs(scaled, (a, b) => roundSignificant(b - a, 9));
  const padded = [
    scaled[0] - steps[0],
    ...scaled,
    scaled[scaled.length - 1] + steps[steps.length - 1],
  ];
  const edges = pairs(padded, (a, b) =>
    roundSignificant(log ? Math.exp((a + b) / 2) : (a + b) / 2, 9),
  );
  const edge = (side: number): string =>
    !log && distinct(steps).length === 1
      ? `${datum(column)} ${side ? "+" : "-"} ${steps[0] / 2}`
      : `${JSON.stringify(edges)}[indexof(${JSON.stringify(centres)}, ${datum(column)}) + ${side}]`;
  const names = [`${channel}_from`, `${channel}_to`];
  const [low, high] = options[`${channel}Domain`] ?? [edges[0], edges[edges.length - 1]];
  return {
    count: whole ? high - low : centres.length,
    transform: names.map((as, side) => ({ calculate: edge(side), as })),
    encoding: { [channel]: field(names[0]), [`${channel}2`]: field(names[1]) },
  };
}

/** The colour channel, and an expression for whether a cell is dark enough to need white text. */
function ramp(
  rows: Row[],
  options: AnyOptions,
  column: string,
): { color: Spec; dark: string; transform: Spec[] } {
  const log = options.valueScale === "log";
  const all = valuesOf(rows, [column]) as number[];
  const values = all.filter((value) => isNumber(value) && (!log || value > 0));
  if (values.length === 0)
    throw new RangeError(`heatMap has no value of ${column} that it can colour.`);
  const [low, high] = options.valueDomain ?? (extent(values) as number[]);
  const signed = low < 0 && high > 0;
  const scale = {
    ...(log && { type: "log" }),
    domain: [low, high],
    clamp: true,
    ...(signed ? { scheme: "blueorange", domainMid: 0 } : { scheme: "viridis" }),
  };
  const legend = { titleOrient: "right", gradientThickness: 10, offset: 10, tickCount: 5 };
  const middle = log ? Math.sqrt(low) * Math.sqrt(high) : (low + high) / 2;
  const below = (limit: number): string => `${datum(column)} < ${roundSignificant(limit, 6)}`;
  const transform = [
    ...(log && all.some((value) => value <= 0) ? [{ filter: `${datum(column)} > 0` }] : []),
    ...(all.every(isNumber)
      ? []
      : [{ calculate: `clamp(${datum(column)}, -MAX_VALUE, MAX_VALUE)`, as: column }]),
  ];
  const title = (options.valueTitle ?? column) || null;
  return {
    color: { ...field(column), type: "quantitative", title, scale, legend },
    dark: signed ? `${below(0.6 * low)} || !(${below(0.6 * high)})` : below(middle),
    transform,
  };
}

/** A coloured cell for each row. */
export function cells(given: Row[], options: AnyOptions): Spec {
  const { x, y, value = "", valueTitle, labels, matrix, slider } = options;
  const rows = given.filter((row) => row[value] !== null);
  if (rows.length === 0)
    throw new RangeError(`heatMap has no cell to draw: every ${value} is null.`);
  const hidden = groupRows(rows, [slider?.field, x, y]).find((group) => group.length > 1);
  if (hidden) {
    throw new RangeError(
      `heatMap has ${hidden.length} rows for the cell at ${x} = ${quote(hidden[0][x])}, ${y} = ${quote(hidden[0][y])}; it needs one.`,
    );
  }
  const kinds = isText(rows, value);
  const byKind = { ...options, series: value, seriesTitle: valueTitle };
  const { color, dark, transform } = kinds
    ? { color: colour(rows, byKind, { symbolType: "square" }), dark: "false", transform: [] }
    : ramp(rows, options, value);
  const [across, down] = [gridOf(rows, options, "x"), gridOf(rows, options, "y")];
  // Neighbours overlap slightly, or a pale seam would show between them.
  const seams = labels
    ? { stroke: "white", strokeWidth: 0.5, ...(kinds && { fillOpacity: 0.6 }) }
    : { x2Offset: 0.7, y2Offset: matrix || isText(rows, y) ? 0.7 : -0.7 };
  const tooltip = distinct([x, y, value]).map(field);
  const marks: Spec[] = [
    {
      mark: { type: "rect", style: matrix ? [CELLS, SQUARE] : CELLS, ...seams },
      encoding: { ...across.encoding, ...down.encoding, tooltip },
    },
  ];
  if (labels) {
    for (const row of rows) {
      const label = row[labels === true ? value : labels] ?? "";
      row.__label = typeof label === "number" ? numberText(label, 3) : String(label);
    }
    const ink = { condition: { test: dark, value: "white" }, value: "black" };
    marks.push({ mark: "text", encoding: { text: field("__label"), color: ink } });
  }
  const encoding = {
    x: position("x", rows, options, { role: "cell" }),
    y: position("y", rows, options, { role: "cell" }),
    color,
  };
  const side = options.height
    ? options.height / down.count
    : Math.min(48, WIDTH / across.count, 380 / down.count);
  const size = { width: Math.round(side * across.count), height: Math.round(side * down.count) };
  const steps = [...transform, ...across.transform, ...down.transform];
  return stated({ ...(matrix && size), ...plot(rows, steps, encoding, marks) });
}
