import { quote } from "../../support/checks.js";
import { distinct } from "../rows.js";
import type { Spec } from "../spec.js";
import { COLOURS, DASHES, INK, MARKERS } from "../theme.js";
import { column, firstOption } from "./part.js";
import type { Part } from "./part.js";

const MOST_SERIES = 24;

/** How the series of a chart are told apart. Rows name their series in the column `__entry`. */
export interface Key {
  /** The encoding channels for a part. */
  colour(part: Part): Spec;
  dash(part: Part): Spec;
  marker(part: Part): Spec;
  /** The same styles, for one series. */
  colourOf(name: string): string;
  dashOf(part: Part, name: string): number[];
  markerOf(part: Part, name: string): string;
}

export function seriesValues({ rows, options: { series, label } }: Part): unknown[] {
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

export const isLine = (part: Part): boolean => part.kind === "line";
export const isMarked = (part: Part): boolean =>
  part.kind === "point" || part.options.points === true;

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
  return {
    colour: (part) => (onBars(part) ? { value: INK } : channel(part, colourOf)),
    dash: (part) => channel(part, (name) => dashOf(part, name)),
    marker: (part) => channel(part, (name) => markerOf(part, name)),
    colourOf,
    dashOf,
    markerOf,
  };
}
