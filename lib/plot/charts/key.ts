import { quote } from "../../numerics/checks.js";
import { valueText } from "../number-text.js";
import { distinct } from "../rows.js";
import { DRAWING } from "../spec.js";
import type { Spec } from "../spec.js";
import { COLOURS, DASHES, INK, MARKERS, MUTED } from "../theme.js";
import { column, firstOption } from "./part.js";
import type { Part } from "./part.js";

/** The style of the unseen mark that carries a legend. */
export const KEY = "queuebook-key";
const MOST_SERIES = 24;

/** How the series of a chart are told apart. Rows name their series in the column `__entry`. */
export interface Key {
  colour(part: Part): Spec;
  dash(part: Part): Spec;
  marker(part: Part): Spec;
  /** The layers that draw the legends for these parts. */
  legends(parts: Part[]): Spec[];
}

function seriesValues({ rows, options: { series, label } }: Part): unknown[] {
  return series === undefined ? [label ?? ""] : distinct(rows.map((row) => row[series]));
}

/** The names of a part's series. A part with neither series nor label has the one name "". */
export function entriesOf(part: Part): string[] {
  return seriesValues(part).map(String);
}

/** An expression for the name of a row's series. */
export function entryExpression({ options: { series, label } }: Part): string {
  return series === undefined ? JSON.stringify(label ?? "") : `'' + ${column(series)}`;
}

const isLine = (part: Part): boolean => part.kind === "line";
const isMarked = (part: Part): boolean => part.kind === "point" || part.options.points === true;
const isBlock = (part: Part): boolean => !isLine(part) && part.kind !== "point";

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

/** Gives each series a colour, and a dash or a marker, that it keeps in all of `parts`. */
export function buildKey(parts: Part[]): Key {
  const namesIn = (some: Part[]): string[] => distinct(some.flatMap(entriesOf)).filter(Boolean);
  const names = namesIn(parts);
  if (names.length > MOST_SERIES) {
    throw new RangeError(
      `The column ${quote(firstOption(parts, "series"))} makes ${names.length} series; at most ` +
        `${MOST_SERIES} can be told apart. Use a slider, a heat map, or lineChart's group option.`,
    );
  }
  const pick = <Style>(styles: Style[], index: number): Style =>
    styles[Math.max(0, index) % styles.length];
  // Blue and green are lost against a heat map's own colours.
  const overHeat = parts.some(({ kind, options }) => kind === "cell" && !options.series);
  const palette = overHeat ? [COLOURS[3], COLOURS[4], COLOURS[1]] : COLOURS;
  const barNames = namesIn(parts.filter(({ kind }) => kind === "bar"));
  const onBars = (part: Part): boolean =>
    part.kind === "point" && entriesOf(part).every((name) => barNames.includes(name));
  const colourOf = (name: string): string =>
    name === "" && names.length > 0 && !overHeat ? INK : pick(palette, names.indexOf(name));
  const markedNames = namesIn(parts.filter(isMarked));
  const dashedNames = namesIn(parts.filter((part) => isLine(part) && !isMarked(part)));
  // When two labelled charts draw the same series, colour names the series and dash or marker the chart.
  const rank = (part: Part, alike: (part: Part) => boolean): number | undefined => {
    const rivals = parts.filter(
      (other) => alike(other) && other.options.series && other.options.label,
    );
    const labels = distinct(rivals.map(({ options }) => options.label));
    return labels.length > 1 && rivals.includes(part)
      ? labels.indexOf(part.options.label)
      : undefined;
  };
  const dashOf = (part: Part, name: string): number[] =>
    pick(DASHES, rank(part, isLine) ?? (isMarked(part) ? 0 : dashedNames.indexOf(name)));
  const markerOf = (part: Part, name: string): string =>
    pick(MARKERS, rank(part, isMarked) ?? markedNames.indexOf(name));
  const symbolOf = (users: Part[], name: string): string => {
    if (users.some(isBlock)) return "M-1.6,-1.6H1.6V1.6H-1.6Z";
    const [line, marked] = [users.find(isLine), users.find(isMarked)];
    return (line ? dashedPath(dashOf(line, name)) : "") + (marked ? markerOf(marked, name) : "");
  };
  const channel = (part: Part, styleOf: (name: string) => unknown): Spec => {
    const domain = entriesOf(part);
    if (domain.length === 1) return { value: styleOf(domain[0]) };
    return {
      field: "__entry",
      type: "nominal",
      scale: { domain, range: domain.map(styleOf) },
      legend: null,
    };
  };
  const legends = (shown: Part[]): Spec[] => {
    const withSeries = shown.filter(({ options }) => options.series !== undefined);
    const entriesFor = (some: Part[]): Entry[] =>
      distinct(some.flatMap(seriesValues))
        .filter((value) => value !== "")
        .map((value) => {
          const users = some.filter((part) => entriesOf(part).includes(String(value)));
          return {
            label: valueText(value),
            colour: colourOf(String(value)),
            symbol: symbolOf(users, String(value)),
          };
        });
    const series = entriesFor(withSeries);
    const whole = [
      ...distinct(withSeries.flatMap(({ options }) => options.label ?? [])).map((label) => {
        const users = withSeries.filter(({ options }) => options.label === label);
        return { label, colour: MUTED, symbol: symbolOf(users, "") };
      }),
      ...entriesFor(shown.filter((part) => !withSeries.includes(part))),
    ];
    // Words explain themselves, but bare numbers need a title.
    const numbered = withSeries.find((part) => typeof seriesValues(part)[0] === "number");
    const title = firstOption(shown, "seriesTitle") ?? numbered?.options.series;
    const wide = shown.some(isLine);
    const groups = title ? [series, whole] : [[...series, ...whole]];
    return groups.flatMap((entries, index) =>
      entries.length > 0 ? [legendLayer(index === 0 ? title : undefined, entries, wide)] : [],
    );
  };
  return {
    colour: (part) => (onBars(part) ? { value: INK } : channel(part, colourOf)),
    dash: (part) => channel(part, (name) => dashOf(part, name)),
    marker: (part) => channel(part, (name) => markerOf(part, name)),
    legends,
  };
}
