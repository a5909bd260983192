/**
 * One key for layered plots. Vega-Lite merges the legends of one mark, but cannot show a line for
 * one entry and a marker for the next. So where plots differ, an empty mark carries their legend.
 */
import { quote } from "../../support/checks.js";
import { LimitError } from "../../support/limit-error.js";
import {
  columnOf,
  encodingOf,
  isCategory,
  labelOf,
  markOf,
  nameOf,
  objectIn,
  valuesOn,
} from "../plots.js";
import type { Plot } from "../plots.js";
import { distinct } from "../rows.js";
import { DRAWING, hasStyle } from "../spec.js";
import type { Spec } from "../spec.js";
import { COLOURS, DASHES, INK, MARKERS } from "../theme.js";
import { CELLS } from "./cells.js";

/** The style of the unseen mark that carries a legend. */
export const KEY = "queuebook-key";
const MOST_SERIES = 24;
/** One unit of a symbol's path, in pixels. */
const SYMBOL_UNIT = 2.6;

/** What the key needs to know of a plot. */
interface Keyed {
  plot: Plot;
  color: Spec;
  values: unknown[];
  names: string[];
  label?: string;
  line?: Spec;
  point?: Spec;
}

function keyed(plot: Plot): Keyed[] {
  const color = plot.encoding.color ?? {};
  const values = valuesOn(plot, "color");
  const ours = color.field === undefined || (isCategory(color) && !objectIn(color.scale).scheme);
  if (values.length === 0 || !ours || color.condition || color.scale === null) return [];
  const find = (type: string): Spec | undefined =>
    plot.marks.find((view) => markOf(view).type === type && !hasStyle(view, DRAWING));
  return [
    {
      plot,
      color,
      values,
      names: values.map(nameOf),
      label: labelOf(plot),
      line: find("line"),
      point: find("point"),
    },
  ];
}

const pick = <Style>(styles: Style[], index: number): Style =>
  styles[Math.max(0, index) % styles.length];
const namesIn = (some: Keyed[]): string[] => distinct(some.flatMap(({ names }) => names));

/** Vega would dash a marker's outline along with the line, so the dashes are cut into the path. */
function dashedPath(dash: number[]): string {
  const unit = (pixels: number): string => (pixels / SYMBOL_UNIT).toFixed(2);
  let path = "";
  for (let [from, index] = [-12, 0]; from < 12; index += 2) {
    const to = Math.min(12, from + (dash[index % dash.length] || 24));
    path += `M${unit(from)},0H${unit(to)}`;
    from = to + (dash[(index + 1) % dash.length] ?? 0);
  }
  return path;
}

/** Each series keeps any colour that its plot states and that no other series has. */
function coloursOf(all: Keyed[], palette: string[]): Map<string, string> {
  const colours = new Map<string, string>();
  const isFree = (colour: string): boolean => ![...colours.values()].includes(colour);
  for (const { color, names } of all) {
    const { domain, range } = objectIn(color.scale);
    if (!Array.isArray(range)) continue;
    for (const [index, name] of (Array.isArray(domain) ? domain.map(nameOf) : names).entries()) {
      const colour = pick(range as string[], index);
      if (!colours.has(name) && isFree(colour)) colours.set(name, colour);
    }
  }
  for (const [index, name] of namesIn(all).entries())
    if (!colours.has(name)) colours.set(name, palette.find(isFree) ?? pick(palette, index));
  return colours;
}

/** The grey of a label's entry, as it looks on white at this opacity. */
const greyOf = (opacity: number): string =>
  `#${Math.round(255 - 153 * opacity)
    .toString(16)
    .repeat(3)}`;

interface Entry {
  name: string;
  colour: string;
  symbol: string;
}

function legendLayer(title: unknown, entries: Entry[], wide: boolean): Spec {
  const channel = (range: string[]): Spec => ({
    field: "entry",
    type: "nominal",
    scale: { domain: entries.map(({ name }) => name), range },
  });
  const colours = entries.map(({ colour }) => colour);
  const legend = {
    title: title ?? null,
    orient: "top",
    // Vega makes room for a square symbol, and a line is longer on both sides.
    ...(wide && { symbolOffset: 8, labelOffset: 12 }),
    symbolSize: Number((4 * SYMBOL_UNIT ** 2).toFixed(2)),
    symbolStrokeWidth: 1.6,
  };
  return {
    data: { values: [] },
    mark: { type: "point", style: [DRAWING, KEY], opacity: 1 },
    encoding: {
      fill: { ...channel(colours), legend },
      stroke: channel([...colours]),
      shape: channel(entries.map(({ symbol }) => symbol)),
    },
  };
}

/** Gives each series a colour, and a dash or a marker, in all the plots. Returns their legends. */
function restyle(all: Keyed[], palette: string[]): Spec[] {
  const colours = coloursOf(all, palette);
  const colourOf = (name: string): string => colours.get(name) ?? INK;
  // When two labelled plots draw the same series, colour names the series and dash or marker the plot.
  const rank = (one: Keyed, mark: "line" | "point"): number | undefined => {
    const labels = distinct(all.flatMap((other) => (other[mark] && other.label) || []));
    return labels.length > 1 && one.label ? labels.indexOf(one.label) : undefined;
  };
  const dashed = namesIn(all.filter(({ line, point }) => line && !point));
  const marked = namesIn(all.filter(({ point }) => point));
  const dashOf = (one: Keyed, name: string): number[] =>
    (markOf(one.line ?? {}).strokeDash as number[] | undefined) ??
    pick(DASHES, rank(one, "line") ?? (one.point ? 0 : dashed.indexOf(name)));
  const markerOf = (one: Keyed, name: string): string =>
    pick(MARKERS, rank(one, "point") ?? marked.indexOf(name));
  const solid = all.filter(({ line, point }) => !line && !point);
  const blocks = namesIn(solid);
  // Bars have neither dash nor marker, so those of a later label are paler.
  const solidLabels = distinct(solid.flatMap(({ label }) => label ?? []));
  const strengthOf = (label = ""): number => 0.5 ** Math.max(0, solidLabels.indexOf(label));
  for (const { plot, label } of solid.filter((one) => strengthOf(one.label) < 1))
    plot.marks[0].mark = { ...markOf(plot.marks[0]), fillOpacity: strengthOf(label) };

  for (const one of all) {
    const { color, values, names, line, point } = one;
    const style = (
      view: Spec | undefined,
      channel: string,
      of: (name: string) => unknown,
    ): void => {
      if (!view || markOf(view)[channel] !== undefined) return;
      const { field = color.field } = encodingOf(view)[channel] ?? {};
      if (field !== color.field) return;
      const range = structuredClone(names.map(of));
      const same = distinct(range.map(String)).length === 1;
      const scale = { domain: [...values], range };
      view.encoding = Object.assign(encodingOf(view), {
        [channel]: same ? { value: range[0] } : { field, type: "nominal", scale, legend: null },
      });
    };
    style(line, "strokeDash", (name) => dashOf(one, name));
    style(point, "shape", (name) => markerOf(one, name));
    // A point would be lost against a bar of its own colour.
    const onBars = !line && point && names.every((name) => blocks.includes(name));
    const range = names.map((name) => (onBars ? INK : colourOf(name)));
    delete color.sort;
    Object.assign(color, { scale: { domain: [...values], range }, legend: null });
  }

  /** One symbol for all the ways in which `users` draw a series: a block, or a line and a marker. */
  const symbolOf = (users: Keyed[], name: string): string => {
    if (users.some(({ line, point }) => !line && !point)) return "M-1.6,-1.6H1.6V1.6H-1.6Z";
    const [line, point] = [users.find((one) => one.line), users.find((one) => one.point)];
    return (line ? dashedPath(dashOf(line, name)) : "") + (point ? markerOf(point, name) : "");
  };
  const entriesOf = (some: Keyed[]): Entry[] =>
    namesIn(some).map((name) => {
      const users = some.filter(({ names }) => names.includes(name));
      return { name, colour: colourOf(name), symbol: symbolOf(users, name) };
    });
  const withSeries = all.filter(({ color }) => color.field !== undefined);
  // A labelled plot of several series has no one colour, so its entry is grey.
  const labels = distinct(withSeries.flatMap(({ label }) => label ?? []))
    .map((name) => ({
      name,
      colour: greyOf(strengthOf(name)),
      symbol: symbolOf(
        withSeries.filter(({ label }) => label === name),
        "",
      ),
    }))
    .concat(entriesOf(all.filter((one) => !withSeries.includes(one))));
  const series = entriesOf(withSeries);
  const titled = all.map(({ color }) => color).filter(({ title }) => title);
  const { title } = titled.find((color) => color.title !== columnOf(color)) ?? titled[0] ?? {};
  const groups = title && series.length > 0 ? [series, labels] : [[...series, ...labels]];
  const wide = all.some(({ line }) => line);
  return groups
    .map((entries) =>
      entries.filter(
        ({ name }, index) => entries.findIndex((other) => other.name === name) === index,
      ),
    )
    .filter((entries) => entries.length > 0)
    .map((entries, index) => legendLayer(index === 0 ? title : undefined, entries, wide));
}

/** Tells the series of the plots apart. Returns the layers for their legends, if their own will not do. */
export function shareKey(plots: Plot[], hadKey: boolean): Spec[] {
  // A plot that hides its own legend is left out of the key as well.
  const all = plots.flatMap(keyed).filter(({ color }) => hadKey || color.legend !== null);
  const count = namesIn(all).length;
  if (count > MOST_SERIES) {
    throw new LimitError(
      `The column ${quote(all.map(({ color }) => columnOf(color)).find(Boolean))} makes ${count} series; at most ` +
        `${MOST_SERIES} can be told apart. Use a slider, a heat map, or lineChart's group option.`,
    );
  }
  // Blue and green are lost against a heat map's own colours.
  const overHeat = plots.some(
    ({ marks, encoding }) =>
      marks.some((view) => hasStyle(view, CELLS)) && !isCategory(encoding.color),
  );
  const palette = overHeat ? [COLOURS[3], COLOURS[4], COLOURS[1]] : COLOURS;
  for (const { encoding, marks } of plots) {
    const painted = marks.some((view) =>
      ["color", "fill", "stroke"].some(
        (name) => name in markOf(view) || encodingOf(view)[name]?.field,
      ),
    );
    if (encoding.color || painted || !(overHeat || count > 0)) continue;
    encoding.color = { value: overHeat ? palette[0] : INK };
  }
  if (all.length === 0) return [];
  const alone = all.length === 1 && all[0].label === undefined && !overHeat && !hadKey;
  return alone ? [] : restyle(all, palette);
}
