import { describe, expect, it } from "vitest";
import { latexOf } from "../../lib/node/export/latex.js";
import {
  layer,
  lineChart,
  listParameters,
  panels,
  stateDiagram,
  tex,
} from "../../lib/plot/index.js";
import { fitToWidth } from "../../lib/plot/render/layout.js";
import { workingCopy } from "../../lib/plot/render/storage.js";
import { specToCsv } from "../../lib/plot/spec-data.js";
import { embed } from "../../lib/plot/tex/embedding.js";
import { lineBox } from "../../lib/plot/text.js";
import { BUNDLED } from "../../lib/plot/typeface.js";
import { range, scene, stored, svgOf } from "./scene.js";

const wait = tex`Mean wait, $W_q$`;
const rows = range(4, (n) => ({ n, a: n, b: 2 * n, c: 3 * n }));
const italics = (svg: string) =>
  [...svg.matchAll(/"italic"[^>]*>([^<]*)/g)].map(([, text]) => text);

describe("tex", () => {
  it.each([
    [wait, "Mean wait, W_q"],
    [tex`$(1 - r_{11})\hat\mu$`, "(1 − r₁₁)μ̂"],
    [tex`$\frac{\lambda}{\mu - \lambda}$`, "λ/(μ − λ)"],
    [tex`$\frac{1}{c\mu}$, $\frac12 x$`, "1/(cμ), (1/2)x"],
    [tex`$e^{-\mu t} \le \sqrt{a + b}$`, "e^(−μt) ≤ √(a + b)"],
    [tex`\(\mathbb{E}[X]\), $\log x$, $β^2$`, "𝔼[X], log x, β²"],
    [tex`95\% at \$3 -- \emph{caf\'e}\ldots`, "95% at $3 – café…"],
    [tex`as in~\cite[p.~3]{first_paper,second}`, "as in\u00a0[first_paper, second, p.\u00a03]"],
    [tex`constructor`, "constructor"],
  ])("reads as Unicode: %s", (label, text) => expect(`${label}`).toBe(text));

  it("writes numbers as numbers, keeps strings as text, and splices tex", () => {
    expect(tex`${0.1 + 0.2}, ${-2e-7}, $x^${10} < ${Infinity}$`.latex).toBe(
      "0.3, $-2 \\times 10^{-7}$, $x^{10} < \\infty{}$",
    );
    const awkward = "\\input{x} $5_a & 50% #1 ~^ <b> -- '' `";
    expect(`${tex`${awkward}`}`).toBe(awkward);
    expect(tex`$n = ${"a_b"}$`.latex).toBe("$n = \\textrm{a\\_b}$");
    expect(tex`${wait}; $2${tex`$\mu$`}$`.latex).toBe("Mean wait, $W_q$; $2\\mu$");
    expect(() => tex`${NaN}`).toThrow(/given NaN/);
    expect(() => tex`n = ${undefined}`).toThrow(/undefined after `n = `/);
  });

  it.each([
    [() => tex`$\frac{1$`, /`\$\\frac\{1\$`.*closing \}/],
    [() => tex`$\lamda$`, /`\$\\lamda\$`.*Undefined control sequence: \\lamda/],
    [() => tex`$W_q`, /closing \$ is missing/],
    [() => tex`95% of`, /write \\% for/],
    [() => tex`$95%$`, /write \\% for/],
    [() => tex`W_q`, /belongs between \$ signs/],
    [() => tex`$$x$$`, /displayed/],
    [() => tex`$\href{a}{b}$`, /\\href cannot be used/],
    [() => tex("$x$"), /template tag/],
  ])("refuses bad TeX, and quotes it: %#", (make, message) => expect(make).toThrow(message));

  it("goes to LaTeX as typed, but for what pdflatex cannot read", () => {
    const typed = tex`Café \cite{müller}: $\hat\mu \le W_q$~--- \emph{so}`;
    expect(latexOf(typed)).toBe(typed.latex);
    expect(latexOf(tex`β, r₁₁ and $x_μ≤μ̂$`)).toBe(
      "$\\beta$, $r_{11}$ and $x_\\mu \\leq {\\hat{\\mu}}$",
    );
  });
});

it("lists parameters by their symbols", () => {
  const values = { rate: 3, rejoin: 0.6, room: Infinity, seed: 1 };
  const titles = {
    rate: "Arrivals, each hour, Λ",
    rejoin: tex`Rejoin, $r_{1, 1}$`,
    room: "Chairs",
  };
  expect(listParameters(values, titles).latex).toBe(
    "Λ = 3, $r_{1, 1}$ = 0.6, Chairs = ∞, seed = 1",
  );
  expect(listParameters(values, titles, { except: ["rejoin", "seed"] })).toBe("Λ = 3, Chairs = ∞");
  expect(() => listParameters(values, titles, { except: ["rat"] })).toThrow(/"rat"/);
});

describe("a formula in a figure", () => {
  const boxOf = (label) => lineBox(embed(label), {}, BUNDLED);

  it("has its scripts, fraction and hat in their places", () => {
    const [c, a, two] = boxOf(tex`$c_a^2$`).glyphs;
    expect([a.y < 0, two.y > 0, a.size < c.size, a.x > c.x]).toEqual([true, true, true, true]);
    const { glyphs, strokes } = boxOf(tex`$\frac{1}{22}$`);
    const [[left, bar], [right]] = strokes[0].points;
    expect([glyphs[0].y > bar, glyphs[1].y < 0, glyphs[0].x > glyphs[1].x]).toEqual([
      true,
      true,
      true,
    ]);
    expect(right - left).toBeGreaterThan(BUNDLED.width("22", glyphs[1].size, {}));
    const hat = (label) => boxOf(label).strokes[0].points[0][1];
    expect(hat(tex`$\hat\Lambda$`)).toBeGreaterThan(BUNDLED.ascender);
    expect(hat(tex`$\hat\mu$`)).toBeLessThan(BUNDLED.ascender);
  });

  const chart = lineChart(rows, {
    x: "n",
    y: ["a", "b", "c"],
    yTitle: wait,
    titles: { n: tex`$n$`, a: tex`$u$`, b: tex`$\mathbf{u}$`, c: "u" },
    rules: [{ x: 1, label: tex`$\rho$` }],
  });

  it("is Unicode to a front end, where series that read alike stay apart", async () => {
    const { texts, items, warnings } = await scene(chart);
    expect(texts("axis-title")).toEqual(["n", "Mean wait, W_q"]);
    expect(texts("legend-label").map((text) => text.replaceAll("\u2060", ""))).toEqual([
      "u",
      "u",
      "u",
    ]);
    expect(new Set(items("line").map(({ stroke }) => stroke)).size).toBe(3);
    expect(warnings).toEqual([]);
    expect(JSON.stringify([chart, stored(chart)]) + specToCsv(stored(chart))).not.toMatch(/\ufdd0/);
  });

  it("is typeset after storage, and after being layered or set in panels", async () => {
    const json = JSON.parse(JSON.stringify(chart));
    for (const spec of [
      chart,
      stored(chart),
      layer(json),
      panels([stored(chart)]),
      { vconcat: [json] },
    ])
      expect(italics(await svgOf(spec)).sort()).toEqual(["W", "n", "q", "u", "ρ"]);
  });

  it("is typeset in a diagram, a plain spec and a wrapped title, and a plain string is not", async () => {
    const chain = { states: [0, 1], transitions: () => [{ from: 0, to: 1, rate: 1 }] };
    const diagram = stateDiagram(chain, {
      label: (n) => tex`$s_${n}$`,
      edgeLabel: () => tex`$\lambda$`,
    });
    expect(italics(await svgOf(stored(diagram)))).toEqual(["s", "s", "λ"]);
    const x = { field: "n", title: tex`${"long ".repeat(40)}$a + b$ <end>` };
    const plain = { title: "$x$ or $5", data: { values: rows }, mark: "point", encoding: { x } };
    const { picture } = await fitToWidth(workingCopy(stored(plain)), 380);
    expect(picture.width).toBeLessThanOrEqual(380);
    expect(italics(picture.content)).toEqual(["a", "b"]);
    expect(picture.content).toMatch(/&lt;end&gt;.*>\$x\$ or \$5</);
  });
});
