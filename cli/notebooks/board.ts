import { liveLines, printable } from "../../lib/notebook/live-lines.js";
import { barText } from "../../lib/support/bar-text.js";
import { counted } from "../../lib/support/number-text.js";
import type { Progress } from "./execute.js";

const REDRAW_MS = 100;
const LOG_INTERVAL_MS = 15_000;

/** Shows the notebooks under way: as live bars on a terminal, and as an occasional line in a log. */
export class Board {
  private readonly running = new Map<string, Progress>();
  private readonly live = liveLines("stdout");
  private readonly timer = setInterval(
    () => this.draw(),
    this.live ? REDRAW_MS : LOG_INTERVAL_MS,
  ).unref();
  private readonly nameWidth: number;

  constructor(names: readonly string[]) {
    this.nameWidth = Math.max(...names.map((name) => name.length));
  }

  update(name: string, progress: Progress): void {
    if (!this.live && !this.running.has(name)) {
      console.log(this.line(" ", name, `running ${counted(progress.total, "cell")}`));
    }
    this.running.set(name, progress);
  }

  finish(name: string, succeeded: boolean, summary: string): void {
    this.running.delete(name);
    this.live?.erase();
    console.log(this.line(succeeded ? "✓" : "✗", name, summary));
  }

  close(): void {
    clearInterval(this.timer);
    this.live?.erase();
  }

  private line(mark: string, name: string, text: string): string {
    return `${mark} ${name.padEnd(this.nameWidth)}  ${text}`;
  }

  private draw(): void {
    const lines = [...this.running].map(([name, { done, total, task }]) => {
      const detail = task ? `  ${task.label} ${task.done}/${task.total}` : "";
      return this.line(" ", name, `${barText(done, total)} ${done}/${total}${detail}`);
    });
    if (this.live) this.live.draw(lines);
    else for (const line of lines) console.log(printable(line));
  }
}
