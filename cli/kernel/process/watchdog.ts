/**
 * Runs in a thread of its own, so it acts even while a cell is in an endless loop. It ends the
 * kernel when its client has gone, or when it holds more memory than allowed. Node's heap limit
 * would not count typed arrays or polars frames.
 */
import { writeSync } from "node:fs";
import { workerData } from "node:worker_threads";

const { client, memoryLimit } = workerData as { client: number; memoryLimit: number };

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

function end(): void {
  // The client made the kernel the leader of a process group, except on Windows, which has none.
  process.kill(process.platform === "win32" ? process.pid : -process.pid, "SIGKILL");
}

setInterval(() => {
  if (!isAlive(client)) end();
  if (process.memoryUsage.rss() > memoryLimit * 2 ** 20) {
    writeSync(2, "out of memory\n");
    end();
  }
}, 100);
