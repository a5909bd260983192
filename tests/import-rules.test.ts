import { ESLint } from "eslint";
import { expect, test } from "vitest";

const eslint = new ESLint();

async function faults(filePath, code) {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  return messages.map(({ message }) => message).join("\n");
}

test.each([
  ["lib/simulation/a.ts", 'export * from "../chains/chain.js";', "may not import lib/chains"],
  ["lib/staffing/a.ts", 'export type * from "../node/files.js";', "may not import lib/node"],
  ["lib/index.ts", 'export * from "./node/files.js";', "may not import lib/node"],
  ["lib/plot/a.ts", 'await import("../../cli/main.js");', "may not import cli"],
  ["lib/models/a.ts", 'export * from "queuebook";', "may not import queuebook"],
  ["web/a.ts", 'export * from "../lib/node/files.js";', "may not import lib/node"],
  ["lib/random/a.ts", 'export * from "node:crypto";', "may need Node"],
  ["lib/random/a.ts", 'export * from "fs/promises";', "may need Node"],
  ["lib/plot/a.ts", 'await import("pdfkit");', "may need Node"],
  ["lib/notebook/a.ts", "process.exitCode = 1;", "may need Node"],
  ["web/a.ts", 'globalThis.Buffer.from("");', "may need Node"],
  ["lib/chains/a.ts", 'export * from "ml-matrix";', "first needed"],
  ["lib/support/checks.ts", 'export type * from "./checks.js";', "cycle"],
  ["lib/random/stream.ts", 'export type * from "./index.js";', "cycle"],
  ["lib/node/platform.ts", 'export * from "../support/frame.js";', "cycle"],
])("the linter refuses, in %s, %s", async (file, code, fault) => {
  expect(await faults(file, code)).toContain(fault);
});

test.each([
  ["web/a.ts", 'export * from "../lib/plot/index.js"; export * from "vega";'],
  ["lib/node/a.ts", 'export * from "node:fs"; process.exitCode = 1;'],
  ["lib/chains/a.ts", 'export type { DataFrame } from "nodejs-polars";'],
])("the linter allows, in %s, %s", async (file, code) => {
  expect(await faults(file, code)).toBe("");
});
