import { checkOptions, messageOf } from "../support/checks.js";
import { checkId, checkProse } from "../plot/figure-text.js";
import { svgDocument } from "../plot/render/compact-svg.js";
import { layOut } from "../plot/render/layout.js";
import { packed, workingCopy } from "../plot/render/storage.js";
import { renderSvg } from "../plot/render/svg.js";
import type { Picture } from "../plot/render/svg.js";
import { isTex, plainText } from "../plot/tex/label.js";
import type { Label } from "../plot/tex/label.js";
import { runningCell } from "../support/running-cell.js";
import { display } from "./display.js";
import { captionHtml } from "./html.js";
import { FIGURE_MIME, RECORD_VERSION, SVG_MIME, VEGA_LITE_MIME } from "./records.js";
import type { FigureRecord } from "./records.js";

/** What `figure` takes besides the spec. */
export interface FigureOptions {
  /** Names the figure's files, such as "fig-04": letters, digits, "-" and "_". */
  id: string;
  /** Shown under the figure. */
  caption: Label;
  /** What the figure shows, for a reader who cannot see it. */
  alt: Label;
}

/** Classic Jupyter would take "$3 or $4" out of the image to typeset it, so such signs stand alone. */
function shielded(picture: Picture): Picture {
  const content = picture.content.replace(/>[^<]+/g, (text) =>
    text.replace(/[$\\]/g, "<tspan>$&</tspan>"),
  );
  return { ...picture, content };
}

/**
 * Shows a chart or any Vega-Lite spec: interactive where the front end can draw it, and as a
 * static image elsewhere.
 */
export async function figure(spec: object, options: FigureOptions): Promise<void> {
  checkOptions("figure", options, ["id", "caption", "alt"]);
  const id = checkId(options.id);
  const caption = checkProse("caption", options.caption, "the text to show under the figure");
  const alt = plainText(
    checkProse("alt", options.alt, "a description for a reader who cannot see the figure"),
  );
  const record: FigureRecord = {
    version: RECORD_VERSION,
    id,
    caption: plainText(caption),
    ...(isTex(caption) && { captionLatex: caption.latex }),
    alt,
  };
  let bundle, svg;
  try {
    const laidOut = layOut({ ...workingCopy(spec), description: alt });
    if (runningCell()?.images !== false)
      svg = svgDocument(shielded(await renderSvg(laidOut)), { alt });
    bundle = {
      [VEGA_LITE_MIME]: packed(laidOut),
      ...(svg && { [SVG_MIME]: svg }),
      [FIGURE_MIME]: record,
    };
  } catch (error) {
    throw new Error(`Figure ${id}: ${messageOf(error)}`, { cause: error });
  }
  display(
    { ...bundle, "text/plain": `[${id}] ${alt}` },
    { metadata: svg ? { [SVG_MIME]: { alt } } : {} },
  );
  // A front end shows one form of an output, so a caption within the figure's would hide the figure.
  display({
    "text/html": `<p class="queuebook-caption">${captionHtml(caption)}</p>`,
    "text/plain": record.caption,
  });
}
