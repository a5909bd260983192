import { barText } from "../support/bar-text.js";
import { checkNonNegative, checkPositive, quote } from "../support/checks.js";
import { display, inKernel } from "./display.js";
import { htmlText } from "./html.js";
import { liveLines } from "./live-lines.js";
import { PROGRESS_MIME } from "./records.js";
import type { ProgressRecord } from "./records.js";

export interface ProgressBar {
  /** Counts `steps` more as done; 1 by default. The bar finishes when it reaches its total. */
  advance(steps?: number): void;
  finish(): void;
}

/** The kernel loses messages if several hundred wait at once, so a bar is redrawn only so often. */
const MOST_UPDATES = 50;
const LEAST_MILLISECONDS = 100;

/**
 * Shows a bar for long work. `queuebook run` shows it as it moves, and never stores it.
 *
 * @example const bar = progress("Simulating", loads.length); for (const load of loads) { …; bar.advance(); }
 */
export function progress(label: string, total: number): ProgressBar {
  if (typeof label !== "string")
    throw new TypeError(`progress takes a label and a total; the label is ${quote(label)}.`);
  checkPositive("total", total);
  // Jupyter updates every output with this id, even one left by an earlier kernel.
  const displayId = crypto.getRandomValues(new Uint32Array(4)).join("-");
  const terminal = liveLines("stderr");
  let [done, shown, shownAt] = [0, 0, 0];
  const show = (update: boolean): void => {
    [shown, shownAt] = [done, performance.now()];
    const record: ProgressRecord = { label, done, total };
    const text = `${label}: ${Math.floor((100 * done) / total)}%`;
    if (inKernel()) {
      const html = `<progress value="${done}" max="${total}"></progress> ${htmlText(text)}`;
      display(
        { [PROGRESS_MIME]: record, "text/html": html, "text/plain": text },
        { displayId, update },
      );
    } else {
      terminal?.draw([`${barText(done, total)} ${text}`]);
      if (done === total) terminal?.keep();
    }
  };
  const advance = (steps = 1): void => {
    done = Math.min(total, done + checkNonNegative("steps", steps));
    const due =
      done - shown >= total / MOST_UPDATES && performance.now() - shownAt >= LEAST_MILLISECONDS;
    if (due || (done === total && shown < total)) show(true);
  };
  show(false);
  return { advance, finish: () => advance(total) };
}
