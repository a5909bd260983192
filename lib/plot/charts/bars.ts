import { quote } from "../../support/checks.js";
import { roundSignificant } from "../../support/rounding.js";
import { groupRows } from "../rows.js";
import type { Row, Spec } from "../spec.js";
import { INK } from "../theme.js";
import { shifted, within } from "./axis.js";
import { isText, readChart, valuesOf } from "./input.js";
import { entryExpression } from "./key.js";
import { errorBarLayers, infinityLayers, SERIES_OPTIONS } from "./lines.js";
import type { AnyOptions } from "./options.js";
import { at, calculate, column, tooltip } from "./part.js";
import type { Canvas, Channel, Part } from "./part.js";

/** Gives each row of a pile the columns `__start` and `__end`. Negative values pile downwards. */
function stack(pile: Row[], field: string): void {
  const tops = [0, 0];
  for (const row of pile) {
    const value = (row[field] ?? 0) as number;
    const side = value < 0 ? 1 : 0;
    row.__start = tops[side];
    row.__end = tops[side] = roundSignificant(tops[side] + value);
  }
}

function draw(part: Part, canvas: Canvas, base: Channel, along: Channel): Spec[] {
  const { stacked, [along]: field } = part.options;
  const axis = canvas[along];
  const { centre, width } = canvas.slot(part, base);
  const middle = `datum.__${base}`;
  const bar = {
    transform: [
      { filter: `${within(canvas[base], middle)} && isFinite(${column(field)})` },
      ...calculate({
        __near: shifted(canvas[base], middle, -0.47 * width),
        __far: shifted(canvas[base], middle, 0.47 * width),
        __foot: stacked ? axis.clamped("__start") : `clamp(0, ${axis.domain.join(", ")})`,
        __head: axis.clamped(stacked ? "__end" : field),
      }),
    ],
    mark: { type: "rect", tooltip: tooltip(part, canvas) },
    encoding: {
      [base]: at("__near"),
      [`${base}2`]: { field: "__far" },
      [along]: at("__head"),
      [`${along}2`]: { field: "__foot" },
      color: canvas.key.colour(part),
    },
  };
  return [
    {
      data: { values: part.rows },
      transform: [
        ...canvas.select(part),
        ...calculate({ __entry: entryExpression(part), [`__${base}`]: centre }),
      ],
      layer: [
        bar,
        ...errorBarLayers(part, canvas, along, { value: INK }),
        ...infinityLayers(part, canvas, along),
      ],
    },
  ];
}

/** The part for a bar chart. Its bars lie flat when y holds the categories. */
export function barPart(data: unknown, options: AnyOptions): Part {
  const rows = readChart("barChart", data, options, [...SERIES_OPTIONS, "errorBars", "stacked"]);
  const [base, along]: Channel[] = isText(rows, options.y) ? ["y", "x"] : ["x", "y"];
  if (isText(rows, options[along])) {
    throw new TypeError(
      `barChart needs numbers in x or y, but ${options.x} and ${options.y} both hold text.`,
    );
  }
  if (options.stacked && options.errorBars)
    throw new TypeError("Stacked bars cannot have errorBars.");
  const place = [options.slider?.field, options[base]];
  const hidden = groupRows(rows, [...place, options.series]).find((group) => group.length > 1);
  if (hidden) {
    throw new RangeError(
      `barChart has ${hidden.length} rows for the bar at ${options[base]} = ${quote(hidden[0][options[base]])}; ` +
        "sum them, or name the column that tells them apart as series.",
    );
  }
  if (options.stacked) for (const pile of groupRows(rows, place)) stack(pile, options[along]);
  const lengths = valuesOf(
    rows,
    options.stacked ? ["__end"] : [options[along], ...(options.errorBars ?? [])],
  );
  const places = valuesOf(rows, [options[base]]);
  const reach = base === "x" ? { x: places, y: lengths } : { x: lengths, y: places };
  const part: Part = {
    kind: "bar",
    options,
    rows,
    reach,
    base,
    draw: (canvas) => draw(part, canvas, base, along),
  };
  return part;
}
