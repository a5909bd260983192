/** Sets again each text of Vega's SVG that holds a formula, or that is in a typeface of our choosing. */
import { hasFormula } from "../tex/embedding.js";
import { escapeXml, unescapeXml } from "../tex/mathml.js";
import type { Box, Glyphs } from "../tex/typeset.js";
import { lineBox } from "../text.js";
import { FONT_SIZE, INK } from "../theme.js";
import { faceOf } from "../typeface.js";
import type { Typeface } from "../typeface.js";

const short = (value: number): number => Number(value.toFixed(2)) + 0;

/** One element for each font that the glyphs need, from `[left, baseline]`, in text `em` pixels high. */
function glyphsSvg(
  glyphs: Glyphs,
  [left, baseline]: number[],
  em: number,
  ink: string,
  typeface: Typeface,
): string {
  const size = glyphs.size * em;
  const y = short(baseline - glyphs.y * em);
  let x = left + glyphs.x * em;
  const runs = typeface.runs?.(glyphs.text, glyphs.face) ?? [{ text: glyphs.text }];
  const elements = runs.map(({ text, family, slant, thicken }) => {
    // SVG would drop a leading space.
    const indent = typeface.width(/^\s*/.exec(text)?.[0] ?? "", size, glyphs.face);
    const start = short(x + indent);
    x += typeface.width(text, size, glyphs.face);
    const attributes = [
      slant || glyphs.stretch > 1
        ? `transform="matrix(1,0,${slant ? -0.22 : 0},${short(glyphs.stretch)},${start},${y})"`
        : `x="${start}"${y === 0 ? "" : ` y="${y}"`}`,
      `font-size="${short(size)}px"`,
      family && `font-family="${family}"`,
      !family && glyphs.face.italic && 'font-style="italic"',
      !family && glyphs.face.bold && 'font-weight="bold"',
      thicken && `stroke="${ink}" stroke-width="${short(0.03 * size)}"`,
    ];
    return (
      text.trim() &&
      `<text ${attributes.filter(Boolean).join(" ")}>${escapeXml(text.trim()).replaceAll(">", "&gt;")}</text>`
    );
  });
  return elements.join("");
}

function boxSvg(box: Box, origin: number[], em: number, ink: string, typeface: Typeface): string {
  const strokes = box.strokes.map(({ points, weight }) => {
    const path = points.map(
      ([x, y]) => `${short(origin[0] + x * em)},${short(origin[1] - y * em)}`,
    );
    return `<path d="M${path.join("L")}" fill="none" stroke="${ink}" stroke-width="${short(weight * em)}" stroke-linecap="round" stroke-linejoin="round"/>`;
  });
  return [...box.glyphs.map((one) => glyphsSvg(one, origin, em, ink, typeface)), ...strokes].join(
    "",
  );
}

export function setText(svg: string, typeface: Typeface): string {
  return svg.replace(
    /<text( [^>]*[^/])>(.*?)<\/text>/gs,
    (whole, attributes: string, inner: string) => {
      const read = (name: string): string | undefined =>
        new RegExp(` ${name}="([^"]*)"`).exec(attributes)?.[1];
      if (!(hasFormula(inner) || typeface.runs) || read("opacity") === "0") return whole;
      const em = parseFloat(read("font-size") ?? String(FONT_SIZE));
      const face = faceOf(read("font-weight"), read("font-style"));
      const share = ["start", "middle", "end"].indexOf(read("text-anchor") ?? "start") / 2;
      const spans = [...inner.matchAll(/<tspan(?:[^>]* dy="([^"]*)")?[^>]*?(?:\/>|>([^<]*))/g)];
      let baseline = 0;
      const lines = (spans.length > 0 ? spans : [["", "0", inner]]).map(
        ([, down = 0, text = ""]) => {
          const box = lineBox(
            unescapeXml(text)
              .replace(/[ \t\r\n]+/g, " ")
              .trim(),
            face,
            typeface,
          );
          baseline += Number(down);
          return boxSvg(
            box,
            [-share * box.width * em, baseline],
            em,
            read("fill") ?? INK,
            typeface,
          );
        },
      );
      return `<g${attributes.replace(/ (?:text-anchor|font-[a-z]+)="[^"]*"/g, "")}>${lines.join("")}</g>`;
    },
  );
}
