import { checkFinite } from "./checks.js";
import { LimitError } from "./limit-error.js";
import { grouped } from "./number-text.js";

const MOST_VALUES = 10_000_000;

/** The decimal places that `value` was written with, or Infinity if it has no short form, as 1/3. */
function decimalsOf(value: number): number {
  if (Number.isInteger(value)) return 0;
  // Fifteen digits, so that 0.1 * 3 is read as 0.3.
  const [digits, exponent] = value.toExponential(14).split("e");
  const places = digits.replace(/0+$/, "").split(".")[1].length;
  return places > 12 ? Infinity : Math.max(0, places - Number(exponent));
}

/**
 * The numbers from `from` to `to`, both included, `step` apart and free of rounding error. They
 * stop short of a `to` that no step lands on, and there are none if `step` leads away from it. It
 * gives at most 10,000,000 values.
 * @example range(0.1, 0.4, 0.1) // [0.1, 0.2, 0.3, 0.4]
 */
export function range(from: number, to: number, step = 1): number[] {
  checkFinite("from", from);
  checkFinite("to", to);
  if (checkFinite("step", step) === 0)
    throw new RangeError("step is 0; it must be above or below 0.");
  // How far rounding may have moved a value, in steps.
  const size = Math.max(Math.abs(from), Math.abs(to));
  const slack = Math.min(1e-3, 1e-12 + (8 * Number.EPSILON * size) / Math.abs(step));
  const length = Math.max(0, Math.floor((to - from) / step + slack) + 1);
  if (length > MOST_VALUES) {
    throw new LimitError(
      `The range from ${from} to ${to} in steps of ${step} has more than ${grouped(MOST_VALUES)} values.`,
    );
  }
  const decimals = Math.max(decimalsOf(from), decimalsOf(step));
  const isNear = (value: number, mark: number): boolean =>
    Math.abs(value - mark) <= slack * Math.abs(step);
  return Array.from({ length }, (_, index) => {
    const value = from + index * step;
    if (Number.isInteger(from) && Number.isInteger(step)) return value + 0;
    if (decimals <= 100) return Number(value.toFixed(decimals)) + 0;
    return [from, to, Math.round(value) + 0].find((mark) => isNear(value, mark)) ?? value;
  });
}
