import { checkOptions, quote } from "../support/checks.js";
import type { Output } from "../support/output.js";
import { runningCell, setRunningCell } from "../support/running-cell.js";

/** One output in several forms, by MIME type. */
export type Bundle = Output["data"];

export type DisplayOptions = Partial<Omit<Output, "data">>;

/**
 * Sends all that is shown from now on to `receiver`, in place of the kernel or the console;
 * `undefined` undoes it. Call it before each run of a cell, so that a rerun replaces its claims.
 * With `images: false`, a figure comes as its spec alone, and Vega is not loaded.
 *
 * @example receiveOutputs((output) => postMessage(output), { images: false })
 */
export function receiveOutputs(
  receiver: ((output: Output) => void) | undefined,
  options: { images?: boolean } = {},
): void {
  if (receiver !== undefined && typeof receiver !== "function")
    throw new TypeError(`receiver is ${quote(receiver)}; it must be a function or undefined.`);
  checkOptions("receiveOutputs", options, ["images"]);
  const { images = true } = options;
  if (typeof images !== "boolean")
    throw new TypeError(`images is ${quote(images)}; it must be true or false.`);
  setRunningCell(receiver && { show: (output) => receiver(output), images });
}

/** Whether this code is running in a notebook's cell, in Jupyter or under a receiver. */
export function inKernel(): boolean {
  return runningCell() !== undefined;
}

/** Shows one output below the running cell. Outside a cell, prints its `text/plain` form. */
export function display(data: Bundle, options: DisplayOptions = {}): void {
  const cell = runningCell();
  if (cell) cell.show({ data, metadata: {}, update: false, ...options });
  else if (typeof data["text/plain"] === "string") console.log(data["text/plain"]);
}
