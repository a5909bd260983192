import { describe, expect, it } from "vitest";
import { layer, lineChart, stateDiagram } from "../../lib/plot/index.js";
import { fitToWidth, layOut } from "../../lib/plot/render/layout.js";
import { workingCopy } from "../../lib/plot/render/storage.js";
import { renderSvg } from "../../lib/plot/render/svg.js";
import { textWidth } from "../../lib/plot/text.js";
import { range, scene, stored, textBoxes } from "./scene.js";

const values = range(4, (c) => range(5, (k) => ({ c, t: 3000 * k, y: c * k, z: k }))).flat();

describe("chosen ticks", () => {
  const rows = [1, 40, 1e5].map((x) => ({ x, y: 0.5 }));
  const labels = async (spec: object) => (await scene(spec)).texts("axis-label");

  it("are all labelled, on a log axis and from any layer", async () => {
    const options = { x: "x", y: "y", xScale: "log", yTicks: [] } as const;
    const chart = layer(
      lineChart(rows, options),
      lineChart(rows, { ...options, xTicks: [2.5, 70, 1e5] }),
    );
    expect(await labels(chart)).toEqual(["2.5", "70", "100000"]);
  });

  it("keep the axis's format", async () => {
    const day = [0, 20].map((x) => ({ x, y: x / 20 }));
    const ticks = {
      xFormat: "clock",
      xTicks: [9, 17.5],
      yFormat: "percent",
      yTicks: [0.25],
    } as const;
    expect(await labels(lineChart(day, { x: "x", y: "y", ...ticks }))).toEqual([
      "09:00",
      "17:30",
      "25%",
    ]);
  });

  it("must be numbers that the axis can show", () => {
    expect(() => lineChart(rows, { x: "x", y: "y", xScale: "log", xTicks: [0] })).toThrow(
      /xTicks\[0\]/,
    );
    expect(() => lineChart([{ x: "a", y: 1 }], { x: "x", y: "y", xTicks: [1] })).toThrow(
      /xTicks needs numbers/,
    );
  });
});

it("outlines the states that `absorbing` names", () => {
  const chain = { states: [0, 1], transitions: () => [{ from: 0, to: 1, rate: 1 }] };
  const flags = (options) =>
    stateDiagram(chain, options)
      .layer.at(-2)
      .data.values.map((row) => row.absorbing);
  expect([flags({}), flags({ absorbing: (n) => n === 0 })]).toEqual([
    [false, true],
    [true, false],
  ]);
});

describe.each(
  Object.entries({
    "a column channel": (encoding) => ({
      mark: "line",
      encoding: { ...encoding, column: { field: "c" } },
    }),
    "a column channel on lines with tooltips": (encoding) => ({
      mark: { type: "line", tooltip: true },
      encoding: { ...encoding, column: { field: "c" } },
    }),
    "the facet operator": (encoding) => ({
      facet: { column: { field: "c" } },
      spec: { mark: "line", encoding },
    }),
    "a calculated column": (encoding) => ({
      transform: [{ calculate: "datum.c + 1", as: "d" }],
      mark: "line",
      encoding: { ...encoding, column: { field: "d" } },
    }),
    repeats: ({ x }) => ({
      repeat: { column: ["y", "z", "c", "t"] },
      spec: {
        mark: "point",
        encoding: { x, y: { field: { repeat: "column" }, type: "quantitative" } },
      },
    }),
  }),
)("panels from %s", (_, make) => {
  const [x, y] = ["t", "y"].map((field) => ({ field, type: "quantitative" }));
  const spec = { data: { values }, ...make({ x, y }) };

  it("fit a notebook, and a journal's column with their ticks apart", async () => {
    const { width } = await renderSvg(layOut(workingCopy(spec)));
    expect(width).toBeGreaterThan(500);
    expect(width).toBeLessThan(640);
    const { picture } = await fitToWidth(workingCopy(stored(spec)), 396);
    expect(picture.width).toBeGreaterThan(380);
    expect(picture.width).toBeLessThanOrEqual(396);
    const boxes = textBoxes(picture.content, (text) => textWidth(text));
    expect(boxes.filter(({ text }) => text === "10,000").length).toBeGreaterThanOrEqual(2);
    const clashes = boxes.filter((a) =>
      boxes.some(
        (b) =>
          a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom,
      ),
    );
    expect(clashes).toEqual([]);
  });
});
