/** `npm run bench [name…]`: measures queuebook and its peers in the same run, and prints ratios. */
import { spawnSync } from "node:child_process";
import { availableParallelism, cpus } from "node:os";
import { fileURLToPath } from "node:url";
import type { Benchmark } from "./report.js";

/** Each is a file here that exports `benchmark`. They run in this order. */
// prettier-ignore
const CASES = [
  "simulation",
  "coverage",
  "deadlock",
  "time-varying",
  "dense",
  "band",
  "tandem",
  "closed",
  "arrivals",
  "import",
  "notebooks",
  "marking",
  "browser",
];

async function runCase(name: string): Promise<void> {
  const { benchmark } = (await import(`./${name}.js`)) as { benchmark: Benchmark };
  console.log(`\n${name}: ${benchmark.title}`);
  await benchmark.run();
}

/** Each case gets its own process, so that none inherits another's heap or compiled code. */
function runAll(names: readonly string[]): void {
  const unknown = names.find((name) => !CASES.includes(name));
  if (unknown !== undefined) {
    throw new Error(`There is no benchmark "${unknown}". Choose from ${CASES.join(", ")}.`);
  }
  const processor = cpus()[0]?.model.trim() ?? process.arch;
  console.log(`${processor}, ${availableParallelism()} cores, Node ${process.versions.node}`);
  const failed = names.filter((name) => {
    const command = [fileURLToPath(import.meta.url), "--case", name];
    return spawnSync(process.execPath, command, { stdio: "inherit" }).status !== 0;
  });
  if (failed.length > 0) throw new Error(`\nFailed, or gave a wrong answer: ${failed.join(", ")}.`);
}

const words = process.argv.slice(2);
try {
  if (words[0] === "--case") await runCase(words[1]);
  else if (words.includes("--help")) console.log(`Usage: npm run bench [${CASES.join(" | ")}]…`);
  else runAll(words.length > 0 ? words : CASES);
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
