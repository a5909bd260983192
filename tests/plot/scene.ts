import * as vega from "vega";
import { compile } from "vega-lite";
import { svgDocument } from "../../lib/plot/render/compact-svg.js";
import { layOut } from "../../lib/plot/render/layout.js";
import { packed, workingCopy } from "../../lib/plot/render/storage.js";
import { renderSvg } from "../../lib/plot/render/svg.js";

export const range = <Item>(length: number, item: (index: number) => Item) =>
  Array.from({ length }, (_, index) => item(index));

/** A spec as it comes back from a saved notebook. */
export const stored = (spec: object) =>
  JSON.parse(JSON.stringify(packed(layOut(workingCopy(spec)))));

export const svgOf = async (spec: object) =>
  svgDocument(await renderSvg(layOut(workingCopy(spec))), { alt: "A test" });

/** Runs the stored spec as a front end would, and lists what it draws. */
export async function scene(spec: object, signals: Record<string, number> = {}) {
  const warnings: unknown[] = [];
  const logger = vega.logger(vega.Warn, undefined, (_method, _level, parts) =>
    warnings.push(parts),
  );
  const view = new vega.View(vega.parse(compile(stored(spec), { logger }).spec), {
    renderer: "none",
    logger,
  });
  for (const [name, value] of Object.entries(signals)) view.signal(name, value);
  await view.runAsync();
  const all: any[] = [];
  const visit = (mark: any) => {
    for (const item of mark.items) {
      if (item.opacity !== 0) all.push(item);
      if (mark.marktype === "group") item.items.forEach(visit);
    }
  };
  visit((view.scenegraph() as any).root);
  const items = (type: string, role = "mark") =>
    all.filter(({ mark }) => mark.marktype === type && mark.role === role);
  const texts = (role: string) => items("text", role).map(({ text }) => [text].flat().join(" "));
  return { view, items, texts, warnings };
}

/** The box of each upright, one-line text in a picture of ours. */
export function textBoxes(svg: string, widthOf: (text: string) => number) {
  const boxes: { text: string; left: number; right: number; top: number; bottom: number }[] = [];
  const offsets = [[0, 0]];
  for (const [tag, , text] of svg.matchAll(/<g[^>]*>|<\/g>|<text([^>]*)>([^<]*)<\/text>/g)) {
    if (tag === "</g>") {
      offsets.pop();
      continue;
    }
    const [, dx = 0, dy = 0] = /translate\(([-\d.]+),([-\d.]+)\)/.exec(tag) ?? [];
    const [x, y] = [offsets.at(-1)![0] + Number(dx), offsets.at(-1)![1] + Number(dy)];
    if (tag.startsWith("<g")) offsets.push([x, y]);
    else if (!tag.includes("rotate")) {
      const left =
        x - widthOf(text) * (tag.includes('"middle"') ? 0.5 : tag.includes('"end"') ? 1 : 0);
      boxes.push({ text, left, right: left + widthOf(text), top: y - 8.5, bottom: y + 2 });
    }
  }
  return boxes;
}
