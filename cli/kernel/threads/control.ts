/** Serves the control channel and the heartbeat, and stops a cell that will not stop by itself. */
import { Session } from "node:inspector/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { parentPort, Worker, workerData } from "node:worker_threads";
import type { ControlData, Notice } from "../process/guard.js";
import { kernelInfo, openChannels, type Request } from "../tslab.js";

const { connectionFile, obeyed, closed } = workerData as ControlData;
const tell = (notice: Notice): void => parentPort?.postMessage(notice);

/** How long the main thread has to obey, before and after each use of force. */
const PATIENCE_MS = 100;
/** A module that is stopped as it loads can never be loaded again, so it has this long to finish. */
const LOADING_MS = 5000;
const IS_LOADING = `/node:internal\\/modules/.test((() => {
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = Infinity;
  const { stack } = new Error();
  Error.stackTraceLimit = limit;
  return stack;
})())`;

let orders = 0;

/** Resolves once the main thread has obeyed. Ending its JavaScript keeps all its variables. */
async function command(order: "interrupt" | "exit"): Promise<void> {
  const number = ++orders;
  const start = performance.now();
  const isObeyed = (): boolean => Atomics.load(obeyed, 0) >= number;
  for (;;) {
    // Each time, since force may have ended the very code that was about to obey.
    tell({ order, number });
    for (let waited = 0; waited < PATIENCE_MS && !isObeyed(); waited += 5) await sleep(5);
    if (isObeyed()) return;
    const session = new Session();
    session.connectToMainThread();
    const { result } = await session.post("Runtime.evaluate", { expression: IS_LOADING });
    const mayWait = result.value === true && performance.now() - start < LOADING_MS;
    if (!mayWait && !isObeyed()) await session.post("Runtime.terminateExecution").catch(() => {});
    // Node waits at exit for a session that is still open.
    session.disconnect();
  }
}

let ownSignals = 0;

/** As a terminal would, this also interrupts the programs that cells have started. */
function signalChildren(): void {
  try {
    process.kill(-process.pid, "SIGINT");
    ownSignals++;
  } catch {
    // The kernel leads no process group, as on Windows, which has none.
  }
}

if (process.platform !== "win32") {
  new Worker(new URL("signals.js", import.meta.url)).on("message", () => {
    if (ownSignals > 0) ownSignals = 0;
    else void command("interrupt");
  });
}

async function answer(request: Request, frames: Buffer[]): Promise<void> {
  const type = request.header.msg_type;
  const reply = (content: object): void =>
    channels.send("control", request, type.replace(/request$/, "reply"), content);
  if (type === "kernel_info_request") reply(kernelInfo());
  if (type === "interrupt_request") {
    signalChildren();
    await command("interrupt");
    reply({ status: "ok" });
  }
  if (type === "shutdown_request")
    reply({ status: "ok", restart: request.content.restart === true });
  tell({ answered: frames });
  if (type === "shutdown_request") await command("exit");
}

const channels = await openChannels(connectionFile, ["control", "hb"], (request, frames) => {
  void answer(request, frames);
});

parentPort?.once("message", async () => {
  channels.close();
  // The loops that read the sockets end a moment later.
  await sleep(10);
  Atomics.store(closed, 0, 1);
  Atomics.notify(closed, 0);
});
