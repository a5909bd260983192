/** The progress bar of a notebook's cell: how it is drawn, and how often. */
import { literalHtml } from "./html.js";
import { PROGRESS_MIME, type Cell } from "./output.js";
import { runningCell } from "./running-cell.js";

/** The kernel loses messages if several hundred wait at once, so a bar is redrawn only so often. */
const MOST_UPDATES = 50;
const LEAST_MILLISECONDS = 100;
/** How long work may take before it is given a bar that nobody asked for. */
const FIRST_MILLISECONDS = 500;

export class Bar {
  /** What it last showed as done, if it has been shown. */
  shown: number | undefined;
  private due = performance.now() + FIRST_MILLISECONDS;
  private displayId: string | undefined;

  constructor(
    private readonly label: string,
    private readonly total: number,
  ) {}

  textOf(done: number): string {
    return `${this.label}: ${Math.floor((100 * done) / this.total)}%`;
  }

  isDue(done: number): boolean {
    const moved = this.shown === undefined || done - this.shown >= this.total / MOST_UPDATES;
    return moved && performance.now() >= this.due;
  }

  /** Draws it in the running cell, if there is one. With an empty `text`, nothing is to be seen. */
  show(done: number, text = this.textOf(done)): void {
    const { label, total } = this;
    const update = this.shown !== undefined;
    // Jupyter updates every output with this id, even one left by an earlier kernel.
    const displayId = (this.displayId ??= crypto.getRandomValues(new Uint32Array(4)).join("-"));
    const html = text && {
      "text/html": `<progress value="${done}" max="${total}"></progress> ${literalHtml(text)}`,
    };
    const data = { [PROGRESS_MIME]: { label, done, total }, ...html, "text/plain": text };
    runningCell()?.show({ data, metadata: {}, displayId, update });
    [this.shown, this.due] = [done, performance.now() + LEAST_MILLISECONDS];
  }
}

/** The cell in which such work is under way. Not a flag, as an interrupt skips `finally`. */
let busy: Cell | undefined;

/**
 * Does `work` for each index below `total`, under a bar that appears only if it is slow, and goes
 * when it is done. Work within such work has no bar of its own.
 */
export function withPassingBar(label: string, total: number, work: (index: number) => void): void {
  const [cell, outer] = [runningCell(), busy];
  const bar = new Bar(label, total);
  busy = cell;
  try {
    for (let done = 0; done < total; done++) {
      if (cell && cell !== outer && done > 0 && bar.isDue(done)) bar.show(done);
      work(done);
    }
  } finally {
    busy = outer;
    if (bar.shown !== undefined) bar.show(total, "");
  }
}
