/** Puts plots on one pair of axes. Everything that it needs to know, it reads from their specs. */
import { isRecord } from "../../support/checks.js";
import { axisOf, CHANNELS, isCategory, objectIn, plotsOf, reachOf } from "../plots.js";
import { hasStyle } from "../spec.js";
import type { Spec } from "../spec.js";
import { WIDTH } from "../theme.js";
import { annotationLayers, annotationsIn, isAnnotation } from "./annotations.js";
import type { Annotations } from "./annotations.js";
import { crop, shareAxis, skipZeros } from "./axes.js";
import { stated } from "./encoding.js";
import { KEY, shareKey } from "./key.js";
import { setSideBySide } from "./side-by-side.js";

/** Each layer or panel has its own colours, dashes and markers, which Vega-Lite must not merge. */
export function ownStyles(): Spec {
  const channels = ["color", "fill", "stroke", "shape", "strokeDash"];
  return { scale: Object.fromEntries(channels.map((channel) => [channel, "independent"])) };
}

/** The layers of a view that only stacks others, or else the view itself. */
function layersOf(view: Spec): Spec[] {
  const { layer, data, encoding, transform, params, resolve } = view;
  const { x, y } = objectIn(objectIn(resolve).scale);
  const bare = Array.isArray(layer) && ![data, encoding, transform, params, x, y].some(Boolean);
  return bare ? layer.filter(isRecord).flatMap(layersOf) : [view];
}

/** One view that draws `views`, the first at the back. It takes them over, and changes them. */
export function overlay(views: Spec[], { rules = [], regions = [] }: Annotations = {}): Spec {
  const [title, width, height] = ["title", "width", "height"].map((name) =>
    views
      .map((view) => view[name])
      .find((value) => value !== undefined && (name !== "width" || value !== WIDTH)),
  );
  const all = views.flatMap(layersOf);
  const drawn = all.filter((view) => !isAnnotation(view) && !hasStyle(view, KEY));
  for (const view of drawn)
    for (const name of ["title", "width", "height"]) Reflect.deleteProperty(view, name);
  const plots = drawn.flatMap((view) => plotsOf(view));
  for (const channel of CHANNELS) shareAxis(plots, channel);
  skipZeros(plots);
  const [, abreast] = CHANNELS.map((channel) => setSideBySide(plots, channel));
  crop(plots);
  const legends = shareKey(
    plots,
    all.some((view) => hasStyle(view, KEY)),
  );
  const own = annotationsIn(all);
  const { under, over } = annotationLayers(plots, {
    rules: [...(own.rules ?? []), ...rules],
    regions: [...(own.regions ?? []), ...regions],
  });
  const layer = [...under, ...drawn, ...over, ...legends];
  const listed = isCategory(axisOf(plots, "y"))
    ? Math.max(28, 12 * abreast) * (reachOf(plots, "y")[1] + 0.5)
    : undefined;
  const coloured = plots.filter(({ encoding }) => encoding.color?.field !== undefined);
  return stated({
    title,
    width: width ?? WIDTH,
    height: height ?? (listed || undefined),
    ...(layer.length === 1 ? layer[0] : { layer }),
    ...((legends.length > 0 || coloured.length > 1) && { resolve: ownStyles() }),
  });
}
