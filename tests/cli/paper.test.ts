import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it, vi } from "vitest";
import { exportFigures } from "../../cli/figures/export.js";
import { createNotebook, writeNotebook } from "../../cli/notebooks/format.js";
import { filesOf } from "../../cli/notebooks/locate.js";
import { figureFiles, writeFigureFiles } from "../../cli/notebooks/results.js";
import { writeReport } from "../../cli/report/report.js";
import { fontFile } from "../../lib/node/platform.js";
import { claim, exportFigure, figure, receiveOutputs, table } from "../../lib/notebook/index.js";
import { lineChart, tex } from "../../lib/plot/index.js";

const root = mkdtempSync(join(tmpdir(), "queuebook é "));
const path = join(root, "notebooks", "study.ipynb");
const read = (...parts: string[]) => readFileSync(join(root, ...parts), "utf8");
const titles = { n: "Cost in $", wait: tex`Wait, $W_q$` };
const rows = [
  { n: 1, wait: { mean: 1.005, halfWidth: 0.126 } },
  { n: 20, wait: -0.001 },
  { n: 3, wait: null },
];
const chart = lineChart(
  [1, 2].map((n) => ({ n, wait: n })),
  { x: "n", y: "wait", titles },
);

async function notebookOf(cell: () => unknown) {
  const outputs = [];
  receiveOutputs(({ data, metadata }) =>
    outputs.push({ output_type: "display_data", data, metadata }),
  );
  try {
    await cell();
  } finally {
    receiveOutputs(undefined);
  }
  return createNotebook([
    {
      cell_type: "markdown",
      source: "# A study\n\nSee [the next](next.ipynb).<script>x()</script>",
      metadata: {},
    },
    { cell_type: "code", source: "theCode();", metadata: {}, outputs, execution_count: 1 },
  ]);
}

let notebook;
beforeAll(async () => {
  vi.spyOn(console, "log").mockImplementation(() => {});
  notebook = await notebookOf(async () => {
    await figure(chart, {
      id: "curve",
      caption: tex`Figure 1. $\hat\mu$, after \cite{key}.`,
      alt: "A line.",
    });
    table(rows, { id: "waits", decimals: 2, titles, maxRows: 2, caption: tex`With $\rho < 1$.` });
    claim({ id: "c", where: "Here", statement: tex`$\frac{a + b}{2}$`, stated: 1, computed: 1 });
  });
  writeNotebook(path, notebook);
});
afterAll(() => rmSync(root, { recursive: true }));

it("shows mathematics in Jupyter with plain HTML, and no dollar that it would read", () => {
  const [, caption, grid, verdict] = notebook.cells[1].outputs.map(({ data }) => data["text/html"]);
  expect(notebook.cells[1].outputs[0].data["image/svg+xml"]).toContain("Cost in <tspan>$</tspan>");
  expect(caption).toMatch(/<strong>Figure 1\.<\/strong>.*<i>μ\u0302<\/i>.*after \[key\]/);
  expect(grid).toMatch(/Cost in <span>\$<\/span>.*<i>W<\/i><sub><i>q<\/i><\/sub>/);
  expect(verdict.replace(/<[^>]*>/g, "")).toContain("Here: (a + b)/2.");
});

describe("a table with an id", () => {
  const files = filesOf(join(root, "notebooks"), "study");

  it("is stored whole and unrounded, and removed when the notebook drops it", () => {
    writeFigureFiles(files, figureFiles(files, notebook), undefined);
    expect(read("data", "study", "waits.csv").trim().split(/\r?\n/)).toEqual([
      "n,wait,wait_halfWidth",
      "1,1.005,0.126",
      "20,-0.001,",
      "3,,",
    ]);
    writeFileSync(join(root, "data", "study", "mine.csv"), "");
    writeFigureFiles(files, new Map(), notebook);
    expect(readdirSync(join(root, "data", "study"))).toEqual(["mine.csv"]);
  });

  it("shares its id with nothing, and takes one way to round", async () => {
    const twice = await notebookOf(() => ["a", "A"].forEach((id) => table(rows, { id })));
    expect(() => figureFiles(files, twice)).toThrow(/table id "A" is also/);
    expect(() => table(rows, { id: "../a" })).toThrow(/table's id is/);
    expect(() => table(rows, { digits: 2, decimals: 2 })).toThrow(/not both/);
  });

  it("is exported for booktabs beside the figures", async () => {
    await exportFigures([path], {
      out: join(root, "paper"),
      format: ["svg"],
      width: "89mm",
      dpi: 600,
    });
    expect(read("paper", "study", "waits.tex")).toContain(String.raw`\begin{table}
  \centering
  \caption{With $\rho < 1$.}
  \label{tab:waits}
  \begin{tabular}{@{}rr@{}}
    \toprule
    Cost in \$ & Wait, $W_q$ \\
    \midrule
    $1$ & $1.01 \pm 0.13$ \\
    $20$ & $0.00\phantom{{} \pm 0.00}$ \\
    $3$ & \\
    \bottomrule`);
    expect(read("paper", "study", "curve.tex")).toContain(
      "\\caption{$\\hat\\mu$, after \\cite{key}.}",
    );
    expect(JSON.parse(read("paper", "manifest.json")).files["study/waits.csv"]).toMatchObject({
      table: "waits",
    });
  });
});

describe("an export's font", () => {
  const write = (out: string, options: object) =>
    exportFigure(chart, { id: "f", out: join(root, out), dpi: 72, ...options });

  it.each([
    ["serif", "KaTeX_Math-Italic"],
    [fontFile().replace("Sans", "SansMono"), "DejaVuSansMono"],
  ])("is embedded, and gives the same bytes even beside another export: %#", async (font, name) => {
    const [first] = await Promise.all([
      write(`${name}1`, { font, fontSize: 9 }),
      write("other", { formats: ["svg"] }),
    ]);
    const second = await write(`${name}2`, { font, fontSize: "9pt" });
    expect(first.map((file) => readFileSync(file, "latin1"))).toEqual(
      second.map((file) => readFileSync(file, "latin1")),
    );
    expect(read(`${name}1`, "f.pdf")).toContain(`+${name}`);
    expect(JSON.parse(read(`${name}1`, "manifest.json")).files["f.pdf"]).toMatchObject({
      textPt: 9,
      widthMm: 89,
    });
  });

  it("is refused if it is unknown, no font, or cut short", async () => {
    writeFileSync(join(root, "cut.ttf"), readFileSync(fontFile()).subarray(0, 400));
    await expect(write("no", { font: "times" })).rejects.toThrow(/"sans", "serif" or the path/);
    await expect(write("no", { font: path })).rejects.toThrow(/not a single TrueType/);
    await expect(write("no", { font: join(root, "cut.ttf") })).rejects.toThrow(
      /cut.ttf" cannot be used/,
    );
    await expect(write("no", { fontSize: 0 })).rejects.toThrow(/from 4 to 36 points/);
    expect(existsSync(join(root, "no"))).toBe(false);
  });
});

describe("a report", () => {
  const out = join(root, "report.html");

  it("needs no other file, and is replaced only while unedited", async () => {
    await writeReport(path, { out, code: true });
    const page = read("report.html");
    expect(page).toContain("theCode");
    expect(page.match(/class="katex"/g)).toHaveLength(4);
    expect(page).not.toMatch(/<script|<link|href=|(?:src="|url\()(?!data:)/);
    await writeReport(path, { out, code: false });
    expect(read("report.html")).not.toContain("theCode");
    writeFileSync(out, read("report.html").replace("A study", "My study"));
    await expect(writeReport(path, { out, code: true })).rejects.toThrow(
      /has been edited.*--force/,
    );
    await writeReport(path, { out, code: true, force: true });
    expect(read("report.html")).toBe(page);
  });

  it("says what to do without a browser, a run or a known ending", async () => {
    const pdf = { out: join(root, "report.pdf"), code: true };
    await expect(writeReport(path, { ...pdf, browser: join(root, "absent") })).rejects.toThrow(
      /no such program.*\.html/,
    );
    await expect(writeReport(path, { ...pdf, out: "a.docx" })).rejects.toThrow(/\.html or \.pdf/);
    writeNotebook(
      join(root, "new.ipynb"),
      createNotebook([{ cell_type: "code", source: "1", metadata: {}, outputs: [] }]),
    );
    await expect(writeReport(join(root, "new.ipynb"), pdf)).rejects.toThrow(/queuebook run new/);
  });
});
