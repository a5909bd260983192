import { pathToFileURL } from "node:url";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { difference } from "../../cli/notebooks/compare.js";
import { parseNotebook, readNotebook } from "../../cli/notebooks/format.js";
import { findNotebooks } from "../../cli/notebooks/locate.js";
import { claimsOf, figuresOf } from "../../cli/notebooks/records.js";
import { packageRoot } from "../../lib/node/package.js";
import { specToCsv } from "../../lib/plot/spec-data.js";
import { scratchStudy } from "../cli/study.js";
import { downloaded, openPage, runAll } from "./live-page.js";
import { launchChromium, queuebook } from "./tools.js";

/** Engines differ in the last digit of Math.exp and its kin. `queuebook check` allows as much. */
const TOLERANCE = 1e-9;
const USES_NODE = /\bpl\b|"node:|\.(records|toFrame)\(|exportFigure\(/;
const study = scratchStudy();
let browser: Browser;

beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser?.close());

test.each(findNotebooks([packageRoot()]))(
  "$name gives its stored claims and figure data in a browser",
  async ({ name, path }) => {
    // With no outputs to start from, whatever comes back was computed by the page.
    const stored = readNotebook(path);
    const cells = stored.cells.map((cell) => ({ ...cell, outputs: [] }));
    study.write(`${name}.ipynb`, JSON.stringify({ nbformat: 4, cells }));
    await queuebook(["site", `${name}.ipynb`, "--out", "site"], { cwd: study.root });
    const url = pathToFileURL(study.path(`site/notebooks/${name}.html`)).href;
    const page = await openPage(browser, url);
    expect(await runAll(page, 900_000)).not.toMatch(/failed|cannot/);
    const fresh = parseNotebook((await downloaded(page)).text, name);
    expect(await page.getByText("This output cannot be shown").allTextContents()).toEqual([]);

    const notes = await page.locator("[data-cell] > .note").allTextContents();
    expect(notes.filter((note) => note !== "" && !note.includes("Node.js"))).toEqual([]);
    const expected = { ...stored, cells: stored.cells.filter((_, index) => notes[index] === "") };
    // Except where a log of arrivals is read, no other cell waits on one that needs Node.
    if (!stored.cells.some(({ source }) => source.includes("readArrivals("))) {
      const kept = stored.cells.filter((_, index) => notes[index] !== "");
      expect(kept.filter(({ source }) => !USES_NODE.test(source))).toEqual([]);
    }
    const results = (notebook) => ({
      claims: claimsOf(notebook),
      figures: figuresOf(notebook).map(({ id, caption, spec }) => [id, caption, specToCsv(spec)]),
    });
    expect(difference(results(expected), results(fresh), TOLERANCE)).toBeUndefined();
  },
);
