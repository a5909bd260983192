/** Reads a Vega-Lite spec back: which tables it plots, and what lies along its axes. */
import { extent, nice, sum } from "d3-array";
import { isRecord } from "../support/checks.js";
import { valueText } from "../support/number-text.js";
import { distinct, groupRows } from "./rows.js";
import { inlineRows } from "./spec-data.js";
import { allViews, children, DRAWING, hasStyle } from "./spec.js";
import type { Row, Spec } from "./spec.js";

export type Channel = "x" | "y";
export type Domain = [number, number];
export const CHANNELS = ["x", "y"] as const;

/** One table with its encoding, which `view` draws with one mark or with layers of them. */
export interface Plot {
  view: Spec;
  encoding: Encoding;
  rows: Row[];
  /** The views within it that have a mark. */
  marks: Spec[];
}

export type Encoding = Record<string, Spec | undefined>;

/** A property that should be an object, or an empty one. */
export const objectIn = (value: unknown): Spec => (isRecord(value) ? value : {});
export const encodingOf = (view: Spec): Encoding => objectIn(view.encoding) as Encoding;
export const stepsOf = (view: Spec): Spec[] => [view.transform].flat().filter(isRecord);
export const markOf = ({ mark }: Spec): Spec => (isRecord(mark) ? mark : { type: mark });
export const isNumber = (value: unknown): value is number => Number.isFinite(value);
export const isCategory = (definition?: Spec): boolean =>
  definition?.type === "nominal" || definition?.type === "ordinal";

/** A column's name as a `field`, in which Vega-Lite would read dots and brackets as a path. */
export const fieldFor = (column: string): string => column.replace(/[.[\]\\'"]/g, "\\$&");
export const columnOf = (definition?: Spec): string | undefined =>
  typeof definition?.field === "string" ? definition.field.replace(/\\(.)/g, "$1") : undefined;

/** A Vega expression for a row's value in one column. */
export const datum = (column: string): string => `datum[${JSON.stringify(column)}]`;

/** A series or a category, for a reader. JSON has no Infinity, so that one is kept as text. */
export const nameOf = (value: unknown): string =>
  valueText(value === "Infinity" || value === "-Infinity" ? Number(value) : value);

/** The plots of results in a view, without its rules, regions and other drawing. */
export function plotsOf(view: Spec, root = view, inherited?: Row[]): Plot[] {
  if (hasStyle(view, DRAWING)) return [];
  const rows = inlineRows(view.data, root) ?? inherited ?? inlineRows(root.data, root) ?? [];
  const encoding = encodingOf(view);
  if (view.mark === undefined && !(encoding.x && encoding.y))
    return children(view).flatMap((child) => plotsOf(child, root, rows));
  return [{ view, encoding, rows, marks: allViews(view).filter(({ mark }) => mark) }];
}

/** The different values that a plot gives to a channel. */
export function valuesOn({ encoding, rows }: Plot, channel: string): unknown[] {
  const definition = encoding[channel];
  const column = columnOf(definition);
  if (column === undefined) return definition?.datum === undefined ? [] : [definition.datum];
  return distinct(rows.map((row) => row[column])).filter((value) => value !== undefined);
}

/** The name of a whole plot whose colours are taken by its series. */
export function labelOf({ marks }: Plot): string | undefined {
  return marks.map((view) => markOf(view).description).find((text) => typeof text === "string");
}

/** The first definition of a channel among the plots, which `layer` makes them all agree with. */
export function axisOf(plots: Plot[], channel: Channel): Spec {
  return plots.find(({ encoding }) => encoding[channel])?.encoding[channel] ?? {};
}

/** The ends of an axis, if the spec fixes them. */
export function fixedDomain(definition?: Spec): Domain | undefined {
  const { domain } = objectIn(definition?.scale);
  const fixed = !isCategory(definition) && Array.isArray(domain) && domain.every(isNumber);
  return fixed && domain.length === 2 ? (domain as Domain) : undefined;
}

function numbersOn({ view, rows }: Plot, channel: Channel): unknown[] {
  const columns = allViews(view)
    .flatMap((inner) => [encodingOf(inner)[channel], encodingOf(inner)[`${channel}2`]])
    .flatMap((definition) => columnOf(definition) ?? []);
  const piles = stepsOf(view).flatMap(({ stack, groupby, as }) => {
    if (stack === undefined || !columns.includes(String([as].flat().at(-1)))) return [];
    const [column = "", ...keys] = [stack, groupby].flat().map((field) => columnOf({ field }));
    return groupRows(rows, keys).map((pile) => sum(pile, (row) => row[column] as number));
  });
  return [...piles, ...distinct(columns).flatMap((column) => rows.map((row) => row[column]))];
}

/**
 * About where Vega-Lite will end an axis, over all the positions of a slider, if it also has to
 * reach `more`. Categories count from 0.
 */
export function reachOf(plots: Plot[], channel: Channel, more: number[] = []): Domain {
  const definition = axisOf(plots, channel);
  if (isCategory(definition))
    return [-0.5, distinct(plots.flatMap((plot) => valuesOn(plot, channel))).length - 0.5];
  const scale = objectIn(definition.scale);
  const log = scale.type === "log";
  const values = [...plots.flatMap((plot) => numbersOn(plot, channel)), ...more]
    .concat(scale.zero === false ? [] : [0])
    .filter(isNumber)
    .filter((value) => !log || value > 0);
  const [low = 1, high = 1] = extent(values);
  return (
    fixedDomain(definition) ?? (log || scale.nice === false ? [low, high] : nice(low, high, 10))
  );
}
