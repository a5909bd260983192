import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { polars } from "../../lib/support/frame.js";
import {
  barChart,
  heatMap,
  layer,
  lineChart,
  panels,
  pointChart,
  violinChart,
} from "../../lib/plot/index.js";
import { specToCsv } from "../../lib/plot/spec-data.js";
import { range, scene, stored, svgOf } from "./scene.js";

const rows = [0.5, 1].flatMap((beta) =>
  range(4, (n) => ({ beta, n, mean: (n + 1) / beta, low: n / beta, high: (n + 2) / beta })),
);
const xy = { x: "n", y: "mean" };
const csvRows = (spec: object) =>
  specToCsv(spec)
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(",").map(Number));

describe("lines and points", () => {
  it("draws each row where the axes say, from records or a frame alike", async () => {
    const options = { ...xy, series: "beta", xDomain: [0, 4], yDomain: [0, 10] };
    const { items, warnings } = await scene(lineChart(rows, options));
    items("line").forEach(({ x, y }, index) => {
      expect(x).toBeCloseTo((520 * rows[index].n) / 4);
      expect(y).toBeCloseTo(260 * (1 - rows[index].mean / 10));
    });
    expect(items("line")).toHaveLength(8);
    expect(warnings).toEqual([]);
    expect(lineChart(polars().readRecords(rows), options)).toEqual(lineChart(rows, options));
  });

  it("gives 24 series their own looks, and the first 8 their own dashes", async () => {
    const many = range(24, (series) => range(2, (n) => ({ series, n, mean: series }))).flat();
    const lines = (await scene(lineChart(many, { ...xy, series: "series" }))).items("line");
    expect(new Set(lines.map(({ stroke, strokeDash }) => `${stroke} ${strokeDash}`)).size).toBe(24);
    expect(new Set(lines.slice(0, 16).map(({ strokeDash }) => String(strokeDash))).size).toBe(8);
  });

  it("spans a hundred decades, and marks Infinity after storage", async () => {
    const means = [1, 1e40, Infinity, 1e118, 0].map((mean, n) => ({ n, mean }));
    const chart = lineChart(means, { ...xy, yScale: "log" });
    const { items, texts } = await scene(chart);
    expect(texts("axis-label")).toEqual(expect.arrayContaining(["10⁰", "10¹⁰⁰"]));
    expect(texts("mark")).toEqual(["∞"]);
    expect(items("line").map(({ defined }) => defined)).toEqual([true, true, false, true, false]);
    expect(specToCsv(stored(chart))).toContain("2,Infinity\n3,1e+118");
    expect(await svgOf(chart)).not.toMatch(/NaN|Infinity/);
  });

  it("puts exact lines and simulated points under one key", async () => {
    const { items, texts } = await scene(
      layer(
        lineChart(rows, {
          ...xy,
          series: "beta",
          seriesTitle: "β",
          label: "Exact",
          yTitle: "Mean",
        }),
        pointChart(rows.toReversed(), {
          ...xy,
          series: "beta",
          label: "Simulated",
          errorBars: ["low", "high"],
        }),
      ),
    );
    expect(texts("legend-label")).toEqual(["0.5", "1", "Exact", "Simulated"]);
    expect(texts("axis-title")).toEqual(["n", "Mean"]);
    for (const point of items("symbol")) {
      expect(items("line").find(({ x, y }) => x === point.x && y === point.y).stroke).toBe(
        point.fill,
      );
    }
    expect(items("rule")).toHaveLength(8);
  });

  it("ticks a count at whole numbers only", async () => {
    const counts = range(3, (n) => ({ n, mean: n }));
    expect((await scene(lineChart(counts, xy))).texts("axis-label").join("")).toBe("012012");
  });

  it("labels clock times, regions and rules", async () => {
    const day = range(25, (n) => ({ n, mean: n }));
    const regions = [
      { from: -Infinity, to: 6, label: "Night" },
      { from: 18, to: 99, label: "Night" },
    ];
    const { items, texts } = await scene(
      lineChart(day, { ...xy, xFormat: "clock", regions, rules: [{ y: 40, label: "Target" }] }),
    );
    expect(texts("axis-label")).toEqual(expect.arrayContaining(["00:00", "12:00", "24:00", "40"]));
    expect(texts("mark")).toEqual(["Night", "Target"]);
    expect(items("rect").map(({ x, width }) => [x, width])).toEqual([
      [0, 130],
      [390, 130],
    ]);
  });

  it("keeps a reader's text and column names as they are", async () => {
    const text = `</script><b> "a" 'b' \\ $x$ & \u2028.`;
    const field = `p.value["x"]`;
    const data = range(3, (n) => ({ n, [field]: n, who: text }));
    const chart = lineChart(data, { x: "n", y: field, series: "who", xTitle: text });
    const { items, texts } = await scene(chart);
    expect(texts("legend-label")).toEqual([text.replace("\u2028", " ")]);
    expect(new Set(items("line").map(({ y }) => y)).size).toBe(3);
    expect(await svgOf(chart)).not.toMatch(/<b>|<\/script/);
  });
});

describe("thinning", () => {
  it("keeps a curve within a quarter of a pixel, with far fewer rows", () => {
    const curve = range(20_000, (n) => ({ n, mean: Math.sin(n / 700) }));
    const kept = csvRows(lineChart(curve, xy));
    expect(kept.length).toBeLessThan(500);
    let worst = 0;
    kept.slice(1).forEach(([n1, y1], index) => {
      const [n0, y0] = kept[index];
      for (let n = n0; n < n1; n++)
        worst = Math.max(worst, Math.abs(curve[n].mean - y0 - ((y1 - y0) * (n - n0)) / (n1 - n0)));
    });
    expect((worst / 2) * 260).toBeLessThan(0.25);
    expect(csvRows(lineChart(curve.slice(0, 999), { ...xy, thin: false }))).toHaveLength(999);
  });

  it("keeps the ends and extremes of any jagged path", () => {
    const path = fc.array(fc.integer({ min: -999, max: 999 }), {
      minLength: 4000,
      maxLength: 4100,
    });
    const property = fc.property(path, fc.boolean(), (values, step) => {
      const kept = csvRows(
        lineChart(
          values.map((mean, n) => ({ n, mean })),
          { ...xy, step },
        ),
      );
      expect(kept.length).toBeLessThan(1700);
      expect([kept[0][0], kept.at(-1)![0]]).toEqual([0, values.length - 1]);
      expect(kept.map(([, y]) => y)).toEqual(
        expect.arrayContaining([Math.min(...values), Math.max(...values)]),
      );
    });
    fc.assert(property, { seed: 1, numRuns: 6 });
  });

  it("keeps every jump of a step line, and its gaps", () => {
    const steps = range(1000, (n) => ({ n, mean: n === 500 ? null : Math.floor(n / 300) }));
    expect(csvRows(lineChart(steps, { ...xy, step: true })).map(([n]) => n)).toEqual([
      0, 300, 499, 500, 501, 600, 900, 999,
    ]);
  });
});

describe("sliders", () => {
  it.each([
    [[0.1, 0.2, 0.3], 0.3],
    [[1, 10, 100], 3],
  ])("selects one of %j in every panel", async (levels, last) => {
    const data = levels.flatMap((level) => range(2, (n) => ({ level, n, mean: level * n })));
    const options = { ...xy, slider: { field: "level", title: "β" } };
    const both = panels([lineChart(data, options), pointChart(data, options)], { shareX: true });
    for (const [signals, level] of [
      [{}, levels[1]],
      [{ slider: last }, levels[2]],
    ] as const) {
      const { items, texts } = await scene(both, signals);
      expect([...items("line"), ...items("symbol")].map(({ datum }) => datum.level)).toEqual(
        range(4, () => level),
      );
      expect(texts("title-text")).toEqual([`β = ${level}`]);
    }
  });
});

describe("bars, violins and heat maps", () => {
  it("groups bars from zero, or piles them", async () => {
    const options = { ...xy, series: "beta", yDomain: [0, 13] };
    const grouped = (await scene(barChart(rows, options))).items("rect");
    grouped.forEach(({ height }, index) => expect(height).toBeCloseTo(20 * rows[index].mean));
    const across = grouped.toSorted((a, b) => a.x - b.x);
    across
      .slice(1)
      .forEach(({ x }, index) => expect(x).toBeGreaterThan(across[index].x + across[index].width));
    const piled = (await scene(barChart(rows, { ...options, stacked: true }))).items("rect");
    expect(piled[7].y).toBeCloseTo(260 - 20 * (8 + 4));
  });

  it("names every category", async () => {
    const kinds = range(14, (mean) => ({ n: `Kind ${mean}`, mean }));
    expect((await scene(barChart(kinds, xy))).texts("axis-label")).toEqual(
      expect.arrayContaining(kinds.map(({ n }) => n)),
    );
  });

  it("summarises a violin's samples by Tukey's box", () => {
    const samples = [1, 2, 3, 4, 5, 6, 7, 8, 45].map((mean) => ({ n: 1, mean }));
    expect(specToCsv(violinChart(samples, xy))).toBe(
      "n,samples,sampleMean,minimum,lowerWhisker,lowerQuartile,median,upperQuartile,upperWhisker,maximum\n1,9,9,1,1,3,5,7,8,45\n",
    );
  });

  it("gives a violin the shape of the density, up to its edge", async () => {
    const samples = range(5000, (index) => ({ n: "a", mean: -Math.log(1 - (index + 0.5) / 5000) }));
    const outline = (await scene(violinChart(samples, { ...xy, yDomain: [0, 4] }))).items("line");
    expect(outline).toHaveLength(120);
    for (const { datum } of outline)
      expect(Math.abs(datum.__width - Math.exp(-datum.__place))).toBeLessThan(0.12);
  });

  it("keeps violins and ∞ in their places after storage", async () => {
    const options = { ...xy, slider: { field: "beta", value: 10 } };
    const data = [1, 10, 1000].flatMap((beta) =>
      range(20, (mean) => ({ beta, n: 1 + (mean % 2), mean })),
    );
    const { items, view } = await scene(violinChart(data, options));
    expect(items("line")).toHaveLength(240);
    for (const { x, datum } of items("line"))
      expect(Math.abs(view.scale("x").invert(x) - datum.n)).toBeLessThan(0.45);
    const endless = await scene(lineChart([...data, { beta: 10, n: 3, mean: Infinity }], options));
    expect(endless.items("text").map(({ x }) => x)).toEqual([520]);
  });

  it("draws a sparse matrix in square cells, row 0 first", async () => {
    const entries = [
      { i: 0, j: 0, q: -1 },
      { i: 3, j: 1, q: 2 },
      { i: 1, j: 3, q: 0.5 },
    ];
    const { items, texts } = await scene(
      heatMap(entries, { x: "j", y: "i", value: "q", matrix: true, labels: true }),
    );
    expect(items("rect").map(({ x, y, width, height }) => [x, y, width, height])).toEqual([
      [0, 0, 48, 48],
      [48, 144, 48, 48],
      [144, 48, 48, 48],
    ]);
    expect(texts("mark")).toEqual(["−1", "2", "0.5"]);
  });

  it("keeps every cell of a heat map in a small image", async () => {
    const cells = range(50, (t) => range(30, (n) => ({ t, n, p: (t * n) % 7 }))).flat();
    const svg = await svgOf(heatMap(cells, { x: "t", y: "n", value: "p" }));
    expect(svg.match(/h11\.1v/g)).toHaveLength(1500);
    expect(svg.length).toBeLessThan(55_000);
  });
});

describe("the numbers behind a spec", () => {
  it("lists each table once, without what only draws it", () => {
    const line = lineChart(rows.slice(0, 2), { ...xy, rules: [{ x: 1, label: "Here" }] });
    expect(specToCsv(layer(line, pointChart(rows.slice(0, 2), xy)))).toBe("n,mean\n0,2\n1,4\n");
    const plain = { data: { values: [{ a: 1 / 3, b: "=1+1" }] }, mark: "point" };
    expect(specToCsv(stored(panels([line, plain])))).toBe(
      "part,n,mean,a,b\n1,0,2,,\n1,1,4,,\n2,,,0.333333333333,'=1+1\n",
    );
  });
});

it.each([
  [
    () => lineChart(rows, { x: "n", y: "meen" }),
    /y is "meen", which is not in the data. Did you mean "mean"/,
  ],
  [() => lineChart(rows, { ...xy, xtitle: "n" } as any), /Did you mean "xTitle"/],
  [() => lineChart([], xy), /no rows/],
  [() => lineChart([1, 2] as any, xy), /Row 0 .* is 1/],
  [() => lineChart([{ n: 0, mean: NaN }], xy), /row 0 .* mean is NaN/],
  [() => lineChart(rows, { ...xy, yScale: "log", yDomain: [0, 1] }), /yDomain\[0\] is 0/],
  [
    () => lineChart([{ n: 0, mean: 0 }], { ...xy, yScale: "log" }),
    /no y value is finite and above 0/,
  ],
  [() => lineChart(rows, { ...xy, band: ["low"] }), /two columns/],
  [() => lineChart(rows, { ...xy, rules: [{ label: "a" }] }), /either x or y/],
  [
    () => lineChart(rows, { ...xy, slider: { field: "beta", title: "β", value: 2 } }),
    /not among the values of beta/,
  ],
  [
    () =>
      lineChart(
        range(30, (n) => ({ n, mean: n })),
        { ...xy, series: "n" },
      ),
    /30 series/,
  ],
  [() => barChart(rows, xy), /2 rows for the bar at n = 0/],
  [() => heatMap(rows, { ...xy } as any), /value is missing/],
  [() => violinChart([{ n: 1, mean: Infinity }], xy), /mean is Infinity/],
  [() => layer([lineChart(rows, xy)]), /layer\(first, second\)/],
])("refuses bad input %#", (make, message) => {
  expect(make).toThrow(message);
});
