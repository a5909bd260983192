import { valueText } from "../../support/number-text.js";
import { distinct } from "../rows.js";
import { DRAWING } from "../spec.js";
import type { Spec } from "../spec.js";
import { MUTED } from "../theme.js";
import { entriesOf, isLine, isMarked, seriesValues } from "./key.js";
import type { Key } from "./key.js";
import { firstOption } from "./part.js";
import type { Part } from "./part.js";

/** The style of the unseen mark that carries a legend. */
export const KEY = "queuebook-key";

/**
 * Vega draws one symbol for an entry, and would dash a marker's outline along with the line. So
 * the dashes are cut into the path itself. One unit of the path is `SYMBOL_UNIT` pixels.
 */
const SYMBOL_UNIT = 2.6;
function dashedPath(dash: number[]): string {
  const unit = (pixels: number): string => (pixels / SYMBOL_UNIT).toFixed(2);
  let path = "";
  for (let [from, index] = [-12, 0]; from < 12; index += 2) {
    const to = Math.min(12, from + (dash[index % dash.length] ?? 24));
    path += `M${unit(from)},0H${unit(to)}`;
    from = to + (dash[(index + 1) % dash.length] ?? 0);
  }
  return path;
}

interface Entry {
  label: string;
  colour: string;
  symbol: string;
}

function legendLayer(title: string | undefined, entries: Entry[], wide: boolean): Spec {
  const domain = entries.map((_, index) => index);
  const legend = {
    title: title || null,
    orient: "top",
    direction: "horizontal",
    offset: 8,
    labelExpr: `${JSON.stringify(entries.map(({ label }) => label))}[datum.value]`,
    // Vega makes room for a square symbol, and a line is longer on both sides.
    symbolOffset: wide ? 8 : 0,
    labelOffset: wide ? 12 : 5,
    symbolSize: Number((4 * SYMBOL_UNIT ** 2).toFixed(2)),
    symbolStrokeWidth: 1.6,
    symbolOpacity: 1,
  };
  const channel = (range: string[]): Spec => ({
    field: "__entry",
    type: "nominal",
    scale: { domain, range },
  });
  const colours = channel(entries.map(({ colour }) => colour));
  return {
    data: { values: [] },
    mark: { type: "point", style: [DRAWING, KEY], opacity: 1 },
    encoding: {
      fill: { ...colours, legend },
      stroke: colours,
      shape: channel(entries.map(({ symbol }) => symbol)),
    },
  };
}

/** One symbol for all the ways in which `users` draw a series: a block, or a line and a marker. */
function symbolOf(key: Key, users: Part[], name: string): string {
  if (users.some((part) => !isLine(part) && !isMarked(part))) return "M-1.6,-1.6H1.6V1.6H-1.6Z";
  const [line, marked] = [users.find(isLine), users.find(isMarked)];
  return (
    (line ? dashedPath(key.dashOf(line, name)) : "") + (marked ? key.markerOf(marked, name) : "")
  );
}

function seriesEntries(key: Key, parts: Part[]): Entry[] {
  const values = distinct(parts.flatMap(seriesValues)).filter((value) => value !== "");
  return values.map((value) => {
    const name = String(value);
    const users = parts.filter((part) => entriesOf(part).includes(name));
    return {
      label: valueText(value),
      colour: key.colourOf(name),
      symbol: symbolOf(key, users, name),
    };
  });
}

/** A labelled chart of several series has no one colour, so its entry is grey. */
function labelEntries(key: Key, parts: Part[]): Entry[] {
  return distinct(parts.flatMap(({ options }) => options.label ?? [])).map((label) => {
    const users = parts.filter(({ options }) => options.label === label);
    return { label, colour: MUTED, symbol: symbolOf(key, users, "") };
  });
}

/** The layers that draw the legend for these parts. Labels stand apart from titled series. */
export function legendLayers(key: Key, parts: Part[]): Spec[] {
  const withSeries = parts.filter(({ options }) => options.series !== undefined);
  const single = parts.filter((part) => !withSeries.includes(part));
  const series = seriesEntries(key, withSeries);
  const labels = [...labelEntries(key, withSeries), ...seriesEntries(key, single)];
  // Words explain themselves, but bare numbers need a title.
  const numbered = withSeries.find((part) => typeof seriesValues(part)[0] === "number");
  const title = firstOption(parts, "seriesTitle") ?? numbered?.options.series;
  const groups = title && series.length > 0 ? [series, labels] : [[...series, ...labels]];
  return groups
    .filter((entries) => entries.length > 0)
    .map((entries, index) =>
      legendLayer(index === 0 ? title : undefined, entries, parts.some(isLine)),
    );
}
