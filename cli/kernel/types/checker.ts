import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { packageRoot } from "../../../lib/node/package.js";
import type { TypedCell } from "./cell-file.js";
import type { Completions } from "./help.js";
import type { Question } from "./thread.js";

export type { TypedCell };

/** Checks cells' types in a thread of its own, which starts on first use. */
export class TypeChecker {
  private thread: Worker | undefined;
  private waiting: { resolve(answer: never): void; reject(error: Error): void }[] = [];
  private count = 0;

  cell(source: string): TypedCell {
    return { id: this.count++, source };
  }

  /** The faults of each cell from `first` on, given those before it. They come in turn. */
  check(folder: string, cells: TypedCell[], first = 0): Promise<string[]>[] {
    return this.ask({ kind: "check", folder, cells, first }, cells.length - first);
  }

  /** `position` is in `source`, a cell that is being typed after `earlier`. */
  complete(
    folder: string,
    earlier: TypedCell[],
    source: string,
    position: number,
  ): Promise<Completions> {
    const cells = [...earlier, { id: -1, source }];
    return this.ask<Completions>({ kind: "complete", folder, cells, position }, 1)[0];
  }

  describe(
    folder: string,
    earlier: TypedCell[],
    source: string,
    position: number,
  ): Promise<string | undefined> {
    const cells = [...earlier, { id: -1, source }];
    return this.ask<string | undefined>({ kind: "describe", folder, cells, position }, 1)[0];
  }

  /** Ends the thread if it is at work, and rejects what it had been asked. */
  cancel(error: Error): void {
    if (this.waiting.length === 0) return;
    void this.thread?.removeAllListeners("message").terminate();
    this.thread = undefined;
    for (const { reject } of this.waiting.splice(0)) reject(error);
  }

  private ask<Answer>(question: Question, answers: number): Promise<Answer>[] {
    if (answers === 0) return [];
    this.thread ??= this.start();
    this.thread.ref();
    this.thread.postMessage(question);
    return Array.from({ length: answers }, () => {
      const answer = new Promise<Answer>((resolve, reject) =>
        this.waiting.push({ resolve, reject }),
      );
      // Nobody waits for the cells after one that fails.
      answer.catch(() => {});
      return answer;
    });
  }

  private start(): Worker {
    const script = join(packageRoot(), "dist", "cli", "kernel", "types", "thread.js");
    // Nearly all that the compiler makes at first lives on, so early collections are wasted.
    const thread = new Worker(script, { resourceLimits: { maxYoungGenerationSizeMb: 96 } });
    thread.on("message", (answer) => {
      this.waiting.shift()?.resolve(answer as never);
      if (this.waiting.length === 0) thread.unref();
    });
    return thread.on("error", (error) => {
      if (thread !== this.thread) return;
      this.cancel(new Error(`The type checker failed. ${error.message}`));
      this.thread = undefined;
    });
  }
}
