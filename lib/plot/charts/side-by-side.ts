/** Stands bars and violins, and the points that belong to them, side by side at each place. */
import { min, pairs } from "d3-array";
import { roundSignificant } from "../../support/rounding.js";
import {
  axisOf,
  columnOf,
  datum,
  encodingOf,
  isCategory,
  isNumber,
  labelOf,
  markOf,
  objectIn,
  stepsOf,
  valuesOn,
} from "../plots.js";
import type { Channel, Plot } from "../plots.js";
import { distinct } from "../rows.js";
import { hasStyle } from "../spec.js";
import type { Spec } from "../spec.js";

/** The style of a violin's outline, whose rows give its `__width` as a share of the widest. */
export const OUTLINE = "queuebook-outline";

/** The share of the gap between places that bars or violins fill. */
const FILL = 0.85;
const isOutline = (view: Spec): boolean => hasStyle(view, OUTLINE);

/** Whether a plot has bars that stand on this axis, and leave their width to be settled. */
function stands({ marks }: Plot, channel: Channel): boolean {
  const orient = channel === "x" ? "vertical" : "horizontal";
  return marks.map(markOf).some((mark) => mark.type === "bar" && mark.orient === orient);
}

const arePoints = ({ marks }: Plot): boolean => {
  const types = marks.map((view) => markOf(view).type);
  return types.includes("point") && !types.includes("line");
};

function setCalculation(view: Spec, as: string, calculate: string): Spec {
  view.transform = [...stepsOf(view).filter((step) => step.as !== as), { calculate, as }];
  return { field: as };
}

function encode(view: Spec, channels: Spec): void {
  view.encoding = { ...encodingOf(view), ...channels };
}

/** The slots that a plot's rows take at each place, and an expression for the slot of a row. */
function slotsOf(plot: Plot, byLabel: boolean): { names: unknown[]; slot: string } {
  const names = valuesOn(plot, "color");
  const column = columnOf(plot.encoding.color);
  if (column === undefined) return { names, slot: JSON.stringify(names[0] ?? null) };
  if (!byLabel) return { names, slot: datum(column) };
  const suffix = `, ${labelOf(plot)}`;
  return {
    names: names.map((name) => `${name}${suffix}`),
    slot: `${datum(column)} + ${JSON.stringify(suffix)}`,
  };
}

const outlineAt = (offset: string, width: number): string =>
  `${offset} + ${roundSignificant(0.48 * width, 6)} * datum.__side * datum.__width`;

/** On an axis of numbers Vega-Lite has no bands, so each mark's place is calculated. */
function placeOnNumbers(
  plot: Plot,
  channel: Channel,
  gap: number,
  offset: string,
  width: number,
): void {
  const { view, encoding } = plot;
  const column = columnOf(encoding[channel]);
  if (column === undefined) return;
  const log = objectIn(encoding[channel]?.scale).type === "log";
  const moved = (share: string): string => {
    const distance = gap === 1 ? `(${share})` : `${gap} * (${share})`;
    return `${datum(column)} ${log ? `* pow(10, ${distance})` : `+ ${distance}`}`;
  };
  if (view.mark !== undefined) {
    // The plot keeps naming its own column, and the mark within it names the calculated one.
    const { x2, y2, ...shared } = encoding;
    plot.marks = [{ mark: view.mark, encoding: { ...(x2 && { x2 }), ...(y2 && { y2 }) } }];
    delete view.mark;
    Object.assign(view, { encoding: shared, layer: plot.marks });
    plot.encoding = shared;
  }
  for (const inner of plot.marks) {
    const mark = markOf(inner);
    const at = (as: string, share: string): Spec => setCalculation(inner, as, moved(share));
    if (isOutline(inner)) encode(inner, { [channel]: at("outline", outlineAt(offset, width)) });
    else if (mark.type === "bar" && mark.size === undefined) {
      const half = roundSignificant(0.47 * width, 6);
      const side = (sign: string): string =>
        offset === "0" ? `${sign}${half}` : `${offset} ${sign} ${half}`;
      const tooltip = [encoding.x, encoding.y, encoding.color].flatMap((shown) =>
        shown?.field ? { field: shown.field } : [],
      );
      encode(inner, {
        [channel]: at("bar_from", side("-")),
        [`${channel}2`]: at("bar_to", side("+")),
        tooltip,
      });
    } else if (offset !== "0") encode(inner, { [channel]: at("centre", offset) });
  }
}

/** Settles where the marks of `plots` stand along one axis. Returns how many share a place. */
export function setSideBySide(plots: Plot[], channel: Channel): number {
  const axis = axisOf(plots, channel);
  const standing = plots.filter((plot) => stands(plot, channel));
  if (standing.length === 0 && !(isCategory(axis) && plots.every(arePoints))) return 1;
  const apart = (standing.length > 0 ? standing : plots).filter(
    ({ view, encoding }) =>
      !stepsOf(view).some(({ stack }) => stack) && encoding.color?.field !== axis.field,
  );
  // Labelled plots of the same series each need room of their own.
  const byLabel = distinct(apart.flatMap((plot) => labelOf(plot) ?? [])).length > 1;
  const slots = apart.map((plot) => slotsOf(plot, byLabel).names);
  const names = distinct(
    byLabel
      ? slots
          .flatMap((own) => [...own.entries()])
          .sort(([a], [b]) => a - b)
          .map(([, name]) => name)
      : slots.flat(),
  );
  const width = roundSignificant(FILL / Math.max(1, names.length), 6);
  const violins = plots.some(({ marks }) => marks.some(isOutline));
  const log = objectIn(axis.scale).type === "log";
  const places = distinct(standing.flatMap((plot) => valuesOn(plot, channel)).filter(isNumber))
    .filter((place) => !log || place > 0)
    .map((place) => (log ? Math.log10(place) : place))
    .sort((a, b) => a - b);
  const gap = roundSignificant(min(pairs(places, (a, b) => b - a)) ?? 1, 9);
  for (const plot of plots) {
    const { names: own, slot } = slotsOf(plot, byLabel);
    const moves = names.length > 1 && own.length > 0 && own.every((name) => names.includes(name));
    if (!moves && !standing.includes(plot)) continue;
    const offset = moves
      ? `${width} * (indexof(${JSON.stringify(names)}, ${slot}) - ${(names.length - 1) / 2})`
      : "0";
    const key = `${channel}Offset`;
    if (!isCategory(axis)) placeOnNumbers(plot, channel, gap, offset, moves ? width : FILL);
    else if (violins) {
      for (const view of plot.marks) {
        const share = isOutline(view) ? outlineAt(offset, width) : offset;
        const scale = { domain: [-FILL / 2, FILL / 2] };
        encode(view, {
          [key]: { ...setCalculation(view, "offset", share), type: "quantitative", scale },
        });
      }
    } else if (moves) {
      const { field, datum: label } = plot.encoding.color ?? {};
      const scale = { domain: names, ...(standing.length === 0 && { paddingOuter: 1 }) };
      const named = !field
        ? { datum: label }
        : byLabel
          ? setCalculation(plot.view, "slot", slot)
          : { field };
      plot.encoding[key] = { ...named, type: "nominal", scale };
    }
  }
  return names.length;
}
