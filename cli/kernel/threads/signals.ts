/**
 * Hears SIGINT, which is how a front end interrupts if its kernelspec does not ask for a message.
 * Node gives signals to the main thread alone, but `breakOnSigint` works in any.
 */
import { runInNewContext } from "node:vm";
import { parentPort } from "node:worker_threads";

function untilSignal(work: () => void): void {
  for (;;) {
    try {
      runInNewContext("work()", { work }, { breakOnSigint: true });
    } catch {
      parentPort?.postMessage("SIGINT");
    }
  }
}

// With nobody listening a signal would end the process, so the outer loop covers the inner's gaps.
untilSignal(() => untilSignal(() => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0)));
