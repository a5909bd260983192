import { existsSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { findNotebooks } from "../../cli/notebooks/locate.js";
import { packageRoot } from "../../lib/node/package.js";
import { scratchStudy } from "../cli/study.js";
import { launchChromium, queuebook } from "./tools.js";

const CAPTION = "</script><b>bold</b> <!-- $1 & $2";
const study = scratchStudy({
  "notebooks/src/odd #1.ts": `// %%
import { figure } from "queuebook/notebook";
import { lineChart } from "queuebook/plot";
const text = ${JSON.stringify(CAPTION)};
const rows = [1, 2].map((x) => ({ x, y: x, name: text }));
const chart = lineChart(rows, { x: "x", y: "y", series: "name", xTitle: text, yTitle: "y" });
await figure(chart, { id: "odd", caption: text, alt: text });
`,
});
const names = findNotebooks([packageRoot()]).map(({ name }) => name);
let browser: Browser;

beforeAll(async () => {
  await queuebook(["run"], { cwd: study.root });
  await queuebook(["site", packageRoot(), study.root, "--out", "site"], { cwd: study.root });
  browser = await launchChromium();
});
afterAll(() => browser?.close());

/** Opens a page from disk and wakes its plots. After `look`, nothing may have gone wrong in it. */
async function visit(path: string, width: number, look: (page: Page) => Promise<void>) {
  const page = await browser.newPage({ viewport: { width, height: 800 }, offline: true });
  page.setDefaultTimeout(120_000);
  const trouble: string[] = [];
  page.on(
    "request",
    (request) => /^(file|data):/.test(request.url()) || trouble.push(request.url()),
  );
  page.on("console", (message) => message.type() === "error" && trouble.push(message.text()));
  page.on("pageerror", (error) => trouble.push(error.message));
  await page.goto(pathToFileURL(study.path(`site/${path}`)).href);
  for (const figure of await page.locator("figure").all()) {
    await figure.evaluate((element) => element.scrollIntoView());
    await figure.locator(".plot svg").waitFor();
  }
  await look(page);
  const links = await page.locator("a[href]").evaluateAll((all) => all.map((a: any) => a.href));
  const local = links.filter((link) => link.startsWith("file:")).map((link) => fileURLToPath(link));
  expect(local.filter((file) => !existsSync(file))).toEqual([]);
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBeLessThanOrEqual(width);
  expect(trouble).toEqual([]);
  await page.close();
}

test.each(names)("%s reads on a phone, with mathematics, code, contents and controls", (name) =>
  visit(`notebooks/${name}.html`, 375, async (page) => {
    for (const part of [".katex", ".hljs-keyword", ".contents a", ".downloads a", ".controls"]) {
      expect(await page.locator(part).count(), part).toBeGreaterThan(0);
    }
    expect(await page.locator(".katex-error").allTextContents()).toEqual([]);
  }),
);

test("a figure's slider redraws it", () =>
  visit(`notebooks/${names[0]}.html`, 1280, async (page) => {
    const figure = page.locator("figure:has([type=range])").first();
    const drawing = () => figure.locator(".plot svg").innerHTML();
    const slider = figure.locator("[type=range]").first();
    await slider.press("Home");
    const before = await drawing();
    await slider.press("End");
    await expect.poll(async () => (await drawing()) !== before).toBe(true);
  }));

test.each([375, 1280])("at %i px, the index has every notebook and a gallery", (width) =>
  visit("index.html", width, async (page) => {
    expect(await page.locator(".card").count()).toBe(names.length + 1);
    expect(await page.locator(".gallery span").last().textContent()).toBe(CAPTION);
    await page.locator(".gallery a").last().scrollIntoViewIfNeeded();
    await page.waitForFunction("[...document.images].at(-1).naturalWidth > 0");
  }),
);

test("the claims can be filtered to the errors", () =>
  visit("claims.html", 375, async (page) => {
    const shown = async () =>
      [...new Set(await page.locator(".verdict:visible").allTextContents())].sort();
    expect(await shown()).toEqual(expect.arrayContaining(["confirmed", "error"]));
    await page.getByRole("radio", { name: "error" }).check();
    expect(await shown()).toEqual(["error"]);
  }));

test("a caption that looks like markup is shown as text, once", () =>
  visit("notebooks/odd #1.html", 1280, async (page) => {
    expect(await page.locator("figcaption").textContent()).toBe(CAPTION);
    expect(await page.locator(".plot svg").textContent()).toContain(CAPTION);
    expect(await page.locator("b, .queuebook-caption").count()).toBe(0);
  }));
