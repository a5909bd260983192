import { isRecord } from "../support/checks.js";

/** One row of a table. */
export type Row = Record<string, unknown>;

/**
 * A Vega-Lite specification, as plain JSON. Vega-Lite's own types are not used, because the
 * kernel's TypeScript cannot read them.
 */
export type Spec = Record<string, unknown>;

export const SCHEMA = "https://vega.github.io/schema/vega-lite/v5.json";

/** Starts the name of a column that only helps to draw. Such columns are left out of a CSV. */
export const HELPER = "__";

/** The style of a mark whose data are geometry or labels, not results. */
export const DRAWING = "queuebook-drawing";

/** The views directly inside `view`: its layers, its panels, or the view that it repeats. */
export function children(view: Spec): Spec[] {
  return [view.layer, view.vconcat, view.hconcat, view.concat, view.spec].flat().filter(isRecord);
}

/** `view` and every view inside it, parents first. */
export function allViews(view: Spec): Spec[] {
  return [view, ...children(view).flatMap(allViews)];
}

/** Whether the mark of `view` has the named style. */
export function hasStyle(view: Spec, style: string): boolean {
  return isRecord(view.mark) && [view.mark.style].flat().includes(style);
}

/** The columns of a table, in the order that they first appear. */
export function columnsOf(rows: readonly Row[]): string[] {
  const columns = new Set<string>();
  for (const row of rows) for (const column in row) columns.add(column);
  return [...columns];
}
