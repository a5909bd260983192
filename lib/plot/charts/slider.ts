import { quote } from "../../support/checks.js";
import { roundSignificant } from "../../support/rounding.js";
import { valueText } from "../../support/number-text.js";
import { distinct } from "../rows.js";
import type { Spec } from "../spec.js";
import { valuesOf } from "./input.js";
import { column } from "./part.js";
import type { Part } from "./part.js";

/** A slider over the values that one column takes. */
export interface Control {
  field: string;
  param: Spec;
  /** The transform that keeps the selected rows. */
  filter: Spec;
  /** An expression for the text that names the selected value, such as "β = 0.5". */
  caption: string;
}

function buildControl(field: string, parts: Part[], name: string): Control {
  const sliders = parts.flatMap(({ options }) => options.slider ?? []);
  const title = sliders[0].title ?? field;
  const values = distinct(parts.flatMap(({ rows }) => valuesOf(rows, [field])));
  const numbers = values.filter((value) => typeof value === "number");
  const numeric = numbers.length === values.length;
  const ordered: unknown[] = numeric ? numbers.sort((a, b) => a - b) : values;
  const wanted = sliders.find(({ value }) => value !== undefined)?.value;
  const start =
    wanted === undefined
      ? (ordered.length - 1) >> 1
      : ordered.findIndex((value) =>
          typeof value === "number" && typeof wanted === "number"
            ? value === roundSignificant(wanted)
            : value === wanted,
        );
  if (start < 0) {
    throw new RangeError(
      `slider.value is ${quote(wanted)}, which is not among the values of ${field}: ${quote(ordered)}.`,
    );
  }
  // The browser prints the slider's own number beside it, so evenly spaced values are used as they are.
  const gap = numeric ? roundSignificant(numbers[1] - numbers[0], 9) : NaN;
  const even =
    Number.isFinite(gap) &&
    numbers.every((value, index) => value === roundSignificant(numbers[0] + index * gap));
  const [min, step] = even ? [numbers[0], gap] : [1, 1];
  const place = (index: number): number => roundSignificant(min + index * step);
  const index = `round((${name} - ${min}) / ${step})`;
  const bind = {
    input: "range",
    min,
    max: place(ordered.length - 1),
    step,
    name: even
      ? `${title} `
      : `${name === "slider" ? "Step" : `${title}: step`} (1 to ${ordered.length}) `,
  };
  const captions = ordered.map((value) => `${title}${numeric ? " =" : ":"} ${valueText(value)}`);
  return {
    field,
    param: { name, value: place(start), bind },
    filter: {
      filter: `'' + ${column(field)} === ${JSON.stringify(ordered.map(String))}[${index}]`,
    },
    caption: `${JSON.stringify(captions)}[${index}]`,
  };
}

/** One control for each column that any of the parts slides over. */
export function buildControls(parts: Part[]): Control[] {
  const fields = distinct(parts.flatMap(({ options }) => options.slider?.field ?? []));
  return fields.map((field, index) => {
    const sliding = parts.filter(({ options }) => options.slider?.field === field);
    return buildControl(field, sliding, index === 0 ? "slider" : `slider${index + 1}`);
  });
}
