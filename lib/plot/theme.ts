import type { Spec } from "./spec.js";

/** Verdana has nearly the widths of DejaVu Sans, for a reader who lacks the bundled font. */
export const FONT = "DejaVu Sans, Verdana, sans-serif";
/** In pixels. An export is scaled so that this is 7 pt. */
export const FONT_SIZE = 11;
/** From one line of text to the next, as Vega sets it. */
export const LINE_HEIGHT = FONT_SIZE + 2;
export const INK = "#222222";
export const MUTED = "#666666";

/** The size of a chart's plotting area, without its axes and legend. */
export const WIDTH = 520;
export const HEIGHT = 260;

/** Okabe and Ito's colours, less the yellow, which is too faint for a line on white. */
export const COLOURS = [
  "#0072B2",
  "#E69F00",
  "#009E73",
  "#D55E00",
  "#CC79A7",
  "#56B4E9",
  "#000000",
];

/** There are eight dashes and six markers to the seven colours, so that pairs do not soon recur. */
export const DASHES = [
  [],
  [6, 3],
  [2, 2],
  [8, 2, 2, 2],
  [12, 3],
  [3, 5],
  [6, 2, 2, 2, 2, 2],
  [1, 4],
];

/** Circle, square, triangle, diamond, inverted triangle and cross, of about equal area. */
export const MARKERS = [
  "M-1,0A1,1,0,1,1,1,0A1,1,0,1,1,-1,0Z",
  "M-.9,-.9H.9V.9H-.9Z",
  "M0,-1.3L1.25,.9H-1.25Z",
  "M0,-1.3L1.3,0L0,1.3L-1.3,0Z",
  "M0,1.3L1.25,-.9H-1.25Z",
  "M-.4,-1.2H.4V-.4H1.2V.4H.4V1.2H-.4V.4H-1.2V-.4H-.4Z",
];

const guideText = {
  labelFontSize: FONT_SIZE,
  labelColor: INK,
  titleFontSize: FONT_SIZE,
  titleFontWeight: "normal",
  titleColor: INK,
  // Vega cuts long text short. It is wrapped instead, when the figure is laid out.
  labelLimit: 0,
  titleLimit: 0,
};

/** The Vega-Lite `config` that every figure shares. A spec's own config takes precedence. */
export function theme(): Spec {
  return {
    font: FONT,
    background: "white",
    padding: 5,
    view: { stroke: null, continuousWidth: WIDTH, continuousHeight: HEIGHT },
    axis: {
      ...guideText,
      gridColor: "#e6e6e6",
      domainColor: MUTED,
      tickColor: MUTED,
      tickSize: 4,
      titlePadding: 6,
      labelSeparation: 4,
    },
    legend: { ...guideText, columnPadding: 12, rowPadding: 3 },
    header: { ...guideText },
    title: {
      fontSize: 12,
      subtitleFontSize: FONT_SIZE,
      anchor: "start",
      frame: "group",
      color: INK,
    },
    text: { fontSize: FONT_SIZE, color: INK },
    mark: { color: COLOURS[0] },
    line: { strokeWidth: 1.6, strokeJoin: "round" },
    range: { category: [...COLOURS], heatmap: { scheme: "viridis" }, ramp: { scheme: "viridis" } },
  };
}
