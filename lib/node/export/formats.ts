/** A page as SVG, PNG or PDF. None reads a system font or the clock. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { buffer } from "node:stream/consumers";
import { crc32 } from "node:zlib";
import type * as Resvg from "@resvg/resvg-js";
import type SVGtoPDF from "svg-to-pdfkit";
import { svgDocument } from "../../plot/render/compact-svg.js";
import { faceOf, fontFile, pdfDocument, shaperOf } from "../../plot/text.js";
import type { Face, Shaper } from "../../plot/text.js";
import { LimitError } from "../../support/limit-error.js";
import { POINTS_PER_MILLIMETRE } from "./page.js";
import type { Page } from "./page.js";
import { MILLIMETRES_PER_INCH } from "./settings.js";

const require = createRequire(import.meta.url);
const MOST_PIXELS = 200e6;

type Subsetter = (font: Buffer, text: string, options: object) => Promise<Buffer>;

/** The text that a page sets in each face of the font, with XML's entities read. */
export function textByFace({ picture }: Page): { face: Face; text: string }[] {
  const texts = new Map<string, string>();
  const entities: Record<string, string> = { amp: "&", lt: "<", gt: ">" };
  for (const [, attributes, inner] of picture.content.matchAll(/<text([^>]*)>(.*?)<\/text>/gs)) {
    const [weight, style] = ["weight", "style"].map(
      (name) => attributes.match(`font-${name}="([^"]*)"`)?.[1],
    );
    const key = JSON.stringify(faceOf(weight, style));
    const text = inner
      .replace(/<[^>]*>/g, "")
      .replace(/&(amp|lt|gt);/g, (_, name: string) => entities[name]);
    texts.set(key, (texts.get(key) ?? "") + text);
  }
  return [...texts].map(([key, text]) => ({ face: JSON.parse(key) as Face, text }));
}

/** An SVG file that holds the glyphs of its own text. */
export async function toSvg(page: Page, alt: string): Promise<string> {
  const subset = require("subset-font") as Subsetter;
  let style = "";
  for (const { face, text } of textByFace(page)) {
    const font = await subset(readFileSync(fontFile(face)), text, {
      targetFormat: "sfnt",
      noHinting: true,
    });
    style +=
      `@font-face{font-family:"DejaVu Sans";font-weight:${face.bold ? "bold" : "normal"};` +
      `font-style:${face.italic ? "italic" : "normal"};src:url(data:font/ttf;base64,${font.toString("base64")})}`;
  }
  return `${svgDocument(page.picture, { alt, style, size: [`${page.width}mm`, `${page.height}mm`] })}\n`;
}

/** The pHYs chunk of the PNG specification: pixels per metre, across and down. */
function resolutionChunk(dpi: number): Buffer {
  const chunk = Buffer.alloc(21);
  chunk.writeUInt32BE(9);
  chunk.write("pHYs", 4);
  for (const offset of [8, 12])
    chunk.writeUInt32BE(Math.round((1000 * dpi) / MILLIMETRES_PER_INCH), offset);
  chunk[16] = 1;
  chunk.writeUInt32BE(crc32(chunk.subarray(4, 17)), 17);
  return chunk;
}

export function toPng(page: Page, dpi: number): Buffer {
  const [across, down] = [page.width, page.height].map((length) =>
    Math.round((length * dpi) / MILLIMETRES_PER_INCH),
  );
  if (across * down > MOST_PIXELS) {
    throw new LimitError(
      `The PNG would be ${across} × ${down} pixels; the limit is ${MOST_PIXELS / 1e6} million. Lower the dpi.`,
    );
  }
  const resvg = require("@resvg/resvg-js") as typeof Resvg;
  const fontFiles = textByFace(page).map(({ face }) => fontFile(face));
  const svg = svgDocument(page.picture, { alt: "", size: [String(across), String(down)] });
  const png = new resvg.Resvg(svg, {
    background: "white",
    font: { loadSystemFonts: false, fontFiles },
  })
    .render()
    .asPng();
  // The signature and the header chunk take 33 bytes, and pHYs must come before the image data.
  return Buffer.concat([png.subarray(0, 33), resolutionChunk(dpi), png.subarray(33)]);
}

/**
 * svg-to-pdfkit misplaces combining accents, such as the hat of μ̂: it applies a glyph's upward
 * offset downwards, skips a glyph of no width, and takes the last glyph's edge for the text's.
 */
function mendAccents(font: Shaper): void {
  const encode = font.encode.bind(font);
  font.encode = (text) => {
    const [glyphs, places] = encode(text);
    const mended = places.map(({ xAdvance, xOffset, yOffset, advanceWidth }) => ({
      xAdvance,
      xOffset,
      yOffset: -yOffset,
      yAdvance: 0,
      advanceWidth: xAdvance === 0 ? -xOffset || 0.001 : advanceWidth,
    }));
    return [glyphs, mended];
  };
}

export function toPdf(page: Page, title: string, alt: string): Promise<Buffer> {
  const size = [page.width, page.height].map((length) => length * POINTS_PER_MILLIMETRE);
  // A fixed date also fixes the file's identifier, which pdfkit derives from it.
  const info = { Title: title, Subject: alt, Creator: "queuebook", CreationDate: new Date(0) };
  const document = pdfDocument({ info, pdfVersion: "1.4" });
  document.addPage({ size, margin: 0 });
  for (const { face } of textByFace(page)) mendAccents(shaperOf(document.font(fontFile(face))));
  const draw = require("svg-to-pdfkit") as typeof SVGtoPDF;
  draw(
    document,
    svgDocument(page.picture, { alt: "", size: [String(size[0]), String(size[1])] }),
    0,
    0,
    {
      assumePt: true,
      fontCallback: (_family, bold, italic) => fontFile({ bold, italic }),
      warningCallback: (warning) => {
        throw new Error(`The PDF cannot be drawn: ${warning}`);
      },
    },
  );
  document.end();
  return buffer(document);
}
