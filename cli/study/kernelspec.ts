/** Telling Jupyter how to start our kernel. */
import { homedir } from "node:os";
import { join } from "node:path";
import { writeAtomic } from "../../lib/node/files.js";
import { kernelScript } from "../kernel/child.js";
import { KERNELSPEC } from "../notebooks/format.js";

/** Writes kernels/queuebook/kernel.json under a Jupyter data folder, and returns its path. */
export function writeKernelspec(dataFolder: string): string {
  const { name, ...description } = KERNELSPEC;
  const path = join(dataFolder, "kernels", name, "kernel.json");
  const argv = [process.execPath, kernelScript(), "{connection_file}"];
  // A signal cannot interrupt a kernel on Windows.
  const kernelspec = { argv, ...description, interrupt_mode: "message" };
  writeAtomic(path, `${JSON.stringify(kernelspec, null, 2)}\n`);
  return path;
}

/** Where Jupyter and VS Code look for a user's own kernels, as jupyter_core's paths.py has it. */
export function userDataFolder(env = process.env, platform = process.platform): string {
  if (env.JUPYTER_DATA_DIR) return env.JUPYTER_DATA_DIR;
  if (platform === "darwin") return join(homedir(), "Library", "Jupyter");
  if (platform !== "win32") {
    return join(env.XDG_DATA_HOME || join(homedir(), ".local", "share"), "jupyter");
  }
  return env.APPDATA ? join(env.APPDATA, "jupyter") : join(homedir(), ".jupyter", "data");
}
