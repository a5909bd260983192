import { pathToFileURL } from "node:url";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { scratchStudy } from "../cli/study.js";
import { HOMEWORK } from "../coursework/homework.js";
import { cellWith, downloaded, openPage, run, runAll, write } from "./live-page.js";
import { launchChromium, queuebook } from "./tools.js";

const study = scratchStudy({
  "notebooks/src/hw.ts": HOMEWORK,
  "class.csv": "id,name\ns1001,Student A\ns1002,Student B\n",
});
const address = pathToFileURL(study.path("hw/handout/workbook.html")).href;
const choose = (page, file) => page.getByLabel("Open your notebook").setInputFiles(file);
let browser: Browser;

beforeAll(async () => {
  await queuebook(["assign", "hw", "--roster", "class.csv", "--out", "hw"], { cwd: study.root });
  browser = await launchChromium();
});
afterAll(() => browser?.close());

test("the workbook holds nothing of the key or the class", () => {
  const { secret } = JSON.parse(study.read("hw/key/assignment.json"));
  const html = study.read("hw/handout/workbook.html");
  const secrets = ["SECRET", secret, "s1001", "Student A"];
  expect(secrets.filter((text) => html.includes(text))).toEqual([]);
});

test("work done in the workbook survives a reload, and is marked", async () => {
  const page = await openPage(browser, address);
  const requests: string[] = [];
  page.on("request", (request) => requests.push(request.url()));
  await choose(page, study.path("hw/handout/hw-s1001.ipynb"));
  await page.getByText("Student A, s1001").waitFor();
  expect(await runAll(page)).toBe("Finished.");
  await expect.poll(() => page.locator(".output", { hasText: "not answered" }).count()).toBe(2);

  const wait = "given.arrivalRate / given.serviceRate / (given.serviceRate - given.arrivalRate)";
  // The type is wrong, but the code runs.
  await run(cellWith(page, "const wait"), `const wait: string = ${wait};`);
  await page.locator(".output", { hasText: "looks right" }).waitFor();
  await write(
    cellWith(page, "function load"),
    "const load = (a: number, s: number) => a / s, present = (r: number) => r / (1 - r);",
  );
  await write(cellWith(page, "YOUR ANSWER HERE").last(), "Little capacity is spare.");
  await page.reload();
  await cellWith(page, "capacity is spare").waitFor();
  await runAll(page);
  await expect.poll(() => page.locator(".output", { hasText: "looks right" }).count()).toBe(2);

  const { name, text } = await downloaded(page);
  expect(name).toBe("hw-s1001.ipynb");
  expect(requests.filter((url) => url !== address && !/^(blob|data):/.test(url))).toEqual([]);
  study.write(`hw/submitted/${name}`, text);
  await queuebook(["grade", "hw"], { cwd: study.root });
  expect(study.read("hw/gradebook.csv")).toMatch(/^s1001,Student A,2,4,/m);

  // Elsewhere, the downloaded file opens with its outputs, and runs nothing.
  const other = await openPage(browser, address);
  await choose(other, study.path(`hw/submitted/${name}`));
  await expect.poll(() => other.locator(".output", { hasText: "looks right" }).count()).toBe(2);
  expect(await other.locator("iframe").count()).toBe(0);
});

test("a file that cannot be opened says why, and leaves the open one alone", async () => {
  const page = await openPage(browser, address);
  const good = study.read("hw/handout/hw-s1002.ipynb");
  const utf16 = Buffer.from(`\ufeff${good.replaceAll("\n", "\r\n")}`, "utf16le");
  await choose(page, { name: "mine.ipynb.txt", mimeType: "text/plain", buffer: utf16 });
  for (const [name, content, message] of [
    ["cut.ipynb", good.slice(0, 500), "cut.ipynb cannot be read as a notebook"],
    ["big.ipynb", " ".repeat(20_000_001), "over the limit of 20 MB"],
    ["notes.pdf", "%PDF", "notes.pdf is not a notebook"],
    ["old.ipynb", good.replace('"name": "hw"', '"name": "old"'), 'another assignment, "old"'],
  ]) {
    study.write(name, content);
    await choose(page, study.path(name));
    await page.getByRole("alert").getByText(message).waitFor();
  }
  expect(await page.getByText("Student B, s1002").count()).toBe(1);
  expect((await downloaded(page)).name).toBe("mine.ipynb");
});
