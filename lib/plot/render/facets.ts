/** Shares a page's width among the panels of a plain spec that is faceted or repeated. */
import { columnOf, encodingOf, objectIn, stepsOf } from "../plots.js";
import { distinct } from "../rows.js";
import { inlineRows } from "../spec-data.js";
import { allViews } from "../spec.js";
import type { Spec } from "../spec.js";
import { HEIGHT } from "../theme.js";

/** In pixels: the narrowest panel with readable ticks, the gap between two, and what stands beside them. */
const [NARROWEST, GAP, AXIS, LEGEND] = [95, 20, 70, 75];
/** The width that Vega-Lite gives to a category, and the least that its label needs. */
const [STEP, LEAST_STEP] = [20, 13];

/** How many values a facet takes, or NaN if only Vega can tell. */
function countOf(spec: Spec, definition: unknown): number {
  if (Array.isArray(definition)) return definition.length;
  const { bin, timeUnit } = objectIn(definition);
  const column = columnOf(objectIn(definition)) ?? "";
  const folded = stepsOf(spec).find(({ fold, as = ["key"] }) => fold && [as].flat()[0] === column);
  if (folded) return [folded.fold].flat().length;
  const values = (inlineRows(spec.data, spec) ?? []).map((row) => row[column]);
  return bin || timeUnit || values.every((value) => value === undefined)
    ? NaN
    : distinct(values).length;
}

/** The definitions of a spec's columns and rows of panels, or of panels that wrap. */
function facetsOf(spec: Spec): { column?: unknown; row?: unknown; wrapped?: unknown } {
  const operator = spec.facet ?? spec.repeat;
  if (operator === undefined) {
    const { column, row, facet } = encodingOf(spec);
    return { column, row, wrapped: facet };
  }
  const { column, row, field } = objectIn(operator);
  return Array.isArray(operator) || field !== undefined ? { wrapped: operator } : { column, row };
}

export const isFaceted = (spec: Spec): boolean => Object.values(facetsOf(spec)).some(Boolean);

/** How many panels stand side by side in a faceted spec. */
export function panelsAcross(spec: Spec): number {
  const { column, wrapped } = facetsOf(spec);
  if (!column && !wrapped) return 1;
  const limit = wrapped ? Number(objectIn(wrapped).columns ?? spec.columns ?? Infinity) : Infinity;
  const across = Math.min(countOf(spec, column ?? wrapped) || Infinity, limit);
  return across === Infinity ? NaN : across;
}

function wrapAt(spec: Spec, columns: number): void {
  const { column, wrapped } = facetsOf(spec);
  const panels = column ?? wrapped;
  if (spec.facet) Object.assign(spec, { facet: panels, columns });
  else if (spec.repeat) {
    // Panels that wrap are called by another name.
    const inner = JSON.stringify(spec.spec).replaceAll(
      '{"repeat":"column"}',
      '{"repeat":"repeat"}',
    );
    Object.assign(spec, { repeat: panels, columns, spec: JSON.parse(inner) });
  } else {
    delete encodingOf(spec).column;
    encodingOf(spec).facet = { ...objectIn(panels), columns };
  }
}

/**
 * A copy whose panels about fill `width`, in more rows if they would be too narrow. With
 * `keepGiven`, a spec that states its width, or whose categories already fit, is left as it is.
 */
export function fitFacets(working: Spec, width: number, keepGiven = false): Spec {
  const spec = structuredClone(working);
  const panel = spec.spec ? objectIn(spec.spec) : spec;
  const views = allViews(panel);
  if (panel.mark === undefined && panel.layer === undefined) return working;
  const given = views.map((view) => view.width).find((size) => size !== undefined);
  const encoding = Object.assign({}, ...views.map(encodingOf)) as ReturnType<typeof encodingOf>;
  const categories = ({
    type = "nominal",
    aggregate,
    bin,
    timeUnit,
    ...axis
  }: Spec = {}): number =>
    /nominal|ordinal/.test(String(type)) && !aggregate && !bin && !timeUnit
      ? countOf(spec, axis)
      : NaN;
  const keyed = [encoding.color, encoding.fill, encoding.shape, encoding.size].some(
    (one) =>
      one?.field && one.legend !== null && !/top|bottom/.test(String(objectIn(one.legend).orient)),
  );
  const ownAxes =
    spec.repeat !== undefined || JSON.stringify(spec.resolve ?? {}).includes('"y":"independent"');
  const gap = GAP + (ownAxes ? AXIS : 0);
  const room = width - AXIS - (keyed ? LEGEND : 0) + gap;
  const wanted = panelsAcross(spec);
  const steps = categories(encoding.x);
  if (keepGiven && (given !== undefined || wanted * (steps * STEP + gap) <= room)) return working;

  const most = Math.max(
    1,
    Math.floor(room / (Math.max(30, steps * LEAST_STEP || NARROWEST) + gap)),
  );
  const { row } = facetsOf(spec);
  let across = wanted || Math.min(most, 3);
  const wraps = !row && !(wanted <= most);
  // Four panels look better as two and two than as three and one.
  if (wraps) across = Math.ceil(across / Math.ceil(across / most));
  const own = Math.max(30, Math.floor(room / across - gap));
  const height = views.map((view) => view.height).find((size) => size !== undefined);
  for (const view of views) delete view.width;
  panel.width = own;
  const config = objectIn(spec.config);
  spec.config = {
    ...config,
    header: { titlePadding: 2, labelPadding: 5, ...objectIn(config.header) },
  };
  if (typeof height === "number" && typeof given === "number") {
    for (const view of views) delete view.height;
    panel.height = Math.round(Math.min(height, Math.max(90, height * (own / given) ** 0.55)));
  } else if (height === undefined && !categories(encoding.y))
    panel.height = Math.round(Math.min(row ? HEIGHT / 2 : HEIGHT, Math.max(110, 0.85 * own)));
  if (wraps) wrapAt(spec, across);
  return spec;
}
