import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { exportFigure } from "../../lib/notebook/index.js";
import { ACCENTS, MATHEMATICS, TEXT } from "../../lib/node/export/latex-symbols.js";
import { lineChart } from "../../lib/plot/index.js";
import { execute, launchChromium, queuebook } from "./tools.js";

const hasLatex = spawnSync("pdflatex", ["--version"]).status === 0;

it.skipIf(!hasLatex)(
  "compiles a caption with every sign that it can hold",
  async ({ onTestFinished }) => {
    const out = mkdtempSync(join(tmpdir(), "queuebook-latex-"));
    onTestFinished(() => rmSync(out, { recursive: true }));
    const ascii = Array.from({ length: 95 }, (_, index) => String.fromCharCode(32 + index));
    const signs = [...ascii, ...MATHEMATICS.keys(), ...TEXT.keys(), "漢", "½"];
    const accented = [...ACCENTS.keys()].map(
      (accent) => `μ${accent} e${accent} x${accent}₁ ${accent}`,
    );
    const caption = [
      ...signs.map((sign) => `${sign}${sign}\u0302₁²`),
      ...accented,
      "\\input{x} ^^41",
    ].join(" ");
    const chart = lineChart([{ x: 1, y: 1 }], { x: "x", y: "y" });
    await exportFigure(chart, { id: "all_signs", out, formats: ["pdf"], caption });
    const body = "\\begin{document}\\listoffigures\\input{all_signs}\\end{document}";
    writeFileSync(join(out, "paper.tex"), `\\documentclass{article}\\usepackage{graphicx}${body}`);
    // The second run reads the caption back from the list of figures.
    for (let run = 0; run < 2; run++) {
      const { status, stdout } = spawnSync("pdflatex", ["-halt-on-error", "paper.tex"], {
        cwd: out,
        encoding: "utf8",
        input: "",
      });
      expect(status, stdout.slice(-800)).toBe(0);
    }
  },
);

describe.skipIf(!hasLatex)("a study's results", () => {
  const cwd = mkdtempSync(join(tmpdir(), "queuebook-paper-"));
  const inStudy = (...args: string[]) => queuebook(args, { cwd });
  const textOf = (pdf: string, ...flags: string[]) =>
    execute("pdftotext", [...flags, pdf, "-"], { cwd });
  beforeAll(async () => {
    mkdirSync(join(cwd, "notebooks", "src"), { recursive: true });
    const twin = readFileSync(new URL("paper-notebook.txt", import.meta.url));
    writeFileSync(join(cwd, "notebooks", "src", "waits.ts"), twin);
    await inStudy("run", "waits");
  });
  afterAll(() => rmSync(cwd, { recursive: true }));

  it("go into a two-column article, with nothing in its margins", async () => {
    const style = ["--format", "pdf", "--font", "serif", "--font-size", "9pt", "--out", "paper"];
    await inStudy(
      "figures",
      "waits",
      "--id",
      "load,clinic,times,wide",
      "--width",
      "80mm",
      ...style,
    );
    await inStudy("figures", "waits", "--id", "facets", "--width", "165mm", ...style);
    const inputs = ["load", "times", "clinic", "facets", "wide"].map(
      (id) =>
        `\\input{paper/waits/${id}}${"The queue grows with the load, as Table~\\ref{tab:times} shows. ".repeat(16)}\n`,
    );
    const article = String.raw`\documentclass[twocolumn]{article}
      \usepackage{graphicx,booktabs}\graphicspath{{paper/waits/}}\sloppy
      \begin{document}${inputs.join("\n")}
      \begin{thebibliography}{1}\bibitem{notes} Student A. Notes.\end{thebibliography}\end{document}`;
    writeFileSync(join(cwd, "article.tex"), article);
    const compile = () =>
      execute("pdflatex", ["-halt-on-error", "-interaction=nonstopmode", "article.tex"], { cwd });
    await compile();
    expect(await compile()).not.toMatch(/Overfull|undefined|Missing character/);
    const text = await textOf("article.pdf");
    expect(text).toMatch(/Figure 1: The wait/);
    expect(text).toContain("after [1]");
    expect(text).toContain("Emergency");
    expect(text).not.toMatch(/\\|\[notes\]/);
    expect(await execute("pdffonts", ["article.pdf"], { cwd })).not.toContain("DejaVu");
    // The decimal points of a column line up, so its two ± signs do.
    const signs = [...(await textOf("article.pdf", "-bbox")).matchAll(/xMin="([\d.]+)"[^>]*>±</g)];
    expect(signs).toHaveLength(2);
    expect(Number(signs[0][1])).toBeCloseTo(Number(signs[1][1]), 1);
  });

  it("print as a report, which a second run replaces", async () => {
    for (const flags of [[], ["--no-code"]])
      await inStudy("report", "waits", "--out", "report.pdf", ...flags);
    const text = await textOf("report.pdf");
    expect(text).toMatch(
      /Waiting at a clinic[^]*const serviceRate = 1[^]*Mean wait[^]*after \[notes\][^]*Confirmed/,
    );
    expect(text).not.toContain("lineChart");
  });

  it("keep their mathematics on the site, as a slider moves", async ({ onTestFinished }) => {
    await inStudy("site", "--out", "site");
    const browser = await launchChromium();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    await page.goto(pathToFileURL(join(cwd, "site", "notebooks", "waits.html")).href);
    for (const place of ["figcaption", "th", ".queuebook-claim"])
      expect(await page.locator(`${place} .katex`).count(), place).toBeGreaterThan(0);
    const figure = page.locator("#figure-load");
    await figure.scrollIntoViewIfNeeded();
    await figure.locator("input").fill("3");
    await expect
      .poll(() => figure.locator(".formula").allTextContents())
      .toEqual(expect.arrayContaining(["Mean wait,Wq", "Servers,c= 3", "Exact,ca2=1"]));
    expect(await figure.locator("text:visible").allTextContents()).not.toContain("Mean wait, W_q");
  });
});
