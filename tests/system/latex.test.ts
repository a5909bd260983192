import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, it } from "vitest";
import { exportFigure } from "../../lib/notebook/index.js";
import { ACCENTS, MATHEMATICS, TEXT } from "../../lib/node/export/latex-symbols.js";
import { lineChart } from "../../lib/plot/index.js";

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
