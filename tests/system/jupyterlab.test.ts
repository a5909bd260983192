/** JupyterLab's own client and renderers, over a real Jupyter server; and real jupytext. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { KernelManager, ServerConnection } from "@jupyterlab/services";
import { build } from "esbuild";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { readNotebook } from "../../cli/notebooks/format.js";
import { scratchStudy } from "../cli/study.js";
import { execute, launchChromium, PYTHON, queuebook } from "./tools.js";

const JUPYTEXT = process.env.JUPYTEXT ?? "jupytext";
const [TWIN, NOTEBOOK] = ["notebooks/src/01-first-study.ts", "notebooks/01-first-study.ipynb"];

function studyOf(files?: Record<string, string>) {
  const study = scratchStudy(files);
  const [JUPYTER_DATA_DIR, JUPYTER_CONFIG_DIR] = ["data", "config"].map((name) =>
    study.path(`.jupyter/${name}`),
  );
  const options = {
    cwd: study.root,
    env: { ...process.env, JUPYTER_DATA_DIR, JUPYTER_CONFIG_DIR },
  };
  return { ...study, options, queuebook: (...args: string[]) => queuebook(args, options) };
}

/** The starter notebook, executed, with a folded cell and a letter outside ASCII. */
let executed: Record<string, string>;
beforeAll(async () => {
  const study = studyOf();
  await study.queuebook("init", ".", "--empty");
  study.edit(TWIN, "// %%\n", '// %% jupyter={"source_hidden":true}\n');
  study.edit(TWIN, "at random", "at rate λ");
  await study.queuebook("run");
  executed = study.snapshot();
});

test("Lab's client runs, interrupts, restarts and shuts down the kernel", async () => {
  const study = studyOf();
  await study.queuebook("lab", "--install-kernel");
  const flags = ["--allow-root", "--ip=127.0.0.1"];
  const server = spawn(PYTHON, ["-m", "jupyter_server", ...flags], study.options);
  onTestFinished(async () => void (server.kill() && (await once(server, "exit"))));
  let log = "";
  server.stderr.on("data", (text) => (log += text));
  const ADDRESS = /(http:\/\/127\.0\.0\.1:\d+\/)\S*\?token=(\w+)\s/;
  await expect.poll(() => log).toMatch(ADDRESS);
  const [, baseUrl, token] = ADDRESS.exec(log)!;
  const wsUrl = baseUrl.replace("http", "ws");
  const serverSettings = ServerConnection.makeSettings({
    baseUrl,
    wsUrl,
    token,
    appendToken: true,
  });
  const manager = new KernelManager({ serverSettings });
  onTestFinished(() => manager.dispose());
  const kernel = await manager.startNew({ name: "queuebook" });
  expect((await kernel.info).language_info.version).toBe("5.0.4");

  // The client drops any message that its own checks find malformed.
  async function run(code: string, onText = (): unknown => 0) {
    const future = kernel.requestExecute({ code });
    const [types, texts]: string[][] = [[], []];
    future.onIOPub = ({ header, content }: any) => {
      // The kernel says again that it is busy if it answers a control request during the cell.
      const type = content.execution_state ?? header.msg_type;
      if (type !== "busy" || types.length === 0) types.push(type);
      if (content.text) texts.push(content.text);
      if (content.text) onText();
    };
    return { ...(await future.done).content, types, text: texts.join("") };
  }
  expect(
    await run(
      `import { mmc } from "queuebook"; let n = 1; mmc({ arrivalRate: 1, serviceRate: 2, servers: 1 })`,
    ),
  ).toMatchObject({ status: "ok", types: ["busy", "execute_input", "display_data", "idle"] });
  const help = await kernel.requestInspect({ code: "mmc()", cursor_pos: 4, detail_level: 0 });
  expect(help.content).toMatchObject({
    found: true,
    data: { "text/plain": expect.stringMatching(/^mmc\(/) },
  });
  const history = await kernel.requestHistory({
    hist_access_type: "tail",
    n: 5,
    output: false,
    raw: true,
  });
  expect(history.content).toMatchObject({ history: [[1, 1, expect.stringContaining("let n")]] });

  const stopped = await run("await 0; n = 2; console.log(n); for (;;);", () => kernel.interrupt());
  expect(stopped).toMatchObject({ status: "error", evalue: "The cell was interrupted." });
  expect((await run("n")).text).toBe("2\n");

  await kernel.restart();
  expect(await run("n")).toMatchObject({ ename: "CompileError", execution_count: 1 });
  await kernel.shutdown();
  expect(log).not.toMatch(/Traceback|Waiting for the debugger|FATAL|AsyncIOLoopKernelRestarter/);
});

test("a notebook that Lab has drawn, unfolded and saved still passes check", async () => {
  const study = studyOf(executed);
  const entryPoints = ["tests/system/lab-renderers.js"];
  const { outputFiles } = await build({
    entryPoints,
    bundle: true,
    write: false,
    loader: { ".svg": "text" },
  });
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.addScriptTag({ content: outputFiles[0].text });

  const json = JSON.parse(study.read(NOTEBOOK));
  const drawn = [];
  for (const [index, cell] of readNotebook(study.path(NOTEBOOK)).cells.entries()) {
    const outputs = [];
    for (const output of cell.outputs ?? []) {
      outputs.push(await page.evaluate((value) => (globalThis as any).draw(value), output));
    }
    drawn.push(...outputs);
    if (cell.outputs) json.cells[index].outputs = outputs.map(({ saved }) => saved);
    delete json.cells[index].metadata.jupyter;
  }
  expect(drawn[0]).toMatchObject({
    type: "text/html",
    text: expect.stringMatching(/utilisation/i),
  });
  const chart = drawn.find(({ type }) => type.includes("vegalite"));
  expect(chart.saved.data["image/png"]).toMatch(/^iVBOR/);

  study.write(NOTEBOOK, JSON.stringify(json, null, 1));
  expect(await study.queuebook("check")).toContain("up to date");
});

test("pairing with jupytext adds no cell, and edits pass both ways", async () => {
  const study = studyOf(executed);
  const sources = () => readNotebook(study.path(NOTEBOOK)).cells.map(({ source }) => source);
  const jupytext = (...args: string[]) => execute(JUPYTEXT, [...args, NOTEBOOK], study.options);
  const before = sources();
  await jupytext("--set-formats", "notebooks//ipynb,notebooks/src//ts:percent");
  expect(study.read(TWIN)).toMatch(/^\/\/ -\*- coding: utf-8 -\*-\n\/\/ ---\n/);
  expect(await study.queuebook("check")).toContain("up to date");

  study.edit(NOTEBOOK, "const seed = 1", "const seed = 2");
  await study.queuebook("run");
  expect(study.read(TWIN)).toMatch(/^\/\/ -\*- coding.*const seed = 2/s);
  study.edit(TWIN, "const seed = 2", "const seed = 1");
  await jupytext("--sync");
  await study.queuebook("run");
  expect(sources()).toEqual(before);
});
