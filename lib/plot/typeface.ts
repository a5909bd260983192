/**
 * Text is measured from a table of the bundled font's widths, and not by a canvas or a font file,
 * so that a figure is laid out the same on every machine, in Node and in a browser.
 */
import { METRICS } from "./font-metrics.js";

export interface Face {
  bold?: boolean;
  italic?: boolean;
}

/** The face that CSS's `font-weight` and `font-style` ask for. */
export function faceOf(weight: unknown, style: unknown): Face {
  return {
    bold: weight === "bold" || weight === "bolder" || Number(weight) >= 600,
    italic: style === "italic" || style === "oblique",
  };
}

/** Text that one font file draws. `slant` and `thicken` imitate a face that it lacks. */
export interface Run {
  text: string;
  family?: string;
  slant?: boolean;
  thicken?: boolean;
}

/** What laying out a figure needs to know of its letters. Heights are in ems. */
export interface Typeface {
  xHeight: number;
  ascender: number;
  /** Whether its prime is drawn large and low, to be set as a superscript. */
  lowPrime: boolean;
  width(text: string, size: number, face: Face): number;
  /** Splits text among its font files. The bundled typeface leaves that to the SVG's reader. */
  runs?(text: string, face: Face): Run[];
  /** Text and MathML in turn, which builds from its own letters the scripts and accents that it lacks. */
  compose?(text: string, face: Face): string[];
}

interface Ruler {
  advances: Map<string, number>;
  /** By pair of characters. */
  kerning: Map<string, number>;
}

const UNITS_PER_EM = 2048;
/** The width of the box that stands for a character that the font lacks. */
const MISSING_WIDTH = 1229;
const LIGATURES: Record<string, string> = { ff: "ﬀ", fi: "ﬁ", fl: "ﬂ", ffi: "ﬃ", ffl: "ﬄ" };
/** A word takes the script of its first letter, and the font kerns and joins only Latin words. */
const LATIN_WORD = /^[\p{Script=Common}\p{Script=Inherited}]*\p{Script=Latin}/u;

const rulers: Partial<Record<keyof typeof METRICS, Ruler>> = {};

function readRuler(metrics: typeof METRICS.regular): Ruler {
  const ruler: Ruler = { advances: new Map(), kerning: new Map() };
  let code = 0;
  for (const [, start, width, count = 1] of metrics.advances.matchAll(
    /(?:(\d+):)?(\d+)(?:\*(\d+))?/g,
  )) {
    if (start !== undefined) code = Number(start);
    for (let i = 0; i < Number(count); i++)
      ruler.advances.set(String.fromCodePoint(code++), Number(width));
  }
  for (const entry of metrics.kerning.split("|")) {
    const [lefts, rights, change] = entry.split(" ");
    for (const left of lefts)
      for (const right of rights) ruler.kerning.set(left + right, Number(change));
  }
  return ruler;
}

function rulerFor({ bold, italic }: Face): Ruler {
  const name = bold ? (italic ? "boldItalic" : "bold") : italic ? "italic" : "regular";
  return (rulers[name] ??= readRuler(METRICS[name]));
}

/**
 * The width of one line of text in the bundled font, in pixels. Letters that change shape as they
 * join, as in Arabic, are measured one by one.
 */
function bundledWidth(text: string, size: number, face: Face): number {
  const { advances, kerning } = rulerFor(face);
  let units = 0;
  for (const word of text.split(/(?<=[ \t])/)) {
    const latin = LATIN_WORD.test(word);
    let previous = "";
    for (const character of latin ? word.replace(/ff[il]?|f[il]/g, (f) => LIGATURES[f]) : word) {
      units += advances.get(character) ?? MISSING_WIDTH;
      if (latin) units += kerning.get(previous + character) ?? 0;
      previous = character;
    }
  }
  // By way of thousandths of an em, as in PDF, so that the two round alike.
  return ((units * 1000) / UNITS_PER_EM) * (size / 1000);
}

export const BUNDLED_SHAPE = { xHeight: 0.547, ascender: 0.76, lowPrime: false };
export const BUNDLED: Typeface = /* @__PURE__ */ Object.assign(
  { width: bundledWidth },
  BUNDLED_SHAPE,
);

/** The characters of `text` that the bundled font cannot draw. */
export function missingCharacters(text: string): string[] {
  const { advances } = rulerFor({});
  const visible = text.replace(/[\s\p{Default_Ignorable_Code_Point}]/gu, "");
  return [...new Set(visible)].filter((character) => !advances.has(character));
}
