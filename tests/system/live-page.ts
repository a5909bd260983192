import { readFileSync } from "node:fs";
import type { Browser, BrowserContextOptions, Locator, Page } from "playwright-core";
import { expect, onTestFinished } from "vitest";

/** A page with storage of its own. Any error that its own scripts meet fails the test. */
export async function openPage(browser: Browser, url: string, options: BrowserContextOptions = {}) {
  const context = await browser.newContext({ offline: url.startsWith("file:"), ...options });
  context.setDefaultTimeout(120_000);
  const page = await context.newPage();
  const errors: string[] = [];
  page.on("pageerror", (error) => errors.push(String(error.stack)));
  onTestFinished(async () => {
    await context.close();
    expect(errors).toEqual([]);
  });
  await page.goto(url);
  return page;
}

export const press = (within: Page | Locator, name: string) =>
  within.getByRole("button", { name, exact: true }).click();

export const cellWith = (page: Page, text: string) =>
  page.locator("[data-cell]", { has: page.locator(".source", { hasText: text }) });

/** Does `act`, and waits until the cells that it runs have ended. Gives what the toolbar says. */
export async function finishing(page: Page, act: () => Promise<unknown>, timeout = 120_000) {
  const status = page.locator(".status");
  await status.evaluate((element) => element.replaceChildren());
  await act();
  await status.filter({ hasText: /^Finished|cannot run/ }).waitFor({ timeout });
  return status.textContent();
}

export const runAll = (page: Page, timeout?: number) =>
  finishing(page, () => press(page, "Run all"), timeout);

/** Replaces a cell's source, and leaves the cursor in it. */
export async function write(cell: Locator, source: string) {
  const editor = cell.getByRole("textbox", { name: /^(Code|Text)$/ });
  if (!(await editor.isVisible())) await cell.locator(".source > *").first().click();
  await editor.click();
  await editor.press("ControlOrMeta+a");
  await cell.page().keyboard.insertText(source);
}

export async function run(cell: Locator, source: string) {
  const element = (await cell.elementHandle())!;
  await write(cell, source);
  await finishing(cell.page(), () => cell.page().keyboard.press("Shift+Enter"));
  return (await element.$("[data-outputs]"))!;
}

export async function downloaded(page: Page) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, "Download")]);
  return { name: download.suggestedFilename(), text: readFileSync(await download.path(), "utf8") };
}
