import { kernelCell } from "#platform";
import type { Cell } from "./output.js";

// Held on the global object, because a page and its notebook may load different copies.
const SLOT = Symbol.for("queuebook.cell");
const holder = globalThis as { [SLOT]?: Cell };

/** Puts `cell` in the place of the kernel's; `undefined` undoes it. */
export function setRunningCell(cell: Cell | undefined): void {
  holder[SLOT] = cell;
}

/** The same object throughout one run of one cell, and another for the next. */
export function runningCell(): Cell | undefined {
  return holder[SLOT] ?? kernelCell();
}
