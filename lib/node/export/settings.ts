import { checkChoice, checkWhole, quote } from "../../support/checks.js";
import { LimitError } from "../../support/limit-error.js";

export type Format = "svg" | "png" | "pdf";
const FORMATS: Format[] = ["svg", "png", "pdf"];

/** How to export, as a caller gives it. */
export interface ExportStyle {
  /** All three by default. */
  formats?: readonly Format[];
  /** With its unit, as "89mm" (the default), "8.9cm" or "3.5in". */
  width?: string;
  /** For PNG; 600 by default. */
  dpi?: number;
  greyscale?: boolean;
}

export interface Settings {
  formats: Format[];
  millimetres: number;
  dpi: number;
  greyscale: boolean;
}

export const MILLIMETRES_PER_INCH = 25.4;
const UNITS: Record<string, number> = { mm: 1, cm: 10, in: MILLIMETRES_PER_INCH };
const [NARROWEST, WIDEST] = [40, 600];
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
  };
}
