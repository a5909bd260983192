/** A page as SVG, PNG or PDF. None reads a system font or the clock. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { buffer } from "node:stream/consumers";
import { crc32 } from "node:zlib";
import type * as Resvg from "@resvg/resvg-js";
import type SVGtoPDF from "svg-to-pdfkit";
import { svgDocument } from "../../plot/render/compact-svg.js";
import { fontFile, pdfDocument, shaperOf } from "../../plot/text.js";
import type { Shaper } from "../../plot/text.js";
import { unescapeXml } from "../../plot/tex/mathml.js";
import { FONT_SIZE } from "../../plot/theme.js";
import { faceOf } from "../../plot/typeface.js";
import type { Face } from "../../plot/typeface.js";
import { outlinesOf } from "./fonts.js";
import type { FontFile, Fonts } from "./fonts.js";
import { LimitError } from "../../support/limit-error.js";
import { POINTS_PER_MILLIMETRE } from "./page.js";
import type { Page } from "./page.js";
import { MILLIMETRES_PER_INCH } from "./settings.js";

const require = createRequire(import.meta.url);
const MOST_PIXELS = 200e6;

type Subsetter = (font: Buffer, text: string, options: object) => Promise<Buffer>;

const TEXT = /<text([^>]*)>(.*?)<\/text>/gs;

const attributeIn = (attributes: string, name: string): string | undefined =>
  new RegExp(` ${name}="([^"]*)"`).exec(attributes)?.[1];
const fileFor = (family: string | undefined, fonts?: Fonts): FontFile | undefined =>
  fonts?.files.find((file) => file.family === family);

type Drawn = { picture: { content: string }; fonts?: Fonts };

interface FontUse {
  family: string;
  face: Face;
  path: string;
  text: string;
}

/** The text that a picture sets in each font file, with XML's entities read. */
export function textByFont({ picture, fonts }: Drawn): FontUse[] {
  const uses = new Map<string, FontUse>();
  for (const [, attributes, inner] of picture.content.matchAll(TEXT)) {
    const [name, weight, style] = ["family", "weight", "style"].map((part) =>
      attributeIn(attributes, `font-${part}`),
    );
    const face = faceOf(weight, style);
    const { family, path } = fileFor(name, fonts) ?? {
      family: "DejaVu Sans",
      path: fontFile(face),
    };
    const text = (uses.get(path)?.text ?? "") + unescapeXml(inner.replace(/<[^>]*>/g, ""));
    uses.set(path, { family, face, path, text });
  }
  return [...uses.values()];
}

/** CSS that embeds the glyphs of a picture's text. */
export async function embeddedFonts(page: Drawn): Promise<string> {
  const subset = require("subset-font") as Subsetter;
  let style = "";
  for (const { family, face, path, text } of textByFont(page)) {
    const font = await subset(readFileSync(path), text, { targetFormat: "sfnt", noHinting: true });
    style +=
      `@font-face{font-family:"${family}";font-weight:${face.bold ? "bold" : "normal"};` +
      `font-style:${face.italic ? "italic" : "normal"};src:url(data:font/ttf;base64,${font.toString("base64")})}`;
  }
  return style;
}

/** An SVG file that holds the glyphs of its own text. */
export async function toSvg(page: Page, alt: string): Promise<string> {
  const style = await embeddedFonts(page);
  return `${svgDocument(page.picture, { alt, style, size: [`${page.width}mm`, `${page.height}mm`] })}\n`;
}

/** resvg knows a font only by the names within it, so chosen fonts are drawn as their outlines. */
function outlined({ picture, fonts }: Page): Page["picture"] {
  const content = picture.content.replace(TEXT, (whole, attributes: string, inner: string) => {
    const read = (name: string): string | undefined => attributeIn(attributes, name);
    const font = fileFor(read("font-family"), fonts);
    if (!font) return whole;
    const { paths, scale } = outlinesOf(
      font,
      unescapeXml(inner),
      parseFloat(read("font-size") ?? String(FONT_SIZE)),
    );
    const place = read("transform") ?? `translate(${read("x")},${read("y") ?? 0})`;
    const edge = read("stroke")
      ? ` stroke="${read("stroke")}" stroke-width="${Number(read("stroke-width") ?? 1) / scale}"`
      : "";
    return `<g transform="${place} scale(${scale},${-scale})"${edge}>${paths}</g>`;
  });
  return { ...picture, content };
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
  const fontFiles = textByFont(page).map(({ path }) => path);
  const svg = svgDocument(outlined(page), { alt: "", size: [String(across), String(down)] });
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
  for (const { path } of textByFont(page)) mendAccents(shaperOf(document.font(path)));
  const draw = require("svg-to-pdfkit") as typeof SVGtoPDF;
  draw(
    document,
    svgDocument(page.picture, { alt: "", size: [String(size[0]), String(size[1])] }),
    0,
    0,
    {
      assumePt: true,
      fontCallback: (family, bold, italic) =>
        fileFor(family, page.fonts)?.path ?? fontFile({ bold, italic }),
      warningCallback: (warning) => {
        throw new Error(`The PDF cannot be drawn: ${warning}`);
      },
    },
  );
  document.end();
  return buffer(document);
}
