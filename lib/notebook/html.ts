import { escapeHtml } from "../support/html.js";

/** Text as HTML. Each "$" stands alone, or Jupyter would read "$3 or $4" as mathematics. */
export function htmlText(text: string): string {
  return escapeHtml(text).replaceAll("$", "<span>$</span>");
}

export interface Grid {
  headings: string[];
  rows: string[][];
  /** For each column, whether it holds numbers, which are set flush right. */
  numeric: boolean[];
  caption?: string;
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

export function textTable({ headings, rows, numeric, caption }: Grid): string {
  const length = (text: string): number => [...text.replace(/\p{M}/gu, "")].length;
  const widths = headings.map((heading, column) =>
    rows.reduce((most, cells) => Math.max(most, length(cells[column])), length(heading)),
  );
  const line = (cells: string[]): string =>
    cells
      .map((cell, column) => {
        const padding = " ".repeat(widths[column] - length(cell));
        return numeric[column] ? padding + cell : cell + padding;
      })
      .join("  ")
      .trimEnd();
  return [...(caption ? [caption] : []), line(headings), ...rows.map(line)].join("\n");
}
