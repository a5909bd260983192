/** A table whose cells are already text. */
export interface Grid {
  /** A heading may have several lines. */
  headings: string[];
  rows: string[][];
  /** For each column, whether it holds numbers, which are set flush right. */
  numeric: boolean[];
  caption?: string;
}

/** In characters. A combining accent, such as the hat of μ̂, takes no room. */
function widthOf(text: string): number {
  return [...text.replace(/\p{M}/gu, "")].length;
}

/** The table in a fixed-width font. `ruled` underlines the headings. */
export function textTable(
  { headings, rows, numeric, caption }: Grid,
  { ruled = false, indent = "" } = {},
): string {
  const stacks = headings.map((heading) => heading.split("\n"));
  const depth = stacks.reduce((most, { length }) => Math.max(most, length), 1);
  const head = Array.from({ length: depth }, (_, line) =>
    stacks.map((stack) => stack.at(line - depth) ?? ""),
  );
  const widths = headings.map((_, column) =>
    [...head, ...rows].reduce((most, cells) => Math.max(most, widthOf(cells[column])), 0),
  );
  const rule = ruled ? [widths.map((width) => "-".repeat(width))] : [];
  const lines = [...head, ...rule, ...rows].map((cells) => {
    const padded = cells.map((cell, column) => {
      const padding = " ".repeat(widths[column] - widthOf(cell));
      return numeric[column] ? padding + cell : cell + padding;
    });
    return (indent + padded.join("  ")).trimEnd();
  });
  return [...(caption ? [caption] : []), ...lines].join("\n");
}
