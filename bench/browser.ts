import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { once } from "node:events";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { dirname, extname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { median } from "d3-array";
import { chromium, type Browser, type Page } from "playwright-core";
import { outputOf } from "./peer.js";
import { agree, type Benchmark, brief, line, target } from "./report.js";

const ROUNDS = 5;
const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".css": "text/css",
  ".js": "text/javascript",
  ".mjs": "text/javascript",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};
const folderOf = (name: string): string =>
  dirname(createRequire(import.meta.url).resolve(`${name}/package.json`));

const PYTHON_PAGE = `<script type="module">
import { loadPyodide } from "./pyodide.mjs";
globalThis.printed = new Promise(async (resolve) => {
  const python = await loadPyodide({ stdout: (text) => resolve([performance.now(), text]) });
  python.runPython("print(1)");
});</script>`;

/**
 * Code for the page: sets arrivalRate, and gives the times of that and of the first frame in which
 * the first figure is a new one with that rate in it.
 */
const redraw = (rate: number): string => `new Promise((resolve) => {
  const first = () => document.querySelector("figure");
  const [old, start] = [first(), performance.now()];
  const input = document.querySelector("input[name=arrivalRate]");
  input.value = ${rate};
  input.dispatchEvent(new Event("input", { bubbles: true }));
  const look = () => {
    const isNew = first() !== old && first().textContent.includes("${rate}");
    if (isNew && first().querySelector(".plot svg")) resolve([start, performance.now()]);
    else requestAnimationFrame(look);
  };
  look();
})`;

/** A new context has an empty cache, and no compiled code. */
async function inColdPage<Result>(
  browser: Browser,
  url: string,
  work: (page: Page) => Promise<Result>,
): Promise<Result> {
  const page = await browser.newPage();
  page.setDefaultTimeout(300_000);
  await page.goto(url, { waitUntil: "domcontentloaded" });
  return work(page).finally(() => page.close());
}

async function measure(browser: Browser, origin: string, notebook: string): Promise<void> {
  const [ours, python, warm]: number[][] = [[], [], []];
  const url = `${origin}/site/notebooks/${notebook}.html`;
  // In turns, so that a busy moment falls on both alike.
  for (let round = 0; round < ROUNDS; round++) {
    const [time, text] = await inColdPage(browser, `${origin}/pyodide/index.html`, (page) =>
      page.evaluate<[number, string]>("printed"),
    );
    if (round === 0) agree("error in the 1 that Python prints", Number(text) - 1, 0);
    python.push(time);
    await inColdPage(browser, url, async (page) => {
      ours.push((await page.evaluate<number[]>(redraw(6.25)))[1]);
      for (const rate of round === 0 ? [6.35, 6.45, 6.55, 6.65, 6.75] : []) {
        await page.locator(".status", { hasText: "Finished" }).waitFor();
        await page.waitForTimeout(1000);
        const [start, end] = await page.evaluate<number[]>(redraw(rate));
        warm.push(end - start);
      }
    });
  }
  const spread = (times: number[]): string =>
    `${brief(Number(median(times)))} ms (${brief(Math.min(...times))} to ${brief(Math.max(...times))})`;
  line("Pyodide starts and prints 1", spread(python));
  line("a cold page shows a recomputed figure", spread(ours));
  target("ours over Pyodide", Number(median(ours)) / Number(median(python)), { atMost: 1 });
  line("a warm page redraws it", spread(warm));
  target("warm redraw", Number(median(warm)), { atMost: 200, unit: "ms" });
}

export const benchmark: Benchmark = {
  title: "notebook 00 in Chromium, served from this machine, beside the bare Pyodide runtime",
  async run() {
    const root = folderOf("queuebook");
    const site = mkdtempSync(join(tmpdir(), "queuebook-bench-"));
    const folders: Record<string, string> = { site, pyodide: folderOf("pyodide") };
    const scripts = new Map<string, Buffer>();
    const server = createServer(({ url = "" }, response) => {
      const [, top, ...rest] = new URL(url, "http://host").pathname.split("/");
      const path = rest.join("/");
      try {
        const body =
          url === "/pyodide/index.html" ? PYTHON_PAGE : readFileSync(join(folders[top], path));
        if (top === "site" && path.endsWith(".js")) scripts.set(path, body as Buffer);
        response.setHeader("content-type", TYPES[extname(path)] ?? "application/octet-stream");
        response.end(body);
      } catch {
        response.writeHead(404).end();
      }
    });
    const notebook = "00-start-here";
    const path = join(root, "notebooks", `${notebook}.ipynb`);
    outputOf(process.execPath, [join(root, "bin", "queuebook.js"), "site", path, "--out", site]);
    const browser = await chromium.launch({
      executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium",
      args: ["--disable-background-networking", "--disable-component-update"],
    });
    try {
      await once(server.listen(0, "127.0.0.1"), "listening");
      await measure(
        browser,
        `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
        notebook,
      );
      const bytes = [...scripts.values()].reduce((sum, each) => sum + gzipSync(each).length, 0);
      target(`its ${scripts.size} scripts, gzipped`, bytes / 1000, { atMost: 1000, unit: "kB" });
    } finally {
      await browser.close();
      server.close();
      rmSync(site, { recursive: true, force: true });
    }
  },
};
