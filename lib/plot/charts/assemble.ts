import { roundSignificant } from "../../support/rounding.js";
import { distinct } from "../rows.js";
import { DRAWING } from "../spec.js";
import type { Spec } from "../spec.js";
import { FONT_SIZE, HEIGHT, WIDTH } from "../theme.js";
import { regionLayers, ruleLayers } from "./annotations.js";
import { buildAxis, shifted } from "./axis.js";
import type { Axis } from "./axis.js";
import { entriesOf } from "./key.js";
import type { Key } from "./key.js";
import { legendLayers } from "./legend.js";
import { firstOption } from "./part.js";
import type { Canvas, Channel, Part } from "./part.js";
import type { Control } from "./slider.js";

/** What one view takes from the figure that it is in. */
export interface Setting {
  key: Key;
  controls: Control[];
  /** The parts that this view's legend explains, and the controls that it names. */
  explained: Part[];
  named: Control[];
  /** An x axis shared with other panels. */
  x?: Axis;
}

/** The series that stand side by side at each place on an axis. */
function neighbours(parts: Part[], channel: Channel, axis: Axis): string[] {
  const standing = parts.filter((part) => part.base === channel);
  const dodged =
    standing.length === 0 && axis.categories && parts.every(({ kind }) => kind === "point");
  return distinct(
    (dodged ? parts : standing).filter(({ options }) => !options.stacked).flatMap(entriesOf),
  );
}

function buildCanvas(parts: Part[], { key, controls, x }: Setting): Canvas {
  const axes = { x: x ?? buildAxis("x", parts), y: buildAxis("y", parts) };
  return {
    ...axes,
    key,
    select: ({ options }) =>
      controls.filter(({ field }) => field === options.slider?.field).map(({ filter }) => filter),
    slot(part, channel) {
      const axis = axes[channel];
      const names = neighbours(parts, channel, axis);
      const fill = parts.some(({ base }) => base === channel) ? 0.85 : 0.5;
      const width = roundSignificant((fill * axis.spacing) / Math.max(1, names.length), 6);
      const place = axis.position(part.options[channel]);
      if (names.length < 2 || !entriesOf(part).every((name) => names.includes(name)))
        return { centre: place, width };
      const offset = `${width} * (indexof(${JSON.stringify(names)}, datum.__entry) - ${(names.length - 1) / 2})`;
      return { centre: shifted(axis, place, offset), width };
    },
  };
}

function sizeOf(parts: Part[], { x, y }: Canvas): { width: number; height: number } {
  const given = firstOption(parts, "height");
  const [across, down] = [x, y].map(({ domain }) => domain[1] - domain[0]);
  if (firstOption(parts, "matrix")) {
    const cell = given ? given / down : Math.min(48, WIDTH / across, 380 / down);
    return { width: Math.round(cell * across), height: Math.round(cell * down) };
  }
  const perCategory = Math.max(28, 12 * neighbours(parts, "y", y).length);
  return { width: WIDTH, height: given ?? (y.categories ? perCategory * down : HEIGHT) };
}

/** A static image has no slider, so the selected value is also written above the chart. */
function titleOf(text: unknown, controls: Control[]): Spec {
  if (controls.length === 0) return text === undefined ? {} : { title: text };
  const caption = { expr: controls.map((control) => control.caption).join(" + ', ' + ") };
  if (text !== undefined) return { title: { text, subtitle: caption } };
  return { title: { text: caption, fontSize: FONT_SIZE, fontWeight: "normal" } };
}

/** Each layer lists its own colours, dashes and markers, which Vega-Lite must not merge. */
export function ownStyles(): Spec {
  const channels = ["color", "fill", "stroke", "shape", "strokeDash"];
  return { scale: Object.fromEntries(channels.map((channel) => [channel, "independent"])) };
}

/** Draws parts on one pair of axes. */
export function assemble(parts: Part[], setting: Setting): Spec {
  const canvas = buildCanvas(parts, setting);
  // An empty layer states the scales and axes once for all the others.
  const frame = {
    data: { values: [] },
    mark: { type: "point", style: DRAWING },
    encoding: {
      x: { field: "__x", type: "quantitative", ...canvas.x.encoding },
      y: { field: "__y", type: "quantitative", ...canvas.y.encoding },
    },
  };
  const layer = [
    frame,
    ...legendLayers(setting.key, setting.explained),
    ...regionLayers(parts, canvas),
    ...parts.flatMap((part) => part.draw(canvas)),
    ...ruleLayers(parts, canvas),
  ];
  return {
    ...titleOf(firstOption(parts, "title"), setting.named),
    ...sizeOf(parts, canvas),
    layer,
    resolve: ownStyles(),
  };
}
