/**
 * Ends the kernel when whatever started it has gone, or when it holds more memory than allowed.
 * Node's heap limit would not count typed arrays or polars frames.
 */
import { writeSync } from "node:fs";
import { workerData } from "node:worker_threads";

const { parent, memoryLimit } = workerData as { parent: number; memoryLimit: number };
const wasChild = process.ppid === parent;

function hasGone(): boolean {
  // A process that has ended still answers until it is reaped, but its children are given away.
  if (wasChild && process.ppid !== parent) return true;
  try {
    return !process.kill(parent, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ESRCH";
  }
}

function end(): void {
  try {
    process.kill(-process.pid, "SIGKILL");
  } catch {
    // The kernel leads no process group, as on Windows, which has none.
    process.kill(process.pid, "SIGKILL");
  }
}

setInterval(() => {
  if (hasGone()) end();
  if (process.memoryUsage.rss() > memoryLimit * 2 ** 20) {
    writeSync(2, "out of memory\n");
    end();
  }
}, 100);
