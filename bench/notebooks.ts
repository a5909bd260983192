import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { median } from "d3-array";
import { transform } from "sucrase";
import { outputOf, ROOT } from "./peer.js";
import { type Benchmark, brief, line, target, timed } from "./report.js";
import { inScratchFolder } from "./scratch.js";

const NOTEBOOKS = join(ROOT, "notebooks");
const NAMES = readdirSync(NOTEBOOKS)
  .filter((file) => file.endsWith(".ipynb"))
  .map((file) => basename(file, ".ipynb"));
const SMALL_CELLS = 20;

/** The part of cli/kernel/client.ts that is used here. It is no export of the package. */
interface Kernel {
  execute(code: string): Promise<{ cause: string }>;
  kill(): Promise<void>;
}

/** Times `queuebook run`, which fails if a cell or a claim does. */
function secondsToRun(words: readonly string[]): number {
  const command = [join(ROOT, "bin", "queuebook.js"), "run", ...words];
  return timed(() => outputOf(process.execPath, command), 1).seconds;
}

function cellsOf(name: string): string[] {
  const cells = readFileSync(join(NOTEBOOKS, "src", `${name}.ts`), "utf8").split(/^(?=\/\/ %%)/m);
  return cells.filter((cell) => !cell.startsWith("// %% [markdown]"));
}

/** The twin with its types taken out beforehand, so that Node does nothing but run it. */
function secondsAsScript(name: string, folder: string): number {
  const script = join(folder, `${name}.mjs`);
  writeFileSync(script, transform(cellsOf(name).join("\n"), { transforms: ["typescript"] }).code);
  return timed(() => outputOf(process.execPath, [script], NOTEBOOKS), 1).seconds;
}

function measureRuns(folder: string): void {
  const eight = secondsToRun([...NAMES.slice(0, 8), "--jobs", "2", "--out", join(folder, "all")]);
  target("notebooks 00 to 07, two at a time", eight, { atMost: 45, unit: "s" });
  const scripts = join(folder, "scripts");
  mkdirSync(scripts);
  symlinkSync(join(ROOT, "node_modules"), join(scripts, "node_modules"), "junction");
  for (const name of NAMES) {
    const script = secondsAsScript(name, scripts);
    const run = secondsToRun([name, "--out", join(folder, "each")]);
    target(`${name}: ${brief(run)} s over ${brief(script)} s`, run / script, { atMost: 1.4 });
  }
}

/** As in Jupyter: each cell is checked, and only then run. */
async function measureCells(): Promise<void> {
  const name = NAMES[1];
  const client = await import(new URL("../cli/kernel/client.js", import.meta.url).href);
  const kernel: Kernel = await client.Kernel.start({ cwd: NOTEBOOKS });
  async function millisecondsFor(code: string): Promise<number> {
    const start = performance.now();
    const { cause } = await kernel.execute(code);
    if (cause) throw new Error(cause);
    return performance.now() - start;
  }
  try {
    let whole = 0;
    for (const cell of cellsOf(name)) whole += await millisecondsFor(cell);
    line(`${name}, a cell at a time`, `${brief(whole / 1000)} s`);
    const times: number[] = [];
    for (let servers = 1; servers <= SMALL_CELLS; servers++) {
      const queue = `mmc({ arrivalRate: 1, serviceRate: 2, servers: ${servers} })`;
      times.push(await millisecondsFor(`import { mmc } from "queuebook"; ${queue}.meanWait()`));
    }
    target("a small cell after it, the median", median(times) ?? NaN, { atMost: 100, unit: "ms" });
  } finally {
    await kernel.kill();
  }
}

export const benchmark: Benchmark = {
  title: "queuebook run, beside each twin as a plain script, and one small cell",
  async run() {
    inScratchFolder(measureRuns);
    await measureCells();
  },
};
