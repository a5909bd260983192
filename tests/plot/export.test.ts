import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { inflateSync } from "node:zlib";
import { afterAll, describe, expect, it, vi } from "vitest";
import { LimitError } from "../../lib/support/limit-error.js";
import { exportFigures } from "../../cli/figures/export.js";
import { createNotebook, writeNotebook } from "../../cli/notebooks/format.js";
import { exportFigure } from "../../lib/notebook/index.js";
import { FIGURE_MIME, SVG_MIME, VEGA_LITE_MIME } from "../../lib/notebook/records.js";
import { escapeLatex } from "../../lib/node/export/latex.js";
import { layOutPage } from "../../lib/node/export/page.js";
import { readSettings } from "../../lib/node/export/settings.js";
import { barChart, heatMap, lineChart, panels, stateDiagram } from "../../lib/plot/index.js";
import { workingCopy } from "../../lib/plot/render/storage.js";
import { textWidth } from "../../lib/plot/text.js";
import { range, stored, textBoxes } from "./scene.js";

const scratch = mkdtempSync(join(tmpdir(), "queuebook é "));
afterAll(() => rmSync(scratch, { recursive: true }));
const read = (...path: string[]) => readFileSync(join(scratch, ...path), "latin1");

const names = [
  "First in, first out",
  "Last in, first out",
  "Random order",
  "Shortest job first",
  "Priority",
];
const rows = names.flatMap((name, k) => range(4, (n) => ({ name, n, wait: n * k + 1 })));
const regions = [
  { from: 0, to: 0.3, label: "Steady" },
  { from: 0.3, to: 0.5, label: "Vacation" },
];
const chart = lineChart(rows, {
  x: "n",
  y: "wait",
  series: "name",
  xTitle: "μ̂",
  yTitle: "Wait",
  yDomain: [0, 15],
  regions,
});

describe("files", () => {
  it("have the asked size, embed their font, and repeat byte for byte", async () => {
    const options = {
      id: "wait",
      width: "3.5in",
      dpi: 100,
      caption: "Figure 2. 5% of r₁₁",
      parameters: { seed: 7 },
    };
    const paths = await exportFigure(chart, { ...options, out: join(scratch, "a") });
    expect(paths).toEqual(
      ["svg", "png", "pdf", "vl.json", "csv", "tex"].map((end) =>
        join(scratch, "a", `wait.${end}`),
      ),
    );
    vi.setSystemTime("2040-01-01");
    await exportFigure(chart, { ...options, out: join(scratch, "b") });
    vi.useRealTimers();
    for (const file of readdirSync(join(scratch, "a")))
      expect(read("b", file) === read("a", file), file).toBe(true);

    expect(read("a", "wait.svg")).toMatch(/width="88.9mm".*@font-face.*data:font\/ttf/);
    const png = readFileSync(paths[1]);
    expect([png.readUInt32BE(16), png.readUInt32BE(png.indexOf("pHYs") + 4)]).toEqual([350, 3937]);
    expect(read("a", "wait.pdf")).toMatch(/MediaBox \[0 0 252 /);
    expect(read("a", "wait.pdf")).toContain("/FontFile2");
    expect(read("a", "wait.pdf")).not.toMatch(/Helvetica|\/Subtype \/Image/);
    expect(read("a", "wait.tex")).toContain(
      "[width=88.9mm]{wait.pdf}\n  \\caption{5\\% of $r_{11}$}",
    );
    expect(JSON.parse(read("a", "manifest.json")).files["wait.png"]).toMatchObject({
      seed: 7,
      dpi: 100,
      textPt: 7,
      versions: { "vega-lite": expect.stringMatching(/^6\./) },
    });
  });

  it("put a hat above its own letter in a PDF", async () => {
    const spec = { data: { values: [{}] }, mark: { type: "text", text: "θ̂x" } };
    await exportFigure(spec, { id: "hat", out: join(scratch, "hat"), formats: ["pdf"] });
    const streams = [
      ...read("hat", "hat.pdf").matchAll(/FlateDecode\n>>\nstream\n(.*?)\nendstream/gs),
    ];
    const content = streams
      .map(([, data]) => inflateSync(Buffer.from(data, "latin1")).toString())
      .join("");
    const [theta, hat, next] = [...content.matchAll(/(\S+) (\S+) Tm/g)].map(([, x, y]) => ({
      x: Number(x),
      y: Number(y),
    }));
    expect(hat.y).toBeLessThan(theta.y - 1);
    expect(next.x).toBeCloseTo(theta.x + textWidth("θ"), 2);
  });

  it("are kept if a person has edited them, or the manifest is newer", async () => {
    const options = { id: "wait", out: join(scratch, "edited"), formats: ["svg" as const] };
    await exportFigure(chart, options);
    await exportFigure(chart, { ...options, width: "100mm" });
    writeFileSync(join(options.out, "wait.tex"), "mine");
    await expect(exportFigure(chart, options)).rejects.toThrow(/wait.tex has been edited/);
    expect(read("edited", "wait.tex") + read("edited", "wait.svg")).toMatch(/^mine.*width="100mm"/);
    await exportFigure(chart, { ...options, force: true });
    expect(read("edited", "wait.tex")).toContain("\\includesvg");
    writeFileSync(
      join(options.out, "manifest.json"),
      read("edited", "manifest.json").replace('"version": 1', '"version": 2'),
    );
    await expect(exportFigure(chart, options)).rejects.toThrow(/newer queuebook/);
  });

  it.each([
    [{ width: 89 }, /with its unit/],
    [{ width: "5mm" }, /from 40 mm/],
    [{ formats: ["eps"] }, /"eps"; it must be one of/],
    [{ grayscale: true }, /Did you mean "greyscale"/],
    [{ id: "../up" }, /it names files/],
    [{ width: "600mm", dpi: 2400, formats: ["png"] }, /Lower the dpi/],
  ])("are not written for %j", async (bad, message) => {
    const out = join(scratch, "refused");
    await expect(exportFigure(chart, { id: "a", out, ...bad } as any)).rejects.toThrow(message);
    expect(existsSync(out)).toBe(false);
  });

  it.each([{ width: "601mm" }, { dpi: 2401 }, { width: "600mm", dpi: 2400 }])(
    "meet a limit at %j",
    async (size) => {
      const options = {
        id: "a",
        out: join(scratch, "refused"),
        formats: ["png" as const],
        ...size,
      };
      await expect(exportFigure(chart, options)).rejects.toThrow(LimitError);
    },
  );
});

describe("layout", () => {
  const bars = barChart(rows, { x: "name", y: "wait", series: "n" });
  const walk = {
    states: range(6, (n) => n),
    transitions: () => range(5, (n) => ({ from: n, to: n + 1, rate: 0.25 })),
  };
  const plain = {
    data: { values: rows },
    mark: "bar",
    encoding: { x: { field: "n" }, y: { field: "wait", aggregate: "sum" } },
  };

  it.each([
    ["lines", chart, "89mm"],
    ["lines", chart, "183mm"],
    ["panels", panels([bars, chart], { columns: 2 }), "89mm"],
    ["a diagram", stateDiagram(walk), "70mm"],
    ["a plain spec", plain, "89mm"],
  ])("keeps the text of %s at 7 pt, whole and apart", async (_, spec, width) => {
    const { picture, width: millimetres } = await layOutPage(
      workingCopy(stored(spec)),
      readSettings({ width }),
    );
    expect(((11 * millimetres) / picture.width / 25.4) * 72).toBeCloseTo(7, 2);
    const boxes = textBoxes(picture.content, textWidth);
    expect(Math.max(...boxes.map(({ right }) => right))).toBeGreaterThan(0.45 * picture.width);
    boxes.forEach((a, index) => {
      expect(
        a.left >= 0 && a.right <= picture.width && a.top >= 0 && a.bottom <= picture.height,
        a.text,
      ).toBe(true);
      const hit = boxes
        .slice(0, index)
        .find((b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom);
      expect(hit, a.text).toBeUndefined();
    });
  });

  it("warns of text that is too small or cannot be drawn", async () => {
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    await exportFigure(stateDiagram(walk, { label: () => "A long name 漢" }), {
      id: "long",
      out: join(scratch, "long"),
      formats: ["svg"],
    });
    expect(warn.mock.calls.flat()).toEqual([
      expect.stringMatching(/is set at [1-5]/),
      expect.stringMatching(/cannot draw 漢/),
    ]);
    warn.mockRestore();
  });

  it("leaves no colour in greyscale", async () => {
    const both = panels([chart, heatMap(rows, { x: "n", y: "name", value: "wait" })]);
    const { picture } = await layOutPage(workingCopy(both), readSettings({ greyscale: true }));
    const colours = [...picture.content.matchAll(/(?:fill|stroke|stop-color)="([^"]*)"/g)].map(
      ([, colour]) => colour,
    );
    expect(
      colours.filter(
        (colour) => !/^(none|white|transparent|url.*|rgb\((\d+),\2,\2\))$/.test(colour),
      ),
    ).toEqual([]);
    expect(new Set(colours).size).toBeGreaterThan(10);
  });
});

it.each([
  [
    "#1 & 50% of $3_{x} \\ ~^",
    "\\#1 \\& 50\\% of \\$3\\_\\{x\\} \\textbackslash{} \\textasciitilde{}\\textasciicircum{}",
  ],
  ["μ̂ ≥ r₁₁μ", "$\\hat{\\mu}$ $\\geq$ $r_{11} \\mu$"],
  ["pᴀ, sᵥ, 10⁻¹², a₁²", "$p_{A}$, $s_{v}$, 10${}^{{-}12}$, $a_{1}^{2}$"],
  ["café\n\n<b> 漢 $β", "caf\\'{e} $<$b$>$ [U+6F22] \\$$\\beta$"],
])("escapes %j for LaTeX", (text, latex) => {
  expect(escapeLatex(text)).toBe(latex);
});

it("exports chosen figures of a notebook, with its parameters in the manifest", async () => {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  const outputs = ["fig-01", "fig-02"].map((id) => ({
    output_type: "display_data" as const,
    metadata: {},
    data: {
      [VEGA_LITE_MIME]: stored(chart),
      [SVG_MIME]: "",
      [FIGURE_MIME]: { version: 1, id, caption: "c", alt: "a" },
    },
  }));
  const path = join(scratch, "study.ipynb");
  const source = "const seed = 3;\nconst capacity = Infinity;";
  writeNotebook(
    path,
    createNotebook([{ cell_type: "code", source, metadata: { tags: ["parameters"] }, outputs }]),
  );
  const options = { out: join(scratch, "cli"), format: ["SVG"], width: "89mm", dpi: 600 };
  await expect(exportFigures([path], { ...options, id: ["fig-2"] })).rejects.toThrow(
    /Did you mean "fig-02"/,
  );
  await exportFigures([path], { ...options, id: ["fig-02"] });
  writeFileSync(join(options.out, "study", "fig-02.tex"), "mine");
  await expect(exportFigures([path], options)).rejects.toThrow("use --force to replace it");
  log.mockRestore();
  const { files } = JSON.parse(read("cli", "manifest.json"));
  expect(Object.keys(files)).toEqual(
    ["csv", "svg", "tex", "vl.json"].map((end) => `study/fig-02.${end}`),
  );
  expect(files["study/fig-02.svg"]).toMatchObject({
    notebook: "study",
    seed: 3,
    parameters: { capacity: "Infinity" },
  });
});
