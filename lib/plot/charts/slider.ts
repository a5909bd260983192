/** A slider is a Vega-Lite parameter, and a filter on each table that has its column. */
import { isRecord, quote } from "../../support/checks.js";
import { roundSignificant } from "../../support/rounding.js";
import { datum, isNumber, nameOf, objectIn, stepsOf } from "../plots.js";
import { distinct } from "../rows.js";
import { inlineRows } from "../spec-data.js";
import { allViews } from "../spec.js";
import type { Spec } from "../spec.js";
import { FONT_SIZE } from "../theme.js";
import type { Slider } from "./options.js";

/** A slider and the views whose tables it filters. */
export interface Sliding extends Slider<string> {
  views: Spec[];
}

/** Either form of the filter below, with its column and its parameter. */
const FILTER = /^(?:abs\()?datum\[("(?:[^"\\]|\\.)*")\] .*[[ ](slider\d*)(?: - 1\]|\) < \S+)$/;
/** Follows the title of a slider that counts its values, since a browser prints that count beside it. */
const COUNTED = /(?:, step \(1 to \d+\))? $/;

const isNumeric = (value: unknown): boolean =>
  isNumber(value) || /^-?Infinity$/.test(String(value));

function valuesOf({ field, views }: Sliding): unknown[] {
  const rows = views.flatMap((view) => inlineRows(view.data, view) ?? []);
  const values = distinct(rows.map((row) => row[field] ?? null));
  return values.every(isNumeric) ? values.sort((a, b) => Number(a) - Number(b)) : values;
}

/** Takes the sliders out of a chart, with their filters and their caption, to be set again. */
export function takeSliders(chart: Spec): Sliding[] {
  const params = [chart.params].flat().filter(isRecord);
  const found = new Map<Spec, Sliding & { counted: boolean }>();
  for (const view of allViews(chart)) {
    for (const step of stepsOf(view)) {
      const [filter, column, name] = FILTER.exec(String(step.filter)) ?? [];
      const param = params.find((one) => one.name === name && isRecord(one.bind));
      if (!filter || !param) continue;
      const title = String(objectIn(param.bind).name ?? "").replace(COUNTED, "");
      const field = JSON.parse(column) as string;
      const sliding = found.get(param) ?? {
        field,
        title,
        views: [],
        counted: !filter.startsWith("abs"),
      };
      found.set(param, { ...sliding, views: [...sliding.views, view] });
      view.transform = stepsOf(view).filter((other) => other !== step);
    }
  }
  if (found.size === 0) return [];
  chart.params = params.filter((param) => !found.has(param));
  for (const view of allViews(chart)) {
    const { text, subtitle } = objectIn(view.title);
    if (isRecord(text)) delete view.title;
    else if (isRecord(subtitle)) view.title = text;
  }
  return [...found].map(([param, { counted, ...sliding }]) => {
    const values = valuesOf(sliding);
    const value = (counted ? values[Number(param.value) - 1] : param.value) as Slider["value"];
    // A slider that starts where it would by default yields to one that chooses.
    return value === values[(values.length - 1) >> 1] ? sliding : { ...sliding, value };
  });
}

function setSlider(sliding: Sliding, name: string): { param: Spec; caption: string } {
  const { field, title = field, value: wanted, views } = sliding;
  const values = valuesOf(sliding);
  const start =
    wanted === undefined
      ? (values.length - 1) >> 1
      : values
          .map(String)
          .indexOf(String(typeof wanted === "number" ? roundSignificant(wanted) : wanted));
  if (start < 0) {
    throw new RangeError(
      `slider.value is ${quote(wanted)}, which is not among the values of ${field}: ${quote(values)}.`,
    );
  }
  const [first, second] = values as number[];
  const step = values.every(isNumber) ? roundSignificant(second - first, 9) : NaN;
  const even =
    step > 0 && values.every((value, index) => value === roundSignificant(first + index * step));
  const filter = even
    ? `abs(${datum(field)} - ${name}) < ${step / 2}`
    : `${datum(field)} === ${JSON.stringify(values)}[${name} - 1]`;
  for (const view of views) view.transform = [{ filter }, ...stepsOf(view)];
  const bind = even
    ? { min: first, max: values.at(-1), step, name: `${title} ` }
    : { min: 1, max: values.length, step: 1, name: `${title}, step (1 to ${values.length}) ` };
  const lead = JSON.stringify(`${title}${values.every(isNumeric) ? " =" : ":"} `);
  return {
    param: { name, value: even ? values[start] : start + 1, bind: { input: "range", ...bind } },
    caption: `${lead} + ${even ? `format(${name}, '.6~r')` : `${JSON.stringify(values.map(nameOf))}[${name} - 1]`}`,
  };
}

/**
 * Gives `chart` one slider for each column that slides. A static image has no slider, so the
 * selected values are also written above `titled`.
 */
export function setSliders(chart: Spec, all: Sliding[], titled = chart): void {
  const set = distinct(all.map(({ field }) => field)).map((field, index) => {
    const alike = all.filter((sliding) => sliding.field === field);
    const value = alike.find((sliding) => sliding.value !== undefined)?.value;
    const views = alike.flatMap((sliding) => sliding.views);
    return setSlider({ ...alike[0], value, views }, index === 0 ? "slider" : `slider${index + 1}`);
  });
  if (set.length === 0) return;
  chart.params = [...set.map(({ param }) => param), ...[chart.params].flat().filter(isRecord)];
  const caption = { expr: set.map((one) => one.caption).join(" + ', ' + ") };
  const { title } = titled;
  titled.title =
    title === undefined
      ? { text: caption, fontSize: FONT_SIZE, fontWeight: "normal" }
      : { ...(isRecord(title) ? title : { text: title }), subtitle: caption };
}
