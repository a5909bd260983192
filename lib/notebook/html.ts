import { escapeHtml } from "../support/html.js";
import type { Grid } from "../support/text-table.js";

/** Text as HTML. Each "$" stands alone, or Jupyter would read "$3 or $4" as mathematics. */
export function htmlText(text: string): string {
  return escapeHtml(text).replaceAll("$", "<span>$</span>");
}

export function htmlTable({ headings, rows, numeric, caption }: Grid): string {
  const style = (column: number): string =>
    ` style="text-align:${numeric[column] ? "right" : "left"}"`;
  const line = (tag: string, cells: string[]): string =>
    `<tr>${cells.map((cell, column) => `<${tag}${style(column)}>${htmlText(cell)}</${tag}>`).join("")}</tr>`;
  return [
    "<table>",
    ...(caption
      ? [`<caption style="caption-side:top;text-align:left">${htmlText(caption)}</caption>`]
      : []),
    `<thead>${line("th", headings)}</thead>`,
    "<tbody>",
    ...rows.map((cells) => line("td", cells)),
    "</tbody></table>",
  ].join("\n");
}
