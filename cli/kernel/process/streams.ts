import { StringDecoder } from "node:string_decoder";
import { setTimeout } from "node:timers/promises";

type Publish = (type: string, content: object) => void;

/** So many writes may come at once before they are joined, and then one message in each period. */
const BURST = 100;
const PERIOD_MS = 50;

/**
 * Sends a cell's outputs in order. A loop that prints would bury a front end in messages, and go on
 * arriving long after an interrupt, so text that comes quickly is joined.
 */
export class Outputs {
  private target: Publish = () => {};
  private held: { name: string; text: string } | undefined;
  private allowance = BURST;
  private lastWrite = 0;

  constructor() {
    for (const name of ["stdout", "stderr"] as const) {
      const decoder = new StringDecoder();
      process[name].write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
        this.write(name, typeof chunk === "string" ? chunk : decoder.write(Buffer.from(chunk)));
        const done = rest.at(-1);
        if (typeof done === "function") process.nextTick(done);
        return true;
      };
    }
  }

  /** As in Python, what comes after a cell has ended still goes to it, until the next one starts. */
  sendTo(target: Publish): void {
    this.flush();
    this.target = target;
    this.allowance = BURST;
  }

  publish(type: string, content: object): void {
    this.flush();
    this.target(type, content);
  }

  flush(): void {
    const { held } = this;
    this.held = undefined;
    if (held) this.target("stream", held);
  }

  private write(name: string, text: string): void {
    if (this.held?.name !== name) this.flush();
    const now = performance.now();
    this.allowance = Math.min(BURST, this.allowance + (now - this.lastWrite) / PERIOD_MS);
    this.lastWrite = now;
    if (!this.held && this.allowance < 1) void setTimeout(PERIOD_MS).then(() => this.flush());
    this.held = { name, text: (this.held?.text ?? "") + text };
    if (this.allowance < 1) return;
    this.allowance--;
    this.flush();
  }
}
