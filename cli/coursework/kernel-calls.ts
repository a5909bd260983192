/** Code that calls the library's own marking functions from a cell, and reads what they send back. */

import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { packageRoot } from "../../lib/node/package.js";
import { REPORT_MIME } from "../../lib/notebook/exercises/probe.js";
import { Kernel, type Execution, type KernelOptions } from "../kernel/client.js";

/** A checking kernel's first cell also loads the compiler's libraries, which must not be timed. */
const WARM_UP = 'import "queuebook"; import "queuebook/plot"; import "queuebook/notebook";';

/** An expression for one of the modules in lib/notebook/exercises, which are not public. */
export function exerciseModule(name: "probe" | "recording"): string {
  const path = join(packageRoot(), "dist", "lib", "notebook", "exercises", `${name}.js`);
  return `require(${JSON.stringify(path)})`;
}

export function reportIn({ outputs }: Execution): unknown {
  return outputs
    .map((output) => ("data" in output ? output.data[REPORT_MIME] : undefined))
    .findLast((report) => report !== undefined);
}

/** Lends `work` a fresh kernel in an empty folder, with none of this process's environment. */
export async function withScratchKernel<Result>(
  options: Pick<KernelOptions, "memoryLimit" | "checkTypes">,
  work: (kernel: Kernel) => Promise<Result>,
): Promise<Result> {
  const cwd = realpathSync(mkdtempSync(join(tmpdir(), "queuebook-marking-")));
  const remove = (): void => {
    try {
      rmSync(cwd, { recursive: true, force: true, maxRetries: 3 });
    } catch {
      // A folder that a student's code has locked must not stop the class.
    }
  };
  const places = ["HOME", "USERPROFILE", "TMPDIR", "TEMP", "TMP"].map((name) => [name, cwd]);
  // Windows cannot open a socket without SystemRoot.
  const env = { ...Object.fromEntries(places), TZ: "UTC", SystemRoot: process.env.SystemRoot };
  let kernel: Kernel | undefined;
  process.on("exit", remove);
  try {
    kernel = await Kernel.start({ cwd, env, ...options });
    if (options.checkTypes !== false) await kernel.execute(WARM_UP);
    return await work(kernel);
  } finally {
    await kernel?.kill();
    process.off("exit", remove);
    remove();
  }
}
