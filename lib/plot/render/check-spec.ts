import { checkChoice, isRecord, quote } from "../../support/checks.js";
import { LimitError } from "../../support/limit-error.js";
import { unknownField } from "../rows.js";
import { inlineRows } from "../spec-data.js";
import { allViews, children, columnsOf } from "../spec.js";
import type { Spec } from "../spec.js";

const MARKS =
  "arc area bar boxplot circle errorband errorbar geoshape line point rect rule square text tick trail".split(
    " ",
  );
const MOST_ROWS = 100_000;

/** Transforms after which the columns are those before, and those that they name with `as`. */
const TRANSPARENT = [
  "filter",
  "calculate",
  "aggregate",
  "joinaggregate",
  "window",
  "timeUnit",
  "sample",
];

function namedByAs(value: unknown): string[] {
  if (Array.isArray(value)) return value.flatMap(namedByAs);
  if (!isRecord(value)) return [];
  return Object.entries(value).flatMap(([name, inner]) =>
    name === "as" ? [inner].flat().map(String) : namedByAs(inner),
  );
}

/** Vega-Lite draws an empty chart for a field that is not there. `inherited` is undefined if unknown. */
function checkFields(view: Spec, root: Spec, inherited: string[] | undefined, shared: Spec): void {
  const rows = inlineRows(view.data, root);
  if (rows && rows.length > MOST_ROWS) {
    throw new LimitError(
      `A table in the figure has ${rows.length} rows; the limit is ${MOST_ROWS}. Summarise or sample them first.`,
    );
  }
  let columns = view.data === undefined ? inherited : rows?.length ? columnsOf(rows) : undefined;
  for (const step of [view.transform].flat().filter(isRecord)) {
    columns =
      columns && TRANSPARENT.some((name) => name in step)
        ? [...columns, ...namedByAs(step)]
        : undefined;
  }
  const encoding = { ...shared, ...(isRecord(view.encoding) && view.encoding) };
  for (const child of children(view)) checkFields(child, root, columns, encoding);
  if (view.mark === undefined || columns === undefined) return;
  for (const [channel, definitions] of Object.entries(encoding)) {
    for (const { field } of [definitions].flat().filter(isRecord)) {
      if (typeof field !== "string") continue;
      const outermost = field.split(/(?<!\\)[.[]/)[0].replace(/\\(.)/g, "$1");
      if (outermost !== "" && !columns.includes(outermost))
        throw unknownField(`The field for ${channel}`, field, columns);
    }
  }
}

/** Refuses what is not a Vega-Lite spec, needs anything outside itself, or names a missing field. */
export function checkSpec(spec: unknown): Spec {
  if (!isRecord(spec) || !allViews(spec).some((view) => view.mark !== undefined)) {
    const hint = spec instanceof Promise ? "a promise, which needs await" : quote(spec);
    throw new TypeError(
      `A figure needs a chart or a Vega-Lite spec with a mark; it was given ${hint}.`,
    );
  }
  for (const view of allViews(spec)) {
    const lookups = [view.transform]
      .flat()
      .filter(isRecord)
      .map(({ from }) => from)
      .filter(isRecord);
    for (const { data } of [view, ...lookups]) {
      if (!isRecord(data) || data.url === undefined) continue;
      throw new RangeError(
        `The spec loads its data from ${quote(data.url)}. A figure must hold its own data: read them first, and give them as data: { values }.`,
      );
    }
    const mark = isRecord(view.mark) ? view.mark.type : view.mark;
    if (mark === "image") {
      throw new RangeError(
        "The spec has an image mark. A figure must be drawn from its own data alone.",
      );
    }
    if (view.mark !== undefined) checkChoice("The mark", mark, MARKS);
  }
  checkFields(spec, spec, undefined, {});
  return spec;
}
