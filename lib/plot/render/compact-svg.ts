import { sha256 } from "#platform";
import { escapeHtml } from "../../support/html.js";
import { FONT, FONT_SIZE } from "../theme.js";

/** A drawn figure: the content of an SVG element, and its size in pixels. */
export interface Picture {
  content: string;
  width: number;
  height: number;
}

/** Attributes that draw nothing, or that repeat what the root element says. */
const IDLE = new RegExp(
  ` (?:(?:class|role|aria-[a-z]+|pointer-events)="[^"]*"|opacity="1"|text-anchor="start"|font-weight="normal"|` +
    `stroke-dasharray=""|stroke-width="1"|transform="translate\\(0,0\\)"|font-family="${FONT}"|font-size="${FONT_SIZE}px")`,
  "g",
);
/** Starts the name of a mark that holds the cells of a heat map. */
export const CELL_MARKS = "queuebook_cells_";
const GEOMETRY = / (d|transform|x|y|x2|y2|width|height)="([^"]*)"/g;
const CELL = /<path d="M([-\d.]+),([-\d.]+)(h[^"]*)"([^>]*)\/>/g;

function shortNumbers(text: string): string {
  return text.replace(/-?\d*\.\d+(e-?\d+)?|-?\d+e-\d+/g, (number) =>
    String(Number(Number(number).toFixed(2)) + 0),
  );
}

function compactTag(tag: string): string {
  return tag
    .replace(IDLE, "")
    .replace(/ stroke-dasharray="[\d.]+,0"/, "")
    .replace(GEOMETRY, (_, name: string, value: string) => ` ${name}="${shortNumbers(value)}"`);
}

/** The cells of a heat map do not cover one another, so those of one colour can be one path. */
function mergeCells(group: string): string {
  const paths = new Map<string, string>();
  const rest = group
    .replace(/<[^>]*>/g, compactTag)
    .replace(CELL, (_, x, y, steps, look: string) => {
      paths.set(look, `${paths.get(look) ?? ""}M${x},${y}${steps}`);
      return "";
    });
  return rest + [...paths].map(([look, path]) => `<path d="${path}"${look}/>`).join("");
}

/** Vega numbers its clips and gradients by process. Ours go by content, so pages can mix figures. */
function stableIds(svg: string): string {
  const ids = [...svg.matchAll(/<[^>]* id="([^"]*)"/g)].map((match) => match[1]);
  const renamed = (prefix: string): string =>
    svg.replace(/<[^>]*>/g, (tag) =>
      tag.replace(
        /( id="|url\(#)([^")]*)/g,
        (_, lead: string, id: string) => `${lead}${prefix}${ids.indexOf(id)}`,
      ),
    );
  if (ids.length === 0) return svg;
  const definitions = renamed("").match(/<defs>.*<\/defs>/s)?.[0] ?? "";
  return renamed(`q${sha256(definitions).slice(0, 8)}-`);
}

/**
 * Cuts Vega's SVG to about a third, without changing the picture. Vega escapes "<" and ">" in
 * text and in attributes, so the patterns here can only match its own markup.
 */
export function compactSvg(content: string): string {
  let svg = content
    .replace(
      new RegExp(`(<g class="mark-rect[^"]*${CELL_MARKS}[^>/]*>)(.*?)(?=</g>)`, "g"),
      (_, opening: string, cells: string) => opening + mergeCells(cells),
    )
    .replace(/<path class="(?:background|foreground)"(?![^>]* (?:fill|stroke)=")[^>]*\/>/g, "")
    .replace(/<text [^>]* opacity="0"[^>]*>.*?<\/text>/g, "")
    .replace(/<[^>]*>/g, compactTag);
  for (let before = ""; before !== svg;) {
    before = svg;
    svg = svg
      .replace(/<g\/>|<g><\/g>/g, "")
      .replace(/<g>(<[^>]*\/>|<text[^>]*>[^<]*<\/text>)<\/g>/g, "$1");
  }
  // Characters that XML forbids would make the whole file unreadable.
  return stableIds(svg).replace(/[^\P{Cc}\t\n\r]/gu, "");
}

export interface SvgOptions {
  alt: string;
  /** The width and height attributes; the size in pixels by default. */
  size?: [string, string];
  /** CSS, such as embedded fonts. */
  style?: string;
}

/** A whole SVG document. */
export function svgDocument(
  { content, width, height }: Picture,
  { alt, size, style }: SvgOptions,
): string {
  const [across, down] = size ?? [width, height];
  const label = escapeHtml(alt.replace(/\p{Cc}/gu, " "));
  return (
    `<svg xmlns="http://www.w3.org/2000/svg" width="${across}" height="${down}" viewBox="0 0 ${width} ${height}" ` +
    `role="img" aria-label="${label}" font-family="${FONT}" font-size="${FONT_SIZE}">` +
    `<desc>${label}</desc>${style ? `<style>${style}</style>` : ""}${content}</svg>`
  );
}
