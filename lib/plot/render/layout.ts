import { isRecord } from "../../support/checks.js";
import { CELLS, SQUARE } from "../charts/cells.js";
import { CATEGORIES } from "../charts/encoding.js";
import { HOVER } from "../charts/lines.js";
import { setSliders, takeSliders } from "../charts/slider.js";
import { drawGraph, graphOf } from "../diagram/draw.js";
import { drawNetwork, planOf } from "../diagram/draw-network.js";
import { encodingOf, markOf, objectIn, plotsOf } from "../plots.js";
import { allViews, children, hasStyle } from "../spec.js";
import type { Spec } from "../spec.js";
import { HEIGHT, WIDTH } from "../theme.js";
import { inTypeface } from "../text.js";
import { BUNDLED } from "../typeface.js";
import { fitFacets, isFaceted, panelsAcross } from "./facets.js";
import { fitText, fitTitle } from "./fit-text.js";
import { setNumbers } from "./numbers.js";
import { renderSvg } from "./svg.js";
import type { Picture } from "./svg.js";

/** The narrowest plotting area that is worth reading. Below it, panels are set in fewer columns. */
const NARROWEST_PANEL = 170;
const narrowestIn = (spec: Spec): number => (isFaceted(spec) ? 24 : 60);
/** The whole width of a figure in a notebook. */
const PAGE_WIDTH = WIDTH + 80;
/** A narrow chart is relatively taller, since its text takes as much room as before. */
const HEIGHT_POWER = 0.55;

/** The views that have a size of their own: single charts, or stacks of layers. */
function sizedViews(view: Spec): Spec[] {
  return view.mark !== undefined || view.layer !== undefined
    ? [view]
    : children(view).flatMap(sizedViews);
}

/** The number that a view or one of its layers gives for its width or height. */
function statedSize(view: Spec, side: "width" | "height"): number | undefined {
  return allViews(view)
    .map((inner) => inner[side])
    .find((size) => typeof size === "number");
}

/** A line's own tooltip tells only of its first row, so unseen points take it over. */
function addHoverPoints(view: Spec, root: Spec): void {
  for (const plot of plotsOf(view, root)) {
    for (const inner of plot.marks) {
      const { tooltip, ...mark } = markOf(inner);
      const selects = [inner.params].flat().some((param) => objectIn(param).select);
      if (mark.type !== "line" || tooltip !== true || mark.point || selects) continue;
      const { strokeDash, ...shared } = encodingOf(inner);
      // Vega-Lite drops these channels from a layered view, which would merge the panels.
      if (shared.row || shared.column || shared.facet) continue;
      const { field } = plot.encoding.color ?? {};
      const hover = {
        mark: {
          type: "point",
          style: HOVER,
          size: 80,
          filled: true,
          opacity: 0,
          clip: true,
          tooltip,
        },
        encoding: {
          color: { value: "transparent" },
          ...(field !== undefined && { detail: { field } }),
        },
      };
      delete inner.mark;
      inner.encoding = shared;
      inner.layer = [{ mark, ...(strokeDash && { encoding: { strokeDash } }) }, hover];
    }
  }
}

/** Vega-Lite reads variables only at the top, but charts put together by hand bring their own. */
function raiseVariables(spec: Spec): void {
  const isVariable = (param: Spec): boolean => param.select === undefined;
  const paramsOf = (view: Spec): Spec[] => [view.params].flat().filter(isRecord);
  const inner = allViews(spec).filter((view) => view !== spec && paramsOf(view).some(isVariable));
  setSliders(spec, inner.flatMap(takeSliders), inner[0]);
  for (const view of inner) {
    spec.params = [...paramsOf(spec), ...paramsOf(view).filter(isVariable)];
    view.params = paramsOf(view).filter((param) => !isVariable(param));
    if (paramsOf(view).length === 0) delete view.params;
  }
}

function resize(view: Spec, root: Spec, factor: number | undefined): void {
  const stated = statedSize(view, "width") ?? WIDTH;
  const width = Math.max(narrowestIn(root), Math.floor(stated * (factor ?? 1)));
  const graph = graphOf(view, root);
  const plan = planOf(view, root);
  const diagram = graph ? drawGraph(graph, width) : plan && drawNetwork(plan, width);
  if (diagram) {
    Object.assign(view, diagram);
    return fitText(view, root, width, Infinity);
  }
  const layers = allViews(view);
  const has = (style: string): boolean => layers.some((layer) => hasStyle(layer, style));
  // Rows of categories keep their height.
  const listed = layers.some((layer) => objectIn(encodingOf(layer).y?.axis).style === CATEGORIES);
  const power = has(SQUARE) ? 1 : listed && !has(CELLS) ? 0 : HEIGHT_POWER;
  const given = statedSize(view, "height");
  const height = Math.round((given ?? HEIGHT) * (width / stated) ** power);
  if (factor !== undefined) {
    for (const layer of layers) {
      delete layer.width;
      if (given !== undefined) delete layer.height;
    }
    Object.assign(view, { width }, given !== undefined && { height });
  }
  setNumbers(view, root, width, height);
  const span = isFaceted(root) ? (panelsAcross(root) || 1) * (width + 20) - 20 : width;
  fitText(view, root, width, height, span);
  if (view !== root && isFaceted(root)) fitTitle(root, span);
  addHoverPoints(view, root);
}

/** A copy of a working spec with its text fitted and, given a `factor`, its views that much wider. */
export function layOut(working: Spec, factor?: number): Spec {
  const shared = factor === undefined && isFaceted(working);
  const spec = structuredClone(shared ? fitFacets(working, PAGE_WIDTH, true) : working);
  raiseVariables(spec);
  const views = sizedViews(spec);
  if (factor !== undefined) {
    // A plain spec may leave its height to the theme, which does not apply to rows of categories.
    const defaults = (spec.config as { view: Spec }).view;
    defaults.continuousHeight = Math.round(
      Number(defaults.continuousHeight) * factor ** HEIGHT_POWER,
    );
  }
  for (const view of views) resize(view, spec, factor);
  return spec;
}

/** Sets side-by-side panels in fewer columns, if they would otherwise be too narrow. */
function reflow(working: Spec, width: number): Spec {
  const { hconcat, ...rest } = working;
  const spec = Array.isArray(hconcat)
    ? { ...rest, concat: hconcat, columns: hconcat.length }
    : working;
  const most = Math.max(1, Math.floor(width / (NARROWEST_PANEL + 50)));
  if (!Array.isArray(spec.concat) || Number(spec.columns ?? spec.concat.length) <= most)
    return working;
  const stacked = structuredClone({ ...spec, columns: most });
  const widening = Number(spec.columns ?? spec.concat.length) / most;
  for (const view of sizedViews(stacked)) {
    const square = allViews(view).some((layer) => hasStyle(layer, SQUARE));
    if (typeof view.width === "number" && !square) view.width *= widening;
  }
  return stacked;
}

/**
 * Lays a figure out again so that the whole of it, text included, is at most `width` pixels wide
 * and as near to that as it can be. It is wider only if its text alone needs more.
 */
export async function fitToWidth(
  working: Spec,
  width: number,
  typeface = BUNDLED,
): Promise<{ spec: Spec; picture: Picture }> {
  const faceted = isFaceted(working);
  const start = faceted ? fitFacets(working, width) : reflow(working, width);
  const tried: { factor: number; spec: Spec; picture: Picture }[] = [];
  const nominal = Math.max(...sizedViews(start).map((view) => statedSize(view, "width") ?? WIDTH));
  const across = faceted
    ? panelsAcross(start) || 1
    : Number(start.columns ?? (start.hconcat as unknown[] | undefined)?.length ?? 1);
  let factor = faceted && start !== working ? 1 : (width / across - 60) / nominal;
  for (let attempt = 0; attempt < 7; attempt++) {
    factor = Math.max(factor, narrowestIn(start) / nominal);
    const spec = inTypeface(typeface, () => layOut(start, factor));
    const picture = await renderSvg(spec, typeface);
    const last = tried.at(-1);
    tried.push({ factor, spec, picture });
    const excess = picture.width - width;
    if ((excess <= 0 && excess >= -3) || factor === last?.factor) break;
    // The width is nearly linear in the factor, so this is the secant method.
    const secant = last ? (picture.width - last.picture.width) / (factor - last.factor) : 0;
    factor -= (excess + 1) / Math.max(secant, nominal * across);
  }
  const fitting = tried.filter(({ picture }) => picture.width <= width);
  // Of those that fit, the one with the most room for data; failing that, the least overflow.
  if (fitting.length > 0) return fitting.reduce((a, b) => (b.factor > a.factor ? b : a));
  return tried.reduce((a, b) => (b.picture.width < a.picture.width - 1 ? b : a));
}
