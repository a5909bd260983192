import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { difference } from "../../cli/notebooks/compare.js";
import { readNotebook } from "../../cli/notebooks/format.js";
import { findNotebook, findNotebooks } from "../../cli/notebooks/locate.js";
import { claimsOf, figuresOf } from "../../cli/notebooks/records.js";
import { packageRoot } from "../../lib/node/package.js";
import { scratchStudy } from "../cli/study.js";
import { BIN, execute, launchChromium, PYTHON, queuebook } from "./tools.js";

const [TWIN, NOTEBOOK] = ["notebooks/src/00-start-here.ts", "notebooks/00-start-here.ipynb"];

/** The first notebook, executed, in a folder of its own, with Jupyter's settings kept there too. */
async function startHere() {
  const twin = readFileSync(findNotebook("00", { cwd: packageRoot() }).twin, "utf8");
  const study = scratchStudy({ [TWIN]: twin });
  const env = {
    ...process.env,
    JUPYTER_DATA_DIR: study.path("jupyter/data"),
    JUPYTER_CONFIG_DIR: study.path("jupyter/config"),
  };
  const options = { cwd: study.root, env };
  await queuebook(["run"], options);
  return { ...study, twin, options };
}

test("every notebook is valid nbformat, laid out as nbformat itself lays it out", async () => {
  const script = `
import json, sys, nbformat
for path in sys.argv[1:]:
    text = open(path, encoding="utf-8").read()
    nbformat.validate(json.loads(text), version=4, version_minor=5)
    print(nbformat.writes(nbformat.reads(text, 4)) + "\\n" == text)`;
  const paths = findNotebooks([packageRoot()]).map(({ path }) => path);
  const printed = await execute(PYTHON, ["-W", "error::UserWarning", "-c", script, ...paths]);
  expect(printed.trim().split("\n")).toEqual(paths.map(() => "True"));
});

test("nbconvert gets the same figures and claims, and the name of an error", async () => {
  const study = await startHere();
  await queuebook(["lab", "--install-kernel"], study.options);
  const convert = (path: string) =>
    execute(
      PYTHON,
      ["-m", "nbconvert", "--to=notebook", "--execute", "--output=again", path],
      study.options,
    );
  await convert(NOTEBOOK);
  const [ours, theirs] = [NOTEBOOK, "notebooks/again.ipynb"].map((name) =>
    readNotebook(study.path(name)),
  );
  expect(figuresOf(theirs).length).toBeGreaterThan(0);
  expect(difference(figuresOf(ours), figuresOf(theirs), 1e-12)).toBeUndefined();
  expect(claimsOf(theirs)).toEqual(claimsOf(ours));

  const json = JSON.parse(study.read(NOTEBOOK));
  const code = json.cells.filter((cell: any) => cell.cell_type === "code").slice(0, 2);
  code[0].source = "const n = 7;";
  code[1].source = "void Promise.reject(new RangeError(JSON.stringify({ n })));";
  study.write("failing.ipynb", JSON.stringify({ ...json, cells: code }));
  await expect(convert("failing.ipynb")).rejects.toThrow('RangeError: {"n":7}');
});

test("Jupyter's own client can complete, inspect and interrupt", async () => {
  const { root, path } = scratchStudy();
  const options = { cwd: root, env: { ...process.env, JUPYTER_DATA_DIR: path("jupyter") } };
  await queuebook(["lab", "--install-kernel"], options);
  const script = `
from jupyter_client.manager import start_new_kernel
manager, client = start_new_kernel(kernel_name="queuebook", startup_timeout=120)
run = lambda code, hook=lambda message: None: client.execute_interactive(code, stop_on_error=False, output_hook=hook, timeout=120)["content"]["status"]
run('import { mmc } from "queuebook"; const queue = mmc({ arrivalRate: 1, serviceRate: 2, servers: 1 })')
print(client.complete("queue.meanW", reply=True)["content"]["matches"][0])
print(client.inspect("queue.meanWait", 10, reply=True)["content"]["found"])
interrupt = lambda message: message["msg_type"] == "stream" and manager.interrupt_kernel()
print(run("console.log(1); for (;;) {}", interrupt))
print(run("await null; console.log(1); await new Promise(() => {})", interrupt))
print(run("queue.meanWait()"))
manager.shutdown_kernel()`;
  const printed = await execute(PYTHON, ["-c", script], options);
  expect(printed.trim().split("\n")).toEqual(["meanWait", "True", "error", "error", "ok"]);
});

test("in the browser, a changed parameter changes the plot, and the edit reaches the twin", async () => {
  const study = await startHere();
  const args = ["lab", "--", "--no-browser", "--allow-root", "--ip=127.0.0.1"];
  const lab = spawn(process.execPath, [BIN, ...args], study.options);
  onTestFinished(async () => void (lab.kill() && (await once(lab, "exit"))));
  let log = "";
  lab.stderr.on("data", (text) => (log += text));
  const ADDRESS = /(http:\/\/127\.0\.0\.1:\d+)\/\S*(\?token=\w+)\s/;
  await expect.poll(() => log).toMatch(ADDRESS);
  const [, server, token] = ADDRESS.exec(log)!;

  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  page.setDefaultTimeout(300_000);
  await page.goto(`${server}/notebooks/00-start-here.ipynb${token}`);
  await page.waitForFunction("window.Jupyter?.notebook?.kernel?.info_reply.status === 'ok'");

  async function runAll() {
    await page.click("#celllink");
    await page.click("#run_all_cells");
    await page.waitForFunction(
      "Jupyter.notebook.get_cells().every((c) => c.input_prompt_number !== '*')",
    );
    await page.waitForSelector(".kernel_idle_icon");
    expect(await page.locator(".output_error").allInnerTexts()).toEqual([]);
    return page.locator(".output_svg").evaluateAll((plots) => plots.map((plot) => plot.innerHTML));
  }
  const before = await runAll();
  expect(before.length).toBeGreaterThan(0);

  const [line, value] = /^const arrivalRate = ([\d.]+);/m.exec(study.twin)!;
  const changed = `const arrivalRate = ${Number(value) / 2};`;
  await page.evaluate(`{
    const cell = Jupyter.notebook.get_cells().find((c) => c.metadata.tags?.includes("parameters"));
    cell.set_text(cell.get_text().replace(${JSON.stringify(line)}, ${JSON.stringify(changed)}));
  }`);
  const after = await runAll();
  expect(after).toHaveLength(before.length);
  expect(after).not.toEqual(before);

  await page.click("#save-notbook button");
  await expect.poll(() => study.read(NOTEBOOK)).toContain(changed);
  await queuebook(["run"], study.options);
  expect(study.read(TWIN)).toBe(study.twin.replace(line, changed));
});
