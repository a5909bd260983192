import type { Row, Spec } from "../spec.js";
import type { Axis } from "./axis.js";
import type { Key } from "./key.js";
import type { AnyOptions } from "./options.js";

export type Channel = "x" | "y";

/** What the parts of one chart have in common, and so is settled before any is drawn. */
export interface Canvas {
  x: Axis;
  y: Axis;
  key: Key;
  /** The transforms that keep only those rows of `part` that the slider selects. */
  select(part: Part): Spec[];
  /** An expression for the centre of a row's mark, and the width that the mark may fill. */
  slot(part: Part, channel: Channel): { centre: string; width: number };
}

/** One call of a chart function: its rows, and how to draw them on shared axes. */
export interface Part {
  kind: "line" | "point" | "bar" | "violin" | "cell";
  options: AnyOptions;
  rows: Row[];
  /** The values that each axis must reach. */
  reach: Record<Channel, unknown[]>;
  /** The axis on which bars or violins stand side by side. */
  base?: Channel;
  draw(canvas: Canvas): Spec[];
}

/** A Vega expression for a row's value in one column. */
export function column(field: string): string {
  return `datum[${JSON.stringify(field)}]`;
}

/** Transforms that compute each named expression. */
export function calculate(expressions: Record<string, string>): Spec[] {
  return Object.entries(expressions).map(([as, calculate]) => ({ calculate, as }));
}

/** A position channel that reads a computed column. */
export function at(field: string): Spec {
  return { field, type: "quantitative" };
}

/** The first value that any of the parts gives for an option. */
export function firstOption<Name extends keyof AnyOptions>(
  parts: readonly Part[],
  name: Name,
): AnyOptions[Name] | undefined {
  return parts.find(({ options }) => options[name] !== undefined)?.options[name];
}

/** A tooltip that lists a row's values under the titles that the reader sees. */
export function tooltip({ options }: Part, canvas: Canvas): Spec {
  const { x, y, series, seriesTitle, value, valueTitle } = options;
  const lines = new Map([
    [canvas.x.title || x, x],
    [canvas.y.title || y, y],
  ]);
  if (value !== undefined) lines.set(valueTitle ?? value, value);
  else if (series !== undefined) lines.set(seriesTitle ?? series, series);
  const pairs = [...lines].map(([title, field]) => `${JSON.stringify(title)}: ${column(field)}`);
  return { expr: `{${pairs.join(", ")}}` };
}
