import { createRequire } from "node:module";
import type PDFDocument from "pdfkit";
import { FONT_SIZE } from "./theme.js";

const require = createRequire(import.meta.url);

export interface Face {
  bold?: boolean;
  italic?: boolean;
}

/** The path of one face of the bundled font. */
export function fontFile({ bold, italic }: Face = {}): string {
  const style = `${bold ? "Bold" : ""}${italic ? "Oblique" : ""}`;
  return require.resolve(`dejavu-fonts-ttf/ttf/DejaVuSans${style && "-"}${style}.ttf`);
}

/** The face that CSS's `font-weight` and `font-style` ask for. */
export function faceOf(weight: unknown, style: unknown): Face {
  return {
    bold: weight === "bold" || weight === "bolder" || Number(weight) >= 600,
    italic: style === "italic" || style === "oblique",
  };
}

/** An empty PDF document with `face` as its font. pdfkit is loaded on first use. */
export function pdfDocument(
  options: PDFKit.PDFDocumentOptions = {},
  face: Face = {},
): PDFKit.PDFDocument {
  const Document = require("pdfkit") as typeof PDFDocument;
  return new Document({ font: fontFile(face), autoFirstPage: false, ...options });
}

const rulers = new Map<string, PDFKit.PDFDocument>();

function rulerFor(face: Face): PDFKit.PDFDocument {
  const key = `${Boolean(face.bold)} ${Boolean(face.italic)}`;
  const ruler = rulers.get(key) ?? pdfDocument({}, face);
  rulers.set(key, ruler);
  return ruler;
}

/** The width of one line of text in the bundled font, in pixels. */
export function textWidth(text: string, size = FONT_SIZE, face: Face = {}): number {
  return rulerFor(face).fontSize(size).widthOfString(text);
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

/** The characters of `text` that the bundled font cannot draw. */
export function missingCharacters(text: string): string[] {
  const font = shaperOf(rulerFor({}));
  return [...new Set(text.replace(/\s/g, ""))].filter((character) =>
    font.encode(character)[0].includes("0000"),
  );
}
