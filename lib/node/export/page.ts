import { fitToWidth } from "../../plot/render/layout.js";
import type { Picture } from "../../plot/render/svg.js";
import type { Spec } from "../../plot/spec.js";
import { FONT, FONT_SIZE } from "../../plot/theme.js";
import { MILLIMETRES_PER_INCH } from "./settings.js";
import type { Settings } from "./settings.js";
import type { Fonts } from "./fonts.js";

export const POINTS_PER_MILLIMETRE = 72 / MILLIMETRES_PER_INCH;

/** A figure laid out for print. Its size is in millimetres, and its picture's in pixels. */
export interface Page {
  spec: Spec;
  picture: Picture;
  width: number;
  height: number;
  /** Less than was asked for only if the figure's text cannot fit at that size. */
  textPoints: number;
  fonts?: Fonts;
}

/** Replaces each colour by the grey of the same luminance (sRGB, as in WCAG's contrast ratio). */
async function toGrey(content: string): Promise<string> {
  const luminance = (await import("vega")).expressionFunction("luminance") as (
    colour: string,
  ) => number;
  const grey = (colour: string): string => {
    const light = luminance(colour);
    if (Number.isNaN(light)) return colour;
    const level = Math.round(
      255 * (light <= 0.0031308 ? 12.92 * light : 1.055 * light ** (1 / 2.4) - 0.055),
    );
    const opacity = /^(?:rgb|hsl)a\(.*,\s*([\d.]+)\)$/.exec(colour)?.[1];
    return opacity
      ? `rgba(${level},${level},${level},${opacity})`
      : `rgb(${level},${level},${level})`;
  };
  return content.replace(/<[^>]*>/g, (tag) =>
    tag.replace(/(?<= (?:fill|stroke|stop-color)=")[^"]*/g, grey),
  );
}

/** Lays a working spec out at the chosen width and size of text. */
export async function layOutPage(
  working: Spec,
  { millimetres, greyscale, points, fonts }: Settings,
): Promise<Page> {
  const target = (millimetres * POINTS_PER_MILLIMETRE * FONT_SIZE) / points;
  const { spec, picture } = await fitToWidth(working, Math.floor(target), fonts);
  // Only the chosen font can be measured and embedded, whichever a spec asks for.
  const drawn = fonts
    ? picture.content
    : picture.content.replace(/<[^>]*>/g, (tag) =>
        tag.replace(/ font-family="[^"]*"/, ` font-family="${FONT}"`),
      );
  const width = Number(Math.max(target, picture.width).toFixed(3));
  const margin = ((width - picture.width) / 2).toFixed(2);
  const content =
    `<rect width="${width}" height="${picture.height + 1}" fill="white"/>` +
    `<g transform="translate(${margin},0)">${greyscale ? await toGrey(drawn) : drawn}</g>`;
  return {
    spec,
    fonts,
    picture: { content, width, height: picture.height },
    width: millimetres,
    height: Number(((millimetres * picture.height) / width).toFixed(3)),
    textPoints: Number(((points * target) / width).toFixed(1)),
  };
}
