/** A Jupyter client for one kernel. */
import { setTimeout as sleep } from "node:timers/promises";
import { Dealer, Subscriber } from "zeromq";
import type { ProgressRecord } from "../../lib/notebook/records.js";
import type { Output } from "../notebooks/format.js";
import { KernelProcess, type KernelOptions } from "./child.js";
import { decodeMessage, encodeRequest, type CellError, type Message } from "./messages.js";
import { errorIn, OutputCollector } from "./outputs.js";

export type { KernelOptions };

export interface ExecuteOptions {
  /** Seconds. There is no limit by default. */
  timeLimit?: number;
  /** Bytes of messages, progress bars apart. The default is 20 MB. */
  outputLimit?: number;
  /** What errors call the cell. The default is "cell [3]" for the third that is run. */
  label?: string;
  onProgress?: (progress: ProgressRecord) => void;
}

export interface Execution {
  /** After "ok" or "error" the kernel can go on. After any other status it is dead. */
  status: "ok" | "error" | "timeout" | "flood" | "memory" | "died";
  /** What went wrong, in words; empty when the status is "ok". */
  cause: string;
  outputs: Output[];
  error?: CellError;
}

const START_LIMIT_MS = 120_000;
const DEFAULT_OUTPUT_LIMIT = 20e6;
/** Counted for each message beside its content, so that a flood of tiny ones is stopped early. */
const MESSAGE_OVERHEAD = 200;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export class Kernel {
  /** The first error that came from a timer or promise while no cell was running. */
  lateError: CellError | undefined;
  private readonly shell = new Dealer({ linger: 0, sendTimeout: 0 });
  private readonly iopub = new Subscriber({ linger: 0 });
  private readonly collector = new OutputCollector();
  private dead = false;
  private onMessage: ((message: Message) => void) | undefined;

  private constructor(private readonly process: KernelProcess) {
    void process.ended.then(() => this.kill());
  }

  static async start(options: KernelOptions): Promise<Kernel> {
    const kernel = new Kernel(new KernelProcess(options));
    const timer = setTimeout(() => void kernel.kill(), START_LIMIT_MS);
    const death = await Promise.race([kernel.connect(), kernel.process.ended]);
    clearTimeout(timer);
    if (death) throw new Error(`The kernel did not start. ${death.cause}`);
    return kernel;
  }

  get alive(): boolean {
    return !this.dead;
  }

  /** Runs one cell. It never rejects: a failure is told by the status. Await each call in turn. */
  async execute(code: string, options: ExecuteOptions = {}): Promise<Execution> {
    const { timeLimit = Infinity, outputLimit = DEFAULT_OUTPUT_LIMIT, onProgress } = options;
    const outputs: Output[] = [];
    let timer: NodeJS.Timeout | undefined;
    const result = await new Promise<Omit<Execution, "outputs">>((resolve) => {
      void this.process.ended.then(resolve);
      if (this.dead) return;
      const id = this.send(
        "execute_request",
        { code, silent: false, stop_on_error: false },
        { label: options.label },
      );
      const tooLong = `The cell ran past the time limit of ${timeLimit} s.`;
      const delay = Math.min(timeLimit * 1000, LONGEST_TIMER_MS);
      timer = setTimeout(() => resolve({ status: "timeout", cause: tooLong }), delay);
      let bytes = 0;
      let error: CellError | undefined;
      this.onMessage = (message) => {
        if (message.parent !== id) return this.noteLate(message);
        if (message.type === "execute_input") return;
        if (message.type !== "update_display_data") bytes += message.bytes + MESSAGE_OVERHEAD;
        if (Math.max(bytes, message.bytes) > outputLimit) {
          const cause = `The cell's output passed the limit of ${outputLimit / 1e6} MB.`;
          return resolve({ status: "flood", cause });
        }
        this.collector.add(message, outputs, onProgress);
        if (message.type === "error") error ??= errorIn(message);
        if (message.content.execution_state !== "idle") return;
        this.onMessage = undefined;
        if (error) resolve({ status: "error", cause: `${error.ename}: ${error.evalue}`, error });
        else resolve({ status: "ok", cause: "" });
      };
    });
    clearTimeout(timer);
    this.onMessage = undefined;
    if (result.status !== "ok" && result.status !== "error") await this.kill();
    return { ...result, outputs };
  }

  /** Ends the kernel and the processes that it started. It is safe to call more than once. */
  async kill(): Promise<void> {
    this.dead = true;
    this.shell.close();
    this.iopub.close();
    this.process.kill();
    await this.process.ended;
  }

  private async connect(): Promise<undefined> {
    const endpoints = await this.process.listening;
    this.shell.connect(endpoints.shell);
    this.iopub.connect(endpoints.iopub);
    this.iopub.subscribe();
    void this.listen(this.iopub, (message) =>
      this.onMessage ? this.onMessage(message) : this.noteLate(message),
    );
    // Replies say nothing that the published messages do not, but they must be taken off the queue.
    void this.listen(this.shell, () => {});
    // A subscriber misses whatever is published before it has joined: ask until something is heard.
    const heard = new Promise<boolean>((resolve) => (this.onMessage = () => resolve(true)));
    do this.send("kernel_info_request", {});
    while (!(await Promise.race([heard, sleep(10)])) && !this.dead);
    this.onMessage = undefined;
  }

  private async listen(
    socket: Dealer | Subscriber,
    handle: (message: Message) => void,
  ): Promise<void> {
    try {
      for await (const frames of socket) {
        const message = decodeMessage(this.process.key, frames);
        if (message) handle(message);
      }
    } catch {
      await this.kill();
    }
  }

  private noteLate(message: Message): void {
    if (message.type === "error") this.lateError ??= errorIn(message);
  }

  private send(type: string, content: object, metadata?: object): string {
    const { id, frames } = encodeRequest(this.process.key, type, content, metadata);
    this.shell.send(frames).catch(() => this.kill());
    return id;
  }
}
