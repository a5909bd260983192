import { quote } from "../../support/checks.js";
import { fieldFor } from "../plots.js";
import { groupRows } from "../rows.js";
import type { Row, Spec } from "../spec.js";
import { INK } from "../theme.js";
import { colour, field, gaps, plot, position, stated } from "./encoding.js";
import { isText } from "./input.js";
import { edge, errorBarLayers, infinityLayers } from "./intervals.js";
import type { AnyOptions } from "./options.js";

/** Bars, which lie flat when y holds the categories. If `dotted`, a point marks each one's end. */
export function bars(rows: Row[], options: AnyOptions, dotted = false): Spec {
  const [base, along] = isText(rows, options.y) ? (["y", "x"] as const) : (["x", "y"] as const);
  const { [base]: place, [along]: length, stacked, errorBars, series, label, slider } = options;
  if (isText(rows, length)) {
    throw new TypeError(
      `barChart needs numbers in x or y, but ${options.x} and ${options.y} both hold text.`,
    );
  }
  if (stacked && errorBars) throw new TypeError("Stacked bars cannot have errorBars.");
  const hidden = groupRows(rows, [slider?.field, place, series]).find((group) => group.length > 1);
  if (hidden) {
    throw new RangeError(
      `barChart has ${hidden.length} rows for the bar at ${place} = ${quote(hidden[0][place])}; ` +
        "sum them, or name the column that tells them apart as series.",
    );
  }
  const log = options[`${along}Scale`] === "log";
  const encoding = {
    [base]: position(base, rows, options, { role: "place" }),
    [along]: {
      ...position(along, rows, options, { role: "length", also: errorBars }),
      ...(log && { stack: null }),
    },
    color: colour(rows, options, { symbolType: "square" }),
  };
  const transform = gaps(rows, options);
  // A log axis has no zero for a bar to start from.
  let span: Spec = { [`${along}2`]: log ? edge(along, 0) : { datum: 0 } };
  if (stacked) {
    const groupby = [place, ...(slider ? [slider.field] : [])].map(fieldFor);
    transform.push({ stack: fieldFor(length), groupby, as: ["bar_start", "bar_end"] });
    // There, each bar runs from the edge, and the shorter ones are drawn over the longer.
    if (log) transform.push({ window: [{ op: "row_number", as: "bar_rank" }] });
    const order = { field: "bar_rank", type: "quantitative", sort: "descending" };
    span = {
      [along]: field("bar_end"),
      ...(log ? { ...span, order } : { [`${along}2`]: field("bar_start") }),
    };
  }
  const mark = stated({
    type: "bar",
    orient: base === "x" ? "vertical" : "horizontal",
    description: series && label,
    tooltip: true,
  });
  return plot(rows, transform, encoding, [
    { mark, encoding: span },
    ...errorBarLayers(rows, options, along, { value: INK }),
    ...(dotted
      ? [{ mark: { type: "circle", size: 20, opacity: 1 }, encoding: { color: { value: INK } } }]
      : []),
    ...infinityLayers(rows, options, along),
  ]);
}
