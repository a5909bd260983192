import { checkChoice, checkWhole, quote } from "../../support/checks.js";
import { LimitError } from "../../support/limit-error.js";
import { readFonts } from "./fonts.js";
import type { Fonts } from "./fonts.js";

export type Format = "svg" | "png" | "pdf";
const FORMATS: Format[] = ["svg", "png", "pdf"];

/** How to export, as a caller gives it. */
export interface ExportStyle {
  /** All three by default. */
  formats?: readonly Format[];
  /** With its unit, as "89mm" (the default), "8.9cm" or "3.5in". From 40 to 600 mm. */
  width?: string;
  /** For PNG, from 36 to 2400; 600 by default. An image may have 200 million pixels. */
  dpi?: number;
  /** Turns each colour to the grey of the same luminance. */
  greyscale?: boolean;
  /** "sans" (DejaVu Sans, the default), "serif" (Computer Modern, as in LaTeX), or the path of a .ttf or .otf file. */
  font?: string;
  /** Of the text, in points, from 4 to 36: 7 by default. "9pt" will do too. */
  fontSize?: number | string;
}

export interface Settings {
  formats: Format[];
  millimetres: number;
  dpi: number;
  greyscale: boolean;
  /** Undefined for the bundled DejaVu Sans. */
  fonts?: Fonts;
  points: number;
}

export const MILLIMETRES_PER_INCH = 25.4;
const UNITS: Record<string, number> = { mm: 1, cm: 10, in: MILLIMETRES_PER_INCH };
const [NARROWEST, WIDEST] = [40, 600];
const [SMALLEST, LARGEST] = [4, 36];
const [COARSEST, FINEST] = [36, 2400];

function readWidth(width: unknown): number {
  const match =
    typeof width === "string"
      ? /^\s*(\d+(?:[.,]\d+)?|\.\d+)\s*(mm|cm|in)(?:ch(?:es)?)?\s*$/i.exec(width)
      : null;
  if (!match)
    throw new RangeError(
      `width is ${quote(width)}; it must be a length with its unit, such as "89mm" or "3.5in".`,
    );
  const millimetres = Number(
    (Number(match[1].replace(",", ".")) * UNITS[match[2].toLowerCase()]).toFixed(3),
  );
  if (millimetres >= NARROWEST && millimetres <= WIDEST) return millimetres;
  const Fault = millimetres > WIDEST ? LimitError : RangeError;
  throw new Fault(`width is ${quote(width)}; it must be from ${NARROWEST} mm to ${WIDEST} mm.`);
}

function readPoints(size: unknown): number {
  const written =
    typeof size === "string" ? /^\s*(\d+(?:[.,]\d+)?)\s*(?:pt)?\s*$/i.exec(size) : null;
  const points = written ? Number(written[1].replace(",", ".")) : size;
  if (typeof points === "number" && points >= SMALLEST && points <= LARGEST) return points;
  const Fault = typeof points === "number" && points > LARGEST ? LimitError : RangeError;
  throw new Fault(
    `The font size is ${quote(size)}; it must be from ${SMALLEST} to ${LARGEST} points.`,
  );
}

function readDpi(dpi: number): number {
  if (Number.isInteger(dpi) && dpi > FINEST) {
    throw new LimitError(
      `dpi is ${dpi}; it must be a whole number, from ${COARSEST} to ${FINEST}.`,
    );
  }
  return checkWhole("dpi", dpi, COARSEST, FINEST);
}

export function readSettings({
  formats = FORMATS,
  width = "89mm",
  dpi = 600,
  greyscale = false,
  font = "sans",
  fontSize = 7,
}: ExportStyle): Settings {
  if (!Array.isArray(formats) || formats.length === 0) {
    throw new TypeError(
      `formats is ${quote(formats)}; it must list one or more of ${FORMATS.join(", ")}.`,
    );
  }
  for (const format of formats) checkChoice("A format", format, FORMATS);
  if (typeof greyscale !== "boolean")
    throw new TypeError(`greyscale is ${quote(greyscale)}; it must be true or false.`);
  return {
    formats: FORMATS.filter((format) => formats.includes(format)),
    millimetres: readWidth(width),
    dpi: readDpi(dpi),
    greyscale,
    points: readPoints(fontSize),
    fonts: readFonts(font),
  };
}
