import { checkNonNegative, checkOptions } from "./checks.js";

/** The error allowed: the greater of `absolute` and `relative` times the size of the answer. */
export interface Tolerance {
  relative?: number;
  absolute?: number;
}

/** Reads a `tolerance` option. A plain number is relative, and a part left out takes its default. */
export function checkTolerance(
  given: number | Tolerance | undefined,
  defaults: Required<Tolerance>,
): Required<Tolerance> {
  if (given === undefined || given === null) return defaults;
  if (typeof given !== "object") {
    return { ...defaults, relative: checkNonNegative("tolerance", given) };
  }
  checkOptions("tolerance", given, ["relative", "absolute"]);
  return {
    relative: checkNonNegative("tolerance.relative", given.relative ?? defaults.relative),
    absolute: checkNonNegative("tolerance.absolute", given.absolute ?? defaults.absolute),
  };
}
