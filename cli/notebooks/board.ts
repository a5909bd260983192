import type { Progress } from "./execute.js";

const BAR_WIDTH = 20;
const REDRAW_MS = 100;
const LOG_INTERVAL_MS = 15_000;

/** Shows the notebooks under way: as live bars on a terminal, and as an occasional line in a log. */
export class Board {
  private readonly running = new Map<string, Progress>();
  private readonly live = process.stdout.isTTY && process.env.TERM !== "dumb";
  private readonly timer = setInterval(
    () => this.draw(),
    this.live ? REDRAW_MS : LOG_INTERVAL_MS,
  ).unref();
  private readonly nameWidth: number;
  private drawn = 0;

  constructor(names: readonly string[]) {
    this.nameWidth = Math.max(...names.map((name) => name.length));
  }

  update(name: string, progress: Progress): void {
    if (!this.live && !this.running.has(name)) {
      console.log(this.line(" ", name, `running ${count(progress.total, "cell")}`));
    }
    this.running.set(name, progress);
  }

  finish(name: string, succeeded: boolean, summary: string): void {
    this.running.delete(name);
    this.erase();
    console.log(this.line(succeeded ? "✓" : "✗", name, summary));
  }

  close(): void {
    clearInterval(this.timer);
    this.erase();
  }

  private line(mark: string, name: string, text: string): string {
    return `${mark} ${name.padEnd(this.nameWidth)}  ${text}`;
  }

  private erase(): void {
    if (this.drawn > 0) process.stdout.write(`\x1b[${this.drawn}A\x1b[J`);
    this.drawn = 0;
  }

  private draw(): void {
    this.erase();
    for (const [name, { done, total, task }] of this.running) {
      const bar = "█".repeat((BAR_WIDTH * done) / Math.max(total, 1)).padEnd(BAR_WIDTH, "░");
      const detail = task ? `  ${task.label} ${task.done}/${task.total}`.replace(/\s/g, " ") : "";
      const line = this.line(" ", name, `${bar} ${done}/${total}${detail}`);
      console.log(this.live ? line.slice(0, (process.stdout.columns || 80) - 1) : line);
    }
    if (this.live) this.drawn = this.running.size;
  }
}

/** "1 cell", "2 cells". */
export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}
