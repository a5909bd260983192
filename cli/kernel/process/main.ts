/** The kernel process: tslab with its faults mended. Jupyter and our own client both start this. */
import { writeSync } from "node:fs";
import { formatWithOptions, parseArgs, type InspectOptions } from "node:util";
import { Worker } from "node:worker_threads";
import { roundSignificant } from "../../../lib/support/rounding.js";
import { Cells } from "./cells.js";
import { describeThrown } from "./failure.js";
import { redirectRequire } from "./resolution.js";
import { Server } from "./server.js";

const { values, positionals } = parseArgs({
  options: { client: { type: "string" }, "memory-limit": { type: "string" } },
  allowPositionals: true,
  // Front ends add arguments of their own.
  strict: false,
});

/** The last digits of a double differ between machines, so printed numbers leave them out. */
function stylize(text: string, style: string): string {
  const rounds = style === "number" && !Number.isSafeInteger(Number(text));
  return rounds ? String(roundSignificant(Number(text))) : text;
}
console.log = (...values: unknown[]): void => {
  process.stdout.write(`${formatWithOptions({ stylize } as InspectOptions, ...values)}\n`);
};

// Node's own form of a warning holds the process id, and its notices depend on its version.
process.removeAllListeners("warning").on("warning", ({ name, message }) => {
  if (!/^(Experimental|Deprecation)Warning$/.test(name)) console.error(`${name}: ${message}`);
});

redirectRequire();
const cells = new Cells();
const server = new Server(cells, positionals[0]);
await server.init();

function report(thrown: unknown, note: string): void {
  const failure = describeThrown(thrown, note);
  if (!cells.fail(failure)) server.publishLate(failure);
}
process.on("uncaughtException", (thrown) => report(thrown, " (thrown in a callback)"));
process.on("unhandledRejection", (thrown) => report(thrown, " (from a promise with no await)"));
process.on("SIGINT", () => cells.fail(describeThrown("The cell was interrupted.")));

if (values.client) {
  const memoryLimit = Number(values["memory-limit"] ?? Infinity);
  const workerData = { client: Number(values.client), memoryLimit };
  new Worker(new URL("watchdog.js", import.meta.url), { workerData }).unref();
  // The system chose the ports, so kernels that start side by side cannot collide.
  const endpoints = { shell: server.shell.lastEndpoint, iopub: server.iopub.lastEndpoint };
  writeSync(1, `listening ${JSON.stringify(endpoints)}\n`);
}
