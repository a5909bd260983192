import { spawn } from "node:child_process";
import { once } from "node:events";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test, vi } from "vitest";
import { check } from "../../cli/notebooks/check.js";
import { findNotebooks } from "../../cli/notebooks/locate.js";
import { run } from "../../cli/notebooks/run.js";
import { readSource } from "../../cli/notebooks/source.js";
import { digest } from "../../lib/node/files.js";
import { packageRoot } from "../../lib/node/package.js";
import { isRunning, plainTwin, scratchStudy } from "./study.js";

vi.spyOn(console, "log").mockImplementation(() => {});
const options = { jobs: 2, timeout: 100, tolerance: 1e-9 };
const TWIN = "notebooks/src/01-a.ts";
let good: Record<string, string>;

beforeAll(async () => {
  const study = scratchStudy({ [TWIN]: plainTwin(), "notebooks/src/02-b.ts": plainTwin() });
  await run([study.root], options);
  good = study.snapshot();
});

test("a run writes the notebook, figures, data and claims", () => {
  expect(good["figures/01-a/fig-01.svg"]).toBe("<svg>2</svg>");
  expect(good["data/02-b/fig-01.csv"]).toBe("x\n0.333333333333\n");
  const row = 'mean,p. 1,"It is,\nsmall",2,2,confirmed,,\n';
  expect(good["data/claims.csv"]).toBe(
    `notebook,id,where,statement,stated,computed,verdict,kind,evidence\n01-a,${row}02-b,${row}`,
  );
});

test("a rerun of one notebook, in another folder, changes no byte", async () => {
  const study = scratchStudy(good);
  await run([study.path(TWIN)], options);
  expect(study.snapshot()).toEqual(good);
});

test("a renamed figure takes its files along, and a person's own file stays", async () => {
  const study = scratchStudy({
    ...good,
    [TWIN]: plainTwin({ id: "fig-02" }),
    "figures/01-a/mine.svg": "",
  });
  await run([study.path(TWIN)], options);
  expect(
    Object.keys(study.snapshot())
      .filter((name) => name.includes("01-a/"))
      .sort(),
  ).toEqual(["data/01-a/fig-02.csv", "figures/01-a/fig-02.svg", "figures/01-a/mine.svg"]);
});

test("the results of a deleted notebook go with it", async () => {
  const study = scratchStudy(good);
  for (const name of ["notebooks/src/02-b.ts", "notebooks/02-b.ipynb"]) rmSync(study.path(name));
  await run([study.root], options);
  expect(JSON.stringify(study.snapshot())).not.toContain("02-b");
});

test("a parameter sends the results to runs/, where an edited copy is safe", async () => {
  const study = scratchStudy(good);
  const again = (out?: string) =>
    run([study.path(TWIN)], { ...options, parameter: ["rate=3"], out });
  await again();
  expect(study.snapshot()).toMatchObject({
    ...good,
    "runs/rate=3/data/01-a/fig-01.csv": "x\n0.25\n",
  });
  study.edit("runs/rate=3/notebooks/01-a.ipynb", "A study", "My notes");
  await expect(again()).rejects.toThrow(/has been edited/);
  await expect(again(study.root)).rejects.toThrow(/holds the stored results/);
});

test("failures name the notebook, cell and cause, and leave the last good results", async () => {
  const study = scratchStudy(good);
  study.write(TWIN, plainTwin({ id: "new", after: "// %%\n// Why\nthrow new RangeError('no');" }));
  study.write("notebooks/src/02-b.ts", plainTwin({ verdict: "failed" }));
  const before = study.snapshot();
  await expect(run([study.root], options)).rejects.toThrow(
    /01-a: Cell 4 \(throw new RangeError\('no'\);\) failed.\n {2}RangeError: no\n {4}at cell 4, line 2: throw .*\n\n02-b: 1 claim failed.\n {2}mean/,
  );
  expect(study.snapshot()).toEqual(before);
});

test("check passes last digits, names what is stale, and writes nothing", async () => {
  const study = scratchStudy(good);
  study.edit("data/01-a/fig-01.csv", "0.333333333333", "0.333333333334");
  study.edit("notebooks/02-b.ipynb", "0.3333333333333333", "0.3334");
  study.edit("figures/02-b/fig-01.svg", "2", "3");
  study.edit("data/claims.csv", "02-b,mean", "02-b,median");
  rmSync(study.path("data/02-b/fig-01.csv"));
  const before = study.snapshot();
  const { message } = await check([study.root], options).catch((error) => error);
  expect(message).toMatch(
    /^02-b.*stale.*\n.*Cell 3.*stored 0.3334.*\n.*svg.*\n.*csv is missing.\n.*claims.csv.*$/,
  );
  expect(study.snapshot()).toEqual(before);
  study.edit(TWIN, "A study", "A title");
  await expect(check([study.root], options)).rejects.toThrow(/01-a.ts differ/);
});

test.each(["SIGINT", "SIGKILL"] as const)("%s leaves no kernel behind", async (signal) => {
  const study = scratchStudy({
    [TWIN]: `// %%
      const node = (globalThis as any)["process"];
      node.getBuiltinModule("fs").writeFileSync("pid", String(node.pid));
      for (;;) {}`,
  });
  const env = { ...process.env, TMPDIR: study.root };
  const command = spawn(process.execPath, [join(packageRoot(), "bin/queuebook.js"), "run"], {
    cwd: study.root,
    env,
  });
  const pid = () => Number(study.read("notebooks/pid"));
  await expect.poll(pid, { timeout: 100_000 }).toBeGreaterThan(0);
  command.kill(signal);
  expect((await once(command, "exit"))[0]).not.toBe(0);
  await expect.poll(() => isRunning(pid()), { timeout: 20_000 }).toBe(false);
});

test("a wrong type fails a run, even if its cell would never end", async () => {
  const study = scratchStudy({ [TWIN]: "// %%\nconst n: number = 'one';\nfor (;;);\n" });
  await expect(run([study.root], options)).rejects.toThrow(
    /Cell 1 .*\n {2}CompileError: line 1, column 7/,
  );
});

test("looking at a notebook is no edit, and the twin says what is folded", async () => {
  const [NOTEBOOK, folded] = ["notebooks/01-a.ipynb", { source_hidden: true }];
  const twin = plainTwin().replace("// %%\n", '// %% jupyter={"source_hidden":true}\n');
  const study = scratchStudy({ [TWIN]: twin });
  await run([study.root], options);
  const json = JSON.parse(study.read(NOTEBOOK));
  json.cells[0].metadata["jp-MarkdownHeadingCollapsed"] = true;
  json.cells[1].metadata.jupyter = folded;
  delete json.cells[2].metadata.jupyter;
  json.cells[2].outputs[0].data["image/png"] = "AAAA";
  study.write(NOTEBOOK, JSON.stringify(json));
  await check([study.root], options);

  study.edit(TWIN, "A study", "Another");
  await run([study.root], options);
  const { cells } = JSON.parse(study.read(NOTEBOOK));
  expect(cells.map((cell: any) => cell.metadata.jupyter)).toEqual([undefined, undefined, folded]);
});

test.each([
  ["console.log(Math.random())", /differs from run to run.*a seed/s],
  [
    "console.log([...'abcdefghijklmnop'].sort(() => Math.random() - 0.5).join(' '))",
    /differs from run to run.*another order/s,
  ],
])("check says that %s never settles", async (code, message) => {
  const study = scratchStudy({ [TWIN]: `// %%\n${code}\n` });
  await run([study.root], options);
  await expect(check([study.root], options)).rejects.toThrow(message);
});

test("a hash that counts folding, as the first release stored it, still tells the edited side", () => {
  const twin = '// %% jupyter={"source_hidden":true}\n1\n';
  const cells = [
    { cell_type: "code", metadata: { jupyter: { source_hidden: true } }, source: "1" },
  ];
  const metadata = { queuebook: { version: 1, twin: digest(twin).slice(0, 32) } };
  const study = scratchStudy({
    [TWIN]: twin.replace("1", "2"),
    "notebooks/01-a.ipynb": JSON.stringify({ nbformat: 4, nbformat_minor: 5, cells, metadata }),
  });
  expect(readSource(findNotebooks([study.root])[0]).edited).toBe("twin");
});
