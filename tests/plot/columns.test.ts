import { describe, expect, it } from "vitest";
import { barChart, heatMap, layer, lineChart, pointChart } from "../../lib/plot/index.js";
import { specToCsv } from "../../lib/plot/spec-data.js";
import { range, scene, svgOf } from "./scene.js";

const rows = [1, 2].flatMap((servers) =>
  range(3, (n) => ({
    servers,
    n,
    name: "abc"[n],
    exact: servers + n,
    rough: servers + n + 1,
    simulated: n === 1 ? undefined : { mean: servers + n, halfWidth: 0.5, standardError: 0.25 },
  })),
);
const one = rows.slice(0, 3);
const titles = {
  n: "Present",
  servers: "Servers, c",
  exact: "Exact",
  simulated: "Simulated",
  other: "Unused",
};
const yDomain = [0, 10];
const valueAt = (pixel: number) => Number((10 - pixel / 26).toFixed(9));

describe("titles", () => {
  it("name axes, legends and sliders, unless an option does", async () => {
    const options = { x: "n", y: "exact", titles };
    const { texts } = await scene(
      lineChart(rows, { ...options, series: "servers", yTitle: "Wait" }),
    );
    expect([...texts("axis-title"), ...texts("legend-title")]).toEqual([
      "Present",
      "Wait",
      "Servers, c",
    ]);
    const sliding = await scene(barChart(rows, { ...options, slider: { field: "servers" } }));
    expect(sliding.texts("title-text")).toEqual(["Servers, c = 1"]);
    const cells = await scene(heatMap(rows, { x: "n", y: "servers", value: "exact", titles }));
    expect(cells.texts("legend-title")).toEqual(["Exact"]);
  });

  it("are looked for among the record's own names", () => {
    const data = range(2, (n) => ({ n, constructor: n }));
    const chart = lineChart(data, { x: "n", y: "constructor", titles });
    expect(chart).toMatchObject({ encoding: { y: { title: "constructor" } } });
  });
});

it.each(["a.b", "it's [x]", 'q"r', "a\\b"])("draws and exports a column named %s", async (name) => {
  const [x, y, series] = ["x", "y", "s"].map((end) => name + end);
  const data = rows.map((row) => ({
    [x]: row.n,
    [y]: row.exact,
    [series]: row.servers,
    [name]: row.simulated,
  }));
  const chart = lineChart(data, { x, y: [y, name], series, yDomain });
  const { items, texts } = await scene(chart);
  expect(items("line").map(({ y }) => valueAt(y))).toEqual([1, 2, 3, 2, 3, 4]);
  expect(items("rule").map(({ y }) => valueAt(y))).toEqual([0.5, 2.5, 1.5, 3.5]);
  expect([...texts("axis-title"), ...texts("legend-title")]).toEqual([x, series]);
  expect(specToCsv(chart)).not.toContain("__");
  for (const other of [
    barChart(data, { x, y, series, stacked: true }),
    heatMap(data, { x, y: series, value: y }),
  ])
    expect((await scene(other)).items("rect")).toHaveLength(6);
});

describe("several columns", () => {
  it("are each a series", async () => {
    const { items, texts } = await scene(
      lineChart(one, { x: "n", y: ["exact", "rough"], titles, yDomain }),
    );
    expect(texts("legend-label")).toEqual(["Exact", "rough"]);
    expect(items("line").map(({ y }) => valueAt(y))).toEqual([1, 2, 3, 2, 3, 4]);
    const [first, last] = [items("line")[0], items("line")[5]];
    expect(first.stroke).not.toBe(last.stroke);
    expect(first.strokeDash).not.toEqual(last.strokeDash);
  });

  it("differ by dash or by being points, when colour follows series", async () => {
    const y = ["exact", "rough", "simulated"];
    const { items, texts } = await scene(lineChart(rows, { x: "n", y, series: "servers", titles }));
    expect(texts("legend-label")).toEqual(["1", "2", "Exact", "rough", "Simulated"]);
    const looks = items("line").map(({ datum, strokeDash }) => `${"rough" in datum} ${strokeDash}`);
    expect([...new Set(looks)]).toEqual(["false ", "true 6,3"]);
    const colours = [...items("line"), ...items("symbol")].map(
      (item) => `${item.datum.servers} ${item.stroke ?? item.fill}`,
    );
    expect([...new Set(colours)]).toEqual(["1 #0072B2", "2 #E69F00"]);
  });

  it.each(["n", "name"])("stand side by side along %s, or are piled", async (x) => {
    const y = ["exact", "rough"];
    const bars = (await scene(barChart(rows, { x, y, series: "servers" })))
      .items("rect")
      .sort((a, b) => a.x - b.x);
    expect(bars).toHaveLength(12);
    bars
      .slice(1)
      .forEach(({ x }, index) =>
        expect(x + 1e-9).toBeGreaterThan(bars[index].x + bars[index].width),
      );
    const piled = (await scene(barChart(one, { x, y, stacked: true, yDomain }))).items("rect");
    expect(piled.map(({ y }) => valueAt(y))).toEqual([1, 2, 3, 3, 5, 7]);
  });

  it("leave the axis to be named by another layer, and keep categories in order", async () => {
    const both = layer(
      pointChart(one, { x: "name", y: ["simulated", "exact"] }),
      lineChart(one, { x: "name", y: "rough", yTitle: "Wait" }),
    );
    const { texts, view } = await scene(both);
    expect(texts("axis-title")).toEqual(["name", "Wait"]);
    expect(view.scale("x").domain()).toEqual(["a", "b", "c"]);
  });
});

describe("estimates", () => {
  it.each([lineChart, pointChart, barChart])("are points with intervals in %o", async (chart) => {
    for (const y of ["simulated", ["exact", "simulated"]]) {
      const { items } = await scene(chart(one, { x: "n", y, yDomain }));
      const points = items("symbol").filter(({ datum }) => "simulated" in datum);
      expect(points.map(({ y }) => valueAt(y))).toEqual([1, 3]);
      expect(items("rule").map(({ y, y2 }) => [y, y2].map(valueAt))).toEqual([
        [0.5, 1.5],
        [2.5, 3.5],
      ]);
      expect(items("line").filter(({ datum }) => "simulated" in datum)).toEqual([]);
    }
  });

  it("may give their ends, and are exported with them", () => {
    const data = [
      { n: 0, wait: { mean: 2, low: 1, high: 5 } },
      { n: 1, wait: null },
    ];
    expect(specToCsv(pointChart(data, { x: "n", y: "wait" }))).toBe(
      "n,wait,wait_low,wait_high\n0,2,1,5\n",
    );
  });

  it("span the axis if they have no interval, also after a round trip", async () => {
    const data = [
      { n: 0, wait: { mean: 2, halfWidth: Infinity } },
      { n: 1, wait: { mean: 3, halfWidth: 1 } },
    ];
    const chart = pointChart(data, { x: "n", y: "wait" });
    const ends = (await scene(chart)).items("rule").map(({ y2 }) => y2);
    expect(ends).toEqual(expect.arrayContaining([0, 260]));
    expect(await svgOf(JSON.parse(JSON.stringify(chart)))).toBe(await svgOf(chart));
  });
});

it.each([
  [{ y: [] }, /one column or more/],
  [{ y: ["exact", "exact"] }, /each once/],
  [{ y: ["exact", "ruogh"] }, /Did you mean "rough"/],
  [{ y: ["exact", "name"] }, /name holds the text "a"/],
  [{ y: ["exact", "rough"], band: ["exact", "rough"] }, /band belongs to one column/],
  [{ y: "exact", titles: ["Exact"] }, /titles is \["Exact"\]/],
  [{ y: "exact", titles: { exact: 3 } }, /titles.exact is 3/],
  [{ y: "exact", xTitle: 3 }, /xTitle is 3; it must be text/],
])("refuses %j", (options, message) => {
  expect(() => lineChart(one, { x: "n", ...options } as any)).toThrow(message);
});
