import { spawnSync } from "node:child_process";
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { findNotebooks } from "../../cli/notebooks/locate.js";
import { run } from "../../cli/notebooks/run.js";
import { init } from "../../cli/study/init.js";
import { packageRoot } from "../../lib/node/package.js";
import { scratchStudy } from "./study.js";

vi.spyOn(console, "log").mockImplementation(() => {});
const names = (root: string) => findNotebooks([root]).map(({ name }) => name);

test("init copies every notebook, and later adds only what is missing", () => {
  const [first, second] = names(packageRoot());
  const study = scratchStudy({ "README.md": "mine", [`notebooks/${first}.ipynb`]: "mine" });
  init(study.root);
  expect(names(study.root)).toEqual(names(packageRoot()));
  expect([study.read("README.md"), study.read(`notebooks/${first}.ipynb`)]).toEqual([
    "mine",
    "mine",
  ]);
  expect(existsSync(study.path(`notebooks/src/${first}.ts`))).toBe(false);

  study.write(`notebooks/src/${second}.ts`, "// %%\n");
  const before = study.snapshot();
  rmSync(study.path("tsconfig.json"));
  init(study.root);
  expect(study.snapshot()).toEqual(before);
  expect(() => init(study.path("README.md"))).toThrow(/is a file/);
});

test("an empty study has one notebook, which runs", async () => {
  const study = scratchStudy();
  const init = () =>
    spawnSync(process.execPath, [join(packageRoot(), "bin/queuebook.js"), "init", ".", "--empty"], {
      cwd: study.root,
      encoding: "utf8",
    }).stdout;
  expect(init()).toMatch(/^Added 5 files to this folder. Try:/);
  expect(names(study.root)).toEqual(["01-first-study"]);
  await run([study.root], { jobs: 1, timeout: 100 });
  expect(study.read("figures/01-first-study/waits.svg")).toContain("Simulated");
  expect(init()).toMatch(/^Nothing is missing from this folder/);
});

function lab(...args: string[]) {
  const study = scratchStudy({ "notebooks/src/a.ts": "// %%\n1\n" });
  const env = { PATH: study.root, JUPYTER_DATA_DIR: study.path("jupyter") };
  const command = [join(packageRoot(), "bin/queuebook.js"), "lab", ...args];
  return {
    study,
    ...spawnSync(process.execPath, command, { cwd: study.root, env, encoding: "utf8" }),
  };
}

test("without Jupyter, lab writes the live page, and says how to get Jupyter", () => {
  const { status, stdout, study } = lab("a");
  expect(status).toBe(0);
  expect(stdout).toMatch(/file:.*runs\/live\/notebooks\/a\.html[^]*pip install jupyterlab/);
  expect(study.read("runs/live/notebooks/a.html")).toContain("Run all");
});

test("the kernel can be registered without Jupyter", () => {
  const { argv } = JSON.parse(
    lab("--install-kernel").study.read("jupyter/kernels/queuebook/kernel.json"),
  );
  expect(argv.map(existsSync)).toEqual([true, true, false]);
  expect(argv[2]).toBe("{connection_file}");
});
