/** Runs the scripts in bench/peers. Each times itself, and prints JSON as its last line. */
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** The checkout. This file runs from dist/bench. */
export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

const PEERS = join(ROOT, "bench", "peers");

/** The system's own Python comes last: it has the packages that the system installed. */
const PYTHONS = [process.env.PYTHON ?? [], "python3", "python", "/usr/bin/python3"].flat();

function succeeds(command: string, words: readonly string[]): boolean {
  return spawnSync(command, words, { stdio: "ignore" }).status === 0;
}

/** What a command prints. Throws, with its error output, if it fails. */
export function outputOf(command: string, words: readonly string[], cwd = ROOT): string {
  const run = spawnSync(command, words, { cwd, encoding: "utf8", maxBuffer: 2 ** 28 });
  if (run.status === 0) return run.stdout;
  throw new Error(`${[command, ...words].join(" ")} failed.\n${run.error?.message ?? run.stderr}`);
}

function answerOf<Answer>(command: string, words: readonly string[]): Answer {
  const lines = outputOf(command, words).trim().split("\n");
  return JSON.parse(lines[lines.length - 1]) as Answer;
}

/**
 * Runs a script, with `input` as JSON in its first argument, under the first Python that can import
 * `module`. If none can, says so and gives undefined.
 */
export function python<Answer>(
  module: string,
  script: string,
  input: unknown = {},
): Answer | undefined {
  const found = PYTHONS.find((command) => succeeds(command, ["-c", `import ${module}`]));
  if (found) return answerOf(found, ["-B", join(PEERS, script), JSON.stringify(input)]);
  console.log(
    `  Skipped: no Python here can import ${module}. Install it, or set PYTHON or PYTHONPATH.`,
  );
  return undefined;
}

/** The same for Octave and one of its packages. */
export function octave<Answer>(
  name: string,
  script: string,
  input: unknown = {},
): Answer | undefined {
  if (succeeds("octave-cli", ["--norc", "--eval", `pkg load ${name}`])) {
    return answerOf("octave-cli", [
      "--norc",
      "--quiet",
      join(PEERS, script),
      JSON.stringify(input),
    ]);
  }
  console.log(`  Skipped: Octave with its ${name} package is not installed.`);
  return undefined;
}
