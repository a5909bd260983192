import { describe, expect, test, vi } from "vitest";
import { createNotebook, formatNotebook } from "../../cli/notebooks/format.js";
import { renderCell, renderOutput } from "../../lib/notebook/document/cells.js";
import { buildSite } from "../../cli/site/build.js";
import { renderMarkdown } from "../../lib/notebook/document/markdown.js";
import { scratchStudy } from "./study.js";

vi.spyOn(console, "log").mockImplementation(() => {});

describe("Markdown", () => {
  const formulas = (text: string) =>
    [...renderMarkdown(text).matchAll(/<annotation[^>]*>([^<]*)/g)].map((match) => match[1].trim());

  test("markup inside mathematics is left to KaTeX", () => {
    expect(formulas("$a_1 * b_2 * c$ and\n$$\nx\n- y\n$$")).toEqual(["a_1 * b_2 * c", "x\n- y"]);
    expect(formulas("| a |\n|---|\n| $P(x|y)$ |")).toEqual(["P(x|y)"]);
  });

  test.each(["$5 and $6", "\\$x\\$", "`$x$`", "```\n$x$\n```"])(
    "%j holds no mathematics",
    (text) => {
      expect(formulas(text)).toEqual([]);
      expect(renderMarkdown(text)).toContain("$");
    },
  );

  test.each([
    "<script>alert(1)</script>",
    "<img src=x onerror=alert(1)>",
    "![](https://example.org/a.png)",
    '<a href="javascript:alert(1)">a</a>',
    '<p style="background:url(https://example.org/)">a</p>',
    '[a](b "$x$")',
  ])("%s can run nothing and fetch nothing", (text) => {
    const tags = renderMarkdown(`Text ${text}`)
      .match(/<[^>]*>/g)!
      .join("");
    expect(tags).not.toMatch(/script|onerror|example|katex/);
  });

  test("HTML in a cell cannot end the cell, or stay open beyond it", () => {
    expect(renderMarkdown("</div><div><b>a</div><details>")).toBe(
      "<div><b>a</b></div><details></details>",
    );
  });

  test("a pasted image and a relative link are kept", () => {
    const attachments = { "a b.png": { "image/png": "AAAA" } };
    const html = renderMarkdown("![x](attachment:a%20b.png) [n](02.html#x)", { attachments });
    expect(html).toContain('src="data:image/png;base64,AAAA"');
    expect(html).toContain('href="./02.html#x"');
  });
});

test("printed text stays text", () => {
  const text = "\x1b[31m</pre><b>";
  expect(renderOutput({ output_type: "stream", name: "stdout", text })).toContain(
    ">&lt;/pre&gt;&lt;b&gt;<",
  );
});

test("folded code stays folded, with its output in view", () => {
  const outputs = [{ output_type: "stream" as const, name: "stdout", text: "seen" }];
  const metadata = { jupyter: { source_hidden: true } };
  expect(renderCell({ cell_type: "code", metadata, source: "work()", outputs })).toMatch(
    /^<details.*work.*<\/details>.*seen/,
  );
});

test("a rebuild drops the pages that are gone, and stops at a person's edit", async () => {
  const notebook = formatNotebook(
    createNotebook([
      { cell_type: "markdown", metadata: {}, source: "# T\n\n[b](b.ipynb)\n\n## S\n\n## S" },
    ]),
  );
  const study = scratchStudy({
    "notebooks/a.ipynb": notebook,
    "notebooks/b.ipynb": notebook,
    "site/CNAME": "mine",
  });
  await buildSite([study.root], undefined);
  expect(study.read("site/notebooks/a.html")).toMatch(/href="#S".*href="#S-2".*href=".\/b.html"/s);

  await buildSite([study.path("notebooks/a.ipynb")], undefined);
  expect(() => study.read("site/notebooks/b.html")).toThrow(/ENOENT/);
  expect(study.read("site/CNAME")).toBe("mine");

  study.edit("site/index.html", "Gallery", "Pictures");
  await expect(buildSite([study.root], undefined)).rejects.toThrow(/index.html has been edited/);
  await expect(buildSite([study.root], study.root)).rejects.toThrow(/the study itself/);
});
