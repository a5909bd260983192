/** stored/ holds what the release (commit 3e4fcb7) itself wrote; record.js says how. */
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { difference } from "../../cli/notebooks/compare.js";
import { packageRoot } from "../../lib/node/package.js";
import { scratchStudy } from "../cli/study.js";
import { execFile } from "node:child_process";

const STORED = join(packageRoot(), "tests", "release", "stored");

export const storedJson = (name) => JSON.parse(readFileSync(join(STORED, name), "utf8"));

/** Runs today's command, and resolves to its exit status and all that it printed. */
export function queuebook(words: string, cwd: string) {
  const args = [join(packageRoot(), "bin", "queuebook.js"), ...words.split(" ")];
  return new Promise<{ failed: boolean; printed: string }>((resolve) =>
    execFile(process.execPath, args, { cwd }, (error, stdout, stderr) =>
      resolve({ failed: error !== null, printed: stdout + stderr }),
    ),
  );
}

/** A copy of the stored study, whose `run` rejects if the command fails. */
export function storedStudy() {
  const study = scratchStudy();
  cpSync(join(STORED, "study"), study.root, { recursive: true });
  async function run(words: string) {
    const { failed, printed } = await queuebook(words, study.root);
    if (failed) throw new Error(printed);
  }
  return { ...study, run, json: (name) => JSON.parse(study.read(name)) };
}

/** The first way in which `now` falls short of `then`, as `check` compares. New fields are allowed. */
export function shortfall(then, now) {
  const known = (old, value) => {
    if (typeof old !== "object" || typeof value !== "object" || !old || !value) return value;
    if (Array.isArray(value)) return value.map((item, i) => known(old[i], item));
    return Object.fromEntries(Object.keys(old).map((key) => [key, known(old[key], value[key])]));
  };
  return difference(then, known(then, JSON.parse(JSON.stringify(now))), 1e-9);
}
