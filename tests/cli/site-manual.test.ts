import { existsSync, readdirSync, readFileSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { expect, test, vi } from "vitest";
import { createNotebook, formatNotebook } from "../../cli/notebooks/format.js";
import { buildSite } from "../../cli/site/build.js";
import { scratchStudy } from "./study.js";

vi.spyOn(console, "log").mockImplementation(() => {});

test("a study's site has the whole manual, and every link in it or to it leads somewhere", async () => {
  const source = "# A\n\n[b](../docs/background/simulation.md#the-warm-up) [c](../docs/README.md)";
  const notebook = createNotebook([{ cell_type: "markdown", id: "a", metadata: {}, source }]);
  const study = scratchStudy({ "notebooks/a.ipynb": formatNotebook(notebook) });
  await buildSite([study.path("notebooks/a.ipynb")], study.path("site"));

  const list = (folder) => readdirSync(folder, { recursive: true, encoding: "utf8" });
  const pages = list(study.path("site/docs")).filter((file) => file.endsWith(".html"));
  expect(pages).toHaveLength(list("docs").filter((file) => file.endsWith(".md")).length);

  const broken = [];
  for (const page of [...pages.map((file) => `site/docs/${file}`), "site/notebooks/a.html"]) {
    const html = study.read(page);
    expect(html).not.toMatch(/katex-error|&lt;!--/);
    for (const [, link] of html.matchAll(/ (?:href|src)="(?!https?:)([^"]*)"/g)) {
      const url = new URL(link, pathToFileURL(study.path(page)));
      const path = fileURLToPath(url);
      const id = ` id="${decodeURIComponent(url.hash.slice(1))}"`;
      const isThere = existsSync(path) && (!url.hash || readFileSync(path, "utf8").includes(id));
      if (!isThere && url.hash !== "#gallery") broken.push(`${page}: ${link}`);
    }
  }
  expect(broken).toEqual([]);
  expect(study.read("site/notebooks/a.html")).toContain("simulation.html#the-warm-up");
});
