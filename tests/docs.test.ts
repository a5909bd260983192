/** Every ```ts block in the manual is a program: it must compile, run, and print what follows it. */
import { execFile } from "node:child_process";
import * as fs from "node:fs";
import { dirname, join, resolve } from "node:path";
import { promisify } from "node:util";
import ts from "typescript";
import { beforeAll, expect, test } from "vitest";
import { scratch } from "./node/scratch-file.js";

const manual = fs.readdirSync("docs", { recursive: true, encoding: "utf8" });
const pages = ["README.md", ...manual.filter((f) => f.endsWith(".md")).map((f) => join("docs", f))];
const read = (page) => fs.readFileSync(page, "utf8");

const examples = pages.flatMap((page) =>
  [...read(page).matchAll(/^```ts\n([^]*?)^```\n(?:\n```text\n([^]*?)^```)?/gm)].map(
    ([, code, printed], index) => {
      const name = `${page.replace(/\W/g, "-")}-${index + 1}`;
      return { name, code, printed, path: join(scratch, `${name}.mts`) };
    },
  ),
);

let program: ts.Program;

beforeAll(() => {
  fs.symlinkSync(resolve("node_modules"), join(scratch, "node_modules"), "junction");
  fs.cpSync(join("data", "inputs"), join(scratch, "data", "inputs"), { recursive: true });
  for (const { path, code } of examples) fs.writeFileSync(path, code);
  const paths = examples.map(({ path }) => path);
  program = ts.createProgram(paths, {
    strict: true,
    skipLibCheck: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2023,
    types: ["node"],
  });
});

test.each(examples)("$name", async ({ path, printed }) => {
  const file = program.getSourceFile(path);
  const faults = ts.getPreEmitDiagnostics(program, file);
  expect(faults.map((fault) => ts.flattenDiagnosticMessageText(fault.messageText, "\n"))).toEqual(
    [],
  );
  program.emit(file);
  const script = path.replace(/\.mts$/, ".mjs");
  const { stdout } = await promisify(execFile)(process.execPath, [script], {
    cwd: scratch,
    env: { ...process.env, FORCE_COLOR: undefined, NO_COLOR: "1" },
  });
  if (printed !== undefined) expect(stdout.trimEnd()).toBe(printed.trimEnd());
});

const withoutBlocks = (page) => read(page).replace(/^```[^]*?^```/gm, "");

/** The anchors that GitHub gives to a page's headings. */
const anchorsOf = (page) =>
  [...withoutBlocks(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );

function linksOf(page) {
  const prose = withoutBlocks(page).replace(/`[^`]*`/g, "");
  return [...prose.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)/g)].map(([, target, anchor]) => ({
    path: target ? join(dirname(page), target) : page,
    anchor,
  }));
}

test.each(pages)("the links in %s lead somewhere", (page) => {
  const broken = linksOf(page).filter(
    ({ path, anchor }) => !fs.existsSync(path) || (anchor && !anchorsOf(path).includes(anchor)),
  );
  expect(broken).toEqual([]);
});

test("an index leads to every page", () => {
  const indexes = pages.filter((page) => page.startsWith("docs") && page.endsWith("README.md"));
  const listed = ["README.md", ...indexes, ...indexes.flatMap(linksOf).map(({ path }) => path)];
  expect(pages.filter((page) => !listed.includes(page))).toEqual([]);
});
