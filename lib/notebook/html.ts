import { isTex, plainText } from "../plot/tex/label.js";
import type { Label, Piece } from "../plot/tex/label.js";
import { formulaHtml } from "../plot/tex/linear.js";
import { escapeHtml, literalHtml } from "../support/html.js";
import { textTable } from "../support/text-table.js";

/** A table whose cells are already text. A `Grid` is one. */
export interface LabelGrid {
  headings: Label[];
  rows: Label[][];
  numeric: boolean[];
  caption?: Label;
}

function pieceHtml({ latex, text, mathml, italic, bold }: Piece): string {
  if (mathml !== undefined) {
    const source = escapeHtml(latex.replace(/^(?:\$|\\\()(.*?)(?:\$|\\\))$/s, "$1"));
    const html = `<span class="queuebook-tex" data-tex="${source}">${formulaHtml(mathml)}</span>`;
    // A short formula stays in one piece, in a narrow column too.
    return text.includes(" ") && text.length <= 24
      ? `<span style="white-space:nowrap">${html}</span>`
      : html;
  }
  const safe = literalHtml(text).replaceAll("\n", "<br>");
  const slanted = italic && safe ? `<i>${safe}</i>` : safe;
  return bold && safe ? `<b>${slanted}</b>` : slanted;
}

/** Text as HTML. A formula needs no script or font, and keeps its source for our pages to set. */
export function htmlText(text: Label): string {
  return isTex(text) ? text.pieces.map(pieceHtml).join("") : literalHtml(text);
}

export function captionHtml(caption: Label): string {
  return htmlText(caption).replace(/^Figure[ \u00a0][\w.]*\w[.:](?= )/, "<strong>$&</strong>");
}

/** The same table for a terminal. */
export function plainTable({ headings, rows, numeric, caption }: LabelGrid): string {
  return textTable({
    headings: headings.map(plainText),
    rows: rows.map((cells) => cells.map(plainText)),
    numeric,
    caption: caption && plainText(caption),
  });
}

export function htmlTable({ headings, rows, numeric, caption }: LabelGrid): string {
  const style = (column: number): string =>
    ` style="text-align:${numeric[column] ? "right" : "left"}"`;
  const line = (tag: string, cells: Label[]): string =>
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
