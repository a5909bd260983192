/** A progress bar that appears in a notebook only if the work is slow, and goes when it is done. */
import { kernelCell } from "#platform";
import type { Cell } from "./output.js";

/** As in lib/notebook, which imports this folder and so cannot be imported by it. */
const PROGRESS_MIME = "application/vnd.queuebook.progress+json";
const RECEIVER = Symbol.for("queuebook.cell");

const FIRST_MILLISECONDS = 500;
/** The kernel loses messages if several hundred wait at once, so a bar is redrawn only so often. */
const MOST_UPDATES = 50;
const LEAST_MILLISECONDS = 100;

/** The cell in which such work is under way. Not a flag, as an interrupt skips `finally`. */
let busy: Cell | undefined;

/** Does `work` for each index below `total`. Work within such work has no bar of its own. */
export function withPassingBar(label: string, total: number, work: (index: number) => void): void {
  const cell = (globalThis as { [RECEIVER]?: Cell })[RECEIVER] ?? kernelCell();
  const outer = busy;
  let [shown, due] = [0, performance.now() + FIRST_MILLISECONDS];
  let displayId: string | undefined;
  const show = (done: number): void => {
    const update = displayId !== undefined;
    displayId ??= crypto.getRandomValues(new Uint32Array(4)).join("-");
    const text = done < total ? `${label}: ${Math.floor((100 * done) / total)}%` : "";
    const html = text && {
      "text/html": `<progress value="${done}" max="${total}"></progress> ${text}`,
    };
    const data = { [PROGRESS_MIME]: { label, done, total }, ...html, "text/plain": text };
    cell?.show({ data, metadata: {}, displayId, update });
    [shown, due] = [done, performance.now() + LEAST_MILLISECONDS];
  };
  busy = cell;
  try {
    for (let done = 0; done < total; done++) {
      const moved = done > 0 && (!displayId || done - shown >= total / MOST_UPDATES);
      if (cell && cell !== outer && moved && performance.now() >= due) show(done);
      work(done);
    }
  } finally {
    busy = outer;
    if (displayId) show(total);
  }
}
