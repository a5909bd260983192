/** Settles every piece of text that a chart's options give, before anything is drawn. */
import { checkTitles, titleIn } from "../figure-text.js";
import { embed } from "../tex/embedding.js";
import { checkLabel } from "../tex/label.js";
import type { Label } from "../tex/label.js";
import type { GivenOptions } from "./options.js";

/** A title or a label as a spec holds it. Every one passes through here; `name` is for an error. */
export function titleText(name: string, title: unknown): string | undefined {
  return title === undefined ? undefined : embed(checkLabel(name, title));
}

/** What `titles` calls a column, if anything. */
export function columnTitle({ titles }: GivenOptions<Label>, column: unknown): string | undefined {
  return typeof column === "string" ? titleText(column, titleIn(titles, column)) : undefined;
}

/** The options with their text settled. A title that is given by name wins over `titles`. */
export function withTitles(options: GivenOptions<Label>): GivenOptions {
  const { titles, x, y, series, value, slider, rules, regions } = options;
  checkTitles(titles);
  const titleOf = (name: string, own: unknown, column?: unknown): string | undefined =>
    titleText(name, own) ?? columnTitle(options, column);
  const labelled = <Item extends { label?: Label }>(
    name: string,
    items?: readonly Item[],
  ): (Omit<Item, "label"> & { label?: string })[] | undefined =>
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
