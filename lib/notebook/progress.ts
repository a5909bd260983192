import { barText } from "../support/bar-text.js";
import { checkNonNegative, checkPositive, quote } from "../support/checks.js";
import { Bar } from "../support/progress-bar.js";
import { inKernel } from "./display.js";
import { liveLines } from "./live-lines.js";

/** A bar that `progress` shows. */
export interface ProgressBar {
  /** Counts `steps` more as done; 1 by default. The bar finishes when it reaches its total. */
  advance(steps?: number): void;
  finish(): void;
}

/**
 * Shows a bar for long work. `queuebook run` shows it as it moves, and never stores it.
 *
 * @example const bar = progress("Simulating", loads.length); for (const load of loads) { …; bar.advance(); }
 */
export function progress(label: string, total: number): ProgressBar {
  if (typeof label !== "string")
    throw new TypeError(`progress takes a label and a total; the label is ${quote(label)}.`);
  checkPositive("total", total);
  const bar = new Bar(label, total);
  const terminal = liveLines("stderr");
  let done = 0;
  const show = (): void => {
    bar.show(done);
    if (inKernel()) return;
    terminal?.draw([`${barText(done, total)} ${bar.textOf(done)}`]);
    if (done === total) terminal?.keep();
  };
  const advance = (steps = 1): void => {
    done = Math.min(total, done + checkNonNegative("steps", steps));
    if (bar.isDue(done) || (done === total && bar.shown !== total)) show();
  };
  show();
  return { advance, finish: () => advance(total) };
}
