/** The typefaces that an export can have in place of the bundled DejaVu Sans. */
import { readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { fontFile, pdfDocument } from "#platform";
import { escapeXml } from "../../plot/tex/mathml.js";
import type { Face, Run, Typeface } from "../../plot/typeface.js";
import { messageOf, quote } from "../../support/checks.js";
import { digest } from "../files.js";

const require = createRequire(import.meta.url);

/** What we use of fontkit's font, which pdfkit opens. */
interface Outlines {
  unitsPerEm: number;
  hasGlyphForCodePoint(code: number): boolean;
  layout(text: string): {
    advanceWidth: number;
    glyphs: { bbox: { minY: number; maxY: number }; path: { toSVG(): string } }[];
    positions: Record<"xAdvance" | "xOffset" | "yOffset", number>[];
  };
}

export interface FontFile {
  /** Names it in the SVG. */
  family: string;
  path: string;
  outlines(): Outlines;
}

export interface Fonts extends Typeface {
  /** For the manifest. */
  name: string;
  files: FontFile[];
  /** Whether any of the files can draw a character. */
  has(character: string): boolean;
}

function fontAt(path: string, family: string): FontFile {
  let opened: Outlines | undefined;
  const open = (): Outlines =>
    (pdfDocument({ font: path }) as unknown as { _font: { font: Outlines } })._font.font;
  return { family, path, outlines: () => (opened ??= open()) };
}

const packaged = (path: string): FontFile => fontAt(path, /([\w-]+)\.ttf$/.exec(path)?.[1] ?? "");
const covers = (font: FontFile, text: string): boolean =>
  [...text].every((character) =>
    font.outlines().hasGlyphForCodePoint(character.codePointAt(0) ?? 0),
  );

const SCRIPTS = /([₀-₎ₐ-ₜᵢ-ᵥⱼ]+)|([⁰¹²³ⁱ⁴-ⁿ]+)|(\p{L}\p{M}*)/gu;
const SPACING_ACCENTS = new Map(
  [..."\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030c"].map((mark, index) => [
    mark,
    "ˋˊ^~ˉ˘˙¨˚ˇ"[index],
  ]),
);

/**
 * `own` gives the fonts of the typeface for a face, and `spare` those for what they lack. With
 * `imitated`, the own font has one face, from which the others are made.
 */
function fontsOf(
  name: string,
  own: (face: Face) => FontFile[],
  spare: (face: Face) => FontFile[],
  imitated: boolean,
): Fonts {
  const faces = [{}, { italic: true }, { bold: true }, { bold: true, italic: true }];
  const chains = faces.map((face) => ({ own: own(face), all: [...own(face), ...spare(face)] }));
  const chainOf = ({ bold, italic }: Face): (typeof chains)[0] =>
    chains[(bold ? 2 : 0) + (italic ? 1 : 0)];
  const files = new Map(chains.flatMap(({ all }) => all).map((font) => [font.family, font]));
  const runs = (text: string, face: Face): Run[] => {
    const { own, all } = chainOf(face);
    const found: Run[] = [];
    for (const [letter] of text
      .replace(/\u00a0/g, " ")
      .replace(/\p{Default_Ignorable_Code_Point}/gu, "")
      .matchAll(/.\p{M}*/gsu)) {
      const font = all.find((one) => covers(one, letter)) ?? all[0];
      const last = found.at(-1);
      const made = imitated && own.includes(font);
      if (last?.family === font.family) last.text += letter;
      else
        found.push({
          text: letter,
          family: font.family,
          slant: made && face.italic,
          thicken: made && face.bold,
        });
    }
    return found;
  };
  const [regular] = chains[0].own;
  const edge = (letter: string, side: "minY" | "maxY"): number | undefined =>
    covers(regular, letter)
      ? regular.outlines().layout(letter).glyphs[0].bbox[side] / regular.outlines().unitsPerEm
      : undefined;
  return {
    name,
    files: [...files.values()],
    xHeight: edge("x", "maxY") ?? 0.5,
    ascender: edge("b", "maxY") ?? 0.72,
    lowPrime: (edge("′", "minY") ?? 1) < 0.2,
    runs,
    has: (character) => chains[0].all.some((font) => covers(font, character)),
    width(text, size, face) {
      const widths = runs(text, face).map((run) => {
        const outlines = (files.get(run.family ?? "") ?? regular).outlines();
        return outlines.layout(run.text).advanceWidth / outlines.unitsPerEm;
      });
      return size * widths.reduce((a, b) => a + b, 0);
    },
    compose(text, face) {
      const isOwn = (part: string): boolean => chainOf(face).own.some((font) => covers(font, part));
      const word = (part: string): string => `<mtext>${escapeXml(part.replace("-", "−"))}</mtext>`;
      const parts = [""];
      let from = 0;
      for (const { 0: found, 1: below, 3: letter, index } of text.matchAll(SCRIPTS)) {
        const [base, mark, more] = found.normalize("NFD");
        const accent = !more && isOwn(base) && SPACING_ACCENTS.get(mark);
        if (isOwn(found) || (letter && !accent)) continue;
        const tag = below ? "msub" : "msup";
        const mathml = letter
          ? `<mover accent="true">${word(base === "i" && isOwn("ı") ? "ı" : base)}<mo>${accent}</mo></mover>`
          : `<${tag}><mrow/>${word(found.normalize("NFKD"))}</${tag}>`;
        parts.splice(-1, 1, text.slice(from, index), mathml, "");
        from = index + found.length;
      }
      return [...parts.slice(0, -1), text.slice(from)];
    },
  };
}

/** Computer Modern, LaTeX's own typeface, from the files that KaTeX ships. */
function serif(): Fonts {
  const opened = new Map<string, FontFile>();
  const once = (path: string): FontFile =>
    opened.get(path) ?? (opened.set(path, packaged(path)), once(path));
  const katex = (name: string): FontFile =>
    once(require.resolve(`katex/dist/fonts/KaTeX_${name}.ttf`));
  const styleOf = ({ bold, italic }: Face): string =>
    `${bold ? "Bold" : ""}${italic ? "Italic" : ""}`;
  const own = (face: Face): FontFile[] => {
    const letters = katex(`Math-${face.bold ? "BoldItalic" : "Italic"}`);
    const text = katex(`Main-${styleOf(face) || "Regular"}`);
    return [
      ...(face.italic ? [letters, text] : [text, letters]),
      katex("Main-Regular"),
      katex("Size1-Regular"),
    ];
  };
  const spare = (face: Face): FontFile[] => [
    once(
      require.resolve(
        `dejavu-fonts-ttf/ttf/DejaVuSerif${styleOf(face) && "-"}${styleOf(face)}.ttf`,
      ),
    ),
    once(fontFile(face)),
    once(fontFile()),
  ];
  return fontsOf("serif", own, spare, false);
}

function fromFile(path: string): Fonts {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile())
    throw new RangeError(
      `font is ${quote(path)}; it must be "sans", "serif" or the path of a .ttf or .otf file.`,
    );
  const bytes = readFileSync(path);
  try {
    // The first four bytes of a single TrueType or OpenType font.
    if (!["\0\x01\0\0", "true", "OTTO"].includes(bytes.toString("latin1", 0, 4)))
      throw new Error("it is not a single TrueType or OpenType font (.ttf or .otf)");
    const font = fontAt(path, `font-${digest(bytes).slice(0, 8)}`);
    const name = path.split(/[\\/]/).at(-1) ?? path;
    return fontsOf(
      name,
      () => [font],
      (face) => [packaged(fontFile(face)), packaged(fontFile())],
      true,
    );
  } catch (error) {
    throw new RangeError(`The font ${quote(path)} cannot be used: ${messageOf(error)}.`, {
      cause: error,
    });
  }
}

/** Undefined for "sans", which needs nothing. */
export function readFonts(font: unknown): Fonts | undefined {
  if (typeof font !== "string")
    throw new TypeError(
      `font is ${quote(font)}; it must be "sans", "serif" or the path of a font file.`,
    );
  return font === "sans" ? undefined : font === "serif" ? serif() : fromFile(font);
}

/** A run of text as the content of an SVG element that has the run's own origin and this size. */
export function outlinesOf(
  font: FontFile,
  text: string,
  size: number,
): { paths: string; scale: number } {
  const outlines = font.outlines();
  const { glyphs, positions } = outlines.layout(text);
  let x = 0;
  const paths = glyphs.map(({ path }, index) => {
    const { xAdvance, xOffset, yOffset } = positions[index];
    x += xAdvance;
    return `<path transform="translate(${x - xAdvance + xOffset},${yOffset})" d="${path.toSVG()}"/>`;
  });
  return { paths: paths.join(""), scale: size / outlines.unitsPerEm };
}
