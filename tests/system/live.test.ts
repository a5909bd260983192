import { once } from "node:events";
import { createServer } from "node:http";
import { pathToFileURL } from "node:url";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { parseNotebook } from "../../cli/notebooks/format.js";
import { figuresOf } from "../../cli/notebooks/records.js";
import { scratchStudy } from "../cli/study.js";
import { cellWith, downloaded, finishing, openPage } from "./live-page.js";
import { press, run, runAll, write } from "./live-page.js";
import { launchChromium, queuebook } from "./tools.js";

const study = scratchStudy({
  "notebooks/src/small.ts": `// %% [markdown]
// # A small study

// %% tags=["parameters"]
const rate = 2; // an hour
const label = "first";
const twice = 2 * rate;

// %%
import { figure } from "queuebook/notebook";
import { lineChart } from "queuebook/plot";

// %%
const totals = [1];

// %%
totals.push(twice);

// %%
console.log("totals", totals);

// %%
console.log("apart", label, Math.random());

// %%
const rows = [1, 2].map((x) => ({ x, y: rate * x }));
const chart = lineChart(rows, { x: "x", y: "y", xTitle: "Time", yTitle: \`At \${rate}\` });
await figure(chart, { id: "line", caption: "A line.", alt: "It rises." });

// %%
import { basename } from "node:path";
const file = basename("a/" + rate);
console.log("file", file);

// %%
console.log("length", file.length);

// %%
"spare"
`,
});
const address = pathToFileURL(study.path("site/notebooks/small.html")).href;
const outputOf = (page, text) => cellWith(page, text).locator("[data-outputs]");
const shows = (page, text) => expect.poll(() => outputOf(page, text).textContent());
const setRate = (page, value) => finishing(page, () => page.getByLabel("rate").fill(value));
let browser: Browser;

beforeAll(async () => {
  await queuebook(["run"], { cwd: study.root });
  await queuebook(["site"], { cwd: study.root });
  browser = await launchChromium();
});
afterAll(() => browser?.close());

test("a parameter reruns what depends on it, and gives what a run from the top would", async () => {
  const page = await openPage(browser, address);
  expect(await page.locator("script[src*=live], iframe").count()).toBe(0);
  await setRate(page, "3");
  await shows(page, '"totals"').toBe("totals [ 1, 6 ]\n");
  const apart = await outputOf(page, '"apart"').textContent();

  expect(await setRate(page, "5")).toMatch(/2 cells could not run without Node/);
  await shows(page, '"totals"').toBe("totals [ 1, 10 ]\n");
  await page.locator("figure:not(.stale) svg", { hasText: "At 5" }).waitFor();
  expect(await page.locator("figcaption").allTextContents()).toEqual(["A line."]);
  expect(await outputOf(page, '"apart"').textContent()).toBe(apart);
  expect(page.url()).toBe(`${address}?rate=5`);
  await expect
    .poll(() => page.locator(".stale").allInnerTexts())
    .toEqual(["file 2\n", "length 1\n"]);
  expect(await cellWith(page, "node:path").textContent()).toMatch(/"node:path", which needs Node/);

  await page.getByLabel("rate").fill("");
  await page.getByText("it must be a number").waitFor();
});

test("a link sets values, runs nothing, and cannot carry code", async () => {
  const label = '"; console.log("ran"); "';
  const page = await openPage(browser, `${address}?${new URLSearchParams({ label, rate: "f()" })}`);
  await page.getByText('The parameter rate is "f()"').waitFor();
  expect(await page.getByLabel("label").inputValue()).toBe(label);
  await outputOf(page, '"apart"').locator(".stale").waitFor();
  expect(await page.locator("iframe").count()).toBe(0);
  await runAll(page);
  await shows(page, '"apart"').toContain(`apart ${label} 0.`);
});

test("an error names its line, and cells that do not need that one go on", async () => {
  const page = await openPage(browser, address);
  const output = await run(cellWith(page, "const totals"), "// One\nconst totals = [1].nothing();");
  await expect.poll(() => output.textContent()).toMatch(/TypeError.*\n {2}at line 2: const totals/);
  expect(await runAll(page)).toMatch(/1 cell failed/);
  expect(await cellWith(page, "push").textContent()).toContain("Not run: it uses totals");
  expect(await outputOf(page, '"apart"').locator(".stale").count()).toBe(0);
  const broken = await run(cellWith(page, "const totals"), "// One\n\nconst totals = [1;");
  await expect.poll(() => broken.textContent()).toContain("line 3");
});

test("a variable that is renamed is gone", async () => {
  const page = await openPage(browser, address);
  await runAll(page);
  await run(cellWith(page, "const totals"), "const sums = [1];");
  const output = await run(cellWith(page, '"spare"'), "totals");
  await expect.poll(() => output.textContent()).toContain("totals is not defined");
});

test("a change reaches the readers of an array that a cell alters", async () => {
  const page = await openPage(browser, address);
  await write(cellWith(page, '"spare"'), "totals.join()");
  await setRate(page, "3");
  await shows(page, "totals.join").toBe("1,6\n");
});

test.each(["for (;;) console.log(1);", "await new Promise(() => {});"])(
  "Stop ends %s and other cells then run",
  async (endless) => {
    const page = await openPage(browser, address);
    await write(cellWith(page, '"apart"'), `console.log("begun"); ${endless}`);
    await page.keyboard.press("Shift+Enter");
    await shows(page, '"begun"').toContain("begun");
    await press(page, "Stop");
    await page.locator(".note", { hasText: "Stopped" }).waitFor();
    const output = await run(cellWith(page, '"spare"'), "totals");
    await expect.poll(() => output.textContent()).toBe("[ 1, 4 ]\n");
  },
);

test("edits by keyboard survive a reload, download as a notebook that runs, and reset", async () => {
  const page = await openPage(browser, address, { viewport: { width: 375, height: 700 } });
  const original = await page.locator("[data-cells] .source").allTextContents();
  await cellWith(page, '"spare"').locator(".code").focus();
  for (const key of ["Tab", "Tab", "Enter"]) await page.keyboard.press(key);
  await page.locator(".cm-content:focus").waitFor();
  await page.keyboard.insertText('console.log("added", rate)');
  for (const key of ["Tab", "Tab", "Tab", "Enter"]) await page.keyboard.press(key);
  await page.locator(".cm-content[aria-label=Text]:focus").waitFor();
  await page.keyboard.insertText("Some $x^2$ <img src=x onerror=alert(1)>");
  await page.keyboard.press("Shift+Enter");
  await cellWith(page, '"spare"').locator(".code").focus();
  await press(cellWith(page, '"spare"'), "Remove");
  await setRate(page, "7");

  await page.goto(address);
  await cellWith(page, "Some").locator(".katex").waitFor();
  expect(await page.locator("[onerror]").count()).toBe(0);
  expect(await page.getByLabel("rate").inputValue()).toBe("7");
  await runAll(page);
  const { name, text } = await downloaded(page);
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBeLessThanOrEqual(375);
  expect(text).not.toMatch(/\bspare/);
  expect(figuresOf(parseNotebook(text, name))[0].svg).toContain("At 7");
  study.write(`mine/${name}`, text);
  await queuebook(["run", `mine/${name}`], { cwd: study.root });
  expect(study.read("mine/small.ipynb")).toMatch(/file 7[^]*added 7/);

  await press(page, "Reset");
  await shows(page, '"totals"').toBe("totals [ 1, 4 ]\n");
  expect(await page.locator("[data-cells] .source").allTextContents()).toEqual(original);
  expect(await page.locator(".stale").count()).toBe(0);
  await press(page, "Undo");
  await cellWith(page, '"added"').waitFor();
  await press(page, "Reset");
  expect(await page.evaluate("localStorage.length")).toBe(0);
});

test("a browser that will not store edits says so before the first", async () => {
  const page = await openPage(browser, address);
  await page.evaluate('Storage.prototype.setItem = () => { throw new Error("full"); }; 0');
  await cellWith(page, '"spare"').locator(".code").click();
  await page.getByText("will not store your edits").waitFor();
});

test("on a host, a cell and its outputs reach neither that host nor the page", async () => {
  const requests: string[] = [];
  const types = { html: "text/html", js: "text/javascript", css: "text/css" };
  const server = createServer((request, response) => {
    const path = String(request.url);
    requests.push(path);
    response.setHeader("content-type", types[path.split(".").at(-1)!] ?? "text/javascript");
    response.end(/^\/(assets|notebooks|figures)\//.test(path) ? study.read(`site${path}`) : "");
  });
  server.on("upgrade", (request, socket) => (requests.push(String(request.url)), socket.destroy()));
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  const host = `127.0.0.1:${(server.address() as any).port}`;
  const page = await openPage(browser, `http://${host}/notebooks/small.html`);
  const source = `const url = "http://${host}/reached";
const event = (target) => new Promise((ok, no) => { target.onopen = ok; target.onerror = no; });
const attempts = {
  fetch: () => fetch(url, { mode: "no-cors" }),
  script: () => importScripts(url),
  module: () => eval("import('" + url + "')"),
  socket: () => event(new WebSocket("ws://${host}/reached")),
  events: () => event(new EventSource(url)),
  font: () => new FontFace("f", "url(" + url + ")").load(),
  page: () => document.title,
  storage: () => indexedDB.open("x"),
};
for (const [name, attempt] of Object.entries(attempts))
  await (async () => attempt())().then(() => console.log(name, "allowed"), () => {});
const show = (data) => globalThis[Symbol.for("queuebook.cell")].show({ data, metadata: {} });
const plot = (spec) => show({ "application/vnd.vegalite.v5+json": spec });
show({ "text/html": '<img src="' + url + '" onerror="document.title = 1"><script>document.title = 1</script>' });
plot({ data: { url }, mark: "point", usermeta: { embedOptions: { config: url } } });
plot({ data: { values: [{ url }] }, mark: "image", encoding: { url: { field: "url" } } });
plot({ data: { values: [{}] }, mark: "point",
  params: [{ name: "p", bind: { input: "image", src: url, element: "h1" } }] });
console.log("origin", origin);`;
  const output = await run(cellWith(page, '"spare"'), source);
  await expect.poll(() => output.textContent()).toContain("origin null");
  expect(await output.textContent()).not.toContain("allowed");
  expect(await page.title()).toBe("A small study");
  expect(await page.locator("h1 input").count()).toBe(0);
  expect(requests).toContain("/assets/worker.js");
  expect(requests.filter((path) => path.includes("reached"))).toEqual([]);
});
