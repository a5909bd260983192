/**
 * Thrown for a problem that is well posed, but past a stated limit on time or memory. It is a
 * `RangeError`, in `name` too, so tell it from bad input with `instanceof`.
 */
export class LimitError extends RangeError {}

/** A count as a message gives it: 2,500,000. */
export function grouped(count: number): string {
  return String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ",");
}
