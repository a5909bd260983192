import { messageOf } from "../../lib/support/checks.js";

const IN_USE = "it is open in another program, or read-only. Close it";
const FULL = "the disk is full. Make some room";
const REMEDIES: Record<string, string> = {
  EPERM: IN_USE,
  EBUSY: IN_USE,
  EACCES: IN_USE,
  ENOSPC: FULL,
  EDQUOT: FULL,
};

/** Runs a write during `grade`, and says what to do if it fails. */
export function saving(path: string, write: () => void): void {
  try {
    write();
  } catch (error) {
    const { code, cause } = error as NodeJS.ErrnoException & { cause?: NodeJS.ErrnoException };
    const remedy = REMEDIES[code ?? cause?.code ?? ""] ?? `${messageOf(error)}. Mend that`;
    throw new Error(
      `${path} cannot be written: ${remedy}, and run grade again. The marking so far, and all that you typed, is kept.`,
      { cause: error },
    );
  }
}
