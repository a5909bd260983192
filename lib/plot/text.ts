/** Measures and wraps a figure's text, formulas included. */
import { hasFormula, splitFormulas } from "./tex/embedding.js";
import { readMathml } from "./tex/mathml.js";
import { inRow, textRun, typeset } from "./tex/typeset.js";
import type { Box } from "./tex/typeset.js";
import { FONT_SIZE } from "./theme.js";
import { BUNDLED } from "./typeface.js";
import type { Face, Typeface } from "./typeface.js";

export { fontFile, pdfDocument } from "#platform";

let measuring = BUNDLED;

/** Calls `work`, which must not be asynchronous, with all text measured in this typeface. */
export function inTypeface<Result>(typeface: Typeface, work: () => Result): Result {
  const before = measuring;
  measuring = typeface;
  try {
    return work();
  } finally {
    measuring = before;
  }
}

/** One line of text, set one em high. */
export function lineBox(text: string, face: Face, typeface: Typeface): Box {
  const parts = splitFormulas(text).flatMap((part, index) =>
    index % 2 ? [part] : (typeface.compose?.(part, face) ?? [part]),
  );
  return inRow(
    parts.map((part, index) =>
      index % 2 ? typeset(readMathml(part), face, typeface) : textRun(part, 1, face, typeface),
    ),
  );
}

/** The width of one line of text, in pixels. */
export function textWidth(text: string, size = FONT_SIZE, face: Face = {}): number {
  if (measuring === BUNDLED && !hasFormula(text)) return BUNDLED.width(text, size, face);
  return size * lineBox(text, face, measuring).width;
}

/** Breaks `text` at spaces into lines that fit `width`, as far as its longest word allows. */
export function wrap(text: string, width: number, size = FONT_SIZE, face: Face = {}): string[] {
  const fill = (limit: number): string[] => {
    const lines: string[] = [];
    // A symbol stays with its value: there is no break on either side of "=".
    for (const word of text.split(/(?<!=) (?!=)/)) {
      const longer = `${lines.at(-1)} ${word}`;
      if (lines.length > 0 && textWidth(longer, size, face) <= limit)
        lines[lines.length - 1] = longer;
      else lines.push(word);
    }
    return lines;
  };
  if (textWidth(text, size, face) <= width) return [text];
  const lines = fill(width);
  // Lines of like length read better than a full one with a stray word under it.
  const even = fill(Math.min(width, (1.2 * textWidth(text, size, face)) / lines.length));
  return even.length === lines.length ? even : lines;
}

/** How pdfkit's font turns text into glyph codes and their places, in thousandths of an em. */
export interface Shaper {
  encode(
    text: string,
  ): [string[], Record<"xAdvance" | "xOffset" | "yOffset" | "advanceWidth", number>[]];
}

/** The document's current font. pdfkit does not export it, but svg-to-pdfkit relies on it too. */
export function shaperOf(document: PDFKit.PDFDocument): Shaper {
  return (document as unknown as { _font: Shaper })._font;
}
