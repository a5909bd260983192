/** The kernel process. Jupyter and our own client both start this. */
import { writeSync } from "node:fs";
import { formatWithOptions, parseArgs, type InspectOptions } from "node:util";
import { roundSignificant } from "../../../lib/support/rounding.js";
import { Cells } from "./cells.js";
import { startGuard } from "./guard.js";
import { Server } from "./server.js";

const { values, positionals } = parseArgs({
  options: {
    client: { type: "string" },
    "memory-limit": { type: "string" },
    unchecked: { type: "boolean" },
  },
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
// The reader's own lines may lie many calls above the library's.
Error.stackTraceLimit = 50;

const [connectionFile] = positionals;
const cells = new Cells({ checkTypes: !values.unchecked });
const server = await Server.open(cells, connectionFile);

function report(thrown: unknown, note: string): void {
  const failure = cells.describe(thrown, note);
  if (!cells.fail(failure)) server.publishLate(failure);
}
process.on("uncaughtException", (thrown) => report(thrown, " (thrown in a callback)"));
process.on("unhandledRejection", (thrown) => report(thrown, " (from a promise with no await)"));

startGuard(server, {
  connectionFile,
  client: values.client ? Number(values.client) : undefined,
  memoryLimit: Number(values["memory-limit"] ?? Infinity),
});
// The system chose the ports, so kernels that start side by side cannot collide.
if (values.client) writeSync(1, `listening ${JSON.stringify(server.addresses())}\n`);
