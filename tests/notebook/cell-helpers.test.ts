import Fraction from "fraction.js";
import { expect, it } from "vitest";
import { figure, markdown, progress, table } from "../../lib/notebook/index.js";
import {
  FIGURE_MIME,
  PROGRESS_MIME,
  SVG_MIME,
  VEGA_LITE_MIME,
} from "../../lib/notebook/records.js";
import { polars } from "../../lib/support/frame.js";
import { lineChart } from "../../lib/plot/index.js";
import { startCell } from "./kernel-stand-in.js";

const rows = [1, 2, 3].map((n) => ({ n, wait: n / 3 }));
const words = {
  id: "wait",
  caption: "Figure 4. From $3 to $4 </script><b>",
  alt: 'A "rising" line',
};
const plain = {
  data: { values: rows },
  mark: "line",
  encoding: { x: { field: "n" }, y: { field: "wait" } },
};

it("shows a figure in two forms, then its caption, the same on every run", async () => {
  const chart = lineChart(rows, { x: "n", y: "wait", yDomain: [0, 1] });
  const before = structuredClone(chart);
  const outputs = startCell();
  await figure(chart, words);
  await figure(chart, words);
  const [{ data }, caption] = outputs;
  expect(Object.keys(data)).toEqual([VEGA_LITE_MIME, SVG_MIME, FIGURE_MIME, "text/plain"]);
  expect(data[FIGURE_MIME]).toEqual({ version: 1, ...words });
  expect(data[VEGA_LITE_MIME]).toMatchObject({
    description: words.alt,
    $schema: expect.stringContaining("v5"),
  });
  expect(JSON.stringify(data)).toContain("1,0.333333333333\\n");
  expect(data[SVG_MIME]).toContain('aria-label="A &quot;rising&quot; line"');
  expect(caption.data["text/html"]).toContain(
    "<strong>Figure 4.</strong> From <span>$</span>3 to <span>$</span>4 &lt;/script&gt;",
  );
  expect(outputs[2]).toEqual(outputs[0]);
  expect(chart).toEqual(before);
});

it("draws a plain spec in the theme, with fields that its transforms make", async () => {
  const outputs = startCell();
  await figure(
    {
      ...plain,
      transform: [{ calculate: "2 * datum.n", as: "twice" }],
      encoding: { x: { field: "twice" } },
    },
    words,
  );
  expect(outputs[0].data[SVG_MIME]).toContain('stroke="#0072B2"');
});

it("draws a spec with random jitter the same way twice", async () => {
  const outputs = startCell();
  const jittered = { ...plain, transform: [{ calculate: "random()", as: "wait" }] };
  await figure(jittered, words);
  await figure(jittered, words);
  expect(outputs[2].data[SVG_MIME]).toBe(outputs[0].data[SVG_MIME]);
});

it.each([
  [
    { ...plain, encoding: { x: { field: "wiat" } } },
    words,
    /Figure wait: .*"wiat".*Did you mean "wait"/,
  ],
  [{ layer: [{ ...plain, data: { url: "rows.csv" } }] }, words, /must hold its own data/],
  [
    { ...plain, transform: [{ lookup: "n", from: { data: { url: "rows.csv" }, key: "n" } }] },
    words,
    /must hold its own data/,
  ],
  [{ ...plain, mark: "image" }, words, /image mark/],
  [{ ...plain, transform: [{ filter: "datum.n.a.b" }] }, words, /cannot be drawn/],
  [{ ...plain, mark: "pie" }, words, /mark is "pie"/],
  [rows, words, /needs a chart/],
  [plain, { ...words, alt: undefined }, /alt is missing/],
  [plain, { ...words, id: "nul" }, /Windows reserves/],
])("refuses a figure %#, and shows nothing", async (spec, options, message) => {
  const outputs = startCell();
  await expect(figure(spec, options as any)).rejects.toThrow(message);
  expect(outputs).toEqual([]);
});

it("sets a table's numbers, fractions and estimates, and keeps its text as text", () => {
  const outputs = startCell();
  table([
    {
      name: "<b>",
      exact: new Fraction(-2, 75),
      large: 3.31751e21,
      run: { mean: 12.3456, halfWidth: 0.213 },
      count: 1234567,
    },
  ]);
  expect(outputs[0].data["text/plain"].split("\n")[1]).toBe(
    "<b>   −2/75  3.3175 × 10²¹  12.35 ± 0.21  1234567",
  );
  expect(outputs[0].data["text/html"]).toContain("&lt;b&gt;");
  table(polars().readRecords(rows), { columns: { wait: "Wait" }, digits: 2, maxRows: 2 });
  expect(outputs[1].data["text/plain"]).toBe("Wait\n0.33\n   ⋮\n   1\n2 of 3 rows are shown.");
  expect(() => table(rows, { columns: { wiat: "Wait" } })).toThrow(/Did you mean "wait"/);
});

it("rounds the long decimals in prose", () => {
  const outputs = startCell();
  markdown(`$\\rho = ${0.1 + 0.2}$, or ${1 / 3}.`);
  expect(outputs[0].data["text/markdown"]).toBe("$\\rho = 0.3$, or 0.333333333333.");
});

it("updates one progress bar in place, a bounded number of times", () => {
  const outputs = startCell();
  const bar = progress("Simulating", 1e5);
  for (let step = 0; step < 1e5; step++) bar.advance();
  bar.finish();
  expect(outputs.length).toBeLessThan(53);
  expect(outputs.map(({ update }) => update).lastIndexOf(false)).toBe(0);
  expect(new Set(outputs.map(({ transient }) => transient.display_id)).size).toBe(1);
  expect(outputs.at(-1).data[PROGRESS_MIME]).toEqual({
    label: "Simulating",
    done: 1e5,
    total: 1e5,
  });
});
