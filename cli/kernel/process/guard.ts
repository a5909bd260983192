/** The main thread's side of the threads that act even while a cell is in an endless loop. */
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { packageRoot } from "../../../lib/node/package.js";
import type { Server } from "./server.js";

export interface GuardOptions {
  connectionFile: string;
  /** The process id of our own client, which needs no control channel. */
  client: number | undefined;
  /** Megabytes. */
  memoryLimit: number;
}

export interface ControlData {
  connectionFile: string;
  /** Its one element counts the orders that the main thread has obeyed. */
  obeyed: Int32Array;
  /** Its one element is 1 once the control thread has closed its sockets. */
  closed: Int32Array;
}

/** What the control thread tells the main one. */
export type Notice = { order: "interrupt" | "exit"; number: number } | { answered: Uint8Array[] };

const CLOSING_MS = 2000;

function startThread(name: string, workerData: object): Worker {
  const path = join(packageRoot(), "dist", "cli", "kernel", "threads", `${name}.js`);
  return new Worker(path, { workerData });
}

export function startGuard(
  server: Server,
  { connectionFile, client, memoryLimit }: GuardOptions,
): void {
  // On Windows, Jupyter's variable holds a handle and not an id.
  const jupyter = process.platform === "win32" ? undefined : Number(process.env.JPY_PARENT_PID);
  startThread("watchdog", { parent: client ?? (jupyter || process.ppid), memoryLimit });
  if (client !== undefined) return;

  // Until the thread that hears signals has started.
  process.on("SIGINT", () => server.interrupt());
  const [obeyed, closed] = [0, 1].map(() => new Int32Array(new SharedArrayBuffer(4)));
  const data: ControlData = { connectionFile, obeyed, closed };
  const control = startThread("control", data);
  // ZeroMQ aborts the process if a thread is ended while its sockets are open.
  process.on("exit", () => {
    control.postMessage("close");
    Atomics.wait(closed, 0, 0, CLOSING_MS);
  });
  control.on("message", (notice: Notice) => {
    if ("answered" in notice) return server.acknowledge(notice.answered);
    if (Atomics.load(obeyed, 0) >= notice.number) return;
    Atomics.store(obeyed, 0, notice.number);
    server.interrupt();
    if (notice.order === "exit") server.exit();
  });
}
