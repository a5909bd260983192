/** Makes layered plots agree on their axes. */
import {
  CHANNELS,
  axisOf,
  columnOf,
  datum,
  encodingOf,
  fixedDomain,
  isCategory,
  isNumber,
  markOf,
  objectIn,
  reachOf,
  stepsOf,
  valuesOn,
} from "../plots.js";
import type { Channel, Plot } from "../plots.js";
import { distinct } from "../rows.js";
import type { Spec } from "../spec.js";
import { CHOSEN_TICKS, clockAxis, stated } from "./encoding.js";
import { edge, redrawIntervals } from "./intervals.js";

/** Each property as the first of the objects gives it. */
const firstGiven = (objects: unknown[]): Spec =>
  Object.assign({}, ...objects.map(objectIn).reverse()) as Spec;

/** Gives the plots one title, scale and axis, each property from the first plot that gives it. */
export function shareAxis(plots: Plot[], channel: Channel): void {
  const sharing = plots.filter(({ encoding }) => encoding[channel]?.field !== undefined);
  const all = sharing.map(({ encoding }) => encoding[channel] ?? {});
  if (all.length === 0 || all.some(({ type }) => type === "temporal")) return;
  // Numbers that are drawn among categories are categories too.
  const categories = all.find(isCategory);
  const alike = categories ? all.filter(isCategory) : all;
  const [scales, axes] = ["scale", "axis"].map((name) => alike.map((one) => objectIn(one[name])));
  const [scale, axis] = [firstGiven(scales), firstGiven(axes)];
  if (
    scale.type === "log" ||
    (scale.zero === false &&
      channel === "y" &&
      scale.nice !== false &&
      scales.some(({ zero }) => zero !== false))
  )
    delete scale.zero;
  if (fixedDomain({ scale })) {
    if (!scales.some((one) => one.domain && one.padding !== undefined)) delete scale.padding;
  }
  if (categories && Array.isArray(scale.domain))
    scale.domain = distinct([
      ...scale.domain,
      ...sharing.flatMap((plot) => valuesOn(plot, channel)),
    ]);
  const values = sharing.flatMap((plot) => valuesOn(plot, channel)).filter(isNumber);
  if (axis.tickMinStep === 1 && !values.every(Number.isInteger) && axis.grid !== false)
    delete axis.tickMinStep;
  // Ticks at the places of bars would leave the rest of a longer axis bare.
  const listed = axis.grid === false && Array.isArray(axis.values) ? (axis.values as number[]) : [];
  const given = axes.find(({ style }) => [style].flat().includes(CHOSEN_TICKS));
  if (given)
    Object.assign(axis, given, { style: distinct(axes.flatMap(({ style }) => style ?? [])) });
  else if (values.some((value) => value < listed[0] || value > listed[listed.length - 1])) {
    delete axis.values;
    delete axis.tickCount;
  }
  const titles = all.map((one) =>
    "title" in objectIn(one.axis) ? objectIn(one.axis).title : one.title,
  );
  // A column's name is only a title for want of a better one.
  const chosen = titles.findIndex(
    (title, index) => title !== undefined && title !== "" && title !== columnOf(all[index]),
  );
  const title = chosen >= 0 ? titles[chosen] : titles.find((one) => one !== undefined);
  delete axis.title;
  const hidden = all[0].axis === null;
  for (const definition of all) {
    delete definition.scale;
    delete definition.axis;
    if (categories && !isCategory(definition))
      Object.assign(definition, { type: categories.type, sort: null });
    Object.assign(
      definition,
      structuredClone(stated({ title, scale, axis: hidden ? null : axis })),
    );
  }
  const clock = [axis.style].flat().find((style) => style === "clock" || style === "clockMinutes");
  if (clock) {
    const round = clockAxis(clock, reachOf(plots, channel));
    const ticks = given ? { labelExpr: round.labelExpr } : round;
    for (const definition of all) definition.axis = { ...axis, ...structuredClone(ticks) };
  }
}

/** Keeps the marks within any fixed domain. A marker is left out whole, and anything else is cut. */
export function crop(plots: Plot[]): void {
  for (const channel of CHANNELS) {
    const range = fixedDomain(axisOf(plots, channel));
    if (!range) continue;
    const isOutside = (value: unknown): boolean =>
      isNumber(value) && (value < Math.min(...range) || value > Math.max(...range));
    for (const plot of plots) {
      const { field, aggregate, bin } = plot.encoding[channel] ?? {};
      const values = aggregate || bin ? [] : valuesOn(plot, channel);
      for (const view of plot.marks) {
        const mark = markOf(view);
        if (encodingOf(view)[channel]?.value !== undefined) continue;
        if (
          values.length === 0 ||
          !["point", "circle", "square", "text"].includes(String(mark.type))
        )
          view.mark = { ...mark, clip: true };
        else if (values.some(isOutside)) {
          const step = { filter: { field, range: [...range] } };
          const others = stepsOf(view).filter(
            (one) => JSON.stringify(one) !== JSON.stringify(step),
          );
          view.transform = [...others, step];
        }
      }
    }
  }
}

/** Leaves a gap in a plot that another's log scale would otherwise be asked to show 0 for. */
export function skipZeros(plots: Plot[]): void {
  for (const channel of CHANNELS) {
    if (objectIn(axisOf(plots, channel).scale).type !== "log") continue;
    for (const plot of plots) {
      const { view, encoding, marks } = plot;
      for (const inner of marks) {
        const own = encodingOf(inner);
        if (own[`${channel}2`]?.datum !== 0) continue;
        own[`${channel}2`] = edge(channel, 0);
        Object.assign(encoding[channel] ?? {}, { stack: null });
      }
      if (view.layer) redrawIntervals(plot, channel);
      const as = columnOf(encoding[channel]);
      if (as === undefined || stepsOf(view).some((step) => step.as === as)) continue;
      if (valuesOn(plot, channel).some((value) => isNumber(value) && value <= 0))
        view.transform = [
          ...stepsOf(view),
          { calculate: `${datum(as)} > 0 ? ${datum(as)} : null`, as },
        ];
    }
  }
}
