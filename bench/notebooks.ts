import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { outputOf, ROOT } from "./peer.js";
import { type Benchmark, brief, line, target, timed } from "./report.js";
import { inScratchFolder } from "./scratch.js";

const PROBE_CELLS = 40;

/** Times `queuebook run`, which fails if a cell or a claim does. */
function run(words: readonly string[], cwd: string): { seconds: number; result: string } {
  const command = [join(ROOT, "bin", "queuebook.js"), "run", ...words];
  return timed(() => outputOf(process.execPath, command, cwd), 1);
}

/** The seconds that a notebook of `cells` trivial cells takes. */
function probe(folder: string, cells: number): number {
  const study = join(folder, `probe-${cells}`);
  mkdirSync(join(study, "notebooks", "src"), { recursive: true });
  const twin = Array.from({ length: cells }, (_, k) => `// %%\nconst value${k} = ${k};\n`);
  writeFileSync(join(study, "notebooks", "src", "probe.ts"), twin.join("\n"));
  return run([], study).seconds;
}

/** The first group of every match of `pattern`, as numbers, added up. */
function totalOf(log: string, pattern: RegExp): number {
  return [...log.matchAll(pattern)].reduce((total, match) => total + Number(match[1]), 0);
}

function measure(folder: string): void {
  const { seconds, result: log } = run(["--jobs", "2", "--out", join(folder, "all")], ROOT);
  const finished = [...log.matchAll(/^✓ (\S+) .* in ([\d.]+) s$/gm)];
  finished.sort((a, b) => Number(b[2]) - Number(a[2]));
  for (const [, name, time] of finished) line(name, `${time} s`);
  target("all notebooks, two at a time", seconds, { atMost: 60, unit: "s" });

  const start = probe(folder, 1);
  const perCell = (probe(folder, PROBE_CELLS + 1) - start) / PROBE_CELLS;
  const cells = totalOf(log, /running (\d+) cell/g);
  const whole = totalOf(log, / in ([\d.]+) s$/gm);
  const share = (part: number): string => `${brief(part)} s, ${Math.round((100 * part) / whole)}%`;
  line(`starting ${finished.length} kernels, by an empty notebook`, share(finished.length * start));
  line(`compiling ${cells} cells, by trivial ones`, share(cells * perCell));
  line(
    "the rest: type-checking, computing, drawing",
    share(whole - finished.length * start - cells * perCell),
  );
}

export const benchmark: Benchmark = {
  title: "every notebook, as npm start runs them once the package is built",
  run: () => inScratchFolder(measure),
};
