/** A figure that a cell has just made. */
import type { DisplayOutput } from "../../lib/notebook/document/format.js";
import { FIGURE_MIME, SVG_MIME, VEGA_LITE_MIME } from "../../lib/notebook/records.js";
import type { FigureRecord } from "../../lib/notebook/records.js";
import { fitToWidth } from "../../lib/plot/render/layout.js";
import { packed, workingCopy } from "../../lib/plot/render/storage.js";
import { specToCsv } from "../../lib/plot/spec-data.js";
import { create, download, find } from "../dom.js";
import { drawPlot, isNarrow, loadVega, type Plot } from "./draw.js";

async function fitted(spec: object): Promise<object> {
  await loadVega();
  return packed((await fitToWidth(workingCopy(spec), find("main").clientWidth)).spec);
}

/** Draws the output's spec, and adds the image to the output, as the kernel would have. */
export async function drawFigure({ data }: DisplayOutput): Promise<Plot> {
  const spec = data[VEGA_LITE_MIME] as object;
  const { element, release } = await drawPlot(isNarrow() ? await fitted(spec) : spec);
  data[SVG_MIME] ??= new XMLSerializer().serializeToString(find("svg", element));
  const figure = create("figure", {}, create("div", { className: "plot" }, element));
  const record = data[FIGURE_MIME] as FigureRecord | undefined;
  if (!record) return { element: figure, release };

  figure.id = `figure-${record.id}`;
  const link = (label: string, extension: string, text: () => string): HTMLElement =>
    create("button", { onclick: () => download(`${record.id}.${extension}`, text()) }, label);
  figure.append(
    create("figcaption", {}, String(record.caption)),
    create(
      "p",
      { className: "downloads" },
      "Download",
      link("SVG", "svg", () => String(data[SVG_MIME])),
      link("CSV", "csv", () => specToCsv(spec)),
      link("Vega-Lite", "vl.json", () => JSON.stringify(spec)),
    ),
  );
  return { element: figure, release };
}
