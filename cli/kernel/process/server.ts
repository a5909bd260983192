/** Answers the shell channel: https://jupyter-client.readthedocs.io/en/latest/messaging.html */
import { setTimeout as sleep } from "node:timers/promises";
import { inspect } from "node:util";
import type { CellError } from "../messages.js";
import { isComplete, kernelInfo, openChannels, sendDisplaysTo } from "../tslab.js";
import type { Channels, Request } from "../tslab.js";
import type { Cells } from "./cells.js";
import { history } from "./history.js";
import { Outputs } from "./streams.js";

/** How long requests that were sent before a cell failed may take to arrive. */
const IN_FLIGHT_MS = 50;

/** The protocol counts code points, where JavaScript counts UTF-16 units. */
function cursorIn({ content }: Request): { code: string; position: number } {
  const code = String(content.code ?? "");
  const before = [...code].slice(0, Number(content.cursor_pos ?? Infinity));
  return { code, position: before.join("").length };
}

export class Server {
  private channels!: Channels;
  private readonly outputs = new Outputs();
  private readonly queue: Request[] = [];
  private readonly aborted = new WeakSet<Request>();
  private readonly inputs: string[] = [];

  private constructor(private readonly cells: Cells) {}

  static async open(cells: Cells, connectionFile: string): Promise<Server> {
    const server = new Server(cells);
    server.channels = await openChannels(connectionFile, ["shell", "iopub", "stdin"], (request) => {
      if (server.queue.push(request) === 1) void server.serve();
    });
    return server;
  }

  addresses(): { shell: string | null; iopub: string | null } {
    return { shell: this.channels.address("shell"), iopub: this.channels.address("iopub") };
  }

  /** Shows an error that came after its cell had ended. */
  publishLate(error: CellError): void {
    this.outputs.publish("error", error);
  }

  /** Publishes the statuses of a request that the control thread has answered. */
  acknowledge(frames: readonly Uint8Array[]): void {
    const request = this.channels.read(frames);
    if (!request) return;
    this.publishStatus(request, "busy");
    this.publishStatus(request, "idle");
    // A front end shows the latest status, whichever request it is for.
    if (this.queue.length > 0) this.publishStatus(this.queue[0], "busy");
  }

  interrupt(): void {
    this.cells.interrupt();
  }

  /** Ends the process, once its last messages have gone. */
  exit(): void {
    void sleep(IN_FLIGHT_MS).then(() => process.exit(0));
  }

  /** Requests are answered one at a time, in the order in which they came. */
  private async serve(): Promise<void> {
    for (; this.queue.length > 0; this.queue.shift()) {
      const [request] = this.queue;
      this.publishStatus(request, "busy");
      const reply = await this.answer(request).catch((thrown) => ({
        status: "error",
        ...this.cells.describe(thrown),
      }));
      this.outputs.flush();
      const type = request.header.msg_type.replace(/request$/, "reply");
      if (reply) this.channels.send("shell", request, type, { status: "ok", ...reply });
      this.publishStatus(request, "idle");
    }
  }

  private publishStatus(request: Request, state: "busy" | "idle"): void {
    this.channels.send("iopub", request, "status", { execution_state: state });
  }

  /** The content of the reply. A message that is not known gets none, as the protocol asks. */
  private async answer(request: Request): Promise<object | undefined> {
    const { header, content } = request;
    switch (header.msg_type) {
      case "execute_request":
        return this.execute(request);
      case "complete_request": {
        const { code, position } = cursorIn(request);
        const { matches, before, after } = await this.cells.complete(code, position);
        const [start, end] = [-before, after].map((by) => [...code.slice(0, position + by)].length);
        return { matches, cursor_start: start, cursor_end: end, metadata: {} };
      }
      case "inspect_request": {
        const { code, position } = cursorIn(request);
        const text = await this.cells.help(code, position);
        return {
          found: text !== undefined,
          data: text ? { "text/plain": text } : {},
          metadata: {},
        };
      }
      case "is_complete_request":
        return isComplete(request);
      case "kernel_info_request":
        return kernelInfo();
      case "history_request":
        return { history: history(this.inputs, content) };
      case "comm_info_request":
        return { comms: {} };
      case "comm_open":
        // There are no targets to open.
        this.channels.send("iopub", request, "comm_close", { comm_id: content.comm_id, data: {} });
        return undefined;
      case "shutdown_request":
        this.exit();
        return { restart: content.restart === true };
      default:
        return undefined;
    }
  }

  private async execute(request: Request): Promise<object> {
    const { code, silent, store_history, stop_on_error, user_expressions } = request.content;
    if (this.aborted.has(request))
      return { status: "aborted", execution_count: this.inputs.length };
    const source = String(code ?? "");
    const isStored = !silent && store_history !== false;
    const execution_count = isStored ? this.inputs.push(source) : this.inputs.length;
    const publish = (type: string, content: object): void => {
      if (!silent) this.channels.send("iopub", request, type, content);
    };
    this.outputs.sendTo(publish);
    sendDisplaysTo((content, update) =>
      this.outputs.publish(update ? "update_display_data" : "display_data", content),
    );
    publish("execute_input", { code: source, execution_count });

    const label = request.metadata?.label ?? (isStored ? `cell [${execution_count}]` : "this cell");
    const failure = await this.cells.execute(source, String(label));
    if (!failure) {
      return {
        execution_count,
        payload: [],
        user_expressions: await this.evaluate(user_expressions),
      };
    }
    this.outputs.publish("error", failure);
    if (!silent && stop_on_error !== false) {
      // Before the reply, so that nothing sent in answer to it is aborted.
      await sleep(IN_FLIGHT_MS);
      for (const waiting of this.queue) this.aborted.add(waiting);
    }
    return { status: "error", execution_count, ...failure };
  }

  private async evaluate(expressions: unknown): Promise<object> {
    const results: Record<string, object> = {};
    for (const [name, source] of Object.entries(expressions ?? {})) {
      const failure = await this.cells.execute(String(source), name, async (value) => {
        results[name] = { status: "ok", data: { "text/plain": inspect(value) }, metadata: {} };
      });
      if (failure) results[name] = { status: "error", ...failure };
    }
    return results;
  }
}
