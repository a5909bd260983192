/** Every model's `transient` takes one time or a list of them. */
import { checkNonNegative } from "../support/checks.js";

/** Whether `when` is a list, typed arrays included. */
export function isList(when: number | readonly number[]): when is readonly number[] {
  return Array.isArray(when) || ArrayBuffer.isView(when);
}

/** A checked copy of `times`, in which a fault is named by its place. */
export function checkEach(
  name: string,
  times: readonly number[],
  check = checkNonNegative,
): number[] {
  return Array.from(times, (time, i) => check(`${name}[${i}]`, time));
}
