/**
 * Vega-Lite writes column names into expressions, where some break them. Such a column is drawn
 * from a copy with a safe name. The copy is left out of a CSV, and the reader sees the real name.
 */
import { HELPER } from "../spec.js";
import type { Row } from "../spec.js";
import type { AnyOptions } from "./options.js";

/** Escaped dots and brackets are safe, except in the `errorbar` mark. */
function isUnsafe(column: string, { errorBars }: AnyOptions): boolean {
  return (errorBars ? /['"\\\n.[\]]/ : /['"\\\n]/).test(column);
}

export const aliasOf = (column: string): string =>
  HELPER + column.replace(/[^\w ]/g, (sign) => `_${sign.charCodeAt(0)}_`);

/** The rows, which all have the same columns, and the options, with a safe name for each column. */
export function withAliases(
  rows: Row[],
  options: AnyOptions,
): { rows: Row[]; options: AnyOptions } {
  const unsafe = Object.keys(rows[0] ?? {}).filter((column) => isUnsafe(column, options));
  if (unsafe.length === 0) return { rows, options };
  const safe = (column: string): string => (unsafe.includes(column) ? aliasOf(column) : column);
  const { x, y, series, value, group, labels, band, errorBars } = options;
  const numbered = series !== undefined && rows.some((row) => typeof row[series] === "number");
  const copies = (row: Row): Row =>
    Object.fromEntries(unsafe.map((name) => [aliasOf(name), row[name]]));
  return {
    rows: rows.map((row) => ({ ...row, ...copies(row) })),
    options: {
      ...options,
      x: safe(x),
      y: safe(y),
      series: series && safe(series),
      value: value && safe(value),
      group: group && safe(group),
      labels: typeof labels === "string" ? safe(labels) : labels,
      band: band?.map(safe),
      errorBars: errorBars?.map(safe),
      xTitle: options.xTitle ?? x,
      yTitle: options.yTitle ?? y,
      seriesTitle: options.seriesTitle ?? (numbered ? series : undefined),
      valueTitle: options.valueTitle ?? value,
    },
  };
}
