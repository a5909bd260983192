/** The package, as a browser's bundler finds it, with no option but the platform. */
import * as fs from "node:fs";
import { createServer } from "node:http";
import { join, relative, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import * as esbuild from "esbuild";
import type { Browser, Page } from "playwright-core";
import { build as rolldown } from "rolldown";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { scratch } from "../node/scratch-file.js";
import { execute, launchChromium } from "./tools.js";

const [, readmeCode, readmeText] = /^```ts\n([^]*?)^```\n\n```text\n([^]*?)^```/m.exec(
  fs.readFileSync("README.md", "utf8"),
)!;
// Its last section needs Node.
const [firstNotebook] = fs
  .readFileSync("notebooks/src/00-start-here.ts", "utf8")
  .split(/^import .* from "(?:node:|nodejs-polars)/m);

const SOURCES = {
  "readme.ts": readmeCode,
  "mmc.js": `import { mmc } from "queuebook";
    console.log(mmc({ arrivalRate: 1, serviceRate: 2, servers: 1 }).meanWait());`,
  "program.js": fs.readFileSync("tests/system/browser-program.js", "utf8"),
  "node.js": `import { names, shown, values } from "./program.js";
    console.log(JSON.stringify({ names, values: values(), outputs: await shown(true) }));`,
  "worker.js": `import { shown } from "./program.js";
    postMessage(await shown(false));`,
  "cells.ts": firstNotebook,
  "notebook.js": `import { progress, receiveOutputs } from "queuebook/notebook";
    globalThis.outputs = [];
    receiveOutputs((output) => outputs.push(output));
    await import("./cells.ts");
    // A sweep shows its bar only if it is slow.
    progress("Work", 2).finish();`,
};

/** Each bundles one entry into a folder, and returns the modules that left code in it. */
const BUNDLERS = {
  async esbuild(entry, outdir) {
    const options = { bundle: true, splitting: true, minify: true, metafile: true } as const;
    const { metafile, warnings } = await esbuild.build({
      ...options,
      entryPoints: [entry],
      outdir,
      format: "esm",
    });
    expect(warnings).toEqual([]);
    return Object.values(metafile.outputs).flatMap(({ inputs }) =>
      Object.keys(inputs).filter((name) => inputs[name].bytesInOutput > 0),
    );
  },
  async rolldown(input, dir) {
    const warnings: string[] = [];
    const onLog = (_, log) => void (log.code === "PLUGIN_TIMINGS" || warnings.push(log.message));
    const { output } = await rolldown({
      input,
      cwd: scratch,
      platform: "browser",
      onLog,
      output: { dir, minify: true },
    });
    expect(warnings).toEqual([]);
    return output
      .flatMap((chunk) => (chunk.type === "chunk" ? Object.entries(chunk.modules) : []))
      .filter(([, module]) => module.renderedLength > 0)
      .map(([name]) => relative(".", name));
  },
};

const server = createServer(({ url }, response) => {
  const isScript = url!.endsWith(".js");
  response.setHeader("content-type", `text/${isScript ? "javascript" : "html"}; charset=utf-8`);
  response.end(isScript ? fs.readFileSync(join(scratch, url!)) : "<!doctype html><body>");
});
let browser: Browser;
let inNode;

beforeAll(async () => {
  // A copy of what is published, so that our tsconfig.json cannot help a bundler.
  const modules = join(scratch, "node_modules");
  for (const name of ["package.json", "dist"])
    fs.cpSync(name, join(modules, "queuebook", name), { recursive: true });
  fs.symlinkSync(resolve("node_modules"), join(modules, "queuebook", "node_modules"), "junction");
  fs.writeFileSync(join(scratch, "package.json"), '{ "type": "module" }');
  for (const [name, code] of Object.entries(SOURCES)) fs.writeFileSync(join(scratch, name), code);
  inNode = JSON.parse(await execute(process.execPath, [join(scratch, "node.js")]));
  await new Promise<void>((listening) => server.listen(0, "127.0.0.1", listening));
  browser = await launchChromium();
});
afterAll(async () => {
  await browser?.close();
  server.close();
});

describe.each(Object.keys(BUNDLERS))("bundled by %s", (bundler) => {
  async function bundle(entry: string) {
    const name = entry.replace(/\.\w+$/, "");
    const folder = join(scratch, bundler, name);
    const modules: string[] = await BUNDLERS[bundler](join(scratch, entry), folder);
    const sizes = fs
      .readdirSync(folder)
      .map((file) => gzipSync(fs.readFileSync(join(folder, file))).length);
    const gzipped = sizes.reduce((a, b) => a + b);
    console.log(`${bundler}, ${name}: ${Math.round(gzipped / 1000)} kB gzipped`);
    return { url: `/${bundler}/${name}/${name}.js`, folder, modules, gzipped };
  }

  async function open(): Promise<Page> {
    const page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${(server.address() as any).port}/`);
    return page;
  }

  test("the README's example prints what the README says", async () => {
    const [{ url }, page] = [await bundle("readme.ts"), await open()];
    let printed = "";
    page.on("console", (message) => (printed += `${message.text()}\n`));
    await page.evaluate(`import("${url}").then(() => {})`);
    await expect.poll(() => printed).toBe(readmeText);
  });

  test("a page has Node's exports, values and figures, and refuses what needs Node", async () => {
    const [{ url }, page] = [await bundle("program.js"), await open()];
    const run = (code) => page.evaluate<any>(`import("${url}").then(async (program) => ${code})`);
    expect(await run("program.names")).toEqual(inNode.names);
    expect(await run("program.values()")).toEqual(inNode.values);
    expect(await run("program.refusals()")).toEqual(
      Array(3).fill(expect.stringContaining("needs Node.js")),
    );
    const outputs = await run("program.shown(true)");
    expect(outputs).toEqual(inNode.outputs);

    await page.setContent(outputs[0].data["image/svg+xml"]);
    expect(await page.locator("svg text").allTextContents()).toContain("3 AVAILABLE staff, ρ");
    expect((await page.locator("svg").boundingBox())!.width).toBeGreaterThan(300);
  });

  test("a worker sends Node's specs to its page without loading Vega", async () => {
    const [{ url, folder }, page] = [await bundle("worker.js"), await open()];
    const vega = fs
      .readdirSync(folder)
      .filter((file) =>
        fs.readFileSync(join(folder, file), "utf8").includes("vega.github.io/schema/vega/"),
      );
    expect(vega).not.toEqual([]);
    for (const file of vega)
      fs.writeFileSync(join(folder, file), 'throw new Error("Vega was loaded.");');
    const outputs = await page.evaluate<any>(`new Promise((resolve, reject) => {
      const worker = new Worker("${url}", { type: "module" });
      worker.onmessage = ({ data }) => resolve(data);
      worker.onerror = ({ message }) => reject(new Error(message));
    })`);
    expect(outputs.map(({ data }) => data)).toEqual(
      inNode.outputs.map(({ data }) => ({ ...data, "image/svg+xml": undefined })),
    );
  });

  test("the first notebook runs from under 1 MB of scripts", async () => {
    const [{ url, modules, gzipped }, page] = [await bundle("notebook.js"), await open()];
    expect(modules.join()).toContain("vega-lite");
    expect(gzipped).toBeLessThan(1e6);
    const outputs = await page.evaluate<any>(`import("${url}").then(() => outputs)`);
    const specs = (all) =>
      all.flatMap(({ data }) => data?.["application/vnd.vegalite.v5+json"] ?? []);
    const { cells } = JSON.parse(fs.readFileSync("notebooks/00-start-here.ipynb", "utf8"));
    // Only a kernel draws a cell's last value, and that chart has no description.
    const stored = specs(cells.flatMap((cell) => cell.outputs ?? [])).filter(
      (spec) => spec.description,
    );
    expect(specs(outputs).map(({ description }) => description)).toEqual(
      stored.map(({ description }) => description),
    );
    expect(outputs.some(({ update }) => update)).toBe(true);
  });

  test("a bundle of mmc holds only what mmc needs", async () => {
    const { modules, gzipped } = await bundle("mmc.js");
    const parts = [
      "support/|browser/platform|models/(mmc/|queue-states)|network/(measures|capacity)",
      // What stationary() returns, with its checks, its far tail and its display.
      "chains/(distribution|state|row-sums|tail|summaries)",
      // waitQuantile finds a root.
      "numerics/search",
    ];
    const needed = new RegExp(`dist/lib/(${parts.join("|")})|/mmc\\.js$`);
    expect(modules.filter((name) => !needed.test(name))).toEqual([]);
    expect(gzipped).toBeLessThan(10_000);
  });
});
