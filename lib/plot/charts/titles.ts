/** Settles every piece of text that a chart's options give, before anything is drawn. */
import { quote } from "../../support/checks.js";
import { isObject } from "../spec.js";
import type { GivenOptions } from "./options.js";

/** A title or a label as a spec holds it. Every one passes through here; `name` is for an error. */
export function titleText(name: string, title: unknown): string | undefined {
  if (title === undefined || typeof title === "string") return title;
  throw new TypeError(`${name} is ${quote(title)}; it must be text.`);
}

/** What `titles` calls a column, if anything. */
export function columnTitle({ titles }: GivenOptions, column: unknown): string | undefined {
  if (typeof column !== "string" || !titles || !Object.hasOwn(titles, column)) return undefined;
  return titleText(`titles.${column}`, titles[column]);
}

/** The options with their text settled. A title that is given by name wins over `titles`. */
export function withTitles(options: GivenOptions): GivenOptions {
  const { titles, x, y, series, value, slider, rules, regions } = options;
  if (titles !== undefined && (!isObject(titles) || titles instanceof Map)) {
    throw new TypeError(
      `titles is ${quote(titles)}; it must be a record such as { load: "Load, ρ" }.`,
    );
  }
  const titleOf = (name: string, own: unknown, column?: unknown): string | undefined =>
    titleText(name, own) ?? columnTitle(options, column);
  const labelled = <Item extends { label?: string }>(
    name: string,
    items?: readonly Item[],
  ): Item[] | undefined =>
    items?.map((item, index) => ({
      ...item,
      label: titleText(`${name}[${index}].label`, item.label),
    }));
  const [first, ...others] = [y].flat();
  return {
    ...options,
    title: titleOf("title", options.title),
    label: titleOf("label", options.label),
    xTitle: titleOf("xTitle", options.xTitle, x),
    yTitle: titleOf("yTitle", options.yTitle, others.length === 0 ? first : undefined),
    seriesTitle: titleOf("seriesTitle", options.seriesTitle, series),
    valueTitle: titleOf("valueTitle", options.valueTitle, value),
    slider: slider && { ...slider, title: titleOf("slider.title", slider.title, slider.field) },
    rules: labelled("rules", rules),
    regions: labelled("regions", regions),
  };
}
