/** Charts as a cell's output. Unlike a figure, these have no id and are never exported. */
import { sum } from "d3-array";
import { isRecord, messageOf } from "../../support/checks.js";
import { isFrame } from "../../support/frame.js";
import { grouped } from "../../support/number-text.js";
import { runningCell } from "../../support/running-cell.js";
import type { Bars } from "../../support/summary.js";
import { svgDocument } from "../../plot/render/compact-svg.js";
import { layOut } from "../../plot/render/layout.js";
import { packed, workingCopy } from "../../plot/render/storage.js";
import { renderSvg } from "../../plot/render/svg.js";
import { allViews, type Spec } from "../../plot/spec.js";
import { type Bundle } from "../display.js";
import { SVG_MIME, VEGA_LITE_MIME } from "../records.js";

/** Vega takes seconds to draw more rows than this. */
const MOST_ROWS = 20_000;

/** Whether `value` is a Vega-Lite spec: it says so, or it has data and a mark. */
export function isChart(value: object): value is Spec {
  if (!isRecord(value)) return false;
  if (typeof value.$schema === "string") return value.$schema.includes("/vega-lite/");
  const views = allViews(value);
  return (
    views.some(({ data }) => isRecord(data)) &&
    views.some(({ mark, encoding }) => mark !== undefined && isRecord(encoding))
  );
}

async function picture(spec: Spec, alt: string): Promise<Bundle> {
  const laidOut = layOut(workingCopy(spec));
  const bundle = { [VEGA_LITE_MIME]: packed(laidOut) };
  if (runningCell()?.images === false) return bundle;
  return { ...bundle, [SVG_MIME]: svgDocument(await renderSvg(laidOut), { alt }) };
}

function rowCount(spec: Spec): number {
  const inline = allViews(spec).map(({ data }) => (isRecord(data) ? data.values : undefined));
  const named = Object.values(isRecord(spec.datasets) ? spec.datasets : {});
  return sum([...inline, ...named], (rows) =>
    isFrame(rows) ? rows.height : Array.isArray(rows) ? rows.length : 0,
  );
}

/** The chart as a picture, or the reason that there is none. */
export async function chartOutput(spec: Spec): Promise<Bundle> {
  const rows = rowCount(spec);
  if (rows > MOST_ROWS) {
    const size = `A chart of ${grouped(rows)} rows. Only one of up to ${grouped(MOST_ROWS)} draws itself`;
    return { "text/plain": `${size}; figure(chart, { id, caption, alt }) draws any.` };
  }
  const alt = typeof spec.title === "string" ? `A chart: ${spec.title}` : "A chart";
  try {
    return { ...(await picture(spec, alt)), "text/plain": `[${alt}]` };
  } catch (error) {
    return { "text/plain": `This chart is not shown. ${messageOf(error)}` };
  }
}

/** A small bar chart, or undefined if it cannot be drawn. */
export function barsOutput(title: string, bars: Bars): Promise<Bundle | undefined> {
  const spec = {
    title: { text: title, subtitle: bars.note },
    ...(bars.width === undefined ? namedBars(bars) : barsOnScale(bars, bars.width)),
  };
  return picture(spec, title).catch(() => undefined);
}

const PROBABILITY = { field: "probability", type: "quantitative", title: "Probability" };

function namedBars({ rows, xTitle }: Bars): Spec {
  return {
    height: 16 * rows.length,
    data: { values: rows },
    mark: { type: "bar", tooltip: true },
    encoding: { y: { field: "x", type: "nominal", sort: null, title: xTitle }, x: PROBABILITY },
  };
}

/** A bar covers `width` whole numbers, and a dashed rule marks the mean. */
function barsOnScale({ rows, xTitle, mean }: Bars, width: number): Spec {
  const values = rows.map(({ x, probability }) => ({
    x,
    from: Number(x) - 0.5 + width / 10,
    to: Number(x) - 0.5 + width - width / 10,
    probability,
  }));
  const domain = [values[0].from - width / 5, values[values.length - 1].to + width / 5];
  const scale = { domain, nice: false, zero: false };
  const axis = { tickMinStep: 1, grid: false };
  const marked = mean !== undefined && mean >= domain[0] && mean <= domain[1];
  const bar = {
    data: { values },
    mark: "bar",
    encoding: {
      x: { field: "from", type: "quantitative", title: xTitle, scale, axis },
      x2: { field: "to" },
      y: PROBABILITY,
      y2: { datum: 0 },
      tooltip: [{ field: "x", title: xTitle }, PROBABILITY],
    },
  };
  const rule = {
    data: { values: [{ mean }] },
    mark: { type: "rule", strokeDash: [4, 3], color: "black" },
    encoding: { x: { field: "mean", type: "quantitative" } },
  };
  return { height: 110, layer: marked ? [bar, rule] : [bar] };
}
