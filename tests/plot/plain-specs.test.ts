import { describe, expect, it } from "vitest";
import {
  barChart,
  heatMap,
  layer,
  lineChart,
  panels,
  pointChart,
  violinChart,
} from "../../lib/plot/index.js";
import { LimitError } from "../../lib/support/limit-error.js";
import { range, scene, svgOf } from "./scene.js";

const rows = [1, 2, Infinity].flatMap((room, k) =>
  range(4, (n) => ({
    room,
    n,
    name: "abcd"[n],
    wait: (n + 1) * 10 ** k,
    low: n * 10 ** k,
    high: (n + 2) * 10 ** k,
  })),
);
const first = rows.slice(0, 4);
const xy = { x: "n", y: "wait" };
const slider = { field: "room", title: "Room" };
const throughJson = (spec: object) => JSON.parse(JSON.stringify(spec));
const far = {
  data: { values: [{ a: 30, b: 500 }] },
  mark: "point",
  encoding: { x: { field: "a", type: "quantitative" }, y: { field: "b", type: "quantitative" } },
};

describe("a chart's spec", () => {
  it("is short, and names the reader's own columns", () => {
    const chart = lineChart(first.slice(0, 3), xy);
    expect(JSON.stringify(chart, null, 2).split("\n").length).toBeLessThan(50);
    expect(chart).toMatchObject({
      data: {
        values: [
          { n: 0, wait: 1 },
          { n: 1, wait: 2 },
          { n: 2, wait: 3 },
        ],
      },
      mark: { type: "line" },
      encoding: { x: { field: "n" }, y: { field: "wait" } },
    });
  });

  it.each([
    ["lines", lineChart(rows, { ...xy, series: "room", label: "Exact", band: ["low", "high"] })],
    ["a slider", lineChart(rows, { ...xy, slider: { ...slider, value: Infinity } })],
    [
      "bars",
      barChart(rows, {
        ...xy,
        series: "room",
        regions: [{ from: 2, to: Infinity, label: "Late" }],
      }),
    ],
    ["violins", violinChart(rows, xy)],
    ["cells", heatMap(first, { ...xy, value: "low" })],
    ["an infinite value", lineChart([...first, { n: 4, wait: Infinity }], xy)],
  ])("draws %s the same after a round trip, and is not changed by use", async (_, chart) => {
    const other = pointChart(first, {
      ...xy,
      label: "Simulated",
      rules: [{ y: 3, label: "Goal" }],
    });
    const before = structuredClone(chart);
    for (const join of [layer, (...both: object[]) => panels(both, { shareX: true })])
      expect(await svgOf(join(throughJson(chart), throughJson(other)))).toBe(
        await svgOf(join(chart, other)),
      );
    expect(chart).toEqual(before);
  });

  it("keeps an edit when it is layered", async () => {
    const chart: any = lineChart(rows, { ...xy, series: "room" });
    chart.mark.strokeWidth = 4;
    chart.encoding.y.title = "Edited";
    chart.encoding.color.scale = { range: ["red", "green", "navy"] };
    const { items, texts } = await scene(layer(pointChart(first, { ...xy, label: "Runs" }), chart));
    expect(items("line")[0]).toMatchObject({ strokeWidth: 4, stroke: "red" });
    expect(texts("axis-title")).toEqual(["n", "Edited"]);
    expect(texts("legend-label")).toEqual(["1", "2", "∞", "Runs"]);
  });

  it("can be layered in stages", async () => {
    const [a, b, c] = ["A", "B", "C"].map((label, index) =>
      lineChart(rows, { ...xy, label, slider, rules: [{ x: index, label }] }),
    );
    expect(await svgOf(layer(layer(a, b), c))).toBe(await svgOf(layer(a, b, c)));
  });

  it("merges colour with dash or marker in one legend", async () => {
    for (const chart of [lineChart, pointChart]) {
      const { items, warnings } = await scene(chart(rows, { ...xy, series: "room" }));
      const symbols = items("symbol", "legend-symbol");
      expect(symbols).toHaveLength(3);
      expect(new Set(symbols.map(({ stroke, fill }) => `${stroke} ${fill}`)).size).toBe(3);
      expect(new Set(symbols.map(({ strokeDash, shape }) => `${strokeDash} ${shape}`)).size).toBe(
        3,
      );
      expect(warnings).toEqual([]);
    }
  });

  it("refuses too many series with a LimitError", () => {
    const many = range(25, (n) => ({ n, wait: n }));
    expect(() => lineChart(many, { ...xy, series: "n" })).toThrow(LimitError);
  });
});

describe("shared axes", () => {
  it.each([
    ["lines", lineChart(first, xy)],
    ["a log axis", lineChart(first, { ...xy, yScale: "log", rules: [{ y: 2 }] })],
    ["bars", barChart(first, xy)],
    ["a slider", lineChart(rows, { ...xy, slider })],
  ])("reach a plain spec's points over %s, by layer or by hand", async (_, chart) => {
    for (const both of [layer(chart, far), { layer: [chart, far] }]) {
      const { items, view, texts } = await scene(both);
      const [{ x, y }] = items("symbol");
      expect([x, y]).toEqual([view.scale("x")(30), view.scale("y")(500)]);
      expect(x > 400 && x <= 520 && y >= 0 && y < 50).toBe(true);
      expect(texts("axis-title")).toEqual(["n", "wait"]);
    }
  });

  it("crop every layer to a fixed domain", async () => {
    const { items, view } = await scene(
      layer(far, pointChart(first, { ...xy, xDomain: [0.5, 2.5] })),
    );
    expect(view.scale("x").domain()).toEqual([0.5, 2.5]);
    expect(items("symbol").map(({ datum }) => datum.n)).toEqual([1, 2]);
  });

  it("fit what a slider shows, unless the domain is fixed", async () => {
    const tops = (options: object) =>
      Promise.all(
        [1, 3].map(async (step) => {
          const { view } = await scene(lineChart(rows, { ...xy, slider, ...options }), {
            slider: step,
          });
          return view.scale("y").domain()[1];
        }),
      );
    expect(await tops({})).toEqual([4, 400]);
    expect(await tops({ yDomain: [0, 50] })).toEqual([50, 50]);
  });

  it("run an error bar that reaches 0 to the foot of another layer's log axis", async () => {
    const { items } = await scene(
      layer(
        lineChart(first, { ...xy, yScale: "log" }),
        pointChart(first, { ...xy, errorBars: ["low", "high"] }),
      ),
    );
    expect(items("symbol").every(({ y }) => y > 0 && y < 260)).toBe(true);
    expect(items("rule").filter(({ y, y2 }) => Math.max(y, y2) === 260)).toHaveLength(1);
  });

  it.each(["n", "name"])("set points over their own bars along %s", async (x) => {
    const options = { x, y: "wait", series: "room" };
    const { items } = await scene(layer(barChart(rows, options), pointChart(rows, options)));
    expect(items("rect")).toHaveLength(12);
    items("rect").forEach((bar, index) =>
      expect(items("symbol")[index].x).toBeCloseTo(bar.x + bar.width / 2),
    );
  });
});
